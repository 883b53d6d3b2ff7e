//! Diagnostics as plain values, and the registry of their codes.

pub(crate) mod codes;
mod registry;
mod suggest;

use std::path::Path;
use std::sync::Arc;

use text_size::TextRange;

pub use self::registry::Code;
pub(crate) use self::registry::declare_codes;
pub use self::suggest::closest_name;
use crate::files::FileRange;
use crate::scope::Definition;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Error,
    Warning,
    Info,
    Hint,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Info => "info",
            Self::Hint => "hint",
        }
    }
}

/// A finding in a file, ready to be shown.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FileDiagnostic {
    pub path: Arc<Path>,
    pub range: TextRange,
    pub code: &'static Code,
    pub severity: Severity,
    pub message: String,
    /// The other places involved, in any file.
    pub labels: Vec<Label>,
    pub hint: Option<String>,
    /// Their edits apply to the file at `path`.
    pub fixes: Vec<Fix>,
}

impl FileDiagnostic {
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Label {
    pub place: FileRange,
    pub message: String,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<TextEdit>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct TextEdit {
    pub range: TextRange,
    pub text: String,
}

/// A finding as a checker makes it. Its ranges count from the start of the tree being checked,
/// which for a body is the item, so that it stays valid while the item moves.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Diagnostic {
    pub(crate) code: &'static Code,
    pub(crate) severity: Severity,
    pub(crate) range: TextRange,
    pub(crate) message: String,
    pub(crate) labels: Vec<(Target, String)>,
    pub(crate) hint: Option<String>,
    pub(crate) fixes: Vec<Fix>,
}

/// What a label points at.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Target {
    /// A range in the same tree as the diagnostic.
    Range(TextRange),
    /// The name of a declaration, wherever it is. Dropped for what is built in.
    Definition(Definition),
    File(FileRange),
}

impl From<TextRange> for Target {
    fn from(range: TextRange) -> Self {
        Self::Range(range)
    }
}

impl From<Definition> for Target {
    fn from(definition: Definition) -> Self {
        Self::Definition(definition)
    }
}

impl From<FileRange> for Target {
    fn from(place: FileRange) -> Self {
        Self::File(place)
    }
}

impl Diagnostic {
    pub(crate) fn new(code: &'static Code, range: TextRange, message: impl Into<String>) -> Self {
        Self {
            code,
            severity: code.severity,
            range,
            message: message.into(),
            labels: Vec::new(),
            hint: None,
            fixes: Vec::new(),
        }
    }

    pub(crate) fn severity(mut self, severity: Severity) -> Self {
        self.severity = severity;
        self
    }

    pub(crate) fn label(mut self, target: impl Into<Target>, message: impl Into<String>) -> Self {
        self.labels.push((target.into(), message.into()));
        self
    }

    pub(crate) fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hint = Some(hint.into());
        self
    }

    /// Adds a quick fix that replaces `range` with `text`.
    pub(crate) fn fix(
        mut self,
        title: impl Into<String>,
        range: TextRange,
        text: impl Into<String>,
    ) -> Self {
        let edits = vec![TextEdit { range, text: text.into() }];
        self.fixes.push(Fix { title: title.into(), edits });
        self
    }

    /// Adds a hint and a fix if a candidate is close to `written`, the text of this range.
    pub(crate) fn suggest<S: AsRef<str>>(
        self,
        written: &str,
        candidates: impl IntoIterator<Item = S>,
    ) -> Self {
        let Some(closest) = closest_name(written, candidates) else { return self };
        let (name, range) = (closest.as_ref(), self.range);
        self.hint(format!("did you mean `{name}`?")).fix(format!("Change to `{name}`"), range, name)
    }

    pub(crate) fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Places the diagnostic in a file where its tree starts at `start`.
    pub(crate) fn place(
        &self,
        path: &Arc<Path>,
        start: text_size::TextSize,
        locate: impl Fn(&Definition) -> Option<FileRange>,
    ) -> FileDiagnostic {
        let labels = self.labels.iter().filter_map(|(target, message)| {
            let place = match target {
                Target::Range(range) => FileRange { path: path.clone(), range: range + start },
                Target::Definition(definition) => locate(definition)?,
                Target::File(place) => place.clone(),
            };
            Some(Label { place, message: message.clone() })
        });
        let mut fixes = self.fixes.clone();
        fixes.iter_mut().flat_map(|fix| &mut fix.edits).for_each(|edit| edit.range += start);
        FileDiagnostic {
            path: path.clone(),
            range: self.range + start,
            code: self.code,
            severity: self.severity,
            message: self.message.clone(),
            labels: labels.collect(),
            hint: self.hint.clone(),
            fixes,
        }
    }
}
