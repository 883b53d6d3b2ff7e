//! Types of values.

use std::sync::Arc;

use super::{ClassId, EnumId, MatchClassId, Name, RuleId, SubpatternId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Boolean,
    Byte,
    Short,
    Int,
    Long,
    Float,
    Double,
    String,
    /// The built-in `object`, which holds any value.
    Any,
    Graph,
    Enum(EnumId),
    Node(ClassId),
    Edge(ClassId),
    /// An object class, transient or not.
    Object(ClassId),
    External(ClassId),
    Set(Arc<Type>),
    Map(Arc<Type>, Arc<Type>),
    Array(Arc<Type>),
    Deque(Arc<Type>),
    Match(MatchType),
    /// The type of a type expression such as `typeof(n)`.
    Class,
    /// The type of `null`.
    Null,
    /// Known only at run time, such as an undeclared `::global`.
    Dynamic,
    /// Already reported. It fits everywhere, and never reaches the engine.
    Error,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum MatchType {
    Rule(RuleId),
    /// A named iterated of a rule or subpattern.
    Iterated(PatternOwner, Name),
    Class(MatchClassId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PatternOwner {
    Rule(RuleId),
    Subpattern(SubpatternId),
}

impl Type {
    /// The class of a node, edge, object or external type.
    pub fn class(&self) -> Option<ClassId> {
        match *self {
            Type::Node(class) | Type::Edge(class) | Type::Object(class) | Type::External(class) => {
                Some(class)
            }
            _ => None,
        }
    }
}
