//! A rough count of a ring's edges by class, which lets a search skip a ring that has none to offer.

use graphlet_analysis::ir::ClassId;

/// Classes share eight counters of four bits each.
const COUNTERS: u32 = 8;

/// A counter that has reached this has lost count, and stays there until the ring is empty.
const FULL: u32 = 0xF;

#[inline(always)]
fn shift(class: ClassId) -> u32 {
    class.0 % COUNTERS * 4
}

#[inline(always)]
pub(super) fn with(census: u32, class: ClassId) -> u32 {
    census + (u32::from(census >> shift(class) & FULL != FULL) << shift(class))
}

#[inline(always)]
pub(super) fn without(census: u32, class: ClassId) -> u32 {
    census - (u32::from(census >> shift(class) & FULL != FULL) << shift(class))
}

/// The counters of some classes.
#[derive(Clone, Copy)]
pub(crate) struct ClassFilter(u32);

impl ClassFilter {
    /// False if the ring surely has no edge of these classes.
    #[inline(always)]
    pub(super) fn may_pass(self, census: u32) -> bool {
        census & self.0 != 0
    }
}

impl FromIterator<ClassId> for ClassFilter {
    fn from_iter<I: IntoIterator<Item = ClassId>>(classes: I) -> Self {
        ClassFilter(classes.into_iter().fold(0, |mask, class| mask | FULL << shift(class)))
    }
}
