//! What models and rule files share when they enter a declaration into the [`Globals`].

use graphlet_syntax::{AstNode, ast};
use text_size::TextRange;

use super::{
    CallableKind, CallableSignature, Definition, Globals, Namespace, Param, Signature, qualify,
};
use crate::body::BodyCx;
use crate::builtins;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::model::{DUPLICATE_DECLARATION, RESERVED_NAME};
use crate::ir::{ClassId, Name, Type};

impl Globals {
    /// Why `name`, at `range`, cannot be declared in this namespace and package.
    pub(crate) fn refusal(
        &self,
        namespace: Namespace,
        package: Option<&str>,
        name: &str,
        range: TextRange,
    ) -> Option<Diagnostic> {
        let (rival, is_reserved) = match namespace {
            // Models from before the type `graph` may have a class of that name.
            Namespace::Type => (
                Namespace::Subpattern,
                Type::from_keyword(name).is_some_and(|ty| ty != Type::Graph),
            ),
            Namespace::Subpattern => (Namespace::Type, false),
            Namespace::Function => {
                (Namespace::Procedure, builtins::free(name).iter().any(|it| it.result.is_some()))
            }
            Namespace::Procedure => {
                (Namespace::Function, builtins::free(name).iter().any(|it| it.result.is_none()))
            }
            Namespace::Package => {
                (namespace, name == "global" || builtins::PACKAGES.contains(&name))
            }
            _ => (namespace, false),
        };
        let full_name = qualify(package, name);
        let earlier =
            [namespace, rival].into_iter().find_map(|it| self.lookup(it, None, &full_name, None));
        let is_root =
            matches!(earlier, Some(Definition::Class(id)) if id <= ClassId::TRANSIENT_OBJECT);
        if is_reserved || is_root {
            return Some(Diagnostic::new(
                RESERVED_NAME,
                range,
                format!("`{name}` is built in, and cannot be declared"),
            ));
        }
        let duplicate = Diagnostic::new(
            DUPLICATE_DECLARATION,
            range,
            format!("`{full_name}` is already declared"),
        );
        Some(duplicate.label(earlier?, "first declared here"))
    }
}

impl BodyCx<'_> {
    /// The parameters that `select` picks, with the types that their arguments must have.
    pub(crate) fn param_signatures(
        &mut self,
        list: Option<ast::ParamList>,
        select: impl Fn(&ast::VarDecl) -> bool,
    ) -> Vec<Param> {
        let decls = list.iter().flat_map(ast::ParamList::params).filter(select);
        decls.map(|decl| self.param_signature(&decl)).collect()
    }

    fn param_signature(&mut self, decl: &ast::VarDecl) -> Param {
        let ty = self.ty(decl.input_type().and_then(|input| input.ty()).or_else(|| decl.ty()));
        Param { name: decl.name().map(|name| name.text().into()).unwrap_or_default(), ty }
    }

    /// The signature of an item, from its list of parameters and its result types.
    pub(crate) fn signature(&mut self, name: Name, item: &impl AstNode) -> Signature {
        let children = || item.syntax().children();
        let params = self.param_signatures(children().find_map(ast::ParamList::cast), |_| true);
        let types = children().filter_map(ast::ReturnTypes::cast).flat_map(|list| list.types());
        let outputs = children().filter_map(ast::OutParams::cast).flat_map(|list| list.params());
        let returns =
            types.map(Some).chain(outputs.map(|decl| decl.ty())).map(|ty| self.ty(ty)).collect();
        Signature { name, params, returns }
    }

    pub(crate) fn function_signature(
        &mut self,
        name: Name,
        syntax: &ast::Function,
        owner: Option<ClassId>,
    ) -> CallableSignature {
        let kind =
            if syntax.is_procedure() { CallableKind::Procedure } else { CallableKind::Function };
        let mut signature = self.signature(name, syntax);
        if kind == CallableKind::Function {
            signature.returns.resize(1, Type::Error);
        }
        CallableSignature { signature, kind, owner, is_external: syntax.is_external() }
    }
}

impl Namespace {
    pub(crate) fn of_function(syntax: &ast::Function) -> Self {
        if syntax.is_procedure() { Self::Procedure } else { Self::Function }
    }
}
