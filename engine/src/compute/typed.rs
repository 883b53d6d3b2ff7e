//! Unboxed code for expressions whose operands have known scalar types.

use graphlet_analysis::ir::{BinaryOp, Builtin, ContainerOp, Expr, ExprKind, Type, UnaryOp};

use super::scalar::compare;
use super::{Compiler, Eval, Number, Operand, Scalar};
use crate::builtins::{contains, expected};
use crate::fault::{Blame, Fault};

/// Repeats `$code` for each listed operator, with that operator as the constant `$fixed`.
macro_rules! for_operator {
    ($op:expr, [$($name:ident),*], $fixed:ident => $code:expr) => {
        match $op {
            $(BinaryOp::$name => {
                const $fixed: BinaryOp = BinaryOp::$name;
                Some($code)
            })*
            _ => None,
        }
    };
}

impl Compiler<'_> {
    pub(super) fn specialised_number<T: Number>(&mut self, expr: &Expr) -> Option<Eval<T>> {
        if expr.ty != T::TYPE {
            return None;
        }
        let place = self.place(expr.loc);
        match &expr.kind {
            ExprKind::Binary(op, left, right) if left.ty == T::TYPE && is_number(&right.ty) => {
                for_operator!(op, [
                    Add, Subtract, Multiply, Divide, Remainder, And, Or, Xor, ShiftLeft, ShiftRight,
                    UnsignedShiftRight
                ], OP => self.pair(left, right, move |a, b| T::apply(OP, a, b).at(&place)))
            }
            ExprKind::Unary(UnaryOp::Negate, inner) if inner.ty == T::TYPE => {
                Some(self.mapped(inner, T::negate))
            }
            ExprKind::Cast(inner) => match inner.ty {
                Type::Byte | Type::Short | Type::Int | Type::Enum(_) => {
                    Some(self.cast_number::<i32, T>(inner))
                }
                Type::Long => Some(self.cast_number::<i64, T>(inner)),
                Type::Float | Type::Double => Some(self.cast_number::<f64, T>(inner)),
                _ => None,
            },
            _ => self.specialised_conditional(expr),
        }
    }

    pub(super) fn specialised_int(&mut self, expr: &Expr) -> Option<Eval<i32>> {
        match &expr.kind {
            ExprKind::Builtin(Builtin::Container(ContainerOp::Size), args) => {
                Some(self.measured(args.first()?, |size| size as i32))
            }
            _ => self.counting_query(expr).or_else(|| self.specialised_number(expr)),
        }
    }

    pub(super) fn specialised_boolean(&mut self, expr: &Expr) -> Option<Eval<bool>> {
        match &expr.kind {
            ExprKind::Unary(UnaryOp::Not, inner) => Some(self.mapped(inner, |truth: bool| !truth)),
            ExprKind::Binary(op, left, right) => self.binary_boolean(expr, *op, left, right),
            ExprKind::Visited { element, flag } => {
                let (element, flag) = (self.operand(element), self.operand(flag));
                let place = self.place(expr.loc);
                Some(Box::new(move |m| {
                    let (element, flag) = (element.get(m)?, flag.get(m)?);
                    m.store.is_visited(element, flag).at(&place)
                }))
            }
            ExprKind::Builtin(Builtin::Container(ContainerOp::Empty), args) => {
                Some(self.measured(args.first()?, |size| size == 0))
            }
            _ => self.specialised_conditional(expr),
        }
    }

    fn binary_boolean(
        &mut self,
        expr: &Expr,
        op: BinaryOp,
        left: &Expr,
        right: &Expr,
    ) -> Option<Eval<bool>> {
        use Type::*;
        match (op, &left.ty, &right.ty) {
            (BinaryOp::LazyAnd, ..) => {
                let (left, right) = (self.operand::<bool>(left), self.operand::<bool>(right));
                Some(Box::new(move |m| Ok(left.get(m)? && right.get(m)?)))
            }
            (BinaryOp::LazyOr, ..) => {
                let (left, right) = (self.operand::<bool>(left), self.operand::<bool>(right));
                Some(Box::new(move |m| Ok(left.get(m)? || right.get(m)?)))
            }
            (BinaryOp::In, ..) => {
                let (item, container) = (self.source(left), self.source(right));
                let place = self.place(expr.loc);
                Some(Box::new(move |m| {
                    let item = item.get(m)?;
                    let found =
                        container.lend(m, |_, container| contains(container, &item).at(&place));
                    item.discard();
                    found
                }))
            }
            (BinaryOp::And, Boolean, Boolean) => {
                Some(self.pair(left, right, |a: bool, b| Ok(a & b)))
            }
            (BinaryOp::Or, Boolean, Boolean) => {
                Some(self.pair(left, right, |a: bool, b| Ok(a | b)))
            }
            (BinaryOp::Xor, Boolean, Boolean) => {
                Some(self.pair(left, right, |a: bool, b| Ok(a ^ b)))
            }
            (_, Boolean, Boolean) => self.comparison::<bool>(op, left, right),
            (_, Int | Enum(_), Int | Enum(_)) => self.comparison::<i32>(op, left, right),
            (_, Long, Long) => self.comparison::<i64>(op, left, right),
            (_, Float, Float) | (_, Double, Double) => self.comparison::<f64>(op, left, right),
            (BinaryOp::Equal | BinaryOp::NotEqual, a, b)
                if equals_as_key(a) && equals_as_key(b) =>
            {
                let (left, right, wanted) =
                    (self.source(left), self.source(right), op == BinaryOp::Equal);
                Some(Box::new(move |m| {
                    let left = left.get(m)?;
                    let result = right.lend(m, |_, right| Ok((left == *right) == wanted));
                    left.discard();
                    result
                }))
            }
            _ => None,
        }
    }

    fn comparison<T: Scalar + PartialOrd>(
        &mut self,
        op: BinaryOp,
        left: &Expr,
        right: &Expr,
    ) -> Option<Eval<bool>> {
        for_operator!(op, [Equal, NotEqual, Less, LessEqual, Greater, GreaterEqual], OP => {
            self.pair(left, right, |a: T, b| Ok(compare(OP, a, b) == Some(true)))
        })
    }

    fn specialised_conditional<T: Scalar>(&mut self, expr: &Expr) -> Option<Eval<T>> {
        let ExprKind::Conditional { condition, then, otherwise } = &expr.kind else { return None };
        let condition = self.operand::<bool>(condition);
        let (then, otherwise) = (self.operand::<T>(then), self.operand::<T>(otherwise));
        Some(Box::new(move |m| if condition.get(m)? { &then } else { &otherwise }.get(m)))
    }

    fn pair<T: Scalar, R>(
        &mut self,
        left: &Expr,
        right: &Expr,
        apply: impl Fn(T, T) -> Result<R, Fault> + 'static,
    ) -> Eval<R> {
        match (self.operand::<T>(left), self.operand::<T>(right)) {
            (left, Operand::Const(right)) => Box::new(move |m| apply(left.get(m)?, right)),
            (left, right) => Box::new(move |m| apply(left.get(m)?, right.get(m)?)),
        }
    }

    fn mapped<T: Scalar, R>(&mut self, inner: &Expr, apply: impl Fn(T) -> R + 'static) -> Eval<R> {
        let inner = self.operand::<T>(inner);
        Box::new(move |m| inner.get(m).map(&apply))
    }

    fn cast_number<From: Number, To: Number>(&mut self, inner: &Expr) -> Eval<To> {
        self.mapped(inner, |number: From| {
            let value = number.into();
            let result = To::cast(&value).unwrap_or(To::ZERO);
            value.discard();
            result
        })
    }

    fn measured<R>(&mut self, container: &Expr, result: impl Fn(usize) -> R + 'static) -> Eval<R> {
        let (place, container) = (self.place(container.loc), self.source(container));
        Box::new(move |m| {
            container.lend(m, |_, value| {
                value.size().map(&result).ok_or_else(|| expected("a container", value).at(&place))
            })
        })
    }
}

fn is_number(ty: &Type) -> bool {
    matches!(ty, Type::Int | Type::Long | Type::Float | Type::Double)
}

/// Whether the language's `==` is that of a set's keys.
fn equals_as_key(ty: &Type) -> bool {
    matches!(
        ty,
        Type::Node(_) | Type::Edge(_) | Type::Object(_) | Type::String | Type::Class | Type::Null
    )
}
