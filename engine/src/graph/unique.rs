//! Unique ids, for models that ask for them. A new element gets the lowest free one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::arena::{Index, NIL, set_growing};
use super::{Elem, ElemMap, GraphId, Store};

#[derive(Clone, Default)]
pub(super) struct UniqueIds {
    holders: Vec<Index>,
    free: BinaryHeap<Reverse<u32>>,
}

impl Store {
    /// None unless the model has unique ids.
    #[inline]
    pub(crate) fn unique_id(&self, elem: Elem) -> Option<u32> {
        self.arena.unique_ids.get(elem.index() as usize).copied()
    }

    pub(crate) fn element_with_unique_id(&self, graph: GraphId, id: i64) -> Option<Elem> {
        let holder = self.graphs[graph.index()].unique.holders.get(usize::try_from(id).ok()?)?;
        (*holder != NIL).then(|| self.elem_at(*holder))
    }

    pub(super) fn assign_unique_id(&mut self, graph: GraphId, elem: Elem) {
        let ids = &mut self.graphs[graph.index()].unique;
        let id = ids.free.pop().map_or(ids.holders.len() as u32, |Reverse(id)| id);
        self.give_unique_id(graph, elem, id);
    }

    fn give_unique_id(&mut self, graph: GraphId, elem: Elem, id: u32) {
        set_growing(&mut self.graphs[graph.index()].unique.holders, id, elem.index());
        set_growing(&mut self.arena.unique_ids, elem.index(), id);
    }

    pub(super) fn release_unique_id(&mut self, graph: GraphId, elem: Elem) {
        let id = self.arena.unique_ids[elem.index() as usize];
        let ids = &mut self.graphs[graph.index()].unique;
        ids.holders[id as usize] = NIL;
        ids.free.push(Reverse(id));
    }

    pub(super) fn take_over_unique_id(&mut self, graph: GraphId, old: Elem, new: Elem) {
        self.give_unique_id(graph, new, self.arena.unique_ids[old.index() as usize]);
    }

    pub(super) fn copy_unique_ids(&mut self, original: GraphId, copy: GraphId, copies: &ElemMap) {
        self.graphs[copy.index()].unique = self.graphs[original.index()].unique.clone();
        for (&old, &new) in copies {
            self.take_over_unique_id(copy, old, new);
        }
    }
}
