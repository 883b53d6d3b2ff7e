//! The right side of a pattern: its rewrite part.

mod deletion;
mod graph;
mod statements;

use graphlet_syntax::{AstNode, ast};
use text_size::{TextRange, TextSize};

pub(super) use self::deletion::Losses;

use super::{Frame, NestedFrames, PatternCx, Side, keyword_range};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::rules::*;
use crate::ir::{Pattern, Rewrite, with_stack};

/// What the enclosing pattern demands of a nested one.
#[derive(Debug, Clone, Copy)]
pub(super) enum Demand {
    /// With the head of the pattern that has a rewrite part.
    Rewrite(TextRange),
    /// With the head of the pattern that has none.
    NoRewrite(TextRange),
    /// The enclosing pattern is itself in error.
    Nothing,
}

impl Frame {
    /// Whether it or a pattern directly inside it has a rewrite part.
    pub(super) fn rewrites(&self) -> bool {
        let nested = self.nested.alternatives.iter().flatten().chain(&self.nested.iterateds);
        std::iter::once(self).chain(nested).any(|frame| frame.syntax.rewrite().is_some())
    }
}

impl PatternCx<'_> {
    /// Checks the rewrite parts of `frame` and of its nested patterns. `within` runs before these,
    /// in the scope of the rewrite part. If the part is not written, `is_implied` adds an empty one.
    pub(super) fn right_side(
        &mut self,
        frame: Frame,
        pattern: &mut Pattern,
        demand: Demand,
        is_implied: bool,
        within: impl FnOnce(&mut Self, &Pattern, &Losses),
    ) {
        let Frame { syntax, head, names, drawn, nested } = frame;
        self.cx.reopen_scope(names);
        self.cx.push_scope();
        self.drawn.push(drawn);

        let mut losses = Losses::default();
        match syntax.rewrite() {
            Some(part) => {
                self.declare_side(part.syntax(), Side::Right);
                let rewrite = self.rewrite_part(&part, pattern, &mut losses);
                pattern.rewrite = Some(rewrite);
            }
            None if is_implied => {
                pattern.rewrite = Some(Rewrite { loc: head, head, ..Rewrite::default() })
            }
            None => {}
        }
        within(self, pattern, &losses);
        let demand = self.meet_demand(&syntax, head, pattern.rewrite.is_some(), demand);
        self.nested_right_sides(nested, pattern, demand);

        self.drawn.pop();
        self.cx.pop_scope();
        self.cx.pop_scope();
    }

    /// Checks a pattern against the demand on it, and returns its own demand.
    fn meet_demand(
        &mut self,
        syntax: &ast::Pattern,
        head: TextRange,
        rewrites: bool,
        demand: Demand,
    ) -> Demand {
        let problem = match (demand, rewrites) {
            (Demand::Rewrite(outer), false) => {
                let closing = syntax
                    .token("}")
                    .map_or(syntax.range().end(), |brace| brace.text_range().start());
                Diagnostic::new(MISSING_REWRITE, head, "this pattern needs a rewrite part")
                    .label(outer, "since this one is rewritten")
                    .hint("an empty `modify {}` changes nothing")
                    .fix("Add `modify {}`", TextRange::at(closing, TextSize::new(0)), "modify {} ")
            }
            (Demand::NoRewrite(outer), true) => {
                let part = syntax.rewrite().map_or(head, |part| keyword_range(&part));
                let problem = Diagnostic::new(
                    UNEXPECTED_REWRITE,
                    head,
                    "this pattern cannot have a rewrite part",
                );
                let problem = problem.label(part, "the rewrite part");
                if outer == head {
                    problem
                } else {
                    problem.label(outer, "since this one only matches")
                }
            }
            (_, true) => return Demand::Rewrite(head),
            (_, false) => return Demand::NoRewrite(head),
        };
        self.cx.report(problem);
        Demand::Nothing
    }

    fn nested_right_sides(&mut self, frames: NestedFrames, pattern: &mut Pattern, demand: Demand) {
        let cases = pattern.alternatives.iter_mut().flat_map(|alternative| &mut alternative.cases);
        let iterateds = pattern.iterateds.iter_mut().map(|iterated| &mut iterated.pattern);
        let rewritten = frames
            .alternatives
            .into_iter()
            .flatten()
            .chain(frames.iterateds)
            .zip(cases.chain(iterateds));
        let guards = frames.guards.into_iter().zip(&mut pattern.guards).map(|(frame, guard)| {
            let demand = Demand::NoRewrite(frame.head);
            (frame, &mut guard.pattern, demand)
        });
        self.level += 1;
        for (frame, pattern, demand) in
            rewritten.map(|(frame, pattern)| (frame, pattern, demand)).chain(guards)
        {
            with_stack(|| self.right_side(frame, pattern, demand, false, |_, _, _| {}));
        }
        self.level -= 1;
    }
}
