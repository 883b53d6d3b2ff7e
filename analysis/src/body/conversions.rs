//! Which types stand in for which, by themselves or through a cast.

use graphlet_syntax::{AstNode, ast};

use super::types::label_type;
use super::{BodyCx, fold};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{INVALID_CAST, TYPE_MISMATCH};
use crate::ir::{Const, Expr, ExprKind, Loc, MatchType, Type};

impl BodyCx<'_> {
    /// Whether every value of `from` is one of `to` as it is.
    pub(crate) fn is_subtype(&self, from: &Type, to: &Type) -> bool {
        match (from, to) {
            (Type::Error, _)
            | (_, Type::Error | Type::Dynamic)
            | (Type::External(_), Type::Any) => true,
            (Type::Null, _) => to.is_nullable(),
            _ => match (from.class(), to.class()) {
                (Some(class), Some(ancestor)) => self.model().is_a(class, ancestor),
                _ => from == to,
            },
        }
    }

    /// Whether a value of `from` may stand where `to` is needed, with no cast written.
    pub(crate) fn fits(&self, from: &Type, to: &Type) -> bool {
        let converts = || widens(from, to) || *to == Type::String && becomes_string(from);
        *from == Type::Dynamic || self.is_subtype(from, to) || !self.in_sequence() && converts()
    }

    /// Converts `value` to `to`, if that needs no written cast.
    pub(crate) fn coerce(&mut self, value: Expr, to: &Type) -> Expr {
        if self.fits(&value.ty, to) {
            return self.convert(value, to);
        }
        let mismatch = self.mismatch(&value.ty, to, value.loc);
        self.report(mismatch);
        Expr::error(value.loc)
    }

    pub(super) fn mismatch(&self, from: &Type, to: &Type, range: Loc) -> Diagnostic {
        let (found, expected) = (self.show(from), self.show(to));
        let message = format!("expected `{expected}`, found `{found}`");
        let diagnostic = label_type(Diagnostic::new(TYPE_MISMATCH, range, message), from);
        if self.can_cast(from, to) {
            diagnostic.hint(format!("convert it with a cast: `({expected})`"))
        } else if self.can_copy_entries(from, to) {
            diagnostic.hint(format!("`{expected}(...)` copies the entries that fit"))
        } else {
            diagnostic
        }
    }

    /// Spells out a conversion that is known to be allowed.
    pub(super) fn convert(&self, mut value: Expr, to: &Type) -> Expr {
        if value.ty == Type::Null && to.is_nullable() {
            value.ty = to.clone();
        }
        if self.is_subtype(&value.ty, to) {
            return value;
        }
        self.cast(value, to)
    }

    /// Makes a value's type one that is looked at when it runs.
    pub(super) fn cast(&self, value: Expr, to: &Type) -> Expr {
        let loc = value.loc;
        // A sequence prints its constants as it prints any value.
        let is_foldable = !(self.in_sequence() && *to == Type::String);
        let folded = value
            .as_const()
            .filter(|_| is_foldable)
            .and_then(|it| fold::cast(it, to, self.model()));
        let kind = folded.map_or_else(|| ExprKind::Cast(Box::new(value)), ExprKind::Const);
        Expr::new(kind, to.clone(), loc)
    }

    pub(super) fn cast_expr(&mut self, cast: &ast::CastExpr) -> Expr {
        let to = self.ty(cast.ty());
        let mut value = self.expr(cast.expr());
        if to == Type::Error || value.ty == Type::Error {
            return Expr::new(ExprKind::Error, to, cast.range());
        }
        let from = if value.as_const() == Some(&Const::Null) { &Type::Null } else { &value.ty };
        if !self.can_cast(from, &to) {
            let message = format!("cannot cast `{}` to `{}`", self.show(from), self.show(&to));
            let mut diagnostic = Diagnostic::new(INVALID_CAST, cast.range(), message);
            if *from == Type::String && (to.is_number() || to == Type::Boolean) {
                diagnostic = diagnostic
                    .hint(format!("`scan<{}>(...)` reads one from a string", self.show(&to)));
            }
            self.report(diagnostic);
            return Expr::new(ExprKind::Error, to, cast.range());
        }
        value.loc = cast.range();
        let mut value = self.convert(value, &to);
        if value.ty != to {
            value = self.cast(value, &to);
        }
        value
    }

    pub(super) fn can_cast(&self, from: &Type, to: &Type) -> bool {
        match (from, to) {
            (Type::Null, _) => to.is_nullable(),
            (Type::Dynamic | Type::Any, _) | (_, Type::Any) => true,
            (_, Type::String) => self.in_sequence() || self.fits(from, to),
            (Type::Enum(_), _) if to.is_number() => true,
            (Type::Match(MatchType::Rule(rule)), Type::Match(MatchType::Class(class)))
            | (Type::Match(MatchType::Class(class)), Type::Match(MatchType::Rule(rule))) => {
                self.scope.rule(*rule).implements.contains(class)
            }
            _ => from.is_number() && to.is_number() || self.may_overlap(from, to),
        }
    }

    /// Whether one value can be of both types.
    pub(crate) fn may_overlap(&self, a: &Type, b: &Type) -> bool {
        let descendants = |id| &self.model().class(id).descendants;
        match (a.class(), b.class()) {
            (Some(a), Some(b)) => descendants(a).intersects(descendants(b)),
            _ => self.is_subtype(a, b) || self.is_subtype(b, a),
        }
    }

    /// Whether a copy constructor of `to` takes a `from`.
    pub(super) fn can_copy_entries(&self, from: &Type, to: &Type) -> bool {
        let akin = |a: &Type, b: &Type| a == b || a.class().is_some() && same_variant(a, b);
        match (from, to) {
            (Type::Map(key, value), Type::Map(to_key, to_value)) => {
                akin(key, to_key) && akin(value, to_value)
            }
            _ => {
                same_variant(from, to)
                    && from.entry().zip(to.entry()).is_some_and(|(a, b)| akin(a, b))
            }
        }
    }
}

pub(super) fn same_variant(a: &Type, b: &Type) -> bool {
    std::mem::discriminant(a) == std::mem::discriminant(b)
}

/// The place of a number type in the order in which rules widen them.
fn rank(ty: &Type) -> Option<usize> {
    [Type::Byte, Type::Short, Type::Int, Type::Long, Type::Float, Type::Double]
        .iter()
        .position(|it| it == ty)
}

pub(super) fn widens(from: &Type, to: &Type) -> bool {
    match (from, rank(from), rank(to)) {
        (Type::Enum(_), _, to) => to.is_some(),
        (_, Some(from), Some(to)) => from <= to,
        _ => false,
    }
}

/// The type in which arithmetic on these two is carried out: `int` or a wider one.
pub(super) fn arithmetic_type(a: &Type, b: &Type) -> Option<Type> {
    [Type::Int, Type::Long, Type::Float, Type::Double]
        .into_iter()
        .find(|to| widens(a, to) && widens(b, to))
}

fn becomes_string(ty: &Type) -> bool {
    ty.is_number()
        || ty.is_container()
        || matches!(ty, Type::Boolean | Type::Enum(_) | Type::Any | Type::External(_))
}
