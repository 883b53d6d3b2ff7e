//! Methods: which one is in force in each class. Their bodies are checked like those of functions.

use graphlet_syntax::{AstNode, ast};

use super::Builder;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::model::{HIDDEN_METHOD, MEMBER_CLASH, OVERRIDE_MISMATCH};
use crate::ir::{CallableId, ClassId, Name};
use crate::scope::{CallableSignature, Definition};

impl Builder<'_> {
    pub(super) fn define_methods(&mut self, id: ClassId) {
        let parents = self.model().class(id).parents.iter();
        let mut inherited: Vec<_> =
            parents.flat_map(|&parent| self.model().class(parent).methods.clone()).collect();
        let all = inherited.clone();
        inherited.retain(|(name, method)| {
            !all.iter().any(|(other, by)| other == name && self.overrides(*by, *method))
        });

        let mut methods: Vec<(Name, CallableId)> = Vec::new();
        let source = self.classes[id.index()].syntax.clone();
        if let Some((item, syntax)) = &source {
            for (position, function) in
                syntax.syntax().children().filter_map(ast::Function::cast).enumerate()
            {
                let Some(name) = function.name() else { continue };
                let method = CallableId::new(self.built.callables.len());
                let signature =
                    self.context(*item).function_signature(name.text().into(), &function, Some(id));
                self.built.globals.callables.push(signature);
                self.built.callables.push((*item, Some(position)));
                self.set_site(*item, &name, Definition::Callable(method));
                let problem = self.method_problem(&name, method, &methods, &inherited);
                self.built.facts[*item].diagnostics.extend(problem);
                methods.push((name.text().into(), method));
            }
        }
        let own = methods.len();
        for (name, method) in inherited {
            match methods.iter().position(|(other, _)| *other == name) {
                None => methods.push((name, method)),
                Some(position) if position >= own && methods[position].1 != method => {
                    self.report_ambiguity(source.as_ref(), &name, [methods[position].1, method]);
                }
                Some(_) => {}
            }
        }
        self.model_mut().classes[id.index()].methods = methods;
    }

    fn overrides(&self, method: CallableId, other: CallableId) -> bool {
        let owners =
            self.built.globals.callable(method).owner.zip(self.built.globals.callable(other).owner);
        owners.is_some_and(|(owner, other)| owner != other && self.model().is_a(owner, other))
    }

    fn method_problem(
        &self,
        name: &ast::Name,
        method: CallableId,
        own: &[(Name, CallableId)],
        inherited: &[(Name, CallableId)],
    ) -> Option<Diagnostic> {
        let (globals, text) = (&self.built.globals, name.text());
        if let Some(&(_, earlier)) = own.iter().find(|(other, _)| other == text) {
            let problem = Diagnostic::new(
                MEMBER_CLASH,
                name.range(),
                format!("the class already has a method `{text}`"),
            );
            return Some(problem.label(Definition::Callable(earlier), "first declared here"));
        }
        let class = globals.callable(method).owner?;
        if let Some(attribute) = self
            .model()
            .attribute_named(class, text)
            .filter(|&it| self.model().attribute(it).owner == class)
        {
            let problem = Diagnostic::new(
                MEMBER_CLASH,
                name.range(),
                format!("the class already has an attribute `{text}`"),
            );
            return Some(problem.label(Definition::Attribute(attribute), "declared here"));
        }
        let found = self.shape_of(globals.callable(method));
        let mut overridden = inherited.iter().filter(|(other, _)| other == text).map(|&(_, it)| it);
        let other = overridden.find(|&it| self.shape_of(globals.callable(it)) != found)?;
        let expected = self.shape_of(globals.callable(other));
        let message = format!("`{text}` is a {found}, but overrides a {expected}");
        Some(
            Diagnostic::new(OVERRIDE_MISMATCH, name.range(), message)
                .label(Definition::Callable(other), "the overridden method"),
        )
    }

    /// A method's kind and types, as in `function (int) : string`.
    fn shape_of(&self, method: &CallableSignature) -> String {
        let globals = &self.built.globals;
        let params: Vec<_> =
            method.signature.params.iter().map(|param| globals.type_name(&param.ty)).collect();
        let returns: Vec<_> =
            method.signature.returns.iter().map(|ty| globals.type_name(ty)).collect();
        let (params, returns) = (params.join(", "), returns.join(", "));
        match method.kind {
            crate::scope::CallableKind::Function => format!("`function({params}) : {returns}`"),
            _ if returns.is_empty() => format!("`procedure({params})`"),
            _ => format!("`procedure({params}) : ({returns})`"),
        }
    }

    fn report_ambiguity(
        &mut self,
        source: Option<&(usize, ast::Class)>,
        method: &str,
        rivals: [CallableId; 2],
    ) {
        let Some((item, name)) = source.and_then(|(item, syntax)| Some((*item, syntax.name()?)))
        else {
            return;
        };
        let message = format!("`{}` inherits two different methods `{method}`", name.text());
        let [first, second] = rivals
            .map(|it| self.built.globals.callable(it).owner.map(|owner| self.model().class(owner)));
        let has_method =
            |class| self.model().class(class).methods.iter().any(|(name, _)| name == method);
        let share_origin = first.zip(second).is_some_and(|(first, second)| {
            first
                .ancestors
                .iter()
                .any(|class| second.ancestors.contains(class) && has_method(class))
        });
        let code = if share_origin { MEMBER_CLASH } else { HIDDEN_METHOD };
        let problem = Diagnostic::new(code, name.range(), message)
            .label(Definition::Callable(rivals[0]), "this one")
            .label(Definition::Callable(rivals[1]), "and this one")
            .hint(format!("override `{method}` in `{}`", name.text()));
        self.report(item, problem);
    }
}
