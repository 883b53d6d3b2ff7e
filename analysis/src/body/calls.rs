//! Finds what a call means, and checks the calls of the user's own functions and procedures.

use graphlet_syntax::{AstNode, ast};

use super::{BodyCx, Candidates, Region};
use crate::builtins::{self, Signature};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{
    ARGUMENT_COUNT, MISPLACED, OLD_EXPRESSION, SIDE_EFFECT, UNKNOWN_FUNCTION, WRONG_KIND,
};
use crate::ir::{CallableId, Callee, Const, Expr, ExprKind, Loc, Name, Stmt, StmtKind, Type};
use crate::scope::{CallableKind, Definition, Namespace, Param};

/// A call whose receiver is checked, and nothing else yet.
pub(crate) struct Call {
    pub(super) receiver: Option<Expr>,
    pub(super) path: ast::Path,
    pub(super) args: Vec<ast::Expr>,
    /// For angle brackets, clauses and a lambda expression.
    pub(super) syntax: Option<ast::CallExpr>,
    pub(super) range: Loc,
}

enum Meaning {
    User(CallableId),
    Builtin(Vec<&'static Signature>),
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

    /// Whether the call can mean only a procedure, or only a function.
    pub(super) fn is_call_of(&self, call: &Call, procedure: bool) -> bool {
        self.meaning(call, procedure).is_some() && self.meaning(call, !procedure).is_none()
    }

    fn meaning(&self, call: &Call, procedure: bool) -> Option<Meaning> {
        let name = call.path.text();
        let builtin = |mut overloads: Vec<&'static Signature>| {
            overloads.retain(|it| it.is_procedure == procedure);
            (!overloads.is_empty()).then_some(Meaning::Builtin(overloads))
        };
        let Some(receiver) = &call.receiver else {
            let namespace = if procedure { Namespace::Procedure } else { Namespace::Function };
            return match self.find(namespace, &call.path) {
                Some(Definition::Callable(id)) => Some(Meaning::User(id)),
                _ => builtin(builtins::free(name.strip_prefix("global::").unwrap_or(&name))),
            };
        };
        let mut overloads = builtins::methods(&name);
        overloads.retain(|it| {
            it.receiver.is_some_and(|it| super::shapes::is_receiver(it, &receiver.ty))
        });
        let is_usable =
            overloads.iter().any(|it| it.is_procedure == procedure && it.takes(call.args.len()));
        let own = self
            .user_methods(&receiver.ty)
            .filter(|&(it, id)| *it == name && self.is_procedure(id) == procedure);
        let own = own.min_by_key(|&(_, id)| {
            self.scope.callable(id).signature.params.len() != call.args.len()
        });
        match own {
            Some((_, id)) if !is_usable => Some(Meaning::User(id)),
            _ => builtin(overloads),
        }
    }

    fn is_procedure(&self, id: CallableId) -> bool {
        self.scope.callable(id).kind == CallableKind::Procedure
    }

    /// A dynamic value may have the methods of any class.
    fn user_methods(&self, receiver: &Type) -> impl Iterator<Item = (&Name, CallableId)> {
        let classes = match receiver.class() {
            Some(id) => std::slice::from_ref(self.model().class(id)),
            None if *receiver == Type::Dynamic => &self.model().classes,
            None => &[],
        };
        classes.iter().flat_map(|class| &class.methods).map(|(name, id)| (name, *id))
    }

    /// Records what is called. If that is unknown, reports it and checks the arguments by themselves.
    fn resolve_call(&mut self, call: &Call, procedure: bool) -> Option<Meaning> {
        let meaning =
            self.meaning(call, procedure).or_else(|| self.old_unqualified(call, procedure));
        match &meaning {
            Some(Meaning::User(id)) => self.record_path(&call.path, Definition::Callable(*id)),
            Some(Meaning::Builtin(overloads)) => {
                self.record_path(&call.path, Definition::Builtin(overloads[0].key()))
            }
            None => {
                self.report_unknown_call(call, procedure);
                self.stray_arguments(&call.args);
            }
        }
        meaning
    }

    /// Checks arguments that belong to no parameter, but for bare names, which may be indices.
    pub(super) fn stray_arguments(&mut self, args: &[ast::Expr]) {
        for arg in args {
            if arg.as_name_ref().is_none_or(|name| self.find_local(name.text()).is_some()) {
                self.expr(Some(arg.clone()));
            }
        }
    }

    /// `min(a, b)`, from before built-ins had packages.
    fn old_unqualified(&mut self, call: &Call, procedure: bool) -> Option<Meaning> {
        let name = call.path.as_single().filter(|_| call.receiver.is_none())?;
        let mut overloads = ["Math", "File"]
            .map(|package| builtins::free(&format!("{package}::{}", name.text())))
            .concat();
        overloads.retain(|it| it.is_procedure == procedure && it.required > 0);
        let full = &overloads.first()?.name;
        let old = Diagnostic::new(
            OLD_EXPRESSION,
            name.range(),
            format!("`{}` is now called `{full}`", name.text()),
        );
        self.report(old.fix(format!("Change to `{full}`"), name.range(), full.as_str()));
        Some(Meaning::Builtin(overloads))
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

    fn report_unknown_call(&mut self, call: &Call, procedure: bool) {
        let (name, range) = (call.path.text(), call.path.range());
        let (what, other) =
            if procedure { ("procedure", "function") } else { ("function", "procedure") };
        if let Some(meaning) = self.meaning(call, !procedure) {
            let mut diagnostic = Diagnostic::new(
                WRONG_KIND,
                range,
                format!("expected a {what}, but `{name}` is a {other}"),
            );
            if let Meaning::User(id) = meaning {
                self.record_path(&call.path, Definition::Callable(id));
                diagnostic = diagnostic.label(Definition::Callable(id), "declared here");
            }
            let hint = if procedure {
                format!("assign its value: `x = {name}(...)`")
            } else {
                format!("call it as a statement: `(x) = {name}(...)`")
            };
            return self.report(diagnostic.hint(hint));
        }
        match call.receiver.as_ref().map(|receiver| &receiver.ty) {
            None if name == "auto" => {
                self.error(MISPLACED, range, "`auto(...)` must be the whole body of a function")
            }
            None => self.unknown_global(
                UNKNOWN_FUNCTION,
                what,
                &call.path,
                self.callable_candidates(procedure),
            ),
            Some(Type::Error) => {}
            Some(Type::Dynamic) => {
                self.unknown_global(
                    UNKNOWN_FUNCTION,
                    "method",
                    &call.path,
                    self.method_candidates(&Type::Dynamic, Some(procedure)),
                );
            }
            Some(owner) => {
                let diagnostic = Diagnostic::new(
                    UNKNOWN_FUNCTION,
                    range,
                    format!("`{}` has no method `{name}`", self.show(owner)),
                );
                let candidates = self.method_candidates(owner, Some(procedure));
                self.report_unknown(super::types::label_type(diagnostic, owner), &name, candidates);
            }
        }
    }

    pub(super) fn callable_candidates(&self, procedure: bool) -> Candidates {
        let mut all =
            self.candidates(if procedure { Namespace::Procedure } else { Namespace::Function });
        let free = builtins::all()
            .iter()
            .filter(|it| it.receiver.is_none() && it.is_procedure == procedure);
        all.extend(builtin_candidates(
            free.filter(|it| !procedure || it.is_harmless || self.may_change_graph()),
        ));
        all
    }

    /// The methods of `owner`: procedures, functions or both.
    pub(super) fn method_candidates(&self, owner: &Type, procedure: Option<bool>) -> Candidates {
        let wanted = |is_procedure| procedure.is_none_or(|it| it == is_procedure);
        let own = self.user_methods(owner).filter(|&(_, id)| wanted(self.is_procedure(id)));
        let mut all: Candidates =
            own.map(|(name, id)| (name.clone(), Definition::Callable(id))).collect();
        let methods = builtins::all()
            .iter()
            .filter(|it| wanted(it.is_procedure) && super::shapes::is_offered(it, owner));
        all.extend(builtin_candidates(methods));
        all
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

    pub(super) fn may_change_graph(&self) -> bool {
        matches!(
            self.region,
            Region::Eval | Region::Procedure | Region::ProcedureMethod | Region::Sequence
        )
    }

    /// Reports if the graph must not change here. `deed` completes "a function cannot ...".
    pub(super) fn refuse_side_effect(&mut self, range: Loc, deed: &str) {
        let (place, hint) = match self.region {
            _ if self.may_change_graph() => return,
            Region::Function => ("a function", "make it a `procedure`"),
            Region::Filter => ("a filter", "a filter may change only its matches"),
            _ => ("a `yield` block", "move this to an `eval` block of the rewrite part"),
        };
        self.report(
            Diagnostic::new(SIDE_EFFECT, range, format!("{place} cannot {deed}")).hint(hint),
        );
    }
}

fn builtin_candidates(signatures: impl Iterator<Item = &'static Signature>) -> Candidates {
    let mut all: Candidates =
        signatures.map(|it| (it.name.clone(), Definition::Builtin(it.key()))).collect();
    all.sort_by(|(a, _), (b, _)| a.cmp(b));
    all.dedup_by(|(a, _), (b, _)| a == b);
    all
}

/// `no values`, `1 value`, `2 values`
pub(crate) fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}
