//! The package `Math`.

use graphlet_analysis::ir::MathOp;

use super::args::{Args, expected};
use crate::fault::{Fault, fail};
use crate::value::Value;

pub(super) fn apply(op: MathOp, args: Args) -> Result<Value, Fault> {
    let x = args.double(0)?;
    let second = || args.0.get(1).map(|_| args.double(1)).transpose();
    Ok(Value::Double(match op {
        MathOp::Min | MathOp::Max => {
            let (y, order) = (args.double(1)?, args.get(0).compare(args.get(1)));
            let second_wins = if op == MathOp::Min { order.is_gt() } else { order.is_lt() };
            return Ok(args.get(usize::from(y.is_nan() || second_wins && !x.is_nan())).clone());
        }
        MathOp::Abs => return absolute(args.get(0)),
        MathOp::Ceil => x.ceil(),
        MathOp::Floor => x.floor(),
        MathOp::Round => x.round_ties_even(),
        MathOp::Truncate => x.trunc(),
        MathOp::Sqr => x * x,
        MathOp::Sqrt => x.sqrt(),
        MathOp::Pow => second()?.map_or_else(|| x.exp(), |exponent| x.powf(exponent)),
        MathOp::Log => second()?.map_or_else(|| x.ln(), |base| x.ln() / base.ln()),
        MathOp::Sgn if x == 0.0 => 0.0,
        MathOp::Sgn => x.signum(),
        MathOp::Sin => x.sin(),
        MathOp::Cos => x.cos(),
        MathOp::Tan => x.tan(),
        MathOp::Arcsin => x.asin(),
        MathOp::Arccos => x.acos(),
        MathOp::Arctan => x.atan(),
    }))
}

fn absolute(number: &Value) -> Result<Value, Fault> {
    let absolute = match *number {
        Value::Byte(x) => x.checked_abs().map(Value::Byte),
        Value::Short(x) => x.checked_abs().map(Value::Short),
        Value::Int(x) | Value::Enum(_, x) => x.checked_abs().map(Value::Int),
        Value::Long(x) => x.checked_abs().map(Value::Long),
        Value::Float(x) => Some(x.abs().into()),
        Value::Double(x) => Some(x.abs().into()),
        _ => return Err(expected("a number", number)),
    };
    let Some(absolute) = absolute else { fail!("the smallest integer has no absolute value") };
    Ok(absolute)
}
