//! Operations on constants. `None` leaves the operation, and any fault in it, to the run.

use std::cmp::Ordering;
use std::fmt::{Display, LowerExp};

use crate::ir::{BinaryOp, Const, Model, Type, UnaryOp};

pub(super) fn unary(op: UnaryOp, value: &Const) -> Option<Const> {
    Some(match (op, value) {
        (UnaryOp::Not, Const::Boolean(value)) => Const::Boolean(!value),
        (UnaryOp::Negate, Const::Int(value)) => Const::Int(value.wrapping_neg()),
        (UnaryOp::Negate, Const::Long(value)) => Const::Long(value.wrapping_neg()),
        (UnaryOp::Negate, Const::Float(value)) => Const::Float(-value),
        (UnaryOp::Negate, Const::Double(value)) => Const::Double(-value),
        (UnaryOp::Complement, Const::Int(value)) => Const::Int(!value),
        (UnaryOp::Complement, Const::Long(value)) => Const::Long(!value),
        _ => return None,
    })
}

macro_rules! integer {
    ($variant:ident, $unsigned:ty, $op:expr, $a:expr, $b:expr) => {
        Some(Const::$variant(match $op {
            BinaryOp::Add => $a.wrapping_add($b),
            BinaryOp::Subtract => $a.wrapping_sub($b),
            BinaryOp::Multiply => $a.wrapping_mul($b),
            BinaryOp::Divide => $a.checked_div($b)?,
            BinaryOp::Remainder => $a.checked_rem($b)?,
            BinaryOp::And => $a & $b,
            BinaryOp::Or => $a | $b,
            BinaryOp::Xor => $a ^ $b,
            BinaryOp::ShiftLeft => $a.wrapping_shl($b as u32),
            BinaryOp::ShiftRight => $a.wrapping_shr($b as u32),
            BinaryOp::UnsignedShiftRight => ($a as $unsigned).wrapping_shr($b as u32).cast_signed(),
            _ => return comparison($op, Some($a.cmp(&$b))),
        }))
    };
}

macro_rules! floating {
    ($variant:ident, $op:expr, $a:expr, $b:expr) => {
        Some(Const::$variant(match $op {
            BinaryOp::Add => $a + $b,
            BinaryOp::Subtract => $a - $b,
            BinaryOp::Multiply => $a * $b,
            BinaryOp::Divide => $a / $b,
            BinaryOp::Remainder => $a % $b,
            _ => return comparison($op, $a.partial_cmp(&$b)),
        }))
    };
}

pub(super) fn binary(op: BinaryOp, left: &Const, right: &Const) -> Option<Const> {
    match (left, right) {
        (&Const::Int(a), &Const::Int(b)) => integer!(Int, u32, op, a, b),
        (&Const::Long(a), &Const::Long(b)) => integer!(Long, u64, op, a, b),
        (&Const::Long(a), &Const::Int(b)) => integer!(Long, u64, op, a, i64::from(b)),
        (&Const::Float(a), &Const::Float(b)) => floating!(Float, op, a, b),
        (&Const::Double(a), &Const::Double(b)) => floating!(Double, op, a, b),
        (&Const::Boolean(a), &Const::Boolean(b)) => match op {
            BinaryOp::And | BinaryOp::LazyAnd => Some(Const::Boolean(a && b)),
            BinaryOp::Or | BinaryOp::LazyOr => Some(Const::Boolean(a || b)),
            BinaryOp::Xor => Some(Const::Boolean(a != b)),
            _ => comparison(op, Some(a.cmp(&b))),
        },
        (Const::String(a), Const::String(b)) => match op {
            BinaryOp::Add => Some(Const::String(format!("{a}{b}").into())),
            BinaryOp::In => Some(Const::Boolean(b.contains(&**a))),
            _ => comparison(op, Some(a.encode_utf16().cmp(b.encode_utf16()))),
        },
        _ => None,
    }
}

fn comparison(op: BinaryOp, ordering: Option<Ordering>) -> Option<Const> {
    let holds = |test: fn(Ordering) -> bool| ordering.is_some_and(test);
    Some(Const::Boolean(match op {
        BinaryOp::Equal => holds(Ordering::is_eq),
        BinaryOp::NotEqual => !holds(Ordering::is_eq),
        BinaryOp::Less => holds(Ordering::is_lt),
        BinaryOp::LessEqual => holds(Ordering::is_le),
        BinaryOp::Greater => holds(Ordering::is_gt),
        BinaryOp::GreaterEqual => holds(Ordering::is_ge),
        _ => return None,
    }))
}

pub(super) fn cast(value: &Const, to: &Type, model: &Model) -> Option<Const> {
    macro_rules! number {
        ($value:expr, $whole:expr) => {
            Some(match to {
                Type::Byte => Const::Byte($whole as i8),
                Type::Short => Const::Short($whole as i16),
                Type::Int => Const::Int($whole as i32),
                Type::Long => Const::Long($value as i64),
                Type::Float => Const::Float($value as f32),
                Type::Double => Const::Double($value as f64),
                _ => return None,
            })
        };
    }
    match (value, to) {
        (_, Type::String) => Some(Const::String(text(value, model)?.into())),
        (Const::String(name), Type::Class) => model.class_named(name).map(Const::Class),
        (&Const::Byte(value), _) => number!(value, value),
        (&Const::Short(value), _) => number!(value, value),
        (&Const::Int(value) | &Const::Enum(_, value), _) => number!(value, value),
        (&Const::Long(value), _) => number!(value, value),
        (&Const::Float(value), _) => number!(value, value as i32),
        (&Const::Double(value), _) => number!(value, value as i32),
        _ => None,
    }
}

/// GrGen.NET's compiler writes constants its own way: `true` and `2.0`, where a run gives `True` and `2`.
fn text(value: &Const, model: &Model) -> Option<String> {
    Some(match *value {
        Const::Boolean(value) => value.to_string(),
        Const::Byte(value) => value.to_string(),
        Const::Short(value) => value.to_string(),
        Const::Int(value) => value.to_string(),
        Const::Long(value) => value.to_string(),
        Const::Float(value) => floating_text(value, value.into())?,
        Const::Double(value) => floating_text(value, value)?,
        Const::Enum(id, value) => {
            model.enumeration(id).items.iter().find(|item| item.1 == value)?.0.to_string()
        }
        Const::String(ref value) => value.to_string(),
        Const::Null | Const::Class(_) => return None,
    })
}

fn floating_text(value: impl Display + LowerExp, size: f64) -> Option<String> {
    let with_point =
        |digits: &str| if digits.contains('.') { digits.to_owned() } else { format!("{digits}.0") };
    if size == 0.0 || (1e-3..1e7).contains(&size.abs()) {
        return Some(with_point(&value.to_string()));
    }
    let scientific = format!("{value:e}");
    let (digits, exponent) = scientific.split_once('e')?;
    Some(format!("{}E{exponent}", with_point(digits)))
}
