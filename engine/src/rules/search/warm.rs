//! Brings the surroundings of some seeds into the cache before they are searched.
//!
//! A search waits for each edge before it knows the next. Walking the rings of many seeds in step
//! lets those waits overlap.

use crate::graph::{Elem, Index, Reading};
use crate::rules::plan::steps::{End, Follow, Register, Step};

/// So many seeds are warmed at once. Their surroundings must stay in the cache until their turn.
pub(super) const SEEDS: usize = 128;

/// How many of the first steps are taken ahead, and how far into each ring.
const DEPTH: usize = 2;
const RING_LENGTH: u32 = 16;

/// Whether the search walks on beyond what warming does, or else that would be half its work.
pub(super) fn pays(steps: &[Step]) -> bool {
    let is_walk = |step: &&Step| matches!(step, Step::Follow(_) | Step::Inlined(_));
    steps.iter().filter(is_walk).count() > DEPTH
}

pub(super) fn warm(reading: Reading, steps: &[Step], columns: &[Register], seeds: &[Elem]) {
    let follows = steps.iter().filter_map(|step| match step {
        Step::Follow(follow) => Some(follow),
        _ => None,
    });
    let mut reached: Option<(Register, Vec<Index>)> = None;
    for follow in follows.take(DEPTH) {
        let nodes = match (columns.iter().position(|&column| column == follow.from), reached) {
            (Some(at), _) => seeds.chunks(columns.len()).map(|seed| seed[at].index()).collect(),
            (None, Some((register, nodes))) if register == follow.from => nodes,
            _ => return,
        };
        let far = std::hint::black_box(walk_in_step(reading, follow, &nodes));
        reached =
            if let End::Takes(bind) = &follow.far { Some((bind.register, far)) } else { None };
    }
}

/// The far ends of the edges that fit. No branch depends on an edge, as that would stop the overlap.
fn walk_in_step(reading: Reading, follow: &Follow, nodes: &[Index]) -> Vec<Index> {
    let mut far = Vec::new();
    for &side in follow.sides {
        let mut rings: Vec<_> = nodes.iter().map(|&node| reading.edge_ring(node, side)).collect();
        for round in 0..RING_LENGTH {
            rings.retain(|&(_, length)| length > round);
            let mut kept = far.len();
            far.resize(kept + rings.len(), 0);
            for (edge, _) in &mut rings {
                far[kept] = reading.end_index(*edge, side.opposite());
                let class = reading.elem(*edge).class();
                kept += usize::from(follow.edge.accepts[class.index()]);
                *edge = reading.next_edge(*edge, side);
            }
            far.truncate(kept);
        }
    }
    far
}
