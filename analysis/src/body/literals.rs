//! Literals.

use graphlet_syntax::ast::LiteralValue;
use graphlet_syntax::{AstNode, ast};

use super::BodyCx;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::NUMBER_OUT_OF_RANGE;
use crate::ir::{Const, Expr};

impl BodyCx<'_> {
    pub(super) fn literal(&mut self, literal: &ast::Literal) -> Expr {
        let value = match literal.value() {
            LiteralValue::Null => Some(Const::Null),
            LiteralValue::Bool(value) => Some(Const::Boolean(value)),
            LiteralValue::Byte(value) => {
                self.integer(literal, value, 8, |it| Const::Byte(it as i8))
            }
            LiteralValue::Short(value) => {
                self.integer(literal, value, 16, |it| Const::Short(it as i16))
            }
            LiteralValue::Int(value) => {
                self.integer(literal, value, 32, |it| Const::Int(it as i32))
            }
            LiteralValue::Long(value) => {
                self.integer(literal, value, 64, |it| Const::Long(it as i64))
            }
            LiteralValue::Float(value) => Some(Const::Float(value)),
            LiteralValue::Double(value) => Some(Const::Double(value)),
            // A script's strings hold paths. Their escapes are resolved when they are emitted.
            LiteralValue::String(_) if self.is_script() => {
                Some(Const::String(literal.raw_text().into()))
            }
            LiteralValue::String(value) => Some(Const::String(value.into())),
        };
        value.map_or_else(
            || Expr::error(literal.range()),
            |value| Expr::constant(value, literal.range()),
        )
    }

    fn integer(
        &mut self,
        literal: &ast::Literal,
        value: i128,
        bits: u32,
        wrap: fn(i128) -> Const,
    ) -> Option<Const> {
        let parent = literal.syntax().parent().and_then(ast::PrefixExpr::cast);
        let is_negated = parent.is_some_and(|parent| parent.op() == Some(ast::PrefixOp::Neg));
        let highest = (1i128 << (bits - 1)) - 1;
        // The lowest `int` and `long` wrap around twice, here and when they are negated.
        let limit = if literal.is_hex() {
            2 * highest + 1
        } else {
            highest + i128::from(is_negated && bits >= 32)
        };
        if value <= limit {
            return Some(wrap(value));
        }
        let (range, ty) = (literal.range(), self.show(&wrap(0).ty()));
        let message = format!("this number does not fit `{ty}`, whose highest value is {highest}");
        let mut diagnostic = Diagnostic::new(NUMBER_OUT_OF_RANGE, range, message);
        if bits == 32 && i64::try_from(value).is_ok() {
            let long = format!("{}L", literal.raw_text());
            diagnostic = diagnostic.hint(format!("`{long}` is a `long`")).fix(
                "Make it a `long`",
                range,
                long,
            );
        }
        self.report(diagnostic);
        None
    }
}
