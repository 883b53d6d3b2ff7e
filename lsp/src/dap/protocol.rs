//! The arguments of the requests that the adapter understands.

use std::path::PathBuf;

use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::wire::Request;

/// A script runs on one thread.
pub(super) const THREAD: i64 = 1;

pub(super) fn capabilities() -> Value {
    json!({
        "supportsConfigurationDoneRequest": true,
        "supportsConditionalBreakpoints": true,
        "supportsEvaluateForHovers": true,
        "supportsStepBack": true,
        "supportsTerminateRequest": true,
        "supportsDelayedStackTraceLoading": true,
    })
}

pub(super) fn arguments<T: DeserializeOwned>(request: &Request) -> Result<T, String> {
    let given = if request.arguments.is_null() { &json!({}) } else { &request.arguments };
    T::deserialize(given)
        .map_err(|error| format!("the arguments of `{}` do not fit: {error}", request.command))
}

fn yes() -> bool {
    true
}

/// How the client counts, from `initialize`.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Numbering {
    #[serde(default = "yes")]
    lines_start_at1: bool,
    #[serde(default = "yes")]
    columns_start_at1: bool,
}

impl Default for Numbering {
    fn default() -> Self {
        Self { lines_start_at1: true, columns_start_at1: true }
    }
}

impl Numbering {
    /// Our lines count from 1.
    pub(super) fn line_from_client(self, line: u32) -> u32 {
        line.saturating_add(u32::from(!self.lines_start_at1))
    }

    pub(super) fn line_for_client(self, line: u32) -> u32 {
        line.saturating_sub(u32::from(!self.lines_start_at1))
    }

    /// The column at which `text` ends.
    pub(super) fn column_after(self, text: &str) -> usize {
        let last_line = text.rsplit(['\n', '\r']).next().unwrap_or_default();
        last_line.encode_utf16().count() + usize::from(self.columns_start_at1)
    }
}

#[derive(Clone, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Launch {
    pub(super) program: PathBuf,
    /// Without one, paths start at the script's folder or a parent of it, up to `workspace_folder`.
    pub(super) cwd: Option<PathBuf>,
    pub(super) workspace_folder: Option<PathBuf>,
    #[serde(default)]
    pub(super) stop_on_entry: bool,
    #[serde(default)]
    pub(super) no_debug: bool,
    /// Whether each stop and each `show graph` sends a picture.
    #[serde(default = "yes")]
    pub(super) show_graph: bool,
}

#[derive(Deserialize)]
pub(super) struct SetBreakpoints {
    pub(super) source: Source,
    #[serde(default)]
    pub(super) breakpoints: Vec<SourceBreakpoint>,
}

#[derive(Deserialize)]
pub(super) struct Source {
    pub(super) path: PathBuf,
}

#[derive(Deserialize)]
pub(super) struct SourceBreakpoint {
    pub(super) line: u32,
    pub(super) condition: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct StackTrace {
    pub(super) start_frame: Option<usize>,
    pub(super) levels: Option<usize>,
}

/// Frames and references count from 1, since 0 means none.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Scopes {
    pub(super) frame_id: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Variables {
    pub(super) variables_reference: usize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Evaluate {
    pub(super) expression: String,
    pub(super) frame_id: Option<usize>,
}
