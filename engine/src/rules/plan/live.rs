//! Plans from what the graph holds now: its counts, and a sample of its nodes' edges.

use graphlet_analysis::ir::ClassId;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Move, Task, locality};
use crate::graph::{Elem, GraphId, Side, Store};
use crate::rules::problem::{Candidates, Check, Key, Link, Supply, Var, VarId};

const SAMPLED_NODES: usize = 64;
const SAMPLED_EDGES: usize = 64;

/// What is assumed of a storage or an index.
const COMPUTED_CANDIDATES: f64 = 8.0;

/// What it costs to look up a key, beyond its candidates.
const KEY_COST: f64 = 4.0;

/// A search that starts at a witness must remember all its matches, to skip their repeats.
const WITNESS_START_COST: f64 = 2.0;

pub(super) struct Statistics<'a> {
    task: &'a Task<'a>,
    /// For each variable, the elements of its classes.
    counts: Vec<f64>,
    /// For each link and side, a node's edges there, and how many of them fit the link.
    rings: Vec<[Ring; 2]>,
    /// For each key, the elements that share one value.
    groups: Vec<f64>,
    /// What a step costs in a search that starts from the elements of a class. Else it costs 1.
    step_costs: FxHashMap<ClassId, f64>,
}

#[derive(Clone, Copy, Default)]
struct Ring {
    length: f64,
    fitting: f64,
}

/// A plan so far.
#[derive(Clone)]
struct Estimate {
    moves: Vec<Move>,
    bound: Vec<bool>,
    /// The partial matches at this point.
    breadth: f64,
    cost: f64,
}

fn accepts(var: &Var, elem: Elem) -> bool {
    var.accepts[elem.class().index()]
}

impl<'a> Statistics<'a> {
    pub(super) fn sample(task: &'a Task<'a>, store: &Store, graph: GraphId) -> Statistics<'a> {
        let vars = &task.problem.vars;
        let classes = |var: &'a Var| {
            store.subclasses(var.class).iter().filter(|class| var.accepts[class.index()])
        };
        let count = |var| {
            classes(var).map(|&class| f64::from(store.count_exactly(graph, class))).sum::<f64>()
        };
        let counts: Vec<f64> = vars.iter().map(count).collect();

        let ring = |link: &Link, side: Side| {
            let Some(node) = link.ends[side as usize] else { return Ring::default() };
            let sides = if link.either_way { &Side::BOTH[..] } else { &[side][..] };
            let far = link.ends[side.opposite() as usize];
            let fits = |edge: Elem, side: Side| {
                accepts(&vars[link.edge], edge)
                    && far.is_none_or(|far| accepts(&vars[far], store.end(edge, side.opposite())))
            };
            let mut ring = Ring::default();
            for &class in classes(&vars[node]) {
                let total = store.count_exactly(graph, class) as usize;
                let weight =
                    total as f64 / total.clamp(1, SAMPLED_NODES) as f64 / counts[node].max(1.0);
                for node in store.elements_exactly(graph, class).take(SAMPLED_NODES) {
                    for &side in sides {
                        let degree = store.degree(node, side) as usize;
                        let fitting = store
                            .edges_at(node, side)
                            .take(SAMPLED_EDGES)
                            .filter(|&edge| fits(edge, side));
                        ring.length += weight * degree as f64;
                        ring.fitting += weight * (fitting.count() * degree) as f64
                            / degree.clamp(1, SAMPLED_EDGES) as f64;
                    }
                }
            }
            // A sample misses rare edges and hubs, so the counts have their say too.
            let spread = counts[link.edge] * sides.len() as f64 / counts[node].max(1.0);
            let fitting = (3.0 * ring.fitting.min(spread) + spread) / 4.0;
            Ring { length: ring.length.max(fitting), fitting }
        };
        let rings =
            task.problem.links.iter().map(|link| Side::BOTH.map(|side| ring(link, side))).collect();
        let group = |key: &Key| {
            let sample = store.elements(graph, vars[key.var].class).take(SAMPLED_NODES);
            let values: FxHashSet<_> =
                sample.filter_map(|elem| store.attribute(elem, key.attribute).ok()).collect();
            match values.len() {
                distinct if distinct > SAMPLED_NODES / 2 => 1.0,
                distinct => counts[key.var] / distinct.max(1) as f64,
            }
        };
        let groups = task.problem.keys.iter().map(group).collect();
        Statistics { task, counts, rings, groups, step_costs: FxHashMap::default() }
    }

    /// Takes the cache into account, as is due for a search that goes through the whole graph.
    pub(super) fn sample_locality(&mut self, store: &Store, graph: GraphId) {
        for var in &self.task.problem.vars {
            let cost = || locality::step_cost(store, store.elements(graph, var.class));
            self.step_costs.entry(var.class).or_insert_with(cost);
        }
    }

    /// The cheapest plan found by going on greedily from each possible first choice, and its cost.
    pub(super) fn best_moves(&self) -> (Vec<Move>, f64) {
        let mut start = self.empty();
        let given = |&var: &VarId| self.task.is_given(var);
        (0..self.counts.len())
            .filter(given)
            .for_each(|var| self.advance(&mut start, Move::Take(var)));
        let completed = |first: Move| {
            let mut estimate = start.clone();
            let mut next = Some(first);
            while let Some(chosen) = next {
                self.advance(&mut estimate, chosen);
                let appeal = |&chosen: &Move| self.burden(&estimate.bound, chosen);
                next = self
                    .task
                    .options(&estimate.bound)
                    .into_iter()
                    .min_by(|a, b| appeal(a).total_cmp(&appeal(b)));
            }
            let moves = self.without_idle_witnesses(estimate.moves);
            let cost = self.cost(&moves);
            (moves, cost)
        };
        let plans = self.task.options(&start.bound).into_iter().map(completed);
        plans.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((start.moves.clone(), start.cost))
    }

    /// The candidates that a search for all matches would try.
    pub(super) fn cost(&self, moves: &[Move]) -> f64 {
        let mut estimate = self.empty();
        moves.iter().for_each(|&chosen| self.advance(&mut estimate, chosen));
        let mut subjects = moves.iter().map(|&chosen| (chosen, self.task.subject(chosen)));
        let factor = match subjects.find(|&(_, var)| !self.task.is_given(var)) {
            Some((Move::Take(_), var)) if self.task.is_searched(var) => {
                let class = self.task.problem.vars[var].class;
                let repeats = if self.task.is_witness(var) { WITNESS_START_COST } else { 1.0 };
                self.step_costs.get(&class).unwrap_or(&1.0) * repeats
            }
            _ => 1.0,
        };
        (estimate.cost + estimate.breadth) * factor
    }

    fn empty(&self) -> Estimate {
        Estimate {
            moves: Vec::new(),
            bound: vec![false; self.counts.len()],
            breadth: 1.0,
            cost: 0.0,
        }
    }

    /// What a move costs now and by the partial matches that it leaves.
    fn burden(&self, bound: &[bool], chosen: Move) -> f64 {
        let (tried, kept) = self.effect(bound, chosen);
        let mut after = bound.to_vec();
        self.task.bind(chosen, &mut after);
        let kept =
            self.new_checks(bound, &after).iter().fold(kept, |kept, check| kept * check.passes);
        // A witness that leads to nothing new repeats the work of its independent.
        let leads_on = |link: &Link| link.ends.into_iter().flatten().any(|end| !bound[end]);
        let subject = self.task.subject(chosen);
        let is_idle =
            self.task.is_witness(subject) && !self.task.link_of(subject).is_some_and(leads_on);
        let reaches_pattern = |link: &Link| {
            link.ends.into_iter().flatten().any(|end| !bound[end] && !self.task.is_witness(end))
        };
        let detour = self.task.is_witness(subject)
            && !self.task.link_of(subject).is_some_and(reaches_pattern);
        if is_idle { f64::INFINITY } else { (tried + 4.0 * kept) * if detour { 4.0 } else { 1.0 } }
    }

    /// For one partial match, the candidates that the move tries and those that it keeps.
    fn effect(&self, bound: &[bool], chosen: Move) -> (f64, f64) {
        let subject = self.task.subject(chosen);
        let is_bound = |end: &VarId| bound[*end];
        match chosen {
            Move::Take(_) | Move::ByKey(_) => {
                let tried = match &self.task.supplies[subject] {
                    _ if let Move::ByKey(key) = chosen => self.groups[key] + KEY_COST,
                    Supply::Graph => self.counts[subject],
                    Supply::Computed(how, _)
                        if matches!(**how, Candidates::Storage(_) | Candidates::Index(_)) =>
                    {
                        COMPUTED_CANDIDATES
                    }
                    _ => 1.0,
                };
                let ends = self.task.link_of(subject).map(|link| link.ends).unwrap_or_default();
                let fixed: f64 = ends
                    .into_iter()
                    .flatten()
                    .filter(is_bound)
                    .map(|end| self.counts[end].max(1.0))
                    .product();
                (tried + 1.0, tried / fixed)
            }
            Move::Follow { link, from } => {
                let ring = self.rings[link][from as usize];
                let far = self.task.problem.links[link].ends[from.opposite() as usize];
                // Graphs are local: an edge between two bound nodes is far likelier than chance.
                let closes =
                    far.filter(is_bound).map_or(1.0, |far| self.counts[far].clamp(1.0, 16.0));
                (ring.length + 1.0, ring.fitting / closes)
            }
        }
    }

    /// The checks that become possible on the way from `before` to `after`.
    fn new_checks(&self, before: &[bool], after: &[bool]) -> Vec<&'a Check> {
        let is_ready = |check: &Check, bound: &[bool]| check.needs.iter().all(|&need| bound[need]);
        self.task
            .problem
            .checks
            .iter()
            .filter(|check| is_ready(check, after) && !is_ready(check, before))
            .collect()
    }

    fn advance(&self, estimate: &mut Estimate, chosen: Move) {
        let (tried, kept) = self.effect(&estimate.bound, chosen);
        let before = estimate.bound.clone();
        self.task.bind(chosen, &mut estimate.bound);
        estimate.cost += estimate.breadth * tried;
        // A key without an index needs a table. A guard's serves all the searches of its rule.
        let problem = self.task.problem;
        if let Move::ByKey(key) = chosen
            && problem.keys[key].index.is_none()
            && !problem.is_guard
        {
            estimate.cost += self.counts[problem.keys[key].var];
        }
        estimate.breadth *= kept;
        for check in self.new_checks(&before, &estimate.bound) {
            estimate.cost += estimate.breadth;
            estimate.breadth *= check.passes;
        }
        estimate.moves.push(chosen);
    }

    /// Drops the witnesses that are not on the way to an element of the pattern.
    fn without_idle_witnesses(&self, moves: Vec<Move>) -> Vec<Move> {
        let mut needed: Vec<bool> =
            (0..self.counts.len()).map(|var| !self.task.is_witness(var)).collect();
        let mut bound = vec![false; needed.len()];
        let mut newly_bound = Vec::new();
        for &chosen in &moves {
            let before = bound.clone();
            self.task.bind(chosen, &mut bound);
            newly_bound.push(
                (0..bound.len()).filter(|&var| bound[var] && !before[var]).collect::<Vec<_>>(),
            );
        }
        let mut kept = Vec::new();
        for (chosen, vars) in moves.into_iter().zip(newly_bound).rev() {
            if vars.iter().any(|&var| needed[var]) {
                if let Move::Follow { link, from } = chosen {
                    self.task.problem.links[link].ends[from as usize]
                        .into_iter()
                        .for_each(|end| needed[end] = true);
                }
                kept.push(chosen);
            }
        }
        kept.reverse();
        kept
    }
}
