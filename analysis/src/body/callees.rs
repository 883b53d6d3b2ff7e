//! Finds the function, procedure or method that a call names.

use graphlet_syntax::AstNode;

use super::Call;
use super::{BodyCx, Candidates};
use crate::builtins::{self, Signature};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{MISPLACED, OLD_EXPRESSION, UNKNOWN_FUNCTION, WRONG_KIND};
use crate::ir::{CallableId, Name, Type};
use crate::scope::{CallableKind, Definition, Namespace};

pub(super) enum Meaning {
    User(CallableId),
    Builtin(Vec<&'static Signature>),
}

impl BodyCx<'_> {
    /// Whether the call can mean only a procedure, or only a function.
    pub(super) fn is_call_of(&self, call: &Call, procedure: bool) -> bool {
        self.meaning(call, procedure).is_some() && self.meaning(call, !procedure).is_none()
    }

    pub(super) fn meaning(&self, call: &Call, procedure: bool) -> Option<Meaning> {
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
    pub(super) fn user_methods(
        &self,
        receiver: &Type,
    ) -> impl Iterator<Item = (&Name, CallableId)> {
        let classes = match receiver.class() {
            Some(id) => std::slice::from_ref(self.model().class(id)),
            None if *receiver == Type::Dynamic => &self.model().classes,
            None => &[],
        };
        classes.iter().flat_map(|class| &class.methods).map(|(name, id)| (name, *id))
    }

    /// Records what is called. If that is unknown, reports it and checks the arguments by themselves.
    pub(super) fn resolve_call(&mut self, call: &Call, procedure: bool) -> Option<Meaning> {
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
}

fn builtin_candidates(signatures: impl Iterator<Item = &'static Signature>) -> Candidates {
    let mut all: Candidates =
        signatures.map(|it| (it.name.clone(), Definition::Builtin(it.key()))).collect();
    all.sort_by(|(a, _), (b, _)| a.cmp(b));
    all.dedup_by(|(a, _), (b, _)| a == b);
    all
}
