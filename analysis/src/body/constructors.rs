//! Expressions that create containers, objects and matches.

use graphlet_syntax::{AstNode, ast};

use super::{BodyCx, ClassWanted, Region};
use crate::diagnostics::codes::exprs::{
    ARGUMENT_COUNT, DUPLICATE_LOCAL, MISPLACED, TYPE_MISMATCH, WRONG_KIND,
};
use crate::diagnostics::{Diagnostic, Severity};
use crate::ir::{AttrId, ClassId, Expr, ExprKind, Loc, MatchType, Type};
use crate::scope::Definition;

impl BodyCx<'_> {
    pub(super) fn container_expr(&mut self, expr: &ast::ContainerExpr) -> Option<Expr> {
        let ty = match expr.ty() {
            Some(written) => self.container_type(&written),
            None => self.implied_container_type(expr),
        };
        let ty = ty.unwrap_or(Type::Error);
        let kind = match (expr.copy(), &ty) {
            (Some(copy), _) => {
                ExprKind::ContainerFrom(Box::new(self.copied_container(&copy, &ty)?))
            }
            (None, Type::Map(key, value)) => {
                if let Some(item) = expr.items().next() {
                    self.error(
                        TYPE_MISMATCH,
                        item.range(),
                        "a map's entries are written `key -> value`",
                    );
                }
                let entries = expr
                    .entries()
                    .map(|it| (self.expr_as(it.key(), key), self.expr_as(it.value(), value)));
                ExprKind::Map(entries.collect())
            }
            (None, _) => {
                if let Some(entry) = expr.entries().next().filter(|_| ty != Type::Error) {
                    self.error(
                        TYPE_MISMATCH,
                        entry.range(),
                        format!("`{}` has no keys", self.show(&ty)),
                    );
                }
                let entry = ty.entry().unwrap_or(&Type::Error);
                ExprKind::Container(
                    expr.items().map(|item| self.expr_as(Some(item), entry)).collect(),
                )
            }
        };
        (ty != Type::Error).then(|| Expr::new(kind, ty, expr.range()))
    }

    /// The type of `{a}`, `{k->v}` or `[a]`, as its place demands it.
    fn implied_container_type(&mut self, expr: &ast::ContainerExpr) -> Option<Type> {
        let has_braces = expr.token("{").is_some();
        match self.expected.clone() {
            Some(Type::Error) => return None,
            Some(ty @ (Type::Set(_) | Type::Map(..))) if has_braces => return Some(ty),
            Some(ty @ (Type::Array(_) | Type::Deque(_))) if !has_braces => return Some(ty),
            Some(ty) if self.region == Region::Constant => {
                let found = if has_braces { "a set or map" } else { "an array or deque" };
                self.error(
                    TYPE_MISMATCH,
                    expr.range(),
                    format!("expected `{}`, found {found}", self.show(&ty)),
                );
            }
            _ => {
                let untyped = Diagnostic::new(
                    MISPLACED,
                    expr.range(),
                    "this container needs its type before it",
                );
                self.report(untyped.hint("as in `set<int>{1}` or `array<int>[1]`"));
            }
        }
        None
    }

    fn copied_container(&mut self, args: &ast::ArgList, ty: &Type) -> Option<Expr> {
        let mut args_given: Vec<_> = args.args().map(|arg| self.expr(Some(arg))).collect();
        let Some(source) = args_given.pop().filter(|_| args_given.is_empty()) else {
            let diagnostic =
                Diagnostic::new(ARGUMENT_COUNT, args.range(), "a copy takes exactly one container");
            self.report(diagnostic.hint("list entries in braces or brackets"));
            return None;
        };
        let is_unknown = *ty == Type::Error || matches!(source.ty, Type::Dynamic | Type::Error);
        if !is_unknown && !self.can_copy_entries(&source.ty, ty) {
            let message =
                format!("`{}` cannot be filled from `{}`", self.show(ty), self.show(&source.ty));
            self.error(TYPE_MISMATCH, source.loc, message);
        }
        Some(source)
    }

    pub(super) fn new_expr(&mut self, expr: &ast::NewExpr) -> Option<Expr> {
        let loc = expr.range();
        if let Some(argument) = expr.arg_list().and_then(|list| list.args().next()) {
            let diagnostic =
                Diagnostic::new(ARGUMENT_COUNT, argument.range(), "`new` takes no arguments");
            self.report(diagnostic.hint("set attributes with `@(name = value)`"));
        }
        let path = match expr.ty()? {
            ast::Type::PathType(ty) => ty.path()?,
            written => {
                let ty = self.ty(Some(written));
                if let Type::Match(MatchType::Class(id)) = ty {
                    return Some(Expr::new(ExprKind::NewMatch(id), ty, loc));
                } else if ty != Type::Error {
                    let message = format!(
                        "`new` creates objects and matches of match classes, not `{}`",
                        self.show(&ty)
                    );
                    self.error(WRONG_KIND, loc, message);
                }
                return None;
            }
        };
        let class = self.class(&path, ClassWanted::Object)?;
        self.refuse_abstract(class, path.range());
        let inits =
            self.attribute_inits(class, expr.inits().into_iter().flat_map(|list| list.items()));
        Some(Expr::new(ExprKind::NewObject(class, inits), Type::Object(class), loc))
    }

    fn refuse_abstract(&mut self, id: ClassId, range: Loc) {
        let class = self.model().class(id);
        if class.is_abstract {
            let message =
                format!("`{}` is abstract, so it has no instances of its own", class.name);
            self.report(
                Diagnostic::new(WRONG_KIND, range, message)
                    .label(Definition::Class(id), "declared here"),
            );
        }
    }

    /// The items of `@(a = 1, b = 2)`, but for `$ = name`.
    pub(crate) fn attribute_inits(
        &mut self,
        class: ClassId,
        items: impl IntoIterator<Item = ast::AttributeInit>,
    ) -> Vec<(AttrId, Expr)> {
        let mut inits: Vec<(AttrId, Expr)> = Vec::new();
        for item in items {
            let Some(name) = item.attribute() else { continue };
            let id = self.attribute(class, &name);
            let value = self.expr_as(
                item.value(),
                id.map_or(&Type::Error, |id| &self.model().attribute(id).ty),
            );
            if let Some((_, earlier)) = inits.iter().find(|(other, _)| Some(*other) == id) {
                let twice = Diagnostic::new(
                    DUPLICATE_LOCAL,
                    name.range(),
                    format!("`{}` is set twice", name.text()),
                );
                self.report(
                    twice.severity(Severity::Warning).label(earlier.loc, "its first value"),
                );
            }
            inits.extend(id.map(|id| (id, value)));
        }
        inits
    }
}
