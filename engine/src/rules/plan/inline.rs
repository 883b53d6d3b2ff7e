//! Makes a nested pattern that runs no code a part of its parent's steps.

use std::rc::Rc;

use super::build::{Builder, Known, Surroundings};
use super::steps::{Inlined, Step};
use super::{Move, Task};
use crate::compute::with_stack;
use crate::rules::part::Part;
use crate::rules::problem::Guard;

/// Steps are built and dropped by recursion, so inlining stops at this depth.
const MAX_DEPTH: usize = 4;

impl Builder<'_> {
    pub(super) fn inline_guard(&mut self, check: usize, guard: &Guard) -> Option<Step> {
        if !guard.part.is_plain || guard.breaks || guard.locks_path {
            return None;
        }
        let steps = self.inline(&guard.part, self.around.known.clone(), |step| {
            !matches!(step, Step::Computed(_) | Step::Check(_))
        })?;
        let (cases, negative) = ([steps].into(), guard.negative);
        Some(Step::Inlined(Inlined { cases, negative, check: Some(check) }))
    }

    /// Rules out the matches around which none of the cases can match, even if it may take any
    /// element. That costs far less than setting up their frames and locks.
    pub(super) fn add_required(&mut self, cases: &[Rc<Part>]) {
        let inline = |part: &Rc<Part>| {
            let captured = |known: &Known| {
                let capture = part.captures.iter().find(|capture| capture.outer == known.slot)?;
                let mut inner = known.clone();
                inner.slot = capture.inner;
                Some(inner)
            };
            let known = self.around.known.iter().filter_map(captured).collect();
            let is_local = |step: &Step| !step.reads_frame() && !matches!(step, Step::Lookup(_));
            self.inline(part, known, is_local).filter(|steps| !steps.is_empty())
        };
        if let Some(cases) = cases.iter().map(inline).collect() {
            self.steps.push(Step::Inlined(Inlined { cases, negative: false, check: None }));
        }
    }

    /// The steps of the pattern's own plan, if all are allowed.
    fn inline(
        &mut self,
        part: &Rc<Part>,
        known: Vec<Known>,
        is_allowed: impl Fn(&Step) -> bool,
    ) -> Option<Vec<Step>> {
        let Surroundings { registers, depth, .. } = self.around;
        if depth == MAX_DEPTH || !part.problem.plans.nullable.is_empty() {
            return None;
        }
        let moves: Vec<Move> = with_stack(|| part.problem.plan_for(0)).moves.clone();
        let task = Task::new(&part.problem, 0);
        let around = Surroundings { known, registers, depth: depth + 1 };
        let mut inner = Builder::new(&task, around, true);
        inner.add_moves(&moves);
        if !inner.steps.iter().all(is_allowed) {
            return None;
        }
        self.around.registers = inner.around.registers;
        self.inlined.push((part.clone(), moves));
        self.inlined.append(&mut inner.inlined);
        Some(inner.steps)
    }
}
