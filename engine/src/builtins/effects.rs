//! Procedures that act outside the graph.

use std::io::ErrorKind;

use graphlet_analysis::ir::EffectOp;

use super::args::Args;
use crate::compute::Scalar;
use crate::fault::{Fault, fail};
use crate::machine::Machine;
use crate::value::Value;

pub(super) fn apply(m: &mut Machine, op: EffectOp, args: Args) -> Result<Value, Fault> {
    use EffectOp::*;
    match op {
        Emit => m.emit(&joined(m, args))?,
        EmitDebug => m.print(&joined(m, args))?,
        Record => m.record(&joined(m, args))?,
        Assert | AssertAlways => {
            if (m.assertions || op == AssertAlways) && !bool::read(args.get(0))? {
                return Err(failed_assertion(m, args.from(1)));
            }
        }
        FileExport => {
            let graph = if args.len() == 2 { args.graph(0)?.clone() } else { m.graph.clone() };
            crate::formats::export_graph(m, &graph, args.string(args.len().saturating_sub(1))?)?;
        }
        FileDelete => delete(m, args.string(0)?)?,
        DebugAdd | DebugRem | DebugEmit | DebugHalt | DebugHighlight => {
            crate::debug::message(m, op, args.0)?
        }
        SynchronizationEnter => m.locks.enter(args.get(0)),
        SynchronizationTryEnter => return Ok(m.locks.try_enter(args.get(0)).into()),
        SynchronizationExit => m.locks.exit(args.get(0)),
    }
    Ok(Value::Null)
}

fn joined(m: &Machine, parts: Args) -> String {
    parts.0.iter().map(|part| m.text(part)).collect()
}

/// `details` are the message and the values that follow it.
pub(crate) fn failed_assertion(m: &Machine, details: Args) -> Fault {
    match joined(m, details) {
        message if message.is_empty() => Fault::new("assertion failed"),
        message => Fault::new(format!("assertion failed: {message}")),
    }
}

/// A file that is not there counts as deleted.
fn delete(m: &mut Machine, written: &str) -> Result<(), Fault> {
    let Some(path) = m.find_file(written) else { return Ok(()) };
    match m.host.remove(&path) {
        Err(error) if error.kind() != ErrorKind::NotFound => {
            fail!("cannot delete {}: {error}", path.display())
        }
        _ => Ok(()),
    }
}
