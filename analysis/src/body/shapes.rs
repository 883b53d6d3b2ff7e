//! What the shapes in a built-in's signature mean for one call.

use std::sync::Arc;

use super::BodyCx;
use super::conversions::{arithmetic_type, widens};
use crate::builtins::{Entries, Op, Receiver, Shape, Signature};
use crate::ir::{ClassId, ClassKind, Directedness, Expr, Type};

/// What is known of a call, from left to right.
pub(super) struct Bindings {
    pub(super) receiver: Type,
    /// The type in angle brackets, or that of the member there.
    pub(super) angle: Type,
    /// The key type of the last index.
    pub(super) key: Type,
    /// The arguments so far, but for the names of indices.
    pub(super) args: Vec<Expr>,
}

impl Bindings {
    pub(super) fn new(receiver: Type) -> Self {
        Self { receiver, angle: Type::Dynamic, key: Type::Dynamic, args: Vec::new() }
    }
}

pub(super) fn is_receiver(receiver: Receiver, ty: &Type) -> bool {
    matches!(
        (receiver, ty),
        (_, Type::Dynamic)
            | (Receiver::String, Type::String)
            | (Receiver::Set(_), Type::Set(_))
            | (Receiver::Map(_), Type::Map(..))
            | (Receiver::Array(_), Type::Array(_))
            | (Receiver::Deque, Type::Deque(_))
    )
}

/// Whether some call of this method on an `owner` is valid.
pub(super) fn is_offered(method: &Signature, owner: &Type) -> bool {
    let Some(receiver) = method.receiver.filter(|&it| is_receiver(it, owner)) else { return false };
    owner.entry().is_none_or(|entry| match method.op {
        Op::ByMember(_) => entry.class().is_some() || matches!(entry, Type::Match(_)),
        _ => unmet(receiver.entries(), entry).is_none(),
    })
}

/// What was asked for, if `ty` is not that.
pub(super) fn unmet(entries: Entries, ty: &Type) -> Option<&'static str> {
    let (is_met, wanted) = match entries {
        Entries::Any => return None,
        Entries::Numbers => (ty.is_number(), "numbers"),
        Entries::Ints => (*ty == Type::Int, "`int` keys"),
        Entries::Booleans => (*ty == Type::Boolean, "booleans"),
        Entries::Strings => (*ty == Type::String, "strings"),
        Entries::Comparable => (
            ty.is_ordered() || ty.is_element(),
            "numbers, strings, booleans, enums, nodes or edges",
        ),
        Entries::Ordered => (ty.is_ordered(), "numbers, strings, booleans or enums"),
    };
    (!is_met && !matches!(ty, Type::Dynamic | Type::Error)).then_some(wanted)
}

impl BodyCx<'_> {
    /// The type that a shape stands for, or `Dynamic` if it stands for several.
    pub(super) fn shape_type(&self, shape: Shape, call: &Bindings) -> Type {
        let arg = |position: u8| call.args.get(usize::from(position));
        let class_of = |position| {
            arg(position).and_then(|it| {
                self.static_class(it).or_else(|| it.ty.is_element().then(|| it.ty.clone()))
            })
        };
        let container =
            |entry: &Shape, wrap: fn(Arc<Type>) -> Type| match self.shape_type(*entry, call) {
                unknown @ (Type::Dynamic | Type::Error) => unknown,
                entry => wrap(entry.into()),
            };
        let is_open = |position| arg(position).is_some() && self.in_sequence();
        match shape {
            Shape::Boolean => Type::Boolean,
            Shape::Int => Type::Int,
            Shape::Long => Type::Long,
            Shape::Double => Type::Double,
            Shape::String => Type::String,
            Shape::Graph => Type::Graph,
            Shape::Given | Shape::Member => call.angle.clone(),
            Shape::Node => Type::Node(ClassId::NODE),
            Shape::Edge => Type::Edge(ClassId::AEDGE),
            Shape::Object => Type::Object(ClassId::OBJECT),
            Shape::NodeClass | Shape::EdgeClass => Type::Class,
            Shape::Receiver => call.receiver.clone(),
            Shape::Entry => call.receiver.entry().cloned().unwrap_or(Type::Dynamic),
            Shape::MapValue => match &call.receiver {
                Type::Map(_, value) => (**value).clone(),
                _ => Type::Dynamic,
            },
            Shape::Total => call
                .receiver
                .entry()
                .and_then(|it| arithmetic_type(it, it))
                .unwrap_or(Type::Dynamic),
            Shape::SameAs(position) => arg(position).map_or(Type::Dynamic, |it| it.ty.clone()),
            Shape::NodeOf(position) | Shape::EdgeOf(position) => {
                class_of(position).unwrap_or(match shape {
                    _ if is_open(position) => Type::Dynamic,
                    Shape::NodeOf(_) => Type::Node(ClassId::NODE),
                    _ => Type::Edge(ClassId::AEDGE),
                })
            }
            Shape::EdgeRootOf(position) => match class_of(position)
                .and_then(|it| it.class())
                .map(|it| self.model().class(it).kind)
            {
                Some(ClassKind::Edge(Directedness::Directed)) => Type::Edge(ClassId::EDGE),
                Some(ClassKind::Edge(Directedness::Undirected)) => Type::Edge(ClassId::UEDGE),
                None if is_open(position) => Type::Dynamic,
                _ => Type::Edge(ClassId::AEDGE),
            },
            Shape::IndexKey => call.key.clone(),
            Shape::Set(entry) => container(entry, Type::Set),
            Shape::Array(entry) => container(entry, Type::Array),
            Shape::Deque(entry) => container(entry, Type::Deque),
            Shape::Map(key, value) => {
                match (self.shape_type(*key, call), self.shape_type(*value, call)) {
                    (_, Type::Dynamic) => Type::Dynamic,
                    (key, value) => Type::Map(key.into(), value.into()),
                }
            }
            Shape::Any
            | Shape::NodeOrEdge
            | Shape::Number
            | Shape::Copyable
            | Shape::Cloneable
            | Shape::Reference
            | Shape::NodeIndex
            | Shape::EdgeIndex
            | Shape::AnyIndex
            | Shape::IncidenceIndex
            | Shape::Iterated => Type::Dynamic,
        }
    }

    pub(super) fn has_shape(&self, value: &Expr, shape: Shape, call: &Bindings) -> bool {
        let ty = &value.ty;
        let is_record =
            ty.is_container() || matches!(ty, Type::Object(_) | Type::External(_) | Type::Any);
        match shape {
            _ if matches!(ty, Type::Dynamic | Type::Error) => true,
            Shape::NodeOrEdge => ty.is_element(),
            Shape::Number => ty.is_number(),
            Shape::Copyable => is_record || *ty == Type::Graph,
            Shape::Cloneable => is_record || matches!(ty, Type::Match(_)),
            Shape::Reference => ty.is_nullable() && *ty != Type::String,
            Shape::NodeClass | Shape::EdgeClass => match self.static_class(value) {
                Some(class) => matches!(
                    (shape, class),
                    (Shape::NodeClass, Type::Node(_)) | (Shape::EdgeClass, Type::Edge(_))
                ),
                None => *ty == Type::Class || *ty == Type::String && self.in_sequence(),
            },
            Shape::Set(entry @ (Shape::Node | Shape::Edge)) => {
                matches!(ty, Type::Set(it) if self.is_subtype(it, &self.shape_type(*entry, call)))
            }
            Shape::Entry | Shape::MapValue | Shape::Member | Shape::IndexKey => {
                self.fits(ty, &self.shape_type(shape, call))
            }
            _ => {
                let wanted = self.shape_type(shape, call);
                self.is_subtype(ty, &wanted) || !self.in_sequence() && widens(ty, &wanted)
            }
        }
    }

    /// A shape as a message names it.
    pub(super) fn show_shape(&self, shape: Shape, call: &Bindings) -> String {
        let words = match shape {
            Shape::Node => "a node",
            Shape::Edge => "an edge",
            Shape::NodeOrEdge => "a node or edge",
            Shape::Object => "an object",
            Shape::NodeClass => "a node class",
            Shape::EdgeClass => "an edge class",
            Shape::Number => "a number",
            Shape::Copyable => "a graph, container or object",
            Shape::Cloneable => "a container, object or match",
            Shape::Reference => "an element, object, container or graph",
            _ => return format!("`{}`", self.show(&self.shape_type(shape, call))),
        };
        words.to_owned()
    }
}
