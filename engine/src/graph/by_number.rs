//! Finds an element by the number in its automatic name.

use rustc_hash::FxHashMap;

use super::arena::{Index, NIL, set_growing};

/// The vector reaches this many times as far as there are elements.
const SPREAD: usize = 8;
const LEAST_REACH: usize = 1024;

/// The numbers are mostly dense, so a vector holds all but the far ones.
pub(super) struct ByNumber {
    near: Vec<Index>,
    far: FxHashMap<u32, Index>,
    count: usize,
    expected: usize,
}

impl ByNumber {
    pub(super) fn expecting(expected: usize) -> ByNumber {
        ByNumber { near: Vec::new(), far: FxHashMap::default(), count: 0, expected }
    }

    #[inline]
    pub(super) fn get(&self, number: u32) -> Option<Index> {
        let near = self.near.get(number as usize).filter(|&&index| index != NIL);
        near.or_else(|| self.far.get(&number)).copied()
    }

    /// Also replaces the element that has the number.
    pub(super) fn insert(&mut self, number: u32, index: Index) {
        self.remove(number);
        self.count += 1;
        if (number as usize) < SPREAD * self.count.max(self.expected) + LEAST_REACH {
            set_growing(&mut self.near, number, index);
        } else {
            self.far.insert(number, index);
        }
    }

    pub(super) fn remove(&mut self, number: u32) {
        let near = self.near.get_mut(number as usize).map(|index| std::mem::replace(index, NIL));
        let was_there =
            near.is_some_and(|index| index != NIL) || self.far.remove(&number).is_some();
        self.count -= usize::from(was_there);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_plain_map() {
        let mut random = fastrand::Rng::with_seed(7);
        let (mut table, mut plain) = (ByNumber::expecting(0), FxHashMap::default());
        for index in 1..20_000 {
            let number = random.u32(..400) * 10;
            if random.u8(..3) == 0 {
                table.remove(number);
                plain.remove(&number);
            } else {
                table.insert(number, index);
                plain.insert(number, index);
            }
            let asked = random.u32(..400) * 10;
            assert_eq!((table.get(asked), table.count), (plain.get(&asked).copied(), plain.len()));
        }
    }
}
