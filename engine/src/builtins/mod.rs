//! The built-in functions, procedures and methods, on evaluated arguments.

mod args;
mod change;
pub(crate) mod containers;
mod copy;
mod effects;
mod graph;
mod isomorphism;
mod join;
mod math;
mod neighbours;
mod strings;
mod subgraph;
mod text;

use std::rc::Rc;
use std::time::{SystemTime, UNIX_EPOCH};

use graphlet_analysis::ir::{Builtin, Type};

pub(crate) use args::{Args, count, expected, kind_name};
pub(crate) use containers::{combine, contains, entry, entry_type, is_part_of, set_entry, update};
pub(crate) use effects::failed_assertion;
pub(crate) use neighbours::Walk;

use crate::fault::{Fault, fail};
use crate::machine::Machine;
use crate::value::Value;

/// `ty` is the result's type, as far as the checker knows it. No result is null.
pub(crate) fn apply(
    m: &mut Machine,
    op: &Builtin,
    args: &[Value],
    ty: &Rc<Type>,
) -> Result<Value, Fault> {
    let args = Args(args);
    match op {
        &Builtin::Math(op) => math::apply(op, args),
        &Builtin::String(op) => strings::apply(op, args),
        &Builtin::Container(op) => containers::apply(m, op, args),
        &Builtin::Accumulate(op) => containers::accumulate_container(op, args.get(0)),
        &Builtin::Graph(op) => graph::apply(m, op, args, ty),
        &Builtin::Neighbours(kind) => neighbours::apply(m, kind, args, ty),
        &Builtin::Change(op) => change::apply(m, op, args),
        &Builtin::Effect(op) => effects::apply(m, op, args),
        Builtin::Copy => Ok(m.deep_copy(args.get(0))),
        Builtin::Clone => Ok(m.shallow_copy(args.get(0))),
        Builtin::ClassOf => m.class_of(args.get(0)).map(Value::Type),
        Builtin::TypeName => Ok(m.type_name(args.get(0)).into()),
        Builtin::Defined => Ok((!args.0.iter().any(Value::is_null)).into()),
        Builtin::Random => match args.optional_int(0)? {
            None => Ok(m.random.double().into()),
            Some(bound @ ..0) => fail!("the bound of `random` is negative: {bound}"),
            Some(bound) => Ok(count(m.random.below(bound as usize))),
        },
        Builtin::Now => Ok(file_time().into()),
        Builtin::Scan(ty) => crate::formats::parse_value(m, args.string(0)?, ty),
        Builtin::TryScan(ty) => {
            Ok(crate::formats::parse_value(m, args.string(0)?, ty).is_ok().into())
        }
        &Builtin::IncidenceCount(index) => Ok(m.store.incidence_count(index, args.node(0)?).into()),
    }
}

/// Ticks of 100 ns since 1601, as Windows counts them.
fn file_time() -> i64 {
    const UNIX_EPOCH_TICKS: i64 = 116_444_736_000_000_000;
    let since = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
    UNIX_EPOCH_TICKS + (since.as_nanos() / 100) as i64
}
