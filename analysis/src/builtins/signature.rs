//! The terms in which a built-in is declared.

use std::borrow::Cow;

use smol_str::SmolStr;

use crate::ir::{
    AccumulateOp, Builtin, ByMember, ChangeOp, Const, ContainerOp, EffectOp, GraphOp, MathOp,
    Model, Neighbours, StringOp, UpdateOp,
};

/// One overload of a built-in function, procedure or method.
#[derive(Debug)]
pub(crate) struct Signature {
    /// With its package.
    pub(crate) name: SmolStr,
    pub(crate) receiver: Option<Receiver>,
    pub(crate) params: Vec<Param>,
    /// How many of `params` must be given.
    pub(crate) required: usize,
    /// How many of the last `params` form a group that may be repeated.
    pub(crate) repeated: usize,
    /// A function's value or a procedure's output.
    pub(crate) result: Option<Shape>,
    pub(crate) is_procedure: bool,
    /// Whether this procedure may be called where the graph must not change.
    pub(crate) is_harmless: bool,
    pub(crate) needs: Option<ModelFeature>,
    pub(crate) op: Op,
    /// Markdown.
    pub(crate) doc: Cow<'static, str>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Param {
    pub(crate) name: &'static str,
    pub(crate) shape: Shape,
}

/// The type of a parameter or result, which may depend on the receiver and the arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    Boolean,
    Int,
    Long,
    Double,
    String,
    Graph,
    /// The type of [`Op::Const`], or the one named in angle brackets.
    Given,
    /// A value of any type, passed as it is.
    Any,
    Node,
    Edge,
    NodeOrEdge,
    Object,
    NodeClass,
    EdgeClass,
    /// `byte`, `short`, `int`, `long`, `float` or `double`.
    Number,
    /// What `copy` accepts.
    Copyable,
    /// What `clone` accepts.
    Cloneable,
    /// A value with an identity, which can be locked.
    Reference,
    /// The receiver's own type.
    Receiver,
    /// The receiver's entries, or a map's keys.
    Entry,
    MapValue,
    /// The receiver's entries, widened to at least `int`.
    Total,
    /// The type of the member named in angle brackets.
    Member,
    /// The type of the argument at this position.
    SameAs(u8),
    /// A node of the class that the argument at this position names, if it is there.
    NodeOf(u8),
    EdgeOf(u8),
    /// `Edge`, `UEdge` or `AEdge`, whichever is nearest to the class at this position.
    EdgeRootOf(u8),
    NodeIndex,
    EdgeIndex,
    AnyIndex,
    IncidenceIndex,
    /// A key of the last index before it.
    IndexKey,
    Iterated,
    Set(&'static Shape),
    Array(&'static Shape),
    Deque(&'static Shape),
    Map(&'static Shape, &'static Shape),
}

/// What a method is called on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Receiver {
    String,
    Set(Entries),
    /// By its keys.
    Map(Entries),
    Array(Entries),
    Deque,
}

/// What a method asks of a container's entries, or of the member that it reads from them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Entries {
    Any,
    Numbers,
    Ints,
    Booleans,
    Strings,
    /// Numbers, strings, booleans and enums.
    Ordered,
    /// These, nodes and edges.
    Comparable,
}

/// A declaration that the model must hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ModelFeature {
    UniqueIds,
    UniqueIndex,
    UniqueObjects,
    GraphOf,
}

/// What a call is lowered to.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Op {
    Builtin(Builtin),
    Const(Const),
    Update(UpdateOp),
    /// With a member in angle brackets.
    ByMember(ByMember),
    /// With a type in angle brackets.
    Scan,
    TryScan,
    /// With a lambda expression.
    Map,
    RemoveIf,
    Index(IndexForm),
    IncidenceCount,
    IteratedCount,
    /// A class in a rule, and the name of any type in a sequence.
    TypeOf,
}

/// One of the functions that read an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct IndexForm {
    pub(crate) bounds: IndexBounds,
    pub(crate) descending: bool,
    pub(crate) output: IndexOutput,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum IndexBounds {
    Same,
    /// Where the walk starts and ends: when it descends, `from` is the upper bound.
    Between {
        from: std::ops::Bound<()>,
        to: std::ops::Bound<()>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum IndexOutput {
    Set,
    Array,
    /// Only for the head of a `for` loop.
    Loop,
    Count,
    Contains,
    First,
}

macro_rules! ops_from {
    ($($op:ty => $wrap:expr,)*) => {$(
        impl From<$op> for Op {
            fn from(op: $op) -> Self {
                $wrap(op).into()
            }
        }
    )*};
}

ops_from! {
    Builtin => Op::Builtin,
    Const => Op::Const,
    UpdateOp => Op::Update,
    ByMember => Op::ByMember,
    IndexForm => Op::Index,
    MathOp => Builtin::Math,
    StringOp => Builtin::String,
    ContainerOp => Builtin::Container,
    AccumulateOp => Builtin::Accumulate,
    GraphOp => Builtin::Graph,
    Neighbours => Builtin::Neighbours,
    ChangeOp => Builtin::Change,
    EffectOp => Builtin::Effect,
}

impl Signature {
    /// It is a procedure if it starts with no result.
    pub(super) fn new(
        receiver: Option<Receiver>,
        name: &str,
        op: Op,
        result: Option<Shape>,
    ) -> Self {
        Self {
            name: name.into(),
            receiver,
            params: Vec::new(),
            required: 0,
            repeated: 0,
            result,
            is_procedure: result.is_none(),
            is_harmless: false,
            needs: None,
            op,
            doc: Cow::Borrowed(""),
        }
    }

    pub(super) fn param(&mut self, name: &'static str, shape: Shape) -> &mut Self {
        self.required += 1;
        self.optional(name, shape)
    }

    pub(super) fn optional(&mut self, name: &'static str, shape: Shape) -> &mut Self {
        self.params.push(Param { name, shape });
        self
    }

    pub(super) fn repeat_last(&mut self, count: usize) -> &mut Self {
        self.repeated = count;
        self
    }

    pub(super) fn output(&mut self, shape: Shape) -> &mut Self {
        self.result = Some(shape);
        self
    }

    pub(super) fn harmless(&mut self) -> &mut Self {
        self.is_harmless = true;
        self
    }

    pub(super) fn needs(&mut self, feature: ModelFeature) -> &mut Self {
        self.needs = Some(feature);
        self
    }

    pub(super) fn doc(&mut self, doc: impl Into<Cow<'static, str>>) {
        self.doc = doc.into();
    }

    /// The name under which references to it are recorded: `Math::sin`, or `array.size`.
    pub(crate) fn key(&self) -> SmolStr {
        match self.receiver {
            Some(receiver) => smol_str::format_smolstr!("{}.{}", receiver.keyword(), self.name),
            None => self.name.clone(),
        }
    }

    /// Whether it can be called with `count` arguments.
    pub(crate) fn takes(&self, count: usize) -> bool {
        let (fixed, group) = (self.params.len() - self.repeated, self.repeated);
        count >= self.required
            && (count <= fixed || group > 0 && (count - fixed).is_multiple_of(group))
    }

    /// The position in `params` of the parameter that takes the argument at `position`.
    pub(crate) fn param_position(&self, position: usize) -> Option<usize> {
        let fixed = self.params.len() - self.repeated;
        if position < fixed {
            return Some(position);
        }
        Some(fixed + (position - fixed).checked_rem(self.repeated)?)
    }

    /// What stands in angle brackets after the name, if anything does.
    pub(crate) fn angle_argument(&self) -> Option<&'static str> {
        match self.op {
            Op::ByMember(_) => Some("member"),
            Op::Scan | Op::TryScan | Op::Map => Some("R"),
            _ => None,
        }
    }

    /// `scan` and `tryscan` read an `object` if they are given no type.
    pub(crate) fn takes_angle_arguments(&self, count: usize) -> bool {
        count == usize::from(self.angle_argument().is_some())
            || count == 0 && matches!(self.op, Op::Scan | Op::TryScan)
    }

    /// Whether a lambda expression in braces takes the place of the arguments.
    pub(crate) fn takes_lambda(&self) -> bool {
        matches!(self.op, Op::Map | Op::RemoveIf)
    }

    /// Each parameter as it is shown in the signature.
    pub(crate) fn param_labels(&self) -> impl Iterator<Item = String> {
        self.params.iter().enumerate().map(|(position, Param { name, shape })| {
            let optional = if position < self.required { "" } else { "?" };
            format!("{name}{optional}: {shape}")
        })
    }
}

impl Receiver {
    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::String => "string",
            Self::Set(_) => "set",
            Self::Map(_) => "map",
            Self::Array(_) => "array",
            Self::Deque => "deque",
        }
    }

    pub(crate) fn entries(self) -> Entries {
        match self {
            Self::Set(entries) | Self::Map(entries) | Self::Array(entries) => entries,
            Self::String | Self::Deque => Entries::Any,
        }
    }
}

impl ModelFeature {
    pub(crate) fn is_in(self, model: &Model) -> bool {
        match self {
            Self::UniqueIds => model.unique_ids,
            Self::UniqueIndex => model.unique_index,
            Self::UniqueObjects => model.unique_objects,
            Self::GraphOf => model.graph_of,
        }
    }

    pub(crate) fn declaration(self) -> &'static str {
        match self {
            Self::UniqueIds => "node edge unique;",
            Self::UniqueIndex => "index unique;",
            Self::UniqueObjects => "object class unique;",
            Self::GraphOf => "node edge graph;",
        }
    }
}
