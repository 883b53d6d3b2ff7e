//! The left side of a pattern: what it matches and yields.

mod bindings;
mod constraints;
mod graph;
mod nested;

use graphlet_syntax::{AstNode, ast};
use rustc_hash::FxHashMap;
use text_size::TextRange;

pub(super) use self::bindings::priority;
pub(super) use self::graph::element;
use super::{Frame, NestedFrames, PatternCx, Side, keyword_range};
use crate::body::Region;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::rules::*;
use crate::ir::{Def, LocalId, Pattern, Stmt, StmtKind, Target, YieldStep};

impl PatternCx<'_> {
    /// Checks `syntax` into `pattern`, in a scope that the caller has opened and this closes.
    pub(super) fn left_side(
        &mut self,
        syntax: ast::Pattern,
        head: TextRange,
        pattern: &mut Pattern,
    ) -> Frame {
        self.declare_side(syntax.syntax(), Side::Left);
        self.declare_part_names(&syntax);
        let ids = self.declare_iterateds(&syntax);
        self.drawn.push(FxHashMap::default());

        // Nested patterns repeat edges and inherit `hom`, wherever these stand in the text.
        self.left_graph(&syntax, pattern);
        self.constraints(&syntax, pattern);
        let mut nested = NestedFrames::default();
        let mut ids = ids.into_iter();
        for statement in syntax.stmts() {
            match statement {
                ast::PatternStmt::NestedPattern(part) => {
                    self.nested(&part, &mut ids, pattern, &mut nested)
                }
                ast::PatternStmt::Alternative(part) => {
                    self.alternative(&part, pattern, &mut nested)
                }
                other => self.left_statement(other, pattern),
            }
        }

        let drawn = self.drawn.pop().unwrap_or_default();
        Frame { syntax, head, names: self.cx.pop_scope(), drawn, nested }
    }

    fn left_statement(&mut self, statement: ast::PatternStmt, pattern: &mut Pattern) {
        use ast::PatternStmt as S;
        match statement {
            S::Condition(condition) => pattern
                .conditions
                .extend(condition.exprs().map(|expr| self.cx.condition(Some(expr)))),
            S::SubpatternUse(usage) => pattern.usages.extend(self.usage(&usage)),
            S::DefStmt(def) => self.left_def(&def, pattern),
            S::EvalBlock(block) if block.is_yield() => {
                let statements = self.cx.with_region(Region::Yield, |cx| cx.block(block.block()));
                pattern.yields.push(YieldStep::Block(statements));
            }
            S::EvalBlock(block) => {
                self.report(
                    MISPLACED_CONSTRUCT,
                    keyword_range(&block),
                    "`eval` belongs in a rewrite part",
                );
            }
            S::IteratedFiltering(filtering) => pattern.yields.extend(self.filtering(&filtering)),
            S::ReturnStmt(statement) if self.level > 0 => self.misplaced_return(&statement),
            S::AutoMatchBody(body) => {
                self.report(
                    MISPLACED_CONSTRUCT,
                    keyword_range(&body),
                    "only a match class can have an `auto` body",
                );
            }
            _ => {}
        }
    }

    /// `iterated it \ filter;`
    fn filtering(&mut self, syntax: &ast::IteratedFiltering) -> Option<YieldStep> {
        self.cx.with_region(Region::Yield, |cx| {
            let (id, matches) = cx.resolve_iterated(&syntax.name_ref()?)?;
            Some(YieldStep::Filter(id, cx.filter_calls(&matches, syntax.filters())))
        })
    }

    fn left_def(&mut self, syntax: &ast::DefStmt, pattern: &mut Pattern) {
        let Some(def) = self.def(syntax, Region::DefInit) else { return };
        if let Some(init) = syntax.yield_init() {
            let ty = self.type_of(def.local);
            let value = self.cx.with_region(Region::Yield, |cx| cx.expr_as(init.expr(), &ty));
            let kind = StmtKind::Assign(Target::Local(def.local), value);
            pattern.yields.push(YieldStep::Block(vec![Stmt { kind, loc: syntax.range() }]));
        }
        pattern.defs.push(def);
    }

    /// A `def` entity of either side, which is already declared, with its initial value.
    pub(super) fn def(&mut self, syntax: &ast::DefStmt, region: Region) -> Option<Def> {
        let decl = syntax.decl()?;
        let local = *self.declared.get(&decl.range())?;
        if !decl.is_def() {
            self.cx.report(
                Diagnostic::new(
                    DEF_MISUSE,
                    decl.range(),
                    "a variable in a pattern must be a `def` entity",
                )
                .fix("Add `def`", TextRange::empty(decl.range().start()), "def "),
            );
        }
        let ty = self.type_of(local);
        let initial = syntax.value().map(|value| {
            self.refuse_later_defs(&value, local);
            self.cx.with_region(region, |cx| cx.expr_as(Some(value), &ty))
        });
        Some(Def { local, initial })
    }

    /// The `def` entities of one side are set up in source order.
    fn refuse_later_defs(&mut self, value: &ast::Expr, local: LocalId) {
        for used in self.uses(value.syntax()) {
            let is_sibling =
                self.role(used.local) == self.role(local) && !self.is_outer(used.local);
            if is_sibling && used.local >= local {
                let message =
                    format!("{} is used before it has its initial value", self.spelt(used.local));
                self.report(DEF_MISUSE, used.range, message);
            }
        }
    }

    pub(super) fn misplaced_return(&mut self, statement: &ast::ReturnStmt) {
        self.cx.report(
            Diagnostic::new(
                INVALID_RETURN,
                keyword_range(statement),
                "nested patterns and subpatterns cannot `return`",
            )
            .hint("`yield` to a `def` entity instead"),
        );
    }
}
