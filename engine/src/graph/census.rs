//! A rough count of a ring's edges by class, which tells a search when it has seen all it wants.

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
pub(crate) struct ClassFilter {
    mask: u32,
    /// Of its lowest counter.
    shift: u32,
}

impl ClassFilter {
    /// The ring has no more than this many edges of these classes.
    #[inline(always)]
    pub(super) fn bound(self, census: u32) -> u32 {
        // With a higher counter in use, this is above `FULL` too.
        let count = (census & self.mask) >> self.shift;
        if count < FULL { count } else { u32::MAX }
    }
}

impl FromIterator<ClassId> for ClassFilter {
    fn from_iter<I: IntoIterator<Item = ClassId>>(classes: I) -> Self {
        let mask = classes.into_iter().fold(0, |mask, class| mask | FULL << shift(class));
        ClassFilter { mask, shift: mask.trailing_zeros() % u32::BITS }
    }
}
