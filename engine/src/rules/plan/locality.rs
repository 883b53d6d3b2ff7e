//! Whether elements that follow each other in their class lie close together in the graph.
//!
//! If they do, a search that starts from them finds most of what it reads in the cache. In a graph
//! that outgrows the cache, that counts for more than the number of steps.

use graphlet_analysis::ir::Direction;
use rustc_hash::FxHashSet;

use crate::graph::{Elem, Side, Store};

/// How many steps it takes as long as to read an element that is not in the cache.
const MISS_COST: f64 = 8.0;

const SAMPLED_SEEDS: usize = 16;

/// How many nodes around a seed stand for what a search reads. Hubs are not walked through.
const NEIGHBOURHOOD: usize = 48;

/// What each step costs in a search that starts from `seeds` in turn: from 1 up.
pub(super) fn step_cost(store: &Store, seeds: impl Iterator<Item = Elem>) -> f64 {
    if !store.reading().outgrows_cache() {
        return 1.0;
    }
    let (mut distinct, mut total) = (FxHashSet::default(), 0);
    for seed in seeds.take(SAMPLED_SEEDS) {
        let nodes =
            neighbourhood(store, if store.is_edge(seed) { store.source(seed) } else { seed });
        total += nodes.len();
        distinct.extend(nodes);
    }
    // Small neighbourhoods cannot overlap, but then there is little to miss.
    let cold = distinct.len() as f64 / total.max(SAMPLED_SEEDS * NEIGHBOURHOOD) as f64;
    1.0 + MISS_COST * cold * cold
}

fn neighbourhood(store: &Store, start: Elem) -> Vec<Elem> {
    let (mut nodes, mut expanded) = (vec![start], 0);
    while let Some(&node) = nodes.get(expanded).filter(|_| nodes.len() < NEIGHBOURHOOD) {
        expanded += 1;
        if Side::BOTH.iter().all(|&side| store.degree(node, side) as usize <= NEIGHBOURHOOD) {
            for edge in store.incident(node, Direction::Both) {
                let far = Side::BOTH.into_iter().map(|side| store.end(edge, side));
                let new = far.into_iter().find(|far| !nodes.contains(far));
                nodes.extend(new);
            }
        }
    }
    nodes
}
