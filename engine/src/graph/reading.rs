//! What a search reads of the store. Unlike the store, it can be shared between threads.

use graphlet_analysis::ir::AttrId;

use super::layout::AttrLayout;
use super::{Arena, Index, Store};

/// It borrows the vectors and not their slices, so that making one loads nothing.
#[derive(Clone, Copy)]
pub(crate) struct Reading<'a> {
    pub(crate) arena: &'a Arena,
    words: &'a Vec<u64>,
    attributes: &'a Vec<AttrLayout>,
}

impl Reading<'_> {
    /// A boolean, an integer or an enum item as a number, or a fraction as the bits of a double.
    #[inline(always)]
    pub(crate) fn word(self, index: Index, attribute: AttrId) -> i64 {
        let position = self.arena[index].attributes + self.attributes[attribute.index()].position;
        self.words[position as usize] as i64
    }

    /// It is -1 unless the model has unique ids.
    #[inline(always)]
    pub(crate) fn unique_id(self, index: Index) -> i64 {
        self.arena.unique_ids.get(index as usize).map_or(-1, |&id| id.into())
    }
}

impl Store {
    #[inline(always)]
    pub(crate) fn reading(&self) -> Reading<'_> {
        Reading {
            arena: &self.arena,
            words: &self.attributes.words,
            attributes: &self.layout.attributes,
        }
    }
}
