//! Runs a script for the editor, on a thread of its own and with no hold on the analysis.

mod command;
mod files;
mod host;
mod marks;
mod progress;
mod report;

use std::path::PathBuf;
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use graphlet_engine::{Cancellation, Error, Shell};
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use tokio::sync::oneshot;
use tower_lsp::jsonrpc;
use tower_lsp::lsp_types::{ProgressToken, Url};

use self::files::RunFiles;
use self::host::{EditorHost, News};
pub(super) use self::marks::Marks;
use self::progress::Progress;
use self::report::{Locator, RunError, RunResult};
use super::STACK_BYTES;
use super::documents::{Documents, path_of};
use super::failure::{Answer, Failure, guarded};
use super::queue::Queue;
use super::settings::Settings;
use super::state::State;
use super::viewer::{Gallery, Pictures};

pub(super) const COMMAND: &str = "graphlet.run";

const REPORT_INTERVAL: Duration = Duration::from_millis(200);

#[derive(Serialize, Deserialize)]
pub(super) struct RunArguments {
    pub(super) uri: Url,
    /// Stop after the command on this line, counted from 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) line: Option<u32>,
    /// Add the final graph to the outputs, as XMI.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(super) xmi: bool,
    /// The text of edited files that the client does not sync.
    #[serde(default, skip_serializing)]
    pub(super) unsaved: FxHashMap<Url, String>,
}

/// What the state keeps about runs.
#[derive(Default)]
pub(super) struct Runs {
    active: FxHashMap<ProgressToken, Cancellation>,
    started: u64,
    pub(super) marks: Arc<Marks>,
    pub(super) gallery: Gallery,
}

impl Runs {
    pub(super) fn cancel(&self, token: &ProgressToken) {
        self.active.get(token).inspect(|run| run.cancel());
    }

    pub(super) fn cancel_all(&self) {
        self.active.values().for_each(Cancellation::cancel);
    }
}

/// All that a run needs, as it was when the run was asked for.
struct Job {
    script: PathBuf,
    arguments: RunArguments,
    root: Option<PathBuf>,
    documents: Arc<Documents>,
    settings: Arc<Settings>,
    cancellation: Cancellation,
    news: Arc<News>,
    pictures: Pictures,
}

/// tower-lsp cancels a request by dropping its handler, and so this.
struct StopOnDrop(Cancellation);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

pub(super) async fn run(
    queue: &Queue,
    arguments: RunArguments,
    token: Option<ProgressToken>,
) -> jsonrpc::Result<RunResult> {
    let stop = StopOnDrop(Cancellation::default());
    let cancellation = stop.0.clone();
    let (job, progress) =
        queue.ask(|state| state.begin_run(arguments, token, cancellation)).await?;
    // A task of its own winds the run up even if this request is cancelled.
    let outcome = tokio::spawn(supervise(job, progress, queue.clone())).await;
    Ok(outcome.map_err(|_| jsonrpc::Error::internal_error())??)
}

impl State {
    fn begin_run(
        &mut self,
        arguments: RunArguments,
        token: Option<ProgressToken>,
        cancellation: Cancellation,
    ) -> Answer<(Job, Progress)> {
        let script = path_of(&arguments.uri);
        let script = script.ok_or_else(|| Failure::Refused("save the script to run it".into()))?;
        self.runs.started += 1;
        let job = Job {
            root: self.workspace.roots.iter().find(|root| script.starts_with(root)).cloned(),
            script,
            arguments,
            documents: self.documents.clone(),
            settings: self.settings.clone(),
            cancellation,
            news: Arc::default(),
            pictures: Pictures::default(),
        };
        let progress = Progress::new(self, &job, token);
        self.runs.active.insert(progress.token.clone(), job.cancellation.clone());
        Ok((job, progress))
    }

    fn end_run(&mut self, token: &ProgressToken, edits: u64, marks: Marks) {
        self.runs.active.remove(token);
        if self.edits == edits {
            self.show_marks(marks);
        }
    }

    pub(super) fn show_marks(&mut self, marks: Marks) {
        if *self.runs.marks != marks {
            self.runs.marks = Arc::new(marks);
            self.refresh_client();
        }
    }
}

/// Starts the run's thread, and passes its news on until it ends.
async fn supervise(job: Job, mut progress: Progress, queue: Queue) -> Answer<RunResult> {
    let (script, pictures) = (job.arguments.uri.clone(), job.pictures.clone());
    let (finish, mut finished) = oneshot::channel();
    let runner = thread::Builder::new().name("run".into()).stack_size(STACK_BYTES);
    let started = runner.spawn(move || drop(finish.send(guarded(|| Ok(job.execute())))));
    let mut outcome = loop {
        match tokio::time::timeout(REPORT_INTERVAL, &mut finished).await {
            Ok(Ok(outcome)) => break outcome,
            Ok(Err(_)) => break Err(Failure::Refused(format!("cannot run: {:?}", started.err()))),
            Err(_still_running) => progress.report().await,
        }
    };

    let marks = outcome.as_ref().map(|result| result.marks.clone()).unwrap_or_default();
    if outcome.as_ref().is_ok_and(|result| result.has_pictures) {
        queue.push(move |state| state.runs.gallery.keep(script, pictures));
    }
    let (token, edits) = (progress.token.clone(), progress.edits);
    queue.push(move |state| state.end_run(&token, edits, marks));
    progress.finish(outcome.as_mut().ok()).await;
    outcome
}

impl Job {
    fn execute(self) -> RunResult {
        let files = RunFiles::new(&self);
        let mut shell = Shell::new(EditorHost::new(&self, files.clone()));
        shell.search_up_to(self.root.as_deref());
        shell.keep_report();
        let outcome = self.run_script(&mut shell);
        let outcome = outcome.and(shell.finish());
        let mut locator = Locator::new(&self.documents);
        let mut marks = Marks::of(&mut shell, &mut locator);
        drop(shell);

        let folder = self.script.parent().unwrap_or(&self.script);
        let (outputs, too_large) = files.outputs(folder);
        let error = outcome.err().map(|error| RunError::new(&error, &mut locator));
        marks.fault = error.as_ref().and_then(RunError::to_diagnostic);
        let error = error.or(too_large.map(RunError::without_place));
        let has_pictures = !self.pictures.viewer().is_empty();
        RunResult {
            success: error.is_none(),
            console: String::new(),
            outputs,
            has_pictures,
            error,
            marks,
        }
    }

    fn run_script(&self, shell: &mut Shell) -> Result<(), Error> {
        let last_line = self.arguments.line.map_or(u32::MAX, |line| line.saturating_add(1));
        shell.run_script_to(&self.script, last_line)?;
        if self.arguments.xmi {
            let name = self.script.file_stem().unwrap_or_default().to_string_lossy();
            shell.run_commands(&format!("export \"{}.graph.xmi\"", name.replace('"', "_")))?;
        }
        Ok(())
    }
}
