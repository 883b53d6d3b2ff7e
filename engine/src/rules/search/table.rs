//! All matches of one pattern, as rows of elements.

use std::rc::Rc;

use super::machine::{Outcome, Purpose, Search};
use super::run::{Progress, Rows};
use super::threads::Split;
use super::with_registers;
use crate::fault::Fault;
use crate::graph::Elem;
use crate::machine::Machine;
use crate::rules::plan::steps::Step;
use crate::rules::plan::{Columns, Plan};
use crate::rules::problem::Problem;

/// The cells of a larger table are not kept for the next one.
const MAX_SPARE_CELLS: usize = 1 << 18;

pub(in crate::rules) struct Table {
    plan: Rc<Plan>,
    detail: Detail,
    rows: usize,
    cells: Vec<Elem>,
}

/// Which elements of a match its row holds. Those that the pattern was given are never among them.
#[derive(Clone, Copy)]
pub(in crate::rules) enum Detail {
    Whole,
    ForRewrite,
}

impl Detail {
    #[inline(always)]
    fn columns(self, plan: &Plan) -> &Columns {
        match self {
            Detail::Whole => &plan.found,
            Detail::ForRewrite => &plan.read,
        }
    }
}

impl Table {
    /// Finds up to `limit` matches, which is not zero. If it stops there, the rings are turned.
    #[inline(always)]
    pub(in crate::rules) fn find(
        m: &mut Machine,
        problem: &Problem,
        limit: usize,
        detail: Detail,
    ) -> Result<Table, Fault> {
        let (mut plan, mut cells) =
            (problem.plan(m), m.rules.spare_cells.pop().unwrap_or_default());
        loop {
            cells.clear();
            let rows = Rows::new(&detail.columns(&plan).registers, &mut cells, limit);
            match fill(m, problem, &plan, rows)? {
                Some(rows) => return Ok(Table { plan, detail, rows, cells }),
                None => plan = problem.renewed(&plan),
            }
        }
    }

    #[inline(always)]
    pub(in crate::rules) fn len(&self) -> usize {
        self.rows
    }

    #[inline(always)]
    pub(in crate::rules) fn row(&self, row: usize) -> &[Elem] {
        let width = self.detail.columns(&self.plan).exposures.len();
        &self.cells[row * width..][..width]
    }

    /// Puts one match into the current frame.
    #[inline(always)]
    pub(in crate::rules) fn load(&self, m: &mut Machine, row: usize) {
        let (columns, frame) = (self.detail.columns(&self.plan), &mut m.stack[m.base..]);
        for (column, &elem) in columns.exposures.iter().zip(self.row(row)) {
            frame[column.slot.0 as usize].set_elem(elem, column.is_edge);
        }
    }

    /// Leaves its memory to the next table.
    #[inline(always)]
    pub(in crate::rules) fn recycle(self, m: &mut Machine) {
        if self.cells.capacity() <= MAX_SPARE_CELLS {
            m.rules.spare_cells.push(self.cells);
        }
    }
}

/// How many candidates the plan's first choice has, if that is a look-up.
#[inline]
pub(super) fn seeds(m: &Machine, plan: &Plan) -> u32 {
    let Some(Step::Lookup(lookup)) = plan.resumable.map(|at| &plan.steps[at]) else { return 0 };
    lookup.classes.iter().map(|&class| m.store.count_exactly(m.graph.id(), class)).sum()
}

/// Gives the number of rows, or None if the pattern has got a new plan.
#[inline(never)]
fn fill(
    m: &mut Machine,
    problem: &Problem,
    plan: &Plan,
    rows: Rows,
) -> Result<Option<usize>, Fault> {
    let (limit, columns) = (rows.room, rows.columns);
    let (purpose, seeds) =
        if limit == usize::MAX { (Purpose::All, seeds(m, plan)) } else { (Purpose::Some, 0) };
    problem.plans.account.expect(seeds);
    let may_share = seeds > m.rules.sharing.least_seeds;
    with_registers(
        plan,
        #[inline(always)]
        |registers| {
            let spill = &mut None;
            let progress = Progress::new(spill, Some(rows));
            let mut search = Search { m, problem, plan, purpose, registers, progress };
            let outcome = match may_share.then(|| Split::of(plan, columns)).flatten() {
                Some(split) => split.run(&mut search)?,
                None => search.run(plan.code.start)?,
            };
            if outcome == Outcome::Found {
                search.turn_rings();
            }
            let rows = search.progress.rows.filter(|_| outcome != Outcome::Replanned);
            Ok(rows.map(|rows| limit - rows.room))
        },
    )
}
