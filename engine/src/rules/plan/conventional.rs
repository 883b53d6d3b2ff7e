//! The order in which GrGen.NET searches when it knows nothing of the graph, as its
//! `custom actions explain` shows it: the cheapest spanning tree of moves, walked breadth first.

use super::arborescence::{self, Arc};
use super::{Move, Task};
use crate::graph::Side;
use crate::rules::problem::{Supply, VarId};

/// The cost of an element without a priority. Priorities spread from 10 down to 1.
const USUAL_COST: f64 = 5.5;

/// How an arc of the tree reaches its variable.
#[derive(Clone, Copy)]
enum Reach {
    By(Move),
    /// As the end of an edge.
    Implied,
}

pub(super) fn moves(task: &Task) -> Vec<Move> {
    let (arcs, reaches) = arcs(task);
    let vars = &task.problem.vars;
    let first_edge = vars.iter().position(|var| var.is_edge).unwrap_or(0);
    let tree: Vec<usize> =
        arborescence::cheapest(vars.len(), &arcs, first_edge).into_iter().flatten().collect();

    let mut ready: Vec<usize> =
        tree.iter().copied().filter(|&id| arcs[id].from.is_none()).collect();
    // Of equally cheap look-ups, edges come first and in order, then nodes from the last.
    ready.sort_by_key(|&id| match arcs[id].to as isize {
        var if !task.is_searched(arcs[id].to) => (0, var),
        var if vars[arcs[id].to].is_edge => (1, var),
        var => (2, -var),
    });
    let (mut moves, mut bound) = (Vec::new(), vec![false; vars.len()]);
    while !task.is_complete(&bound) {
        let can_run = |id: usize| match &task.supplies[arcs[id].to] {
            Supply::Computed(_, needs) => needs.iter().all(|&need| bound[need]),
            _ => true,
        };
        let urgency = |id: usize| (arcs[id].cost, arcs[id].from.is_none() && arcs[id].cost > 0.0);
        let runnable = (0..ready.len()).filter(|&at| can_run(ready[at]));
        let earliest =
            runnable.reduce(|a, b| if urgency(ready[b]) < urgency(ready[a]) { b } else { a });
        let Some(id) = earliest.map(|at| ready.remove(at)) else {
            // A computed element waits for one that the tree reaches only through it.
            let unbound = (0..vars.len()).filter(|&var| !bound[var]);
            let Some(var) = unbound.min_by_key(|&var| (!task.is_searched(var), !vars[var].is_edge))
            else {
                break;
            };
            moves.push(Move::Take(var));
            task.bind(Move::Take(var), &mut bound);
            continue;
        };
        if let Reach::By(chosen) = reaches[id]
            && !bound[arcs[id].to]
        {
            moves.push(chosen);
            task.bind(chosen, &mut bound);
        }
        let mut opened: Vec<usize> =
            tree.iter().copied().filter(|&next| arcs[next].from == Some(arcs[id].to)).collect();
        opened.sort_unstable();
        ready.extend(opened);
    }
    moves
}

fn arcs(task: &Task) -> (Vec<Arc>, Vec<Reach>) {
    let vars = &task.problem.vars;
    let highest = vars.iter().filter_map(|var| var.priority).max().unwrap_or(1).max(1);
    let cost = |var: VarId| match vars[var].priority {
        Some(priority) => 10.0 - 9.0 * f64::from(priority) / f64::from(highest),
        None => USUAL_COST,
    };
    let preferred = preferred_start(task);
    let mut all = Vec::new();
    for to in 0..vars.len() {
        let (cost, rank) = match &task.supplies[to] {
            Supply::Graph => (cost(to), if Some(to) == preferred { 2 } else { 3 }),
            Supply::Given(_) => (-1.0, 0),
            Supply::Computed(..) => (0.0, 0),
        };
        all.push((Arc { from: None, to, cost, rank }, Reach::By(Move::Take(to))));
    }
    for (id, link) in task.problem.links.iter().enumerate() {
        let mut ends: Vec<_> = Side::BOTH
            .into_iter()
            .zip(link.ends)
            .filter_map(|(side, end)| Some((side, end?)))
            .collect();
        for &(side, node) in ends.iter().filter(|_| task.is_searched(link.edge)) {
            let cost = (cost(link.edge) + USUAL_COST) / 2.0;
            let rank = u8::from(side == Side::Target && !link.either_way);
            let reach = Reach::By(Move::Follow { link: id, from: side });
            all.push((Arc { from: Some(node), to: link.edge, cost, rank }, reach));
        }
        if link.either_way {
            ends.reverse();
        }
        for &(_, to) in ends.iter().filter(|&&(_, node)| task.is_searched(node)) {
            all.push((Arc { from: Some(link.edge), to, cost: 0.0, rank: 0 }, Reach::Implied));
        }
    }
    all.into_iter().unzip()
}

/// Of equally cheap edges, the one to look up: the first, or the end of a chain that it starts.
fn preferred_start(task: &Task) -> Option<VarId> {
    let links = &task.problem.links;
    let mut passed = vec![links.first()?.edge];
    let mut current = links.first()?;
    while let Some(target) = current.ends[1] {
        let others = || links.iter().filter(|link| link.edge != current.edge);
        let last = others().rfind(|link| link.ends.contains(&Some(target)));
        let leaving = others().filter(|link| link.ends[0] == Some(target)).count();
        let Some(next) = last.filter(|link| link.ends[0] == Some(target) && leaving == 1) else {
            break;
        };
        if passed.contains(&next.edge) {
            return Some(passed[0]);
        }
        passed.push(next.edge);
        current = next;
    }
    Some(current.edge)
}
