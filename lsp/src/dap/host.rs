//! The host of a debugged run: the client's console, and the disk.

use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::process::Stdio;
use std::sync::Arc;

use graphlet_analysis::FileSource;
use graphlet_engine::view::Scene;
use graphlet_engine::{Cancellation, Host, Replacement};

use super::adapter::Adapter;
use crate::disk::{self, DiskFiles};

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

    fn open(&mut self, path: &Path) -> io::Result<Box<dyn Read>> {
        Ok(Box::new(File::open(path)?))
    }

    fn create(&mut self, path: &Path) -> io::Result<Box<dyn Write>> {
        Ok(Box::new(File::create(path)?))
    }

    fn replace(&mut self, path: &Path) -> io::Result<Box<dyn Replacement>> {
        disk::replace(path)
    }

    fn sources(&self) -> Arc<dyn FileSource> {
        Arc::new(DiskFiles)
    }

    fn exists(&self, path: &Path) -> bool {
        disk::or_here(path).exists()
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        DiskFiles.list(folder)
    }

    fn remove(&mut self, path: &Path) -> io::Result<()> {
        fs::remove_file(path)
    }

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
