//! Small clauses that models and patterns share.

use graphlet_syntax::{AstNode, ast};

use crate::body::BodyCx;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::model::INVALID_BOUNDS;
use crate::ir::{Const, Name, Type};

/// The pairs of `[key=value, flag]`. A key with no value is `true`.
pub(crate) fn annotations(syntax: Option<ast::Annotations>) -> Vec<(Name, String)> {
    let pair = |annotation: ast::Annotation| {
        let value = match annotation.value() {
            Some(ast::Expr::Literal(literal)) => literal.raw_text().to_owned(),
            Some(other) => other.syntax().to_string(),
            None => "true".to_owned(),
        };
        Some((annotation.key()?.text().into(), value))
    };
    syntax.iter().flat_map(ast::Annotations::items).filter_map(pair).collect()
}

/// The least and the greatest count of `[*]`, `[+]`, `[2]`, `[2:5]`, `[2:*]` and their kin.
pub(crate) fn bounds(cx: &mut BodyCx, syntax: &ast::Bounds) -> (u64, Option<u64>) {
    let Some(min) = syntax.min() else {
        return (syntax.is_plus().into(), syntax.is_optional().then_some(1));
    };
    let Some(min) = count(cx, min) else { return (1, Some(1)) };
    let max = match syntax.max() {
        Some(max) => Some(count(cx, max).unwrap_or(min)),
        None => (!syntax.is_star()).then_some(min),
    };
    if let Some(max) = max.filter(|&max| max < min) {
        let message = format!("the lower bound {min} is greater than the upper bound {max}");
        cx.report(Diagnostic::new(INVALID_BOUNDS, syntax.range(), message));
    }
    (min, max)
}

fn count(cx: &mut BodyCx, syntax: ast::Expr) -> Option<u64> {
    let range = syntax.range();
    let &Const::Long(count) = cx.constant(Some(syntax), &Type::Long).as_const()? else {
        return None;
    };
    if count < 0 {
        cx.report(Diagnostic::new(INVALID_BOUNDS, range, "a bound cannot be negative"));
    }
    count.try_into().ok()
}
