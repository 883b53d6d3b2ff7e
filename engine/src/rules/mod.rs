//! Matching and rewriting.
//!
//! A call's arguments are the values on the machine's stack from `start` on. The call takes them
//! off, and leaves there the values that its rewrites return. Callers count matches and rewrites.

#[cfg(test)]
mod brute_force;
mod direct;
mod found;
mod instance;
mod matches;
mod packed;
mod part;
mod plan;
mod problem;
mod rewrite;
mod search;
mod symmetry;
mod watch;
mod why;
mod yields;

use std::rc::Rc;

use graphlet_analysis::ir::{MatchType, RuleId, SubpatternId};

pub(crate) use direct::{Receiver, first_directly};
use found::Found;
pub(crate) use found::{Pick, Tally};
use instance::Instance;
pub use matches::Match;
pub(crate) use matches::PartKind;
use part::{Part, Rule};
pub(crate) use plan::explain;
pub(crate) use symmetry::distinct;
pub(crate) use watch::profile;
pub use why::Explanation;
pub(crate) use why::why_not;

use crate::fault::{Fault, fail};
use crate::graph::Elem;
use crate::machine::Machine;
use crate::value::Value;

/// What matching and rewriting keep in the machine.
#[derive(Default)]
pub(crate) struct State {
    /// Each is compiled at its first use.
    rules: Vec<Option<Rc<Rule>>>,
    subpatterns: Vec<Option<Rc<Part>>>,
    locks: search::Locks,
    sharing: search::Sharing,
    /// The memory of finished tables of matches.
    spare_cells: Vec<Vec<Elem>>,
    spare_driver: search::Spare,
    deferred: Vec<rewrite::Deferred>,
    pub(crate) watch: watch::Watch,
}

impl State {
    pub(crate) fn forget_code(&mut self) {
        (self.rules, self.subpatterns) = Default::default();
    }
}

#[inline(always)]
fn rule(m: &mut Machine, id: RuleId) -> Rc<Rule> {
    match m.rules.rules.get(id.index()) {
        Some(Some(rule)) => rule.clone(),
        _ => compile_rule(m, id),
    }
}

#[cold]
fn compile_rule(m: &mut Machine, id: RuleId) -> Rc<Rule> {
    m.rules.rules.resize(m.program.rules.len(), None);
    let rule = Rc::new(Rule::compile(&m.program, &m.debug, id));
    m.rules.rules[id.index()].insert(rule).clone()
}

#[inline]
fn subpattern(m: &mut Machine, id: SubpatternId) -> Rc<Part> {
    m.rules.subpatterns.resize(m.program.subpatterns.len(), None);
    let compile = || Rc::new(Part::of_subpattern(&m.program, &m.debug, id));
    m.rules.subpatterns[id.index()].get_or_insert_with(compile).clone()
}

/// Runs `work` in the rule's frame, and leaves only what it has pushed above the frame.
#[inline(always)]
fn in_frame<T>(
    m: &mut Machine,
    rule: &Rule,
    start: usize,
    work: impl FnOnce(&mut Machine) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let (outer, size) = (m.base, rule.part.frame_size);
    let _ = m.push_frame_from(start, size);
    let result = work(m);
    let returned = if result.is_ok() { m.stack.len() - start - size } else { 0 };
    for position in start..start + returned {
        match m.stack[position + size] {
            Value::Node(node) => m.stack[position].set_elem(node, false),
            _ => m.stack.swap(position, position + size),
        }
    }
    m.unwind_to(start + returned);
    m.base = outer;
    result.map_err(|fault| rule.blame(fault))
}

impl Rule {
    #[cold]
    fn blame(&self, fault: Fault) -> Fault {
        fault.inside("rule", &self.part.shape.name)
    }
}

/// Runs `work` in the rule's frame. `count` tells the number of matches from its result.
#[inline(always)]
fn call<T: Default>(
    m: &mut Machine,
    id: RuleId,
    start: usize,
    count: fn(&T) -> Option<usize>,
    work: impl Fn(&mut Machine, &Rule) -> Result<T, Fault>,
) -> Result<T, Fault> {
    let rule = rule(m, id);
    let run = |m: &mut Machine| in_frame(m, &rule, start, |m| work(m, &rule));
    if !m.rules.watch.is_on() {
        return run(m);
    }
    let mut result = T::default();
    watch::record(m, id, start, &mut |m| {
        result = run(m)?;
        Ok(count(&result))
    })?;
    Ok(result)
}

/// Rewrites the first match, and tells whether there was one.
pub(crate) fn apply_first(m: &mut Machine, id: RuleId, start: usize) -> Result<bool, Fault> {
    call(
        m,
        id,
        start,
        |&found| Some(usize::from(found)),
        #[inline(always)]
        |m, rule| {
            if !rule.part.is_plain {
                return Ok(rule.apply(m, 1, Pick::All)?.found > 0);
            }
            let found = search::first(m, &rule.part.problem, true)?;
            if found {
                rule.rewrite(m, Instance::Bare)?;
            }
            Ok(found)
        },
    )
}

/// Tells whether there is a match. Nothing is returned.
pub(crate) fn has_match(m: &mut Machine, id: RuleId, start: usize) -> Result<bool, Fault> {
    call(
        m,
        id,
        start,
        |&found| Some(usize::from(found)),
        |m, rule| match rule.part.is_plain {
            true => search::first(m, &rule.part.problem, true),
            false => Ok(Found::search(m, &rule.part, 1)?.len() > 0),
        },
    )
}

/// Finds all matches, and then rewrites those that it picks.
pub(crate) fn apply_all(
    m: &mut Machine,
    id: RuleId,
    start: usize,
    pick: Pick,
) -> Result<Tally, Fault> {
    let limit = m.match_limit();
    m.store.hold_deleted();
    let count = |tally: &Tally| Some(tally.found);
    let tally = call(m, id, start, count, |m, rule| rule.apply(m, limit, pick));
    m.store.release_deleted();
    tally
}

/// Finds up to `limit` matches. Nothing is returned.
pub(crate) fn find(
    m: &mut Machine,
    id: RuleId,
    start: usize,
    limit: usize,
) -> Result<Vec<Rc<Match>>, Fault> {
    call(
        m,
        id,
        start,
        |found: &Vec<_>| Some(found.len()),
        |m, rule| Found::search(m, &rule.part, limit)?.into_trees(m, &rule.part),
    )
}

/// Rewrites a match of a rule, and pushes what it returns.
pub(crate) fn rewrite(m: &mut Machine, found: &Match) -> Result<(), Fault> {
    let Some(&MatchType::Rule(id)) = found.match_type() else {
        fail!("a match of `{}` cannot be rewritten, since that is no rule", found.name());
    };
    call(
        m,
        id,
        m.stack.len(),
        |()| None,
        |m, rule| {
            found.load(m);
            rule.rewrite(m, Instance::Tree(found))
        },
    )
}
