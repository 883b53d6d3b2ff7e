//! Sequences whose course is left to chance or to the user.
//!
//! A seeded run repeats GrGen.NET's only if every draw is made, also one with a single outcome.

use graphlet_analysis::ir::{Connective, Sequence, Target, Type};
use smallvec::SmallVec;

use super::control::{connect, settles};
use super::{Step, compile_all};
use crate::compute::Compiler;
use crate::fault::{Blame, Fault, Place, fail};
use crate::formats::parse_value;
use crate::machine::Machine;
use crate::value::Value;

pub(super) fn either_order(connective: Connective, pair: Vec<Step>) -> Step {
    Box::new(move |m| {
        let first = m.random.below(2);
        let early = pair[first](m)?;
        if settles(connective, early) {
            return Ok(early);
        }
        let late = pair[1 - first](m)?;
        let (left, right) = if first == 0 { (early, late) } else { (late, early) };
        Ok(connect(connective, left, right))
    })
}

pub(super) fn any_order(c: &mut Compiler, connective: Connective, operands: &[Sequence]) -> Step {
    let operands = compile_all(c, operands);
    Box::new(move |m| {
        let mut waiting: SmallVec<[&Step; 8]> = operands.iter().collect();
        let mut result = matches!(connective, Connective::And | Connective::LazyAnd);
        while !waiting.is_empty() && !settles(connective, result) {
            let next = waiting.remove(m.random.below(waiting.len()));
            result = connect(connective, result, next(m)?);
        }
        Ok(result)
    })
}

pub(super) fn weighted(c: &mut Compiler, choices: &[(f64, Sequence)]) -> Step {
    let steps = compile_all(c, choices.iter().map(|(_, sequence)| sequence));
    let mut total = 0.0;
    let running_total = |(weight, _): &(f64, Sequence)| {
        total += weight;
        total
    };
    let ends: Vec<f64> = choices.iter().map(running_total).collect();
    Box::new(move |m| {
        let point = m.random.double() * total;
        let chosen = steps.get(ends.partition_point(|&end| end < point)).or(steps.last());
        chosen.map_or(Ok(true), |step| step(m))
    })
}

pub(super) fn ask(c: &mut Compiler, target: &Target, ty: &Type, place: Place) -> Step {
    let (assign, ty) = (c.assign(target), ty.clone());
    Box::new(move |m| {
        let answer = m.ask_for(&ty).at(&place)?;
        assign(m, answer).at(&place)?;
        Ok(true)
    })
}

impl Machine {
    /// Asks until the user gives a value of the type.
    pub(crate) fn ask_for(&mut self, ty: &Type) -> Result<Value, Fault> {
        let what = if ty.is_element() { "the name of an element" } else { "a value" };
        let question = format!("Enter {what} of type {}: ", self.spell(ty));
        loop {
            let Some(answer) = self.host.read_line(&question) else {
                fail!("asking for a value needs someone at the keyboard");
            };
            let value = match self.store.element_named(self.graph.id(), answer.trim()) {
                Some(element) if ty.is_element() => self.convert(self.store.value(element), ty),
                _ if *ty == Type::String && !answer.starts_with('"') => Ok(answer.into()),
                _ => parse_value(self, &answer, ty),
            };
            match value {
                Ok(value) => return Ok(value),
                Err(fault) => self.host.report(fault.message()),
            }
        }
    }
}
