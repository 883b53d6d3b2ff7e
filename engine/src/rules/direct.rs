//! The short way to a rule's first match.
//!
//! Most calls in a sequence's loop fail, or only return what they find. If the search runs no code,
//! it takes the arguments from the caller's variables, and a frame is set up only for a rewrite.
//!
//! A debug build inlines no helper here: each would add kilobytes to every level of a recursive `exec`.

use graphlet_analysis::ir::RuleId;

use super::instance::Instance;
use super::part::{Part, Rule};
use super::plan::INLINE_REGISTERS;
use super::plan::steps::Exposure;
use super::search;
use crate::compute::Source;
use crate::fault::Fault;
use crate::machine::{Machine, Slot};
use crate::value::Value;

/// Takes the values that a rule returns, in the caller's frame.
pub(crate) trait Receiver {
    fn receive(&self, m: &mut Machine, position: usize, value: Value) -> Result<(), Fault>;
}

/// What a rule does with a match that is in registers.
pub(super) enum Shortcut {
    /// It does nothing but return these elements.
    Return(Box<[Exposure]>),
    Rewrite(Inputs),
}

/// What a rewrite needs in its frame.
pub(super) struct Inputs {
    elements: Box<[Exposure]>,
    /// The positions of those that are no part of the pattern.
    arguments: Box<[usize]>,
}

impl Shortcut {
    pub(super) fn of(part: &Part, parameters: usize, returns: &[Source]) -> Option<Shortcut> {
        if !part.is_plain {
            return None;
        }
        let vars = &part.problem.vars;
        let exposure =
            |(register, slot)| Exposure { register, slot, is_edge: vars[register].is_edge };
        let exposures = || part.problem.slots().map(exposure);
        let in_pattern = |slot: Slot| exposures().find(|it| it.slot == slot);
        let returned = returns.iter().map(|value| match *value {
            Source::Slot(slot) => in_pattern(slot),
            _ => None,
        });
        let is_idle = part.rewrite.as_ref().is_none_or(|rewrite| rewrite.is_empty());
        Some(match returned.collect() {
            Some(returned) if is_idle => Shortcut::Return(returned),
            _ => Shortcut::Rewrite(Inputs {
                elements: exposures().filter(|it| vars[it.register].is_read_by_rewrite).collect(),
                arguments: (0..parameters)
                    .filter(|&at| in_pattern(Slot(at as u32)).is_none())
                    .collect(),
            }),
        })
    }
}

/// As `apply_first`, or without a receiver as `has_match`, but for arguments that are not on the
/// stack and that can be read at no risk. None if nothing was done, and the call must go the long way.
#[inline(always)]
pub(crate) fn first_directly(
    m: &mut Machine,
    id: RuleId,
    args: &[Source],
    receiver: Option<&impl Receiver>,
) -> Result<Option<bool>, Fault> {
    let registers = &mut [0; INLINE_REGISTERS];
    let found = find(m, id, args, registers);
    let (Some(true), Some(receiver)) = (found, receiver) else { return Ok(found) };
    let rule = super::rule(m, id);
    match &rule.shortcut {
        Some(Shortcut::Return(returned)) => give(m, returned, registers, receiver)?,
        Some(Shortcut::Rewrite(inputs)) => {
            let (outer, start) = (m.base, m.stack.len());
            let result = rewrite(m, &rule, inputs, args, registers, receiver);
            m.base = outer;
            m.unwind_to(start);
            result?
        }
        None => {}
    }
    Ok(Some(true))
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn find(
    m: &mut Machine,
    id: RuleId,
    args: &[Source],
    registers: &mut [u32; INLINE_REGISTERS],
) -> Option<bool> {
    let rule = m.rules.rules.get(id.index())?.as_ref()?;
    if rule.shortcut.is_none() || m.rules.watch.is_on() {
        return None;
    }
    let plan = rule.part.problem.frameless_plan()?;
    let found = search::first_without_frame(m, &rule.part.problem, &plan, args, registers)?;
    if found {
        search::turn_rings(&mut m.store, &plan, registers);
    }
    Some(found)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn give(
    m: &mut Machine,
    returned: &[Exposure],
    registers: &[u32; INLINE_REGISTERS],
    receiver: &impl Receiver,
) -> Result<(), Fault> {
    for (position, element) in returned.iter().enumerate() {
        let elem = m.store.elem_at(registers[element.register]);
        match element.is_edge {
            true => receiver.receive(m, position, Value::Edge(elem))?,
            false => receiver.receive(m, position, Value::Node(elem))?,
        }
    }
    Ok(())
}

/// Leaves the rule's frame on the stack.
#[inline(never)]
fn rewrite(
    m: &mut Machine,
    rule: &Rule,
    inputs: &Inputs,
    args: &[Source],
    registers: &[u32; INLINE_REGISTERS],
    receiver: &impl Receiver,
) -> Result<(), Fault> {
    let (outer, start) = (m.base, m.stack.len());
    inputs.open_frame(m, rule.part.frame_size, args, registers)?;
    rule.rewrite(m, Instance::Bare).map_err(|fault| rule.blame(fault))?;
    m.base = outer;
    pass_on(m, start + rule.part.frame_size, receiver)
}

impl Inputs {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open_frame(
        &self,
        m: &mut Machine,
        size: usize,
        args: &[Source],
        registers: &[u32; INLINE_REGISTERS],
    ) -> Result<(), Fault> {
        let start = m.stack.len();
        m.push_nulls(size);
        for &position in &self.arguments {
            let value = args[position].get(m)?;
            m.stack[start + position].set(value);
        }
        m.base = start;
        search::expose(m, registers, &self.elements);
        Ok(())
    }
}

/// Hands over the values on the stack from `first` on.
#[cfg_attr(not(debug_assertions), inline(always))]
fn pass_on(m: &mut Machine, first: usize, receiver: &impl Receiver) -> Result<(), Fault> {
    for at in first..m.stack.len() {
        match m.stack[at] {
            Value::Node(node) => receiver.receive(m, at - first, Value::Node(node))?,
            ref mut other => {
                let value = std::mem::take(other);
                receiver.receive(m, at - first, value)?
            }
        }
    }
    Ok(())
}
