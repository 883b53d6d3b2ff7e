//! Tells the client how a run is going, and how it has ended.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tokio::task::JoinHandle;
use tower_lsp::lsp_types::notification::{self, LogMessage, Notification, ShowMessage};
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{
    LogMessageParams, MessageType, ProgressParams, ProgressParamsValue, ProgressToken,
    ShowMessageParams, WorkDoneProgress, WorkDoneProgressBegin, WorkDoneProgressCreateParams,
    WorkDoneProgressEnd, WorkDoneProgressReport,
};

use super::Job;
use super::host::News;
use super::report::RunResult;
use crate::server::outbox::Outbox;
use crate::server::state::State;

/// The console text of a run, while it goes on.
#[derive(Serialize, Deserialize)]
struct Console {
    text: String,
}

impl Notification for Console {
    type Params = Self;
    const METHOD: &str = "graphlet/console";
}

pub(super) struct Progress {
    pub(super) token: ProgressToken,
    /// How often the user had typed when the run began.
    pub(super) edits: u64,
    bar: Bar,
    script_name: String,
    news: Arc<News>,
    outbox: Outbox,
    is_for_extension: bool,
    sent_console_bytes: usize,
}

enum Bar {
    Absent,
    /// The client was asked for one.
    Requested(JoinHandle<bool>),
    Shown,
}

impl Progress {
    pub(super) fn new(state: &State, job: &Job, given: Option<ProgressToken>) -> Self {
        let own = || ProgressToken::String(format!("graphlet/run/{}", state.runs.started));
        let mut progress = Self {
            token: given.clone().unwrap_or_else(own),
            edits: state.edits,
            bar: Bar::Absent,
            script_name: job.script.file_name().unwrap_or_default().to_string_lossy().into(),
            news: job.news.clone(),
            outbox: state.outbox.clone(),
            is_for_extension: state.settings.extension,
            sent_console_bytes: 0,
        };
        if given.is_some() {
            progress.show_bar();
        } else if state.settings.supports("/window/workDoneProgress") {
            let params = WorkDoneProgressCreateParams { token: progress.token.clone() };
            progress.bar = Bar::Requested(state.outbox.request::<WorkDoneProgressCreate>(params));
        }
        progress
    }

    fn show_bar(&mut self) {
        self.bar = Bar::Shown;
        self.update_bar(WorkDoneProgress::Begin(WorkDoneProgressBegin {
            title: format!("Running {}", self.script_name),
            cancellable: Some(true),
            ..WorkDoneProgressBegin::default()
        }));
    }

    fn update_bar(&self, update: WorkDoneProgress) {
        if let Bar::Shown = self.bar {
            let (token, value) = (self.token.clone(), ProgressParamsValue::WorkDone(update));
            self.outbox.notify::<notification::Progress>(ProgressParams { token, value });
        }
    }

    pub(super) async fn report(&mut self) {
        if let Bar::Requested(answer) = &mut self.bar
            && answer.is_finished()
        {
            let is_granted = answer.await.unwrap_or(false);
            self.bar = Bar::Absent;
            if is_granted {
                self.show_bar();
            }
        }
        let message = {
            let latest = self.news.latest();
            format!("{} matches, {} rewrites", latest.matches, latest.rewrites)
        };
        self.update_bar(WorkDoneProgress::Report(WorkDoneProgressReport {
            message: Some(message),
            ..WorkDoneProgressReport::default()
        }));
        self.stream_console();
    }

    fn stream_console(&mut self) {
        let latest = self.news.latest();
        let text = latest.console_from(self.sent_console_bytes);
        self.sent_console_bytes = latest.dropped + latest.console.len();
        if self.is_for_extension && !text.is_empty() {
            self.outbox.notify::<Console>(Console { text });
        }
    }

    /// Completes the result with the console. There is no result after a panic.
    pub(super) async fn finish(mut self, result: Option<&mut RunResult>) {
        if let Some(result) = result {
            result
                .error
                .iter()
                .for_each(|it| self.news.print_line(&format!("Error: {}", it.text())));
            result.console = self.news.latest().console_from(0);
            if self.is_for_extension {
                self.stream_console();
            } else {
                self.summarize(result);
            }
        }
        self.update_bar(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
        self.outbox.flush().await;
    }

    /// Other editors show no answer to a command, so they get messages.
    fn summarize(&self, result: &RunResult) {
        let message = result.console.clone();
        self.outbox.notify::<LogMessage>(LogMessageParams { typ: MessageType::INFO, message });
        let name = &self.script_name;
        let files: Vec<&str> = result.outputs.iter().map(|output| &*output.name).collect();
        let (typ, message) = match (&result.error, result.outputs.first()) {
            (Some(error), _) if error.is_cancellation => return,
            (Some(error), _) => (MessageType::ERROR, error.text().to_owned()),
            (None, None) => (MessageType::INFO, format!("{name} has run.")),
            (None, Some(first)) => {
                let place = if first.saved { "" } else { " to memory" };
                (MessageType::INFO, format!("{name} has written {}{place}.", files.join(", ")))
            }
        };
        self.outbox.notify::<ShowMessage>(ShowMessageParams { typ, message });
    }
}
