//! When a pattern gets a new plan: only once its searches have proved wasteful.

use std::cell::Cell;

use super::live::Statistics;
use super::{Move, Plan, Task};
use crate::machine::Machine;
use crate::rules::problem::Problem;

/// How much work a pattern does before its plan is first reviewed.
const FIRST_REVIEW: u64 = 1 << 19;

/// A search for all matches that starts from this many candidates is reviewed after this much work.
const EARLY_REVIEW: u64 = 1 << 14;

/// Up to this much work for each search or match, a plan is good enough.
const TOLERATED_WORK: u64 = 64;

/// A new plan must promise to be this much cheaper, since it changes the order of matches.
const REQUIRED_GAIN: f64 = 3.0;

/// The same for a negative or independent, whose order nobody sees.
const REQUIRED_GUARD_GAIN: f64 = 1.5;

/// Planning from statistics takes time by the fourth power of this.
const MAX_REPLANNED_VARIABLES: usize = 100;

/// What the searches of one pattern have cost.
pub(in crate::rules) struct Account {
    /// The candidates tried, and the searches and matches that they gave.
    work: Cell<u64>,
    results: Cell<u64>,
    /// `work` and `results` at the last review.
    reviewed: Cell<(u64, u64)>,
    next_review: Cell<u64>,
}

impl Account {
    pub(super) fn new() -> Account {
        let (work, results, reviewed) = Default::default();
        Account { work, results, reviewed, next_review: Cell::new(FIRST_REVIEW) }
    }

    /// Tells whether a review is due.
    #[inline(always)]
    pub(in crate::rules) fn add(&self, work: u64, results: u64) -> bool {
        self.work.update(|before| before + work);
        self.results.update(|before| before + results);
        self.work.get() >= self.next_review.get()
    }

    /// Hears that a search for all matches is about to try this many first candidates.
    #[inline]
    pub(in crate::rules) fn expect(&self, seeds: u32) {
        if u64::from(seeds) >= EARLY_REVIEW && self.reviewed.get().0 == 0 {
            self.next_review.update(|next| next.min(self.work.get() + EARLY_REVIEW));
        }
    }

    /// Runs searches that neither count nor lead to a review.
    pub(in crate::rules) fn unmeasured<T>(&self, searches: impl FnOnce() -> T) -> T {
        let before = (self.work.get(), self.results.get(), self.next_review.replace(u64::MAX));
        let result = searches();
        self.work.set(before.0);
        self.results.set(before.1);
        self.next_review.set(before.2);
        result
    }

    /// Starts the next period, and tells whether the last one was wasteful.
    fn close_period(&self) -> bool {
        let now = (self.work.get(), self.results.get());
        let before = self.reviewed.replace(now);
        let (work, results) = (now.0 - before.0, now.1 - before.1);
        // Reviews grow rarer as long as they change nothing, so they never cost much.
        self.next_review.set(now.0 + (3 * work).clamp(FIRST_REVIEW, FIRST_REVIEW << 6));
        work > TOLERATED_WORK * results
    }
}

impl Problem {
    /// Replaces a wasteful plan if the graph suggests a much better one, and tells whether it did.
    /// `is_exhaustive` tells that the search is for all matches.
    #[cold]
    pub(in crate::rules) fn review(&self, m: &Machine, plan: &Plan, is_exhaustive: bool) -> bool {
        let account = &self.plans.account;
        if !account.close_period() {
            return false;
        }
        let mut has_changed = false;
        for (part, moves) in plan.inlined.iter().rev() {
            let (inner, task) = (&part.problem, Task::new(&part.problem, 0));
            let current = inner.plan_for(0);
            if let Some(better) = task.better_moves(m, &current.moves, false) {
                inner.adopt(&task, better);
            }
            has_changed |= inner.plan_for(0).moves != *moves;
        }
        let task = Task::new(self, plan.searched_parameters);
        // A search that began before the last review still has the plan of its time.
        let current = self.renewed(plan);
        match task.better_moves(m, &current.moves, is_exhaustive) {
            Some(better) => self.adopt(&task, better),
            None if has_changed => {
                self.install(task.plan(current.moves.clone(), current.any_order));
            }
            None => return false,
        }
        account.next_review.set(account.work.get() + FIRST_REVIEW);
        true
    }
}

impl Task<'_> {
    fn better_moves(
        &self,
        m: &Machine,
        current: &[Move],
        is_exhaustive: bool,
    ) -> Option<Vec<Move>> {
        if self.problem.vars.len() > MAX_REPLANNED_VARIABLES {
            return None;
        }
        let mut statistics = Statistics::sample(self, &m.store, m.graph.id());
        if is_exhaustive {
            statistics.sample_locality(&m.store, m.graph.id());
        }
        let (moves, cost) = statistics.best_moves();
        let gain = if self.problem.is_guard { REQUIRED_GUARD_GAIN } else { REQUIRED_GAIN };
        (cost * gain < statistics.cost(current)).then_some(moves)
    }
}
