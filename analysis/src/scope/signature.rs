//! What a caller may know of an item.

use super::MatchShape;
use crate::ir::{ClassId, MatchClassId, MatchType, Name, Type};

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Signature {
    /// With its package; a method's has none.
    pub(crate) name: Name,
    /// Without `this`.
    pub(crate) params: Vec<Param>,
    pub(crate) returns: Vec<Type>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Param {
    /// Empty in an `external` declaration.
    pub(crate) name: Name,
    /// What an argument must be. For `n:A<B>` that is `B`.
    pub(crate) ty: Type,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct RuleSignature {
    pub(crate) signature: Signature,
    pub(crate) is_test: bool,
    pub(crate) implements: Vec<MatchClassId>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct SubpatternSignature {
    pub(crate) name: Name,
    pub(crate) params: Vec<Param>,
    /// The `def` parameters.
    pub(crate) outputs: Vec<Param>,
    pub(crate) rewrite_params: Vec<Param>,
    pub(crate) rewrite_outputs: Vec<Param>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct CallableSignature {
    pub(crate) signature: Signature,
    pub(crate) kind: CallableKind,
    /// The class that declares it, if it is a method.
    pub(crate) owner: Option<ClassId>,
    pub(crate) is_external: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum CallableKind {
    Function,
    Procedure,
    /// With the matches that it filters, unless their name is in error.
    Filter(Option<MatchType>),
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct MatchClassSignature {
    pub(crate) name: Name,
    pub(crate) shape: MatchShape,
}
