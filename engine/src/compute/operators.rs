//! Operators on values whose types are told apart at run time.

use graphlet_analysis::ir::{BinaryOp, UnaryOp};

use super::Number;
use super::scalar::compare;
use crate::builtins::{combine, contains, expected, is_part_of, kind_name};
use crate::fault::{Fault, fail};
use crate::machine::Machine;
use crate::value::Value;

pub(super) fn unary(op: UnaryOp, value: &Value) -> Result<Value, Fault> {
    use super::Scalar;
    Ok(match (op, value) {
        (UnaryOp::Not, _) => (!bool::read(value)?).into(),
        (UnaryOp::Negate, &Value::Long(number)) => number.negate().into(),
        (UnaryOp::Negate, &Value::Float(number)) => number.negate().into(),
        (UnaryOp::Negate, &Value::Double(number)) => number.negate().into(),
        (UnaryOp::Negate, _) => {
            i32::read(value).map_err(|_| expected("a number", value))?.negate().into()
        }
        (UnaryOp::Complement, &Value::Long(number)) => (!number).into(),
        (UnaryOp::Complement, _) => (!i32::read(value)?).into(),
    })
}

/// The types that arithmetic is done in, by rising width.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Width {
    Int,
    Long,
    Float,
    Double,
}

fn width(value: &Value) -> Option<Width> {
    match value {
        Value::Byte(_) | Value::Short(_) | Value::Int(_) | Value::Enum(..) => Some(Width::Int),
        Value::Long(_) => Some(Width::Long),
        Value::Float(_) => Some(Width::Float),
        Value::Double(_) => Some(Width::Double),
        _ => None,
    }
}

fn arithmetic<T: Number>(op: BinaryOp, left: &Value, right: &Value) -> Result<Value, Fault> {
    let (left, right) = (T::read(left)?, T::read(right)?);
    match compare(op, left, right) {
        Some(truth) => Ok(truth.into()),
        None => T::apply(op, left, right).map(T::into),
    }
}

/// A comparison in a partial order, given whether each side is at most the other.
fn compare_partially(op: BinaryOp, at_most: bool, at_least: bool) -> Option<bool> {
    match (at_most, at_least) {
        (false, false) => compare(op, f64::NAN, 0.0),
        _ => compare(op, at_least, at_most),
    }
}

impl Machine {
    /// Any operator but the lazy ones.
    pub(crate) fn binary(
        &mut self,
        op: BinaryOp,
        left: &Value,
        right: &Value,
    ) -> Result<Value, Fault> {
        use BinaryOp::*;
        if let (Some(ours), Some(theirs)) = (width(left), width(right)) {
            return match ours.max(theirs) {
                Width::Int => arithmetic::<i32>(op, left, right),
                Width::Long => arithmetic::<i64>(op, left, right),
                Width::Float => arithmetic::<f32>(op, left, right),
                Width::Double => arithmetic::<f64>(op, left, right),
            };
        }
        let truth = match (op, left, right) {
            (In, ..) => Some(contains(right, left)?),
            (Equal | NotEqual | StructuralEqual, Value::Graph(a), Value::Graph(b)) => {
                Some(self.are_isomorphic(a, b, op != StructuralEqual)? == (op != NotEqual))
            }
            (StructuralEqual, ..) => Some(self.are_deeply_equal(left, right)?),
            (Equal | NotEqual, ..) => {
                let same_entries =
                    || left.size() == right.size() && is_part_of(left, right) == Some(true);
                Some((left == right || same_entries()) == (op == Equal))
            }
            (Add, Value::Str(_), _) | (Add, _, Value::Str(_)) => {
                let mut text = self.text(left);
                self.write_text(&mut text, right);
                return self.new_string(&text);
            }
            (And, Value::Bool(a), Value::Bool(b)) => Some(a & b),
            (Or, Value::Bool(a), Value::Bool(b)) => Some(a | b),
            (Xor, Value::Bool(a), Value::Bool(b)) => Some(a ^ b),
            (And | Or | Except | Add, ..) => {
                let entries = left.size().unwrap_or(0) + right.size().unwrap_or(0);
                self.reserve(entries * size_of::<Value>())?;
                return combine(op, left, right);
            }
            (_, Value::Str(_) | Value::Null, Value::Str(_) | Value::Null) => {
                compare(op, left.compare(right), std::cmp::Ordering::Equal)
            }
            (_, &Value::Type(a), &Value::Type(b)) => {
                compare_partially(op, self.model().is_a(b, a), self.model().is_a(a, b))
            }
            _ => is_part_of(left, right)
                .zip(is_part_of(right, left))
                .and_then(|(at_most, at_least)| compare_partially(op, at_most, at_least)),
        };
        match truth {
            Some(truth) => Ok(truth.into()),
            None => {
                fail!("this operator does not take {} and {}", kind_name(left), kind_name(right))
            }
        }
    }
}
