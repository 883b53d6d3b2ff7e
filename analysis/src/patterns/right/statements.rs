//! The statements of a rewrite part.

use graphlet_syntax::{AstNode, SyntaxKind, ast};
use rustc_hash::FxHashSet;
use text_size::TextRange;

use super::deletion::{Losses, Wishes};
use crate::body::Region;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::UNKNOWN_NAME;
use crate::diagnostics::codes::rules::*;
use crate::ir::{Name, Pattern, PatternOwner, Rewrite, RewriteStep, Stmt, StmtKind};
use crate::patterns::{PatternCx, Side, keyword_range};
use crate::scope::Definition;

impl PatternCx<'_> {
    pub(super) fn rewrite_part(
        &mut self,
        syntax: &ast::Rewrite,
        pattern: &Pattern,
        losses: &mut Losses,
    ) -> Rewrite {
        let mut rewrite = Rewrite {
            loc: syntax.range(),
            head: keyword_range(syntax),
            is_replace: syntax.is_replace(),
            ..Rewrite::default()
        };
        self.check_rewrite_head(syntax);
        let created = syntax.syntax().children().filter_map(ast::SubpatternUse::cast);
        created.filter_map(|usage| usage.name()).for_each(|name| self.cx.declare_part(&name));

        let mut wishes = Wishes::default();
        for statement in syntax.stmts() {
            match statement {
                ast::RewriteStmt::Graphlet(graphlet) => match self.lone_usage(&graphlet, pattern) {
                    Some(usage) => drop(wishes.kept_usages.insert(usage)),
                    None => {
                        let drawing = self.draw(&graphlet, Side::Right);
                        wishes.drawing.nodes.extend(drawing.nodes);
                        wishes.drawing.links.extend(drawing.links);
                    }
                },
                ast::RewriteStmt::Delete(delete) => {
                    self.delete(&delete, pattern, &mut wishes, &mut rewrite)
                }
                _ => {}
            }
        }
        self.right_graph(&wishes.drawing, &mut rewrite);
        let mut order = Vec::new();
        for statement in syntax.stmts() {
            self.right_statement(statement, pattern, &mut wishes, &mut order, &mut rewrite);
        }
        rewrite.steps = ordered(order);
        *losses = self.settle_deletions(pattern, &wishes, &mut rewrite);
        self.refuse_lost_elements(syntax, pattern, &rewrite, losses);
        rewrite
    }

    fn check_rewrite_head(&mut self, syntax: &ast::Rewrite) {
        let in_subpattern = matches!(self.owner, Some(PatternOwner::Subpattern(_)));
        if let Some(name) = syntax.name().filter(|_| !in_subpattern) {
            self.report(
                MISPLACED_CONSTRUCT,
                name.range(),
                "the rewrite part of a rule cannot have a name",
            );
        }
        if let Some(list) = syntax.param_list() {
            self.cx.report(
                Diagnostic::new(
                    MISPLACED_CONSTRUCT,
                    list.range(),
                    "a rewrite part cannot declare parameters",
                )
                .hint(
                    "a subpattern takes them in its head, as in `pattern P modify(n:Node) { ... }`",
                ),
            );
            for decl in list.params() {
                self.declare_variable(&decl, crate::patterns::Role::RewriteParam);
            }
        }
    }

    fn right_statement(
        &mut self,
        statement: ast::RewriteStmt,
        pattern: &Pattern,
        wishes: &mut Wishes,
        order: &mut Vec<Step>,
        rewrite: &mut Rewrite,
    ) {
        use ast::RewriteStmt as S;
        match statement {
            S::SubpatternUse(usage) => rewrite.new_subpatterns.extend(self.new_subpattern(&usage)),
            S::SubpatternRewrite(call) => {
                order.extend(self.rewrite_call(&call, pattern, wishes).map(Step::Do))
            }
            S::RewriteOrder(step) => order.extend(self.order_step(&step, pattern)),
            S::EvalBlock(block) => {
                let statements = self.eval(&block);
                match block.is_here() {
                    true => order.push(Step::Do(RewriteStep::Here(statements))),
                    false => rewrite.evals.extend(statements),
                }
            }
            S::Emit(emit) => {
                let statement = self.cx.with_region(Region::Eval, |cx| cx.emit(&emit));
                match emit.is_here() {
                    true => order.push(Step::Do(RewriteStep::Here(vec![statement]))),
                    false => rewrite.effects.push(statement),
                }
            }
            S::ExecStmt(exec) => {
                let Some(sequence) = exec.seq() else { return };
                let sequence = self.cx.with_region(Region::Eval, |cx| cx.exec(&sequence));
                rewrite
                    .effects
                    .push(Stmt { kind: StmtKind::Exec(Box::new(sequence)), loc: exec.range() });
            }
            S::DefStmt(def) => {
                if let Some(init) = def.yield_init() {
                    self.cx.report(
                        Diagnostic::new(
                            MISPLACED_CONSTRUCT,
                            init.range(),
                            "`= yield(...)` belongs in the pattern",
                        )
                        .hint("in a rewrite part, assign the value in an `eval` block"),
                    );
                }
                rewrite.defs.extend(self.def(&def, Region::Eval));
            }
            S::ReturnStmt(statement) if self.level > 0 => self.misplaced_return(&statement),
            _ => {}
        }
    }

    fn eval(&mut self, block: &ast::EvalBlock) -> Vec<Stmt> {
        if block.is_yield() {
            let range = keyword_range(block);
            self.cx.report(
                Diagnostic::new(
                    MISPLACED_CONSTRUCT,
                    range,
                    "a `yield` block belongs in the pattern",
                )
                .fix("Change to `eval`", range, "eval"),
            );
        }
        self.cx.with_region(Region::Eval, |cx| cx.block(block.block()))
    }

    fn rewrite_call(
        &mut self,
        call: &ast::SubpatternRewrite,
        pattern: &Pattern,
        wishes: &mut Wishes,
    ) -> Option<RewriteStep> {
        let (name, list) = (call.name_ref()?, call.arg_list()?);
        let Some(usage) = self.named_usage(&name, pattern) else {
            self.loose_arguments(&list);
            return None;
        };
        wishes.kept_usages.insert(usage);
        wishes.passed.extend(
            self.uses(list.syntax()).iter().filter(|used| !used.is_receiver).map(|used| used.local),
        );
        Some(self.usage_rewrite(&list, usage, pattern.usages[usage].subpattern))
    }

    fn order_step(&mut self, step: &ast::RewriteOrder, pattern: &Pattern) -> Option<Step> {
        let name = step.name_ref()?;
        if step.is_subpattern() {
            return self.named_usage(&name, pattern).map(Step::PlaceOf);
        }
        let step = if step.is_alternative() {
            let parts = pattern.alternatives.iter().map(|part| (&part.name, part.loc));
            RewriteStep::Alternative(self.named_part(&name, parts.collect(), "alternative")?)
        } else {
            let parts = pattern.iterateds.iter().map(|part| (&part.pattern.name, part.pattern.loc));
            RewriteStep::Iterated(self.named_part(&name, parts.collect(), "iterated")?)
        };
        Some(Step::Do(step))
    }

    /// The usage that a graphlet of one name keeps.
    fn lone_usage(&mut self, graphlet: &ast::Graphlet, pattern: &Pattern) -> Option<usize> {
        let mut parts = graphlet.parts();
        let (Some(ast::GraphletPart::GraphletNode(node)), None) = (parts.next(), parts.next())
        else {
            return None;
        };
        let name = node.name_ref().filter(is_usage)?;
        self.named_usage(&name, pattern)
    }

    pub(super) fn named_usage(&mut self, name: &ast::NameRef, pattern: &Pattern) -> Option<usize> {
        if is_usage(name) && pattern.usages.iter().all(|usage| usage.name != name.text()) {
            // Its subpattern is unknown, which is already reported.
            return None;
        }
        let parts = pattern.usages.iter().map(|usage| (&usage.name, usage.loc));
        self.named_part(name, parts.collect(), "subpattern usage")
    }

    /// The position of the part with this name.
    fn named_part(
        &mut self,
        name: &ast::NameRef,
        parts: Vec<(&Name, TextRange)>,
        what: &str,
    ) -> Option<usize> {
        let position = parts.iter().position(|(own, _)| *own == name.text());
        match position.and_then(|_| declared_name(name)) {
            Some(declared) => self.cx.record(name.range(), Definition::Part(declared.range())),
            None => {
                let message = format!("the pattern has no {what} named `{}`", name.text());
                let named = parts.iter().filter(|(own, _)| !own.is_empty());
                let candidates =
                    named.map(|&(own, loc)| (own.clone(), Definition::Part(loc))).collect();
                self.cx.report_unknown(
                    Diagnostic::new(UNKNOWN_NAME, name.range(), message),
                    name.text(),
                    candidates,
                );
            }
        }
        position
    }
}

/// Whether the pattern of the rewrite part that holds `name` has a subpattern usage of that name.
pub(super) fn is_usage(name: &ast::NameRef) -> bool {
    declared_name(name)
        .and_then(|declared| declared.syntax().parent())
        .is_some_and(|part| part.kind() == SyntaxKind::SubpatternUse)
}

/// Where the pattern of a rewrite part gives this name to a usage or a nested pattern.
fn declared_name(name: &ast::NameRef) -> Option<ast::Name> {
    use SyntaxKind::{Alternative, NestedPattern, SubpatternUse};
    let pattern = name.syntax().ancestors().find_map(ast::Pattern::cast)?;
    let parts = pattern
        .syntax()
        .children()
        .filter(|part| matches!(part.kind(), SubpatternUse | NestedPattern | Alternative));
    let names = parts
        .filter_map(|part| part.children().find_map(ast::Name::cast))
        .filter(|it| it.text() == name.text());
    names.max_by_key(|it| it.syntax().parent().is_some_and(|part| part.kind() == SubpatternUse))
}

enum Step {
    Do(RewriteStep),
    /// `pattern p;`
    PlaceOf(usize),
}

/// Moves each subpattern rewrite to its `pattern p;`, and lets each part be rewritten once.
fn ordered(steps: Vec<Step>) -> Vec<RewriteStep> {
    let is_placed =
        |usage| steps.iter().any(|step| matches!(step, Step::PlaceOf(other) if *other == usage));
    let call_of = |usage| {
        steps.iter().find_map(|step| match step {
            Step::Do(call @ RewriteStep::Usage { usage: other, .. }) if *other == usage => {
                Some(call)
            }
            _ => None,
        })
    };
    let mut seen = FxHashSet::default();
    let placed = steps.iter().filter_map(|step| match step {
        Step::Do(RewriteStep::Usage { usage, .. }) if is_placed(*usage) => None,
        Step::Do(step) => Some(step),
        Step::PlaceOf(usage) => call_of(*usage),
    });
    let once = placed.filter(|step| match step {
        RewriteStep::Iterated(position) | RewriteStep::Alternative(position) => {
            seen.insert((std::mem::discriminant(*step), *position))
        }
        _ => true,
    });
    once.cloned().collect()
}
