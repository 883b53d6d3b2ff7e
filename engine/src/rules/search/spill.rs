//! The state of a search that does not fit in its registers. Most searches have none.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::computed::Walk;
use crate::graph::Index;
use crate::rules::plan::steps::{Register, Unseen};

/// Up to this many combinations, a scan beats hashing.
const FEW: usize = 16;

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
    /// Combinations of up to two elements: the first few, and the rest. Then longer ones.
    few: Vec<u64>,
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
            self.few.clear();
            clear(&mut self.short);
            clear(&mut self.long);
        }
        let combination = step.registers.iter().map(|&register| registers[register]);
        if step.registers.len() > 2 {
            return self.long.insert(combination.collect());
        }
        let key = combination.fold(0, |key, index| key << 32 | u64::from(index));
        if self.few.contains(&key) {
            return false;
        }
        if self.few.len() < FEW {
            self.few.push(key);
            return true;
        }
        self.short.insert(key)
    }
}

/// Clearing takes time by capacity, so a set that one hub has blown up is dropped.
fn clear<T>(set: &mut FxHashSet<T>) {
    match set.len() {
        0 => {}
        length if set.capacity() > 256 + 8 * length => *set = FxHashSet::default(),
        _ => set.clear(),
    }
}
