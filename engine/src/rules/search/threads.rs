//! Shares a long search for all matches between threads.
//!
//! The machine takes the plan's first choice, and so makes seeds. Threads take each seed through
//! the steps that only read the graph's structure. The machine then finishes their results in the
//! order of the seeds, so the matches are those of one thread, in the same order.

use std::rc::Rc;

use graphlet_analysis::ir::ClassId;
use rayon::prelude::*;
use smallvec::{SmallVec, smallvec};

use super::machine::{Purpose, Spill};
use super::run::{Entry, Outcome, Search, Site};
use crate::fault::Fault;
use crate::graph::{Arena, ClassRing, Elem, Index};
use crate::host::Cancellation;
use crate::machine::Machine;
use crate::rules::plan::{Bind, FIRST_REVIEW, Op, Plan, Step};
use crate::rules::problem::{Check, Isolation, Problem, Test};

/// About how much work the threads get at once. Plans are reviewed in between.
const WORK_PER_BATCH: u64 = 1 << 20;

/// Below this much work for each seed, handing it over costs more than it saves.
const LEAST_WORK_PER_SEED: u64 = 8;

/// When threads are worth starting.
pub(in crate::rules) struct Sharing {
    /// The first choice must have this many candidates.
    pub(in crate::rules) least_seeds: u32,
    /// The search runs alone for this much work, which also shows whether its plan is good.
    pub(in crate::rules) work_alone: u64,
    /// The threads to use in place of rayon's own.
    pub(in crate::rules) pool: Option<Rc<rayon::ThreadPool>>,
}

impl Default for Sharing {
    fn default() -> Sharing {
        Sharing { least_seeds: 256, work_alone: FIRST_REVIEW / 4, pool: None }
    }
}

/// A plan whose steps `start..end` threads can take.
pub(super) struct Split<'a> {
    problem: &'a Problem,
    plan: &'a Plan,
    start: usize,
    end: usize,
}

/// A negative or independent that only reads structure, by its position among the checks.
struct Guards<P>(Vec<Option<Guard<P>>>);

struct Guard<P> {
    plan: P,
    negative: bool,
    inner: Guards<P>,
}

impl Guards<Rc<Plan>> {
    fn of(problem: &Problem) -> Self {
        let guard = |test: &Test| {
            let Test::Guard(guard) = test else { return None };
            let inner = &guard.part.problem;
            let (plan, guards) = (inner.plan_for(0), Guards::of(inner));
            let is_simple = guard.part.is_plain && !guard.breaks && !guard.locks_path;
            let is_shared = plan
                .steps
                .iter()
                .all(|step| matches!(step.op, Op::Given(_)) || guards.can_share(&step.op));
            (is_simple && is_shared).then_some(Guard {
                plan,
                negative: guard.negative,
                inner: guards,
            })
        };
        Guards(problem.checks.iter().map(|check| guard(&check.test)).collect())
    }

    fn can_share(&self, op: &Op) -> bool {
        match op {
            Op::Lookup(..) | Op::Follow { .. } | Op::Ends { .. } => true,
            Op::Check(check) => self.0[*check].is_some(),
            Op::Given(_) | Op::Computed(_) | Op::Unseen(_) => false,
        }
    }

    fn borrowed(&self) -> Guards<&Plan> {
        fn borrow(guard: &Guard<Rc<Plan>>) -> Guard<&Plan> {
            Guard { plan: &guard.plan, negative: guard.negative, inner: guard.inner.borrowed() }
        }
        Guards(self.0.iter().map(|guard| guard.as_ref().map(borrow)).collect())
    }
}

impl<'a> Split<'a> {
    /// None if the search is too small, or has nothing that threads could do.
    #[inline]
    pub(super) fn of(m: &Machine, problem: &'a Problem, plan: &'a Plan) -> Option<Split<'a>> {
        let choice = plan.resumable?;
        let Op::Lookup(classes, _) = &plan.steps[choice].op else { return None };
        let seeds: u32 = classes.iter().map(|&class| m.class_ring(class).1).sum();
        // An independent that yields leaves its match in the frame, where the next seed's would go.
        let yields =
            |check: &Check| matches!(&check.test, Test::Guard(guard) if guard.result.is_some());
        if seeds < m.rules.sharing.least_seeds || problem.checks.iter().any(yields) {
            return None;
        }
        let guards = Guards::of(problem);
        let searches = |op: &Op| guards.can_share(op) && !matches!(op, Op::Ends { .. });
        let start = (choice + 1..plan.steps.len()).find(|&at| searches(&plan.steps[at].op))?;
        let shared = plan.steps[start..].iter().take_while(|step| guards.can_share(&step.op));
        Some(Split { problem, plan, start, end: start + shared.count() })
    }

    pub(super) fn each(
        &self,
        m: &mut Machine,
        collect: &mut impl FnMut(&mut Machine, &[u32]) -> Result<(), Fault>,
    ) -> Result<Outcome, Fault> {
        let (mut registers, mut rest) =
            (vec![0; self.plan.registers], vec![0; self.plan.registers]);
        let (mut spill, mut rest_spill) = (None, None);
        let mut seeder = self.search(0..self.start, &mut registers, &mut spill);
        let (vars, steps_before) = (self.problem.vars.len(), m.rules.watch.steps);
        let (mut batch, mut seeds, mut entry) = (Vec::new(), 0, Entry::Start);
        loop {
            let outcome = seeder.run(m, std::mem::replace(&mut entry, Entry::Next))?;
            // A seed is no result yet, or a cross product would look productive.
            self.problem.plans.results.update(|results| results.saturating_sub(1));
            let work = m.rules.watch.steps - steps_before;
            let work_per_seed = work / (seeds - (batch.len() / vars) as u64).max(1);
            let is_alone = work < m.rules.sharing.work_alone
                || work_per_seed < LEAST_WORK_PER_SEED && m.rules.sharing.work_alone > 0;
            let mut finish = |m: &mut Machine, row: &[u32], from: usize| {
                rest[..vars].copy_from_slice(row);
                self.search(from..self.plan.steps.len(), &mut rest, &mut rest_spill).each(
                    m,
                    usize::MAX,
                    collect,
                )
            };
            match outcome {
                Outcome::Replanned => return Ok(outcome),
                Outcome::Found if is_alone && batch.is_empty() => {
                    seeds += 1;
                    if finish(m, &seeder.registers[..vars], self.start)? == Outcome::Replanned {
                        return Ok(Outcome::Replanned);
                    }
                    continue;
                }
                Outcome::Found => {
                    seeds += 1;
                    batch.extend_from_slice(&seeder.registers[..vars]);
                    if ((batch.len() / vars) as u64)
                        < (WORK_PER_BATCH / work_per_seed.max(1)).clamp(8, 1 << 15)
                    {
                        continue;
                    }
                }
                Outcome::Exhausted => {}
            }
            for (rows, work) in self.share(m, &batch)? {
                if seeder.account(m, work, 0) {
                    return Ok(Outcome::Replanned);
                }
                for row in rows.chunks(vars) {
                    expose(m, &self.plan.steps[..self.end], row);
                    if finish(m, row, self.end)? == Outcome::Replanned {
                        return Ok(Outcome::Replanned);
                    }
                }
            }
            if outcome == Outcome::Exhausted {
                return Ok(outcome);
            }
            batch.clear();
            expose(m, seeder.steps, seeder.registers);
        }
    }

    fn search<'s>(
        &'s self,
        steps: std::ops::Range<usize>,
        registers: &'s mut [u32],
        spill: &'s mut Spill,
    ) -> Search<'s, Machine> {
        let whole = Search::new(self.problem, self.plan, registers, spill, Purpose::Collect);
        Search { steps: &whole.steps[..steps.end], first: steps.start, ..whole }
    }

    /// The rows that the seeds lead to, in pieces, each with the work that it took.
    fn share(&self, m: &mut Machine, seeds: &[u32]) -> Result<Vec<(Vec<u32>, u64)>, Fault> {
        if seeds.is_empty() {
            return Ok(Vec::new());
        }
        let guards = Guards::of(self.problem);
        let (guards, cancellation) = (guards.borrowed(), m.host.cancellation());
        let frame = m.stack[m.base..].iter().map(|value| {
            value.as_elem().filter(|&elem| m.store.is_readable(elem)).map_or(0, Elem::index)
        });
        let reader = Reader {
            arena: m.store.arena(),
            rings: m.store.class_rings(m.graph.id()),
            frame: frame.collect(),
            cancellation: &cancellation,
            work: 0,
        };
        let (plan, vars, first, end) = (self.plan, self.problem.vars.len(), self.start, self.end);
        let piece = |seeds: &[u32]| {
            let (mut reader, mut rows, mut work) = (reader.clone(), Vec::new(), 0);
            let registers = &mut vec![0; plan.registers];
            let mut search =
                Search { steps: &plan.steps[..end], first, registers, context: &guards };
            for seed in seeds.chunks(vars) {
                search.registers[..vars].copy_from_slice(seed);
                expose(&mut reader, &plan.steps[..first], seed);
                let mut entry = Entry::Start;
                while search.backtrack(&mut reader, entry, &mut work)? == Outcome::Found {
                    rows.extend_from_slice(&search.registers[..vars]);
                    entry = Entry::Next;
                }
            }
            Ok((rows, work + reader.work))
        };
        let run = || -> Result<_, Cancelled> {
            let size = (seeds.len() / vars).div_ceil(8 * rayon::current_num_threads());
            seeds.par_chunks(size * vars).map(piece).collect()
        };
        let pieces = m.rules.sharing.pool.as_ref().map_or_else(run, |pool| pool.install(run));
        pieces.map_err(|Cancelled| Fault::cancelled())
    }
}

/// Shows the site what the steps have bound in `row`.
fn expose(site: &mut impl Site, steps: &[Step], row: &[u32]) {
    for step in steps {
        step.op.for_each_found(|bind| site.expose(bind, site.arena().elem(row[bind.var])));
    }
}

/// What a thread sees of the machine.
#[derive(Clone)]
struct Reader<'a> {
    arena: &'a Arena,
    rings: &'a [ClassRing],
    /// The element in each slot of the frame, or 0.
    frame: Vec<Index>,
    cancellation: &'a Cancellation,
    work: u64,
}

struct Cancelled;

impl Site for Reader<'_> {
    type Context<'a> = &'a Guards<&'a Plan>;
    type Stop = Cancelled;

    #[inline(always)]
    fn arena(&self) -> &Arena {
        self.arena
    }

    #[inline(always)]
    fn class_ring(&self, class: ClassId) -> (Index, u32) {
        let ClassRing { first, count } = self.rings[class.index()];
        (first, count)
    }

    #[inline(always)]
    fn expose(&mut self, bind: &Bind, elem: Elem) {
        if let Some(slot) = bind.slot {
            self.frame[slot.0 as usize] = elem.index();
        }
    }

    /// Only nested patterns have anything to keep off, and those stay on the machine.
    fn is_isolated(&self, _: &Isolation, _: Elem) -> bool {
        true
    }

    #[inline(always)]
    fn step(
        &mut self,
        search: &mut Search<Self>,
        op: &Op,
        _: bool,
        work: &mut u64,
    ) -> Result<Option<bool>, Cancelled> {
        match op {
            Op::Given(bind) => {
                let index = bind.slot.map_or(0, |slot| self.frame[slot.0 as usize]);
                search.registers[bind.var] = index;
                Ok(Some(index == 0 || search.admits(self, bind, self.arena.elem(index))))
            }
            Op::Check(check) => {
                search.context.0[*check].as_ref().map(|guard| self.passes(guard, work)).transpose()
            }
            _ => Ok(None),
        }
    }

    fn report(&mut self, _: &Search<Self>, work: u64) -> Result<bool, Cancelled> {
        self.work += work;
        if self.cancellation.is_cancelled() { Err(Cancelled) } else { Ok(false) }
    }
}

impl Reader<'_> {
    #[inline(never)]
    fn passes(&mut self, guard: &Guard<&Plan>, work: &mut u64) -> Result<bool, Cancelled> {
        let mut registers: SmallVec<[u32; 32]> = smallvec![0; guard.plan.registers];
        let mut search = Search {
            steps: &guard.plan.steps,
            first: 0,
            registers: &mut registers,
            context: &guard.inner,
        };
        *work += 1;
        Ok((search.backtrack(self, Entry::Start, work)? == Outcome::Found) != guard.negative)
    }
}
