//! Projects: a root file with all that it uses and includes.

mod compiled;

pub use self::compiled::Compiled;
use crate::db::{Db, File};
use crate::diagnostics::codes::files::UNREADABLE_FILE;
use crate::diagnostics::{Diagnostic, FileDiagnostic};

pub(crate) fn compile(db: &dyn Db, roots: &[File]) -> Compiled {
    let diagnostics = roots.iter().flat_map(|&root| diagnostics_in(db, root)).collect();
    Compiled { diagnostics, ..Compiled::default() }
}

pub(crate) fn diagnostics_from(db: &dyn Db, file: File) -> Vec<FileDiagnostic> {
    diagnostics_in(db, file)
}

pub(crate) fn diagnostics_in(db: &dyn Db, file: File) -> Vec<FileDiagnostic> {
    let Err(error) = file.content(db) else { return Vec::new() };
    let diagnostic = Diagnostic::new(UNREADABLE_FILE, Default::default(), error.to_string());
    vec![diagnostic.place(file.path(db), 0.into(), |_| None)]
}
