//! Unique ids, for models that ask for them. A new element gets the lowest free one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::arena::{Index, NIL, set_growing};
use super::{Elem, ElemMap, GraphId, Store};

#[derive(Clone, Default)]
pub(super) struct UniqueIds {
    /// All ids are below this.
    limit: u32,
    /// By id. It is built at the first look-up.
    holders: Option<Vec<Index>>,
    free: BinaryHeap<Reverse<u32>>,
}

impl Store {
    /// None unless the model has unique ids.
    #[inline]
    pub(crate) fn unique_id(&self, elem: Elem) -> Option<u32> {
        self.arena.unique_ids.get(elem.index() as usize).copied()
    }

    pub(crate) fn element_with_unique_id(&mut self, graph: GraphId, id: i64) -> Option<Elem> {
        let holders = self.graphs[graph.index()].unique.holders.take().unwrap_or_else(|| {
            let mut holders = Vec::new();
            for elem in self.all_elements(graph) {
                self.unique_id(elem).inspect(|&id| set_growing(&mut holders, id, elem.index()));
            }
            holders
        });
        let holders = self.graphs[graph.index()].unique.holders.insert(holders);
        let holder = *holders.get(usize::try_from(id).ok()?)?;
        (holder != NIL).then(|| self.elem_at(holder))
    }

    #[inline]
    pub(super) fn assign_unique_id(&mut self, graph: GraphId, elem: Elem) {
        let ids = &mut self.graphs[graph.index()].unique;
        let id = ids.free.pop().map_or(ids.limit, |Reverse(id)| id);
        ids.limit = ids.limit.max(id + 1);
        self.give_unique_id(graph, elem, id);
    }

    #[inline(always)]
    fn give_unique_id(&mut self, graph: GraphId, elem: Elem, id: u32) {
        if let Some(holders) = &mut self.graphs[graph.index()].unique.holders {
            set_growing(holders, id, elem.index());
        }
        set_growing(&mut self.arena.unique_ids, elem.index(), id);
    }

    pub(super) fn release_unique_id(&mut self, graph: GraphId, elem: Elem) {
        let id = self.arena.unique_ids[elem.index() as usize];
        let ids = &mut self.graphs[graph.index()].unique;
        if let Some(holders) = &mut ids.holders {
            holders[id as usize] = NIL;
        }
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
