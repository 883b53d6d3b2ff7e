//! Chooses the overload of a built-in that a call means, and checks its arguments.

use graphlet_syntax::{AstNode, ast};

use super::calls::counted;
use super::conversions::widens;
use super::shapes::{Bindings, unmet};
use super::{BodyCx, Call};
use crate::builtins::{Op, Shape, Signature};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{
    ARGUMENT_COUNT, MISSING_MODEL_OPTION, TYPE_MISMATCH, UNKNOWN_TYPE, WRONG_KIND,
};
use crate::ir::{Builtin, Const, Expr, GraphOp, IndexId, Loc, Member, Type};

/// A call whose overload is chosen and whose arguments are converted.
pub(super) struct Checked {
    pub(super) signature: &'static Signature,
    pub(super) args: Vec<Expr>,
    pub(super) indices: Vec<(IndexId, Loc)>,
    pub(super) member: Option<Member>,
    pub(super) angle: Type,
    pub(super) result: Option<Type>,
}

impl BodyCx<'_> {
    pub(super) fn check_builtin(
        &mut self,
        call: &Call,
        all: Vec<&'static Signature>,
    ) -> Option<Checked> {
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
}

fn forms(overloads: &[&Signature]) -> String {
    let forms: Vec<_> = overloads.iter().map(|it| format!("`{it}`")).collect();
    format!("it is {}", forms.join(" or "))
}

fn shape_at(signature: &Signature, position: usize) -> Shape {
    signature.param_position(position).map_or(Shape::Any, |it| signature.params[it].shape)
}
