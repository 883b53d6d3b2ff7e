//! Matches in two flat vectors. Many of them wait here for their rewrite in a fraction of the memory
//! that their trees would take.

use std::rc::Rc;

use super::matches::Match;
use super::part::Part;
use crate::machine::Machine;
use crate::value::Value;

#[derive(Default)]
pub(super) struct Packed {
    /// For each match, where its nodes and its slots end.
    ends: Vec<(usize, usize)>,
    nodes: Vec<Node>,
    slots: Vec<Value>,
    /// Whether yields are still to be done.
    pub(super) has_yields: bool,
}

/// An instance of a pattern. It comes before those nested in it, which come in their order.
struct Node {
    part: Rc<Part>,
    /// How many patterns are around it, and its position among the children of the innermost.
    depth: u32,
    child: u32,
}

impl Packed {
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    /// Adds an instance to the match under way, with the frame that starts at `base`.
    #[inline]
    pub(super) fn push(
        &mut self,
        m: &Machine,
        part: &Rc<Part>,
        base: usize,
        [depth, child]: [u32; 2],
    ) {
        self.slots
            .extend(part.own_slots.iter().map(|slot| m.stack[base + slot.0 as usize].share()));
        self.has_yields |= part.yields.has_own;
        self.nodes.push(Node { part: part.clone(), depth, child });
    }

    #[inline]
    pub(super) fn end_match(&mut self) {
        self.ends.push((self.nodes.len(), self.slots.len()));
    }

    /// Moves the outermost frame of a match into the current one.
    pub(super) fn load(&mut self, m: &mut Machine, position: usize) {
        let (node, start) = self.start(position);
        for (&slot, value) in self.nodes[node].part.own_slots.iter().zip(&mut self.slots[start..]) {
            m.set_slot(slot, std::mem::take(value));
        }
    }

    fn start(&self, position: usize) -> (usize, usize) {
        position.checked_sub(1).map_or((0, 0), |before| self.ends[before])
    }

    /// Turns a match into a tree, and leaves nulls in its place.
    pub(super) fn take(&mut self, position: usize) -> Rc<Match> {
        let ((first, mut next_slot), (end, _)) = (self.start(position), self.ends[position]);
        // The instances whose nested ones are still to come, outermost first.
        let mut open: Vec<Unfinished> = Vec::new();
        for node in &self.nodes[first..end] {
            close(&mut open, node.depth as usize);
            let part = &*node.part;
            let mut slots: Box<[_]> = (0..part.frame_size).map(|_| Value::Null).collect();
            for (own, value) in part.own_slots.iter().zip(&mut self.slots[next_slot..]) {
                std::mem::swap(&mut slots[own.0 as usize], value);
            }
            next_slot += part.own_slots.len();
            if let Some(outer) = open.last() {
                for capture in &part.captures {
                    slots[capture.inner.0 as usize] = outer.slots[capture.outer.0 as usize].share();
                }
            }
            let parts = part.children.iter().map(|_| Vec::new()).collect();
            open.push(Unfinished { node, slots, parts });
        }
        close(&mut open, 1);
        open.swap_remove(0).finish()
    }

    pub(super) fn into_trees(mut self) -> Vec<Rc<Match>> {
        (0..self.len()).map(|position| self.take(position)).collect()
    }
}

struct Unfinished<'a> {
    node: &'a Node,
    slots: Box<[Value]>,
    parts: Vec<Vec<Rc<Match>>>,
}

impl Unfinished<'_> {
    fn finish(mut self) -> Rc<Match> {
        for &(child, slot) in &self.node.part.yields.counts {
            self.slots[slot.0 as usize] = Value::Int(self.parts[child].len() as i32);
        }
        Match::new(self.node.part.shape.clone(), self.slots, self.parts)
    }
}

/// Hands each instance that lies `depth` or more deep to the one around it.
fn close(open: &mut Vec<Unfinished>, depth: usize) {
    while open.len() > depth
        && let Some(inner) = open.pop()
        && let Some(outer) = open.last_mut()
    {
        let siblings = &mut outer.parts[inner.node.child as usize];
        // Most parts have one match, and a chain of a million should not leave room for four each.
        siblings.reserve_exact(usize::from(siblings.is_empty()));
        siblings.push(inner.finish());
    }
}
