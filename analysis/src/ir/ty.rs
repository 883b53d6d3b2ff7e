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
    /// The built-in types that are one word.
    pub(crate) const KEYWORDS: [(&'static str, Type); 10] = [
        ("boolean", Type::Boolean),
        ("byte", Type::Byte),
        ("short", Type::Short),
        ("int", Type::Int),
        ("long", Type::Long),
        ("float", Type::Float),
        ("double", Type::Double),
        ("string", Type::String),
        ("object", Type::Any),
        ("graph", Type::Graph),
    ];

    pub(crate) fn from_keyword(keyword: &str) -> Option<Type> {
        Self::KEYWORDS.into_iter().find(|(name, _)| *name == keyword).map(|(_, ty)| ty)
    }

    pub fn keyword(&self) -> Option<&'static str> {
        Self::KEYWORDS.into_iter().find(|(_, ty)| ty == self).map(|(name, _)| name)
    }

    pub fn is_number(&self) -> bool {
        matches!(
            self,
            Type::Byte | Type::Short | Type::Int | Type::Long | Type::Float | Type::Double
        )
    }

    /// Whether arrays of it can be sorted.
    pub fn is_ordered(&self) -> bool {
        self.is_number() || matches!(self, Type::Boolean | Type::String | Type::Enum(_))
    }

    /// Whether it is a node or edge type.
    pub fn is_element(&self) -> bool {
        matches!(self, Type::Node(_) | Type::Edge(_))
    }

    pub(crate) fn is_container(&self) -> bool {
        self.entry().is_some()
    }

    pub fn is_nullable(&self) -> bool {
        !self.is_number() && !matches!(self, Type::Boolean | Type::Enum(_) | Type::Class)
    }

    /// The type of a container's entries, or of a map's keys.
    pub fn entry(&self) -> Option<&Type> {
        match self {
            Type::Set(entry) | Type::Map(entry, _) | Type::Array(entry) | Type::Deque(entry) => {
                Some(entry)
            }
            _ => None,
        }
    }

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
