//! Operations whose modules are still to come.

use std::sync::Arc;

use graphlet_analysis::ir::{
    EffectOp, Name, Sequence, SequenceBody, SequenceDefinition, SequenceId, SequenceQuery, Type,
};

use crate::compute::{Compiler, Eval};
use crate::fault::{Fault, Place, fail};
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

pub(crate) fn run(_: &mut Machine, _: &SequenceBody, _: Place) -> Result<bool, Fault> {
    fail!("sequences are not supported yet")
}

pub(crate) fn define(
    _: &mut Machine,
    _: SequenceId,
    _: Name,
    _: Arc<SequenceDefinition>,
    _: Place,
) {
}
