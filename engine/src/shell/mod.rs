//! The shell: runs scripts command by command, with GrShell's result lines.

mod commands;
mod debugging;
mod error;
mod graphs;
mod pictures;
mod script;
mod sequences;
mod show;
mod transfer;
mod validate;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use graphlet_analysis::ir::ViewSetting;
use graphlet_analysis::script::{Branches, Wanted, complete, folders_up_to};

pub use self::error::{Error, Rejection};
use self::graphs::Graph;
use self::script::Script;
pub use self::sequences::SequenceResult;
use crate::debug::Debugger;
use crate::fault::Fault;
use crate::host::Host;
use crate::machine::Machine;

/// Runs GrShell's commands. Its graphs and variables last from one call to the next.
pub struct Shell {
    /// That of the current graph, or one with no rules while there is none. It holds the host.
    pub(crate) machine: Machine,
    graphs: Vec<Graph>,
    current: Option<usize>,
    /// Absent for a run in an editor, until the first rules are found.
    working_folder: Option<PathBuf>,
    search_root: Option<PathBuf>,
    branches: Branches,
    /// The script files that are being run, one inside the other.
    open_files: Vec<PathBuf>,
    shows_includes: bool,
    /// Whether created elements are announced. Unless a script says, only typed commands do so.
    announces_edits: Option<bool>,
    /// The view settings that hold for all graphs.
    view: Vec<ViewSetting>,
    /// It follows only the commands that ask for it.
    waiting_debugger: Option<Box<dyn Debugger>>,
    /// Kept only on request.
    results: Option<Vec<SequenceResult>>,
}

/// What is to happen after some commands have run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flow {
    Continue,
    /// They ended with `quit`.
    Quit,
}

impl Shell {
    /// A shell with no graph. Paths start at the host's working directory, then at the folder
    /// of the script that holds them.
    pub fn new(host: impl Host + 'static) -> Self {
        let mut machine = Machine::new(Arc::default(), "", Box::new(host));
        machine.store.next_graph_number = 0;
        Self {
            machine,
            graphs: Vec::new(),
            current: None,
            working_folder: Some(PathBuf::new()),
            search_root: None,
            branches: Branches::default(),
            open_files: Vec::new(),
            shows_includes: false,
            announces_edits: None,
            view: Vec::new(),
            waiting_debugger: None,
            results: None,
        }
    }

    /// For a run with no working directory: paths start at the script's folder or a parent of it,
    /// up to `root`. The one in which the first rules are found serves as the working directory.
    #[doc(hidden)]
    pub fn search_up_to(&mut self, root: Option<&Path>) {
        (self.working_folder, self.search_root) = (None, root.map(Path::to_owned));
    }

    /// Reports each script that is entered and left.
    #[doc(hidden)]
    pub fn show_includes(&mut self) {
        self.shows_includes = true;
    }

    /// Runs a script file, whose `.grs` may be left out.
    pub fn run_script(&mut self, path: impl AsRef<Path>) -> Result<Flow, Error> {
        self.run_script_to(path, u32::MAX)
    }

    /// Runs the commands of a script file that start on or before `last_line`, counted from 1.
    #[doc(hidden)]
    pub fn run_script_to(&mut self, path: impl AsRef<Path>, last_line: u32) -> Result<Flow, Error> {
        let mut path = path.as_ref().to_owned();
        if !self.machine.host.exists(&path) || path.extension().is_none() {
            path = self.machine.find(&path.to_string_lossy(), Wanted::Script)?;
        }
        let own_folders = folders_up_to(&path, self.search_root.as_deref());
        self.machine.folders = self.working_folder.iter().cloned().chain(own_folders).collect();
        let flow = self.run_file(&path, |script| script.truncate_after(last_line));
        self.settle(flow)
    }

    /// Runs commands as if they were typed. Line ends or `;;` separate them.
    pub fn run_commands(&mut self, commands: &str) -> Result<Flow, Error> {
        let flow = self.run(&Script::new(Path::new(script::TYPED), commands.into()));
        self.settle(flow)
    }

    /// The words that could complete a command at the byte `offset`, and where they would start.
    #[doc(hidden)]
    pub fn completions(&self, command: &str, offset: usize) -> (usize, Vec<String>) {
        let context = self.current.map(|current| &self.graphs[current].context);
        let list = |folder: &str| self.machine.host.list(&self.machine.output_path(folder));
        let variables = self.machine.globals.iter().map(|(name, _)| name.as_str());
        complete(command, offset, context, &variables.collect::<Vec<_>>(), &list)
    }

    /// Ends the recordings that are still running. A gzipped one is not whole before.
    pub fn finish(&mut self) -> Result<(), Error> {
        Ok(self.machines().try_for_each(Machine::stop_recordings)?)
    }

    fn flush_files(&mut self) -> Result<(), Fault> {
        self.machine.flush_emitted().and(self.machine.flush_recordings())
    }

    /// Completes the files that are being written, also after an error.
    fn settle(&mut self, flow: Result<Flow, Error>) -> Result<Flow, Error> {
        let flushed = self.flush_files();
        if flow.is_err() {
            self.branches = Branches::default();
        }
        flow.and_then(|flow| Ok(flushed.map(|()| flow)?))
    }
}
