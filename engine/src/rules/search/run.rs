//! The backtracking search for one pattern. Its whole state is in registers, so it can be resumed.

use graphlet_analysis::ir::ClassId;

use crate::graph::{Arena, Elem, Index, Side};
use crate::rules::plan::{Bind, End, Op, Step};
use crate::rules::problem::{Isolation, VarId};

/// A search reports to its site after this many candidates.
const WORK_PER_REPORT: u64 = 4096;

/// Where a search runs: on the machine, or on a thread that can only read the graph's structure.
pub(super) trait Site: Sized {
    /// What a search keeps besides its registers.
    type Context<'a>;
    type Stop;

    fn arena(&self) -> &Arena;
    /// Where a search of the class starts, and how many elements it has.
    fn class_ring(&self, class: ClassId) -> (Index, u32);
    /// Lets conditions and nested patterns see a bound element.
    fn expose(&mut self, bind: &Bind, elem: Elem);
    fn is_isolated(&self, isolation: &Isolation, elem: Elem) -> bool;
    /// Runs a step that needs more than the graph's structure. None ends the search.
    fn step(
        &mut self,
        search: &mut Search<Self>,
        op: &Op,
        is_first: bool,
        work: &mut u64,
    ) -> Result<Option<bool>, Self::Stop>;
    /// Hears of work done, and tells whether to start over with a new plan.
    fn report(&mut self, search: &Search<Self>, work: u64) -> Result<bool, Self::Stop>;
}

pub(super) struct Search<'a, S: Site> {
    /// A plan's steps, or the first ones. Those before `first` have been taken already.
    pub(super) steps: &'a [Step],
    pub(super) first: usize,
    /// The element of each variable, then the cursors of the steps.
    pub(super) registers: &'a mut [u32],
    pub(super) context: S::Context<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Entry {
    Start,
    /// After a match.
    Next,
    /// From the start, but this step skips what an earlier search has passed.
    StartAtCursor(usize),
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

impl<S: Site> Search<'_, S> {
    /// Adds the candidates that it tries to `work`, unless it has reported them.
    #[inline(always)]
    pub(super) fn backtrack(
        &mut self,
        site: &mut S,
        entry: Entry,
        work: &mut u64,
    ) -> Result<Outcome, S::Stop> {
        let steps = self.steps;
        let (mut at, mut position, mut resumed) = (self.first, Position::First, usize::MAX);
        match entry {
            Entry::Start => {}
            Entry::StartAtCursor(step) => resumed = step,
            Entry::Next => match steps
                .last()
                .map_or(0, |last| if last.cursor == 0 { last.retry } else { steps.len() })
            {
                choice if choice > self.first => (at, position) = (choice - 1, Position::Next),
                _ => return Ok(Outcome::Exhausted),
            },
        }
        while let Some(step) = steps.get(at) {
            if resumed == at {
                (resumed, position) = (usize::MAX, Position::Same);
            }
            let cursor = step.cursor;
            let passed = match &step.op {
                Op::Lookup(classes, bind) => {
                    self.lookup(site, classes, bind, cursor, position, work)
                }
                Op::Follow { from, sides, edge, far: End::Is(far), any_order: true } => {
                    let nodes = [self.registers[*from], self.registers[*far]];
                    self.connect(site, nodes, sides, edge, cursor, position, work)
                }
                Op::Follow { from, sides, edge, far, .. } => self.follow(
                    site,
                    self.registers[*from],
                    sides,
                    edge,
                    far,
                    cursor,
                    position,
                    work,
                ),
                Op::Ends { edge, ends, either_way } => {
                    self.ends(site, *edge, ends, *either_way, cursor, position)
                }
                op => match site.step(self, op, position == Position::First, work)? {
                    Some(passed) => passed,
                    None => return Ok(Outcome::Exhausted),
                },
            };
            if passed {
                (at, position) = (at + 1, Position::First);
                continue;
            }
            if step.retry <= self.first {
                return Ok(Outcome::Exhausted);
            }
            (at, position) = (step.retry - 1, Position::Next);
            if *work >= WORK_PER_REPORT && site.report(self, std::mem::take(work))? {
                return Ok(Outcome::Replanned);
            }
        }
        Ok(Outcome::Found)
    }

    /// Whether the variable can have the element, given those that are bound.
    #[inline(always)]
    pub(super) fn admits(&self, site: &S, bind: &Bind, elem: Elem) -> bool {
        bind.accepts.get(elem.class().index()) == Some(&true)
            && bind.distinct.iter().all(|&other| self.registers[other] != elem.index())
            && bind.isolation.as_ref().is_none_or(|isolation| site.is_isolated(isolation, elem))
    }

    #[inline(always)]
    fn assign(&mut self, site: &mut S, bind: &Bind, elem: Elem) {
        self.registers[bind.var] = elem.index();
        site.expose(bind, elem);
    }

    #[inline(always)]
    pub(super) fn try_bind(&mut self, site: &mut S, bind: &Bind, elem: Elem) -> bool {
        let admitted = self.admits(site, bind, elem);
        if admitted {
            self.assign(site, bind, elem);
        }
        admitted
    }

    #[inline(always)]
    fn try_end(&mut self, site: &mut S, end: &End, node: Index) -> bool {
        match end {
            End::Any => true,
            End::Is(var) => self.registers[*var] == node,
            End::Takes(bind) => self.try_bind(site, bind, site.arena().elem(node)),
        }
    }

    /// The cursor holds the current element, how many of its ring are left, and the next class.
    #[inline(always)]
    fn lookup(
        &mut self,
        site: &mut S,
        classes: &[ClassId],
        bind: &Bind,
        cursor: usize,
        position: Position,
        work: &mut u64,
    ) -> bool {
        let [mut current, mut left, mut next_class] = self.cursor(cursor, position);
        if position == Position::Next {
            (current, left) = (site.arena().next_in_class(current), left - 1);
        }
        loop {
            while left > 0 {
                *work += 1;
                if self.try_bind(site, bind, site.arena().elem(current)) {
                    self.registers[cursor..cursor + 3]
                        .copy_from_slice(&[current, left, next_class]);
                    return true;
                }
                (current, left) = (site.arena().next_in_class(current), left - 1);
            }
            let Some(&class) = classes.get(next_class as usize) else { return false };
            (current, left) = site.class_ring(class);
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
        site: &mut S,
        from: Index,
        sides: &[Side],
        edge: &Bind,
        far: &End,
        cursor: usize,
        position: Position,
        work: &mut u64,
    ) -> bool {
        let ring = |site: &S, side| (side, site.arena().edge_ring(from, side));
        self.walk_edges(site, sides, cursor, position, work, ring, |search, site, current, side| {
            let candidate = site.arena().elem(current);
            let found = search.admits(site, edge, candidate)
                && search.try_end(site, far, site.arena().end_index(current, side.opposite()));
            if found {
                search.assign(site, edge, candidate);
            }
            found
        })
    }

    /// Finds the edges between two nodes from the one that has fewer.
    #[inline(always)]
    #[expect(clippy::too_many_arguments, reason = "the parts of one step, which stay in registers")]
    fn connect(
        &mut self,
        site: &mut S,
        [from, to]: [Index; 2],
        sides: &[Side],
        edge: &Bind,
        cursor: usize,
        position: Position,
        work: &mut u64,
    ) -> bool {
        let ring = |site: &S, side: Side| {
            let (near, far) =
                (site.arena().edge_ring(from, side), site.arena().edge_ring(to, side.opposite()));
            if far.1 < near.1 { (side.opposite(), far) } else { (side, near) }
        };
        self.walk_edges(site, sides, cursor, position, work, ring, |search, site, current, side| {
            let [near, far] =
                [side, side.opposite()].map(|side| site.arena().end_index(current, side));
            far == (if near == from { to } else { from })
                && search.try_bind(site, edge, site.arena().elem(current))
        })
    }

    /// The cursor holds the current edge, how many of its ring are left, and the next side.
    #[inline(always)]
    #[expect(clippy::too_many_arguments, reason = "the parts of one step, which stay in registers")]
    fn walk_edges(
        &mut self,
        site: &mut S,
        sides: &[Side],
        cursor: usize,
        position: Position,
        work: &mut u64,
        ring: impl Fn(&S, Side) -> (Side, (Index, u32)),
        mut accept: impl FnMut(&mut Self, &mut S, Index, Side) -> bool,
    ) -> bool {
        let [mut current, mut left, mut next_side] = self.cursor(cursor, position);
        let mut side = if position == Position::First {
            Side::Source
        } else {
            ring(site, sides[next_side as usize - 1]).0
        };
        if position == Position::Next {
            (current, left) = (site.arena().next_edge(current, side), left - 1);
        }
        loop {
            while left > 0 {
                *work += 1;
                if accept(self, site, current, side) {
                    self.registers[cursor..cursor + 3].copy_from_slice(&[current, left, next_side]);
                    return true;
                }
                (current, left) = (site.arena().next_edge(current, side), left - 1);
            }
            let Some(&next) = sides.get(next_side as usize) else { return false };
            (side, (current, left)) = ring(site, next);
            next_side += 1;
        }
    }

    /// The cursor, if there is one, holds how many ways round the edge has been tried.
    #[inline(always)]
    fn ends(
        &mut self,
        site: &mut S,
        edge: VarId,
        ends: &[End; 2],
        either_way: bool,
        cursor: usize,
        position: Position,
    ) -> bool {
        let nodes = Side::BOTH.map(|side| site.arena().end_index(self.registers[edge], side));
        let tried = if position == Position::First { 0 } else { self.registers[cursor] as usize };
        for way in tried..1 + usize::from(either_way) {
            if self.try_end(site, &ends[0], nodes[way])
                && self.try_end(site, &ends[1], nodes[1 - way])
            {
                if cursor != 0 {
                    self.registers[cursor] = way as u32 + 1;
                }
                return true;
            }
        }
        false
    }
}
