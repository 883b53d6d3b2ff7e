//! Runs a plan's code, as far as that takes nothing but reading.

use std::hint::black_box;

use graphlet_analysis::ir::ClassId;

use super::bridge::may_cross;
use super::spill::Spill;
use crate::fault::Fault;
use crate::graph::{Elem, Index, Reading, Side};
use crate::machine::Slot;
use crate::rules::plan::code::{Code, Jump, Op};
use crate::rules::plan::steps::{Bind, Given, Recheck, Register};
use crate::rules::problem::{Comparison, Isolation, Term};

/// A run pauses after this many candidates.
pub(super) const WORK_PER_REPORT: u64 = 4096;

/// What a search can see: all of the machine, or what a thread is shown of it.
pub(super) trait View {
    fn reading(&self) -> Reading<'_>;
    /// Where a search of the class starts, and how many elements it has.
    fn class_ring(&self, class: ClassId) -> (Index, u32);
    /// A number in the frame, as a word.
    fn variable(&self, slot: Slot) -> i64;
    fn element(&self, slot: Slot) -> Option<Elem>;
    fn is_isolated(&self, isolation: &Isolation, index: Index) -> bool;
}

/// The state of a search, but for its registers.
pub(super) struct Progress<'a> {
    pub(super) next: Jump,
    /// The candidates tried since the last report.
    pub(super) work: u64,
    /// Without these, the search stops at each match.
    pub(super) rows: Option<Rows<'a>>,
    pub(super) spill: &'a mut Spill,
}

/// Collects matches, and stops the search when there is no room left.
pub(super) struct Rows<'a> {
    pub(super) columns: &'a [Register],
    pub(super) cells: &'a mut Vec<Elem>,
    pub(super) room: usize,
    /// The room at the last report.
    reported: usize,
}

impl<'a> Rows<'a> {
    #[inline]
    pub(super) fn new(columns: &'a [Register], cells: &'a mut Vec<Elem>, room: usize) -> Self {
        Rows { columns, cells, room, reported: room }
    }

    /// Makes rows of partial matches count as no result, or a cross product would look productive.
    pub(super) fn uncounted(self) -> Self {
        Rows { reported: 0, ..self }
    }
}

impl<'a> Progress<'a> {
    #[inline(always)]
    pub(super) fn new(spill: &'a mut Spill, rows: Option<Rows<'a>>) -> Self {
        Progress { next: Jump::EXHAUSTED, work: 0, rows, spill }
    }

    /// The matches collected since the last report.
    #[inline(always)]
    pub(super) fn new_results(&mut self) -> u64 {
        let Some(rows) = &mut self.rows else { return 0 };
        let new = rows.reported.saturating_sub(rows.room);
        rows.reported -= new;
        new as u64
    }
}

/// Why a run has returned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pause {
    Found,
    Exhausted,
    /// It has work to report.
    Busy,
    /// The next instruction is for the machine.
    Delegated,
}

pub(super) struct Run<'a, V> {
    pub(super) view: &'a V,
    pub(super) reading: Reading<'a>,
    pub(super) registers: &'a mut [u32],
    pub(super) work: u64,
}

#[inline(never)]
pub(super) fn run<V: View>(
    view: &V,
    code: &Code,
    registers: &mut [u32],
    progress: &mut Progress,
) -> Result<Pause, Fault> {
    // Or the compiler copies all that any instruction may read of them, before each short search.
    let (view, progress) = (black_box(view), black_box(progress));
    let mut run = Run::new(view, registers, progress.work);
    let (instructions, mut next) = (&code.instructions[..], progress.next);
    let pause = loop {
        let instruction = &instructions[next.to as usize];
        let passes = match &instruction.op {
            Op::Matched => {
                let Some(rows) = &mut progress.rows else { break Pause::Found };
                for &column in rows.columns {
                    rows.cells.push(run.reading.elem(run.registers[column]));
                }
                rows.room -= 1;
                if rows.room == 0 {
                    break Pause::Found;
                }
                false
            }
            Op::Exhausted => break Pause::Exhausted,
            Op::Delegated(_) => break Pause::Delegated,
            Op::Given(all) => run.given(all)?,
            Op::Lookup(lookup) => run.lookup(lookup, next.candidate),
            Op::FollowOut(follow, Side::Source) => {
                run.follow_out(follow, Side::Source, next.candidate)
            }
            Op::FollowOut(follow, Side::Target) => {
                run.follow_out(follow, Side::Target, next.candidate)
            }
            Op::FollowTo(follow) => run.follow_to(follow, next.candidate),
            Op::FollowEitherWay(follow) => run.follow_either_way(follow, next.candidate),
            Op::Ends(ends) => run.ends(ends, next.candidate),
            Op::Within(within, comparison) => match run.registers[within.owner] {
                0 => return Err(comparison.null_fault(0)),
                owner => within.holds_for(run.reading.word(owner, within.attribute)),
            },
            Op::Compare(comparison) => run.compare(comparison)?,
            Op::Recheck(check) => {
                let index = run.registers[check.bind.register];
                index == 0 || run.passes(check, run.reading.elem(index))
            }
            Op::Unseen(unseen) => super::spill::is_unseen(progress.spill, unseen, run.registers),
            Op::Bridge(bridge) => may_cross(view, bridge, run.registers, &mut run.work),
        };
        if passes {
            next = instruction.then;
        } else {
            next = instruction.otherwise;
            if run.work >= WORK_PER_REPORT {
                break Pause::Busy;
            }
        }
    };
    (progress.next, progress.work) = (next, run.work);
    Ok(pause)
}

impl<'a, V: View> Run<'a, V> {
    #[inline(always)]
    pub(super) fn new(view: &'a V, registers: &'a mut [u32], work: u64) -> Self {
        Run { view, reading: view.reading(), registers, work }
    }

    /// Whether the variable can have the element, given those that are bound.
    #[inline(always)]
    pub(super) fn admits(&self, bind: &Bind, elem: Elem) -> bool {
        bind.accepts_class_of(elem) && self.is_free(bind, elem.index())
    }

    #[inline(always)]
    pub(super) fn is_free(&self, bind: &Bind, index: Index) -> bool {
        !bind.has_rivals
            || bind.is_apart(index, self.registers)
                && bind.isolation.as_ref().is_none_or(|it| self.view.is_isolated(it, index))
    }

    /// As `admits`, for an element that may have been deleted.
    #[inline(always)]
    pub(super) fn passes(&self, check: &Recheck, elem: Elem) -> bool {
        self.reading.liveness(elem).is_some_and(|is_alive| is_alive || !check.is_linked)
            && self.admits(&check.bind, elem)
    }

    #[inline(always)]
    fn given(&mut self, all: &[Given]) -> Result<bool, Fault> {
        for given in all {
            self.registers[given.check.bind.register] = match self.view.element(given.slot) {
                Some(elem) if self.passes(&given.check, elem) => elem.index(),
                Some(_) => return Ok(false),
                None => given.accept_null().map(|()| 0)?,
            };
        }
        Ok(true)
    }

    #[inline(always)]
    fn compare(&self, comparison: &Comparison<Register>) -> Result<bool, Fault> {
        match (self.word(&comparison.terms[0]), self.word(&comparison.terms[1])) {
            (Some(left), Some(right)) => Ok(comparison.holds_for(left, right)),
            (left, _) => Err(comparison.null_fault(usize::from(left.is_some()))),
        }
    }

    /// None if the term's element is null.
    #[inline(always)]
    fn word(&self, term: &Term<Register>) -> Option<i64> {
        let element = |register: Register| Some(self.registers[register]).filter(|&it| it != 0);
        Some(match *term {
            Term::Const(word) => word,
            Term::Attribute(owner, it) => self.reading.word(element(owner)?, it),
            Term::Variable(slot) => self.view.variable(slot),
            Term::UniqueId(owner) => self.reading.unique_id(element(owner)?),
        })
    }
}
