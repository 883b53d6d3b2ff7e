//! A whole program, and the items that it consists of.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{
    CallableId, Expr, Loc, LocalId, MatchClassId, MatchType, Model, Name, Origin, Pattern,
    PatternOwner, RuleId, Sequence, SequenceId, Stmt, SubpatternId, Type,
};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    pub model: Arc<Model>,
    pub rules: Vec<Item<Rule>>,
    pub subpatterns: Vec<Item<Subpattern>>,
    pub callables: Vec<Item<Callable>>,
    pub sequences: Vec<Item<SequenceDefinition>>,
    pub match_classes: Vec<MatchClass>,
    pub sources: Vec<Source>,
    /// For each class, the file and the line (from 1) that declare it. A built-in one has none.
    pub class_lines: Vec<Option<(Arc<Path>, u32)>>,
}

/// A file that a program was compiled from. One with an `#include` in a body comes again, with
/// that body in full.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    pub path: PathBuf,
    pub text: Arc<str>,
}

/// A checked body, and the place that its ranges count from.
#[derive(Clone, Debug, PartialEq)]
pub struct Item<T> {
    /// With its package.
    pub name: Name,
    pub origin: Origin,
    pub body: Arc<T>,
}

/// A pattern element, variable or parameter.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Local {
    /// Empty for an anonymous element.
    pub name: Name,
    pub ty: Type,
    pub loc: Loc,
}

/// A rule, or a test: its pattern has no rewrite.
#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    pub locals: Vec<Local>,
    pub params: Vec<LocalId>,
    pub pattern: Pattern,
    /// Evaluated last.
    pub returns: Vec<Expr>,
    pub implements: Vec<MatchClassId>,
    pub annotations: Vec<(Name, String)>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Subpattern {
    pub locals: Vec<Local>,
    pub params: Vec<LocalId>,
    /// `def` parameters, which start from the caller's values.
    pub outputs: Vec<LocalId>,
    pub rewrite_params: Vec<LocalId>,
    pub rewrite_outputs: Vec<LocalId>,
    pub pattern: Pattern,
}

/// A function, procedure, method or filter function. The last two take `this` first.
#[derive(Clone, Debug, PartialEq)]
pub struct Callable {
    pub locals: Vec<Local>,
    pub params: Vec<LocalId>,
    pub returns: Vec<Type>,
    /// `None` if it is `external`.
    pub statements: Option<Vec<Stmt>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SequenceDefinition {
    pub locals: Vec<Local>,
    pub params: Vec<LocalId>,
    pub outputs: Vec<LocalId>,
    /// `None` if it is `external`.
    pub sequence: Option<Sequence>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MatchClass {
    /// With its package.
    pub name: Name,
    pub members: Vec<(Name, Type)>,
}

impl Program {
    pub fn rule(&self, id: RuleId) -> &Item<Rule> {
        &self.rules[id.index()]
    }

    pub fn subpattern(&self, id: SubpatternId) -> &Item<Subpattern> {
        &self.subpatterns[id.index()]
    }

    pub fn callable(&self, id: CallableId) -> &Item<Callable> {
        &self.callables[id.index()]
    }

    pub fn sequence(&self, id: SequenceId) -> &Item<SequenceDefinition> {
        &self.sequences[id.index()]
    }

    pub fn match_class(&self, id: MatchClassId) -> &MatchClass {
        &self.match_classes[id.index()]
    }

    /// A type as the user would write it.
    pub fn spell(&self, ty: &Type) -> String {
        match ty {
            Type::Boolean => "boolean".into(),
            Type::Byte => "byte".into(),
            Type::Short => "short".into(),
            Type::Int => "int".into(),
            Type::Long => "long".into(),
            Type::Float => "float".into(),
            Type::Double => "double".into(),
            Type::String => "string".into(),
            Type::Graph => "graph".into(),
            Type::Class => "type".into(),
            Type::Null => "null".into(),
            Type::Any | Type::Dynamic | Type::Error => "object".into(),
            &Type::Enum(id) => self.model.enumeration(id).name.to_string(),
            &Type::Node(class)
            | &Type::Edge(class)
            | &Type::Object(class)
            | &Type::External(class) => self.model.class(class).name.to_string(),
            Type::Set(entry) => format!("set<{}>", self.spell(entry)),
            Type::Map(domain, range) => {
                format!("map<{},{}>", self.spell(domain), self.spell(range))
            }
            Type::Array(entry) => format!("array<{}>", self.spell(entry)),
            Type::Deque(entry) => format!("deque<{}>", self.spell(entry)),
            Type::Match(ty @ MatchType::Class(_)) => {
                format!("match<class {}>", self.match_name(ty))
            }
            Type::Match(ty) => format!("match<{}>", self.match_name(ty)),
        }
    }

    /// What stands between the angle brackets of a match type, without `class`.
    pub(crate) fn match_name(&self, ty: &MatchType) -> String {
        match ty {
            &MatchType::Rule(rule) => self.rule(rule).name.to_string(),
            &MatchType::Class(class) => self.match_class(class).name.to_string(),
            MatchType::Iterated(PatternOwner::Rule(rule), name) => {
                format!("{}.{name}", self.rule(*rule).name)
            }
            MatchType::Iterated(PatternOwner::Subpattern(id), name) => {
                format!("{}.{name}", self.subpattern(*id).name)
            }
        }
    }
}
