//! Steps as a flat list of instructions, each of which tells where to go when it passes or fails.
//!
//! Backtracking and inlined patterns are mere jumps, so a search needs no stack, and can be
//! stopped and resumed at any instruction.

use std::ops::Range;

use super::steps::{Bridge, End, Ends, Follow, Given, Lookup, Recheck, Register, Step, Unseen};
use crate::graph::Side;
use crate::rules::problem::{Comparison, Within};

pub(in crate::rules) struct Code {
    pub(in crate::rules) instructions: Box<[Instruction]>,
    pub(in crate::rules) start: Jump,
    /// For each number of steps, the way to their next match.
    retries: Box<[Jump]>,
}

#[repr(C)]
pub(in crate::rules) struct Instruction {
    pub(in crate::rules) then: Jump,
    pub(in crate::rules) otherwise: Jump,
    pub(in crate::rules) op: Op,
}

#[derive(Clone, Copy)]
pub(in crate::rules) struct Jump {
    pub(in crate::rules) to: u32,
    pub(in crate::rules) candidate: Candidate,
}

/// Where an instruction with a choice goes on.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u32)]
pub(in crate::rules) enum Candidate {
    First,
    Next,
    /// The one that it took last.
    Same,
}

/// A tag of its own spares the dispatch some arithmetic.
#[repr(u32)]
pub(in crate::rules) enum Op {
    Matched,
    Exhausted,
    Given(Box<[Given]>),
    Lookup(Lookup),
    /// Walks one ring, to a node that is not known yet.
    FollowOut(Follow, Side),
    /// Walks one ring between two known nodes.
    FollowTo(Follow),
    FollowEitherWay(Follow),
    Ends(Ends),
    Within(Within<Register>, Box<Comparison<Register>>),
    Compare(Box<Comparison<Register>>),
    Recheck(Recheck),
    Unseen(Unseen),
    Bridge(Bridge),
    /// The step at this position runs code, which only the machine can do.
    Delegated(usize),
}

impl Jump {
    const MATCHED: Jump = Jump::first(0);
    pub(in crate::rules) const EXHAUSTED: Jump = Jump::first(1);

    const fn first(to: usize) -> Jump {
        Jump { to: to as u32, candidate: Candidate::First }
    }
}

impl Code {
    /// The code for a part of a plan's steps.
    pub(in crate::rules) fn of(steps: &[Step], part: Range<usize>) -> Code {
        let ending = |op| Instruction { then: Jump::MATCHED, otherwise: Jump::EXHAUSTED, op };
        let mut instructions = vec![ending(Op::Matched), ending(Op::Exhausted)];
        let exits = [Jump::MATCHED, Jump::EXHAUSTED];
        let (start, retries) = link(&mut instructions, &steps[part.clone()], part.start, exits);
        instructions[0].otherwise = retries[part.len()];
        Code { instructions: instructions.into(), start, retries: retries.into() }
    }

    #[inline(always)]
    pub(in crate::rules) fn at(&self, jump: Jump) -> &Instruction {
        &self.instructions[jump.to as usize]
    }

    /// The way to the next match of its first `count` steps.
    pub(in crate::rules) fn retry(&self, count: usize) -> Jump {
        self.retries[count]
    }

    /// The way to its next match.
    #[inline(always)]
    pub(in crate::rules) fn next_match(&self) -> Jump {
        self.at(Jump::MATCHED).otherwise
    }
}

/// Adds instructions for steps that begin at `offset` in their plan. Gives the way in, and for each
/// number of steps the way back into them.
fn link(
    instructions: &mut Vec<Instruction>,
    steps: &[Step],
    offset: usize,
    [success, failure]: [Jump; 2],
) -> (Jump, Vec<Jump>) {
    let (mut retries, mut places) = (vec![failure], Vec::new());
    for (position, step) in steps.iter().enumerate() {
        let (place, otherwise) = (Jump::first(instructions.len()), retries[position]);
        let op = Op::of(step, offset + position);
        instructions.extend(op.map(|op| Instruction { then: success, otherwise, op }));
        places.push(place);
        let again = Jump { candidate: Candidate::Next, ..place };
        retries.push(if step.has_choice() { again } else { otherwise });
    }
    let mut next = success;
    for ((step, place), &back) in steps.iter().zip(places).zip(&retries).rev() {
        next = match step {
            Step::Inlined(inlined) => {
                let (hit, miss) = if inlined.negative { (back, next) } else { (next, back) };
                let cases = inlined.cases.iter().rev();
                cases.fold(miss, |miss, case| link(instructions, case, 0, [hit, miss]).0)
            }
            _ => {
                instructions[place.to as usize].then = next;
                place
            }
        };
    }
    (next, retries)
}

impl Op {
    fn of(step: &Step, position: usize) -> Option<Op> {
        Some(match step {
            Step::Given(all) => Op::Given(all[..].into()),
            Step::Lookup(lookup) => Op::Lookup(lookup.clone()),
            Step::Follow(follow) => match (follow.sides, &follow.far) {
                ([_], End::Is(_)) => Op::FollowTo(follow.clone()),
                (&[side], _) => Op::FollowOut(follow.clone(), side),
                _ => Op::FollowEitherWay(follow.clone()),
            },
            Step::Ends(ends) => Op::Ends(ends.clone()),
            Step::Compare(comparison) => match comparison.within() {
                Some(within) => Op::Within(within, comparison.clone()),
                None => Op::Compare(comparison.clone()),
            },
            Step::Recheck(check) => Op::Recheck(check.clone()),
            Step::Unseen(unseen) => Op::Unseen(unseen.clone()),
            Step::Bridge(bridge) => Op::Bridge(bridge.clone()),
            Step::Computed(_) | Step::Check(_) => Op::Delegated(position),
            Step::Inlined(_) => return None,
        })
    }
}
