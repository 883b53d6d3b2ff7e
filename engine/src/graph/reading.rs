//! What a search reads of the store. Unlike the store, it can be shared between threads.

use graphlet_analysis::ir::AttrId;

use super::arena::{CLASS_LINK, Link, Record};
use super::layout::AttrLayout;
use super::{ClassFilter, Elem, Index, Side, Store};

/// How many elements ahead a retyping looks.
const RETYPING_LEAD: u32 = 5;

#[derive(Clone, Copy)]
pub(crate) struct Reading<'a> {
    records: &'a [Record],
    // Vectors and not their slices, so that a search that needs none of them loads none.
    unique_ids: &'a Vec<u32>,
    words: &'a Vec<u64>,
    attributes: &'a Vec<AttrLayout>,
}

impl<'a> Reading<'a> {
    #[inline(always)]
    fn record(self, index: Index) -> &'a Record {
        &self.records[index as usize]
    }

    #[inline(always)]
    pub(crate) fn elem(self, index: Index) -> Elem {
        self.record(index).elem(index)
    }

    /// Whether the element is still in its graph. None if it is not even readable.
    #[inline(always)]
    pub(crate) fn liveness(self, elem: Elem) -> Option<bool> {
        let record = self.records.get(elem.index() as usize)?;
        if record.is_living(elem) { Some(true) } else { record.is_of(elem).then_some(false) }
    }

    #[inline(always)]
    pub(crate) fn end_index(self, edge: Index, side: Side) -> Index {
        self.record(edge).ends[side as usize]
    }

    /// Where a search of the node's ring starts, and its length.
    #[inline(always)]
    pub(crate) fn edge_ring(self, node: Index, side: Side) -> (Index, u32) {
        let record = self.record(node);
        (record.ends[side as usize], record.links[side as usize].next)
    }

    /// The node's ring has no more than this many edges of the classes.
    #[inline(always)]
    pub(crate) fn most_edges(self, node: Index, side: Side, classes: ClassFilter) -> u32 {
        classes.bound(self.record(node).links[side as usize].previous)
    }

    #[inline(always)]
    pub(crate) fn next_in_class(self, index: Index) -> Index {
        self.record(index).links[CLASS_LINK].next
    }

    #[inline(always)]
    pub(crate) fn next_edge(self, edge: Index, side: Side) -> Index {
        self.record(edge).links[side as usize].next
    }

    /// `count` elements of a ring.
    #[inline(always)]
    pub(super) fn walk(self, ring: usize, first: Index, count: u32) -> impl Iterator<Item = Elem> {
        let (records, mut next) = (self.records, first);
        (0..count).map(move |_| {
            let record = &records[next as usize];
            record.elem(std::mem::replace(&mut next, record.links[ring].next))
        })
    }

    /// A boolean, an integer or an enum item as a number, or a fraction as the bits of a double.
    #[inline(always)]
    pub(crate) fn word(self, index: Index, attribute: AttrId) -> i64 {
        let position = self.record(index).attributes + self.attributes[attribute.index()].position;
        self.words[position as usize] as i64
    }

    /// It is -1 unless the model has unique ids.
    #[inline(always)]
    pub(crate) fn unique_id(self, index: Index) -> i64 {
        self.unique_ids.get(index as usize).map_or(-1, |&id| id.into())
    }

    /// Whether a search that jumps about mostly waits for memory.
    pub(crate) fn outgrows_cache(self) -> bool {
        self.records.len() >= 100_000
    }

    /// Starts to load an edge's ends, or a node's first edges, into the cache.
    #[inline(always)]
    pub(crate) fn prefetch_ends(self, index: Index) {
        self.record(index).ends.into_iter().for_each(|end| self.prefetch(end));
    }

    /// Starts to load what retyping will change of the elements after `index` in its class. A node's
    /// rings are taken one edge further from both ends at each place that it moves up.
    #[inline(always)]
    pub(super) fn prefetch_for_retyping(self, index: Index, is_edge: bool) {
        let mut upcoming = index;
        for depth in (0..RETYPING_LEAD).rev() {
            upcoming = self.next_in_class(upcoming);
            for ring in (0..2).filter(|_| !is_edge) {
                let (head, degree) = self.edge_ring(upcoming, Side::BOTH[ring]);
                if degree >= 2 * depth {
                    let [mut back, mut forth] = [head; 2];
                    for _ in 0..depth {
                        back = self.record(back).links[ring].previous;
                        forth = self.record(forth).links[ring].next;
                    }
                    [back, forth].into_iter().for_each(|edge| self.prefetch(edge));
                }
            }
        }
        if is_edge {
            self.prefetch_ends(upcoming);
            for Link { previous, next } in &self.record(upcoming).links[..CLASS_LINK] {
                [previous, next].into_iter().for_each(|&neighbour| self.prefetch(neighbour));
            }
        }
    }

    /// Starts to load what adding edges between these ends will change. Each round waits only once.
    pub(crate) fn prefetch_rings(self, edges: &[[Elem; 2]]) {
        let heads = || {
            let ends = edges.iter().flat_map(|ends| ends.iter().enumerate());
            ends.map(|(ring, end)| (ring, self.record(end.index()).ends[ring]))
        };
        heads().for_each(|(_, head)| self.prefetch(head));
        heads().for_each(|(ring, head)| self.prefetch(self.record(head).links[ring].previous));
    }

    #[inline(always)]
    fn prefetch(self, _index: Index) {
        #[cfg(target_arch = "x86_64")]
        // Most records lie in two cache lines.
        for offset in [0, size_of::<Record>() - 1] {
            use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
            let record = self.records.as_ptr().wrapping_add(_index as usize);
            // SAFETY: Every x86-64 processor has the instruction, and it is a hint that reads no memory.
            unsafe { _mm_prefetch::<_MM_HINT_T0>(record.cast::<i8>().wrapping_add(offset)) };
        }
    }
}

impl Store {
    #[inline(always)]
    pub(crate) fn reading(&self) -> Reading<'_> {
        Reading {
            records: &self.arena.records,
            unique_ids: &self.arena.unique_ids,
            words: &self.attributes.words,
            attributes: &self.layout.attributes,
        }
    }
}
