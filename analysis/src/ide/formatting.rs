//! Formatting of a whole file.

use std::path::Path;

use graphlet_syntax::{FormatError, Language};
use text_size::TextRange;

use crate::diagnostics::codes::files::SYNTAX;
use crate::diagnostics::{Diagnostic, FileDiagnostic};
use crate::{Cancelled, Snapshot, project};

impl Snapshot {
    /// The file's text with each level indented by `indent`, or why it is left alone.
    /// A file in none of the three languages keeps its text.
    pub fn format(
        &self,
        path: &Path,
        indent: &str,
    ) -> Result<Result<String, Box<FileDiagnostic>>, Cancelled> {
        self.with_db(|db| {
            let file = db.file(path);
            if let Some(unreadable) = project::unreadable(db, file) {
                return Err(unreadable.into());
            }
            let language = path.extension().and_then(|it| Language::from_extension(it.to_str()?));
            let Some(language) = language else { return Ok(file.text(db).to_owned()) };
            graphlet_syntax::format(file.text(db), language, indent).map_err(|error| {
                let range = match &error {
                    FormatError::Syntax(error) => error.range,
                    FormatError::ChangedMeaning => TextRange::default(),
                };
                Diagnostic::new(SYNTAX, range, error.to_string())
                    .place(file.path(db), 0.into(), |_| None)
                    .into()
            })
        })
    }
}
