//! Expressions that a debugger evaluates at a stop.

use graphlet_syntax::{AstNode, ast, parse_expression};

use super::Context;
use crate::body::{BodyCx, LocalKind};
use crate::diagnostics::codes::exprs::IMPLICIT_GLOBAL;
use crate::ir::{ExprBody, Loc, Type};

/// Checks an expression as in a sequence. Its first locals are `variables`, of any type.
/// Another bare name means a global, if `is_set` knows it.
pub fn check_expression(
    text: &str,
    context: &Context,
    variables: &[&str],
    is_set: &dyn Fn(&str) -> bool,
) -> Result<ExprBody, String> {
    let parse = parse_expression(text);
    if let Some(error) = parse.errors.first() {
        return Err(error.message.to_string());
    }
    let mut cx = BodyCx::for_script(context.compiled.scope());
    for name in variables {
        cx.declare_alias(name, Type::Dynamic, LocalKind::SequenceVariable, Loc::default());
    }
    let expr = cx.expr(parse.syntax().children().find_map(ast::Expr::cast));
    let (locals, facts) = cx.finish();
    for found in facts.diagnostics {
        let written = &text[found.range];
        if found.is_error() {
            return Err(found.message);
        } else if found.code == IMPLICIT_GLOBAL && !is_set(written) {
            return Err(format!("there is no variable `{written}` here"));
        }
    }
    Ok(ExprBody { locals, expr })
}
