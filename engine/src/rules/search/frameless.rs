//! The search for a rule's first match, where it only reads the machine.

use std::mem::ManuallyDrop;

use super::run::{Pause, Progress, run};
use crate::compute::Source;
use crate::machine::Machine;
use crate::rules::plan::code::Op;
use crate::rules::plan::{INLINE_REGISTERS, Plan};
use crate::rules::problem::Problem;

/// Leaves the match in the registers. None if there is more to do than to read: an argument is
/// anything but a living element that fits, the plan is due for review, or the run is to stop.
#[inline(always)]
pub(in crate::rules) fn first_without_frame(
    m: &Machine,
    problem: &Problem,
    plan: &Plan,
    args: &[Source],
    registers: &mut [u32; INLINE_REGISTERS],
) -> Option<bool> {
    // Such a plan spills nothing, and even dropping nothing takes a call.
    let mut spill = ManuallyDrop::new(None);
    let mut progress = Progress::new(&mut spill, None);
    progress.next = plan.code.start;
    let first = plan.code.at(plan.code.start);
    if let Op::Given(all) = &first.op {
        for given in all {
            let (bind, elem) = (&given.check.bind, args.get(given.slot.0 as usize)?.peek(m)?);
            let is_apart = !bind.has_rivals || bind.is_apart(elem.index(), registers);
            if !(m.store.is_alive(elem) && bind.accepts_class_of(elem) && is_apart) {
                return None;
            }
            registers[bind.register] = elem.index();
        }
        progress.next = first.then;
    }
    loop {
        let pause = run(m, &plan.code, registers, &mut progress).ok()?;
        let (work, is_done) = (std::mem::take(&mut progress.work), pause != Pause::Busy);
        match problem.plans.account.add(work + u64::from(is_done), is_done.into()) {
            false if is_done => return Some(pause == Pause::Found),
            false if !m.is_cancelled() => {}
            _ => return None,
        }
    }
}
