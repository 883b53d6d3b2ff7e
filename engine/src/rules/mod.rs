//! Matching and rewriting.
//!
//! A call's arguments are the values on the machine's stack from `start` on. The call takes them
//! off, and leaves there the values that its rewrites return. Callers count matches and rewrites.

mod matches;
mod part;
mod plan;
mod problem;
mod rewrite;
mod search;
mod yields;

use std::rc::Rc;

use graphlet_analysis::ir::{MatchType, RuleId, SubpatternId};

pub use matches::Match;
pub(crate) use matches::{MatchMember, PartKind};
use part::{Part, Rule};
pub(crate) use plan::explain;

use crate::fault::{Fault, fail};
use crate::machine::Machine;

/// What matching and rewriting keep in the machine.
#[derive(Default)]
pub(crate) struct State {
    /// Each is compiled at its first use.
    rules: Vec<Option<Rc<Rule>>>,
    subpatterns: Vec<Option<Rc<Part>>>,
    locks: search::Locks,
    deferred: Vec<rewrite::Deferred>,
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
    m.rules.rules[id.index()].insert(Rc::new(Rule::compile(&m.program, id))).clone()
}

#[inline]
fn subpattern(m: &mut Machine, id: SubpatternId) -> Rc<Part> {
    m.rules.subpatterns.resize(m.program.subpatterns.len(), None);
    let compile = || Rc::new(Part::of_subpattern(&m.program, id));
    m.rules.subpatterns[id.index()].get_or_insert_with(compile).clone()
}

/// Runs `work` in the rule's frame, and leaves only what it has pushed above the frame.
#[inline(always)]
fn call<T>(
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
        m.stack.swap(position, position + size);
    }
    m.unwind_to(start + returned);
    m.base = outer;
    result.map_err(|fault| fault.inside("rule", &rule.part.shape.name))
}

/// Rewrites the first match, and tells whether there was one.
pub(crate) fn apply_first(m: &mut Machine, id: RuleId, start: usize) -> Result<bool, Fault> {
    let rule = rule(m, id);
    call(m, &rule, start, |m| {
        if rule.part.is_plain {
            let found = search::first(m, &rule.part.problem, true)?;
            if found {
                rule.rewrite(m, &[])?;
            }
            return Ok(found);
        }
        let found = search::matches(m, &rule.part, 1)?.pop();
        found.as_ref().map(|found| rule.rewrite_match(m, found)).transpose()?;
        Ok(found.is_some())
    })
}

/// Tells whether there is a match. Nothing is returned.
pub(crate) fn has_match(m: &mut Machine, id: RuleId, start: usize) -> Result<bool, Fault> {
    let rule = rule(m, id);
    call(m, &rule, start, |m| match rule.part.is_plain {
        true => search::first(m, &rule.part.problem, true),
        false => Ok(!search::matches(m, &rule.part, 1)?.is_empty()),
    })
}

/// Finds all matches, rewrites them, and gives their number.
pub(crate) fn apply_all(m: &mut Machine, id: RuleId, start: usize) -> Result<usize, Fault> {
    let rule = rule(m, id);
    let limit = if m.max_matches == 0 { usize::MAX } else { m.max_matches };
    m.store.hold_deleted();
    let count = call(m, &rule, start, |m| {
        if rule.part.is_plain {
            let table = search::table(m, &rule.part.problem, limit)?;
            for row in 0..table.len() {
                m.poll()?;
                table.load(m, row);
                rule.rewrite(m, &[])?;
            }
            return Ok(table.len());
        }
        let matches = search::matches(m, &rule.part, limit)?;
        for found in &matches {
            m.poll()?;
            rule.rewrite_match(m, found)?;
        }
        Ok(matches.len())
    });
    m.store.release_deleted();
    count
}

/// Finds up to `limit` matches. Nothing is returned.
pub(crate) fn find(
    m: &mut Machine,
    id: RuleId,
    start: usize,
    limit: usize,
) -> Result<Vec<Rc<Match>>, Fault> {
    let rule = rule(m, id);
    call(m, &rule, start, |m| search::matches(m, &rule.part, limit))
}

/// Rewrites a match of a rule, and pushes what it returns.
pub(crate) fn rewrite(m: &mut Machine, found: &Match) -> Result<(), Fault> {
    let Some(&MatchType::Rule(id)) = found.match_type() else {
        fail!("a match of `{}` cannot be rewritten, since that is no rule", found.name());
    };
    let rule = rule(m, id);
    call(m, &rule, m.stack.len(), |m| rule.rewrite_match(m, found))
}
