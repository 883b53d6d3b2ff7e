//! Declarations, assignments, and the outputs of calls.

use graphlet_syntax::{AstNode, ast};

use super::calls::counted;
use super::{BodyCx, Call, LocalKind, Region};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{
    ARGUMENT_COUNT, INVALID_OPERANDS, MISPLACED, OLD_EXPRESSION, TYPE_MISMATCH,
};
use crate::ir::{
    BinaryOp, ClassId, Combine, Expr, ExprKind, Loc, LocalId, Member, Stmt, StmtKind, Target, Type,
};

impl BodyCx<'_> {
    /// The variable is not yet known to its own initial value.
    pub(crate) fn declaration(&mut self, decl: &ast::VarDecl, value: Option<ast::Expr>) -> Stmt {
        let ty = self.var_type(decl);
        let value = value.map(|value| self.expr_as(Some(value), &ty));
        let loc = value.as_ref().map_or(decl.range(), |value| decl.range().cover(value.loc));
        Stmt {
            kind: StmtKind::Declare(self.declare_typed(decl, ty, self.variable_kind()), value),
            loc,
        }
    }

    /// `a = value`, or `a = b = value` in a sequence.
    pub(crate) fn assignment(
        &mut self,
        targets: &[ast::Target],
        value: Option<ast::Expr>,
        loc: Loc,
    ) -> Vec<Stmt> {
        let Some((last, others)) = targets.split_last() else { return Vec::new() };
        if let (Some(ast::Expr::CallExpr(call)), [], true) = (&value, others, self.in_sequence())
            && call.receiver().is_none()
            && let Some(call) = Call::of(self, call).filter(|call| self.is_call_of(call, true))
        {
            let old = Diagnostic::new(
                OLD_EXPRESSION,
                last.range(),
                "the output of a procedure belongs in parentheses",
            );
            self.report(old.fix("Add parentheses", last.range(), format!("({})", last.syntax())));
            return self.call_statement(call, vec![last.clone()]);
        }
        let (target, value) = match last.decl() {
            Some(decl) => {
                let ty = self.var_type(&decl);
                let value = self.expr_as(value, &ty);
                (Some(self.declared_target(&decl, ty)), value)
            }
            None => {
                let (target, ty) = self.target(last).unzip();
                (target, self.expr_as(value, &ty.unwrap_or(Type::Error)))
            }
        };
        let assign = |target, value| Stmt { kind: StmtKind::Assign(target, value), loc };
        if others.is_empty() {
            return target.map(|target| assign(target, value)).into_iter().collect();
        }
        self.only_in_sequence(loc, "a chain of assignments");
        let (shared, read) = self.temporary(&value.ty, value.loc);
        let mut statements = vec![assign(Target::Local(shared), value)];
        statements.extend(target.map(|target| assign(target, read.clone())));
        for other in others.iter().rev() {
            let Some((target, ty)) = self.target(other) else { continue };
            statements.push(assign(target, self.coerce(read.clone(), &ty)));
        }
        statements
    }

    /// A local with no name, and the expression that reads it.
    pub(super) fn temporary(&mut self, ty: &Type, loc: Loc) -> (LocalId, Expr) {
        let id = self.anonymous(ty.clone(), LocalKind::Variable, loc);
        (id, Expr::new(ExprKind::Local(id), ty.clone(), loc))
    }

    pub(super) fn assign_stmt(&mut self, stmt: &ast::AssignStmt) -> Vec<Stmt> {
        let targets: Vec<_> = stmt.targets().collect();
        let op = match stmt.op() {
            ast::AssignOp::Assign => {
                if let Some(change) = stmt.change() {
                    self.error(
                        MISPLACED,
                        change.range(),
                        "only `|=`, `&=` and `\\=` tell whether they changed something",
                    );
                }
                return self.assignment(&targets, stmt.value(), stmt.range());
            }
            ast::AssignOp::Or => BinaryOp::Or,
            ast::AssignOp::And => BinaryOp::And,
            ast::AssignOp::Except => BinaryOp::Except,
            ast::AssignOp::Add => BinaryOp::Add,
        };
        let kind = targets.first().and_then(|target| self.compound(stmt, target, op));
        kind.map(|kind| Stmt { kind, loc: stmt.range() }).into_iter().collect()
    }

    fn compound(
        &mut self,
        stmt: &ast::AssignStmt,
        target: &ast::Target,
        op: BinaryOp,
    ) -> Option<StmtKind> {
        let place = self.place(target);
        if let (Some((target, _, range)), Region::Yield) = (&place, self.region) {
            self.refuse_attribute_change(target, *range);
        }
        let mut ty = place.as_ref().map_or(Type::Error, |(_, ty, _)| ty.clone());
        let (fits, wanted) = match op {
            BinaryOp::Add => (matches!(ty, Type::Array(_) | Type::Deque(_)), "an array or deque"),
            _ => (matches!(ty, Type::Set(_) | Type::Map(..)), "a set or map"),
        };
        if !fits && !matches!(ty, Type::Error | Type::Dynamic) {
            let (written, name) = (stmt.op().text(), target.expr()?.syntax().to_string());
            let message = format!("`{written}` changes {wanted}, but this is `{}`", self.show(&ty));
            let long_form =
                format!("write `{name} = {name} {} ...`", written.trim_end_matches('='));
            self.report(Diagnostic::new(INVALID_OPERANDS, target.range(), message).hint(long_form));
            ty = Type::Error;
        }
        let value = self.expr_as(stmt.value(), &ty);
        let changed = stmt.change().and_then(|change| {
            if op == BinaryOp::Add {
                self.error(
                    MISPLACED,
                    change.range(),
                    "`+=` does not tell whether it changed something",
                );
            }
            self.result_target(&change).map(Box::new)
        });
        Some(StmtKind::Compound { target: place?.0, op, value, changed })
    }

    /// The target of `=> b`, `|> b` or `&> b`.
    fn result_target(&mut self, result: &ast::ResultTarget) -> Option<(Combine, Target)> {
        let (target, ty, range) = self.place(&result.target()?)?;
        if !matches!(ty, Type::Boolean | Type::Dynamic | Type::Error) {
            self.report(self.mismatch(&ty, &Type::Boolean, range));
        }
        let combine = match (result.is_or(), result.is_and()) {
            (true, _) => Combine::Or,
            (_, true) => Combine::And,
            _ => Combine::Assign,
        };
        Some((combine, target))
    }

    /// Where the `results` of `name` go, and the conversions that must follow the call.
    pub(crate) fn outputs(
        &mut self,
        outputs: Option<ast::Outputs>,
        results: &[Type],
        name: &str,
    ) -> (Vec<Target>, Vec<Stmt>) {
        self.output_targets(
            &outputs.into_iter().flat_map(|it| it.targets()).collect::<Vec<_>>(),
            results,
            name,
        )
    }

    pub(super) fn output_targets(
        &mut self,
        written: &[ast::Target],
        results: &[Type],
        name: &str,
    ) -> (Vec<Target>, Vec<Stmt>) {
        let (mut targets, mut after) = (Vec::new(), Vec::new());
        let is_complete = written.len() == results.len();
        if let (Some(first), Some(last), false) = (written.first(), written.last(), is_complete) {
            let message = format!(
                "`{name}` gives {}, not {}",
                counted(results.len(), "value"),
                written.len()
            );
            self.error(ARGUMENT_COUNT, first.range().cover(last.range()), message);
        }
        for (position, output) in written.iter().enumerate() {
            let Some((target, ty)) = self.target(output).filter(|_| is_complete) else { continue };
            let (result, loc) = (&results[position], output.range());
            if self.is_subtype(result, &ty) {
                targets.push(target);
            } else if self.fits(result, &ty) {
                let (id, read) = self.temporary(result, loc);
                targets.push(Target::Local(id));
                after.push(Stmt { kind: StmtKind::Assign(target, self.convert(read, &ty)), loc });
            } else {
                let message = format!(
                    "`{name}` gives `{}` here, which `{}` cannot hold",
                    self.show(result),
                    self.show(&ty)
                );
                self.error(TYPE_MISMATCH, loc, message);
            }
        }
        (targets, after)
    }

    /// The assignments that `@(a = 1, $ = "name")` stands for, after `element` is created.
    pub(crate) fn element_inits(
        &mut self,
        element: LocalId,
        class: ClassId,
        list: &ast::InitList,
    ) -> Vec<Stmt> {
        let owner =
            Expr::new(ExprKind::Local(element), self.local_type(element).clone(), list.range());
        let names = list.items().filter(ast::AttributeInit::is_name);
        let mut inits: Vec<_> = names
            .map(|it| {
                (Target::NameOf(Some(owner.clone())), self.expr_as(it.value(), &Type::String))
            })
            .collect();
        let attributes = self.attribute_inits(class, list.items()).into_iter();
        inits.extend(
            attributes
                .map(|(id, value)| (Target::Member(owner.clone(), Member::Attribute(id)), value)),
        );
        inits.sort_by_key(|(_, value)| value.loc.start());
        inits
            .into_iter()
            .map(|(target, value)| Stmt { loc: value.loc, kind: StmtKind::Assign(target, value) })
            .collect()
    }
}
