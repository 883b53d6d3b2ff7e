//! The built-in functions, procedures and methods.

use crate::machine::Machine;
use crate::value::Value;

impl Machine {
    /// A value as `emit` prints it.
    pub(crate) fn text(&self, value: &Value) -> String {
        format!("{value:?}")
    }

    /// The name of a value's type, as the languages spell it.
    pub(crate) fn type_name(&self, value: &Value) -> String {
        format!("{value:?}")
    }
}
