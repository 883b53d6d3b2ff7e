//! The members of match types, and the filters declared for them.

use crate::ir::{Name, PatternOwner, Type};

/// Knows what the patterns of rules and subpatterns declare.
pub(crate) trait ShapeSource {
    fn of(&self, owner: PatternOwner) -> &PatternShapes;
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct PatternShapes {
    pub(crate) own: MatchShape,
    pub(crate) iterateds: Vec<(Name, MatchShape)>,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct MatchShape {
    /// The named parameters, elements and `def` variables.
    pub(crate) members: Vec<MatchMember>,
    /// Those after the closing brace, as in `} \ orderAscendingBy<weight>`.
    pub(crate) filters: Vec<GeneratedFilter>,
}

impl MatchShape {
    pub(crate) fn member(&self, name: &str) -> Option<&MatchMember> {
        self.members.iter().find(|member| member.name == name)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct MatchMember {
    pub(crate) name: Name,
    pub(crate) ty: Type,
    pub(crate) is_def: bool,
}

/// A filter that is declared by its name and needs no body.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct GeneratedFilter {
    pub(crate) kind: GeneratedFilterKind,
    /// The names in its angle brackets, in order: for `keepOneForEach<v>Accumulate<w>By<sum>`
    /// these are `v`, `w` and `sum`.
    pub(crate) arguments: Vec<Name>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum GeneratedFilterKind {
    Auto,
    OrderAscendingBy,
    OrderDescendingBy,
    GroupBy,
    KeepSameAsFirst,
    KeepSameAsLast,
    KeepOneForEach,
    KeepOneForEachAccumulateBy,
}

impl GeneratedFilterKind {
    /// The kinds by their first word. `Accumulate` after `keepOneForEach<v>` makes the last kind.
    pub(crate) const NAMES: [(&str, Self); 7] = [
        ("auto", Self::Auto),
        ("orderAscendingBy", Self::OrderAscendingBy),
        ("orderDescendingBy", Self::OrderDescendingBy),
        ("groupBy", Self::GroupBy),
        ("keepSameAsFirst", Self::KeepSameAsFirst),
        ("keepSameAsLast", Self::KeepSameAsLast),
        ("keepOneForEach", Self::KeepOneForEach),
    ];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::NAMES.iter().find(|(known, _)| *known == name).map(|&(_, kind)| kind)
    }
}
