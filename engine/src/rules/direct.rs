//! The short way to a rule's first match.
//!
//! Most calls in a sequence's loop fail, or only return what they find. If the search runs no code,
//! it takes the arguments from the caller's variables, and a frame is set up only for a rewrite.

use graphlet_analysis::ir::RuleId;

use super::instance::Instance;
use super::part::Rule;
use super::problem::VarId;
use super::search::{self, INLINE_REGISTERS};
use crate::compute::Source;
use crate::fault::Fault;
use crate::machine::Machine;
use crate::value::Value;

/// As `apply_first`, or without `rewrites` as `has_match`, but for arguments that are not on the
/// stack and that can be read at no risk. None if nothing was done, and the call must go the long way.
#[inline(always)]
pub(crate) fn first_directly(
    m: &mut Machine,
    id: RuleId,
    args: &[Source],
    rewrites: bool,
) -> Result<Option<bool>, Fault> {
    let rule = match m.rules.rules.get(id.index()) {
        Some(Some(rule)) if rule.part.is_plain && !m.rules.watch.is_on() => rule.clone(),
        _ => return Ok(None),
    };
    let problem = &rule.part.problem;
    let Some(plan) = problem.frameless_plan() else { return Ok(None) };
    let registers = &mut [0; INLINE_REGISTERS];
    let found = search::first_without_frame(m, problem, &plan, args, registers);
    let found = found.map_err(|fault| fault.inside("rule", &rule.part.shape.name))?;
    if found != Some(true) || !rewrites {
        return Ok(found);
    }
    if let Some(returned) = &rule.returned_vars {
        for &var in returned {
            let elem = m.store.elem_at(registers[var]);
            match problem.vars[var].is_edge {
                true => m.stack.extend([elem].into_iter().map(Value::Edge)),
                false => m.stack.extend([elem].into_iter().map(Value::Node)),
            }
        }
        return Ok(found);
    }
    let start = m.stack.len();
    for arg in args {
        arg.push(m).inspect_err(|_| m.unwind_to(start))?;
    }
    super::in_frame(
        m,
        &rule,
        start,
        #[inline(always)]
        |m| {
            search::expose(m, registers, &plan.found);
            rule.rewrite(m, Instance::Bare).map(|()| found)
        },
    )
}

impl Rule {
    /// The variables that it returns, if that is all that it does.
    pub(super) fn find_returned_vars(&self) -> Option<Box<[VarId]>> {
        let var = |value: &Source| match *value {
            Source::Slot(slot) => Some(self.part.problem.slots().find(|it| it.1 == slot)?.0),
            _ => None,
        };
        let is_idle = self.part.rewrite.as_ref().is_none_or(|rewrite| rewrite.is_empty());
        self.returns.iter().map(var).collect::<Option<_>>().filter(|_| is_idle)
    }
}
