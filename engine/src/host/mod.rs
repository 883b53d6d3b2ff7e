//! All that a run does to the world outside goes through a [`Host`].

mod memory;

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use graphlet_analysis::FileSource;
pub use memory::MemoryHost;

use crate::view::Scene;

/// The console and the files of a run. Paths arrive resolved.
pub trait Host {
    /// Writes result lines and emitted text, which bring their own line ends.
    fn print(&mut self, text: &str) -> io::Result<()>;

    /// Shows one line that is no result: a warning, or a note on what was done.
    fn report(&mut self, line: &str);

    /// Reads a script or a graph file.
    fn open(&mut self, path: &Path) -> io::Result<Box<dyn Read>>;

    /// Creates a file that grows while the run goes on, as `redirect emit` and `record` need.
    fn create(&mut self, path: &Path) -> io::Result<Box<dyn Write>>;

    /// Starts a file that takes the place of `path` only once it is committed.
    fn replace(&mut self, path: &Path) -> io::Result<Box<dyn Replacement>>;

    /// The models and rules as they are now, for the checker.
    fn sources(&self) -> Arc<dyn FileSource>;

    /// Whether there is such a file or folder. The empty path is the working directory.
    fn exists(&self, path: &Path) -> bool;

    /// The names of a folder's entries, to find a file that was named in the wrong letter case.
    fn list(&self, folder: &Path) -> Vec<OsString>;

    /// Deletes a file, for `File::delete`.
    fn remove(&mut self, path: &Path) -> io::Result<()>;

    /// Runs a `!command` in `folder` and returns its exit status.
    fn run_command(&mut self, _command: &str, _folder: &Path) -> io::Result<i32> {
        Err(io::Error::new(io::ErrorKind::Unsupported, "external commands cannot run here"))
    }

    /// `show graph`
    #[doc(hidden)]
    fn show_graph(&mut self, _scene: Scene) -> io::Result<()> {
        Err(io::Error::new(io::ErrorKind::Unsupported, "there is no viewer here"))
    }

    /// Asks the user for a line. `None` if there is nobody to ask.
    fn read_line(&mut self, _prompt: &str) -> Option<String> {
        None
    }

    /// Called many times a second during a long run.
    fn progress(&mut self, _matches: u64, _rewrites: u64) {}

    /// `silence exec`: whether the user wants to see the progress.
    #[doc(hidden)]
    fn show_progress(&mut self, _is_wanted: bool) {}

    /// The bytes of memory past which a run ends with an error. `None` is half of what there is.
    fn memory_limit(&self) -> Option<u64> {
        None
    }

    /// The flag by which this host stops a run.
    fn cancellation(&self) -> Cancellation {
        Cancellation::default()
    }
}

/// A file in the making. Dropped without a commit, it leaves the old file as it was.
pub trait Replacement: Write {
    /// Puts what was written in the place of the old file.
    fn commit(self: Box<Self>) -> io::Result<()>;
}

/// Stops a run from another thread. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// Ends the run with an error, at its next step.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Lets the next run go ahead.
    pub fn reset(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
