//! Concatenation and emitting, which write all their parts into one buffer.

use graphlet_analysis::ir::{BinaryOp, Expr, ExprKind, Type};

use super::{Compiler, Eval, Source};
use crate::fault::{Blame, Fault};
use crate::machine::Machine;

pub(super) struct Text(Box<[Source]>);

impl Text {
    pub(super) fn with<T>(
        &self,
        m: &mut Machine,
        finish: impl FnOnce(&mut Machine, &str) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut buffer = std::mem::take(&mut m.text_buffer);
        buffer.clear();
        for part in &self.0 {
            part.lend(m, |m, value| {
                m.write_text(&mut buffer, value);
                Ok(())
            })?;
        }
        let result = finish(m, &buffer);
        m.text_buffer = buffer;
        result
    }
}

impl Compiler<'_> {
    pub(super) fn text(&mut self, exprs: &[Expr]) -> Text {
        let mut pending: Vec<&Expr> = exprs.iter().rev().collect();
        let mut parts = Vec::new();
        while let Some(expr) = pending.pop() {
            match (&expr.kind, &expr.ty) {
                (ExprKind::Binary(BinaryOp::Add, left, right), Type::String) => {
                    pending.extend([&**right, left]);
                }
                (ExprKind::Cast(inner), Type::String) => pending.push(inner),
                _ => parts.push(self.source(expr)),
            }
        }
        Text(parts.into())
    }

    /// `emit`, or `emitdebug`, which is never redirected. An argument's fault keeps those before it.
    pub(crate) fn emit(&mut self, args: &[Expr], debug: bool) -> Eval<()> {
        let compile = |arg| (self.text(std::slice::from_ref(arg)), self.place(arg.loc));
        let args: Vec<_> = args.iter().map(compile).collect();
        let write = if debug { Machine::print } else { Machine::emit };
        Box::new(move |m| args.iter().try_for_each(|(text, place)| text.with(m, write).at(place)))
    }
}
