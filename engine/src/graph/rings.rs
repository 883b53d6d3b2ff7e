//! The order of elements: a ring for each class, and two rings of edges for each node.
//!
//! Scripts see this order, so it is GrGen.NET's. A class's ring starts with its newest element. A
//! node's rings take a new edge last; a search starts at their head, and a listing ends with it.
//! A search that stops at a match turns the rings past it, which makes `r*` linear.

use graphlet_analysis::ir::{ClassId, Direction};

use super::arena::{Arena, Index, Link, NIL};
use super::{ClassFilter, Elem, GraphId, Store, census};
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

/// Which of a record's links is that of its class's ring.
pub(super) const CLASS_LINK: usize = 2;

#[derive(Clone, Copy, Default)]
pub(crate) struct ClassRing {
    /// Where a search starts.
    pub(crate) first: Index,
    pub(crate) count: u32,
}

impl Arena {
    #[inline(always)]
    pub(crate) fn end_index(&self, edge: Index, side: Side) -> Index {
        self[edge].ends[side as usize]
    }

    /// Where a search of the node's ring starts, and its length.
    #[inline(always)]
    pub(crate) fn edge_ring(&self, node: Index, side: Side) -> (Index, u32) {
        let record = &self[node];
        (record.ends[side as usize], record.links[side as usize].next)
    }

    /// The node's ring has no more than this many edges of the classes.
    #[inline(always)]
    pub(crate) fn most_edges(&self, node: Index, side: Side, classes: ClassFilter) -> u32 {
        classes.bound(self[node].links[side as usize].previous)
    }

    #[inline(always)]
    pub(crate) fn next_in_class(&self, index: Index) -> Index {
        self[index].links[CLASS_LINK].next
    }

    #[inline(always)]
    pub(crate) fn next_edge(&self, edge: Index, side: Side) -> Index {
        self[edge].links[side as usize].next
    }

    /// Puts `index` before `head`, or into a ring of its own.
    #[inline(always)]
    fn insert(&mut self, ring: usize, index: Index, head: Index) {
        if head == NIL {
            self[index].links[ring] = Link { previous: index, next: index };
            return;
        }
        let previous = std::mem::replace(&mut self[head].links[ring].previous, index);
        self[previous].links[ring].next = index;
        self[index].links[ring] = Link { previous, next: head };
    }

    /// Takes `index` out of the ring that starts at `head`, and gives the ring's new start.
    #[inline(always)]
    fn extract(&mut self, ring: usize, index: Index, head: Index) -> Index {
        let Link { previous, next } = self[index].links[ring];
        self[previous].links[ring].next = next;
        self[next].links[ring].previous = previous;
        match head {
            _ if next == index => NIL,
            _ if head == index => next,
            _ => head,
        }
    }

    fn walk(&self, ring: usize, first: Index, count: u32) -> impl Iterator<Item = Elem> + '_ {
        let mut next = first;
        (0..count).map(move |_| {
            let index = next;
            next = self[index].links[ring].next;
            self.elem(index)
        })
    }
}

impl Store {
    #[inline(always)]
    pub(super) fn link_class(&mut self, graph: GraphId, elem: Elem) {
        let graph = &mut self.graphs[graph.index()];
        let ring = &mut graph.rings[elem.class().index()];
        self.arena.insert(CLASS_LINK, elem.index(), ring.first);
        *ring = ClassRing { first: elem.index(), count: ring.count + 1 };
    }

    #[inline(always)]
    pub(super) fn unlink_class(&mut self, graph: GraphId, elem: Elem) {
        let ring = &mut self.graphs[graph.index()].rings[elem.class().index()];
        ring.first = self.arena.extract(CLASS_LINK, elem.index(), ring.first);
        ring.count -= 1;
    }

    /// Enters the edge in the ring of the node at its `side`.
    #[inline(always)]
    pub(super) fn link_end(&mut self, edge: Index, side: Side) {
        let ring = side as usize;
        let (node, class) = (self.arena[edge].ends[ring], self.arena[edge].class());
        let record = &mut self.arena[node];
        let (head, Link { previous: counts, next: degree }) =
            (record.ends[ring], record.links[ring]);
        record.links[ring] = Link { previous: census::with(counts, class), next: degree + 1 };
        if head == NIL {
            record.ends[ring] = edge;
        }
        self.arena.insert(ring, edge, head);
    }

    #[inline(always)]
    pub(super) fn unlink_end(&mut self, edge: Index, side: Side) {
        let ring = side as usize;
        let (node, class) = (self.arena[edge].ends[ring], self.arena[edge].class());
        let head = self.arena.extract(ring, edge, self.arena[node].ends[ring]);
        let record = &mut self.arena[node];
        record.ends[ring] = head;
        let Link { previous: counts, next: degree } = record.links[ring];
        let counts = if degree == 1 { 0 } else { census::without(counts, class) };
        record.links[ring] = Link { previous: counts, next: degree - 1 };
    }

    /// Gives `new` the ends of the edge `old`, and its places in their rings.
    pub(super) fn take_over_ends(&mut self, old: Index, new: Index) {
        self.arena[new].ends = self.arena[old].ends;
        let (from, to) = (self.arena[old].class(), self.arena[new].class());
        for ring in 0..2 {
            let node = self.arena[old].ends[ring];
            let counts = &mut self.arena[node].links[ring].previous;
            *counts = census::with(census::without(*counts, from), to);
            self.arena.insert(ring, new, old);
            self.arena.extract(ring, old, NIL);
            if self.arena[node].ends[ring] == old {
                self.arena[node].ends[ring] = new;
            }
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
        self.arena.walk(CLASS_LINK, first, count)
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
    #[inline]
    pub(crate) fn edges_at(&self, node: Elem, side: Side) -> impl Iterator<Item = Elem> + '_ {
        let (head, count) =
            if self.is_alive(node) { self.arena.edge_ring(node.index(), side) } else { (NIL, 0) };
        self.arena.walk(side as usize, self.arena.next_edge(head, side), count)
    }

    /// Outgoing before incoming edges, so a loop may come twice.
    pub(crate) fn incident(
        &self,
        node: Elem,
        direction: Direction,
    ) -> impl Iterator<Item = Elem> + '_ {
        Side::of(direction).iter().flat_map(move |&side| self.edges_at(node, side))
    }

    #[inline]
    pub(crate) fn degree(&self, node: Elem, side: Side) -> u32 {
        if self.is_alive(node) { self.arena.edge_ring(node.index(), side).1 } else { 0 }
    }

    /// An end of an edge that may have been deleted.
    #[inline(always)]
    pub(crate) fn checked_end(&self, edge: Elem, side: Side) -> Result<Elem, Fault> {
        match self.arena.get(edge).map(|record| self.arena.elem(record.ends[side as usize])) {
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
        self.arena.elem(self.arena.end_index(edge.index(), side))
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
        let (node, next) = (self.arena.end_index(edge, side), self.arena.next_edge(edge, side));
        self.arena[node].ends[side as usize] = next;
    }
}
