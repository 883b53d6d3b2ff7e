//! The answer to a run.

use std::path::PathBuf;

use graphlet_engine::{Error, Place};
use line_index::{TextRange, TextSize};
use serde::Serialize;
use tower_lsp::lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, NumberOrString, Url,
};

use crate::server::diagnostics::SOURCE;
use crate::server::documents::{Documents, path_of, uri_of};
use crate::server::lines::Lines;

#[derive(Serialize)]
pub(in crate::server) struct RunResult {
    pub(super) success: bool,
    pub(super) console: String,
    pub(super) outputs: Vec<Output>,
    /// Whether the run has shown a graph, which `graphlet.viewGraph` then draws.
    #[serde(rename = "hasPictures")]
    pub(super) has_pictures: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) error: Option<RunError>,
}

#[derive(Serialize)]
pub(super) struct Output {
    /// The path from the script's folder.
    pub(super) name: String,
    pub(super) text: String,
    pub(super) uri: Url,
    /// Whether it is on disk already.
    pub(super) saved: bool,
    /// The exact bytes, where they are not `text` in UTF-8.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) base64: Option<String>,
}

#[derive(Serialize)]
pub(super) struct RunError {
    pub(super) message: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    location: Option<Location>,
    /// The chain of calls, innermost first.
    calls: Vec<DiagnosticRelatedInformation>,
    /// The error in full, as the command line prints it.
    #[serde(skip)]
    text: Option<String>,
    #[serde(skip)]
    pub(super) is_cancellation: bool,
    /// What the checker rejects is underlined already.
    #[serde(skip)]
    is_fault: bool,
}

impl RunError {
    pub(super) fn new(error: &Error, documents: &Documents) -> Self {
        let frames = match error {
            Error::Fault(fault) => fault.frames(),
            _ => &[],
        };
        let calls = frames.iter().filter_map(|frame| {
            let location = locate(frame.place.as_ref()?, documents)?;
            let message = format!("in {}", frame.name.as_deref().unwrap_or("the script"));
            Some(DiagnosticRelatedInformation { location, message })
        });
        Self {
            message: error.message().into(),
            location: error.place().and_then(|place| locate(&place, documents)),
            calls: calls.collect(),
            text: (!error.is_cancellation()).then(|| error.to_string()),
            is_cancellation: error.is_cancellation(),
            is_fault: matches!(error, Error::Fault(_)),
        }
    }

    pub(super) fn without_place(message: String) -> Self {
        let (location, calls, text) = (None, Vec::new(), None);
        Self { message, location, calls, text, is_cancellation: false, is_fault: true }
    }

    pub(super) fn text(&self) -> &str {
        self.text.as_ref().unwrap_or(&self.message)
    }

    pub(super) fn to_diagnostic(&self) -> Option<(PathBuf, Diagnostic)> {
        let location = self.location.as_ref().filter(|_| self.is_fault && !self.is_cancellation)?;
        let diagnostic = Diagnostic {
            range: location.range,
            severity: Some(DiagnosticSeverity::ERROR),
            code: Some(NumberOrString::String("run-failed".into())),
            source: Some(SOURCE.into()),
            message: format!("the last run failed here: {}", self.message),
            related_information: self.calls.get(1..).map(<[_]>::to_vec),
            ..Diagnostic::default()
        };
        Some((path_of(&location.uri)?, diagnostic))
    }
}

fn locate(place: &Place, documents: &Documents) -> Option<Location> {
    let offset = |at: usize| TextSize::try_from(at).ok();
    let span = TextRange::new(offset(place.range().start)?, offset(place.range().end)?);
    let mut range = Lines::new(place.text().clone()).range(span);
    let skipped_lines = place.first_line().saturating_sub(1);
    range.start.line += skipped_lines;
    range.end.line += skipped_lines;
    Some(Location::new(uri_of(documents, place.path())?, range))
}
