//! The backtracking search for one pattern. Its whole state is in registers, so it can be resumed.

use graphlet_analysis::ir::ClassId;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::computed::Walk;
use crate::fault::{Blame, Fault};
use crate::graph::{Elem, Index, Side};
use crate::machine::Machine;
use crate::rules::plan::{Bind, End, Op, Plan, Turn};
use crate::rules::problem::{IfNull, Isolation, Problem, VarId};
use crate::value::Value;

/// A search reports to the host and to its planner after this many candidates.
const WORK_PER_REPORT: u64 = 4096;

/// The state that does not fit in registers. Most searches have none.
pub(super) type Spill = Option<Box<Spilled>>;

#[derive(Default)]
pub(super) struct Spilled {
    /// Each with its variable.
    pub(super) walks: Vec<(VarId, Walk)>,
    seen: FxHashSet<SmallVec<[Index; 4]>>,
}

pub(super) struct Search<'a> {
    pub(super) problem: &'a Problem,
    pub(super) plan: &'a Plan,
    /// The element of each variable, then the cursors of the steps.
    pub(super) registers: &'a mut [u32],
    pub(super) spill: &'a mut Spill,
    /// Whether the caller can start over with a better plan.
    pub(super) may_restart: bool,
    /// Whether the search ends at its first match, so that repeats do no harm.
    pub(super) only_one: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Entry {
    Start,
    /// After a match.
    Next,
    /// From the start, but the first choice skips what an earlier search has passed.
    StartAtCursor,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Found,
    Exhausted,
    /// The pattern has a new plan, and this search is given up.
    Replanned,
}

/// How a step with a choice is entered.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    First,
    Same,
    Next,
}

impl Search<'_> {
    #[inline(always)]
    pub(super) fn run(&mut self, m: &mut Machine, entry: Entry) -> Result<Outcome, Fault> {
        let mut work = 1;
        let outcome = self.backtrack(m, entry, &mut work);
        let plans = &self.problem.plans;
        plans.work.set(plans.work.get() + work);
        m.rules.watch.steps += work;
        plans.results.set(plans.results.get() + 1);
        if plans.is_review_due()
            && self.problem.review(m, self.plan)
            && self.may_restart
            && !self.only_one
        {
            return outcome.map(|outcome| {
                if outcome == Outcome::Found { Outcome::Replanned } else { outcome }
            });
        }
        outcome
    }

    fn backtrack(
        &mut self,
        m: &mut Machine,
        entry: Entry,
        work: &mut u64,
    ) -> Result<Outcome, Fault> {
        let steps = &*self.plan.steps;
        let mut resumed = self.plan.resumable.filter(|_| entry == Entry::StartAtCursor);
        let (mut at, mut position) = match (entry, self.plan.last_choice) {
            (Entry::Next, 0) => return Ok(Outcome::Exhausted),
            (Entry::Next, choice) => (choice - 1, Position::Next),
            _ => (0, Position::First),
        };
        while let Some(step) = steps.get(at) {
            if resumed == Some(at) {
                (resumed, position) = (None, Position::Same);
            }
            let passed = match &step.op {
                Op::Given(bind, if_null, place) => self.given(m, bind, *if_null).at(place)?,
                Op::Lookup(classes, bind) => {
                    self.lookup(m, classes, bind, step.cursor, position, work)
                }
                Op::Follow { from, sides, edge, far, any_order } => {
                    let from = self.registers[*from];
                    match far {
                        End::Is(far) if *any_order => self.connect(
                            m,
                            [from, self.registers[*far]],
                            sides,
                            edge,
                            step.cursor,
                            position,
                            work,
                        ),
                        _ => self.follow(m, from, sides, edge, far, step.cursor, position, work),
                    }
                }
                Op::Ends { edge, ends, either_way } => {
                    self.ends(m, *edge, ends, *either_way, step.cursor, position)
                }
                Op::Computed(candidates, bind, place) => self
                    .computed(m, candidates, bind, position == Position::First, work)
                    .at(place)?,
                Op::Check(test, place) => {
                    *work += 1;
                    match self.check(m, test).at(place)? {
                        Some(passed) => passed,
                        None => return Ok(Outcome::Exhausted),
                    }
                }
                Op::Unseen(vars) => self.only_one || self.is_unseen(vars),
            };
            if passed {
                (at, position) = (at + 1, Position::First);
                continue;
            }
            if step.retry == 0 {
                return Ok(Outcome::Exhausted);
            }
            (at, position) = (step.retry - 1, Position::Next);
            if *work >= WORK_PER_REPORT && self.report(m, std::mem::take(work))? {
                return Ok(Outcome::Replanned);
            }
        }
        Ok(Outcome::Found)
    }

    /// Whether to start over with a new plan.
    #[cold]
    fn report(&self, m: &mut Machine, work: u64) -> Result<bool, Fault> {
        m.poll()?;
        m.rules.watch.steps += work;
        let plans = &self.problem.plans;
        plans.work.set(plans.work.get() + work);
        Ok(plans.is_review_due() && self.problem.review(m, self.plan) && self.may_restart)
    }

    /// Whether the variable can have the element, given those that are bound.
    #[inline(always)]
    fn admits(&self, m: &Machine, bind: &Bind, elem: Elem) -> bool {
        bind.accepts.get(elem.class().index()) == Some(&true)
            && bind.distinct.iter().all(|&other| self.registers[other] != elem.index())
            && bind.isolation.as_ref().is_none_or(|isolation| is_isolated(m, isolation, elem))
    }

    #[inline(always)]
    fn assign(&mut self, m: &mut Machine, bind: &Bind, elem: Elem) {
        self.registers[bind.var] = elem.index();
        if let Some(slot) = bind.slot {
            m.set_slot(slot, if bind.is_edge { Value::Edge(elem) } else { Value::Node(elem) });
        }
    }

    #[inline(always)]
    pub(super) fn try_bind(&mut self, m: &mut Machine, bind: &Bind, elem: Elem) -> bool {
        let admitted = self.admits(m, bind, elem);
        if admitted {
            self.assign(m, bind, elem);
        }
        admitted
    }

    #[inline(always)]
    fn try_end(&mut self, m: &mut Machine, end: &End, node: Index) -> bool {
        match end {
            End::Any => true,
            End::Is(var) => self.registers[*var] == node,
            End::Takes(bind) => self.try_bind(m, bind, m.store.elem_at(node)),
        }
    }

    #[inline(always)]
    fn given(&mut self, m: &Machine, bind: &Bind, if_null: IfNull) -> Result<bool, Fault> {
        match bind.slot.and_then(|slot| m.slot(slot).as_elem()) {
            Some(elem) => {
                self.registers[bind.var] = elem.index();
                Ok(m.store.can_match(elem, bind.is_edge) && self.admits(m, bind, elem))
            }
            None if if_null == IfNull::Fault => Err(self.null_parameter(bind.var)),
            None => {
                self.registers[bind.var] = 0;
                Ok(true)
            }
        }
    }

    #[cold]
    fn null_parameter(&self, var: VarId) -> Fault {
        let name = &self.problem.vars[var].name;
        Fault::new(format!(
            "the argument for `{name}` is null or has been deleted; declare it with `<null>` to search for it then"
        ))
    }

    /// The cursor holds the current element, how many of its ring are left, and the next class.
    #[inline(always)]
    fn lookup(
        &mut self,
        m: &mut Machine,
        classes: &[ClassId],
        bind: &Bind,
        cursor: usize,
        position: Position,
        work: &mut u64,
    ) -> bool {
        let [mut current, mut left, mut next_class] = self.cursor(cursor, position);
        if position == Position::Next {
            (current, left) = (m.store.next_in_class(current), left - 1);
        }
        loop {
            while left > 0 {
                *work += 1;
                if self.try_bind(m, bind, m.store.elem_at(current)) {
                    self.registers[cursor..cursor + 3]
                        .copy_from_slice(&[current, left, next_class]);
                    return true;
                }
                (current, left) = (m.store.next_in_class(current), left - 1);
            }
            let Some(&class) = classes.get(next_class as usize) else { return false };
            (current, left) = m.store.class_ring(m.graph.id(), class);
            next_class += 1;
        }
    }

    #[inline(always)]
    fn cursor(&self, cursor: usize, position: Position) -> [u32; 3] {
        match self.registers[cursor..] {
            [current, left, next, ..] if position != Position::First => [current, left, next],
            _ => [0; 3],
        }
    }

    #[inline(always)]
    #[expect(clippy::too_many_arguments, reason = "the parts of one step, which stay in registers")]
    fn follow(
        &mut self,
        m: &mut Machine,
        from: Index,
        sides: &[Side],
        edge: &Bind,
        far: &End,
        cursor: usize,
        position: Position,
        work: &mut u64,
    ) -> bool {
        let ring = |m: &Machine, side| (side, m.store.edge_ring(from, side));
        self.walk_edges(m, sides, cursor, position, work, ring, |search, m, current, side| {
            let candidate = m.store.elem_at(current);
            let found = search.admits(m, edge, candidate)
                && search.try_end(m, far, m.store.end_index(current, side.opposite()));
            if found {
                search.assign(m, edge, candidate);
            }
            found
        })
    }

    /// Finds the edges between two nodes from the one that has fewer.
    #[inline(always)]
    #[expect(clippy::too_many_arguments, reason = "the parts of one step, which stay in registers")]
    fn connect(
        &mut self,
        m: &mut Machine,
        [from, to]: [Index; 2],
        sides: &[Side],
        edge: &Bind,
        cursor: usize,
        position: Position,
        work: &mut u64,
    ) -> bool {
        let ring = |m: &Machine, side: Side| {
            let (near, far) =
                (m.store.edge_ring(from, side), m.store.edge_ring(to, side.opposite()));
            if far.1 < near.1 { (side.opposite(), far) } else { (side, near) }
        };
        self.walk_edges(m, sides, cursor, position, work, ring, |search, m, current, side| {
            let [near, far] = [side, side.opposite()].map(|side| m.store.end_index(current, side));
            far == (if near == from { to } else { from })
                && search.try_bind(m, edge, m.store.elem_at(current))
        })
    }

    /// The cursor holds the current edge, how many of its ring are left, and the next side.
    #[inline(always)]
    #[expect(clippy::too_many_arguments, reason = "the parts of one step, which stay in registers")]
    fn walk_edges(
        &mut self,
        m: &mut Machine,
        sides: &[Side],
        cursor: usize,
        position: Position,
        work: &mut u64,
        ring: impl Fn(&Machine, Side) -> (Side, (Index, u32)),
        mut accept: impl FnMut(&mut Self, &mut Machine, Index, Side) -> bool,
    ) -> bool {
        let [mut current, mut left, mut next_side] = self.cursor(cursor, position);
        let mut side = if position == Position::First {
            Side::Source
        } else {
            ring(m, sides[next_side as usize - 1]).0
        };
        if position == Position::Next {
            (current, left) = (m.store.next_edge(current, side), left - 1);
        }
        loop {
            while left > 0 {
                *work += 1;
                if accept(self, m, current, side) {
                    self.registers[cursor..cursor + 3].copy_from_slice(&[current, left, next_side]);
                    return true;
                }
                (current, left) = (m.store.next_edge(current, side), left - 1);
            }
            let Some(&next) = sides.get(next_side as usize) else { return false };
            (side, (current, left)) = ring(m, next);
            next_side += 1;
        }
    }

    /// The cursor, if there is one, holds how many ways round the edge has been tried.
    #[inline(always)]
    fn ends(
        &mut self,
        m: &mut Machine,
        edge: VarId,
        ends: &[End; 2],
        either_way: bool,
        cursor: usize,
        position: Position,
    ) -> bool {
        let nodes = Side::BOTH.map(|side| m.store.end_index(self.registers[edge], side));
        let tried = if position == Position::First { 0 } else { self.registers[cursor] as usize };
        for way in tried..1 + usize::from(either_way) {
            if self.try_end(m, &ends[0], nodes[way]) && self.try_end(m, &ends[1], nodes[1 - way]) {
                if cursor != 0 {
                    self.registers[cursor] = way as u32 + 1;
                }
                return true;
            }
        }
        false
    }

    fn is_unseen(&mut self, vars: &[VarId]) -> bool {
        let combination = vars.iter().map(|&var| self.registers[var]).collect();
        self.spill.get_or_insert_default().seen.insert(combination)
    }

    /// Makes the next search start after the current match.
    #[inline(always)]
    pub(super) fn turn_rings(&self, m: &mut Machine) {
        for turn in &self.plan.turns {
            match *turn {
                Turn::Class(var) => m.store.turn_class_ring(self.registers[var]),
                Turn::Edges { edge, sides, cursor } => {
                    m.store.turn_edge_ring(
                        self.registers[edge],
                        sides[self.registers[cursor + 2] as usize - 1],
                    );
                }
            }
        }
    }
}

#[inline]
fn is_isolated(m: &Machine, isolation: &Isolation, elem: Elem) -> bool {
    let is_among = |slots: &[_]| slots.iter().any(|&slot| m.slot(slot).as_elem() == Some(elem));
    match isolation {
        Isolation::AllBut(shared) => !m.rules.locks.holds(elem.index()) || is_among(shared),
        Isolation::Only(avoided) => !is_among(avoided),
    }
}
