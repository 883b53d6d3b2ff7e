//! Prefix, infix and conditional operators.

use graphlet_syntax::{AstNode, TextSize, ast};

use super::conversions::{arithmetic_type, same_variant};
use super::{BodyCx, fold};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{INVALID_OPERANDS, TYPE_MISMATCH};
use crate::ir::{BinaryOp, Const, Expr, ExprKind, Loc, Type, UnaryOp};

/// One meaning of an infix operator: what its operands are converted to, and what it gives.
struct Overload {
    left: Type,
    right: Type,
    result: Type,
}

impl Overload {
    fn closed(ty: Type) -> Self {
        Self { left: ty.clone(), right: ty.clone(), result: ty }
    }

    fn test(left: &Type, right: &Type) -> Self {
        Self { left: left.clone(), right: right.clone(), result: Type::Boolean }
    }
}

impl BodyCx<'_> {
    pub(super) fn prefix_expr(&mut self, expr: &ast::PrefixExpr) -> Expr {
        let loc = expr.range();
        let Some(written) = expr.op() else { return Expr::error(loc) };
        let hint = (written == ast::PrefixOp::Not).then_some(Type::Boolean);
        let operand = self.expr_hinted(expr.expr(), hint);
        if !self.in_sequence() && is_doubled_sign(expr) {
            let doubled = Diagnostic::new(
                INVALID_OPERANDS,
                loc,
                format!("there is no `{0}{0}` operator", written.text()),
            );
            self.report(doubled.hint(format!("to count, write `x = x {} 1`", written.text())));
        }
        let number = arithmetic_type(&operand.ty, &operand.ty);
        let (op, ty) = match written {
            ast::PrefixOp::Not => {
                (Some(UnaryOp::Not), Some(Type::Boolean).filter(|ty| self.fits(&operand.ty, ty)))
            }
            ast::PrefixOp::BitNot => (Some(UnaryOp::Complement), number.filter(is_whole)),
            ast::PrefixOp::Neg => (Some(UnaryOp::Negate), number),
            ast::PrefixOp::Plus => (None, number),
        };
        let Some(ty) = ty.or_else(|| (operand.ty == Type::Dynamic).then_some(Type::Dynamic)) else {
            if operand.ty != Type::Error {
                let message =
                    format!("`{}` is not defined for `{}`", written.text(), self.show(&operand.ty));
                self.error(INVALID_OPERANDS, loc, message);
            }
            return Expr::error(loc);
        };
        let mut operand = self.convert(operand, &ty);
        let Some(op) = op else {
            operand.loc = loc;
            return operand;
        };
        let folded = operand.as_const().and_then(|value| fold::unary(op, value));
        Expr::new(
            folded.map_or_else(|| ExprKind::Unary(op, Box::new(operand)), ExprKind::Const),
            ty,
            loc,
        )
    }

    pub(super) fn binary_expr(&mut self, chain: &ast::BinaryExpr) -> Expr {
        let mut left = self.expr_hinted(chain.first(), self.expected.clone());
        for (op, token, operand) in chain.rest() {
            let hint = (op != ast::BinaryOp::In).then(|| left.ty.clone());
            let right = self.expr_hinted(Some(operand), hint);
            left = self.binary(op, token.text_range(), left, right);
        }
        left
    }

    fn binary(&mut self, written: ast::BinaryOp, operator: Loc, left: Expr, right: Expr) -> Expr {
        let (op, loc) = (binary_op(written), left.loc.cover(right.loc));
        if left.ty == Type::Error || right.ty == Type::Error {
            return Expr::error(loc);
        }
        let Some(overload) = self.overload(op, &left.ty, &right.ty) else {
            let (left_type, right_type) = (self.show(&left.ty), self.show(&right.ty));
            let message =
                format!("`{}` is not defined for `{left_type}` and `{right_type}`", written.text());
            let mut diagnostic = Diagnostic::new(INVALID_OPERANDS, operator, message);
            if op == BinaryOp::Add && (left.ty.is_element() || right.ty.is_element()) {
                diagnostic = diagnostic.hint("`nameof(...)` gives the name of an element");
            }
            self.report(
                diagnostic
                    .label(left.loc, format!("`{left_type}`"))
                    .label(right.loc, format!("`{right_type}`")),
            );
            return Expr::error(loc);
        };
        if left.ty == Type::Class
            && let Some((a, b)) = self.static_class(&left).zip(self.static_class(&right))
            && !same_variant(&a, &b)
        {
            self.error(
                INVALID_OPERANDS,
                operator,
                "a node class and an edge class cannot be compared",
            );
            return Expr::error(loc);
        }
        let (left, right) =
            (self.operand(left, &overload.left), self.operand(right, &overload.right));
        let folded =
            left.as_const().zip(right.as_const()).and_then(|(a, b)| fold::binary(op, a, b));
        let kind = folded
            .map_or_else(|| ExprKind::Binary(op, Box::new(left), Box::new(right)), ExprKind::Const);
        Expr::new(kind, overload.result, loc)
    }

    fn operand(&self, value: Expr, to: &Type) -> Expr {
        if *to == Type::Dynamic && value.ty != *to {
            self.cast(value, to)
        } else {
            self.convert(value, to)
        }
    }

    fn overload(&self, op: BinaryOp, left: &Type, right: &Type) -> Option<Overload> {
        use BinaryOp::*;
        let number = arithmetic_type(left, right);
        let same =
            |wanted: fn(&Type) -> bool| (left == right && wanted(left)).then(|| left.clone());
        let ty = match op {
            LazyOr | LazyAnd => {
                Some(Type::Boolean).filter(|ty| self.fits(left, ty) && self.fits(right, ty))
            }
            In => return self.membership(left, right),
            Add if *left == Type::String || *right == Type::String => {
                Some(Type::String).filter(|ty| self.can_cast(left, ty) && self.can_cast(right, ty))
            }
            _ if *left == Type::Dynamic || *right == Type::Dynamic => {
                let is_test = matches!(
                    op,
                    Equal | NotEqual | StructuralEqual | Less | LessEqual | Greater | GreaterEqual
                );
                let result = if is_test { Type::Boolean } else { Type::Dynamic };
                return Some(Overload { result, ..Overload::test(left, right) });
            }
            Equal | NotEqual | StructuralEqual | Less | LessEqual | Greater | GreaterEqual => {
                return self.comparison(op, left, right);
            }
            Or | And => number
                .filter(is_whole)
                .or_else(|| same(|ty| matches!(ty, Type::Boolean | Type::Set(_) | Type::Map(..)))),
            Xor => number.filter(is_whole).or_else(|| same(|ty| *ty == Type::Boolean)),
            Except => match (left, right) {
                (Type::Map(key, _), Type::Set(entry)) if key == entry => {
                    return Some(Overload { result: left.clone(), ..Overload::test(left, right) });
                }
                _ => same(|ty| matches!(ty, Type::Set(_) | Type::Map(..))),
            },
            ShiftLeft | ShiftRight | UnsignedShiftRight => {
                let count = arithmetic_type(right, right)?;
                let ty = arithmetic_type(left, left).filter(is_whole)?;
                let is_count = count == Type::Int || self.in_sequence() && count == ty;
                return is_count.then(|| Overload { right: Type::Int, ..Overload::closed(ty) });
            }
            Add => number.or_else(|| same(|ty| matches!(ty, Type::Array(_) | Type::Deque(_)))),
            Subtract | Multiply | Divide | Remainder => number,
        };
        ty.map(Overload::closed)
    }

    fn membership(&self, value: &Type, whole: &Type) -> Option<Overload> {
        let entry = match whole {
            Type::String => whole,
            Type::Dynamic => value,
            _ => whole.entry()?,
        };
        // A dynamic value of another type is merely not in it.
        let entry = if *value == Type::Dynamic { value } else { entry };
        self.fits(value, entry).then(|| Overload::test(entry, whole))
    }

    fn comparison(&self, op: BinaryOp, left: &Type, right: &Type) -> Option<Overload> {
        let is_equality = matches!(op, BinaryOp::Equal | BinaryOp::NotEqual);
        let as_they_are = || Overload::test(left, right);
        if op == BinaryOp::StructuralEqual {
            let is_structured = left.is_nullable() && !matches!(left, Type::String | Type::Class);
            return (is_structured && self.may_overlap(left, right)).then(as_they_are);
        }
        if let Some(number) = arithmetic_type(left, right) {
            return Some(Overload::test(&number, &number));
        }
        if is_equality && (*left == Type::Null || *right == Type::Null) {
            let dynamic =
                self.in_sequence().then(|| Overload::test(&Type::Dynamic, &Type::Dynamic));
            return self.may_overlap(left, right).then(as_they_are).or(dynamic);
        }
        if *left == Type::String || *right == Type::String {
            let text = &Type::String;
            return (self.fits(left, text) && self.fits(right, text))
                .then(|| Overload::test(text, text));
        }
        let is_ordered =
            left.is_container() || matches!(left, Type::Class | Type::Any | Type::External(_));
        ((is_equality || is_ordered) && self.may_overlap(left, right)).then(as_they_are)
    }

    pub(super) fn conditional_expr(&mut self, expr: &ast::ConditionalExpr) -> Expr {
        let (loc, hint) = (expr.range(), self.expected.clone());
        let condition = self.expr_as(expr.condition(), &Type::Boolean);
        let then = self.expr_hinted(expr.then(), hint.clone());
        let otherwise = self.expr_hinted(expr.otherwise(), hint);
        if then.ty == Type::Error || otherwise.ty == Type::Error {
            return Expr::error(loc);
        }
        let Some(ty) = self.common_type(&then.ty, &otherwise.ty) else {
            let (first, second) = (self.show(&then.ty), self.show(&otherwise.ty));
            let message = format!("the two branches have no common type: `{first}` and `{second}`");
            self.report(
                Diagnostic::new(TYPE_MISMATCH, otherwise.loc, message)
                    .label(then.loc, format!("`{first}`")),
            );
            return Expr::error(loc);
        };
        let (then, otherwise) = (self.operand(then, &ty), self.operand(otherwise, &ty));
        let kind = match (condition.as_const(), then.as_const(), otherwise.as_const()) {
            (Some(Const::Boolean(true)), Some(value), Some(_))
            | (Some(Const::Boolean(false)), Some(_), Some(value)) => ExprKind::Const(value.clone()),
            _ => ExprKind::Conditional {
                condition: Box::new(condition),
                then: Box::new(then),
                otherwise: Box::new(otherwise),
            },
        };
        Expr::new(kind, ty, loc)
    }

    fn common_type(&self, a: &Type, b: &Type) -> Option<Type> {
        let wider = [(a, b), (b, a)].into_iter().find(|(from, to)| self.is_subtype(from, to));
        match wider {
            Some((_, to)) => Some(to.clone()),
            None if self.in_sequence() => Some(Type::Dynamic),
            None => arithmetic_type(a, b).or_else(|| {
                let text = Type::String;
                ((*a == text || *b == text) && self.fits(a, &text) && self.fits(b, &text))
                    .then_some(text)
            }),
        }
    }
}

/// Whether this starts with `++` or `--`, and is not the rest of a longer run.
fn is_doubled_sign(expr: &ast::PrefixExpr) -> bool {
    let doubles = |outer: &ast::PrefixExpr| {
        matches!(outer.op(), Some(ast::PrefixOp::Plus | ast::PrefixOp::Neg))
            && matches!(outer.expr(), Some(ast::Expr::PrefixExpr(inner))
                if inner.op() == outer.op() && inner.range().len() + TextSize::from(1) == outer.range().len())
    };
    doubles(expr)
        && !expr.syntax().parent().and_then(ast::PrefixExpr::cast).is_some_and(|it| doubles(&it))
}

fn is_whole(ty: &Type) -> bool {
    matches!(ty, Type::Int | Type::Long)
}

fn binary_op(op: ast::BinaryOp) -> BinaryOp {
    match op {
        ast::BinaryOp::LazyOr => BinaryOp::LazyOr,
        ast::BinaryOp::LazyAnd => BinaryOp::LazyAnd,
        ast::BinaryOp::Or => BinaryOp::Or,
        ast::BinaryOp::Xor => BinaryOp::Xor,
        ast::BinaryOp::And => BinaryOp::And,
        ast::BinaryOp::Except => BinaryOp::Except,
        ast::BinaryOp::Eq => BinaryOp::Equal,
        ast::BinaryOp::Ne => BinaryOp::NotEqual,
        ast::BinaryOp::StructuralEq => BinaryOp::StructuralEqual,
        ast::BinaryOp::Lt => BinaryOp::Less,
        ast::BinaryOp::Le => BinaryOp::LessEqual,
        ast::BinaryOp::Gt => BinaryOp::Greater,
        ast::BinaryOp::Ge => BinaryOp::GreaterEqual,
        ast::BinaryOp::In => BinaryOp::In,
        ast::BinaryOp::Shl => BinaryOp::ShiftLeft,
        ast::BinaryOp::Shr => BinaryOp::ShiftRight,
        ast::BinaryOp::UnsignedShr => BinaryOp::UnsignedShiftRight,
        ast::BinaryOp::Add => BinaryOp::Add,
        ast::BinaryOp::Sub => BinaryOp::Subtract,
        ast::BinaryOp::Mul => BinaryOp::Multiply,
        ast::BinaryOp::Div => BinaryOp::Divide,
        ast::BinaryOp::Rem => BinaryOp::Remainder,
    }
}
