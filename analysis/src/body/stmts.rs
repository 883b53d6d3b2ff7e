//! Blocks of statements, and the statements that steer the flow.

use graphlet_syntax::{AstNode, ast};

use super::calls::counted;
use super::shapes::Bindings;
use super::{BodyCx, Call, Region};
use crate::builtins::Shape;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{ARGUMENT_COUNT, MISPLACED, TYPE_MISMATCH, UNREACHABLE};
use crate::ir::{Expr, Loc, Stmt, StmtKind, Type};

impl BodyCx<'_> {
    /// The statements of a block, in a scope of their own.
    pub(crate) fn block(&mut self, block: Option<ast::Block>) -> Vec<Stmt> {
        let written: Vec<_> = block.iter().flat_map(ast::Block::stmts).collect();
        let after_return = written.iter().position(|it| matches!(it, ast::Stmt::ReturnStmt(_)));
        let statements = self.scoped(|cx| written.iter().flat_map(|stmt| cx.stmt(stmt)).collect());
        if let Some([exit, next, ..]) =
            after_return.filter(|_| self.returns.is_some()).map(|it| &written[it..])
        {
            let unreachable =
                Diagnostic::new(UNREACHABLE, next.range(), "this statement can never run");
            self.report(unreachable.label(exit.range(), "because of this `return`"));
        }
        statements
    }

    /// A sequence computation, and the expression at its end that decides its result.
    pub(crate) fn computation(&mut self, block: &ast::Block) -> (Vec<Stmt>, Option<Expr>) {
        let check = |cx: &mut Self| {
            let (mut statements, mut result) = (Vec::new(), None::<Expr>);
            for stmt in block.stmts() {
                statements.extend(
                    result.take().map(|it| Stmt { loc: it.loc, kind: StmtKind::Evaluate(it) }),
                );
                let (more, value) = cx.computation_step(&stmt);
                statements.extend(more);
                result = value;
            }
            (statements, result)
        };
        // What an older computation without braces declares outlives it.
        if block.token("{").is_some() { self.scoped(check) } else { check(self) }
    }

    fn computation_step(&mut self, stmt: &ast::Stmt) -> (Vec<Stmt>, Option<Expr>) {
        match stmt {
            ast::Stmt::ResultStmt(result) => (Vec::new(), Some(self.expr(result.expr()))),
            ast::Stmt::ExprStmt(it) => match it.expr() {
                Some(ast::Expr::CallExpr(call)) => Call::of(self, &call)
                    .map(|call| self.call_or_value(call, it.outputs()))
                    .unwrap_or_default(),
                other if it.outputs().is_none() && !self.completes_statement(it) => {
                    (Vec::new(), Some(self.expr(other)))
                }
                _ => (self.stmt(stmt), None),
            },
            _ => (self.stmt(stmt), None),
        }
    }

    fn stmt(&mut self, stmt: &ast::Stmt) -> Vec<Stmt> {
        let loc = stmt.range();
        let kind = match stmt {
            ast::Stmt::AssignStmt(it) => return self.assign_stmt(it),
            ast::Stmt::ExprStmt(it) => return self.expr_stmt(it),
            ast::Stmt::DefStmt(it) => {
                if let Some(init) = it.yield_init() {
                    self.error(
                        MISPLACED,
                        init.range(),
                        "`yield(...)` can initialise only a `def` variable of a pattern",
                    );
                }
                return it
                    .decl()
                    .map(|decl| self.declaration(&decl, it.value()))
                    .into_iter()
                    .collect();
            }
            ast::Stmt::IfStmt(it) => return self.if_stmt(it),
            ast::Stmt::SwitchStmt(it) => Some(self.switch_stmt(it)),
            ast::Stmt::WhileStmt(it) => Some(StmtKind::While(
                self.expr_as(it.condition(), &Type::Boolean),
                self.loop_body(it.block()),
            )),
            ast::Stmt::DoWhileStmt(it) => Some(self.do_while_stmt(it)),
            ast::Stmt::ForStmt(it) => self.scoped(|cx| cx.for_stmt(it)),
            ast::Stmt::LockStmt(it) => {
                Some(StmtKind::Lock(self.lock_object(it.expr()), self.block(it.block())))
            }
            ast::Stmt::ExecStmt(it) => self.exec_stmt(it),
            ast::Stmt::ReturnStmt(it) => self.return_stmt(it),
            ast::Stmt::BreakStmt(_) if self.in_loop || self.in_switch => Some(StmtKind::Break),
            ast::Stmt::ContinueStmt(_) if self.in_loop => Some(StmtKind::Continue),
            ast::Stmt::BreakStmt(_) => self.misplaced(loc, "there is no loop to `break` out of"),
            ast::Stmt::ContinueStmt(_) => self.misplaced(loc, "there is no loop to `continue`"),
            ast::Stmt::ResultStmt(_) => {
                self.misplaced(loc, "only a sequence computation has a result in braces")
            }
            ast::Stmt::IteratedFiltering(_) => {
                self.misplaced(loc, "an iterated is filtered directly in its pattern, after `---`")
            }
        };
        kind.map(|kind| Stmt { kind, loc }).into_iter().collect()
    }

    fn misplaced<T>(&mut self, range: Loc, message: &str) -> Option<T> {
        self.error(MISPLACED, range, message);
        None
    }

    fn expr_stmt(&mut self, stmt: &ast::ExprStmt) -> Vec<Stmt> {
        if let Some(ast::Expr::CallExpr(call)) = stmt.expr() {
            let outputs = stmt.outputs().into_iter().flat_map(|it| it.targets()).collect();
            return Call::of(self, &call)
                .map(|call| self.call_statement(call, outputs))
                .unwrap_or_default();
        }
        if !self.completes_statement(stmt)
            && self.expr(stmt.expr()).ty != Type::Error
            && !stmt.has_error()
        {
            self.error(
                MISPLACED,
                stmt.range(),
                "expected an assignment or the call of a procedure",
            );
        }
        Vec::new()
    }

    /// A lone name may become the call of a procedure or the target of an assignment.
    fn completes_statement(&mut self, stmt: &ast::ExprStmt) -> bool {
        let Some(ast::Expr::PathExpr(name)) = stmt.expr() else { return false };
        let Some(path) = name.path().filter(|path| !path.is_global()) else { return false };
        self.completes(path.range(), &path.text(), |cx| {
            [cx.local_candidates(|_| true), cx.global_candidates(), cx.callable_candidates(true)]
                .concat()
        })
    }

    fn if_stmt(&mut self, stmt: &ast::IfStmt) -> Vec<Stmt> {
        let check = |it: ast::IfBranch| {
            (it.range(), self.expr_as(it.condition(), &Type::Boolean), self.block(it.block()))
        };
        let branches: Vec<_> = stmt.branches().map(check).collect();
        let otherwise = self.block(stmt.otherwise());
        branches.into_iter().rfold(otherwise, |otherwise, (loc, condition, then)| {
            vec![Stmt { kind: StmtKind::If { condition, then, otherwise }, loc }]
        })
    }

    fn switch_stmt(&mut self, stmt: &ast::SwitchStmt) -> StmtKind {
        let value = self.expr(stmt.expr());
        let mut ty = value.ty.clone();
        if ty != Type::Error && (!ty.is_ordered() || matches!(ty, Type::Float | Type::Double)) {
            let message = format!(
                "`switch` needs a whole number, boolean, string or enum, found `{}`",
                self.show(&ty)
            );
            self.error(TYPE_MISMATCH, value.loc, message);
            ty = Type::Error;
        }
        let outer = std::mem::replace(&mut self.in_switch, true);
        let (mut cases, mut otherwise, mut first_else) = (Vec::new(), Vec::new(), None);
        for case in stmt.cases() {
            let Some(keyword) = case.token("else").map(|it| it.text_range()) else {
                cases.push((self.constant(case.value(), &ty), self.block(case.block())));
                continue;
            };
            if let Some(first) = first_else.replace(keyword) {
                self.report(
                    Diagnostic::new(MISPLACED, keyword, "a `switch` has only one `else`")
                        .label(first, "the first"),
                );
            }
            otherwise = self.block(case.block());
        }
        self.in_switch = outer;
        StmtKind::Switch { value, cases, otherwise }
    }

    fn do_while_stmt(&mut self, stmt: &ast::DoWhileStmt) -> StmtKind {
        if let Some(semicolon) = stmt.token(";").map(|it| it.text_range()) {
            let extra =
                Diagnostic::new(MISPLACED, semicolon, "no `;` follows `do { ... } while(...)`");
            self.report(extra.fix("Remove `;`", semicolon, ""));
        }
        StmtKind::DoWhile(
            self.loop_body(stmt.block()),
            self.expr_as(stmt.condition(), &Type::Boolean),
        )
    }

    pub(super) fn loop_body(&mut self, block: Option<ast::Block>) -> Vec<Stmt> {
        let outer = std::mem::replace(&mut self.in_loop, true);
        let body = self.block(block);
        self.in_loop = outer;
        body
    }

    /// The argument of `lock`.
    pub(crate) fn lock_object(&mut self, expr: Option<ast::Expr>) -> Expr {
        let (value, call) = (self.expr(expr), Bindings::new(Type::Dynamic));
        if !self.has_shape(&value, Shape::Reference, &call) {
            let message = format!(
                "`lock` expects {}, found `{}`",
                self.show_shape(Shape::Reference, &call),
                self.show(&value.ty)
            );
            self.error(TYPE_MISMATCH, value.loc, message);
        }
        value
    }

    fn exec_stmt(&mut self, stmt: &ast::ExecStmt) -> Option<StmtKind> {
        if self.region == Region::ProcedureMethod {
            return self
                .misplaced(stmt.range(), "a method cannot `exec`, since a model knows no rules");
        } else if !self.may_change_graph() {
            self.refuse_side_effect(stmt.range(), "`exec` a sequence");
            return None;
        } else if self.locals.pattern_depth() > 1 {
            let nested = Diagnostic::new(
                MISPLACED,
                stmt.range(),
                "the `eval` of a nested pattern cannot `exec`",
            );
            self.report(nested.hint(
                "put the `exec` directly into the rewrite part, where it runs after the rule",
            ));
        }
        Some(StmtKind::Exec(Box::new(self.exec(&stmt.seq()?))))
    }

    fn return_stmt(&mut self, stmt: &ast::ReturnStmt) -> Option<StmtKind> {
        let Some(returns) = self.returns.clone() else {
            let inside = Diagnostic::new(
                MISPLACED,
                stmt.range(),
                "`return` cannot stand in a `yield` or `eval` block",
            );
            self.report(inside.hint(
                "a rule returns at the end of its rewrite part, a test at the end of its pattern",
            ));
            return None;
        };
        Some(StmtKind::Return(self.returned_values(stmt, &returns)))
    }

    /// The values of a `return` that must give `types`.
    pub(crate) fn returned_values(&mut self, stmt: &ast::ReturnStmt, types: &[Type]) -> Vec<Expr> {
        let count = stmt.values().count();
        if count == types.len() {
            return stmt
                .values()
                .zip(types)
                .map(|(value, ty)| self.expr_as(Some(value), ty))
                .collect();
        }
        if !stmt.has_error() {
            let message =
                format!("expected {} to be returned, found {count}", counted(types.len(), "value"));
            self.error(ARGUMENT_COUNT, stmt.range(), message);
        }
        stmt.values().map(|value| self.expr(Some(value))).collect()
    }
}
