//! The search for one instance of a nested pattern.

use crate::fault::Fault;
use crate::rules::plan::code::{Candidate, Jump};
use crate::rules::search::machine::{Outcome, Search};

/// Where an instance's search begins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Entry {
    Start,
    AfterMatch,
    /// Where the instance before it was found: what that has passed over cannot match now either.
    AtCursor,
}

impl Search<'_> {
    /// Puts the match that it finds into the frame.
    #[inline(always)]
    pub(super) fn take_instance(&mut self, entry: Entry) -> Result<Outcome, Fault> {
        let plan = self.plan;
        let entry = match (entry, plan.resumable) {
            (Entry::AfterMatch, _) => plan.code.next_match(),
            (Entry::AtCursor, Some(choice)) => {
                if let Some(prelude) = &plan.prelude
                    && let outcome = self.proceed(prelude, prelude.start)?
                    && outcome != Outcome::Found
                {
                    return Ok(self.conclude(outcome, 1));
                }
                Jump { candidate: Candidate::Same, ..plan.code.retry(choice + 1) }
            }
            _ => plan.code.start,
        };
        let outcome = self.run(entry)?;
        if outcome == Outcome::Found {
            self.expose(&plan.found.exposures);
        }
        Ok(outcome)
    }

    /// Keeps nested patterns off its match, and gives its position among the holders of locks.
    #[inline(always)]
    pub(super) fn lock(&mut self) -> usize {
        let registers = &*self.registers;
        self.m.rules.locks.take(self.problem.locked.iter().map(|&var| registers[var]))
    }
}
