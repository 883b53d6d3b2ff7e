//! The backtracking search for one pattern.
//!
//! Each step loops over its candidates and calls the next. On the way out from a match, each leaves
//! its position in the registers, so that the search can be resumed.

use graphlet_analysis::ir::ClassId;

use super::spill::Spill;
use crate::compute::with_stack;
use crate::fault::Fault;
use crate::graph::{Elem, Index, Reading};
use crate::machine::Slot;
use crate::rules::plan::steps::{
    Bind, CURSOR_SIZE, Check, Computed, Given, Inlined, Recheck, Register, Step, Unseen,
};
use crate::rules::problem::{Comparison, Isolation, Term};

/// A search reports to its site after this many candidates.
const WORK_PER_REPORT: u64 = 4096;

/// Where a search runs: on the machine, or on a thread that can only read the graph.
pub(super) trait Site: Sized {
    fn reading(&self) -> Reading<'_>;
    /// Where a search of the class starts, and how many elements it has.
    fn class_ring(&self, class: ClassId) -> (Index, u32);
    /// A number in the frame, as a word.
    fn variable(&self, slot: Slot) -> i64;
    fn is_isolated(&self, isolation: &Isolation, index: Index) -> bool;
    /// Hears of work done and of matches collected.
    fn report(&mut self, work: u64, results: u64) -> Result<(), Halt>;

    fn given(search: &mut Search<Self>, all: &[Given], rest: &[Step]) -> Flow;
    fn computed(search: &mut Search<Self>, step: &Computed, rest: &[Step], resumes: bool) -> Flow;
    fn check(search: &mut Search<Self>, step: &Check, rest: &[Step]) -> Flow;
}

pub(super) struct Search<'a, S> {
    pub(super) site: S,
    pub(super) registers: &'a mut [u32],
    pub(super) spill: &'a mut Spill,
    /// Without these, the search stops at each match.
    pub(super) rows: Option<Rows<'a>>,
    /// The candidates tried since the last report.
    pub(super) work: u64,
    pub(super) halt: Option<Halt>,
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

/// What the steps from some step on have come to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    /// The step before them is to try its next candidate.
    Next,
    Found,
    /// The search's `halt` tells why.
    Halt,
}

pub(super) enum Halt {
    Fault(Fault),
    /// The pattern has a new plan, and this search is given up.
    Replanned,
    /// Nothing can match any more.
    Hopeless,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Entry {
    Start,
    /// After this many steps have found a match.
    After(usize),
    /// From the start, but this step skips what an earlier search has passed.
    StartAtCursor(usize),
}

impl<'a, S: Site> Search<'a, S> {
    #[inline(always)]
    pub(super) fn new(site: S, registers: &'a mut [u32], spill: &'a mut Spill) -> Self {
        Search { site, registers, spill, rows: None, work: 0, halt: None }
    }

    #[inline(always)]
    pub(super) fn enter(&mut self, steps: &[Step], entry: Entry) -> Flow {
        match entry {
            Entry::Start => self.go(steps),
            _ => self.resume(steps, entry),
        }
    }

    /// It is inlined into each step, so that the processor learns which step follows which.
    #[inline(always)]
    pub(super) fn go(&mut self, steps: &[Step]) -> Flow {
        let Some((step, rest)) = steps.split_first() else { return self.arrive() };
        match step {
            Step::Lookup(lookup) => self.lookup(lookup, rest, [0; CURSOR_SIZE]),
            Step::Follow(follow) => self.follow(follow, rest),
            Step::Ends(ends) => self.ends(ends, rest, 0),
            Step::Compare(comparison) => self.compare(comparison, rest),
            Step::Inlined(inlined) => self.inlined(inlined, rest),
            Step::Stop => Flow::Found,
            Step::Recheck(recheck) => self.recheck(recheck, rest),
            Step::Unseen(unseen) => self.unseen(unseen, rest),
            Step::Grow => self.grow(rest),
            Step::Given(all) => S::given(self, all, rest),
            Step::Computed(computed) => S::computed(self, computed, rest, false),
            Step::Check(check) => S::check(self, check, rest),
        }
    }

    #[inline(never)]
    fn resume(&mut self, steps: &[Step], entry: Entry) -> Flow {
        let (choices, skips) = match entry {
            Entry::Start => return self.go(steps),
            Entry::After(taken) => (0..taken, true),
            Entry::StartAtCursor(at) => match self.go(&steps[..at]) {
                Flow::Found => (at..at + 1, false),
                flow => return flow,
            },
        };
        for at in choices.rev() {
            let rest = &steps[at + 1..];
            let flow = match &steps[at] {
                Step::Lookup(lookup) => self.resume_lookup(lookup, rest, skips),
                Step::Follow(follow) => self.resume_follow(follow, rest, skips),
                Step::Ends(ends) if let Some(cursor) = ends.cursor => {
                    self.ends(ends, rest, self.registers[cursor] as usize)
                }
                Step::Computed(computed) => S::computed(self, computed, rest, true),
                _ => continue,
            };
            if flow != Flow::Next {
                return flow;
            }
        }
        Flow::Next
    }

    #[inline(always)]
    fn arrive(&mut self) -> Flow {
        if self.rows.is_some() { self.collect() } else { Flow::Found }
    }

    #[inline(never)]
    fn collect(&mut self) -> Flow {
        let Some(rows) = &mut self.rows else { return Flow::Found };
        let arena = self.site.reading().arena;
        rows.cells.extend(rows.columns.iter().map(|&column| arena.elem(self.registers[column])));
        rows.room -= 1;
        if rows.room == 0 { Flow::Found } else { Flow::Next }
    }

    /// Counts candidates that have led nowhere.
    #[inline(always)]
    pub(super) fn spend(&mut self, work: u32) -> Flow {
        self.work += u64::from(work);
        if self.work < WORK_PER_REPORT { Flow::Next } else { self.report() }
    }

    #[cold]
    #[inline(never)]
    fn report(&mut self) -> Flow {
        let (work, results) = (std::mem::take(&mut self.work), self.new_results());
        self.site.report(work, results).map_or_else(|halt| self.stop(halt), |()| Flow::Next)
    }

    /// The matches collected since the last report.
    #[inline(always)]
    pub(super) fn new_results(&mut self) -> u64 {
        let Some(rows) = &mut self.rows else { return 0 };
        let new = rows.reported.saturating_sub(rows.room);
        rows.reported -= new;
        new as u64
    }

    #[cold]
    pub(super) fn stop(&mut self, halt: Halt) -> Flow {
        self.halt = Some(halt);
        Flow::Halt
    }

    /// Whether the variable can have the element, given those that are bound.
    #[inline(always)]
    pub(super) fn admits(&self, bind: &Bind, elem: Elem) -> bool {
        bind.accepts.get(elem.class().index()) == Some(&true) && self.is_free(bind, elem.index())
    }

    #[inline(always)]
    pub(super) fn is_free(&self, bind: &Bind, index: Index) -> bool {
        bind.is_apart(index, self.registers)
            && bind.isolation.as_ref().is_none_or(|it| self.site.is_isolated(it, index))
    }

    /// As `admits`, for an element that may have been deleted.
    #[inline(always)]
    pub(super) fn passes(&self, check: &Recheck, elem: Elem) -> bool {
        let is_alive = self.site.reading().arena.liveness(elem);
        is_alive.is_some_and(|is_alive| is_alive || !check.is_linked)
            && self.admits(&check.bind, elem)
    }

    #[inline(never)]
    fn recheck(&mut self, check: &Recheck, rest: &[Step]) -> Flow {
        let index = self.registers[check.bind.register];
        let passes = index == 0 || self.passes(check, self.site.reading().arena.elem(index));
        if passes { self.go(rest) } else { Flow::Next }
    }

    #[inline(never)]
    fn compare(&mut self, comparison: &Comparison<Register>, rest: &[Step]) -> Flow {
        match (self.word(&comparison.terms[0]), self.word(&comparison.terms[1])) {
            (Some(left), Some(right)) if comparison.holds_for(left, right) => self.go(rest),
            (Some(_), Some(_)) => Flow::Next,
            (left, _) => self.compare_null(comparison, usize::from(left.is_some())),
        }
    }

    /// None if the term's element is null.
    #[inline(always)]
    fn word(&self, term: &Term<Register>) -> Option<i64> {
        let element = |register: Register| Some(self.registers[register]).filter(|&it| it != 0);
        Some(match *term {
            Term::Const(word) => word,
            Term::Attribute(owner, it) => self.site.reading().word(element(owner)?, it),
            Term::Variable(slot) => self.site.variable(slot),
            Term::UniqueId(owner) => self.site.reading().unique_id(element(owner)?),
        })
    }

    #[cold]
    #[inline(never)]
    fn compare_null(&mut self, comparison: &Comparison<Register>, term: usize) -> Flow {
        let fault = Fault::new(format!("cannot access `{}` of null", comparison.reads[term]));
        self.stop(Halt::Fault(fault.at(&comparison.place)))
    }

    #[inline(never)]
    fn inlined(&mut self, inlined: &Inlined, rest: &[Step]) -> Flow {
        self.work += 1;
        let mut flow = Flow::Next;
        for case in &inlined.cases {
            flow = self.go(case);
            if flow != Flow::Next {
                break;
            }
        }
        match flow {
            Flow::Halt => Flow::Halt,
            _ if (flow == Flow::Found) == inlined.negative => Flow::Next,
            _ => self.go(rest),
        }
    }

    #[inline(never)]
    fn unseen(&mut self, unseen: &Unseen, rest: &[Step]) -> Flow {
        let is_new = self.spill.get_or_insert_default().seen.insert(unseen, self.registers);
        if is_new { self.go(rest) } else { Flow::Next }
    }

    #[inline(never)]
    fn grow(&mut self, rest: &[Step]) -> Flow {
        with_stack(|| self.go(rest))
    }
}
