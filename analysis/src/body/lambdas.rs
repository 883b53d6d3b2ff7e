//! Lambda expressions, which array methods and filters evaluate for each entry.

use graphlet_syntax::{AstNode, ast};

use super::BodyCx;
use crate::diagnostics::codes::exprs::{ARGUMENT_COUNT, TYPE_MISMATCH};
use crate::diagnostics::{Diagnostic, Severity};
use crate::ir::{Accumulation, Expr, Lambda, Loc, LocalId, MatchType, Type};

impl BodyCx<'_> {
    /// The lambda of the call at `range`, or its clauses `StartWith` and `AccumulateBy`. It runs
    /// over an `array` and must give a `result`.
    pub(crate) fn lambda(
        &mut self,
        lambda: Option<ast::Lambda>,
        clauses: impl IntoIterator<Item = ast::Clause>,
        array: &Type,
        result: &Type,
        range: Loc,
    ) -> Option<Lambda> {
        let clauses: Vec<_> = clauses.into_iter().collect();
        let is =
            |clause: &ast::Clause, keyword| clause.keyword().is_some_and(|it| it.text() == keyword);
        let (start, step) = match (lambda, clauses.as_slice()) {
            (Some(step), []) => (None, step),
            (None, [start, step]) if is(start, "StartWith") && is(step, "AccumulateBy") => {
                (Some(start.lambda()?), step.lambda()?)
            }
            _ => {
                let missing =
                    Diagnostic::new(ARGUMENT_COUNT, range, "expected a lambda expression");
                self.report(missing.hint("write `{entry:T -> ...}`, or `StartWith{...}AccumulateBy{previous:R, entry:T -> ...}`"));
                return None;
            }
        };
        let start = start.map(|start| {
            self.scoped(|cx| (cx.lambda_array(&start, array), cx.expr_as(start.body(), result)))
        });
        self.scoped(|cx| cx.lambda_step(&step, start, array, result))
    }

    fn lambda_step(
        &mut self,
        step: &ast::Lambda,
        start: Option<(Option<LocalId>, Expr)>,
        array: &Type,
        result: &Type,
    ) -> Option<Lambda> {
        let entry = array.entry().unwrap_or(array);
        let array = self.lambda_array(step, array);
        let previous = step.previous().map(|decl| self.lambda_param(&decl, result));
        let index = step.index().map(|decl| self.lambda_param(&decl, &Type::Int));
        let element = step.element().map(|decl| self.lambda_param(&decl, entry));
        let body = self.expr_as(step.body(), result);
        let (Some(element), true) = (element, start.is_some() == previous.is_some()) else {
            if !step.has_error() {
                let wanted = if start.is_some() { "previous:R, entry:T ->" } else { "entry:T ->" };
                self.error(
                    ARGUMENT_COUNT,
                    step.range(),
                    format!("this lambda expression must start with `{wanted}`"),
                );
            }
            return None;
        };
        let accumulation = start.zip(previous).map(|((array, start), previous)| Accumulation {
            array,
            start,
            previous,
        });
        Some(Lambda { array, index, element, accumulation, body })
    }

    fn lambda_array(&mut self, lambda: &ast::Lambda, array: &Type) -> Option<LocalId> {
        Some(self.lambda_param(&lambda.array()?.decl()?, array))
    }

    /// Declares a parameter that is bound to values of type `given`.
    fn lambda_param(&mut self, decl: &ast::VarDecl, given: &Type) -> LocalId {
        let mut ty = self.ty(decl.ty());
        if !self.fits(given, &ty)
            || ty == Type::String && !matches!(given, Type::String | Type::Dynamic | Type::Error)
        {
            let message = format!(
                "this is bound to values of `{}`, not `{}`",
                self.show(given),
                self.show(&ty)
            );
            let range = decl.ty().map_or(decl.range(), |it| it.range());
            let shown = self.show(given);
            // GrGen.NET lets the filter of an iterated name any match type.
            let is_tolerated = matches!(
                (given.entry().unwrap_or(given), ty.entry().unwrap_or(&ty)),
                (Type::Match(MatchType::Iterated(..)), Type::Match(_))
            );
            let severity = if is_tolerated { Severity::Warning } else { Severity::Error };
            let mismatch = Diagnostic::new(TYPE_MISMATCH, range, message).severity(severity);
            self.report(mismatch.fix(format!("Change to `{shown}`"), range, shown));
            ty = if is_tolerated { given.clone() } else { Type::Error };
        } else if ty.is_number() && *given != Type::Dynamic {
            // The value is bound as it is, and widened wherever it is used.
            ty = given.clone();
        }
        self.declare_typed(decl, ty, self.variable_kind())
    }
}
