//! Visited flags. The first ones are bits in a table by element.

use rustc_hash::FxHashSet;

use super::arena::{Index, set_growing};
use super::log::{Change, Undo};
use super::{Elem, GraphId, Store};
use crate::fault::{Fault, fail};

const INLINE_FLAGS: u32 = u32::BITS;

#[derive(Default)]
pub(super) struct Flags {
    allocated: Vec<bool>,
    /// By index, as far as any is set.
    inline: Vec<u32>,
    /// The marked elements, for each flag past the inline ones.
    overflow: Vec<FxHashSet<Index>>,
}

impl Flags {
    #[inline(always)]
    fn bits(&self, index: Index) -> u32 {
        self.inline.get(index as usize).copied().unwrap_or(0)
    }

    #[inline(always)]
    pub(super) fn forget(&mut self, index: Index) {
        let Some(bits) = self.inline.get_mut(index as usize) else { return };
        *bits = 0;
        for marked in &mut self.overflow {
            marked.remove(&index);
        }
    }
}

impl Store {
    /// The lowest free flag.
    pub(crate) fn allocate_flag(&mut self) -> i32 {
        let Flags { allocated, overflow, .. } = &mut self.visited;
        let flag = allocated.iter().position(|used| !used).unwrap_or_else(|| {
            allocated.push(false);
            overflow.resize_with(
                allocated.len().saturating_sub(INLINE_FLAGS as usize),
                Default::default,
            );
            allocated.len() - 1
        });
        self.set_allocated(flag as u32, true);
        flag as i32
    }

    /// Frees a flag and leaves its marks. [`Store::reset_flag`] clears those.
    pub(crate) fn free_flag(&mut self, flag: i32) -> Result<(), Fault> {
        let flag = self.known_flag(flag)?;
        self.set_allocated(flag, false);
        Ok(())
    }

    pub(super) fn set_allocated(&mut self, flag: u32, allocated: bool) {
        let was = std::mem::replace(&mut self.visited.allocated[flag as usize], allocated);
        self.log.push(Undo::FlagAllocated(flag, was));
    }

    pub(crate) fn reset_flag(&mut self, graph: GraphId, flag: i32) -> Result<(), Fault> {
        let known = self.known_flag(flag)?;
        let marked = self.all_elements(graph).filter(|&elem| self.is_marked(elem, known));
        marked
            .collect::<Vec<_>>()
            .into_iter()
            .try_for_each(|elem| self.set_visited(elem, flag, false))
    }

    #[inline]
    fn known_flag(&self, flag: i32) -> Result<u32, Fault> {
        if self.visited.allocated.len() <= flag as usize {
            fail!("visited flag {flag} has not been allocated: get one from `valloc()`");
        }
        Ok(flag as u32)
    }

    #[inline]
    fn is_marked(&self, elem: Elem, flag: u32) -> bool {
        match flag.checked_sub(INLINE_FLAGS) {
            None => self.visited.bits(elem.index()) >> flag & 1 == 1,
            Some(extra) => self.visited.overflow[extra as usize].contains(&elem.index()),
        }
    }

    fn mark(&mut self, elem: Elem, flag: u32, marked: bool) {
        let (index, visited) = (elem.index(), &mut self.visited);
        let mut bits = visited.bits(index);
        match flag.checked_sub(INLINE_FLAGS) {
            None => bits = bits & !(1 << flag) | u32::from(marked) << flag,
            Some(extra) if marked => _ = visited.overflow[extra as usize].insert(index),
            Some(extra) => _ = visited.overflow[extra as usize].remove(&index),
        }
        // The table reaches every marked element, so that `forget` can skip all the others.
        set_growing(&mut visited.inline, index, bits);
    }

    #[inline]
    pub(crate) fn is_visited(&self, elem: Elem, flag: i32) -> Result<bool, Fault> {
        self.arena.get(elem).ok_or_else(|| self.deleted(elem))?;
        Ok(self.is_marked(elem, self.known_flag(flag)?))
    }

    pub(crate) fn set_visited(
        &mut self,
        elem: Elem,
        flag: i32,
        visited: bool,
    ) -> Result<(), Fault> {
        if self.is_visited(elem, flag)? != visited {
            self.mark(elem, flag as u32, visited);
            if self.watched {
                self.log.push(Undo::Visited(elem, flag, !visited));
                self.announce(Change::Visited);
            }
        }
        Ok(())
    }

    pub(super) fn take_over_visited(&mut self, old: Elem, new: Elem) {
        for flag in 0..self.visited.allocated.len() as u32 {
            self.mark(new, flag, self.is_marked(old, flag));
        }
    }
}
