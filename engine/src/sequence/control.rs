//! Connectives, decisions and loops.

use graphlet_analysis::ir::{Combine, Connective, Iteration, Link, Repetitions, Sequence, Target};

use super::choice::either_order;
use super::{Step, compile, compile_all};
use crate::compute::Compiler;
use crate::fault::{Blame, Fault, Place};
use crate::machine::Machine;

/// Whether `result` settles a lazy connective, so that no further operand runs.
#[inline(always)]
pub(super) fn settles(connective: Connective, result: bool) -> bool {
    matches!((connective, result), (Connective::LazyOr, true) | (Connective::LazyAnd, false))
}

#[inline(always)]
pub(super) fn connect(connective: Connective, left: bool, right: bool) -> bool {
    match connective {
        Connective::ThenLeft => left,
        Connective::ThenRight => right,
        Connective::Or | Connective::LazyOr => left | right,
        Connective::Xor => left ^ right,
        Connective::And | Connective::LazyAnd => left & right,
    }
}

pub(super) fn chain(c: &mut Compiler, first: &Sequence, links: &[Link]) -> Step {
    let Some(&Link { connective, is_random, .. }) = links.last() else { return compile(c, first) };
    // The last links, as far as they are alike, become one loop.
    let is_alike = |link: &&Link| link.connective == connective && !link.is_random;
    let length = links.iter().rev().take_while(is_alike).count().max(1);
    let (earlier, last) = links.split_at(links.len() - length);
    let mut operands = vec![c.descend(|c| chain(c, first, earlier))];
    operands.extend(compile_all(c, last.iter().map(|link| &link.operand)));
    if is_random {
        return either_order(connective, operands);
    }
    // One closure for each connective, so that its logic is folded into the loop.
    macro_rules! specialised {
        ($($name:ident),*) => {
            match connective {$(
                Connective::$name => Box::new(move |m| run_chain(m, Connective::$name, &operands)),
            )*}
        };
    }
    specialised!(ThenLeft, ThenRight, LazyOr, LazyAnd, Or, Xor, And)
}

#[inline(always)]
fn run_chain(m: &mut Machine, connective: Connective, operands: &[Step]) -> Result<bool, Fault> {
    let Some((first, rest)) = operands.split_first() else { return Ok(true) };
    let mut result = first(m)?;
    for operand in rest {
        if settles(connective, result) {
            break;
        }
        result = connect(connective, result, operand(m)?);
    }
    Ok(result)
}

pub(super) fn repeat(
    c: &mut Compiler,
    body: &Sequence,
    repetitions: &Repetitions,
    place: Place,
) -> Step {
    let body = compile(c, body);
    match repetitions {
        Repetitions::Exactly(count) => {
            let count = c.int(count);
            Box::new(move |m| {
                let count = count(m)?.into();
                Ok(rounds(m, &body, count)? >= count)
            })
        }
        Repetitions::Between { min, max } => {
            let (min, max) = (c.int(min), max.as_ref().map(|max| c.int(max)));
            Box::new(move |m| {
                let min = i64::from(min(m)?);
                let max = max.as_ref().map(|max| max(m)).transpose()?.map_or(i64::MAX, i64::from);
                if max < min {
                    let message =
                        format!("a loop cannot run at least {min} and at most {max} times");
                    return Err(Fault::new(message).at(&place));
                }
                Ok(rounds(m, &body, max)? >= min)
            })
        }
    }
}

/// Runs `body` until it fails, `max` times at most, and counts its successes.
#[inline]
fn rounds(m: &mut Machine, body: &Step, max: i64) -> Result<i64, Fault> {
    let mut done = 0;
    while done < max && body(m)? {
        m.poll()?;
        done += 1;
    }
    Ok(done)
}

pub(super) fn store(
    c: &mut Compiler,
    body: &Sequence,
    combine: Combine,
    target: &Target,
    place: Place,
) -> Step {
    let (body, assign) = (compile(c, body), c.assign(target));
    Box::new(move |m| {
        let result = body(m)?;
        // `|>` can only set its target, and `&>` only clear it.
        if !matches!((combine, result), (Combine::Or, false) | (Combine::And, true)) {
            assign(m, result.into()).at(&place)?;
        }
        Ok(true)
    })
}

pub(super) fn decide(
    c: &mut Compiler,
    condition: &Sequence,
    then: &Sequence,
    otherwise: Option<&Sequence>,
) -> Step {
    let (condition, then) = (compile(c, condition), compile(c, then));
    match otherwise.map(|otherwise| compile(c, otherwise)) {
        Some(otherwise) => Box::new(move |m| if condition(m)? { then(m) } else { otherwise(m) }),
        None => Box::new(move |m| if condition(m)? { then(m) } else { Ok(true) }),
    }
}

pub(super) fn for_each(
    c: &mut Compiler,
    iteration: &Iteration,
    body: &Sequence,
    place: Place,
) -> Step {
    let (each, body) = (c.iteration(iteration), compile(c, body));
    Box::new(move |m| {
        let mut all = true;
        each(m, &mut |m| {
            m.poll()?;
            all &= body(m)?;
            Ok(true)
        })
        .at(&place)?;
        Ok(all)
    })
}
