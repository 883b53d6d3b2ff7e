//! The answer to a run.

use std::sync::Arc;

use graphlet_engine::{Error, Place};
use line_index::{TextRange, TextSize};
use serde::Serialize;
use tower_lsp::lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, Url,
};

use super::marks::{Marks, diagnostic};
use crate::server::documents::{Documents, uri_of};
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
    #[serde(flatten)]
    pub(super) marks: Marks,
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
    pub(super) fn new(error: &Error, locator: &mut Locator) -> Self {
        let frames = match error {
            Error::Fault(fault) => fault.frames(),
            _ => &[],
        };
        let calls = frames.iter().filter_map(|frame| {
            let location = locator.locate(frame.place.as_ref()?)?;
            let message = format!("in {}", frame.name.as_deref().unwrap_or("the script"));
            Some(DiagnosticRelatedInformation { location, message })
        });
        let calls = calls.collect();
        Self {
            message: error.message().into(),
            location: error.place().and_then(|place| locator.locate(&place)),
            calls,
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

    pub(super) fn to_diagnostic(&self) -> Option<(Url, Diagnostic)> {
        let location = self.location.as_ref().filter(|_| self.is_fault && !self.is_cancellation)?;
        let message = format!("the last run failed here: {}", self.message);
        let mut fault =
            diagnostic(location.range, DiagnosticSeverity::ERROR, "run-failed", message);
        fault.related_information = self.calls.get(1..).map(<[_]>::to_vec);
        Some((location.uri.clone(), fault))
    }
}

/// Turns the engine's places into the protocol's.
pub(super) struct Locator<'a> {
    documents: &'a Documents,
    /// Of the last place, which most often is in the same text as the next.
    lines: Lines,
}

impl<'a> Locator<'a> {
    pub(super) fn new(documents: &'a Documents) -> Self {
        Self { documents, lines: Lines::new("".into()) }
    }

    pub(super) fn locate(&mut self, place: &Place) -> Option<Location> {
        if !Arc::ptr_eq(&self.lines.text, place.text()) {
            self.lines = Lines::new(place.text().clone());
        }
        let offset = |at: usize| TextSize::try_from(at).ok();
        let span = TextRange::new(offset(place.range().start)?, offset(place.range().end)?);
        let mut range = self.lines.range(span);
        let skipped_lines = place.first_line().saturating_sub(1);
        range.start.line += skipped_lines;
        range.end.line += skipped_lines;
        Some(Location::new(uri_of(self.documents, place.path())?, range))
    }
}
