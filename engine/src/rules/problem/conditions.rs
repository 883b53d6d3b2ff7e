//! Splits a condition at `&&`, so that each part is checked as soon as its elements are bound.

use graphlet_analysis::ir::{BinaryOp, Expr, ExprKind, Member, Type};

/// Parts that hold together just if the condition does.
///
/// A part that can fault or draw a random number must run exactly when it would have, so from the
/// first such part on the condition stays whole.
pub(super) fn split(condition: &Expr) -> Vec<&Expr> {
    let (mut parts, mut pending) = (Vec::new(), vec![condition]);
    while let Some(part) = pending.pop() {
        match &part.kind {
            ExprKind::Binary(BinaryOp::LazyAnd, left, right) => pending.extend([&**right, &**left]),
            _ if is_harmless(part) => parts.push(part),
            _ => {
                parts.push(condition);
                break;
            }
        }
    }
    parts
}

/// Whether it only compares and combines constants, variables and attributes of elements.
pub(super) fn is_harmless(expr: &Expr) -> bool {
    let mut pending = vec![expr];
    while let Some(expr) = pending.pop() {
        let is_number =
            |ty: &Type| matches!(ty, Type::Int | Type::Long | Type::Float | Type::Double);
        match &expr.kind {
            _ if expr.ty == Type::Dynamic => return false,
            ExprKind::Const(_) | ExprKind::Local(_) => {}
            ExprKind::Member(owner, Member::Attribute(_))
                if matches!(
                    (&owner.kind, &owner.ty),
                    (ExprKind::Local(_), Type::Node(_) | Type::Edge(_))
                ) => {}
            ExprKind::Cast(inner) if is_number(&expr.ty) && inner.ty != Type::Any => {
                pending.push(inner)
            }
            ExprKind::Unary(_, inner) => pending.push(inner),
            ExprKind::Binary(BinaryOp::Divide | BinaryOp::Remainder | BinaryOp::In, ..) => {
                return false;
            }
            ExprKind::Binary(_, left, right) => pending.extend([&**left, &**right]),
            _ => return false,
        }
    }
    true
}
