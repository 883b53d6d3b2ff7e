//! Expressions of rules, sequences and shell commands.

use super::deep::deep_tree;
use super::{
    AttrId, Builtin, CallableId, ClassId, EnumId, IndexId, IteratedId, Loc, LocalId, MatchClassId,
    Name, SequenceQuery, Type,
};

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub loc: Loc,
}

deep_tree!(Expr { ty, loc }, leaf: ExprKind::Error);

impl Expr {
    pub fn new(kind: ExprKind, ty: Type, loc: Loc) -> Self {
        Self { kind, ty, loc }
    }

    /// A constant of its own type.
    pub fn constant(value: Const, loc: Loc) -> Self {
        Self { ty: value.ty(), kind: ExprKind::Const(value), loc }
    }

    pub(crate) fn error(loc: Loc) -> Self {
        Self::new(ExprKind::Error, Type::Error, loc)
    }

    pub fn as_const(&self) -> Option<&Const> {
        match &self.kind {
            ExprKind::Const(value) => Some(value),
            _ => None,
        }
    }

    pub(crate) fn into_kind(mut self) -> ExprKind {
        std::mem::replace(&mut self.kind, ExprKind::Error)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind {
    Const(Const),
    /// Also `this` in a method or filter function.
    Local(LocalId),
    /// `::name`. Scripts and rules share one table of these.
    Global(Name),
    /// `this` anywhere else.
    CurrentGraph,
    Member(Box<Expr>, Member),
    /// An entry of a map, array or deque.
    Indexed(Box<Expr>, Box<Expr>),
    Visited {
        element: Box<Expr>,
        flag: Box<Expr>,
    },
    Unary(UnaryOp, Box<Expr>),
    /// Numeric and string operands are already cast to one type (a shift's count is an `int`),
    /// unless either is `Dynamic`.
    Binary(BinaryOp, Box<Expr>, Box<Expr>),
    Conditional {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// Converts to this expression's type. Downcasts and casts of a `Dynamic` can fail.
    Cast(Box<Expr>),
    /// A method's receiver comes first. Optional arguments that the user left out are absent.
    Builtin(Builtin, Vec<Expr>),
    /// A function of the user's.
    Call(Callee, Vec<Expr>),
    /// A set, array or deque of this expression's type.
    Container(Vec<Expr>),
    Map(Vec<(Expr, Expr)>),
    /// `set<T>(other)` and its kin: the entries of `other` that fit this expression's type.
    ContainerFrom(Box<Expr>),
    NewObject(ClassId, Vec<(AttrId, Expr)>),
    NewMatch(MatchClassId),
    /// An array method that names a member in angle brackets.
    ByMember {
        op: ByMember,
        array: Box<Expr>,
        member: Member,
        args: Vec<Expr>,
    },
    /// `array.map<T>{...}`, with or without accumulation.
    ArrayMap(Box<Expr>, Box<Lambda>),
    ArrayRemoveIf(Box<Expr>, Box<Lambda>),
    IndexQuery(Box<IndexQuery>),
    /// `auto(join<...>(left, right))`, giving matches of this expression's match class.
    Join {
        natural: bool,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// `[?it]`
    IteratedMatches(IteratedId),
    /// `count(it)`
    IteratedCount(IteratedId),
    /// An expression that matches rules, such as `[?r]`.
    Query(Box<SequenceQuery>),
    /// Stands for an expression with a reported error. It never reaches the engine.
    Error,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Const {
    Null,
    Boolean(bool),
    Byte(i8),
    Short(i16),
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    String(std::sync::Arc<str>),
    Enum(EnumId, i32),
    Class(ClassId),
}

impl Const {
    pub fn ty(&self) -> Type {
        match *self {
            Const::Null => Type::Null,
            Const::Boolean(_) => Type::Boolean,
            Const::Byte(_) => Type::Byte,
            Const::Short(_) => Type::Short,
            Const::Int(_) => Type::Int,
            Const::Long(_) => Type::Long,
            Const::Float(_) => Type::Float,
            Const::Double(_) => Type::Double,
            Const::String(_) => Type::String,
            Const::Enum(id, _) => Type::Enum(id),
            Const::Class(_) => Type::Class,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Member {
    Attribute(AttrId),
    /// A member of a match, or an attribute of a `Dynamic`: its place depends on the value.
    Named(Name),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Callee {
    Free(CallableId),
    /// Chosen from `Class::methods` by the class of the first argument.
    Method(Name),
    /// Written in C#: calling it is an error.
    External(Name),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Not,
    Negate,
    Complement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    LazyOr,
    LazyAnd,
    Or,
    Xor,
    And,
    /// `\`
    Except,
    Equal,
    NotEqual,
    /// `~~`
    StructuralEqual,
    Less,
    LessEqual,
    Greater,
    GreaterEqual,
    In,
    ShiftLeft,
    ShiftRight,
    UnsignedShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ByMember {
    Extract,
    IndexOf,
    LastIndexOf,
    IndexOfOrdered,
    OrderAscending,
    OrderDescending,
    Group,
    KeepOneForEach,
    /// Keeps one entry for each key, whose `target` becomes `by` of the group's `target`s.
    KeepOneForEachAccumulate {
        target: Member,
        by: Builtin,
    },
}

/// `{array; previous, index -> element -> body}`, evaluated for each entry of an array.
#[derive(Clone, Debug, PartialEq)]
pub struct Lambda {
    pub array: Option<LocalId>,
    pub index: Option<LocalId>,
    pub element: LocalId,
    pub accumulation: Option<Accumulation>,
    pub body: Expr,
}

/// `StartWith{array; start}AccumulateBy`
#[derive(Clone, Debug, PartialEq)]
pub struct Accumulation {
    pub array: Option<LocalId>,
    pub start: Expr,
    /// Holds `start`, then the body's last value.
    pub previous: LocalId,
}

/// One of the `nodesFromIndex` and `edgesFromIndex` functions.
#[derive(Clone, Debug, PartialEq)]
pub struct IndexQuery {
    pub access: IndexAccess,
    pub result: IndexResult,
}

/// The elements that lie in every range, in the order of the first.
#[derive(Clone, Debug, PartialEq)]
pub struct IndexAccess {
    pub ranges: Vec<IndexRange>,
    pub descending: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct IndexRange {
    pub index: IndexId,
    pub keys: IndexKeys,
}

/// Keys have the index's key type.
#[derive(Clone, Debug, PartialEq)]
pub enum IndexKeys {
    Same(Expr),
    Between(std::ops::Bound<Expr>, std::ops::Bound<Expr>),
}

#[derive(Clone, Debug, PartialEq)]
pub enum IndexResult {
    Set,
    Array,
    Count,
    Contains(Expr),
    /// The first element, or null: the minimum, or the maximum if descending.
    First,
}
