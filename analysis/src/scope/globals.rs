//! The model and the signatures of one project, and the lookup of their names.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::format_smolstr;

use super::{
    CallableSignature, Definition, MatchClassSignature, RuleSignature, Signature,
    SubpatternSignature,
};
use crate::ir::{CallableId, MatchClassId, Model, Name, RuleId, SequenceId, SubpatternId, Type};

/// Names in different namespaces do not clash.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Namespace {
    /// Classes and enums.
    Type,
    Index,
    /// Rules, tests and sequences.
    Action,
    Subpattern,
    Function,
    Procedure,
    Filter,
    MatchClass,
    /// Declared `::variables`, without the colons.
    Global,
    Package,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Globals {
    pub(crate) model: Arc<Model>,
    pub(crate) rules: Vec<RuleSignature>,
    pub(crate) subpatterns: Vec<SubpatternSignature>,
    /// Those of the model come first.
    pub(crate) callables: Vec<CallableSignature>,
    pub(crate) sequences: Vec<Signature>,
    pub(crate) match_classes: Vec<MatchClassSignature>,
    pub(crate) variables: FxHashMap<Name, Type>,
    /// A file could not be loaded, so a name that is not found may well be declared there.
    pub(crate) is_incomplete: bool,
    /// By full name. Types are in the model, which the engine asks too.
    names: FxHashMap<(Namespace, Name), Definition>,
}

/// `package::name`, or `name` outside any package.
pub(crate) fn qualify(package: Option<&str>, name: &str) -> Name {
    package.map_or_else(|| name.into(), |package| format_smolstr!("{package}::{name}"))
}

pub(crate) fn package_of(full_name: &str) -> Option<&str> {
    full_name.rsplit_once("::").map(|(package, _)| package)
}

impl Globals {
    /// Finds `qualifier::name` or `name` as seen from inside the package `context`.
    /// The qualifier `global` reaches past that package.
    pub(crate) fn lookup(
        &self,
        namespace: Namespace,
        qualifier: Option<&str>,
        name: &str,
        context: Option<&str>,
    ) -> Option<Definition> {
        let within = |package| self.by_full_name(namespace, qualify(package, name));
        match qualifier {
            Some("global") => within(None),
            Some(_) => within(qualifier),
            None => context.and_then(|_| within(context)).or_else(|| within(None)),
        }
    }

    /// Whether `global::name` leads to `definition`.
    pub(crate) fn is_outside_packages(&self, name: &str, definition: &Definition) -> bool {
        use Namespace::{Action, Filter, Function, MatchClass, Procedure, Subpattern, Type};
        let namespaces = [Type, Action, Subpattern, Function, Procedure, Filter, MatchClass];
        namespaces
            .into_iter()
            .any(|it| self.by_full_name(it, name.into()).as_ref() == Some(definition))
    }

    /// Everything in a namespace, in the project's spelling as seen from `context`, in no order.
    pub(crate) fn candidates(
        &self,
        namespace: Namespace,
        context: Option<&str>,
    ) -> Vec<(Name, Definition)> {
        let mut all: Vec<(Name, Definition)> = if namespace == Namespace::Type {
            let spelt = |ty: &Type| match *ty {
                Type::Enum(id) => {
                    Some((self.model.enumeration(id).name.clone(), Definition::Enum(id)))
                }
                _ => {
                    ty.class().map(|id| (self.model.class(id).name.clone(), Definition::Class(id)))
                }
            };
            // A type from Ecore is there in both spellings.
            let types = self.model.types.iter();
            types.filter_map(|(key, ty)| spelt(ty).filter(|(name, _)| name == key)).collect()
        } else {
            let names = self.names.iter().filter(|((space, _), _)| *space == namespace);
            names.map(|((_, name), definition)| (name.clone(), definition.clone())).collect()
        };
        let Some(package) = context else { return all };
        for (name, _) in &mut all {
            if let Some(own) = name.strip_prefix(package).and_then(|rest| rest.strip_prefix("::")) {
                *name = own.into();
            }
        }
        all
    }

    pub(crate) fn rule(&self, id: RuleId) -> &RuleSignature {
        &self.rules[id.index()]
    }

    pub(crate) fn subpattern(&self, id: SubpatternId) -> &SubpatternSignature {
        &self.subpatterns[id.index()]
    }

    pub(crate) fn callable(&self, id: CallableId) -> &CallableSignature {
        &self.callables[id.index()]
    }

    pub(crate) fn sequence(&self, id: SequenceId) -> &Signature {
        &self.sequences[id.index()]
    }

    pub(crate) fn match_class(&self, id: MatchClassId) -> &MatchClassSignature {
        &self.match_classes[id.index()]
    }

    /// Adds a sequence that a script defines. One of the same name is replaced and keeps its id.
    pub(crate) fn define_sequence(&mut self, signature: Signature) -> SequenceId {
        let key = (Namespace::Action, signature.name.clone());
        if let Some(&Definition::Sequence(id)) = self.names.get(&key) {
            self.sequences[id.index()] = signature;
            return id;
        }
        let id = SequenceId::new(self.sequences.len());
        self.sequences.push(signature);
        self.names.insert(key, Definition::Sequence(id));
        id
    }

    /// Enters a name outside [`Namespace::Type`]. If it is taken, its owner keeps it and is returned.
    pub(crate) fn declare(
        &mut self,
        namespace: Namespace,
        full_name: Name,
        definition: Definition,
    ) -> Option<Definition> {
        let earlier = self.by_full_name(namespace, full_name.clone());
        self.names.entry((namespace, full_name)).or_insert(definition);
        earlier
    }

    fn by_full_name(&self, namespace: Namespace, name: Name) -> Option<Definition> {
        if namespace != Namespace::Type {
            return self.names.get(&(namespace, name)).cloned();
        }
        match self.model.types.get(&name)? {
            &Type::Enum(id) => Some(Definition::Enum(id)),
            ty => ty.class().map(Definition::Class),
        }
    }
}
