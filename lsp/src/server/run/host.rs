//! The host of a run in the editor.

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use graphlet_analysis::FileSource;
use graphlet_engine::view::Scene;
use graphlet_engine::{Cancellation, Host, Replacement};

use super::files::RunFiles;
use super::{Job, command};
use crate::server::viewer::Pictures;

/// Of a longer console, only the end is kept.
const MAX_CONSOLE_BYTES: usize = 8 << 20;

/// The status by which a shell says that a command may not run.
const NOT_PERMITTED: i32 = 126;

pub(super) struct EditorHost {
    files: RunFiles,
    news: Arc<News>,
    pictures: Pictures,
    cancellation: Cancellation,
    trusted: bool,
    memory_limit: Option<u64>,
}

/// What a run has to tell while it goes on.
#[derive(Default)]
pub(super) struct News(Mutex<Latest>);

#[derive(Default)]
pub(super) struct Latest {
    pub(super) console: String,
    /// The bytes that were cut from the console's start.
    pub(super) dropped: usize,
    pub(super) matches: u64,
    pub(super) rewrites: u64,
}

impl News {
    pub(super) fn latest(&self) -> MutexGuard<'_, Latest> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn print(&self, text: &str) {
        let mut latest = self.latest();
        latest.console.push_str(text);
        if latest.console.len() > MAX_CONSOLE_BYTES {
            let cut =
                latest.console.ceil_char_boundary(latest.console.len() - MAX_CONSOLE_BYTES / 2);
            latest.console.drain(..cut);
            latest.dropped += cut;
        }
    }

    /// Prints on a line of its own, also after emitted text that left one open.
    pub(super) fn print_line(&self, line: &str) {
        let is_mid_line = self.latest().console.ends_with(|last| last != '\n');
        self.print(&format!("{}{line}\n", if is_mid_line { "\n" } else { "" }));
    }
}

impl Latest {
    /// The console after its first `start` bytes, as far as it is kept.
    pub(super) fn console_from(&self, start: usize) -> String {
        match start.checked_sub(self.dropped) {
            Some(start) => self.console[start..].to_owned(),
            None => format!("[{} bytes left out]\n{}", self.dropped - start, self.console),
        }
    }
}

impl EditorHost {
    pub(super) fn new(job: &Job, files: RunFiles) -> Self {
        let (news, cancellation) = (job.news.clone(), job.cancellation.clone());
        let megabytes = job.settings.run.memory_limit;
        let memory_limit = (megabytes > 0).then(|| megabytes.saturating_mul(1 << 20));
        Self {
            files,
            news,
            pictures: job.pictures.clone(),
            cancellation,
            trusted: job.settings.trusted,
            memory_limit,
        }
    }
}

impl Host for EditorHost {
    fn print(&mut self, text: &str) -> io::Result<()> {
        self.news.print(text);
        Ok(())
    }

    fn report(&mut self, line: &str) {
        self.news.print_line(line);
    }

    fn open(&mut self, path: &Path) -> io::Result<Box<dyn Read>> {
        self.files.open(path)
    }

    fn create(&mut self, path: &Path) -> io::Result<Box<dyn Write>> {
        self.files.create(path)
    }

    fn replace(&mut self, path: &Path) -> io::Result<Box<dyn Replacement>> {
        self.files.replace(path)
    }

    fn sources(&self) -> Arc<dyn FileSource> {
        self.files.sources()
    }

    fn exists(&self, path: &Path) -> bool {
        self.files.exists(path)
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        self.files.list(folder)
    }

    fn remove(&mut self, path: &Path) -> io::Result<()> {
        self.files.remove(path)
    }

    fn run_command(&mut self, line: &str, folder: &Path) -> io::Result<i32> {
        if !self.trusted {
            self.report(&format!("Warning: `!{line}` did not run: the workspace is not trusted."));
            return Ok(NOT_PERMITTED);
        }
        if self.files.has_outputs_in_memory() {
            self.report(
                "Note: a command sees this run's files only with the setting `writeOutputs`.",
            );
        }
        command::run(line, folder, &self.news, &self.cancellation)
    }

    fn show_graph(&mut self, scene: Scene) -> io::Result<()> {
        self.pictures.viewer().add(scene);
        Ok(())
    }

    fn progress(&mut self, matches: u64, rewrites: u64) {
        let mut latest = self.news.latest();
        (latest.matches, latest.rewrites) = (matches, rewrites);
    }

    fn memory_limit(&self) -> Option<u64> {
        self.memory_limit
    }

    fn cancellation(&self) -> Cancellation {
        self.cancellation.clone()
    }
}
