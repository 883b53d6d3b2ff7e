//! What is recorded about each rule's calls on request: a profile, and why it never matched.

use std::time::{Duration, Instant};

use graphlet_analysis::ir::RuleId;

use super::why::{Explanation, why_not};
use crate::fault::Fault;
use crate::machine::Machine;

/// An explanation that nobody has asked for may take this many search steps.
const EXPLANATION_STEPS: u64 = 5_000_000;

#[derive(Default)]
pub(crate) struct Watch {
    /// Whether time and search steps are measured.
    pub(crate) profiles: bool,
    /// Whether a rule's first failure is explained, in case it never matches.
    pub(crate) explains: bool,
    /// The candidates and checks that all searches have tried.
    pub(super) steps: u64,
    /// The count of steps at which searches give up.
    budget: Option<u64>,
    records: Vec<Record>,
    /// The time and steps of the calls that the running rule has made.
    inner: (Duration, u64),
}

#[derive(Clone, Default)]
struct Record {
    calls: u64,
    matches: u64,
    steps: u64,
    time: Duration,
    failure: Option<Explanation>,
}

impl Watch {
    #[inline(always)]
    pub(super) fn is_on(&self) -> bool {
        self.profiles | self.explains
    }

    pub(super) fn is_over_budget(&self) -> bool {
        self.budget.is_some_and(|budget| self.steps > budget)
    }

    /// The rules that were called and never matched, as they failed at their first call.
    pub(crate) fn never_matched(&self) -> impl Iterator<Item = &Explanation> {
        self.records
            .iter()
            .filter(|record| record.matches == 0)
            .filter_map(|record| record.failure.as_ref())
    }
}

/// Runs a call that gives its number of matches, or None if it only rewrites.
#[inline(never)]
pub(super) fn record(
    m: &mut Machine,
    id: RuleId,
    start: usize,
    call: &mut dyn FnMut(&mut Machine) -> Result<Option<usize>, Fault>,
) -> Result<(), Fault> {
    let watch = &mut m.rules.watch;
    watch.records.resize(m.program.rules.len(), Record::default());
    let is_first = watch.explains && watch.records[id.index()].calls == 0;
    let args = is_first.then(|| m.stack[start..].to_vec());
    let outer = std::mem::take(&mut watch.inner);
    let (began, steps_before) = (watch.profiles.then(Instant::now), watch.steps);

    let found = call(m)?;

    let watch = &mut m.rules.watch;
    let spent = (began.map_or(Duration::ZERO, |began| began.elapsed()), watch.steps - steps_before);
    let inner = std::mem::replace(&mut watch.inner, (outer.0 + spent.0, outer.1 + spent.1));
    let record = &mut watch.records[id.index()];
    record.calls += u64::from(found.is_some());
    record.matches += found.unwrap_or(0) as u64;
    record.time += spent.0.saturating_sub(inner.0);
    record.steps += spent.1 - inner.1;
    if let Some(args) = args.filter(|_| found == Some(0)) {
        m.stack.extend(args);
        m.rules.watch.budget = Some(m.rules.watch.steps + EXPLANATION_STEPS);
        let failure = why_not(m, id, start);
        m.rules.watch.budget = None;
        m.rules.watch.records[id.index()].failure = failure?;
    }
    Ok(())
}

/// A table of the rules that were called, slowest first. A rule's figures leave out its `exec`s' rules.
pub(crate) fn profile(m: &Machine, only: Option<RuleId>) -> Vec<String> {
    let watch = &m.rules.watch;
    if !watch.profiles {
        return vec!["Nothing was measured: put `new set profile on` before the sequences.".into()];
    }
    let is_shown =
        |&(id, record): &(usize, &Record)| only.map_or(record.calls > 0, |only| only.index() == id);
    let mut rows: Vec<_> = watch.records.iter().enumerate().filter(is_shown).collect();
    rows.sort_by_key(|(_, record)| std::cmp::Reverse(record.time));
    let row = |(id, record): (usize, &Record)| {
        let Record { calls, matches, steps, time, .. } = record;
        let (name, time) = (&m.program.rules[id].name, time.as_secs_f64() * 1000.0);
        format!("{calls:>10} {matches:>10} {steps:>14} {time:>10.1}  {name}")
    };
    let head =
        format!("{:>10} {:>10} {:>14} {:>10}  rule", "calls", "matches", "search steps", "ms");
    [head].into_iter().chain(rows.into_iter().map(row)).collect()
}
