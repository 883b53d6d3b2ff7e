//! Where printed and emitted text goes.

use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::fault::Fault;
use crate::machine::Machine;

/// The file that `redirect emit` named.
pub(crate) struct Redirection {
    path: PathBuf,
    file: BufWriter<Box<dyn Write>>,
}

pub(crate) fn write_fault(path: &Path, error: &io::Error) -> Fault {
    Fault::new(format!("cannot write {}: {error}", path.display()))
}

impl Machine {
    /// Writes to the console.
    pub(crate) fn print(&mut self, text: &str) -> Result<(), Fault> {
        // A host may keep all that it is given.
        self.reserve(text.len())?;
        self.host.print(text).map_err(|error| Fault::new(format!("cannot print: {error}")))
    }

    /// Writes to the console, or to the file that takes its place.
    pub(crate) fn emit(&mut self, text: &str) -> Result<(), Fault> {
        match &mut self.redirection {
            Some(Redirection { path, file }) => {
                file.write_all(text.as_bytes()).map_err(|error| write_fault(path, &error))?;
                self.reserve(text.len())
            }
            None => self.print(text),
        }
    }

    /// Sends emitted text to a new file, or with `None` to the console again.
    pub(crate) fn redirect_emit(&mut self, path: Option<&Path>) -> Result<(), Fault> {
        self.flush_emitted()?;
        self.redirection = None;
        if let Some(path) = path {
            let file = self.host.create(path).map_err(|error| write_fault(path, &error))?;
            self.redirection = Some(Redirection { path: path.into(), file: BufWriter::new(file) });
        }
        Ok(())
    }

    /// Completes the redirected file so far. Due after each command, also a failed one.
    pub(crate) fn flush_emitted(&mut self) -> Result<(), Fault> {
        let Some(Redirection { path, file }) = &mut self.redirection else { return Ok(()) };
        file.flush().map_err(|error| write_fault(path, &error))
    }
}
