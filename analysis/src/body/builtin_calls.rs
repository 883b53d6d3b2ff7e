//! Lowers the calls of built-ins.

use graphlet_syntax::{AstNode, ast};

use super::overloads::Checked;
use super::{BodyCx, Call};
use crate::builtins::{IndexOutput, Op, Signature};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{ARGUMENT_COUNT, MISPLACED, TYPE_MISMATCH, WRONG_KIND};
use crate::ir::{
    Builtin, EffectOp, Expr, ExprKind, MathOp, Member, Stmt, StmtKind, StringOp, Type, UpdateOp,
};

impl BodyCx<'_> {
    pub(super) fn builtin_value(
        &mut self,
        call: Call,
        overloads: Vec<&'static Signature>,
    ) -> Option<Expr> {
        if let ([name], Op::IteratedCount) = (call.args.as_slice(), &overloads[0].op) {
            let Some(name) = name.as_name_ref() else {
                self.error(WRONG_KIND, name.range(), "expected the name of an iterated");
                return None;
            };
            let (id, _) = self.resolve_iterated(&name)?;
            return Some(Expr::new(ExprKind::IteratedCount(id), Type::Int, call.range));
        }
        let Checked { signature, mut args, indices, member, angle, result } =
            self.check_builtin(&call, overloads)?;
        let mut ty = result?;
        let kind = match &signature.op {
            // A sequence's sign is an `int` that passes for a `double`.
            Op::Builtin(op @ Builtin::Math(MathOp::Sgn)) if self.in_sequence() => {
                let sign = Expr::new(ExprKind::Builtin(op.clone(), args), ty, call.range);
                return Some(self.cast(self.cast(sign, &Type::Int), &Type::Dynamic));
            }
            Op::Builtin(op) => {
                ExprKind::Builtin(op.clone(), call.receiver.into_iter().chain(args).collect())
            }
            Op::Const(value) => return Some(Expr::constant(value.clone(), call.range)),
            Op::ByMember(op) => ExprKind::ByMember {
                op: op.clone(),
                array: Box::new(call.receiver?),
                member: member?,
                args,
            },
            Op::Scan => ExprKind::Builtin(Builtin::Scan(angle), args),
            Op::TryScan => ExprKind::Builtin(Builtin::TryScan(angle), args),
            Op::Map | Op::RemoveIf => {
                let (array, syntax) = (Box::new(call.receiver?), call.syntax?);
                let is_map = signature.op == Op::Map;
                let (result, clauses) = if is_map {
                    (&angle, syntax.clauses().collect())
                } else {
                    (&Type::Boolean, Vec::new())
                };
                let lambda = Box::new(self.lambda(
                    syntax.lambda(),
                    clauses,
                    &array.ty,
                    result,
                    call.range,
                )?);
                if is_map {
                    ExprKind::ArrayMap(array, lambda)
                } else {
                    ExprKind::ArrayRemoveIf(array, lambda)
                }
            }
            Op::Index(form) => {
                let heads_loop = call
                    .syntax
                    .and_then(|it| it.syntax().parent())
                    .and_then(ast::ForHeader::cast)
                    .is_some();
                if form.output == IndexOutput::Loop && !heads_loop {
                    let message = format!("`{}` can only head a `for` loop", signature.name);
                    let misplaced = Diagnostic::new(MISPLACED, call.path.range(), message);
                    self.report(
                        misplaced.hint("for an array, put `AsArray` before the order in its name"),
                    );
                }
                ExprKind::IndexQuery(Box::new(self.index_query(*form, &indices, args)?))
            }
            Op::IncidenceCount => {
                ExprKind::Builtin(Builtin::IncidenceCount(indices.first()?.0), args)
            }
            Op::TypeOf if self.in_sequence() => ExprKind::Builtin(Builtin::TypeName, args),
            Op::TypeOf => {
                let element = args.pop()?;
                if !element.ty.is_element() {
                    let message = format!(
                        "`typeof` expects a node or edge, found `{}`",
                        self.show(&element.ty)
                    );
                    self.error(TYPE_MISMATCH, element.loc, message);
                    return None;
                }
                ty = Type::Class;
                ExprKind::Builtin(Builtin::ClassOf, vec![element])
            }
            Op::Update(_) | Op::IteratedCount => return None,
        };
        Some(Expr::new(kind, ty, call.range))
    }

    pub(super) fn builtin_statement(
        &mut self,
        call: Call,
        overloads: Vec<&'static Signature>,
        outputs: &[ast::Target],
    ) -> Option<Vec<Stmt>> {
        let Checked { signature, mut args, result, .. } = self.check_builtin(&call, overloads)?;
        let name = &signature.name;
        let (outputs, after) = self.output_targets(outputs, result.as_slice(), name);
        let kind = match &signature.op {
            &Op::Update(op) => {
                let receiver = call.receiver?;
                if op == UpdateOp::AddAll
                    && matches!(receiver.kind, ExprKind::Member(_, Member::Attribute(_)))
                {
                    let misplaced = Diagnostic::new(
                        MISPLACED,
                        call.range,
                        "`addAll` works on variables, not on attributes",
                    );
                    self.report(misplaced.hint("use `|=` for a set and `+=` for an array"));
                }
                StmtKind::Update { container: self.updated_container(receiver)?, op, args }
            }
            Op::Builtin(op) => {
                if !signature.is_harmless {
                    self.refuse_side_effect(call.range, &format!("call the procedure `{name}`"));
                }
                if self.is_script()
                    && matches!(
                        op,
                        Builtin::Effect(EffectOp::Emit | EffectOp::EmitDebug | EffectOp::Record)
                    )
                {
                    args = args.into_iter().map(unescaped).collect();
                }
                StmtKind::Builtin { op: op.clone(), args, outputs }
            }
            _ => return None,
        };
        Some(std::iter::once(Stmt { kind, loc: call.range }).chain(after).collect())
    }

    /// `emit`, `emithere` and their kin, directly in a rewrite part.
    pub(crate) fn emit(&mut self, emit: &ast::Emit) -> Stmt {
        let args: Vec<_> = emit
            .arg_list()
            .into_iter()
            .flat_map(|it| it.args())
            .map(|arg| self.expr(Some(arg)))
            .collect();
        if args.is_empty() && !emit.has_error() {
            self.error(ARGUMENT_COUNT, emit.range(), "there is nothing to emit");
        }
        let op =
            Builtin::Effect(if emit.is_debug() { EffectOp::EmitDebug } else { EffectOp::Emit });
        Stmt { kind: StmtKind::Builtin { op, args, outputs: Vec::new() }, loc: emit.range() }
    }
}

/// A script's strings keep their backslashes until they are printed.
fn unescaped(value: Expr) -> Expr {
    if !matches!(value.ty, Type::String | Type::Dynamic) {
        return value;
    }
    let (ty, loc) = (value.ty.clone(), value.loc);
    Expr::new(ExprKind::Builtin(Builtin::String(StringOp::Unescape), vec![value]), ty, loc)
}
