//! Shares a long search for all matches between threads.
//!
//! The machine takes the plan's first choice, and so makes seeds. Threads take each seed through
//! the steps that run no code. The machine then finishes their results in the order of the seeds,
//! so the matches are those of one thread, in the same order.

use std::rc::Rc;

use graphlet_analysis::ir::ClassId;
use rayon::prelude::*;

use super::machine::{OnMachine, Outcome};
use super::run::{Entry, Flow, Halt, Rows, Search, Site};
use super::warm;
use crate::fault::Fault;
use crate::graph::{ClassRing, Elem, Index, Reading};
use crate::host::Cancellation;
use crate::machine::Slot;
use crate::rules::plan::Plan;
use crate::rules::plan::steps::{Check, Computed, Exposure, Given, Register, Step};
use crate::rules::problem::{Isolation, Term};

/// About how much work the threads get at once. Plans are reviewed in between.
const WORK_PER_BATCH: u64 = 1 << 20;
const MAX_SEEDS_PER_BATCH: u64 = 1 << 13;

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
    pub(super) fn of(plan: &Plan) -> Option<Split> {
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
        let row_columns = if end == steps.len() { plan.columns.to_vec() } else { bound(end) };
        (start < end).then_some(Split { start, end, seed_columns, row_columns })
    }

    /// Adds all matches to the search's rows.
    pub(super) fn run(&self, search: &mut Search<OnMachine>) -> Result<Outcome, Fault> {
        let plan = search.site.plan;
        let mut registers = vec![0; plan.registers];
        let (mut entry, mut seeds, mut batch) = (Entry::Start, Vec::new(), 8);
        let (mut total_work, mut total_seeds, mut total_rows) = (0, 0, 0);
        loop {
            seeds.clear();
            let site = OnMachine { m: &mut *search.site.m, ..search.site };
            let mut seeder = Search::new(site, &mut registers, search.spill);
            seeder.rows = Some(Rows::new(&self.seed_columns, &mut seeds, batch).uncounted());
            let flow = seeder.enter(&plan.steps[..self.start], entry);
            let outcome = seeder.conclude(flow, 0)?;
            if outcome == Outcome::Replanned {
                return Ok(outcome);
            }
            let sharing = &search.site.m.rules.sharing;
            let is_alone = total_work < sharing.work_alone;
            let least_work = sharing.least_work_per_row;
            for (seeds, piece) in self.share(&search.site, &seeds, is_alone) {
                let flow = match piece? {
                    Some(piece) => {
                        total_work += piece.work;
                        total_rows +=
                            if self.end < plan.steps.len() { piece.rows as u64 } else { 0 };
                        self.finish(search, piece)
                    }
                    None => go_on(search, &self.seed_columns, seeds, self.start),
                };
                // The search is not at its end, so a new plan is still of use.
                let flow = if flow == Flow::Next { Flow::Found } else { flow };
                if search.conclude(flow, 0)? == Outcome::Replanned {
                    return Ok(Outcome::Replanned);
                }
            }
            if outcome == Outcome::Exhausted {
                return Ok(outcome);
            }
            total_seeds += batch as u64;
            search.registers.copy_from_slice(&registers);
            search.expose(&exposures(plan, &self.seed_columns));
            entry = Entry::After(self.start);
            if total_seeds >= 256 && total_work < least_work * (total_seeds + total_rows) {
                return search.run(&plan.steps, entry);
            }
            let affordable = WORK_PER_BATCH * total_seeds / total_work.max(1);
            batch = affordable.min(4 * total_seeds).clamp(8, MAX_SEEDS_PER_BATCH) as usize;
        }
    }

    fn finish(&self, search: &mut Search<OnMachine>, piece: Piece) -> Flow {
        search.work += piece.work;
        match &mut search.rows {
            Some(rows) if self.end == search.site.plan.steps.len() => {
                rows.cells.extend(piece.cells);
                rows.room -= piece.rows;
                let bytes = piece.rows * self.row_columns.len() * size_of::<Elem>();
                let reserved = search.site.m.reserve(bytes).and_then(|()| search.site.m.poll());
                reserved.map_or_else(|fault| search.stop(Halt::Fault(fault)), |()| Flow::Next)
            }
            _ => go_on(search, &self.row_columns, &piece.cells, self.end),
        }
    }

    /// Cuts the seeds into pieces, and gives each with what came of it.
    fn share<'s>(
        &self,
        site: &OnMachine,
        seeds: &'s [Elem],
        is_alone: bool,
    ) -> Vec<(&'s [Elem], Attempt)> {
        let m = &*site.m;
        let frame: Vec<_> = m.stack[m.base..].iter().map(Term::word_of).collect();
        let reader = Reader {
            reading: m.store.reading(),
            rings: m.store.class_rings(m.graph.id()),
            frame: &frame,
            cancellation: &m.host.cancellation(),
            work: 0,
        };
        let (steps, registers) = (&site.plan.steps[self.start..self.end], site.plan.registers);
        let piece = |seeds: &'s [Elem]| (seeds, self.search(reader, steps, registers, seeds));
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

    fn search(&self, reader: Reader, steps: &[Step], registers: usize, seeds: &[Elem]) -> Attempt {
        let (mut registers, mut spill, mut cells) = (vec![0; registers], None, Vec::new());
        let mut search = Search::new(reader, &mut registers, &mut spill);
        let room = MAX_ROWS_PER_PIECE;
        search.rows = Some(Rows::new(&self.row_columns, &mut cells, room));
        let (arena, width) = (reader.reading.arena, self.seed_columns.len());
        let warms = arena.outgrows_cache() && warm::pays(steps);
        for (at, seed) in seeds.chunks(width).enumerate() {
            if warms && at % warm::SEEDS == 0 {
                let ahead = &seeds[at * width..seeds.len().min((at + warm::SEEDS) * width)];
                warm::warm(arena, steps, &self.seed_columns, ahead);
            }
            load(search.registers, &self.seed_columns, seed);
            match (search.go(steps), search.halt.take()) {
                (Flow::Next, _) => {}
                (_, Some(Halt::Fault(fault))) => return Err(fault),
                _ => return Ok(None),
            }
        }
        let work = search.site.work + search.work;
        let rows = search.rows.map_or(0, |rows| room - rows.room);
        Ok(Some(Piece { cells, rows, work }))
    }
}

fn load(registers: &mut [u32], columns: &[Register], row: &[Elem]) {
    columns.iter().zip(row).for_each(|(&column, elem)| registers[column] = elem.index());
}

fn exposures(plan: &Plan, columns: &[Register]) -> Vec<Exposure> {
    plan.found.iter().filter(|found| columns.contains(&found.register)).copied().collect()
}

/// Takes each row through the steps from `first` on, on the machine.
fn go_on(
    search: &mut Search<OnMachine>,
    columns: &[Register],
    cells: &[Elem],
    first: usize,
) -> Flow {
    let plan = search.site.plan;
    // The later steps put into the frame only what no earlier one has.
    let inputs = plan.steps[..first].iter().flat_map(|step| match step {
        Step::Check(Check { inputs, .. }) | Step::Computed(Computed { inputs, .. }) => &inputs[..],
        _ => &[],
    });
    let inputs: Vec<_> = inputs.copied().collect();
    for row in cells.chunks(columns.len()) {
        load(search.registers, columns, row);
        search.expose(&inputs);
        let flow = search.go(&plan.steps[first..]);
        if flow != Flow::Next {
            return flow;
        }
    }
    Flow::Next
}

/// What a thread sees of the machine.
#[derive(Clone, Copy)]
struct Reader<'a> {
    reading: Reading<'a>,
    rings: &'a [ClassRing],
    frame: &'a [i64],
    cancellation: &'a Cancellation,
    work: u64,
}

impl Site for Reader<'_> {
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

    /// A piece that takes this long may have a bad plan, which only the machine can review.
    fn report(&mut self, work: u64, _: u64) -> Result<(), Halt> {
        self.work += work;
        match self.cancellation.is_cancelled() {
            true => Err(Halt::Fault(Fault::cancelled())),
            false if self.work > 16 * WORK_PER_BATCH => Err(Halt::Hopeless),
            false => Ok(()),
        }
    }

    fn given(_: &mut Search<Self>, _: &[Given], _: &[Step]) -> Flow {
        unreachable!("threads get no step that reads an element from the frame")
    }

    fn computed(_: &mut Search<Self>, _: &Computed, _: &[Step], _: bool) -> Flow {
        unreachable!("threads get no step that runs code")
    }

    fn check(_: &mut Search<Self>, _: &Check, _: &[Step]) -> Flow {
        unreachable!("threads get no step that runs code")
    }
}
