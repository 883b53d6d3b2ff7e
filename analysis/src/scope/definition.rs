//! What a name stands for.

use crate::ir::{
    AttrId, CallableId, ClassId, EnumId, IndexId, Loc, LocalId, MatchClassId, MatchType, Name,
    PatternOwner, RuleId, SequenceId, SubpatternId,
};

/// The thing that a name refers to. Its ids belong to one project.
#[derive(Debug, Clone, PartialEq, Eq, Hash, salsa::SalsaValue)]
pub(crate) enum Definition {
    Package(Name),
    Class(ClassId),
    Enum(EnumId),
    /// With its position among the enum's items.
    EnumItem(EnumId, usize),
    Attribute(AttrId),
    Index(IndexId),
    Rule(RuleId),
    Subpattern(SubpatternId),
    /// A function, procedure, method or filter function.
    Callable(CallableId),
    Sequence(SequenceId),
    MatchClass(MatchClassId),
    /// `::name`, declared or not.
    Global(Name),
    MatchMember(MatchType, Name),
    /// A pattern element, variable or parameter of the body at hand.
    Local(LocalId),
    /// A nested pattern or subpattern usage of the body at hand, by the range of its name.
    Part(Loc),
    /// A built-in function, procedure, method or filter, by its name in the table of built-ins.
    Builtin(Name),
}

impl From<PatternOwner> for Definition {
    fn from(owner: PatternOwner) -> Self {
        match owner {
            PatternOwner::Rule(id) => Self::Rule(id),
            PatternOwner::Subpattern(id) => Self::Subpattern(id),
        }
    }
}
