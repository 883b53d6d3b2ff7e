//! Runs commands under a debugger.

use graphlet_analysis::ir::Command;

use super::{Error, Flow, Shell};
use crate::debug::{Debugger, Extent, Surroundings};
use crate::fault::Place;

impl Shell {
    /// Lets `debugger` stop the commands that run from now on. Without one, `debug exec` just runs.
    #[doc(hidden)]
    pub fn set_debugger(&mut self, debugger: impl Debugger + 'static, extent: Extent) {
        match extent {
            Extent::DebugCommands => self.waiting_debugger = Some(Box::new(debugger)),
            Extent::Everything { .. } => self.machine.attach(Box::new(debugger), extent),
        }
    }

    pub(super) fn execute_debugged(
        &mut self,
        command: Command,
        place: &Place,
    ) -> Result<Flow, Error> {
        let asks = matches!(
            command,
            Command::Exec { debug: true, .. } | Command::Eval { debug: true, .. }
        );
        if asks && let Some(debugger) = self.waiting_debugger.take() {
            self.machine.attach(debugger, Extent::DebugCommands);
            let flow = self.execute_debugged(command, place);
            self.waiting_debugger = self.machine.detach();
            return flow;
        }
        if !self.machine.debug.is_on() {
            return self.execute(command, place);
        }
        // A script goes on after a `show` that fails.
        let is_forgiven = matches!(command, Command::Show(_));
        let entered = self.machine.enter_command(place, asks, self.surroundings());
        let flow = entered.map_err(Error::from).and_then(|()| self.execute(command, place));
        self.machine.leave_site(match &flow {
            Err(Error::Fault(fault)) if !is_forgiven => Some(fault),
            _ => None,
        });
        flow
    }

    fn surroundings(&self) -> Surroundings {
        let Some(graph) = self.current.map(|current| &self.graphs[current]) else {
            return Surroundings::default();
        };
        let (context, watches) = (graph.context.clone(), graph.watches.clone());
        Surroundings { context, watches, view: self.view_settings() }
    }
}
