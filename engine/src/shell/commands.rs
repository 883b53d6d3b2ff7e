//! Runs one checked command.

use graphlet_analysis::ir::Command;

use super::{Error, Flow, Shell};
use crate::fault::{Fault, Place};

impl Shell {
    pub(super) fn execute(&mut self, command: Command, _place: &Place) -> Result<Flow, Error> {
        match command {
            Command::Quit => return Ok(Flow::Quit),
            Command::Echo(text) => self.machine.print(&(text + "\n"))?,
            _ => return Err(Fault::new("this command cannot run yet").into()),
        }
        Ok(Flow::Continue)
    }
}
