//! Finding matches: of one pattern in `run`, and of a tree of patterns in `nested`.

mod bridge;
mod checks;
mod choices;
mod computed;
mod frameless;
mod locks;
mod machine;
mod nested;
mod run;
mod spill;
mod table;
mod threads;
mod warm;

use std::rc::Rc;

pub(super) use frameless::first_without_frame;
pub(super) use locks::Locks;
use machine::{Outcome, Purpose, Search};
pub(super) use machine::{expose, turn_rings};
pub(super) use nested::Spare;
use run::{Progress, Rows};
pub(super) use table::{Detail, Table};
pub(super) use threads::Sharing;

use super::packed::Packed;
use super::part::Part;
use super::plan::{INLINE_REGISTERS, Plan};
use super::problem::Problem;
use crate::fault::Fault;
use crate::machine::Machine;

#[inline(always)]
fn with_registers<T>(plan: &Plan, work: impl FnOnce(&mut [u32]) -> T) -> T {
    let (mut inline, mut large);
    work(if plan.registers <= INLINE_REGISTERS {
        inline = [0; INLINE_REGISTERS];
        &mut inline[..plan.registers]
    } else {
        large = vec![0; plan.registers];
        &mut large
    })
}

/// Puts the first match into the current frame. With `turn`, the next search starts after it.
#[inline(always)]
pub(super) fn first(m: &mut Machine, problem: &Problem, turn: bool) -> Result<bool, Fault> {
    let mut plan = problem.plan(m);
    loop {
        let outcome = with_registers(
            &plan,
            #[inline(always)]
            |registers| {
                let (purpose, spill) = (Purpose::Some, &mut None);
                let progress = Progress::new(spill, None);
                let mut search = Search { m, problem, plan: &plan, purpose, registers, progress };
                let outcome = search.run(plan.code.start)?;
                if outcome == Outcome::Found {
                    search.expose(&plan.found.exposures);
                    if turn {
                        search.turn_rings();
                    }
                }
                Ok::<_, Fault>(outcome)
            },
        )?;
        if outcome != Outcome::Replanned {
            return Ok(outcome == Outcome::Found);
        }
        plan = problem.renewed(&plan);
    }
}

/// Counts the matches of a plan for a part of a pattern, up to `limit`. No ring is turned.
pub(super) fn count(
    m: &mut Machine,
    problem: &Problem,
    plan: &Plan,
    limit: usize,
) -> Result<usize, Fault> {
    let (registers, spill, cells) = (&mut vec![0; plan.registers], &mut None, &mut Vec::new());
    let progress = Progress::new(spill, Some(Rows::new(&[], cells, limit)));
    let mut search = Search { m, problem, plan, purpose: Purpose::Nested, registers, progress };
    search.run(plan.code.start)?;
    Ok(search.progress.rows.map_or(0, |rows| limit - rows.room))
}

/// Whether the pattern matches with only its first `children`.
pub(super) fn has_match_with(
    m: &mut Machine,
    part: &Rc<Part>,
    children: usize,
) -> Result<bool, Fault> {
    Ok(nested::matches(m, part, nested::Goal::Trial { children }, &[])?.0 > 0)
}

/// Up to `limit` matches of a rule whose frame is the current one, before their yields.
pub(super) fn packed(m: &mut Machine, part: &Rc<Part>, limit: usize) -> Result<Packed, Fault> {
    match part.children.is_empty() {
        true => one_by_one(m, part, limit),
        false => Ok(nested::matches(m, part, nested::Goal::Matches(limit), &[])?.1),
    }
}

/// For a pattern whose independents leave their own matches in the frame, where no row holds them.
fn one_by_one(m: &mut Machine, part: &Rc<Part>, limit: usize) -> Result<Packed, Fault> {
    let (problem, mut plan) = (&part.problem, part.problem.plan(m));
    loop {
        let (registers, spill) = (&mut vec![0; plan.registers], &mut None);
        let (purpose, progress) = (Purpose::All, Progress::new(spill, None));
        let mut search = Search { m, problem, plan: &plan, purpose, registers, progress };
        let (mut found, mut entry) = (Packed::default(), plan.code.start);
        loop {
            match search.run(entry)? {
                Outcome::Found => search.expose(&plan.found.exposures),
                Outcome::Exhausted => return Ok(found),
                Outcome::Replanned => break,
            }
            found.push(search.m, part, search.m.base, [0, 0]);
            if found.len() == limit {
                search.turn_rings();
                return Ok(found);
            }
            search.m.poll()?;
            entry = plan.code.next_match();
        }
        plan = problem.renewed(&plan);
    }
}
