//! Elements that one application of a rule may delete or retype twice.

use text_size::TextRange;

use super::{Bodies, Body, Findings};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::rules::{CONFLICTING_CHANGES, DOUBTFUL_DELETION};
use crate::ir::{Expr, ExprKind, Iterated, LocalId, Pattern, Rewrite, RewriteStep};
use crate::patterns::spelt;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum How {
    Deleted,
    Retyped,
}

#[derive(Debug, Clone, Copy)]
struct Change {
    element: LocalId,
    how: How,
    /// The retyping, the rewrite part or the subpattern usage that makes it.
    place: TextRange,
    is_in_subpattern: bool,
}

impl Change {
    fn label(&self) -> &'static str {
        match (self.how, self.is_in_subpattern) {
            (How::Deleted, false) => "deleted here",
            (How::Retyped, false) => "retyped here",
            (How::Deleted, true) => "deleted by this subpattern",
            (How::Retyped, true) => "retyped by this subpattern",
        }
    }
}

pub(super) fn check(bodies: &Bodies, findings: &mut Findings) {
    // For each subpattern, what it may do to each of its parameters.
    let mut effects: Vec<Vec<Option<How>>> =
        bodies.subpatterns.iter().map(|body| vec![None; body.params.len()]).collect();
    bodies.until_stable(|id| {
        let body = bodies.subpattern(id);
        let changes = Walk { body, effects: &effects, problems: Vec::new() }.changes(body.pattern);
        let of = |&param: &LocalId| {
            changes.iter().filter(|change| change.element == param).map(|change| change.how).max()
        };
        let now: Vec<_> = bodies.subpatterns[id.index()].params.iter().map(of).collect();
        std::mem::replace(&mut effects[id.index()], now.clone()) != now
    });
    for body in bodies.all() {
        let mut walk = Walk { body, effects: &effects, problems: Vec::new() };
        walk.changes(body.pattern);
        findings.extend(walk.problems.into_iter().map(|problem| (body.owner, problem)));
    }
}

struct Walk<'a> {
    body: Body<'a>,
    effects: &'a [Vec<Option<How>>],
    problems: Vec<Diagnostic>,
}

impl Walk<'_> {
    /// What rewriting one match of the pattern may change.
    fn changes(&mut self, pattern: &Pattern) -> Vec<Change> {
        let Some(rewrite) = &pattern.rewrite else { return Vec::new() };
        let mut all = self.own_changes(pattern, rewrite);
        for step in &rewrite.steps {
            let &RewriteStep::Usage { usage, .. } = step else { continue };
            let usage = &pattern.usages[usage];
            let changes =
                usage.args.iter().zip(&self.effects[usage.subpattern.index()]).filter_map(
                    |(arg, how)| {
                        Some(Change {
                            element: local_of(arg)?,
                            how: (*how)?,
                            place: usage.loc,
                            is_in_subpattern: true,
                        })
                    },
                );
            self.join(&mut all, changes.collect(), &[pattern]);
        }
        for alternative in &pattern.alternatives {
            let changes = alternative.cases.iter().flat_map(|case| self.changes(case)).collect();
            self.join(&mut all, changes, &alternative.cases.iter().collect::<Vec<_>>());
        }
        for iterated in &pattern.iterateds {
            let changes = self.changes(&iterated.pattern);
            changes.iter().for_each(|change| self.check_repeated(change, iterated));
            self.join(&mut all, changes, &[&iterated.pattern]);
        }
        all
    }

    fn own_changes(&mut self, pattern: &Pattern, rewrite: &Rewrite) -> Vec<Change> {
        let change = |element, how, place| Change { element, how, place, is_in_subpattern: false };
        let mut retyped: Vec<Change> = Vec::new();
        for retyping in rewrite.retyped_nodes.iter().chain(&rewrite.retyped_edges) {
            let place = self.body.locals[retyping.local.index()].loc;
            let olds = std::iter::once(&retyping.old).chain(&retyping.merged);
            self.join(
                &mut retyped,
                olds.map(|&old| change(old, How::Retyped, place)).collect(),
                &[pattern],
            );
        }
        let deleted = rewrite.deleted_nodes.iter().chain(&rewrite.deleted_edges);
        let deleted: Vec<_> =
            deleted.map(|&element| change(element, How::Deleted, rewrite.head)).collect();
        for deletion in &deleted {
            // Within one rewrite part, deleting a `hom` twin of a retyped element is well defined.
            if let Some(retyping) = retyped.iter().find(|it| it.element == deletion.element) {
                let problem = self.conflict(retyping, deletion, self.declared(deletion.element));
                self.problems.push(problem);
            }
        }
        retyped.extend(deleted);
        retyped
    }

    /// Adds the changes of one part to those of others. `homs` know which elements may coincide.
    fn join(&mut self, all: &mut Vec<Change>, more: Vec<Change>, homs: &[&Pattern]) {
        let coincide = |a: LocalId, b: LocalId| {
            a == b || homs.iter().any(|it| it.homomorphic_with(a).any(|twin| twin == b))
        };
        let mut reported = Vec::new();
        for second in &more {
            let Some(first) = all.iter().find(|first| coincide(first.element, second.element))
            else {
                continue;
            };
            let is_direct =
                |change: &Change| change.how == How::Retyped && !change.is_in_subpattern;
            let range = match (is_direct(first) && is_direct(second), first.how == second.how) {
                _ if first.element != second.element => self.declared(first.element),
                (true, _) => second.place,
                (false, true) if !first.is_in_subpattern && !second.is_in_subpattern => {
                    self.declared(first.element)
                }
                (false, _) => self.body.pattern.head,
            };
            if !reported.contains(&first.element) {
                reported.push(first.element);
                self.problems.push(self.conflict(first, second, range));
            }
        }
        all.extend(more);
    }

    fn conflict(&self, first: &Change, second: &Change, range: TextRange) -> Diagnostic {
        let [one, other] =
            [first, second].map(|change| spelt(&self.body.locals[change.element.index()]));
        let subject = if first.element == second.element {
            one
        } else {
            format!("{one}, which can be {other},")
        };
        let what = match (first.how, second.how) {
            (How::Deleted, How::Deleted) => "deleted twice",
            (How::Retyped, How::Retyped) => "retyped twice",
            _ => "both deleted and retyped",
        };
        let problem =
            Diagnostic::new(CONFLICTING_CHANGES, range, format!("{subject} may be {what}"));
        let others = [first, second].into_iter().filter(|change| change.place != range);
        others.fold(problem, |problem, change| problem.label(change.place, change.label()))
    }

    /// A repetition must not change what all its matches share.
    fn check_repeated(&mut self, change: &Change, iterated: &Iterated) {
        let pattern = &iterated.pattern;
        let is_outer = |local: LocalId| !pattern.loc.contains_range(self.declared(local));
        let is_shared =
            is_outer(change.element) || pattern.homomorphic_with(change.element).any(is_outer);
        if matches!(iterated.max, Some(0 | 1)) || !is_shared || change.is_in_subpattern {
            return;
        }
        let name = spelt(&self.body.locals[change.element.index()]);
        let (code, participle) = match change.how {
            How::Deleted => (DOUBTFUL_DELETION, "deleted"),
            How::Retyped => (CONFLICTING_CHANGES, "retyped"),
        };
        let message = format!("{name} may be {participle} once for each match of a repetition");
        let problem = Diagnostic::new(code, self.declared(change.element), message);
        self.problems.push(
            problem.label(change.place, change.label()).label(pattern.head, "the repetition"),
        );
    }

    fn declared(&self, local: LocalId) -> TextRange {
        self.body.locals[local.index()].loc
    }
}

fn local_of(expr: &Expr) -> Option<LocalId> {
    match &expr.kind {
        ExprKind::Local(local) => Some(*local),
        ExprKind::Cast(inner) => local_of(inner),
        _ => None,
    }
}
