//! Operations whose modules are still to come.

use graphlet_analysis::ir::{EffectOp, Sequence, SequenceQuery, Type};

use crate::compute::{Compiler, Eval};
use crate::fault::{Fault, fail};
use crate::graph::GraphRef;
use crate::machine::Machine;
use crate::value::Value;

pub(crate) fn compile(_: &mut Compiler, _: &Sequence) -> Eval<bool> {
    Box::new(|_| fail!("sequences are not supported yet"))
}

pub(crate) fn query(_: &mut Compiler, _: &SequenceQuery, _: &Type) -> Eval<Value> {
    Box::new(|_| fail!("queries are not supported yet"))
}

pub(crate) fn debug_event(_: &mut Machine, _: EffectOp, _: &[Value]) -> Result<(), Fault> {
    Ok(())
}

pub(crate) fn import_graph(_: &mut Machine, _: &str) -> Result<GraphRef, Fault> {
    fail!("importing is not supported yet")
}

pub(crate) fn export_graph(_: &mut Machine, _: &GraphRef, _: &str) -> Result<(), Fault> {
    fail!("exporting is not supported yet")
}

pub(crate) fn parse_value(_: &mut Machine, _: &str, _: &Type) -> Result<Value, Fault> {
    fail!("`scan` is not supported yet")
}

pub(crate) fn record(_: &mut Machine, _: &str) -> Result<(), Fault> {
    fail!("recording is not supported yet")
}
