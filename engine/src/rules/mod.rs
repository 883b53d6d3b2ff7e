//! Matching and rewriting.
//!
//! A call's arguments are the values on the machine's stack from `start` on. The call takes them
//! off, and leaves there the values that its rewrites return. Callers count matches and rewrites.

mod matches;

use std::rc::Rc;

use graphlet_analysis::ir::RuleId;

pub use matches::Match;
pub(crate) use matches::{MatchMember, PartKind};

use crate::fault::{Fault, fail};
use crate::machine::Machine;

/// Rewrites the first match, and tells whether there was one.
pub(crate) fn apply_first(_m: &mut Machine, _rule: RuleId, _start: usize) -> Result<bool, Fault> {
    fail!("rules are not supported yet")
}

/// Tells whether there is a match. Nothing is returned.
pub(crate) fn has_match(_m: &mut Machine, _rule: RuleId, _start: usize) -> Result<bool, Fault> {
    fail!("rules are not supported yet")
}

/// Finds all matches, rewrites them, and gives their number.
pub(crate) fn apply_all(_m: &mut Machine, _rule: RuleId, _start: usize) -> Result<usize, Fault> {
    fail!("rules are not supported yet")
}

/// Finds up to `limit` matches. Nothing is returned.
pub(crate) fn find(
    _m: &mut Machine,
    _rule: RuleId,
    _start: usize,
    _limit: usize,
) -> Result<Vec<Rc<Match>>, Fault> {
    fail!("rules are not supported yet")
}

/// Rewrites a match of a rule, and pushes what it returns.
pub(crate) fn rewrite(_m: &mut Machine, _found: &Match) -> Result<(), Fault> {
    fail!("rules are not supported yet")
}
