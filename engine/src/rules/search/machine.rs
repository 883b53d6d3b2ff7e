//! A search on the machine, where it can run code and puts its elements into the current frame.

use graphlet_analysis::ir::ClassId;

use super::choices::side_at;
use super::run::{Pause, Progress, View, WORK_PER_REPORT, run};
use crate::fault::{Blame, Fault, fail};
use crate::graph::{Elem, Index, Reading, Store};
use crate::machine::{Machine, Slot};
use crate::rules::plan::Plan;
use crate::rules::plan::code::{Code, Jump, Op};
use crate::rules::plan::steps::{Exposure, Step, Turn};
use crate::rules::problem::{Isolation, Problem, Term};

pub(super) struct Search<'a> {
    pub(super) m: &'a mut Machine,
    pub(super) problem: &'a Problem,
    pub(super) plan: &'a Plan,
    pub(super) purpose: Purpose,
    pub(super) registers: &'a mut [u32],
    pub(super) progress: Progress<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// The caller wants some matches, and can start over with a better plan.
    Some,
    All,
    /// Other searches build on its matches, so it keeps its plan.
    Nested,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Found,
    Exhausted,
    /// The pattern has a new plan, and this search is given up.
    Replanned,
}

impl View for Machine {
    #[inline(always)]
    fn reading(&self) -> Reading<'_> {
        self.store.reading()
    }

    #[inline(always)]
    fn class_ring(&self, class: ClassId) -> (Index, u32) {
        self.store.class_ring(self.graph.id(), class)
    }

    #[inline(always)]
    fn variable(&self, slot: Slot) -> i64 {
        Term::word_of(self.slot(slot))
    }

    #[inline(always)]
    fn element(&self, slot: Slot) -> Option<Elem> {
        self.slot(slot).as_elem()
    }

    #[cold]
    #[inline(never)]
    fn is_isolated(&self, isolation: &Isolation, index: Index) -> bool {
        let elem = self.store.elem_at(index);
        let is_among = |slots: &[_]| slots.iter().any(|&it| self.element(it) == Some(elem));
        match isolation {
            Isolation::AllBut(shared) => !self.rules.locks.holds(index) || is_among(shared),
            Isolation::Only(avoided) => !is_among(avoided),
        }
    }
}

#[inline(always)]
pub(in crate::rules) fn expose(m: &mut Machine, registers: &[u32], exposures: &[Exposure]) {
    let (reading, frame) = (m.store.reading(), &mut m.stack[m.base..]);
    for &Exposure { register, slot, is_edge } in exposures {
        frame[slot.0 as usize].set_elem(reading.elem(registers[register]), is_edge);
    }
}

impl Search<'_> {
    /// Searches with the plan's code, and settles the account.
    #[inline(always)]
    pub(super) fn run(&mut self, entry: Jump) -> Result<Outcome, Fault> {
        let outcome = self.proceed(&self.plan.code, entry)?;
        Ok(self.conclude(outcome, 1))
    }

    #[inline(always)]
    pub(super) fn proceed(&mut self, code: &Code, entry: Jump) -> Result<Outcome, Fault> {
        self.progress.next = entry;
        match run(self.m, code, self.registers, &mut self.progress)? {
            Pause::Found => Ok(Outcome::Found),
            Pause::Exhausted => Ok(Outcome::Exhausted),
            pause => self.serve(code, pause),
        }
    }

    /// Does what the run pauses for, until it has an outcome.
    #[inline(never)]
    fn serve(&mut self, code: &Code, mut pause: Pause) -> Result<Outcome, Fault> {
        loop {
            match pause {
                Pause::Found => return Ok(Outcome::Found),
                Pause::Exhausted => return Ok(Outcome::Exhausted),
                Pause::Busy => {}
                Pause::Delegated => {
                    if !self.run_delegated(code)? {
                        return Ok(Outcome::Exhausted);
                    }
                }
            }
            if self.progress.work >= WORK_PER_REPORT && self.report()? {
                return Ok(Outcome::Replanned);
            }
            pause = run(self.m, code, self.registers, &mut self.progress)?;
        }
    }

    /// Runs the steps that are next and need code. False if nothing can match any more.
    #[inline(always)]
    fn run_delegated(&mut self, code: &Code) -> Result<bool, Fault> {
        while let instruction = code.at(self.progress.next)
            && let Op::Delegated(position) = instruction.op
            && self.progress.work < WORK_PER_REPORT
        {
            self.progress.work += 1;
            let passes = match &self.plan.steps[position] {
                Step::Computed(step) => {
                    let place = &self.problem.vars[step.check.bind.register].place;
                    self.computed(step, self.progress.next.candidate).at(place)?
                }
                Step::Check(step) => {
                    let check = &self.problem.checks[step.id];
                    self.expose(&step.inputs);
                    let Some(passes) = self.test(&check.test).at(&check.place)? else {
                        return Ok(false);
                    };
                    passes
                }
                _ => unreachable!("no other step runs code"),
            };
            self.progress.next = if passes { instruction.then } else { instruction.otherwise };
        }
        Ok(true)
    }

    /// Tells whether to start over with a new plan.
    #[cold]
    fn report(&mut self) -> Result<bool, Fault> {
        if self.m.rules.watch.is_over_budget() {
            fail!("the search has used up its steps");
        }
        self.m.poll()?;
        Ok(self.account(0, 0))
    }

    /// Counts its work and results, and some more. Tells whether to start over with a new plan.
    #[inline(always)]
    fn account(&mut self, work: u64, results: u64) -> bool {
        let work = std::mem::take(&mut self.progress.work) + work;
        self.m.rules.watch.steps += work;
        self.problem.plans.account.add(work, self.progress.new_results() + results)
            && self.problem.review(self.m, self.plan, self.purpose == Purpose::All)
            && self.purpose != Purpose::Nested
    }

    /// Settles the account of a search, to which it adds `results`.
    #[inline(always)]
    pub(super) fn conclude(&mut self, outcome: Outcome, results: u64) -> Outcome {
        let restarts = self.account(1, results) && self.purpose == Purpose::All;
        if restarts && outcome == Outcome::Found { Outcome::Replanned } else { outcome }
    }

    #[inline(always)]
    pub(super) fn expose(&mut self, exposures: &[Exposure]) {
        expose(self.m, self.registers, exposures);
    }

    /// Makes the next search start after the current match.
    #[inline(always)]
    pub(super) fn turn_rings(&mut self) {
        turn_rings(&mut self.m.store, self.plan, self.registers);
    }
}

#[inline(always)]
pub(in crate::rules) fn turn_rings(store: &mut Store, plan: &Plan, registers: &[u32]) {
    for turn in &plan.turns {
        match *turn {
            Turn::Class(var) => store.turn_class_ring(registers[var]),
            Turn::Edges { edge, cursor } => {
                store.turn_edge_ring(registers[edge], side_at(registers, cursor));
            }
        }
    }
}
