//! The host of a debugged run: the client's console, and the disk.

use std::io;
use std::path::Path;
use std::process::Stdio;

use graphlet_engine::view::Scene;
use graphlet_engine::{Cancellation, Host};

use super::adapter::Adapter;
use crate::disk;

pub(super) struct DebugHost {
    pub(super) adapter: Adapter,
    pub(super) cancellation: Cancellation,
}

impl Host for DebugHost {
    fn print(&mut self, text: &str) -> io::Result<()> {
        self.adapter.client().print(text);
        Ok(())
    }

    fn report(&mut self, line: &str) {
        self.adapter.client().report(line);
    }

    disk::host_methods!();

    /// Our own standard streams carry the protocol, so the command gets others.
    fn run_command(&mut self, command: &str, folder: &Path) -> io::Result<i32> {
        let output = disk::system_command(command, folder).stdin(Stdio::null()).output()?;
        self.print(&String::from_utf8_lossy(&output.stdout))?;
        String::from_utf8_lossy(&output.stderr).lines().for_each(|line| self.report(line));
        Ok(output.status.code().unwrap_or(-1))
    }

    fn show_graph(&mut self, scene: Scene) -> io::Result<()> {
        self.adapter.show(scene);
        Ok(())
    }

    fn progress(&mut self, _matches: u64, _rewrites: u64) {
        self.adapter.catch_up();
    }

    fn cancellation(&self) -> Cancellation {
        self.cancellation.clone()
    }
}
