//! Yielding: after a match is complete, `def` variables go down its tree and values come back up.

use std::rc::Rc;

use graphlet_analysis::ir::{self, MatchType, PatternOwner, Stmt, StmtKind, Type, YieldStep};

use super::matches::Match;
use super::part::{self, Child, Part};
use super::problem::{Problem, Test};
use crate::compute::{Compiler, Eval, IteratedUse};
use crate::fault::Fault;
use crate::machine::{Machine, Slot};
use crate::sequence::Filters;
use crate::value::Value;

pub(super) struct Yields {
    /// Whether this pattern or one inside it has anything to yield.
    pub(super) is_needed: bool,
    /// Whether this very pattern has.
    pub(super) has_own: bool,
    /// The iterateds whose matches the code counts, with the slot of that number.
    pub(super) counts: Vec<(usize, Slot)>,
    defs: Eval<()>,
    /// The independents that yield, and the slots that keep their matches.
    independents: Vec<(Rc<Part>, Slot)>,
    /// The iterateds whose matches the code reads, with the slot and type of that array.
    arrays: Vec<(usize, Slot, Rc<Type>)>,
    steps: Vec<Step>,
}

enum Step {
    Block(Eval<()>),
    Filter(usize, Filters),
}

/// Gives each `def` its first value.
pub(super) fn compile_defs(c: &mut Compiler, defs: &[ir::Def]) -> Eval<()> {
    let declare = |def: &ir::Def| Stmt {
        kind: StmtKind::Declare(def.local, def.initial.clone()),
        loc: c.locals[def.local.index()].loc,
    };
    let declarations: Vec<_> = defs.iter().map(declare).collect();
    c.block(&declarations)
}

impl Yields {
    /// Comes after all other code of the pattern, to see which iterateds that reads.
    pub(super) fn compile(
        c: &mut Compiler,
        pattern: &ir::Pattern,
        owner: PatternOwner,
        problem: &Problem,
        children: &[Child],
    ) -> Yields {
        let position = |id| pattern.iterateds.iter().position(|iterated| iterated.id == id);
        let defs = compile_defs(c, &pattern.defs);
        let step = |step: &YieldStep| match step {
            YieldStep::Block(statements) => Some(Step::Block(c.block(statements))),
            YieldStep::Filter(id, calls) => {
                Some(Step::Filter(position(*id)?, Filters::compile(c, calls)))
            }
        };
        let steps: Vec<_> = pattern.yields.iter().filter_map(step).collect();
        let count = |&(used, slot): &(_, Slot)| match used {
            IteratedUse::Count(id) => Some((position(id)?, slot)),
            IteratedUse::Matches(_) => None,
        };
        let counts = c.used_iterateds().iter().filter_map(count).collect();
        let array = |&(used, slot): &(_, Slot)| {
            let IteratedUse::Matches(id) = used else { return None };
            let name = pattern.iterateds[position(id)?].pattern.name.clone();
            Some((
                position(id)?,
                slot,
                Rc::new(Type::Array(Type::Match(MatchType::Iterated(owner, name)).into())),
            ))
        };
        let arrays: Vec<_> = c.used_iterateds().iter().filter_map(array).collect();
        let independent = |test: &Test| match test {
            Test::Guard(guard) => Some((guard.part.clone(), guard.result?)),
            _ => None,
        };
        let independents: Vec<_> =
            problem.checks.iter().filter_map(|check| independent(&check.test)).collect();
        let yields = |child: &Child| match child {
            Child::Iterated { part, .. } => part.yields.is_needed,
            Child::Alternative(cases) => cases.iter().any(|case| case.yields.is_needed),
            // The subpattern may not be compiled yet, since it may be this very one.
            Child::Usage(_) => true,
        };
        let is_idle = pattern.defs.is_empty()
            && steps.is_empty()
            && arrays.is_empty()
            && independents.is_empty();
        Yields {
            is_needed: !is_idle || children.iter().any(yields),
            has_own: !is_idle,
            counts,
            defs,
            independents,
            arrays,
            steps,
        }
    }

    pub(super) fn has_independents(&self) -> bool {
        !self.independents.is_empty()
    }

    fn fill_arrays(&self, m: &mut Machine, found: &Match) {
        for &(child, slot) in &self.counts {
            m.set_slot(slot, Value::Int(found.parts.borrow()[child].len() as i32));
        }
        for (child, slot, ty) in &self.arrays {
            let matches = found.parts.borrow()[*child].clone();
            m.set_slot(*slot, Value::collection(ty.clone(), matches.into_iter().map(Value::Match)));
        }
    }
}

impl Part {
    /// Runs the yields of a match whose frame is the current one.
    pub(super) fn run_yields(&self, m: &mut Machine, found: &Match) -> Result<(), Fault> {
        let yields = &self.yields;
        (yields.defs)(m)?;
        for is_usage in [true, false] {
            for (child, matches) in self.children.iter().zip(found.parts.borrow().iter()) {
                if matches!(child, Child::Usage(_)) == is_usage {
                    // GrGen.NET lets the last instance of an iterated yield first.
                    matches.iter().rev().try_for_each(|inner| yield_from(m, child, inner))?;
                }
            }
        }
        for (part, slot) in &yields.independents {
            if let Value::Match(inner) = m.slot(*slot).clone() {
                part.run_yields(m, &inner)?;
            }
        }
        yields.fill_arrays(m, found);
        for step in &yields.steps {
            match step {
                Step::Block(block) => block(m)?,
                Step::Filter(child, filters) => {
                    let mut matches = found.parts.borrow()[*child].clone();
                    filters.apply(m, &mut matches)?;
                    found.parts.borrow_mut()[*child] = matches;
                    yields.fill_arrays(m, found);
                }
            }
        }
        Ok(())
    }
}

fn yield_from(m: &mut Machine, child: &Child, found: &Match) -> Result<(), Fault> {
    let part = child.part_of(m, found);
    let run = |m: &mut Machine| part.run_yields(m, found);
    match child {
        _ if !part.yields.is_needed => Ok(()),
        Child::Usage(usage) => {
            part::inside(m, found, part::outputs(&usage.outputs, part.signature[0]), run)
                .map_err(|fault| fault.inside("pattern", &part.shape.name))
        }
        _ => part::inside(m, found, part.captures.iter().copied(), run),
    }
}
