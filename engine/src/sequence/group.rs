//! Several rules whose matches form one list.

use std::rc::Rc;

use graphlet_analysis::ir::RuleGroup;
use rustc_hash::FxHashMap;

use super::passing::Columns;
use super::rule_call::{Call, holding_deleted};
use super::{Filters, Step, compile};
use crate::compute::Compiler;
use crate::fault::{Fault, fail};
use crate::machine::Machine;
use crate::rules::Match;

pub(super) struct Group {
    members: Vec<(Call, Option<Step>)>,
    filters: Filters,
}

/// A match, and the position in the group of the call that found it.
pub(super) type Entry = (usize, Rc<Match>);

impl Group {
    pub(super) fn compile(c: &mut Compiler, group: &RuleGroup) -> Self {
        let members = group.rules.iter().map(|rule| {
            let call = Call::compile(c, &rule.call);
            (call, rule.continuation.as_ref().map(|sequence| compile(c, sequence)))
        });
        Self { members: members.collect(), filters: Filters::compile(c, &group.filters) }
    }

    pub(super) fn find(&self, m: &mut Machine) -> Result<Vec<Entry>, Fault> {
        let mut entries = Vec::new();
        for (position, (call, _)) in self.members.iter().enumerate() {
            entries.extend(call.find_all(m)?.into_iter().map(|found| (position, found)));
        }
        if self.filters.is_empty() { Ok(entries) } else { self.filter(m, &entries) }
    }

    fn filter(&self, m: &mut Machine, entries: &[Entry]) -> Result<Vec<Entry>, Fault> {
        let mut matches = entries.iter().map(|(_, found)| found.clone()).collect();
        self.filters.apply(m, &mut matches)?;
        let finders: FxHashMap<_, _> =
            entries.iter().map(|(position, found)| (Rc::as_ptr(found), *position)).collect();
        let entry = |found: Rc<Match>| {
            // A match that a filter has cloned goes to the first call of its rule.
            let by_rule = || self.members.iter().position(|(call, _)| call.can_rewrite(&found));
            match finders.get(&Rc::as_ptr(&found)).copied().or_else(by_rule) {
                Some(position) => Ok((position, found)),
                None => fail!("a filter added a match that belongs to none of the rules called"),
            }
        };
        matches.into_iter().map(entry).collect()
    }

    /// Rewrites one match and runs its rule's continuation, or else `shared`.
    pub(super) fn proceed(
        &self,
        m: &mut Machine,
        (position, found): &Entry,
        shared: Option<&Step>,
    ) -> Result<bool, Fault> {
        let (call, own) = &self.members[*position];
        if !call.is_test_only() {
            call.rewrite_and_assign(m, found)?;
        }
        own.as_ref().or(shared).map_or(Ok(true), |continuation| continuation(m))
    }
}

pub(super) fn apply_all(c: &mut Compiler, group: &RuleGroup) -> Step {
    let group = Group::compile(c, group);
    Box::new(move |m| {
        let entries = group.find(m)?;
        let calls = || group.members.iter().map(|(call, _)| call);
        let mut returned: Vec<_> = calls().map(|call| Columns::new(call.outputs())).collect();
        holding_deleted(m, |m| {
            entries.iter().try_for_each(|(position, found)| match &group.members[*position] {
                (call, _) if call.is_test_only() => Ok(()),
                (call, _) => call.rewrite_into(m, found, 0, &mut returned[*position]),
            })
        })?;
        calls().zip(returned).try_for_each(|(call, columns)| call.assign_columns(m, columns))?;
        Ok(!entries.is_empty())
    })
}

pub(super) fn prefixed(c: &mut Compiler, group: &RuleGroup) -> Step {
    let group = Group::compile(c, group);
    Box::new(move |m| {
        let entries = group.find(m)?;
        holding_deleted(m, |m| {
            entries.iter().try_fold(false, |any, entry| Ok(any | group.proceed(m, entry, None)?))
        })
    })
}
