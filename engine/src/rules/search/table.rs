//! All matches of one pattern, as rows of elements.

use std::rc::Rc;

use super::machine::{OnMachine, Outcome, Purpose};
use super::run::{Entry, Rows, Search};
use super::threads::Split;
use super::with_registers;
use crate::fault::Fault;
use crate::graph::Elem;
use crate::machine::Machine;
use crate::rules::plan::Plan;
use crate::rules::plan::steps::Step;
use crate::rules::problem::Problem;

/// The cells of a larger table are not kept for the next one.
const MAX_SPARE_CELLS: usize = 1 << 18;

pub(in crate::rules) struct Table {
    /// It tells what the columns are.
    plan: Rc<Plan>,
    rows: usize,
    cells: Vec<Elem>,
}

impl Table {
    /// Finds up to `limit` matches, which is not zero. If it stops there, the rings are turned.
    pub(in crate::rules) fn find(
        m: &mut Machine,
        problem: &Problem,
        limit: usize,
    ) -> Result<Table, Fault> {
        let (mut plan, mut cells) =
            (problem.plan(m), m.rules.spare_cells.pop().unwrap_or_default());
        loop {
            cells.clear();
            match fill(m, problem, &plan, &mut cells, limit)? {
                Some(rows) => return Ok(Table { plan, rows, cells }),
                None => plan = problem.renewed(&plan),
            }
        }
    }

    pub(in crate::rules) fn len(&self) -> usize {
        self.rows
    }

    /// The elements of one match, but for those that the pattern was given.
    #[inline]
    pub(in crate::rules) fn row(&self, row: usize) -> &[Elem] {
        let width = self.plan.found.len();
        &self.cells[row * width..][..width]
    }

    /// Puts one match into the current frame.
    #[inline]
    pub(in crate::rules) fn load(&self, m: &mut Machine, row: usize) {
        for (column, &elem) in self.plan.found.iter().zip(self.row(row)) {
            m.slot_mut(column.slot).set_elem(elem, column.is_edge);
        }
    }

    /// Leaves its memory to the next table.
    #[inline]
    pub(in crate::rules) fn recycle(self, m: &mut Machine) {
        if self.cells.capacity() <= MAX_SPARE_CELLS {
            m.rules.spare_cells.push(self.cells);
        }
    }
}

/// How many candidates the plan's first choice has, if that is a look-up.
pub(super) fn seeds(m: &Machine, plan: &Plan) -> u32 {
    let Some(Step::Lookup(lookup)) = plan.resumable.map(|at| &plan.steps[at]) else { return 0 };
    lookup.classes.iter().map(|&class| m.store.count_exactly(m.graph.id(), class)).sum()
}

/// Gives the number of rows, or None if the pattern has got a new plan.
fn fill(
    m: &mut Machine,
    problem: &Problem,
    plan: &Plan,
    cells: &mut Vec<Elem>,
    limit: usize,
) -> Result<Option<usize>, Fault> {
    let seeds = if limit == usize::MAX { seeds(m, plan) } else { 0 };
    problem.plans.account.expect(seeds);
    let split = (seeds > m.rules.sharing.least_seeds).then(|| Split::of(plan)).flatten();
    with_registers(plan, |registers| {
        let purpose = if limit == usize::MAX { Purpose::All } else { Purpose::Some };
        let spill = &mut None;
        let mut search = Search::new(OnMachine { m, problem, plan, purpose }, registers, spill);
        search.rows = Some(Rows::new(&plan.columns, cells, limit));
        let outcome = match split {
            Some(split) => split.run(&mut search)?,
            None => search.run(&plan.steps, Entry::Start)?,
        };
        if outcome == Outcome::Found {
            search.turn_rings();
        }
        Ok(search.rows.filter(|_| outcome != Outcome::Replanned).map(|rows| limit - rows.room))
    })
}
