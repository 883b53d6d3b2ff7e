//! Shares a long search for all matches between threads.
//!
//! The machine takes the plan's first choice, and so makes seeds. Threads take each seed through
//! the steps that run no code. The machine then finishes their results in the order of the seeds,
//! so the matches are those of one thread, in the same order.

use std::rc::Rc;

use graphlet_analysis::ir::ClassId;
use rayon::prelude::*;

use super::machine::{Outcome, Search};
use super::run::{Pause, Progress, Rows, View, run};
use super::warm;
use crate::fault::Fault;
use crate::graph::{ClassRing, Elem, Index, Reading};
use crate::host::Cancellation;
use crate::machine::Slot;
use crate::rules::plan::Plan;
use crate::rules::plan::code::Code;
use crate::rules::plan::steps::{Check, Computed, Exposure, Register, Step};
use crate::rules::problem::{Isolation, Term};

/// About how much work the threads get at once. Plans are reviewed in between.
const WORK_PER_BATCH: u64 = 1 << 20;
const MAX_SEEDS_PER_BATCH: u64 = 1 << 13;

/// A piece that takes longer may have a bad plan, which only the machine can review.
const MAX_WORK_PER_PIECE: u64 = 16 * WORK_PER_BATCH;

/// Only the machine watches its memory, so it takes back seeds that lead to this many rows.
const MAX_ROWS_PER_PIECE: usize = 1 << 18;

/// When threads are worth starting.
pub(in crate::rules) struct Sharing {
    /// The first choice must have more candidates than this.
    pub(in crate::rules) least_seeds: u32,
    /// The search runs alone for this much work, which also shows whether its plan is good.
    pub(in crate::rules) work_alone: u64,
    /// Below this much work for each seed or result, handing it over costs more than it saves.
    pub(in crate::rules) least_work_per_row: u64,
    /// The threads to use in place of rayon's own.
    pub(in crate::rules) pool: Option<Rc<rayon::ThreadPool>>,
}

impl Default for Sharing {
    fn default() -> Sharing {
        Sharing { least_seeds: 256, work_alone: 1 << 15, least_work_per_row: 4, pool: None }
    }
}

/// A plan whose steps `start..end` threads can take.
pub(super) struct Split {
    start: usize,
    end: usize,
    /// The code of those steps.
    shared: Code,
    /// What the steps before `start` have bound, and what those before `end` have.
    seed_columns: Vec<Register>,
    row_columns: Vec<Register>,
}

/// None if a thread has given its seeds back.
type Attempt = Result<Option<Piece>, Fault>;

/// What some seeds have led to.
struct Piece {
    cells: Vec<Elem>,
    rows: usize,
    work: u64,
}

impl Split {
    /// None if the plan has nothing that threads could do.
    pub(super) fn of(plan: &Plan, columns: &[Register]) -> Option<Split> {
        let steps = &plan.steps;
        let bound = |end: usize| steps[..end].iter().flat_map(Step::bound).collect::<Vec<_>>();
        let searches =
            |step: &Step| matches!(step, Step::Lookup(_) | Step::Follow(_) | Step::Inlined(_));
        let start = (plan.resumable? + 1..steps.len()).find(|&at| searches(&steps[at]))?;
        let seed_columns = bound(start);
        let is_shared = |step: &&Step| match step {
            // Or two seeds might lead to one match, which no thread could tell.
            Step::Unseen(unseen) => seed_columns.iter().all(|seed| unseen.scope.contains(seed)),
            _ => step.is_shareable(),
        };
        let end = start + steps[start..].iter().take_while(is_shared).count();
        let row_columns = if end == steps.len() { columns.to_vec() } else { bound(end) };
        let shared = (start < end).then(|| Code::of(steps, start..end))?;
        Some(Split { start, end, shared, seed_columns, row_columns })
    }

    /// Adds all matches to the search's rows.
    pub(super) fn run(&self, search: &mut Search) -> Result<Outcome, Fault> {
        let plan = search.plan;
        let seeding = Code::of(&plan.steps, 0..self.start);
        let mut registers = vec![0; plan.registers];
        let (mut entry, mut seeds, mut batch) = (seeding.start, Vec::new(), 8);
        let (mut total_work, mut total_seeds, mut total_rows) = (0, 0, 0);
        loop {
            seeds.clear();
            let rows = Rows::new(&self.seed_columns, &mut seeds, batch).uncounted();
            let progress = Progress::new(search.progress.spill, Some(rows));
            let mut seeder = Search { m: search.m, registers: &mut registers, progress, ..*search };
            let outcome = seeder.proceed(&seeding, entry)?;
            let outcome = seeder.conclude(outcome, 0);
            if outcome == Outcome::Replanned {
                return Ok(outcome);
            }
            let Sharing { work_alone, least_work_per_row: least_work, .. } = search.m.rules.sharing;
            for (seeds, piece) in self.share(search, &seeds, total_work < work_alone) {
                let is_replanned = match piece? {
                    Some(piece) => {
                        total_work += piece.work;
                        total_rows +=
                            if self.end < plan.steps.len() { piece.rows as u64 } else { 0 };
                        self.finish(search, piece)?
                    }
                    None => go_on(search, &self.seed_columns, seeds, self.start)?,
                };
                // The search is not at its end, so a new plan is still of use.
                if search.conclude(Outcome::Found, 0) == Outcome::Replanned || is_replanned {
                    return Ok(Outcome::Replanned);
                }
            }
            if outcome == Outcome::Exhausted {
                return Ok(outcome);
            }
            total_seeds += batch as u64;
            search.registers.copy_from_slice(&registers);
            search.expose(&exposures(plan, &self.seed_columns));
            entry = seeding.next_match();
            if total_seeds >= 256 && total_work < least_work * (total_seeds + total_rows) {
                return search.run(plan.code.retry(self.start));
            }
            let affordable = WORK_PER_BATCH * total_seeds / total_work.max(1);
            batch = affordable.min(4 * total_seeds).clamp(8, MAX_SEEDS_PER_BATCH) as usize;
        }
    }

    /// Tells whether the pattern has got a new plan.
    fn finish(&self, search: &mut Search, piece: Piece) -> Result<bool, Fault> {
        search.progress.work += piece.work;
        match &mut search.progress.rows {
            Some(rows) if self.end == search.plan.steps.len() => {
                rows.cells.extend(piece.cells);
                rows.room -= piece.rows;
                search.m.reserve(piece.rows * self.row_columns.len() * size_of::<Elem>())?;
                search.m.poll().map(|()| false)
            }
            _ => go_on(search, &self.row_columns, &piece.cells, self.end),
        }
    }

    /// Cuts the seeds into pieces, and gives each with what came of it.
    fn share<'s>(
        &self,
        search: &Search,
        seeds: &'s [Elem],
        is_alone: bool,
    ) -> Vec<(&'s [Elem], Attempt)> {
        let (m, plan) = (&*search.m, search.plan);
        let frame: Vec<_> = m.stack[m.base..].iter().map(Term::word_of).collect();
        let reader = Reader {
            reading: m.store.reading(),
            rings: m.store.class_rings(m.graph.id()),
            frame: &frame,
            cancellation: m.host.cancellation(),
            steps: &plan.steps[self.start..self.end],
            registers: plan.registers,
        };
        let piece = |seeds: &'s [Elem]| (seeds, self.search(&reader, seeds));
        if is_alone {
            return vec![piece(seeds)];
        }
        let width = self.seed_columns.len();
        let run = || {
            let size = (seeds.len() / width).div_ceil(4 * rayon::current_num_threads());
            seeds.par_chunks(size.max(1) * width).map(piece).collect()
        };
        m.rules.sharing.pool.as_ref().map_or_else(run, |pool| pool.install(run))
    }

    fn search(&self, reader: &Reader, seeds: &[Elem]) -> Attempt {
        let (mut registers, mut spill, mut cells) = (vec![0; reader.registers], None, Vec::new());
        let rows = Rows::new(&self.row_columns, &mut cells, MAX_ROWS_PER_PIECE);
        let (mut progress, mut work) = (Progress::new(&mut spill, Some(rows)), 0);
        let width = self.seed_columns.len();
        let warms = reader.reading.outgrows_cache() && warm::pays(reader.steps);
        for (at, seed) in seeds.chunks(width).enumerate() {
            if warms && at % warm::SEEDS == 0 {
                let ahead = &seeds[at * width..seeds.len().min((at + warm::SEEDS) * width)];
                warm::warm(reader.reading, reader.steps, &self.seed_columns, ahead);
            }
            load(&mut registers, &self.seed_columns, seed);
            progress.next = self.shared.start;
            loop {
                match run(reader, &self.shared, &mut registers, &mut progress)? {
                    Pause::Exhausted => break,
                    _ if reader.cancellation.is_cancelled() => return Err(Fault::cancelled()),
                    Pause::Busy if work < MAX_WORK_PER_PIECE => {
                        work += std::mem::take(&mut progress.work);
                    }
                    _ => return Ok(None),
                }
            }
        }
        work += progress.work;
        let rows = progress.rows.map_or(0, |rows| MAX_ROWS_PER_PIECE - rows.room);
        Ok(Some(Piece { cells, rows, work }))
    }
}

fn load(registers: &mut [u32], columns: &[Register], row: &[Elem]) {
    columns.iter().zip(row).for_each(|(&column, elem)| registers[column] = elem.index());
}

fn exposures(plan: &Plan, columns: &[Register]) -> Vec<Exposure> {
    let is_column = |found: &&Exposure| columns.contains(&found.register);
    plan.found.exposures.iter().filter(is_column).copied().collect()
}

/// Takes each row through the steps from `first` on, on the machine. Tells whether the pattern has
/// got a new plan.
fn go_on(
    search: &mut Search,
    columns: &[Register],
    cells: &[Elem],
    first: usize,
) -> Result<bool, Fault> {
    let plan = search.plan;
    let code = Code::of(&plan.steps, first..plan.steps.len());
    // The later steps put into the frame only what no earlier one has.
    let inputs = plan.steps[..first].iter().flat_map(|step| match step {
        Step::Check(Check { inputs, .. }) | Step::Computed(Computed { inputs, .. }) => &inputs[..],
        _ => &[],
    });
    let inputs: Vec<_> = inputs.copied().collect();
    for row in cells.chunks(columns.len()) {
        load(search.registers, columns, row);
        search.expose(&inputs);
        if search.proceed(&code, code.start)? == Outcome::Replanned {
            return Ok(true);
        }
    }
    Ok(false)
}

/// What a thread sees of the machine and of the plan.
struct Reader<'a> {
    reading: Reading<'a>,
    rings: &'a [ClassRing],
    frame: &'a [i64],
    cancellation: Cancellation,
    steps: &'a [Step],
    registers: usize,
}

impl View for Reader<'_> {
    #[inline(always)]
    fn reading(&self) -> Reading<'_> {
        self.reading
    }

    #[inline(always)]
    fn class_ring(&self, class: ClassId) -> (Index, u32) {
        let ClassRing { first, count } = self.rings[class.index()];
        (first, count)
    }

    #[inline(always)]
    fn variable(&self, slot: Slot) -> i64 {
        self.frame[slot.0 as usize]
    }

    /// Only nested patterns have anything to keep off, and those stay on the machine.
    #[inline(always)]
    fn is_isolated(&self, _: &Isolation, _: Index) -> bool {
        true
    }

    fn element(&self, _: Slot) -> Option<Elem> {
        unreachable!("threads get no step that reads an element from the frame")
    }
}
