//! Attribute values to and from their text in XMI.

use std::borrow::Cow;

use graphlet_analysis::ecore::{EAttribute, Literal, Metamodel, Scalar};
use graphlet_analysis::ir::Type;

use crate::value::Value;

/// The value for an attribute of type `ty`.
pub(super) fn value_of(literal: &Literal, ty: &Type) -> Value {
    match (literal, ty) {
        (&Literal::Boolean(truth), _) => truth.into(),
        (&Literal::Integer(number), Type::Byte) => (number as i8).into(),
        (&Literal::Integer(number), Type::Short) => (number as i16).into(),
        (&Literal::Integer(number), Type::Long) => number.into(),
        (&Literal::Integer(number), &Type::Enum(id)) => Value::Enum(id, number as i32),
        (&Literal::Integer(number), _) => (number as i32).into(),
        (&Literal::Real(number), Type::Float) => (number as f32).into(),
        (&Literal::Real(number), _) => number.into(),
        (Literal::String(text), _) => text.as_str().into(),
    }
}

/// Whether this is what an unset attribute holds.
pub(super) fn is_default(value: &Value, attribute: &EAttribute, ty: &Type) -> bool {
    match (&attribute.default, value) {
        (Some(default), _) => value_of(default, ty) == *value,
        (None, Value::Null | Value::Bool(false)) => true,
        (None, _) => value.as_double().is_some_and(|number| number.to_bits() == 0),
    }
}

/// `None` for null.
pub(super) fn text_of<'a>(
    value: &'a Value,
    scalar: Scalar,
    metamodel: &'a Metamodel,
) -> Option<Cow<'a, str>> {
    Some(match (value, scalar) {
        (Value::Str(text), _) => Cow::Borrowed(text),
        (Value::Bool(truth), _) => if *truth { "true" } else { "false" }.into(),
        (&Value::Enum(_, number), Scalar::Enum(id)) => {
            let literal = metamodel[id].literals.iter().find(|literal| literal.value == number);
            literal.map_or_else(|| number.to_string().into(), |literal| (&*literal.text).into())
        }
        // Java's spelling of infinity is the one that differs from Rust's.
        (Value::Float(number), _) => format!("{number:?}").replace("inf", "Infinity").into(),
        (Value::Double(number), _) => format!("{number:?}").replace("inf", "Infinity").into(),
        _ => value.as_long()?.to_string().into(),
    })
}
