//! Transactions, backtracking and pauses, on the store's change log.

use graphlet_analysis::ir::{RuleGroup, Sequence};

use super::Step;
use super::group::Group;
use crate::compute::Compiler;
use crate::fault::Fault;
use crate::machine::Machine;

/// Runs `work`, and undoes its changes unless it succeeds. After a fault they stay, to be looked at.
fn attempt(
    m: &mut Machine,
    uncounts: bool,
    work: impl FnOnce(&mut Machine) -> Result<bool, Fault>,
) -> Result<bool, Fault> {
    let (mark, rewrites) = (m.store.begin(&m.graph), m.rewrites_performed);
    let result = work(m);
    if !matches!(result, Ok(false)) {
        return result.and(m.store.commit(mark)).map(|()| true);
    }
    m.store.rollback(mark)?;
    if uncounts {
        m.rewrites_performed = rewrites;
    }
    Ok(false)
}

pub(super) fn compile(c: &mut Compiler, body: &Sequence, uncounts: bool) -> Step {
    let body = super::compile(c, body);
    Box::new(move |m| attempt(m, uncounts, &body))
}

pub(super) fn backtrack(c: &mut Compiler, group: &RuleGroup, shared: Option<&Sequence>) -> Step {
    let group = Group::compile(c, group);
    let shared = shared.map(|shared| super::compile(c, shared));
    Box::new(move |m| {
        for entry in group.find(m)? {
            if attempt(m, true, |m| group.proceed(m, &entry, shared.as_ref()))? {
                return Ok(true);
            }
        }
        Ok(false)
    })
}

pub(super) fn pause(c: &mut Compiler, body: &Sequence) -> Step {
    let body = super::compile(c, body);
    Box::new(move |m| {
        let before = m.store.set_paused(true);
        let result = body(m);
        m.store.set_paused(before);
        result
    })
}
