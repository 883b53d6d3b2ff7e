//! Right-hand sides: what a rule changes. `replace` and `modify` lower to the same lists.

use super::{ClassId, Def, Expr, Loc, LocalId, Stmt, SubpatternId};

/// The fields are in the order in which they take effect; each list is in source order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rewrite {
    pub loc: Loc,
    /// Its keyword.
    pub head: Loc,
    /// Written as `replace`, so that its deletions are implicit.
    pub(crate) is_replace: bool,
    pub defs: Vec<Def>,
    /// `@($=name)` of new nodes and edges of a fixed class, which then get no automatic name.
    pub names: Vec<(LocalId, Expr)>,
    pub new_nodes: Vec<NewNode>,
    /// Subpattern rewrites and ordered steps. The iterateds and then the alternatives that no step
    /// names are rewritten after these.
    pub steps: Vec<RewriteStep>,
    pub redirections: Vec<Redirection>,
    pub retyped_nodes: Vec<Retyping>,
    pub new_edges: Vec<NewEdge>,
    pub retyped_edges: Vec<Retyping>,
    pub new_subpatterns: Vec<NewSubpattern>,
    /// `@(...)` initialisers, then the `eval` blocks.
    pub evals: Vec<Stmt>,
    pub deleted_edges: Vec<LocalId>,
    pub deleted_nodes: Vec<LocalId>,
    /// Positions in the pattern's `usages`.
    pub deleted_usages: Vec<usize>,
    /// `emit`, `emitdebug` and `exec`. Below a rule's own pattern, an `exec` is deferred.
    pub effects: Vec<Stmt>,
}

/// The class of a created or retyped element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NewClass {
    Fixed(ClassId),
    /// `typeof(x)`
    ClassOf(LocalId),
    /// `copy<x>`
    Copy(LocalId),
    /// `clone<x>`
    Clone(LocalId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NewNode {
    pub local: LocalId,
    pub class: NewClass,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NewEdge {
    pub local: LocalId,
    pub class: NewClass,
    pub source: LocalId,
    pub target: LocalId,
}

/// `local:class<old, merged...>`
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Retyping {
    pub local: LocalId,
    pub class: NewClass,
    pub old: LocalId,
    pub merged: Vec<LocalId>,
}

/// An end that is `None` stays.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Redirection {
    pub edge: LocalId,
    pub source: Option<LocalId>,
    pub target: Option<LocalId>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct NewSubpattern {
    pub subpattern: SubpatternId,
    pub args: Vec<Expr>,
    pub loc: Loc,
}

/// A `usize` is a position in the pattern's list of that kind.
#[derive(Clone, Debug, PartialEq)]
pub enum RewriteStep {
    /// `p(args --- yield outputs);`, at the place of its `pattern p;` if there is one.
    Usage {
        usage: usize,
        args: Vec<Expr>,
        outputs: Vec<LocalId>,
    },
    Iterated(usize),
    Alternative(usize),
    /// `evalhere`, `emithere` or `emitheredebug`.
    Here(Vec<Stmt>),
}
