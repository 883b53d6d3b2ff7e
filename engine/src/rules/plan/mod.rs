//! Search plans. A planner chooses the order of moves; this module turns it into steps.
//!
//! A pattern starts with GrGen.NET's order of search, since scripts see the order of matches. It
//! gets a plan from live statistics only once its searches have proved wasteful.

mod arborescence;
mod conventional;
mod explain;
mod live;
mod steps;

use std::cell::{Cell, RefCell};
use std::rc::Rc;

pub(crate) use explain::explain;
pub(super) use steps::{Bind, End, Op, Step, Turn};

use super::problem::{IfNull, Link, Problem, Supply, Var, VarId};
use crate::graph::Side;
use crate::machine::{Machine, Slot};

/// How much work a pattern does before its plan is first reviewed.
pub(super) const FIRST_REVIEW: u64 = 1 << 19;

/// Up to this much work for each search or match, a plan is good enough.
const TOLERATED_WORK: u64 = 64;

/// A new plan must promise to be this much cheaper, since it changes the order of matches.
const REQUIRED_GAIN: f64 = 3.0;

/// A choice of candidates for one variable. An edge brings its ends with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    /// Takes the variable from its supply: its slot, a computation, or all of its class.
    Take(VarId),
    /// Walks the edges of the node at one side of a link.
    Follow { link: usize, from: Side },
}

pub(super) struct Plan {
    pub(super) moves: Vec<Move>,
    pub(super) steps: Box<[Step]>,
    /// The step at which an iterated's next instance can go on from where its last one was found.
    pub(super) resumable: Option<usize>,
    pub(super) registers: usize,
    pub(super) turns: Box<[Turn]>,
    /// The null parameters that it searches for, as bits.
    searched_parameters: u64,
}

/// The plans of one pattern, and what they have cost.
pub(super) struct Plans {
    nullable: Vec<Slot>,
    known: RefCell<Vec<Rc<Plan>>>,
    /// The candidates tried, and the searches and matches that they gave.
    pub(super) work: Cell<u64>,
    pub(super) results: Cell<u64>,
    /// `work` and `results` at the last review.
    reviewed: Cell<(u64, u64)>,
    next_review: Cell<u64>,
}

impl Plans {
    pub(super) fn new(vars: &[Var]) -> Plans {
        let nullable =
            vars.iter().filter(|var| matches!(var.supply, Supply::Given(IfNull::Search)));
        Plans {
            nullable: nullable.filter_map(|var| var.slot).collect(),
            known: RefCell::default(),
            work: Cell::new(0),
            results: Cell::new(0),
            reviewed: Cell::new((0, 0)),
            next_review: Cell::new(FIRST_REVIEW),
        }
    }

    /// Runs searches that neither count nor lead to a review.
    pub(super) fn unmeasured<T>(&self, searches: impl FnOnce() -> T) -> T {
        let before = (self.work.get(), self.results.get(), self.next_review.replace(u64::MAX));
        let result = searches();
        self.work.set(before.0);
        self.results.set(before.1);
        self.next_review.set(before.2);
        result
    }

    #[inline(always)]
    pub(super) fn is_review_due(&self) -> bool {
        self.work.get() >= self.next_review.get()
    }
}

impl Problem {
    /// The plan for the parameters in the current frame.
    #[inline(always)]
    pub(super) fn plan(&self, m: &Machine) -> Rc<Plan> {
        self.plan_for(self.null_parameters(m))
    }

    /// The `<null>` parameters that are null in the current frame, as bits.
    #[inline(always)]
    pub(super) fn null_parameters(&self, m: &Machine) -> u64 {
        let is_null =
            |(bit, &slot): (usize, &Slot)| u64::from(m.slot(slot).is_null()) << (bit % 64);
        self.plans.nullable.iter().enumerate().map(is_null).fold(0, |a, b| a | b)
    }

    #[inline(always)]
    pub(super) fn plan_for(&self, searched: u64) -> Rc<Plan> {
        let known = self
            .plans
            .known
            .borrow()
            .iter()
            .find(|plan| plan.searched_parameters == searched)
            .cloned();
        known.unwrap_or_else(|| self.first_plan(searched))
    }

    #[cold]
    fn first_plan(&self, searched: u64) -> Rc<Plan> {
        let task = Task::new(self, searched);
        self.install(task.plan(conventional::moves(&task)))
    }

    /// Searches in this order from now on.
    pub(super) fn adopt(&self, task: &Task, moves: Vec<Move>) {
        self.install(task.plan(moves));
    }

    fn install(&self, plan: Plan) -> Rc<Plan> {
        let (plan, mut known) = (Rc::new(plan), self.plans.known.borrow_mut());
        known.retain(|other| other.searched_parameters != plan.searched_parameters);
        known.push(plan.clone());
        plan
    }

    /// Replaces a wasteful plan if the graph suggests a much better one, and tells whether it did.
    #[cold]
    pub(super) fn review(&self, m: &Machine, current: &Plan) -> bool {
        let plans = &self.plans;
        let now = (plans.work.get(), plans.results.get());
        let before = plans.reviewed.replace(now);
        let (work, results) = (now.0 - before.0, now.1 - before.1);
        // Reviews grow rarer as long as they change nothing, so they never cost much.
        plans.next_review.set(now.0 + (work + work / 4).min(FIRST_REVIEW << 6));
        if work <= TOLERATED_WORK * results {
            return false;
        }
        let task = Task::new(self, current.searched_parameters);
        let statistics = live::Statistics::sample(&task, &m.store, m.graph.id());
        let (moves, cost) = statistics.best_moves();
        if cost * REQUIRED_GAIN >= statistics.cost(&current.moves) {
            return false;
        }
        self.adopt(&task, moves);
        plans.next_review.set(now.0 + FIRST_REVIEW);
        true
    }
}

/// A problem, with the supply of each variable settled.
pub(super) struct Task<'a> {
    problem: &'a Problem,
    supplies: Vec<Supply>,
    searched_parameters: u64,
}

impl<'a> Task<'a> {
    pub(super) fn new(problem: &'a Problem, searched_parameters: u64) -> Task<'a> {
        let is_searched = |var: &Var| {
            let bit = problem.plans.nullable.iter().position(|&slot| Some(slot) == var.slot);
            bit.is_some_and(|bit| searched_parameters >> (bit % 64) & 1 == 1)
        };
        let supply = |var: &Var| if is_searched(var) { Supply::Graph } else { var.supply.clone() };
        Task { problem, supplies: problem.vars.iter().map(supply).collect(), searched_parameters }
    }

    pub(super) fn is_searched(&self, var: VarId) -> bool {
        matches!(self.supplies[var], Supply::Graph)
    }

    pub(super) fn is_witness(&self, var: VarId) -> bool {
        self.problem.vars[var].slot.is_none()
    }

    pub(super) fn link_of(&self, edge: VarId) -> Option<&'a Link> {
        self.problem.links.iter().find(|link| link.edge == edge)
    }

    /// The variable that the move chooses.
    pub(super) fn subject(&self, chosen: Move) -> VarId {
        match chosen {
            Move::Take(var) => var,
            Move::Follow { link, .. } => self.problem.links[link].edge,
        }
    }

    /// Marks the variables that the move binds.
    pub(super) fn bind(&self, chosen: Move, bound: &mut [bool]) {
        let subject = self.subject(chosen);
        bound[subject] = true;
        let ends = self.link_of(subject).map(|link| link.ends).unwrap_or_default();
        ends.into_iter()
            .flatten()
            .filter(|&end| self.is_searched(end))
            .for_each(|end| bound[end] = true);
    }

    /// Whether all but witnesses are bound.
    pub(super) fn is_complete(&self, bound: &[bool]) -> bool {
        (0..bound.len()).all(|var| bound[var] || self.is_witness(var))
    }

    /// The best order of search for the current graph.
    #[cfg(test)]
    pub(super) fn live_moves(&self, m: &Machine) -> Vec<Move> {
        live::Statistics::sample(self, &m.store, m.graph.id()).best_moves().0
    }

    pub(super) fn is_given(&self, var: VarId) -> bool {
        matches!(self.supplies[var], Supply::Given(_))
    }

    /// The moves that can come next.
    pub(super) fn options(&self, bound: &[bool]) -> Vec<Move> {
        if self.is_complete(bound) {
            return Vec::new();
        }
        let can_take = |&var: &VarId| match &self.supplies[var] {
            _ if bound[var] => false,
            Supply::Computed(_, needs) => needs.iter().all(|&need| bound[need]),
            _ => true,
        };
        let mut options: Vec<_> = (0..bound.len()).filter(can_take).map(Move::Take).collect();
        for (id, link) in self.problem.links.iter().enumerate() {
            let is_open = !bound[link.edge] && self.is_searched(link.edge);
            let starts =
                |&side: &Side| is_open && link.ends[side as usize].is_some_and(|end| bound[end]);
            options.extend(
                Side::BOTH.into_iter().filter(starts).map(|from| Move::Follow { link: id, from }),
            );
        }
        options
    }
}
