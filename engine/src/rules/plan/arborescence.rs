//! The cheapest way to reach every vertex from a root, by the algorithm of Chu, Liu and Edmonds.

/// An arc from a vertex, or from the root.
#[derive(Clone, Copy)]
pub(super) struct Arc {
    pub(super) from: Option<usize>,
    pub(super) to: usize,
    pub(super) cost: f64,
    /// Decides between equal costs: the lower rank wins, then the earlier arc.
    pub(super) rank: u8,
}

const TOLERANCE: f64 = 1e-9;

/// For each vertex, the position of the arc that reaches it. None if nothing does.
pub(super) fn cheapest(vertices: usize, arcs: &[Arc], first: usize) -> Vec<Option<usize>> {
    let mut costs: Vec<f64> = arcs.iter().map(|arc| arc.cost).collect();
    // Contracted cycles follow the vertices in these tables.
    let mut incoming = vec![Vec::new(); vertices];
    arcs.iter().enumerate().for_each(|(id, arc)| incoming[arc.to].push(id));
    let mut cycle_of: Vec<Option<usize>> = vec![None; vertices];
    let mut chosen: Vec<Option<usize>> = vec![None; vertices];
    let mut is_done = vec![false; vertices];
    // For each vertex and cycle, a cycle around it, or itself.
    let mut around: Vec<usize> = (0..vertices).collect();

    for start in (first..vertices).chain(0..first) {
        let mut path = Vec::new();
        let mut next = Some(outermost(&mut around, start));
        while let Some(current) = next.filter(|&vertex| !is_done[vertex]) {
            path.push(current);
            let mut source = |id: usize| arcs[id].from.map(|from| outermost(&mut around, from));
            incoming[current].retain(|&id| source(id) != Some(current));
            let better = |best: usize, id: usize| {
                let difference = costs[id] - costs[best];
                let wins = difference < -TOLERANCE
                    || difference < TOLERANCE && arcs[id].rank < arcs[best].rank;
                if wins { id } else { best }
            };
            let Some(best) = incoming[current].iter().copied().reduce(better) else { break };
            chosen[current] = Some(best);
            next = source(best);
            let paid = costs[best];
            incoming[current].iter().for_each(|&id| costs[id] -= paid);

            if let Some(position) = path.iter().position(|&vertex| Some(vertex) == next) {
                let (members, cycle) = (path.split_off(position), incoming.len());
                let entering = members
                    .iter()
                    .flat_map(|&member| std::mem::take(&mut incoming[member]))
                    .collect();
                for &member in &members {
                    (cycle_of[member], around[member]) = (Some(cycle), cycle);
                }
                around.push(cycle);
                incoming.push(entering);
                cycle_of.push(None);
                chosen.push(None);
                is_done.push(false);
                next = Some(cycle);
            }
        }
        path.iter().for_each(|&vertex| is_done[vertex] = true);
    }

    // The arc that enters a cycle replaces the one of the member that it reaches.
    for cycle in (vertices..chosen.len()).rev() {
        let Some(arc) = chosen[cycle] else { continue };
        let mut members = std::iter::successors(Some(arcs[arc].to), |&inner| cycle_of[inner]);
        if let Some(member) = members.find(|&member| cycle_of[member] == Some(cycle)) {
            chosen[member] = Some(arc);
        }
    }
    chosen.truncate(vertices);
    chosen
}

/// Shortens the way for the next time.
fn outermost(around: &mut [usize], mut vertex: usize) -> usize {
    while around[vertex] != vertex {
        around[vertex] = around[around[vertex]];
        vertex = around[vertex];
    }
    vertex
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn enters_a_cycle_where_that_is_cheapest() {
        let arc = |from, to, cost| Arc { from, to, cost, rank: 0 };
        let arcs =
            [arc(None, 0, 9.0), arc(None, 1, 8.0), arc(Some(0), 1, 1.0), arc(Some(1), 0, 5.0)];
        assert_eq!(cheapest(2, &arcs, 0), [Some(0), Some(2)]);
    }
}
