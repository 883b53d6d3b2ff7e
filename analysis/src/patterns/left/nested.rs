//! The left sides of nested patterns.

use graphlet_syntax::ast::NestedKind;
use graphlet_syntax::{AstNode, ast};
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::element;
use crate::clauses::bounds;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{CONSTANT_CONDITION, DUPLICATE_LOCAL};
use crate::diagnostics::codes::rules::*;
use crate::ir::{
    Alternative, Binding, Guard, Iterated, IteratedId, MatchType, Pattern, PatternEdge,
    PatternOwner, with_stack,
};
use crate::patterns::{Frame, NestedFrames, PatternCx, keyword_range};
use crate::scope::Definition;

fn is_guard(part: &ast::NestedPattern) -> bool {
    matches!(part.kind(), NestedKind::Negative | NestedKind::Independent)
}

impl PatternCx<'_> {
    /// Records the names of the nested patterns and usages, which must differ among their kind.
    pub(super) fn declare_part_names(&mut self, syntax: &ast::Pattern) {
        let mut patterns = Vec::new();
        for statement in syntax.stmts() {
            match statement {
                ast::PatternStmt::NestedPattern(part) => patterns.extend(part.name()),
                ast::PatternStmt::Alternative(part) => patterns.extend(part.name()),
                ast::PatternStmt::SubpatternUse(usage) => {
                    usage.name().iter().for_each(|name| self.cx.declare_part(name))
                }
                _ => {}
            }
        }
        self.declare_distinct(patterns);
    }

    fn declare_distinct(&mut self, names: Vec<ast::Name>) {
        let mut seen = FxHashMap::default();
        for name in &names {
            self.cx.record(name.range(), Definition::Part(name.range()));
            if let Some(earlier) = seen.insert(name.text(), name.range()) {
                let message = format!("`{}` is already declared", name.text());
                self.cx.report(
                    Diagnostic::new(DUPLICATE_LOCAL, name.range(), message)
                        .label(earlier, "first declared here"),
                );
            }
        }
    }

    /// Gives each repetition directly in `syntax` its id, and declares those that have a name.
    pub(super) fn declare_iterateds(&mut self, syntax: &ast::Pattern) -> Vec<IteratedId> {
        let mut ids = Vec::new();
        let parts = syntax.syntax().children().filter_map(ast::NestedPattern::cast);
        for part in parts.filter(|part| !is_guard(part)) {
            let id = IteratedId::new(self.iterated_count);
            self.iterated_count += 1;
            ids.push(id);
            if let Some((name, owner)) = part.name().zip(self.owner) {
                self.cx.declare_iterated(&name, id, MatchType::Iterated(owner, name.text().into()));
            }
        }
        ids
    }

    pub(super) fn nested(
        &mut self,
        part: &ast::NestedPattern,
        ids: &mut impl Iterator<Item = IteratedId>,
        outer: &mut Pattern,
        frames: &mut NestedFrames,
    ) {
        let id = if is_guard(part) { None } else { ids.next() };
        let Some(syntax) = part.pattern() else { return };
        let head = part.syntax().first_token().map_or(part.range(), |token| token.text_range());
        let Some(id) = id else { return self.guard(part, syntax, head, outer, frames) };

        let (min, max) = match (part.kind(), part.bounds()) {
            (_, Some(counts)) => bounds(&mut self.cx, &counts),
            (NestedKind::Multiple, _) => (1, None),
            (NestedKind::Optional, _) => (0, Some(1)),
            _ => (0, None),
        };
        self.repetitions += 1;
        let (pattern, frame) = self.nested_pattern(syntax, part.name(), head, outer);
        self.repetitions -= 1;
        if let Some(owner) = self.owner {
            let matches = MatchType::Iterated(owner, pattern.name.clone());
            let shape = self.shape(&matches, self.members(&[], &pattern), part.filters());
            self.iterated_shapes.extend(part.name().map(|_| (pattern.name.clone(), shape)));
        }
        let narrow = |count| u32::try_from(count).unwrap_or(u32::MAX);
        outer.iterateds.push(Iterated { id, min: narrow(min), max: max.map(narrow), pattern });
        frames.iterateds.push(frame);
    }

    fn guard(
        &mut self,
        part: &ast::NestedPattern,
        syntax: ast::Pattern,
        head: TextRange,
        outer: &mut Pattern,
        frames: &mut NestedFrames,
    ) {
        let negative = part.kind() == NestedKind::Negative;
        if part.is_break()
            && self.repetitions == 0
            && matches!(self.owner, Some(PatternOwner::Rule(_)))
        {
            self.report(MISPLACED_CONSTRUCT, head, "`break` needs an enclosing `iterated` to end");
        }
        if negative && syntax.stmts().next().is_none() {
            self.report(CONSTANT_CONDITION, head, "an empty `negative` always prevents the match");
        }
        let locks: Vec<_> = syntax.syntax().children().filter_map(ast::PatternLock::cast).collect();
        let (mut pattern, frame) = self.nested_pattern(syntax, part.name(), head, outer);
        if let Some(lock) = locks.iter().find(|lock| !lock.is_path()) {
            lock_elements(outer, &mut pattern, lock.range());
        }
        let locks_path = locks.iter().any(ast::PatternLock::is_path);
        outer.guards.push(Guard { negative, breaks: part.is_break(), locks_path, pattern });
        frames.guards.push(frame);
    }

    pub(super) fn alternative(
        &mut self,
        part: &ast::Alternative,
        outer: &mut Pattern,
        frames: &mut NestedFrames,
    ) {
        self.declare_distinct(part.cases().filter_map(|case| case.name()).collect());
        let (mut cases, mut case_frames) = (Vec::new(), Vec::new());
        for case in part.cases() {
            let Some(syntax) = case.pattern() else { continue };
            let head = case.name().map_or(keyword_range(part), |name| name.range());
            let (pattern, frame) = self.nested_pattern(syntax, case.name(), head, outer);
            cases.push(pattern);
            case_frames.push(frame);
        }
        let name = part.name().map(|name| name.text().into()).unwrap_or_default();
        outer.alternatives.push(Alternative { name, loc: part.range(), cases });
        frames.alternatives.push(case_frames);
    }

    fn nested_pattern(
        &mut self,
        syntax: ast::Pattern,
        name: Option<ast::Name>,
        head: TextRange,
        outer: &Pattern,
    ) -> (Pattern, Frame) {
        let mut pattern = Pattern {
            name: name.map(|name| name.text().into()).unwrap_or_default(),
            loc: syntax.range(),
            head,
            homomorphic: outer.homomorphic.clone(),
            ..Pattern::default()
        };
        self.level += 1;
        self.cx.push_pattern_scope();
        let frame = with_stack(|| self.left_side(syntax, head, &mut pattern));
        self.level -= 1;
        (pattern, frame)
    }
}

/// `pattern;` counts as a mention of every element of the enclosing pattern.
fn lock_elements(outer: &Pattern, inner: &mut Pattern, loc: TextRange) {
    for node in &outer.nodes {
        if inner.nodes.iter().all(|own| own.local != node.local) {
            inner.nodes.push(element(node.local, Binding::Outer, loc));
        }
    }
    for edge in &outer.edges {
        if inner.edges.iter().all(|own| own.element.local != edge.element.local) {
            let element = element(edge.element.local, Binding::Outer, loc);
            inner.edges.push(PatternEdge {
                element,
                source: None,
                target: None,
                either_way: false,
            });
        }
    }
}
