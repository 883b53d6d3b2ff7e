//! Calls as values and as statements, and the arguments of the user's own functions and procedures.

use graphlet_syntax::{AstNode, ast};

use super::BodyCx;
use super::callees::Meaning;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{ARGUMENT_COUNT, OLD_EXPRESSION};
use crate::ir::{CallableId, Callee, Const, Expr, ExprKind, Loc, Name, Stmt, StmtKind, Type};
use crate::scope::{Definition, Param};

/// A call whose receiver is checked, and nothing else yet.
pub(crate) struct Call {
    pub(super) receiver: Option<Expr>,
    pub(super) path: ast::Path,
    pub(super) args: Vec<ast::Expr>,
    /// For angle brackets, clauses and a lambda expression.
    pub(super) syntax: Option<ast::CallExpr>,
    pub(super) range: Loc,
}

impl Call {
    pub(crate) fn plain(
        receiver: Option<Expr>,
        path: ast::Path,
        args: Vec<ast::Expr>,
        range: Loc,
    ) -> Self {
        Self { receiver, path, args, syntax: None, range }
    }

    pub(super) fn of(cx: &mut BodyCx<'_>, call: &ast::CallExpr) -> Option<Self> {
        let receiver = call.receiver().map(|receiver| cx.receiver(Some(receiver)));
        let args = call.arg_list().into_iter().flat_map(|list| list.args()).collect();
        Some(Self {
            receiver,
            path: call.path()?,
            args,
            syntax: Some(call.clone()),
            range: call.range(),
        })
    }

    pub(super) fn angle_arguments(&self) -> Vec<ast::Type> {
        let list = self.syntax.as_ref().and_then(ast::CallExpr::generic_args);
        list.into_iter().flat_map(|list| list.args()).collect()
    }

    pub(super) fn has_lambda(&self) -> bool {
        self.syntax
            .as_ref()
            .is_some_and(|call| call.lambda().is_some() || call.clauses().next().is_some())
    }
}

impl BodyCx<'_> {
    pub(super) fn call_value(&mut self, call: Call) -> Option<Expr> {
        let (range, name) = (call.range, call.path.text());
        if call.receiver.is_none() && name == "visited" && self.meaning(&call, false).is_none() {
            return self.old_visited(&call);
        }
        match self.resolve_call(&call, false)? {
            Meaning::Builtin(overloads) => self.builtin_value(call, overloads),
            Meaning::User(id) => {
                let (callee, args, returns) = self.user_call(call, id);
                Some(Expr::new(ExprKind::Call(callee, args), returns.into_iter().next()?, range))
            }
        }
    }

    pub(super) fn call_statement(&mut self, call: Call, outputs: Vec<ast::Target>) -> Vec<Stmt> {
        let (range, name) = (call.range, call.path.text());
        let meaning = self.resolve_call(&call, true);
        let statements = match meaning {
            None => None,
            Some(Meaning::Builtin(overloads)) => self.builtin_statement(call, overloads, &outputs),
            Some(Meaning::User(id)) => {
                self.refuse_side_effect(range, &format!("call the procedure `{name}`"));
                let (callee, args, returns) = self.user_call(call, id);
                let (outputs, after) = self.output_targets(&outputs, &returns, &name);
                let call = Stmt { kind: StmtKind::Call { callee, args, outputs }, loc: range };
                Some(std::iter::once(call).chain(after).collect())
            }
        };
        statements.unwrap_or_else(|| {
            // The outputs may declare variables.
            outputs.iter().for_each(|target| drop(self.target(target)));
            Vec::new()
        })
    }

    /// A call in an older sequence, which is a statement or a value as its name has it.
    pub(crate) fn call_or_value(
        &mut self,
        call: Call,
        outputs: Option<ast::Outputs>,
    ) -> (Vec<Stmt>, Option<Expr>) {
        if outputs.is_none() && self.is_call_of(&call, false) {
            let range = call.range;
            return (Vec::new(), Some(self.call_value(call).unwrap_or_else(|| Expr::error(range))));
        }
        (self.call_statement(call, outputs.into_iter().flat_map(|it| it.targets()).collect()), None)
    }

    /// Checks arguments that belong to no parameter, but for bare names, which may be indices.
    pub(super) fn stray_arguments(&mut self, args: &[ast::Expr]) {
        for arg in args {
            if arg.as_name_ref().is_none_or(|name| self.find_local(name.text()).is_some()) {
                self.expr(Some(arg.clone()));
            }
        }
    }

    /// `visited(element, flag)`
    fn old_visited(&mut self, call: &Call) -> Option<Expr> {
        if !(1..=2).contains(&call.args.len()) {
            self.error(ARGUMENT_COUNT, call.range, "`visited` takes an element and a flag");
            return None;
        }
        let element = self.expr(call.args.first().cloned());
        let flag = match call.args.get(1) {
            Some(flag) => self.expr_as(Some(flag.clone()), &Type::Int),
            None => Expr::constant(Const::Int(0), call.range),
        };
        let old = Diagnostic::new(
            OLD_EXPRESSION,
            call.path.range(),
            "`visited(...)` is the older way to name a flag",
        );
        self.report(old.hint("write `element.visited[flag]`"));
        self.visited(element, flag, call.range)
    }

    fn user_call(&mut self, call: Call, id: CallableId) -> (Callee, Vec<Expr>, Vec<Type>) {
        let callable = self.scope.globals().callable(id);
        let (signature, name) = (&callable.signature, call.path.text());
        if call.has_lambda() || !call.angle_arguments().is_empty() {
            self.error(
                ARGUMENT_COUNT,
                call.range,
                format!("`{name}` takes its arguments in parentheses only"),
            );
        }
        let Some(receiver) = call.receiver else {
            let args = self.arguments(
                call.args,
                &signature.params,
                &name,
                call.range,
                Definition::Callable(id),
            );
            let callee = if callable.is_external {
                Callee::External(signature.name.clone())
            } else {
                Callee::Free(id)
            };
            return (callee, args, signature.returns.clone());
        };
        // Unrelated classes may have methods of one name with different signatures.
        let differs = |(other, id): (&Name, CallableId)| {
            *other == name && self.scope.callable(id).signature != *signature
        };
        let is_open = receiver.ty == Type::Dynamic && self.user_methods(&receiver.ty).any(differs);
        let mut args = vec![receiver];
        if is_open {
            args.extend(call.args.into_iter().map(|arg| self.expr(Some(arg))));
            return (
                Callee::Method(name.into()),
                args,
                vec![Type::Dynamic; signature.returns.len()],
            );
        }
        args.extend(self.arguments(
            call.args,
            &signature.params,
            &name,
            call.range,
            Definition::Callable(id),
        ));
        let callee = if callable.is_external { Callee::External } else { Callee::Method };
        (callee(name.into()), args, signature.returns.clone())
    }

    /// The arguments of the call at `range` of `callee`, which is written `name`.
    pub(crate) fn arguments(
        &mut self,
        args: Vec<ast::Expr>,
        params: &[Param],
        name: &str,
        range: Loc,
        callee: Definition,
    ) -> Vec<Expr> {
        if args.len() != params.len() {
            let message = format!(
                "`{name}` takes {}, but is given {}",
                counted(params.len(), "argument"),
                args.len()
            );
            self.report(
                Diagnostic::new(ARGUMENT_COUNT, range, message).label(callee, "declared here"),
            );
            let hints =
                params.iter().map(|param| Some(param.ty.clone())).chain(std::iter::repeat(None));
            return args
                .into_iter()
                .zip(hints)
                .map(|(arg, hint)| self.expr_hinted(Some(arg), hint))
                .collect();
        }
        let checked = args.into_iter().zip(params).map(|(arg, param)| {
            let value = self.expr_hinted(Some(arg), Some(param.ty.clone()));
            if self.fits(&value.ty, &param.ty) {
                return self.convert(value, &param.ty);
            }
            let parameter = format!("`{name}` takes `{}:{}`", param.name, self.show(&param.ty));
            self.report(
                self.mismatch(&value.ty, &param.ty, value.loc).label(callee.clone(), parameter),
            );
            Expr::error(value.loc)
        });
        checked.collect()
    }
}

/// `no values`, `1 value`, `2 values`
pub(crate) fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}
