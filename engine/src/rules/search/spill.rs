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
    walks: Vec<(Register, Walk)>,
    seen: Seen,
}

impl Spilled {
    pub(super) fn walk(&mut self, register: Register) -> Option<&mut Walk> {
        self.walks.iter_mut().find(|(filled, _)| *filled == register).map(|(_, walk)| walk)
    }

    pub(super) fn keep_walk(&mut self, register: Register, walk: Walk) {
        match self.walk(register) {
            Some(earlier) => *earlier = walk,
            None => self.walks.push((register, walk)),
        }
    }
}

/// The combinations that have passed an [`Unseen`] step in its current scope.
#[derive(Default)]
struct Seen {
    scope: Vec<Index>,
    /// Combinations of up to two elements, in `few` until it is full. Then longer ones.
    few: Vec<u64>,
    short: FxHashSet<u64>,
    long: FxHashSet<SmallVec<[Index; 4]>>,
}

/// Tells whether the combination in the registers is new.
#[inline(never)]
pub(super) fn is_unseen(spill: &mut Spill, step: &Unseen, registers: &[u32]) -> bool {
    let seen = &mut spill.get_or_insert_default().seen;
    let scope = step.scope.iter().map(|&register| registers[register]);
    if seen.scope.len() != step.scope.len() || scope.clone().zip(&seen.scope).any(|(a, &b)| a != b)
    {
        seen.restart(scope);
    }
    let combination = step.registers.iter().map(|&register| registers[register]);
    if step.registers.len() > 2 {
        return seen.long.insert(combination.collect());
    }
    let key = combination.fold(0, |key, index| key << 32 | u64::from(index));
    if seen.few.contains(&key) {
        return false;
    }
    if seen.short.is_empty() && seen.few.len() < FEW {
        seen.few.push(key);
        return true;
    }
    if seen.short.is_empty() {
        seen.short.extend(seen.few.drain(..));
    }
    seen.short.insert(key)
}

impl Seen {
    fn restart(&mut self, scope: impl Iterator<Item = Index>) {
        self.scope.clear();
        self.scope.extend(scope);
        self.few.clear();
        clear(&mut self.short);
        clear(&mut self.long);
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
