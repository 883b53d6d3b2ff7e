//! The operations behind built-in functions, procedures and methods.

use super::{IndexId, Type};

/// An operation on evaluated arguments. Overloads share one, and differ in their arguments' types.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Builtin {
    Math(MathOp),
    String(StringOp),
    Container(ContainerOp),
    Accumulate(AccumulateOp),
    Graph(GraphOp),
    /// Arguments: start, then the candidate (`Contains`), the depth (bounded), the edge class and
    /// the node class.
    Neighbours(Neighbours),
    Change(ChangeOp),
    Effect(EffectOp),
    /// `copy`: deep.
    Copy,
    /// `clone`: shallow.
    Clone,
    /// `typeof` in rules.
    ClassOf,
    /// `typeof` in sequences, which gives a string.
    TypeName,
    /// `def(a, b)`: none is null.
    Defined,
    Random,
    Now,
    Scan(Type),
    TryScan(Type),
    /// `countFromIndex(index, node)`
    IncidenceCount(IndexId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MathOp {
    Min,
    Max,
    Abs,
    Ceil,
    Floor,
    Round,
    Truncate,
    Sqr,
    Sqrt,
    Pow,
    Log,
    Sgn,
    Sin,
    Cos,
    Tan,
    Arcsin,
    Arccos,
    Arctan,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StringOp {
    Length,
    StartsWith,
    EndsWith,
    Substring,
    Replace,
    ToLower,
    ToUpper,
    /// Resolves `\n`, `\r`, `\t` and `\"` in what a script prints. Any other value passes through.
    Unescape,
}

/// Methods of containers. A `Dynamic` receiver may turn out to be a string, so the names that
/// strings share (`indexOf`, `lastIndexOf`, `asArray`) are here for both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ContainerOp {
    Size,
    Empty,
    Peek,
    Domain,
    Range,
    IndexOf,
    LastIndexOf,
    IndexOfOrdered,
    OrderAscending,
    OrderDescending,
    Group,
    KeepOneForEach,
    Reverse,
    Shuffle,
    Subarray,
    Subdeque,
    AsArray,
    AsDeque,
    AsSet,
    AsMap,
    AsString,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AccumulateOp {
    Sum,
    Prod,
    Min,
    Max,
    Avg,
    Med,
    MedUnordered,
    Var,
    Dev,
    And,
    Or,
}

/// Functions that read graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GraphOp {
    Nodes,
    Edges,
    CountNodes,
    CountEdges,
    Size,
    Empty,
    Source,
    Target,
    Opposite,
    NameOf,
    UniqueOf,
    GraphOf,
    NodeByName,
    EdgeByName,
    /// `@(name)`: the node or edge of that name.
    ElementByName,
    /// `@@(name)`: the object of that name.
    ObjectByName,
    NodeByUnique,
    EdgeByUnique,
    InducedSubgraph,
    DefinedSubgraph,
    EqualsAny,
    EqualsAnyStructurally,
    GetEquivalent,
    GetEquivalentStructurally,
    Canonize,
    FileImport,
    FileExists,
}

/// One of the `incident`, `adjacent` and `reachable` functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Neighbours {
    pub reach: Reach,
    pub direction: Direction,
    /// Whether it finds the edges walked, not the nodes reached.
    pub edges: bool,
    pub result: NeighboursResult,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    OneStep,
    Bounded,
    Unbounded,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Outgoing,
    Incoming,
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NeighboursResult {
    Set,
    Count,
    Contains,
    RemainingDepths,
}

/// Procedures that change graphs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChangeOp {
    Add,
    AddCopy,
    AddClone,
    Remove,
    Retype,
    Clear,
    Merge,
    RedirectSource,
    RedirectTarget,
    RedirectSourceAndTarget,
    Insert,
    InsertCopy,
    InsertInduced,
    InsertDefined,
    GetEquivalentOrAdd,
    GetEquivalentStructurallyOrAdd,
    VisitedAlloc,
    VisitedFree,
    VisitedFreeNonReset,
    VisitedReset,
    TransactionStart,
    TransactionPause,
    TransactionResume,
    TransactionCommit,
    TransactionRollback,
}

/// Procedures that act outside the graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EffectOp {
    Emit,
    EmitDebug,
    Record,
    Assert,
    AssertAlways,
    FileExport,
    FileDelete,
    DebugAdd,
    DebugRem,
    DebugEmit,
    DebugHalt,
    DebugHighlight,
    SynchronizationEnter,
    SynchronizationTryEnter,
    SynchronizationExit,
}
