//! The ways into the checker of expressions.

use graphlet_syntax::{AstNode, ast};

use super::{BodyCx, Call, Region};
use crate::diagnostics::codes::exprs::{CONSTANT_CONDITION, MISPLACED, NOT_CONSTANT};
use crate::ir::{self, Builtin, Const, Expr, ExprKind, GraphOp, Loc, Type};
use crate::scope::Namespace;

impl BodyCx<'_> {
    pub(crate) fn expr(&mut self, expr: Option<ast::Expr>) -> Expr {
        self.expr_hinted(expr, None)
    }

    /// Checks an expression and converts it to `ty`.
    pub(crate) fn expr_as(&mut self, expr: Option<ast::Expr>, ty: &Type) -> Expr {
        let value = self.expr_hinted(expr, Some(ty.clone()));
        self.coerce(value, ty)
    }

    /// A pattern's condition.
    pub(crate) fn condition(&mut self, expr: Option<ast::Expr>) -> Expr {
        let condition = self.expr_as(expr, &Type::Boolean);
        if let Some(Const::Boolean(value)) = condition.as_const() {
            self.error(
                CONSTANT_CONDITION,
                condition.loc,
                format!("this condition is always {value}"),
            );
        }
        condition
    }

    /// Gives a constant of type `ty` or a container of constants, or else an error.
    pub(crate) fn constant(&mut self, expr: Option<ast::Expr>, ty: &Type) -> Expr {
        let value = self.with_region(Region::Constant, |cx| cx.expr_as(expr, ty));
        self.require_constant(value)
    }

    pub(crate) fn require_constant(&mut self, value: Expr) -> Expr {
        match first_non_constant(&value) {
            None => return value,
            Some(Expr { kind: ExprKind::Error, .. }) => {}
            Some(part) => {
                self.error(NOT_CONSTANT, part.loc, "this value cannot be computed before the run")
            }
        }
        Expr::error(value.loc)
    }

    /// `hint` guides completion and ambiguous names. It is not enforced.
    pub(super) fn expr_hinted(&mut self, expr: Option<ast::Expr>, hint: Option<Type>) -> Expr {
        let Some(expr) = expr else { return Expr::error(Loc::default()) };
        let outer = std::mem::replace(&mut self.expected, hint);
        let value = ir::with_stack(|| self.lower(&expr));
        self.expected = outer;
        self.facts.types.push((expr.range(), value.ty.clone()));
        value
    }

    fn lower(&mut self, expr: &ast::Expr) -> Expr {
        let loc = expr.range();
        let value = match expr {
            ast::Expr::Literal(literal) => Some(self.literal(literal)),
            ast::Expr::PathExpr(it) => it.path().map(|path| self.path_expr(&path)),
            ast::Expr::ParenExpr(it) => {
                let mut inner = self.expr_hinted(it.expr(), self.expected.clone());
                inner.loc = loc;
                Some(inner)
            }
            ast::Expr::PrefixExpr(it) => Some(self.prefix_expr(it)),
            ast::Expr::BinaryExpr(it) => Some(self.binary_expr(it)),
            ast::Expr::ConditionalExpr(it) => Some(self.conditional_expr(it)),
            ast::Expr::CastExpr(it) => Some(self.cast_expr(it)),
            ast::Expr::FieldExpr(it) => self.field_expr(it),
            ast::Expr::IndexExpr(it) => self.index_expr(it),
            ast::Expr::CallExpr(it) => Call::of(self, it).and_then(|call| self.call_value(call)),
            ast::Expr::ContainerExpr(it) => self.container_expr(it),
            ast::Expr::NewExpr(it) => self.new_expr(it),
            ast::Expr::ByNameExpr(it) => {
                self.only_in_sequence(loc, "`@(...)`").map(|()| self.by_name(it))
            }
            ast::Expr::RandomExpr(it) => {
                self.only_in_sequence(loc, "`$(...)`").map(|()| self.random(it))
            }
            ast::Expr::QueryExpr(it) if !self.in_sequence() => self.iterated_query(it),
            ast::Expr::QueryExpr(_) | ast::Expr::MappingExpr(_) => {
                self.only_in_sequence(loc, "a mapping").map(|()| self.query(expr))
            }
            ast::Expr::ErrorExpr(_) => None,
        };
        value.unwrap_or_else(|| Expr::error(loc))
    }

    pub(super) fn only_in_sequence(&mut self, range: Loc, what: &str) -> Option<()> {
        if !self.in_sequence() {
            self.error(MISPLACED, range, format!("{what} is allowed only in a sequence"));
        }
        self.in_sequence().then_some(())
    }

    fn by_name(&mut self, expr: &ast::ByNameExpr) -> Expr {
        let op = if expr.is_object() { GraphOp::ObjectByName } else { GraphOp::ElementByName };
        let name = self.expr_as(expr.expr(), &Type::String);
        Expr::new(ExprKind::Builtin(Builtin::Graph(op), vec![name]), Type::Dynamic, expr.range())
    }

    /// `$(6)` is a whole number below 6, and `$(1.0)` a fraction.
    fn random(&mut self, expr: &ast::RandomExpr) -> Expr {
        let limit = self.expr(expr.expr());
        let (args, ty) = match limit.as_const() {
            Some(Const::Double(1.0)) => (Vec::new(), Type::Double),
            _ => (vec![self.coerce(limit, &Type::Int)], Type::Int),
        };
        Expr::new(ExprKind::Builtin(Builtin::Random, args), ty, expr.range())
    }

    fn iterated_query(&mut self, query: &ast::QueryExpr) -> Option<Expr> {
        let call = query.calls().next()?;
        let is_plain =
            !query.is_multi() && call.arg_list().is_none() && call.filters().next().is_none();
        let name = call.path()?.as_single().filter(|_| is_plain);
        let is_rule =
            |name: &ast::NameRef| self.find_written(Namespace::Action, name.text()).is_some();
        let Some(name) = name.filter(|name| self.is_iterated(name.text()) || !is_rule(name)) else {
            self.only_in_sequence(query.range(), "a query of rules")?;
            return None;
        };
        let (id, matches) = self.resolve_iterated(&name)?;
        Some(Expr::new(
            ExprKind::IteratedMatches(id),
            Type::Array(Type::Match(matches).into()),
            query.range(),
        ))
    }

    /// The most special class that a class expression is known to give.
    pub(super) fn static_class(&self, class: &Expr) -> Option<Type> {
        match &class.kind {
            ExprKind::Const(Const::Class(id)) => Some(self.model().class_type(*id)),
            ExprKind::Builtin(Builtin::ClassOf, args) => {
                Some(args.first()?.ty.clone()).filter(Type::is_element)
            }
            _ => None,
        }
    }
}

fn first_non_constant(value: &Expr) -> Option<&Expr> {
    match &value.kind {
        ExprKind::Const(_) => None,
        ExprKind::Cast(inner) if value.ty == Type::Any => first_non_constant(inner),
        ExprKind::Container(items) => items.iter().find_map(first_non_constant),
        ExprKind::Map(entries) => {
            entries.iter().flat_map(|(key, value)| [key, value]).find_map(first_non_constant)
        }
        ExprKind::Cast(inner) | ExprKind::Unary(_, inner) if inner.kind == ExprKind::Error => {
            Some(inner)
        }
        _ => Some(value),
    }
}
