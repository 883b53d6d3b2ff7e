//! Knuth's subtractive generator with .NET's seeding, so that `randomseed` repeats GrShell's runs.

use std::hash::{BuildHasher, RandomState};

const MODULUS: i32 = i32::MAX;
const LAG: usize = 55;
/// The first digits of the golden ratio.
const SEED_BASE: i32 = 161_803_398;

#[derive(Clone)]
pub(crate) struct Random {
    state: [i32; LAG],
    position: usize,
}

impl Random {
    pub(crate) fn seeded(seed: i32) -> Self {
        let mut state = [0; LAG];
        let mut previous = SEED_BASE - seed.saturating_abs();
        state[LAG - 1] = previous;
        let mut current = 1;
        for step in 1..LAG {
            state[21 * step % LAG - 1] = current;
            (previous, current) = (current, subtract(previous, current));
        }
        for index in (0..LAG).cycle().take(4 * LAG) {
            state[index] = subtract(state[index], state[(index + 31) % LAG]);
        }
        Self { state, position: 0 }
    }

    pub(crate) fn unseeded() -> Self {
        Self::seeded(RandomState::new().hash_one(()) as i32)
    }

    /// In `0.0..1.0`.
    pub(crate) fn double(&mut self) -> f64 {
        let index = self.position;
        let ahead = |steps| if index + steps < LAG { index + steps } else { index + steps - LAG };
        self.position = ahead(1);
        let sample = subtract(self.state[index], self.state[ahead(21)]);
        self.state[index] = sample.min(MODULUS - 1);
        f64::from(self.state[index]) * (1.0 / f64::from(MODULUS))
    }

    /// In `0..bound`, and 0 if that is empty. Always draws one number.
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        (self.double() * bound as f64) as usize
    }

    /// Up to `most` different numbers in `0..count`.
    pub(crate) fn choose(&mut self, count: usize, most: usize) -> Vec<usize> {
        let mut left: Vec<usize> = (0..count).collect();
        (0..most.min(count)).map(|_| left.remove(self.below(left.len()))).collect()
    }

    /// GrShell shuffles in another way than a rule file's code does.
    pub(crate) fn shuffle_as_script<T>(&mut self, items: &mut [T]) {
        for index in 0..items.len().saturating_sub(1) {
            items.swap(index, index + self.below(items.len() - index));
        }
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for index in 0..items.len() {
            items.swap(index, self.below(index + 1));
        }
    }
}

fn subtract(left: i32, right: i32) -> i32 {
    let difference = left.wrapping_sub(right);
    if difference < 0 { difference + MODULUS } else { difference }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::DoubleText;

    #[test]
    fn repeats_dotnet() {
        let mut random = Random::seeded(42);
        assert_eq!(DoubleText(random.double()).to_string(), "0.668106465911542");
        assert_eq!(random.below(1000), 140);
    }

    #[test]
    fn shuffles_as_a_rule_file_does() {
        let mut items = [3, 1, 4, 1, 5, 9, 2, 6];
        Random::seeded(42).shuffle(&mut items);
        assert_eq!(items, [5, 9, 1, 1, 6, 2, 3, 4]);
    }
}
