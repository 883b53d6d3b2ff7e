//! Calls of built-ins: the choice of an overload, its arguments, and what it is lowered to.

use graphlet_syntax::{AstNode, ast};

use super::calls::counted;
use super::conversions::widens;
use super::shapes::{Bindings, unmet};
use super::{BodyCx, Call};
use crate::builtins::{IndexOutput, Op, Shape, Signature};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{
    ARGUMENT_COUNT, MISPLACED, MISSING_MODEL_OPTION, TYPE_MISMATCH, UNKNOWN_TYPE, WRONG_KIND,
};
use crate::ir::{
    Builtin, Const, EffectOp, Expr, ExprKind, GraphOp, IndexId, Loc, Member, Stmt, StmtKind,
    StringOp, Type, UpdateOp,
};

/// A call whose overload is chosen and whose arguments are converted.
struct Checked {
    signature: &'static Signature,
    args: Vec<Expr>,
    indices: Vec<(IndexId, Loc)>,
    member: Option<Member>,
    angle: Type,
    result: Option<Type>,
}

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

    fn check_builtin(&mut self, call: &Call, all: Vec<&'static Signature>) -> Option<Checked> {
        let angle = call.angle_arguments();
        let mut overloads = all.clone();
        overloads.retain(|it| {
            it.takes(call.args.len())
                && it.takes_angle_arguments(angle.len())
                && (it.takes_lambda() || !call.has_lambda())
        });
        let Some(&first) = overloads.first() else {
            self.report_wrong_form(call, &all);
            self.stray_arguments(&call.args);
            return None;
        };
        let receiver = call.receiver.as_ref().map_or(Type::Dynamic, |it| it.ty.clone());
        let mut bindings = Bindings::new(receiver);
        let member = self.bind_angle(first, angle.into_iter().next(), &mut bindings);
        let is_fit = self.check_entries(call, first, &bindings)
            && self.check_scanned(call, first, &bindings.angle);
        let indices = self.bind_arguments(call, &mut overloads, &mut bindings)?;
        if !is_fit
            || bindings.angle == Type::Error
            || bindings.args.iter().any(|it| it.ty == Type::Error)
        {
            return None;
        }
        let signature = overloads[0];
        self.unify_numbers(signature, &mut bindings.args)?;
        let mut results =
            overloads.iter().map(|it| it.result.map(|shape| self.shape_type(shape, &bindings)));
        let result = results.next()?;
        // A sequence takes a unique id for an `int` or a `long`, as it needs.
        let is_open =
            self.in_sequence() && signature.op == Op::Builtin(Builtin::Graph(GraphOp::UniqueOf));
        let result = if !is_open && results.all(|other| other == result) {
            result
        } else {
            Some(Type::Dynamic)
        };
        if let Some(missing) = signature.needs.filter(|it| {
            overloads.len() == 1 && !it.is_in(self.model()) && !self.scope.is_incomplete
        }) {
            let message =
                format!("`{}` needs `{}` in the model", signature.name, missing.declaration());
            self.error(MISSING_MODEL_OPTION, call.path.range(), message);
        }
        Some(Checked {
            signature,
            args: bindings.args,
            indices,
            member,
            angle: bindings.angle,
            result,
        })
    }

    fn report_wrong_form(&mut self, call: &Call, overloads: &[&Signature]) {
        let (name, given) = (&overloads[0].name, call.args.len());
        let message = match overloads {
            _ if overloads.iter().any(|it| it.takes(given)) => {
                format!("`{name}` is not called this way")
            }
            [only] if only.required == only.params.len() && only.repeated == 0 => {
                format!(
                    "`{name}` takes {}, but is given {given}",
                    counted(only.required, "argument")
                )
            }
            _ => format!("`{name}` cannot be called with {}", counted(given, "argument")),
        };
        self.report(Diagnostic::new(ARGUMENT_COUNT, call.range, message).hint(forms(overloads)));
    }

    /// Resolves what stands in angle brackets, and gives it if it is a member.
    fn bind_angle(
        &mut self,
        signature: &Signature,
        written: Option<ast::Type>,
        call: &mut Bindings,
    ) -> Option<Member> {
        let Some(written) = written else {
            call.angle = Type::Any;
            return None;
        };
        if !matches!(signature.op, Op::ByMember(_)) {
            call.angle = self.ty(Some(written));
            return None;
        }
        call.angle = Type::Error;
        let (member, ty) =
            self.angle_member(call.receiver.entry().unwrap_or(&call.receiver), &written)?;
        call.angle = ty;
        Some(member)
    }

    pub(super) fn angle_member(
        &mut self,
        owner: &Type,
        written: &ast::Type,
    ) -> Option<(Member, Type)> {
        let Some(name) = written.as_name_ref() else {
            self.error(WRONG_KIND, written.range(), "expected the name of an attribute or member");
            return None;
        };
        self.member(owner, &name)
    }

    fn check_scanned(&mut self, call: &Call, function: &Signature, ty: &Type) -> bool {
        let has_no_text = matches!(ty.entry().unwrap_or(ty), Type::Object(_) | Type::Match(_));
        let is_refused =
            matches!(function.op, Op::Scan | Op::TryScan) && has_no_text && !self.in_sequence();
        if is_refused {
            self.error(
                WRONG_KIND,
                call.range,
                format!("`{}` cannot be read from a string", self.show(ty)),
            );
        }
        !is_refused
    }

    fn check_entries(&mut self, call: &Call, method: &Signature, bindings: &Bindings) -> bool {
        let (subject, ty) = match method.op {
            Op::ByMember(_) => ("member is", Some(&bindings.angle)),
            _ => ("entries are", bindings.receiver.entry()),
        };
        let Some((receiver, ty)) = method.receiver.zip(ty) else { return true };
        let Some(wanted) = unmet(receiver.entries(), ty) else { return true };
        let message =
            format!("`{}` needs {wanted}, but the {subject} `{}`", method.name, self.show(ty));
        self.error(TYPE_MISMATCH, call.path.range(), message);
        false
    }

    /// Checks the arguments, and drops the overloads that they rule out. Gives the indices, and binds
    /// the other arguments.
    fn bind_arguments(
        &mut self,
        call: &Call,
        overloads: &mut Vec<&'static Signature>,
        bindings: &mut Bindings,
    ) -> Option<Vec<(IndexId, Loc)>> {
        let (mut indices, mut is_fit) = (Vec::new(), true);
        for (position, arg) in call.args.iter().enumerate() {
            let shape = shape_at(overloads[0], position);
            if matches!(
                shape,
                Shape::NodeIndex | Shape::EdgeIndex | Shape::AnyIndex | Shape::IncidenceIndex
            ) {
                let index = self.index_argument(arg, shape);
                bindings.key = index.map_or(Type::Error, |id| self.model().key_type(id));
                is_fit &= index.is_some();
                indices.extend(index.map(|id| (id, arg.range())));
                continue;
            }
            let value = self.expr_hinted(Some(arg.clone()), Some(self.shape_type(shape, bindings)));
            let fits = |it: &&Signature| self.has_shape(&value, shape_at(it, position), bindings);
            let value = if overloads.iter().any(fits) {
                overloads.retain(fits);
                let shape = shape_at(overloads[0], position);
                let is_settled = overloads.iter().all(|it| shape_at(it, position) == shape);
                if is_settled { self.shaped(value, shape, bindings) } else { Some(value) }
            } else {
                self.report_wrong_argument(&value, position, overloads, bindings);
                None
            };
            bindings.args.push(value.unwrap_or_else(|| Expr::error(arg.range())));
        }
        is_fit.then_some(indices)
    }

    fn report_wrong_argument(
        &mut self,
        value: &Expr,
        position: usize,
        overloads: &[&Signature],
        call: &Bindings,
    ) {
        let mut wanted: Vec<_> =
            overloads.iter().map(|it| self.show_shape(shape_at(it, position), call)).collect();
        wanted.dedup();
        let found = match self.static_class(value) {
            Some(class) => format!("the class `{}`", self.show(&class)),
            None => format!("`{}`", self.show(&value.ty)),
        };
        let message =
            format!("`{}` expects {}, found {found}", overloads[0].name, wanted.join(" or "));
        self.report(Diagnostic::new(TYPE_MISMATCH, value.loc, message).hint(forms(overloads)));
    }

    /// Converts an argument that is known to have `shape`.
    fn shaped(&mut self, value: Expr, shape: Shape, call: &Bindings) -> Option<Expr> {
        match (shape, value.as_const()) {
            (Shape::Set(Shape::Node | Shape::Edge), _) => Some(value),
            (Shape::NodeClass | Shape::EdgeClass, Some(Const::String(name)))
                if self.model().class_named(name).is_none() =>
            {
                if !self.scope.is_incomplete {
                    self.error(UNKNOWN_TYPE, value.loc, format!("unknown class `{name}`"));
                }
                None
            }
            // The run looks a computed name up.
            (Shape::NodeClass | Shape::EdgeClass, None) => Some(value),
            _ => Some(self.convert(value, &self.shape_type(shape, call))),
        }
    }

    /// Brings the two arguments of `Math::min` or `Math::max` to one type.
    fn unify_numbers(&mut self, signature: &Signature, args: &mut Vec<Expr>) -> Option<()> {
        let ([a, b], true) =
            (args.as_slice(), signature.params.iter().all(|it| it.shape == Shape::Number))
        else {
            return Some(());
        };
        let ty = match (&a.ty, &b.ty) {
            (Type::Dynamic, ty) | (ty, Type::Dynamic) => ty,
            (a, b) if widens(a, b) && !self.in_sequence() => b,
            (a, _) => a,
        };
        let ty = ty.clone();
        *args = std::mem::take(args).into_iter().map(|it| self.coerce(it, &ty)).collect();
        args.iter().all(|it| it.ty != Type::Error).then_some(())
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

fn forms(overloads: &[&Signature]) -> String {
    let forms: Vec<_> = overloads.iter().map(|it| format!("`{it}`")).collect();
    format!("it is {}", forms.join(" or "))
}

fn shape_at(signature: &Signature, position: usize) -> Shape {
    signature.param_position(position).map_or(Shape::Any, |it| signature.params[it].shape)
}

/// A script's strings keep their backslashes until they are printed.
fn unescaped(value: Expr) -> Expr {
    if !matches!(value.ty, Type::String | Type::Dynamic) {
        return value;
    }
    let (ty, loc) = (value.ty.clone(), value.loc);
    Expr::new(ExprKind::Builtin(Builtin::String(StringOp::Unescape), vec![value]), ty, loc)
}
