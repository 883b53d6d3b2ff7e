//! The state of a search that does not fit in its registers. Most searches have none.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::computed::Walk;
use crate::graph::Index;
use crate::rules::plan::steps::{Register, Unseen};

pub(super) type Spill = Option<Box<Spilled>>;

#[derive(Default)]
pub(super) struct Spilled {
    /// Each with the register that it fills.
    pub(super) walks: Vec<(Register, Walk)>,
    pub(super) seen: Seen,
}

impl Spilled {
    pub(super) fn take_walk(&mut self, register: Register) -> Option<Walk> {
        let position = self.walks.iter().position(|(filled, _)| *filled == register)?;
        Some(self.walks.swap_remove(position).1)
    }
}

/// The combinations that have passed an [`Unseen`] step in its current scope.
#[derive(Default)]
pub(super) struct Seen {
    scope: Vec<Index>,
    /// Combinations of up to two elements, and longer ones.
    short: FxHashSet<u64>,
    long: FxHashSet<SmallVec<[Index; 4]>>,
}

impl Seen {
    /// Tells whether the combination in the registers is new.
    #[inline]
    pub(super) fn insert(&mut self, step: &Unseen, registers: &[u32]) -> bool {
        let scope = step.scope.iter().map(|&register| registers[register]);
        if !scope.clone().eq(self.scope.iter().copied()) {
            self.scope.clear();
            self.scope.extend(scope);
            clear(&mut self.short);
            clear(&mut self.long);
        }
        let combination = step.registers.iter().map(|&register| registers[register]);
        match step.registers.len() {
            ..=2 => self.short.insert(combination.fold(0, |key, it| key << 32 | u64::from(it))),
            _ => self.long.insert(combination.collect()),
        }
    }
}

/// Clearing takes time by capacity, so a set that one hub has blown up is dropped.
fn clear<T>(set: &mut FxHashSet<T>) {
    if set.capacity() > 256 + 8 * set.len() {
        *set = FxHashSet::default();
    }
    set.clear();
}
