//! Why a script has stopped.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use graphlet_analysis::FileDiagnostic;
use graphlet_analysis::ir::Source;

use crate::fault::{Fault, FaultKind, Place};

/// An error in the user's files, or in a run. It prints as `file:line: message`.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// A command did not pass the checker, or the rules that it loads did not.
    Rejected(Rejection),
    /// A command failed, or was stopped, while it ran.
    Fault(Fault),
}

/// The checker's errors, with the texts that their ranges count in.
#[derive(Debug)]
pub struct Rejection {
    diagnostics: Vec<FileDiagnostic>,
    sources: Vec<Source>,
}

impl Rejection {
    pub(crate) fn new(diagnostics: Vec<FileDiagnostic>, sources: Vec<Source>) -> Self {
        Self { diagnostics, sources }
    }

    /// In source order.
    #[doc(hidden)]
    pub fn diagnostics(&self) -> &[FileDiagnostic] {
        &self.diagnostics
    }

    /// The text of a file that a diagnostic or one of its labels points into.
    #[doc(hidden)]
    pub fn text(&self, path: &Path) -> Option<&Arc<str>> {
        self.sources.iter().find(|source| source.path == path).map(|source| &source.text)
    }

    fn place(&self, diagnostic: &FileDiagnostic) -> Place {
        let text = self.text(&diagnostic.path).cloned().unwrap_or_default();
        Place::new(diagnostic.path.clone(), text, 1, diagnostic.range)
    }
}

impl Error {
    /// The message of the first error.
    pub fn message(&self) -> &str {
        match self {
            Self::Rejected(rejection) => rejection.diagnostics.first().map_or("", |it| &it.message),
            Self::Fault(fault) => fault.message(),
        }
    }

    /// The place of the first error.
    pub fn place(&self) -> Option<Place> {
        match self {
            Self::Rejected(rejection) => {
                rejection.diagnostics.first().map(|it| rejection.place(it))
            }
            Self::Fault(fault) => fault.place().cloned(),
        }
    }

    /// Whether the host has stopped the run.
    pub fn is_cancellation(&self) -> bool {
        matches!(self, Self::Fault(fault) if fault.kind() == FaultKind::Cancelled)
    }

    pub(crate) fn at(self, place: &Place) -> Self {
        match self {
            Self::Fault(fault) => Self::Fault(fault.at(place)),
            rejected => rejected,
        }
    }
}

impl<T: Into<Fault>> From<T> for Error {
    fn from(fault: T) -> Self {
        Self::Fault(fault.into())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rejection = match self {
            Self::Rejected(rejection) => rejection,
            Self::Fault(fault) => return fault.fmt(out),
        };
        for (number, diagnostic) in rejection.diagnostics.iter().enumerate() {
            let separator = if number == 0 { "" } else { "\n" };
            write!(out, "{separator}{}: {}", rejection.place(diagnostic), diagnostic.message)?;
            diagnostic.hint.iter().try_for_each(|hint| write!(out, "; {hint}"))?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {}
