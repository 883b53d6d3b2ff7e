//! Search plans. A planner chooses the order of moves; `build` turns it into steps.
//!
//! A pattern starts with GrGen.NET's order of search, since scripts see the order of matches. It
//! gets a plan from live statistics only once its searches have proved wasteful.

mod arborescence;
mod bridges;
mod build;
pub(super) mod code;
mod conventional;
mod explain;
mod inline;
mod live;
mod locality;
mod review;
pub(super) mod steps;

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use code::Code;
pub(crate) use explain::explain;
use review::Account;
use steps::{Exposure, Register, Step, Turn};

use super::part::Part;
use super::problem::{IfNull, Key, Link, Problem, Supply, Var, VarId};
use crate::graph::Side;
use crate::machine::{Machine, Slot};

/// Plans up to this size keep their registers on the native stack.
pub(super) const INLINE_REGISTERS: usize = 48;

/// A choice of candidates for one variable. An edge brings its ends with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    /// Takes the variable from its supply: its slot, a computation, or all of its class.
    Take(VarId),
    /// Walks the edges of the node at one side of a link.
    Follow { link: usize, from: Side },
    /// Takes the elements that fit one of the problem's keys.
    ByKey(usize),
}

pub(super) struct Plan {
    pub(super) moves: Vec<Move>,
    any_order: bool,
    is_frameless: bool,
    pub(super) steps: Box<[Step]>,
    pub(super) code: Code,
    /// The step at which an iterated's next instance can go on from where its last one was found.
    pub(super) resumable: Option<usize>,
    /// The checks before that step, if there are any.
    pub(super) prelude: Option<Code>,
    pub(super) registers: usize,
    /// The elements that a match adds to the frame, and those of them that a rule's rewrite reads.
    pub(super) found: Columns,
    pub(super) read: Columns,
    pub(super) turns: Box<[Turn]>,
    /// The patterns that are among its steps, each with the order that it had then.
    inlined: Vec<(Rc<Part>, Vec<Move>)>,
    /// The null parameters that it searches for, as bits.
    searched_parameters: u64,
}

/// Some elements of a match.
pub(super) struct Columns {
    pub(super) exposures: Box<[Exposure]>,
    pub(super) registers: Box<[Register]>,
}

impl Columns {
    fn new(exposures: Box<[Exposure]>) -> Columns {
        Columns { registers: exposures.iter().map(|it| it.register).collect(), exposures }
    }
}

/// The plans of one pattern, and what they have cost.
pub(super) struct Plans {
    nullable: Vec<Slot>,
    /// One for each combination of null parameters that has come up.
    known: RefCell<Vec<Rc<Plan>>>,
    pub(super) account: Account,
}

impl Plans {
    pub(super) fn new(vars: &[Var]) -> Plans {
        let nullable =
            vars.iter().filter(|var| matches!(var.supply, Supply::Given(IfNull::Search)));
        Plans {
            nullable: nullable.filter_map(|var| var.slot).collect(),
            known: RefCell::default(),
            account: Account::new(),
        }
    }
}

impl Problem {
    /// The plan for the parameters in the current frame.
    #[inline(always)]
    pub(super) fn plan(&self, m: &Machine) -> Rc<Plan> {
        match self.plans.known.borrow().first() {
            Some(plan) if self.plans.nullable.is_empty() => return plan.clone(),
            _ => {}
        }
        self.plan_for(self.null_parameters(m))
    }

    /// Its plan, if that needs no memory but a few registers, and no frame but for its first step.
    #[inline(always)]
    pub(super) fn frameless_plan(&self) -> Option<Ref<'_, Plan>> {
        let known = self.plans.known.borrow();
        Ref::filter_map(known, |known| known.first().map(|it| &**it).filter(|it| it.is_frameless))
            .ok()
    }

    /// The plan that has taken the place of `old`. The frame no longer tells what was null.
    pub(super) fn renewed(&self, old: &Plan) -> Rc<Plan> {
        self.plan_for(old.searched_parameters)
    }

    /// The `<null>` parameters that are null in the current frame, as bits.
    #[inline(never)]
    pub(super) fn null_parameters(&self, m: &Machine) -> u64 {
        let is_null =
            |(bit, &slot): (usize, &Slot)| u64::from(m.slot(slot).is_null()) << (bit % 64);
        self.plans.nullable.iter().enumerate().map(is_null).fold(0, |a, b| a | b)
    }

    #[inline(never)]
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
        self.install(task.plan(conventional::moves(&task), false))
    }

    /// Searches in this order from now on.
    pub(super) fn adopt(&self, task: &Task, moves: Vec<Move>) {
        self.install(task.plan(moves, true));
    }

    fn install(&self, plan: Plan) -> Rc<Plan> {
        let (plan, mut known) = (Rc::new(plan), self.plans.known.borrow_mut());
        known.retain(|other| other.searched_parameters != plan.searched_parameters);
        known.push(plan.clone());
        plan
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
            Move::ByKey(key) => self.problem.keys[key].var,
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
        let is_usable = |(_, key): &(usize, &Key)| {
            !bound[key.var] && self.is_searched(key.var) && key.needs.iter().all(|&it| bound[it])
        };
        let keys = self.problem.keys.iter().enumerate().filter(is_usable);
        options.extend(keys.map(|(id, _)| Move::ByKey(id)));
        options
    }
}
