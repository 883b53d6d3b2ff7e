//! Function bodies that are generated from `auto(...)`.

use graphlet_syntax::{AstNode, ast};

use super::BodyCx;
use super::shapes::{Bindings, unmet};
use crate::builtins::{self, Op};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{
    ARGUMENT_COUNT, NOT_ASSIGNABLE, TYPE_MISMATCH, UNKNOWN_FUNCTION,
};
use crate::ir::{
    AccumulateOp, Builtin, ByMember, Expr, ExprKind, Loc, MatchType, Stmt, StmtKind, Type,
};
use crate::scope::{Definition, MatchShape};

/// The call of `auto`, if that is all of `body`.
pub(super) fn auto_call(body: &ast::Block) -> Option<ast::CallExpr> {
    let mut stmts = body.stmts();
    let (Some(ast::Stmt::ExprStmt(stmt)), None) = (stmts.next(), stmts.next()) else { return None };
    let ast::Expr::CallExpr(call) = stmt.expr()? else { return None };
    (call.receiver().is_none() && call.path()?.text() == "auto").then_some(call)
}

impl<'a> BodyCx<'a> {
    pub(super) fn auto_body(&mut self, auto: &ast::CallExpr, result: &Type) -> Option<Stmt> {
        let content = auto.arg_list()?.args().next();
        let name = |call: &ast::CallExpr| call.path().map(|path| path.text()).unwrap_or_default();
        let value = match &content {
            Some(ast::Expr::CallExpr(call)) if name(call) == "join" => self.join(call, result)?,
            Some(ast::Expr::CallExpr(call)) if name(call) == "keepOneForEach" => {
                self.keep_one_accumulating(call)?
            }
            _ => return self.unknown_auto(content.map_or(auto.range(), |it| it.range())),
        };
        Some(Stmt { kind: StmtKind::Return(vec![self.coerce(value, result)]), loc: auto.range() })
    }

    fn unknown_auto<T>(&mut self, range: Loc) -> Option<T> {
        self.report(Diagnostic::new(UNKNOWN_FUNCTION, range, "`auto` cannot generate this").hint(
            "it knows `join<natural>(a, b)`, `join<cartesian>(a, b)` and `a.keepOneForEach<key>Accumulate<member>By<method>`",
        ));
        None
    }

    fn join(&mut self, call: &ast::CallExpr, result: &Type) -> Option<Expr> {
        let loc = call.range();
        let natural =
            match only_angle(call.generic_args()).map(|it| it.syntax().to_string()).as_deref() {
                Some("natural") => true,
                Some("cartesian") => false,
                _ => return self.unknown_auto(loc),
            };
        let args: Vec<_> = call
            .arg_list()
            .into_iter()
            .flat_map(|it| it.args())
            .map(|arg| self.expr(Some(arg)))
            .collect();
        let Ok([left, right]) = <[Expr; 2]>::try_from(args) else {
            self.error(ARGUMENT_COUNT, loc, "`join` takes two arrays of matches");
            return None;
        };
        let sides = [self.matches_in(&left.ty, left.loc)?, self.matches_in(&right.ty, right.loc)?];
        let joined = self.matches_in(result, loc)?;
        if !matches!(result.entry(), Some(Type::Match(MatchType::Class(_)))) {
            self.error(
                TYPE_MISMATCH,
                loc,
                "a join gives the matches of a match class, so its function must return those",
            );
            return None;
        }
        for member in sides.iter().flat_map(|side| &side.members) {
            let Some(target) =
                joined.member(&member.name).filter(|it| !self.is_subtype(&member.ty, &it.ty))
            else {
                continue;
            };
            let (from, to) = (self.show(&member.ty), self.show(&target.ty));
            self.error(
                TYPE_MISMATCH,
                loc,
                format!("`{}` is `{from}` in an input, but `{to}` in the result", member.name),
            );
            return None;
        }
        Some(Expr::new(
            ExprKind::Join { natural, left: Box::new(left), right: Box::new(right) },
            result.clone(),
            loc,
        ))
    }

    fn matches_in(&mut self, array: &Type, range: Loc) -> Option<&'a MatchShape> {
        match (array, array.entry()) {
            (Type::Array(_), Some(Type::Match(matches))) => return self.scope.match_shape(matches),
            (Type::Error, _) => {}
            _ => self.error(
                TYPE_MISMATCH,
                range,
                format!("expected an array of matches, found `{}`", self.show(array)),
            ),
        }
        None
    }

    fn keep_one_accumulating(&mut self, call: &ast::CallExpr) -> Option<Expr> {
        let loc = call.range();
        let clause = |keyword| {
            only_angle(
                call.clauses()
                    .find(|it| it.keyword().is_some_and(|it| it.text() == keyword))?
                    .generic_args(),
            )
        };
        let (Some(receiver), Some(key), Some(total), Some(method)) = (
            call.receiver(),
            only_angle(call.generic_args()),
            clause("Accumulate"),
            clause("By").and_then(|it| it.as_name_ref()),
        ) else {
            return self.unknown_auto(loc);
        };
        let array = self.expr(Some(receiver));
        self.matches_in(&array.ty, array.loc)?;
        let entry = array.ty.entry()?;
        let ((member, _), (target, ty)) =
            (self.angle_member(entry, &key)?, self.angle_member(entry, &total)?);
        if member == target {
            self.error(
                NOT_ASSIGNABLE,
                total.range(),
                "the key cannot also receive the accumulated value",
            );
            return None;
        }
        let by = Builtin::Accumulate(self.accumulation(&method, &ty)?);
        let (op, ty) = (ByMember::KeepOneForEachAccumulate { target, by }, array.ty.clone());
        Some(Expr::new(
            ExprKind::ByMember { op, array: Box::new(array), member, args: Vec::new() },
            ty,
            loc,
        ))
    }

    /// The method in `By<...>`, which must take values of type `member` and give one.
    pub(crate) fn accumulation(
        &mut self,
        name: &ast::NameRef,
        member: &Type,
    ) -> Option<AccumulateOp> {
        let methods = builtins::all().iter().filter_map(|it| match it.op {
            Op::Builtin(Builtin::Accumulate(op)) if it.receiver?.keyword() == "array" => {
                Some((op, it))
            }
            _ => None,
        });
        let Some((op, method)) = methods.clone().find(|(_, it)| it.name == name.text()) else {
            let candidates =
                methods.map(|(_, it)| (it.name.clone(), Definition::Builtin(it.key()))).collect();
            self.unknown(
                UNKNOWN_FUNCTION,
                "accumulation method",
                name.range(),
                name.text(),
                candidates,
            );
            return None;
        };
        self.record(name.range(), Definition::Builtin(method.key()));
        let result =
            self.shape_type(method.result?, &Bindings::new(Type::Array(member.clone().into())));
        let message = match unmet(method.receiver?.entries(), member) {
            Some(wanted) => format!(
                "`{}` needs {wanted}, but the member is `{}`",
                method.name,
                self.show(member)
            ),
            None if self.is_subtype(&result, member) => return Some(op),
            None => format!(
                "`{}` gives `{}`, but the member is `{}`",
                method.name,
                self.show(&result),
                self.show(member)
            ),
        };
        self.error(TYPE_MISMATCH, name.range(), message);
        None
    }
}

fn only_angle(list: Option<ast::GenericArgs>) -> Option<ast::Type> {
    let mut args = list?.args();
    args.next().filter(|_| args.next().is_none())
}
