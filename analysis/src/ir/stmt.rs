//! Statements of evals, yield blocks, functions, procedures and sequence computations.

use super::deep::deep_tree;
use super::{BinaryOp, Builtin, Callee, Expr, IteratedId, Loc, LocalId, Member, Name, Sequence};

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub loc: Loc,
}

deep_tree!(Stmt { loc }, leaf: StmtKind::Break);

#[derive(Clone, Debug, PartialEq)]
pub enum StmtKind {
    /// Without a value, the local gets its type's default.
    Declare(LocalId, Option<Expr>),
    /// The value is already cast to the target's type.
    Assign(Target, Expr),
    /// `|=`, `&=`, `\=` or `+=` on a container, in place.
    Compound {
        target: Target,
        op: BinaryOp,
        value: Expr,
        /// Receives whether the container changed.
        changed: Option<Box<(Combine, Target)>>,
    },
    /// A procedure method of a container, in place.
    Update {
        container: Target,
        op: UpdateOp,
        args: Vec<Expr>,
    },
    /// `outputs` is empty if the results are dropped.
    Builtin {
        op: Builtin,
        args: Vec<Expr>,
        outputs: Vec<Target>,
    },
    Call {
        callee: Callee,
        args: Vec<Expr>,
        outputs: Vec<Target>,
    },
    /// An expression evaluated for nothing but its faults, as sequence computations allow.
    Evaluate(Expr),
    If {
        condition: Expr,
        then: Vec<Stmt>,
        otherwise: Vec<Stmt>,
    },
    Switch {
        value: Expr,
        cases: Vec<(Expr, Vec<Stmt>)>,
        otherwise: Vec<Stmt>,
    },
    While(Expr, Vec<Stmt>),
    DoWhile(Vec<Stmt>, Expr),
    For(Iteration, Vec<Stmt>),
    /// `for(x in it)`: runs once for each match of the iterated, with its `member` in `variable`.
    ForIterated {
        iterated: IteratedId,
        member: Name,
        variable: LocalId,
        body: Vec<Stmt>,
    },
    /// Leaves the innermost loop or `switch`.
    Break,
    Continue,
    Return(Vec<Expr>),
    Exec(Box<Sequence>),
    Lock(Expr, Vec<Stmt>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Target {
    Local(LocalId),
    Global(Name),
    Member(Expr, Member),
    /// An entry of the container that the inner target holds.
    Indexed(Box<Target>, Expr),
    Visited {
        element: Expr,
        flag: Expr,
    },
    /// `nameof(x)`; without an argument, the current graph's name.
    NameOf(Option<Expr>),
}

/// How a boolean result reaches its target: `=>`, `|>` or `&>`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Combine {
    Assign,
    Or,
    And,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UpdateOp {
    Add,
    AddAll,
    Remove,
    Clear,
}

/// The head of a `for` loop, in a statement or in a sequence.
#[derive(Clone, Debug, PartialEq)]
pub struct Iteration {
    /// A map's key or an array's index.
    pub key: Option<LocalId>,
    pub variable: LocalId,
    pub source: IterationSource,
}

#[derive(Clone, Debug, PartialEq)]
pub enum IterationSource {
    Container(Expr),
    /// Both ends included, counting down if the first is greater.
    Range(Expr, Expr),
    /// A call of `nodes`, `edges`, a neighbourhood function or an index function. It is walked with
    /// no set in between, so an element may come up twice.
    Query(Expr),
}
