//! The values that scripts compute with.

mod collation;
mod container;
mod number;
mod object;
mod sort;
mod string;
mod table;

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use graphlet_analysis::ir::{ClassId, Const, EnumId, Model, Type};

pub(crate) use collation::compare_strings;
pub use container::Container;
pub(crate) use number::{DoubleText, FloatText};
pub use object::Object;
pub(crate) use sort::sort_by;
pub use string::Str;
pub use table::Table;

use crate::graph::{Elem, GraphRef};
use crate::rules::Match;

/// A value of any type. Cloning shares a container, object, match or graph.
///
/// `==` and hashing are those of a set's keys: by content for scalars and strings, else by identity.
#[derive(Clone, Debug, Default)]
// Two whole words: a move that straddles a narrow tag stalls the processor.
#[repr(C, u64)]
#[non_exhaustive]
pub enum Value {
    #[default]
    Null,
    Bool(bool),
    Byte(i8),
    Short(i16),
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    #[doc(hidden)]
    Enum(EnumId, i32),
    Node(Elem),
    Edge(Elem),
    #[doc(hidden)]
    Type(ClassId),
    // The counted variants come last, so that one comparison tells whether to drop.
    Str(Str),
    #[doc(hidden)]
    Graph(GraphRef),
    Object(Rc<Object>),
    Set(Rc<Container<Table<()>>>),
    Map(Rc<Container<Table<Value>>>),
    Array(Rc<Container<Vec<Value>>>),
    Deque(Rc<Container<VecDeque<Value>>>),
    Match(Rc<Match>),
}

const _: () = assert!(size_of::<Value>() == 16);

impl Value {
    /// What a variable of this type holds at first.
    pub(crate) fn default_of(ty: &Type, model: &Model) -> Value {
        match ty {
            Type::Boolean => Value::Bool(false),
            Type::Byte => Value::Byte(0),
            Type::Short => Value::Short(0),
            Type::Int => Value::Int(0),
            Type::Long => Value::Long(0),
            Type::Float => Value::Float(0.0),
            Type::Double => Value::Double(0.0),
            Type::String => "".into(),
            &Type::Enum(id) => {
                Value::Enum(id, model.enumeration(id).items.first().map_or(0, |item| item.1))
            }
            Type::Set(_) | Type::Map(..) | Type::Array(_) | Type::Deque(_) => {
                Value::collection(ty.clone(), [])
            }
            _ => Value::Null,
        }
    }

    /// What an attribute without an initial value holds. Unlike in a variable, a string is null
    /// and an enum is 0, even if no item has that number.
    pub(crate) fn attribute_default(ty: &Type, model: &Model) -> Value {
        match *ty {
            Type::String => Value::Null,
            Type::Enum(id) => Value::Enum(id, 0),
            _ => Value::default_of(ty, model),
        }
    }

    #[inline]
    pub fn is_null(&self) -> bool {
        matches!(self, Value::Null)
    }

    /// The node or edge.
    #[inline]
    pub fn as_elem(&self) -> Option<Elem> {
        match *self {
            Value::Node(elem) | Value::Edge(elem) => Some(elem),
            _ => None,
        }
    }

    pub fn as_str(&self) -> Option<&str> {
        match self {
            Value::Str(text) => Some(text),
            _ => None,
        }
    }

    /// Any integer, or an enum item's number.
    #[inline]
    pub fn as_long(&self) -> Option<i64> {
        match *self {
            Value::Byte(number) => Some(number.into()),
            Value::Short(number) => Some(number.into()),
            Value::Int(number) | Value::Enum(_, number) => Some(number.into()),
            Value::Long(number) => Some(number),
            _ => None,
        }
    }

    /// Any number.
    #[inline]
    pub fn as_double(&self) -> Option<f64> {
        match *self {
            Value::Float(number) => Some(number.into()),
            Value::Double(number) => Some(number),
            _ => self.as_long().map(|number| number as f64),
        }
    }

    /// Overwrites this value, skipping the general drop where there is nothing to free.
    #[inline(always)]
    pub(crate) fn set(&mut self, value: Value) {
        match value {
            Value::Node(node) => self.set_elem(node, false),
            Value::Int(number) if self.is_plain() => {
                std::mem::forget(std::mem::replace(self, Value::Int(number)))
            }
            _ => return std::mem::replace(self, value).discard(),
        }
        // The compiler would call the general drop.
        std::mem::forget(value);
    }

    /// Writes the parts straight into place. Copying a value just built would stall the processor.
    #[inline(always)]
    pub(crate) fn set_elem(&mut self, elem: Elem, is_edge: bool) {
        if !self.is_plain() {
            self.clear();
        }
        match is_edge {
            true => std::mem::forget(std::mem::replace(self, Value::Edge(elem))),
            false => std::mem::forget(std::mem::replace(self, Value::Node(elem))),
        }
    }

    #[inline(never)]
    fn clear(&mut self) {
        *self = Value::Null;
    }

    /// Like `drop`, with the test for a plain value inlined.
    #[inline(always)]
    pub(crate) fn discard(self) {
        if self.is_plain() {
            std::mem::forget(self);
        }
    }

    /// Like `clone`, with the copy of a plain value inlined.
    #[inline(always)]
    pub(crate) fn share(&self) -> Value {
        match *self {
            Value::Node(node) => Value::Node(node),
            Value::Edge(edge) => Value::Edge(edge),
            Value::Int(number) => Value::Int(number),
            _ => self.clone(),
        }
    }

    #[inline(always)]
    pub(crate) fn is_plain(&self) -> bool {
        use Value::*;
        !matches!(
            self,
            Str(_) | Graph(_) | Object(_) | Set(_) | Map(_) | Array(_) | Deque(_) | Match(_)
        )
    }

    /// The order of sorting and of indices: null first, NaN before numbers, strings by culture.
    /// Values that have no order count as equal.
    pub(crate) fn compare(&self, other: &Value) -> Ordering {
        match (self, other) {
            (Value::Int(left), Value::Int(right)) => left.cmp(right),
            (Value::Str(left), Value::Str(right)) => compare_strings(left, right),
            (Value::Bool(left), Value::Bool(right)) => left.cmp(right),
            (Value::Null, _) | (_, Value::Null) => other.is_null().cmp(&self.is_null()),
            _ => {
                if let (Some(left), Some(right)) = (self.as_long(), other.as_long()) {
                    return left.cmp(&right);
                }
                let (Some(left), Some(right)) = (self.as_double(), other.as_double()) else {
                    return Ordering::Equal;
                };
                left.partial_cmp(&right).unwrap_or_else(|| right.is_nan().cmp(&left.is_nan()))
            }
        }
    }

    /// The address of a value that has an identity.
    pub(crate) fn address(&self) -> Option<*const ()> {
        Some(match self {
            Value::Object(object) => Rc::as_ptr(object).cast(),
            Value::Set(set) => Rc::as_ptr(set).cast(),
            Value::Map(map) => Rc::as_ptr(map).cast(),
            Value::Array(array) => Rc::as_ptr(array).cast(),
            Value::Deque(deque) => Rc::as_ptr(deque).cast(),
            Value::Match(found) => Rc::as_ptr(found).cast(),
            _ => return None,
        })
    }

    fn equals_slowly(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Null, Value::Null) => true,
            (Value::Bool(left), Value::Bool(right)) => left == right,
            (Value::Byte(left), Value::Byte(right)) => left == right,
            (Value::Short(left), Value::Short(right)) => left == right,
            (Value::Long(left), Value::Long(right)) => left == right,
            (Value::Float(_), Value::Float(_)) | (Value::Double(_), Value::Double(_)) => {
                self.compare(other).is_eq()
            }
            (Value::Enum(a, left), Value::Enum(b, right)) => a == b && left == right,
            (Value::Edge(left), Value::Edge(right)) => left == right,
            (Value::Type(left), Value::Type(right)) => left == right,
            (Value::Str(left), Value::Str(right)) => left == right,
            (Value::Graph(left), Value::Graph(right)) => left == right,
            _ => self.address().is_some_and(|address| other.address() == Some(address)),
        }
    }
}

impl PartialEq for Value {
    #[inline]
    fn eq(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Node(left), Value::Node(right)) => left == right,
            (Value::Int(left), Value::Int(right)) => left == right,
            _ => self.equals_slowly(other),
        }
    }
}

impl Eq for Value {}

impl Hash for Value {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Value::Node(elem) | Value::Edge(elem) => elem.hash(state),
            Value::Str(text) => text.hash(state),
            Value::Bool(truth) => truth.hash(state),
            Value::Type(class) => class.hash(state),
            Value::Graph(graph) => graph.hash(state),
            // Adding zero turns -0 into 0, which equals it.
            Value::Float(_) | Value::Double(_) => {
                self.as_double().filter(|x| !x.is_nan()).map(|x| (x + 0.0).to_bits()).hash(state)
            }
            _ => match self.as_long() {
                Some(number) => number.hash(state),
                None => self.address().hash(state),
            },
        }
    }
}

macro_rules! value_from {
    ($($from:ty => $variant:ident,)*) => {$(
        impl From<$from> for Value {
            #[inline]
            fn from(value: $from) -> Value {
                Value::$variant(value.into())
            }
        }
    )*};
}

value_from! {
    bool => Bool,
    i8 => Byte,
    i16 => Short,
    i32 => Int,
    i64 => Long,
    f32 => Float,
    f64 => Double,
    &str => Str,
    String => Str,
    Str => Str,
    GraphRef => Graph,
}

impl From<&Const> for Value {
    fn from(constant: &Const) -> Value {
        match *constant {
            Const::Null => Value::Null,
            Const::Boolean(truth) => truth.into(),
            Const::Byte(number) => number.into(),
            Const::Short(number) => number.into(),
            Const::Int(number) => number.into(),
            Const::Long(number) => number.into(),
            Const::Float(number) => number.into(),
            Const::Double(number) => number.into(),
            Const::String(ref text) => (&**text).into(),
            Const::Enum(id, number) => Value::Enum(id, number),
            Const::Class(class) => Value::Type(class),
        }
    }
}
