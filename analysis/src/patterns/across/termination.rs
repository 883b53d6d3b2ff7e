//! Repetitions and recursions that never end, or never succeed.

use rustc_hash::FxHashSet;

use super::{Bodies, Findings};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::rules::{ENDLESS_PATTERN, NO_EFFECT, UNMATCHABLE_PATTERN};
use crate::ir::{Binding, ExprKind, Iterated, LocalId, Pattern, SubpatternId};

pub(super) fn check(bodies: &Bodies, findings: &mut Findings) {
    let consuming = bodies.solve(true, consumes);
    for body in bodies.all() {
        body.pattern.for_each(&mut |pattern| {
            let problems = pattern
                .iterateds
                .iter()
                .filter_map(|iterated| idle_repetition(iterated, &consuming));
            findings.extend(problems.map(|problem| (body.owner, problem)));
        });
    }

    let grounded = bodies.solve(false, consumes);
    let idle_uses: Vec<_> =
        bodies.subpatterns.iter().map(|body| idle_usages(&body.pattern, &grounded)).collect();
    let finite = bodies.solve(false, can_finish);
    for id in (0..bodies.subpatterns.len()).map(SubpatternId::new) {
        let body = bodies.subpattern(id);
        let (name, head) = (&body.pattern.name, body.pattern.head);
        let problem = if reaches_itself(id, &idle_uses) {
            Diagnostic::new(
                ENDLESS_PATTERN,
                head,
                format!("`{name}` can use itself again without matching anything"),
            )
            .hint("match a node or an edge, or test a condition, on the way to the recursive use")
        } else if !finite[id.index()] {
            Diagnostic::new(
                UNMATCHABLE_PATTERN,
                head,
                format!("`{name}` never matches, since its recursion has no end"),
            )
            .hint("put the recursive use in an `optional`, or add a case without it")
        } else {
            continue;
        };
        findings.push((body.owner, problem));
    }
}

fn idle_repetition(iterated: &Iterated, consuming: &[bool]) -> Option<Diagnostic> {
    let head = iterated.pattern.head;
    match iterated.max {
        Some(0 | 1) => None,
        _ if consumes(&iterated.pattern, consuming) => None,
        Some(_) => Some(Diagnostic::new(
            NO_EFFECT,
            head,
            "this repetition can match the same elements each time",
        )),
        None => Some(
            Diagnostic::new(
                ENDLESS_PATTERN,
                head,
                "this repetition can go on for ever without matching anything new",
            )
            .hint("declare a node or an edge in it that is not `hom` with one outside"),
        ),
    }
}

/// Whether every match takes an element that no enclosing pattern has taken.
fn consumes(pattern: &Pattern, subpatterns: &[bool]) -> bool {
    has_own_element(pattern)
        || pattern.usages.iter().any(|usage| subpatterns[usage.subpattern.index()])
        || pattern.iterateds.iter().any(|it| it.min > 0 && consumes(&it.pattern, subpatterns))
        || pattern
            .alternatives
            .iter()
            .any(|it| it.cases.iter().all(|case| consumes(case, subpatterns)))
}

fn has_own_element(pattern: &Pattern) -> bool {
    let is_own = |binding: &Binding| {
        !matches!(binding, Binding::Outer | Binding::Parameter { .. } | Binding::Cast(_))
    };
    let own: Vec<LocalId> =
        pattern.elements().filter(|it| is_own(&it.binding)).map(|it| it.local).collect();
    own.iter().any(|&local| pattern.homomorphic_with(local).all(|twin| own.contains(&twin)))
}

/// The subpatterns that a pattern can come to with nothing matched and nothing tested.
fn idle_usages(pattern: &Pattern, consuming: &[bool]) -> Vec<SubpatternId> {
    let has_test =
        pattern.conditions.iter().any(|condition| !matches!(condition.kind, ExprKind::Const(_)));
    let has_element = pattern
        .elements()
        .any(|it| !matches!(it.binding, Binding::Outer | Binding::Parameter { .. }));
    if has_test
        || has_element
        || pattern.usages.iter().any(|usage| consuming[usage.subpattern.index()])
    {
        return Vec::new();
    }
    let own = pattern.usages.iter().map(|usage| usage.subpattern);
    own.chain(pattern.nested().flat_map(|nested| idle_usages(nested, consuming))).collect()
}

fn reaches_itself(start: SubpatternId, uses: &[Vec<SubpatternId>]) -> bool {
    let mut pending = uses[start.index()].clone();
    let mut seen = FxHashSet::default();
    while let Some(next) = pending.pop() {
        if seen.insert(next) {
            pending.extend(&uses[next.index()]);
        }
    }
    seen.contains(&start)
}

/// Whether some finite graph could match, as far as recursion goes.
fn can_finish(pattern: &Pattern, subpatterns: &[bool]) -> bool {
    pattern.usages.iter().all(|usage| subpatterns[usage.subpattern.index()])
        && pattern.iterateds.iter().all(|it| it.min == 0 || can_finish(&it.pattern, subpatterns))
        && pattern.guards.iter().all(|it| it.negative || can_finish(&it.pattern, subpatterns))
        && pattern.alternatives.iter().all(|it| {
            it.cases.is_empty() || it.cases.iter().any(|case| can_finish(case, subpatterns))
        })
}
