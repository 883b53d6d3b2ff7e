//! A whole program, and the items that it consists of.

use std::{path::PathBuf, sync::Arc};

use super::{
    CallableId, Expr, Loc, LocalId, MatchClassId, Model, Name, Origin, Pattern, RuleId, Sequence,
    SequenceId, Stmt, SubpatternId, Type,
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
}

/// A file that a program was compiled from.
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
}
