//! Runs a [`Bridge`]: a Bloom filter of the nodes that its anchor leads to.
//!
//! Filling the filter costs one walk. It is done only for an anchor that is asked more than once,
//! and not at all once the filter has proved useless.

use super::run::View;
use crate::graph::{Index, Reading};
use crate::rules::plan::steps::{BRIDGE_MEMORY, Bridge, Hop};

/// The filter lets everything pass if filling it takes more edges than this.
const MAX_EDGES: u32 = 256;

/// How many more walks it may take than it has spared.
const MAX_DEBT: i32 = 4;

/// What the registers of a bridge hold. A search starts with zeros.
type Memory = [u32; BRIDGE_MEMORY];
const ANCHOR: usize = 0;
const QUESTIONS: usize = 1;
const DEBT: usize = 2;
const FILTER: usize = 3;
const FILTER_WORDS: usize = BRIDGE_MEMORY - FILTER;

/// False if no walk leads from the anchor to the node. Adds the edges that it reads to `work`.
#[inline(always)]
pub(super) fn may_cross(
    view: &impl View,
    bridge: &Bridge,
    registers: &mut [u32],
    work: &mut u64,
) -> bool {
    let (anchor, node) = (registers[bridge.anchor], registers[bridge.node]);
    let Some(memory): Option<&mut Memory> = registers[bridge.memory..].first_chunk_mut() else {
        return true;
    };
    if memory[DEBT] as i32 >= MAX_DEBT {
        return true;
    }
    // `QUESTIONS` is 1 until the filter is filled, and then counts on from 2.
    if memory[ANCHOR] != anchor {
        let was_popular = memory[QUESTIONS] > 2;
        (memory[ANCHOR], memory[QUESTIONS]) = (anchor, 1);
        if !was_popular {
            return true;
        }
        *work += fill(view, &bridge.hops, memory);
    } else if memory[QUESTIONS] == 1 {
        *work += fill(view, &bridge.hops, memory);
        memory[QUESTIONS] = 2;
    }
    memory[QUESTIONS] = memory[QUESTIONS].saturating_add(1);
    let (word, bit) = place(node);
    let is_reached = memory[word] & bit != 0;
    memory[DEBT] = (memory[DEBT] as i32 - i32::from(!is_reached)).max(-1024) as u32;
    is_reached
}

#[inline(always)]
fn place(node: Index) -> (usize, u32) {
    let hash = node.wrapping_mul(0x9E37_79B9) >> 20;
    (FILTER + (hash / u32::BITS) as usize % FILTER_WORDS, 1 << (hash % u32::BITS))
}

/// Gives the number of edges read.
#[inline(never)]
fn fill(view: &impl View, hops: &[Hop], memory: &mut Memory) -> u64 {
    memory[DEBT] = memory[DEBT].wrapping_add(1);
    memory[FILTER..].fill(0);
    let mut edges = 0;
    if mark(&view.reading(), hops, memory[ANCHOR], memory, &mut edges).is_none() {
        memory[FILTER..].fill(u32::MAX);
    }
    edges.into()
}

/// Enters the nodes at the end of the hops. None if there are too many edges.
fn mark(
    reading: &Reading,
    hops: &[Hop],
    node: Index,
    memory: &mut Memory,
    edges: &mut u32,
) -> Option<()> {
    let (hop, rest) = hops.split_first()?;
    for &side in hop.sides {
        let (mut edge, mut left) = reading.edge_ring(node, side);
        let mut fitting = reading.most_edges(node, side, hop.filter);
        if fitting > 0 {
            *edges = edges.checked_add(left).filter(|&edges| edges <= MAX_EDGES)?;
        }
        while left > 0 && fitting > 0 {
            if hop.accepts[reading.elem(edge).class().index()] {
                let far = reading.end_index(edge, side.opposite());
                if rest.is_empty() {
                    let (word, bit) = place(far);
                    memory[word] |= bit;
                } else {
                    mark(reading, rest, far, memory, edges)?;
                }
                fitting -= 1;
            }
            (edge, left) = (reading.next_edge(edge, side), left - 1);
        }
    }
    Some(())
}
