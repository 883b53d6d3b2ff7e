//! A search on the machine, where it can run code and binds its elements in the current frame.

use graphlet_analysis::ir::ClassId;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::computed::Walk;
use super::run::{Entry, Outcome, Search, Site};
use crate::fault::{Blame, Fault};
use crate::graph::{Arena, Elem, Index};
use crate::machine::Machine;
use crate::rules::plan::{Bind, Op, Plan, Turn};
use crate::rules::problem::{IfNull, Isolation, Problem, Supply, VarId};

/// The state that does not fit in registers. Most searches have none.
pub(super) type Spill = Option<Box<Spilled>>;

#[derive(Default)]
pub(super) struct Spilled {
    /// Each with its variable.
    pub(super) walks: Vec<(VarId, Walk)>,
    seen: FxHashSet<SmallVec<[Index; 4]>>,
}

pub(in crate::rules) struct Context<'a> {
    pub(super) problem: &'a Problem,
    plan: &'a Plan,
    pub(super) spill: &'a mut Spill,
    purpose: Purpose,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    /// The search ends at its first match, so repeats do no harm.
    First,
    /// The caller collects matches, and can start over with a better plan.
    Collect,
    /// Other searches build on its matches, so it keeps its plan.
    Nested,
}

impl Site for Machine {
    type Context<'a> = Context<'a>;
    type Stop = Fault;

    #[inline(always)]
    fn arena(&self) -> &Arena {
        self.store.arena()
    }

    #[inline(always)]
    fn class_ring(&self, class: ClassId) -> (Index, u32) {
        self.store.class_ring(self.graph.id(), class)
    }

    #[inline(always)]
    fn expose(&mut self, bind: &Bind, elem: Elem) {
        if let Some(slot) = bind.slot {
            self.slot_mut(slot).set_elem(elem, bind.is_edge);
        }
    }

    #[inline]
    fn is_isolated(&self, isolation: &Isolation, elem: Elem) -> bool {
        let is_among =
            |slots: &[_]| slots.iter().any(|&slot| self.slot(slot).as_elem() == Some(elem));
        match isolation {
            Isolation::AllBut(shared) => !self.rules.locks.holds(elem.index()) || is_among(shared),
            Isolation::Only(avoided) => !is_among(avoided),
        }
    }

    #[inline(always)]
    fn step(
        &mut self,
        search: &mut Search<Self>,
        op: &Op,
        is_first: bool,
        work: &mut u64,
    ) -> Result<Option<bool>, Fault> {
        let problem = search.context.problem;
        match op {
            Op::Given(bind) => search.given(self, bind).map(Some),
            Op::Check(check) => {
                *work += 1;
                let check = &problem.checks[*check];
                search.check(self, &check.test).at(&check.place)
            }
            Op::Computed(bind) => search
                .computed(self, bind, is_first, work)
                .map(Some)
                .at(&problem.vars[bind.var].place),
            Op::Unseen(vars) => {
                Ok(Some(search.context.purpose == Purpose::First || search.is_unseen(vars)))
            }
            Op::Lookup(..) | Op::Follow { .. } | Op::Ends { .. } => Ok(None),
        }
    }

    #[cold]
    fn report(&mut self, search: &Search<Self>, work: u64) -> Result<bool, Fault> {
        self.poll()?;
        Ok(search.account(self, work, 0) && search.context.purpose != Purpose::Nested)
    }
}

impl<'a> Search<'a, Machine> {
    #[inline(always)]
    pub(super) fn new(
        problem: &'a Problem,
        plan: &'a Plan,
        registers: &'a mut [u32],
        spill: &'a mut Spill,
        purpose: Purpose,
    ) -> Self {
        Search {
            steps: &plan.steps,
            first: 0,
            registers,
            context: Context { problem, plan, spill, purpose },
        }
    }

    pub(super) fn run(&mut self, m: &mut Machine, entry: Entry) -> Result<Outcome, Fault> {
        let mut work = 1;
        let outcome = self.backtrack(m, entry, &mut work)?;
        let restarts = self.account(m, work, 1) && self.context.purpose == Purpose::Collect;
        Ok(if restarts && outcome == Outcome::Found { Outcome::Replanned } else { outcome })
    }

    /// Counts work and results, and tells whether the pattern has a new plan since.
    #[inline(always)]
    pub(super) fn account(&self, m: &mut Machine, work: u64, results: u64) -> bool {
        let Context { problem, plan, .. } = self.context;
        m.rules.watch.steps += work;
        problem.plans.work.update(|before| before + work);
        problem.plans.results.update(|before| before + results);
        problem.plans.is_review_due() && problem.review(m, plan)
    }

    #[inline(always)]
    fn given(&mut self, m: &Machine, bind: &Bind) -> Result<bool, Fault> {
        let Some(elem) = bind.slot.and_then(|slot| m.slot(slot).as_elem()) else {
            return self.given_null(bind.var);
        };
        self.registers[bind.var] = elem.index();
        let is_there = m.store.is_alive(elem) || self.takes_deleted(m, bind, elem);
        Ok(is_there && self.admits(m, bind, elem))
    }

    /// A lately deleted element still matches where the pattern joins it to nothing.
    #[cold]
    pub(super) fn takes_deleted(&self, m: &Machine, bind: &Bind, elem: Elem) -> bool {
        m.store.is_readable(elem)
            && self.context.problem.links.iter().all(|link| link.edge != bind.var)
    }

    #[cold]
    fn given_null(&mut self, var: VarId) -> Result<bool, Fault> {
        self.registers[var] = 0;
        let var = &self.context.problem.vars[var];
        if !matches!(var.supply, Supply::Given(IfNull::Fault)) {
            return Ok(true);
        }
        let message = format!(
            "the argument for `{}` is null or has been deleted; with `<null>` it would be searched",
            var.name
        );
        Err(Fault::new(message).at(&var.place))
    }

    fn is_unseen(&mut self, vars: &[VarId]) -> bool {
        let combination = vars.iter().map(|&var| self.registers[var]).collect();
        self.context.spill.get_or_insert_default().seen.insert(combination)
    }

    /// Makes the next search start after the current match.
    #[inline(always)]
    pub(super) fn turn_rings(&self, m: &mut Machine) {
        for turn in &self.context.plan.turns {
            match *turn {
                Turn::Class(var) => m.store.turn_class_ring(self.registers[var]),
                Turn::Edges { edge, sides, cursor } => {
                    let side = sides[self.registers[cursor + 2] as usize - 1];
                    m.store.turn_edge_ring(self.registers[edge], side);
                }
            }
        }
    }
}
