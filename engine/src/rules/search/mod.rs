//! Finding matches: of one pattern in `run`, and of a tree of patterns in `nested`.

mod checks;
mod computed;
mod locks;
mod machine;
mod nested;
mod run;
mod threads;

use std::rc::Rc;

pub(super) use locks::Locks;
use machine::Purpose;
use run::{Entry, Outcome, Search};
pub(super) use threads::Sharing;

use super::matches::Match;
use super::part::Part;
use super::plan::Plan;
use super::problem::Problem;
use crate::fault::Fault;
use crate::graph::Elem;
use crate::machine::{Machine, Slot};
use crate::value::Value;

/// Plans up to this size keep their registers on the native stack.
const INLINE_REGISTERS: usize = 32;

#[inline(always)]
fn with_registers<T>(plan: &Plan, work: impl FnOnce(&mut [u32]) -> T) -> T {
    let (mut inline, mut large);
    work(if plan.registers <= INLINE_REGISTERS {
        inline = [0; INLINE_REGISTERS];
        &mut inline
    } else {
        large = vec![0; plan.registers];
        &mut large
    })
}

/// Binds the first match in the current frame. With `turn`, the next search starts after it.
#[inline(always)]
pub(super) fn first(m: &mut Machine, problem: &Problem, turn: bool) -> Result<bool, Fault> {
    loop {
        let plan = problem.plan(m);
        let outcome = with_registers(&plan, |registers| {
            let spill = &mut None;
            let mut search = Search::new(problem, &plan, registers, spill, Purpose::First);
            let outcome = search.run(m, Entry::Start)?;
            if turn && outcome == Outcome::Found {
                search.turn_rings(m);
            }
            Ok::<_, Fault>(outcome)
        })?;
        if outcome != Outcome::Replanned {
            return Ok(outcome == Outcome::Found);
        }
    }
}

/// Collects up to `limit` matches of one pattern, each while it is bound in the current frame.
fn each<T: Default>(
    m: &mut Machine,
    problem: &Problem,
    limit: usize,
    mut collect: impl FnMut(&mut Machine, &[u32], &mut T) -> Result<(), Fault>,
) -> Result<T, Fault> {
    loop {
        let (plan, mut collected) = (problem.plan(m), T::default());
        let mut collect =
            |m: &mut Machine, registers: &[u32]| collect(m, registers, &mut collected);
        let outcome = match threads::Split::of(m, problem, &plan).filter(|_| limit == usize::MAX) {
            Some(split) => split.each(m, &mut collect)?,
            None => with_registers(&plan, |registers| {
                let spill = &mut None;
                let mut search = Search::new(problem, &plan, registers, spill, Purpose::Collect);
                let outcome = search.each(m, limit, &mut collect)?;
                if outcome == Outcome::Found {
                    search.turn_rings(m);
                }
                Ok::<_, Fault>(outcome)
            })?,
        };
        if outcome != Outcome::Replanned {
            return Ok(collected);
        }
    }
}

impl Search<'_, Machine> {
    /// Gives `Found` if it stops at the limit.
    fn each(
        &mut self,
        m: &mut Machine,
        limit: usize,
        collect: &mut impl FnMut(&mut Machine, &[u32]) -> Result<(), Fault>,
    ) -> Result<Outcome, Fault> {
        for found in 0..limit {
            match self.run(m, if found == 0 { Entry::Start } else { Entry::Next })? {
                Outcome::Found => collect(m, self.registers)?,
                other => return Ok(other),
            }
            m.poll()?;
        }
        Ok(Outcome::Found)
    }
}

/// Counts the matches of a plan for a part of a pattern, up to `limit`. No ring is turned.
pub(super) fn count(
    m: &mut Machine,
    problem: &Problem,
    plan: &Plan,
    limit: usize,
) -> Result<usize, Fault> {
    let (registers, spill) = (&mut vec![0; plan.registers], &mut None);
    let mut search = Search::new(problem, plan, registers, spill, Purpose::Nested);
    let mut count = 0;
    search.each(m, limit, &mut |_, _| {
        count += 1;
        Ok(())
    })?;
    Ok(count)
}

/// Whether the pattern matches with only its first `children`.
pub(super) fn has_match_with(
    m: &mut Machine,
    part: &Rc<Part>,
    children: usize,
) -> Result<bool, Fault> {
    Ok(nested::matches(m, part, nested::Goal::Trial { children }, &[])?.0 > 0)
}

/// The matches of a plain pattern, as rows of elements.
pub(super) struct Table {
    /// Each column's slot, and whether it holds an edge.
    columns: Vec<(Slot, bool)>,
    rows: usize,
    cells: Vec<Elem>,
}

pub(super) fn table(m: &mut Machine, problem: &Problem, limit: usize) -> Result<Table, Fault> {
    let (vars, columns): (Vec<_>, _) =
        problem.slots().map(|(var, slot)| (var, (slot, problem.vars[var].is_edge))).unzip();
    let (rows, cells) =
        each(m, problem, limit, |m, registers, (rows, cells): &mut (usize, Vec<Elem>)| {
            *rows += 1;
            cells.extend(vars.iter().map(|&var| m.store.elem_at(registers[var])));
            Ok(())
        })?;
    Ok(Table { columns, rows, cells })
}

impl Table {
    pub(super) fn len(&self) -> usize {
        self.rows
    }

    /// Binds one match in the current frame.
    #[inline]
    pub(super) fn load(&self, m: &mut Machine, row: usize) {
        for (&(slot, is_edge), &elem) in
            self.columns.iter().zip(&self.cells[row * self.columns.len()..])
        {
            m.slot_mut(slot).set_elem(elem, is_edge);
        }
    }
}

/// Up to `limit` matches of a rule whose frame is the current one, with their yields done.
pub(super) fn matches(
    m: &mut Machine,
    part: &Rc<Part>,
    limit: usize,
) -> Result<Vec<Rc<Match>>, Fault> {
    let found = if limit == 0 {
        Vec::new()
    } else if part.children.is_empty() {
        each(m, &part.problem, limit, |m, _, found: &mut Vec<_>| {
            found.push(Match::new(
                part.shape.clone(),
                frame(m, m.base, part.frame_size),
                Vec::new(),
            ));
            Ok(())
        })?
    } else {
        nested::matches(m, part, nested::Goal::Matches(limit), &[])?.1
    };
    for found in found.iter().filter(|_| part.yields.is_needed) {
        m.poll()?;
        found.load(m);
        part.run_yields(m, found)?;
        found.store(m);
    }
    Ok(found)
}

fn frame(m: &Machine, base: usize, size: usize) -> Box<[Value]> {
    m.stack[base..][..size].iter().map(Value::share).collect()
}
