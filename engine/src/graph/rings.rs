//! The order of elements: a ring for each class, and two rings of edges for each node.
//!
//! Scripts see this order, so it is GrGen.NET's. A class's ring starts with its newest element. A
//! node's rings take a new edge last; a search starts at their head, and a listing ends with it.
//! A search that stops at a match turns the rings past it, which makes `r*` linear.

use std::ops::ControlFlow;

use graphlet_analysis::ir::{ClassId, Direction};

use super::arena::{CLASS_LINK, Index, Link, NIL, Record};
use super::{Elem, GraphId, Store, census};
use crate::fault::Fault;

/// An end of an edge, and the ring of the edges that have a node at that end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    /// A node's outgoing edges.
    Source = 0,
    /// A node's incoming edges.
    Target = 1,
}

impl Side {
    pub(crate) const BOTH: [Side; 2] = [Side::Source, Side::Target];

    #[inline(always)]
    pub(crate) fn opposite(self) -> Side {
        if self == Side::Source { Side::Target } else { Side::Source }
    }

    /// The rings that hold the edges of that direction.
    pub(crate) fn of(direction: Direction) -> &'static [Side] {
        match direction {
            Direction::Outgoing => &[Side::Source],
            Direction::Incoming => &[Side::Target],
            Direction::Both => &Side::BOTH,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct ClassRing {
    /// Where a search starts.
    pub(crate) first: Index,
    pub(crate) count: u32,
}

/// Whether a count in both directions meets a loop for the second time.
#[inline(always)]
pub(super) fn is_repeated_loop(direction: Direction, side: Side, [near, far]: [Elem; 2]) -> bool {
    near == far && side == Side::Target && direction == Direction::Both
}

// These work on the bare slice, whose address and length then stay in registers.

/// Puts `index` before `head`, or into a ring of its own. The caller stores its link.
#[inline(always)]
fn splice(records: &mut [Record], ring: usize, index: Index, head: Index) -> Link {
    if head == NIL {
        return Link { previous: index, next: index };
    }
    let previous = std::mem::replace(&mut records[head as usize].links[ring].previous, index);
    records[previous as usize].links[ring].next = index;
    Link { previous, next: head }
}

/// Closes the ring that starts at `head` over `index`, and gives its new start.
#[inline(always)]
fn bridge(records: &mut [Record], ring: usize, index: Index, head: Index) -> Index {
    let Link { previous, next } = records[index as usize].links[ring];
    if next == index {
        return NIL;
    }
    records[previous as usize].links[ring].next = next;
    records[next as usize].links[ring].previous = previous;
    if head == index { next } else { head }
}

impl ClassRing {
    #[inline(always)]
    pub(super) fn link(&mut self, records: &mut [Record], index: Index) {
        records[index as usize].links[CLASS_LINK] = splice(records, CLASS_LINK, index, self.first);
        *self = ClassRing { first: index, count: self.count + 1 };
    }

    #[inline(always)]
    pub(super) fn unlink(&mut self, records: &mut [Record], index: Index) {
        self.first = bridge(records, CLASS_LINK, index, self.first);
        self.count -= 1;
    }
}

/// Enters the edge in the ring of the node at its `side`.
#[inline(always)]
pub(super) fn link_end(records: &mut [Record], edge: Elem, side: Side) {
    let (ring, index) = (side as usize, edge.index());
    let node = &mut records[records[index as usize].ends[ring] as usize];
    let (head, Link { previous: counts, next: degree }) = (node.ends[ring], node.links[ring]);
    node.links[ring] = Link { previous: census::with(counts, edge.class()), next: degree + 1 };
    if head == NIL {
        node.ends[ring] = index;
    }
    records[index as usize].links[ring] = splice(records, ring, index, head);
}

#[inline(always)]
pub(super) fn unlink_end(records: &mut [Record], edge: Elem, side: Side) {
    let (ring, index) = (side as usize, edge.index());
    let at = records[index as usize].ends[ring] as usize;
    let Link { previous: counts, next: degree } = records[at].links[ring];
    (records[at].ends[ring], records[at].links[ring]) = match degree {
        1 => (NIL, Link::default()),
        _ => (
            bridge(records, ring, index, records[at].ends[ring]),
            Link { previous: census::without(counts, edge.class()), next: degree - 1 },
        ),
    };
}

impl Store {
    /// Takes `old` out of its class's ring, and makes `new` the first of its own.
    #[inline]
    pub(super) fn exchange_in_classes(&mut self, graph: GraphId, old: Elem, new: Elem) {
        let (records, rings) = (&mut self.arena.records[..], &mut self.graphs[graph.index()].rings);
        rings[old.class().index()].unlink(records, old.index());
        rings[new.class().index()].link(records, new.index());
    }

    /// Gives `new` the ends of the edge `old`, and its places in their rings.
    pub(super) fn take_over_ends(&mut self, old: Elem, new: Elem) {
        let records = &mut self.arena.records[..];
        let Record { ends, links, .. } = records[old.index() as usize];
        records[new.index() as usize].ends = ends;
        for (ring, node) in ends.into_iter().enumerate() {
            let node = &mut records[node as usize];
            let counts = &mut node.links[ring].previous;
            *counts = census::with(census::without(*counts, old.class()), new.class());
            if node.ends[ring] == old.index() {
                node.ends[ring] = new.index();
            }
            let renamed = |index| if index == old.index() { new.index() } else { index };
            let (previous, next) = (renamed(links[ring].previous), renamed(links[ring].next));
            records[new.index() as usize].links[ring] = Link { previous, next };
            records[previous as usize].links[ring].next = new.index();
            records[next as usize].links[ring].previous = new.index();
        }
    }

    /// Gives `new` the edges of the node `old`.
    pub(super) fn take_over_edges(&mut self, old: Index, new: Index) {
        for ring in 0..2 {
            let mut edge = std::mem::take(&mut self.arena[old].ends[ring]);
            let counts = std::mem::take(&mut self.arena[old].links[ring]);
            self.arena[new].ends[ring] = edge;
            self.arena[new].links[ring] = counts;
            for _ in 0..counts.next {
                self.arena[edge].ends[ring] = new;
                edge = self.arena[edge].links[ring].next;
            }
        }
    }

    /// The number of elements of exactly this class.
    #[inline(always)]
    pub(crate) fn count_exactly(&self, graph: GraphId, class: ClassId) -> u32 {
        self.graphs[graph.index()].rings[class.index()].count
    }

    /// The number of elements of this class and its subclasses.
    pub(crate) fn count(&self, graph: GraphId, class: ClassId) -> usize {
        self.subclasses(class).iter().map(|&class| self.count_exactly(graph, class) as usize).sum()
    }

    pub(crate) fn elements_exactly(
        &self,
        graph: GraphId,
        class: ClassId,
    ) -> impl Iterator<Item = Elem> + '_ {
        let (first, count) = self.class_ring(graph, class);
        self.reading().walk(CLASS_LINK, first, count)
    }

    /// The elements of this class and its subclasses.
    pub(crate) fn elements(
        &self,
        graph: GraphId,
        class: ClassId,
    ) -> impl Iterator<Item = Elem> + '_ {
        self.subclasses(class).iter().flat_map(move |&class| self.elements_exactly(graph, class))
    }

    /// The nodes, then the edges.
    pub(crate) fn all_elements(&self, graph: GraphId) -> impl Iterator<Item = Elem> + '_ {
        self.elements(graph, ClassId::NODE).chain(self.elements(graph, ClassId::AEDGE))
    }

    /// The edges of one ring of a node. A deleted node has none.
    #[inline(always)]
    pub(crate) fn edges_at(&self, node: Elem, side: Side) -> impl Iterator<Item = Elem> + '_ {
        let (head, count) = if self.is_alive(node) {
            self.reading().edge_ring(node.index(), side)
        } else {
            (NIL, 0)
        };
        self.reading().walk(side as usize, self.reading().next_edge(head, side), count)
    }

    /// Outgoing before incoming edges, so a loop may come twice.
    pub(crate) fn incident(
        &self,
        node: Elem,
        direction: Direction,
    ) -> impl Iterator<Item = Elem> + '_ {
        Side::of(direction).iter().flat_map(move |&side| self.edges_at(node, side))
    }

    /// Visits the edges of the first class that lead to a node of the second, each with that node,
    /// in the order of [`Store::incident`].
    #[inline(always)]
    pub(crate) fn each_incident(
        &self,
        node: Elem,
        direction: Direction,
        classes: [ClassId; 2],
        mut visit: impl FnMut(Side, (Elem, Elem)) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let [edges, nodes] = classes.map(|class| &self.model.class(class).descendants);
        for &side in Side::of(direction) {
            for edge in self.edges_at(node, side) {
                if edges.contains(edge.class())
                    && let far = self.end(edge, side.opposite())
                    && nodes.contains(far.class())
                {
                    visit(side, (edge, far))?;
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// How many edges [`Store::each_incident`] visits. A loop counts once.
    pub(crate) fn count_incident(
        &self,
        node: Elem,
        direction: Direction,
        classes: [ClassId; 2],
    ) -> usize {
        let mut count = 0;
        _ = self.each_incident(node, direction, classes, |side, (_, far)| {
            count += usize::from(!is_repeated_loop(direction, side, [node, far]));
            ControlFlow::Continue(())
        });
        count
    }

    #[inline]
    pub(crate) fn degree(&self, node: Elem, side: Side) -> u32 {
        if self.is_alive(node) { self.reading().edge_ring(node.index(), side).1 } else { 0 }
    }

    /// An end of an edge that may have been deleted.
    #[inline(always)]
    pub(crate) fn checked_end(&self, edge: Elem, side: Side) -> Result<Elem, Fault> {
        match self.arena.get(edge).map(|record| self.elem_at(record.ends[side as usize])) {
            // The end of a deleted edge may have been reused, at worst for an edge.
            Some(node) if self.arena[edge.index()].is_alive() => Ok(node),
            Some(node)
                if node.class().index() < self.model.classes.len() && !self.is_edge(node) =>
            {
                Ok(node)
            }
            _ => Err(self.deleted(edge)),
        }
    }

    /// An end of a living edge.
    #[inline(always)]
    pub(crate) fn end(&self, edge: Elem, side: Side) -> Elem {
        self.elem_at(self.reading().end_index(edge.index(), side))
    }

    #[inline(always)]
    pub(crate) fn source(&self, edge: Elem) -> Elem {
        self.end(edge, Side::Source)
    }

    #[inline(always)]
    pub(crate) fn target(&self, edge: Elem) -> Elem {
        self.end(edge, Side::Target)
    }

    /// Where a search of the class's ring starts, and its length.
    #[inline(always)]
    pub(crate) fn class_ring(&self, graph: GraphId, class: ClassId) -> (Index, u32) {
        let ring = self.graphs[graph.index()].rings[class.index()];
        (ring.first, ring.count)
    }

    /// The graph's rings, by class.
    pub(crate) fn class_rings(&self, graph: GraphId) -> &[ClassRing] {
        &self.graphs[graph.index()].rings
    }

    /// Makes the next search of the element's class start after it.
    #[inline(always)]
    pub(crate) fn turn_class_ring(&mut self, index: Index) {
        let record = &self.arena[index];
        let ring = &mut self.graphs[self.arena.graph(index).index()].rings[record.class().index()];
        ring.first = record.links[CLASS_LINK].next;
    }

    /// Makes the next search of the ring that holds the edge at `side` start after it.
    #[inline(always)]
    pub(crate) fn turn_edge_ring(&mut self, edge: Index, side: Side) {
        let Record { ends, links, .. } = &self.arena[edge];
        let (node, next) = (ends[side as usize], links[side as usize].next);
        self.arena[node].ends[side as usize] = next;
    }
}
