//! Yielding: after a match is complete, `def` variables go down its tree and values come back up.

use std::rc::Rc;

use graphlet_analysis::ir::{self, MatchType, PatternOwner, Stmt, StmtKind, Type, YieldStep};

use super::instance::{self, Instance, Order, Visit};
use super::matches::Match;
use super::part::{Child, Part};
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
    has_filters: bool,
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
        let is_idle = pattern.defs.is_empty()
            && steps.is_empty()
            && arrays.is_empty()
            && independents.is_empty();
        Yields {
            is_needed: !is_idle || children.iter().any(Child::may_yield),
            has_own: !is_idle,
            has_filters: steps.iter().any(|step| matches!(step, Step::Filter(..))),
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

    /// Whether code takes the matches of an iterated as values.
    #[inline]
    pub(super) fn needs_trees(&self) -> bool {
        self.has_filters || !self.arrays.is_empty()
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
    pub(super) fn run_yields(&self, m: &mut Machine, found: Instance) -> Result<(), Fault> {
        let yields = &self.yields;
        (yields.defs)(m)?;
        for is_usage in [true, false] {
            for (at, child) in self.children.iter().enumerate() {
                if matches!(child, Child::Usage(_)) == is_usage && child.may_yield() {
                    // GrGen.NET lets the last instance of an iterated yield first.
                    found.for_each_nested(
                        m,
                        (self, at),
                        Order::LastToFirst,
                        |m, part, inner| yield_from(m, child, part, inner),
                    )?;
                }
            }
        }
        for (part, slot) in &yields.independents {
            if let Value::Match(inner) = m.slot(*slot).clone() {
                part.run_yields(m, Instance::Tree(&inner))?;
            }
        }
        let tree = if let Instance::Tree(tree) = found { Some(tree) } else { None };
        tree.inspect(|tree| yields.fill_arrays(m, tree));
        for step in &yields.steps {
            match (step, tree) {
                (Step::Block(block), _) => block(m)?,
                (Step::Filter(child, filters), Some(tree)) => {
                    let mut matches = found.nested_trees(*child);
                    filters.apply(m, &mut matches)?;
                    tree.parts.borrow_mut()[*child] = matches;
                    yields.fill_arrays(m, tree);
                }
                (Step::Filter(..), None) => unreachable!("a pattern with filters needs trees"),
            }
        }
        Ok(())
    }
}

impl Child {
    fn may_yield(&self) -> bool {
        match self {
            Child::Iterated { part, .. } => part.yields.is_needed,
            Child::Alternative(cases) => cases.iter().any(|case| case.yields.is_needed),
            // The subpattern may not be compiled yet, since it may be the one that uses it.
            Child::Usage(_) => true,
        }
    }
}

fn yield_from(m: &mut Machine, child: &Child, part: &Part, found: Instance) -> Result<(), Fault> {
    let run = |m: &mut Machine| part.run_yields(m, found);
    match child {
        _ if !part.yields.is_needed => Ok(()),
        Child::Usage(usage) => {
            let outputs = instance::outputs(&usage.outputs, part.signature[0]);
            let result = found.inside(m, part, Visit::Yield, outputs, run);
            result.map_err(|fault| fault.inside("pattern", &part.shape.name))
        }
        _ => found.inside(m, part, Visit::Yield, part.captures.iter().copied(), run),
    }
}
