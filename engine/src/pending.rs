//! Operations whose modules are still to come.

use graphlet_analysis::ir::EffectOp;

use crate::fault::Fault;
use crate::machine::Machine;
pub(crate) use crate::sequence::compile;
use crate::value::Value;

pub(crate) fn debug_event(_: &mut Machine, _: EffectOp, _: &[Value]) -> Result<(), Fault> {
    Ok(())
}
