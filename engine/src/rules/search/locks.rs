//! The elements that enclosing patterns hold, which nested patterns must not match again.

use std::ops::Range;

use crate::graph::Index;

/// A negative or independent starts with nothing locked, so locks belong to a level of those.
#[derive(Default)]
pub(in crate::rules) struct Locks {
    /// For each element, the level that holds it, or 0.
    levels: Vec<u32>,
    level: u32,
    /// Each lock taken, with the level that held the element before.
    trail: Vec<(Index, u32)>,
    /// For each matched pattern, its enclosing one and its part of the trail.
    holders: Vec<(Option<usize>, Range<usize>)>,
    /// The pattern around the one that is being searched.
    pub(super) enclosing: Option<usize>,
    /// Set by a failed `break` guard.
    pub(super) is_broken: bool,
}

/// How far the locks have grown.
#[derive(Clone, Copy)]
pub(super) struct Height {
    trail: usize,
    holders: usize,
}

impl Locks {
    #[inline(always)]
    pub(super) fn holds(&self, index: Index) -> bool {
        self.levels.get(index as usize) == Some(&self.level)
    }

    pub(super) fn open_level(&mut self) {
        self.level += 1;
    }

    pub(super) fn close_level(&mut self) {
        self.level -= 1;
    }

    pub(super) fn height(&self) -> Height {
        Height { trail: self.trail.len(), holders: self.holders.len() }
    }

    /// Locks the elements of a pattern inside `enclosing`, and gives its position on the path.
    #[inline]
    pub(super) fn take(&mut self, elements: impl Iterator<Item = Index>) -> usize {
        let start = self.trail.len();
        for index in elements {
            if self.levels.len() <= index as usize {
                self.levels.resize(index as usize + 1, 0);
            }
            self.trail
                .push((index, std::mem::replace(&mut self.levels[index as usize], self.level)));
        }
        self.holders.push((self.enclosing, start..self.trail.len()));
        self.holders.len() - 1
    }

    /// The elements of `enclosing` and all the patterns around it.
    pub(super) fn path(&self) -> Vec<Index> {
        let holders = std::iter::successors(self.enclosing, |&holder| self.holders[holder].0);
        holders
            .flat_map(|holder| &self.trail[self.holders[holder].1.clone()])
            .map(|&(index, _)| index)
            .collect()
    }

    #[inline]
    pub(super) fn release_to(&mut self, height: Height) {
        for &(index, before) in self.trail[height.trail..].iter().rev() {
            self.levels[index as usize] = before;
        }
        self.trail.truncate(height.trail);
        self.holders.truncate(height.holders);
    }
}
