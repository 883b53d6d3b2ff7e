//! Checks that look through subpatterns. They read checked bodies, so they need no syntax.

mod changes;
mod references;
mod termination;

use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::rules::{ABSTRACT_ELEMENT, MISSING_REWRITE};
use crate::ir::{
    Binding, Local, Model, Pattern, PatternOwner, RewriteStep, Rule, RuleId, Subpattern,
    SubpatternId,
};
use crate::scope::Definition;

/// The rules and subpatterns of a project, by id.
pub(crate) struct Bodies<'a> {
    pub(crate) model: &'a Model,
    pub(crate) rules: Vec<&'a Rule>,
    pub(crate) subpatterns: Vec<&'a Subpattern>,
}

/// One of the [`Bodies`].
#[derive(Clone, Copy)]
struct Body<'a> {
    owner: PatternOwner,
    locals: &'a [Local],
    pattern: &'a Pattern,
}

/// Each diagnostic with the item that its ranges belong to.
pub(crate) type Findings = Vec<(PatternOwner, Diagnostic)>;

impl<'a> Bodies<'a> {
    pub(crate) fn check(&self) -> Findings {
        let mut findings = Findings::new();
        termination::check(self, &mut findings);
        changes::check(self, &mut findings);
        references::check(self, &mut findings);
        for body in self.all() {
            body.pattern.for_each(&mut |pattern| {
                findings.extend(
                    self.unfit_subpatterns(pattern)
                        .into_iter()
                        .map(|problem| (body.owner, problem)),
                );
            });
        }
        findings
    }

    fn all(&self) -> impl Iterator<Item = Body<'a>> {
        let rules = self.rules.iter().enumerate().map(|(index, rule)| Body {
            owner: PatternOwner::Rule(RuleId::new(index)),
            locals: &rule.locals,
            pattern: &rule.pattern,
        });
        rules.chain(
            (0..self.subpatterns.len()).map(|index| self.subpattern(SubpatternId::new(index))),
        )
    }

    fn subpattern(&self, id: SubpatternId) -> Body<'a> {
        let body = self.subpatterns[id.index()];
        Body { owner: PatternOwner::Subpattern(id), locals: &body.locals, pattern: &body.pattern }
    }

    /// Finds subpatterns that cannot be rewritten or created as the rewrite part asks.
    fn unfit_subpatterns(&self, pattern: &Pattern) -> Vec<Diagnostic> {
        let Some(rewrite) = &pattern.rewrite else { return Vec::new() };
        let rewritten = rewrite.steps.iter().filter_map(|step| {
            let &RewriteStep::Usage { usage, .. } = step else { return None };
            let usage = &pattern.usages[usage];
            let used = self.subpattern(usage.subpattern).pattern;
            let message = || {
                format!("`{}` is rewritten, but `{}` has no rewrite part", usage.name, used.name)
            };
            let problem = used
                .rewrite
                .is_none()
                .then(|| Diagnostic::new(MISSING_REWRITE, usage.loc, message()))?;
            Some(problem.label(Definition::Subpattern(usage.subpattern), "declared here"))
        });
        let created = rewrite.new_subpatterns.iter().filter_map(|new| {
            let Body { locals, pattern, .. } = self.subpattern(new.subpattern);
            let own = pattern
                .elements()
                .filter(|it| it.binding == Binding::Search && it.same_class_as.is_none());
            let mut classes = own.filter_map(|element| locals[element.local.index()].ty.class());
            let class =
                self.model.class(classes.find(|&class| self.model.class(class).is_abstract)?);
            let message = format!(
                "cannot create `{}`, which has an element of the abstract class `{}`",
                pattern.name, class.name
            );
            Some(
                Diagnostic::new(ABSTRACT_ELEMENT, new.loc, message)
                    .label(Definition::Subpattern(new.subpattern), "declared here"),
            )
        });
        rewritten.chain(created).collect()
    }

    /// The least solution of a property of subpatterns, if `start` is false, or else the greatest.
    /// `holds` tells whether it holds for a pattern, given the answers so far.
    fn solve(&self, start: bool, holds: impl Fn(&Pattern, &[bool]) -> bool) -> Vec<bool> {
        let mut answers = vec![start; self.subpatterns.len()];
        self.until_stable(|id| {
            let changes = answers[id.index()] == start
                && holds(self.subpattern(id).pattern, &answers) != start;
            answers[id.index()] ^= changes;
            changes
        });
        answers
    }

    /// Runs `update` on every subpattern, and again on the users of each for which it tells of a change.
    fn until_stable(&self, mut update: impl FnMut(SubpatternId) -> bool) {
        let mut pending: Vec<_> = (0..self.subpatterns.len()).map(SubpatternId::new).collect();
        let mut users = vec![Vec::new(); pending.len()];
        for &user in &pending {
            self.subpattern(user).pattern.for_each(&mut |pattern| {
                pattern.usages.iter().for_each(|usage| users[usage.subpattern.index()].push(user));
            });
        }
        while let Some(id) = pending.pop() {
            if update(id) {
                pending.extend(&users[id.index()]);
            }
        }
    }
}
