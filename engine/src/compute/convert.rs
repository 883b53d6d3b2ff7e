//! The types of values, and conversions between them.

use graphlet_analysis::ir::{ClassId, MatchType, Type};

use super::Number;
use crate::fault::{Fault, fail};
use crate::machine::Machine;
use crate::value::Value;

impl Machine {
    /// The exact type.
    pub(crate) fn type_of(&self, value: &Value) -> Type {
        match value {
            Value::Null => Type::Null,
            Value::Bool(_) => Type::Boolean,
            Value::Byte(_) => Type::Byte,
            Value::Short(_) => Type::Short,
            Value::Int(_) => Type::Int,
            Value::Long(_) => Type::Long,
            Value::Float(_) => Type::Float,
            Value::Double(_) => Type::Double,
            Value::Enum(id, _) => Type::Enum(*id),
            Value::Node(node) => Type::Node(node.class()),
            Value::Edge(edge) => Type::Edge(edge.class()),
            Value::Type(_) => Type::Class,
            Value::Str(_) => Type::String,
            Value::Graph(_) => Type::Graph,
            Value::Object(object) => Type::Object(object.class()),
            Value::Match(found) => found.match_type().cloned().map_or(Type::Any, Type::Match),
            Value::Set(_) | Value::Map(_) | Value::Array(_) | Value::Deque(_) => {
                value.container_type().map_or(Type::Null, |ty| Type::clone(ty))
            }
        }
    }

    /// Whether a variable of type `ty` can hold the value as it is.
    #[inline]
    pub(crate) fn fits(&self, value: &Value, ty: &Type) -> bool {
        use Type as T;
        use Value as V;
        match (value, ty) {
            (_, T::Any | T::Dynamic | T::External(_))
            | (V::Bool(_), T::Boolean)
            | (V::Byte(_), T::Byte)
            | (V::Short(_), T::Short)
            | (V::Int(_), T::Int)
            | (V::Long(_), T::Long)
            | (V::Float(_), T::Float)
            | (V::Double(_), T::Double)
            | (V::Str(_), T::String)
            | (V::Graph(_), T::Graph)
            | (V::Type(_), T::Class)
            | (V::Node(_), &T::Node(ClassId::NODE))
            | (V::Set(_), T::Set(_))
            | (V::Map(_), T::Map(..))
            | (V::Array(_), T::Array(_))
            | (V::Deque(_), T::Deque(_)) => true,
            (V::Enum(ours, _), T::Enum(theirs)) => ours == theirs,
            (V::Node(_), &T::Node(class))
            | (V::Edge(_), &T::Edge(class))
            | (V::Object(_), &T::Object(class)) => {
                self.class_of(value).is_ok_and(|exact| self.model().is_a(exact, class))
            }
            (V::Match(found), T::Match(wanted)) => match (found.match_type(), wanted) {
                (Some(&MatchType::Rule(rule)), MatchType::Class(class)) => {
                    self.program.rule(rule).body.implements.contains(class)
                }
                (Some(MatchType::Class(_)), _) => true,
                (exact, _) => exact == Some(wanted),
            },
            (V::Null, _) => !is_unboxed(ty),
            _ => false,
        }
    }

    /// The conversion of an assignment: between numbers, and down the class hierarchy.
    #[inline]
    pub(crate) fn convert(&self, value: Value, ty: &Type) -> Result<Value, Fault> {
        if self.fits(&value, ty) { Ok(value) } else { self.convert_number(&value, ty) }
    }

    /// The conversion of a cast, which also turns anything into a string.
    pub(super) fn cast(&self, value: Value, ty: &Type) -> Result<Value, Fault> {
        match (&value, ty) {
            (Value::Str(_) | Value::Null, _) => self.convert(value, ty),
            (_, Type::String) => Ok(self.text(&value).into()),
            _ => self.convert(value, ty),
        }
    }

    fn convert_number(&self, value: &Value, ty: &Type) -> Result<Value, Fault> {
        let number = match *ty {
            Type::Byte => i32::cast(value).map(|number| Value::Byte(number as i8)),
            Type::Short => i32::cast(value).map(|number| Value::Short(number as i16)),
            Type::Int => i32::cast(value).map(Value::Int),
            Type::Long => i64::cast(value).map(Value::Long),
            Type::Float => f32::cast(value).map(Value::Float),
            Type::Double => f64::cast(value).map(Value::Double),
            Type::Enum(id) if let &Value::Int(number) = value => Some(Value::Enum(id, number)),
            _ => None,
        };
        match number {
            Some(number) => Ok(number),
            None if value.is_null() => fail!("cannot convert null to `{}`", self.spell(ty)),
            None => fail!("cannot convert `{}` to `{}`", self.type_name(value), self.spell(ty)),
        }
    }
}

/// Whether values of this type cannot be null.
pub(crate) fn is_unboxed(ty: &Type) -> bool {
    use Type::*;
    matches!(ty, Boolean | Byte | Short | Int | Long | Float | Double | Enum(_))
}

/// A sequence expression's truth: whether it differs from its type's default.
pub(super) fn is_truthy(value: &Value) -> bool {
    match value {
        Value::Null => false,
        Value::Bool(truth) => *truth,
        Value::Str(text) => !text.is_empty(),
        _ => value.as_double() != Some(0.0),
    }
}
