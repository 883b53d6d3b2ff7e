//! Finding matches: of one pattern in `run`, and of a tree of patterns in `nested`.

mod checks;
mod choices;
mod computed;
mod locks;
mod machine;
mod nested;
mod run;
mod spill;
mod table;
mod threads;
mod warm;

use std::rc::Rc;

pub(super) use locks::Locks;
pub(super) use machine::expose;
use machine::{OnMachine, Outcome, Purpose};
pub(super) use nested::Spare;
use run::{Entry, Rows, Search};
pub(super) use table::Table;
pub(super) use threads::Sharing;

use super::packed::Packed;
use super::part::Part;
use super::plan::Plan;
use super::plan::steps::Step;
use super::problem::Problem;
use crate::compute::Source;
use crate::fault::Fault;
use crate::machine::Machine;

/// Plans up to this size keep their registers on the native stack.
pub(super) const INLINE_REGISTERS: usize = 32;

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
                let site = OnMachine { m, problem, plan: &plan, purpose: Purpose::Some };
                let spill = &mut None;
                let mut search = Search::new(site, registers, spill);
                let outcome = search.run(&plan.steps, Entry::Start)?;
                if outcome == Outcome::Found {
                    search.expose(&plan.found);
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

/// Leaves a rule's first match in the registers, and turns the rings past it. None if an argument
/// is anything but a living element that fits, or if the rule has got a new plan.
// Unoptimised, it would add kilobytes to the native stack of each recursive `exec`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn first_without_frame(
    m: &mut Machine,
    problem: &Problem,
    plan: &Plan,
    args: &[Source],
    registers: &mut [u32; INLINE_REGISTERS],
) -> Result<Option<bool>, Fault> {
    let (given, steps) = match &plan.steps[..] {
        _ if plan.registers > INLINE_REGISTERS => return Ok(None),
        [Step::Given(given), rest @ ..] => (&given[..], rest),
        steps => (&[][..], steps),
    };
    for given in given {
        let bind = &given.check.bind;
        match args.get(given.slot.0 as usize).and_then(|arg| arg.peek(m)) {
            Some(elem) if m.store.is_alive(elem) && bind.fits(elem, registers) => {
                registers[bind.register] = elem.index();
            }
            _ => return Ok(None),
        }
    }
    let (site, spill) = (OnMachine { m, problem, plan, purpose: Purpose::Some }, &mut None);
    let mut search = Search::new(site, registers, spill);
    let outcome = search.run(steps, Entry::Start)?;
    if outcome == Outcome::Found {
        search.turn_rings();
    }
    Ok((outcome != Outcome::Replanned).then_some(outcome == Outcome::Found))
}

/// Counts the matches of a plan for a part of a pattern, up to `limit`. No ring is turned.
pub(super) fn count(
    m: &mut Machine,
    problem: &Problem,
    plan: &Plan,
    limit: usize,
) -> Result<usize, Fault> {
    let (registers, spill, cells) = (&mut vec![0; plan.registers], &mut None, &mut Vec::new());
    let site = OnMachine { m, problem, plan, purpose: Purpose::Nested };
    let mut search = Search::new(site, registers, spill);
    search.rows = Some(Rows::new(&[], cells, limit));
    search.run(&plan.steps, Entry::Start)?;
    Ok(search.rows.map_or(0, |rows| limit - rows.room))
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
        let site = OnMachine { m, problem, plan: &plan, purpose: Purpose::All };
        let mut search = Search::new(site, registers, spill);
        let (mut found, mut entry) = (Packed::default(), Entry::Start);
        loop {
            match search.run(&plan.steps, entry)? {
                Outcome::Found => search.expose(&plan.found),
                Outcome::Exhausted => return Ok(found),
                Outcome::Replanned => break,
            }
            found.push(search.site.m, part, search.site.m.base, [0, 0]);
            if found.len() == limit {
                search.turn_rings();
                return Ok(found);
            }
            search.site.m.poll()?;
            entry = Entry::After(plan.steps.len());
        }
        plan = problem.renewed(&plan);
    }
}
