//! A search on the machine, where it can run code and puts its elements into the current frame.

use graphlet_analysis::ir::ClassId;

use super::choices::side_at;
use super::run::{Entry, Flow, Halt, Search, Site};
use crate::fault::{Blame, Fault, fail};
use crate::graph::{Index, Reading};
use crate::machine::{Machine, Slot};
use crate::rules::plan::Plan;
use crate::rules::plan::steps::{Check, Computed, Exposure, Given, Step, Turn};
use crate::rules::problem::{Isolation, Problem, Term};

pub(super) struct OnMachine<'a> {
    pub(super) m: &'a mut Machine,
    pub(super) problem: &'a Problem,
    pub(super) plan: &'a Plan,
    pub(super) purpose: Purpose,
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

impl OnMachine<'_> {
    /// Counts work and results, and tells whether to start over with a new plan.
    #[inline(always)]
    pub(super) fn account(&mut self, work: u64, results: u64) -> bool {
        self.m.rules.watch.steps += work;
        self.problem.plans.account.add(work, results)
            && self.problem.review(self.m, self.plan, self.purpose == Purpose::All)
            && self.purpose != Purpose::Nested
    }
}

impl Site for OnMachine<'_> {
    #[inline(always)]
    fn reading(&self) -> Reading<'_> {
        self.m.store.reading()
    }

    #[inline(always)]
    fn class_ring(&self, class: ClassId) -> (Index, u32) {
        self.m.store.class_ring(self.m.graph.id(), class)
    }

    #[inline(always)]
    fn variable(&self, slot: Slot) -> i64 {
        Term::word_of(self.m.slot(slot))
    }

    #[cold]
    #[inline(never)]
    fn is_isolated(&self, isolation: &Isolation, index: Index) -> bool {
        let (m, elem) = (&*self.m, self.m.store.elem_at(index));
        let is_among = |slots: &[_]| slots.iter().any(|&it| m.slot(it).as_elem() == Some(elem));
        match isolation {
            Isolation::AllBut(shared) => !m.rules.locks.holds(index) || is_among(shared),
            Isolation::Only(avoided) => !is_among(avoided),
        }
    }

    fn report(&mut self, work: u64, results: u64) -> Result<(), Halt> {
        poll(self.m).map_err(Halt::Fault)?;
        if self.account(work, results) { Err(Halt::Replanned) } else { Ok(()) }
    }

    #[inline(never)]
    fn given(search: &mut Search<Self>, all: &[Given], rest: &[Step]) -> Flow {
        for given in all {
            let index = match search.site.m.slot(given.slot).as_elem() {
                Some(elem) if search.passes(&given.check, elem) => elem.index(),
                Some(_) => return Flow::Next,
                None if given.is_required => return search.missing_argument(given),
                None => 0,
            };
            search.registers[given.check.bind.register] = index;
        }
        search.go(rest)
    }

    #[inline(never)]
    fn computed(search: &mut Search<Self>, step: &Computed, rest: &[Step], resumes: bool) -> Flow {
        let place = &search.site.problem.vars[step.check.bind.register].place;
        let flow = search.computed(step, rest, resumes).at(place);
        flow.unwrap_or_else(|fault| search.stop(Halt::Fault(fault)))
    }

    #[inline(never)]
    fn check(search: &mut Search<Self>, step: &Check, rest: &[Step]) -> Flow {
        let check = &search.site.problem.checks[step.id];
        search.work += 1;
        search.expose(&step.inputs);
        match search.test(&check.test).at(&check.place) {
            Ok(Some(true)) => search.go(rest),
            Ok(Some(false)) => Flow::Next,
            Ok(None) => search.stop(Halt::Hopeless),
            Err(fault) => search.stop(Halt::Fault(fault)),
        }
    }
}

#[inline(always)]
pub(in crate::rules) fn expose(m: &mut Machine, registers: &[u32], exposures: &[Exposure]) {
    for &Exposure { register, slot, is_edge } in exposures {
        let elem = m.store.elem_at(registers[register]);
        m.slot_mut(slot).set_elem(elem, is_edge);
    }
}

fn poll(m: &mut Machine) -> Result<(), Fault> {
    if m.rules.watch.is_over_budget() {
        fail!("the search has used up its steps");
    }
    m.poll()
}

impl Search<'_, OnMachine<'_>> {
    /// Searches with some of the plan's steps.
    #[inline(always)]
    pub(super) fn run(&mut self, steps: &[Step], entry: Entry) -> Result<Outcome, Fault> {
        let flow = self.enter(steps, entry);
        self.conclude(flow, 1)
    }

    /// Settles the account of a search, to which it adds `results`.
    #[inline(always)]
    pub(super) fn conclude(&mut self, flow: Flow, results: u64) -> Result<Outcome, Fault> {
        let work = std::mem::take(&mut self.work) + 1;
        let results = self.new_results() + results;
        let restarts = self.site.account(work, results) && self.site.purpose == Purpose::All;
        match flow {
            Flow::Next => Ok(Outcome::Exhausted),
            Flow::Found if restarts => Ok(Outcome::Replanned),
            Flow::Found => Ok(Outcome::Found),
            Flow::Halt => match self.halt.take() {
                Some(Halt::Fault(fault)) => Err(fault),
                Some(Halt::Replanned) => Ok(Outcome::Replanned),
                Some(Halt::Hopeless) | None => Ok(Outcome::Exhausted),
            },
        }
    }

    #[inline(always)]
    pub(super) fn expose(&mut self, exposures: &[Exposure]) {
        expose(self.site.m, self.registers, exposures);
    }

    #[cold]
    #[inline(never)]
    fn missing_argument(&mut self, given: &Given) -> Flow {
        let var = &self.site.problem.vars[given.check.bind.register];
        let message = format!(
            "the argument for `{}` is null or has been deleted; with `<null>` it would be searched",
            var.name
        );
        self.stop(Halt::Fault(Fault::new(message).at(&var.place)))
    }

    /// Makes the next search start after the current match.
    #[inline(always)]
    pub(super) fn turn_rings(&mut self) {
        let store = &mut self.site.m.store;
        for turn in &self.site.plan.turns {
            match *turn {
                Turn::Class(var) => store.turn_class_ring(self.registers[var]),
                Turn::Edges { edge, cursor } => {
                    store.turn_edge_ring(self.registers[edge], side_at(self.registers, cursor));
                }
            }
        }
    }
}
