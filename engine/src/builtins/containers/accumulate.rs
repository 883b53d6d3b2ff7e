//! Sums, extremes and statistics of arrays.

use graphlet_analysis::ir::{AccumulateOp, Type};

use super::entry_type;
use crate::builtins::args::expected;
use crate::compute::{Number, Scalar};
use crate::fault::Fault;
use crate::value::Value;

pub(crate) fn accumulate_container(op: AccumulateOp, container: &Value) -> Result<Value, Fault> {
    match container {
        Value::Array(array) => accumulate(op, entry_type(array.ty()), &array.items()),
        _ => match (container.container_type(), container.to_vec()) {
            (Some(ty), Some(items)) => accumulate(op, entry_type(ty), &items),
            _ => Err(expected("an array", container)),
        },
    }
}

/// Accumulates `items` of type `ty`. The first item tells the type if that is dynamic.
pub(crate) fn accumulate(op: AccumulateOp, ty: &Type, items: &[Value]) -> Result<Value, Fault> {
    use AccumulateOp::*;
    match op {
        Sum | Prod | Min | Max => match (ty, items.first()) {
            (Type::Long, _) | (_, Some(Value::Long(_))) => fold::<i64>(op, items),
            (Type::Float, _) | (_, Some(Value::Float(_))) => fold::<f32>(op, items),
            (Type::Double, _) | (_, Some(Value::Double(_))) => fold::<f64>(op, items),
            _ => fold::<i32>(op, items),
        },
        And => Ok(read_all::<bool>(items)?.iter().all(|&truth| truth).into()),
        Or => Ok(read_all::<bool>(items)?.contains(&true).into()),
        Avg => Ok(mean(&read_all(items)?).into()),
        Med => Ok(median(&read_all(items)?).into()),
        MedUnordered => {
            let mut numbers = read_all(items)?;
            numbers.sort_by(f64::total_cmp);
            Ok(median(&numbers).into())
        }
        Var => Ok(variance(&read_all(items)?).into()),
        Dev => Ok(variance(&read_all(items)?).sqrt().into()),
    }
}

fn read_all<T: Scalar>(items: &[Value]) -> Result<Vec<T>, Fault> {
    items.iter().map(T::read).collect()
}

fn fold<T: Number>(op: AccumulateOp, items: &[Value]) -> Result<Value, Fault> {
    let (start, step): (T, fn(T, T) -> T) = match op {
        AccumulateOp::Sum => (T::ZERO, T::add),
        AccumulateOp::Prod => (T::ONE, T::multiply),
        AccumulateOp::Min => (T::MAX, |least, next| if next < least { next } else { least }),
        _ => (T::MIN, |most, next| if next > most { next } else { most }),
    };
    items.iter().try_fold(start, |result, item| Ok(step(result, T::read(item)?))).map(T::into)
}

fn mean(numbers: &[f64]) -> f64 {
    numbers.iter().sum::<f64>() / numbers.len().max(1) as f64
}

fn median(ordered: &[f64]) -> f64 {
    match ordered.len() {
        0 => 0.0,
        size if size % 2 == 1 => ordered[size / 2],
        size => (ordered[size / 2 - 1] + ordered[size / 2]) / 2.0,
    }
}

/// The variance of a sample.
fn variance(numbers: &[f64]) -> f64 {
    if numbers.len() < 2 {
        return 0.0;
    }
    let mean = mean(numbers);
    numbers.iter().map(|x| (x - mean) * (x - mean)).sum::<f64>() / (numbers.len() - 1) as f64
}
