//! Projects: a root file with all that it uses and includes.

mod compiled;

pub use self::compiled::Compiled;
use crate::db::{Db, File};
use crate::diagnostics::codes::files::UNREADABLE_FILE;
use crate::diagnostics::{Diagnostic, FileDiagnostic};
use crate::files::FileKind;
use crate::script;

pub(crate) fn compile(db: &dyn Db, roots: &[File]) -> Compiled {
    let diagnostics = roots.iter().flat_map(|&root| diagnostics_in(db, root)).collect();
    Compiled { diagnostics, ..Compiled::default() }
}

pub(crate) fn diagnostics_from(db: &dyn Db, file: File) -> Vec<FileDiagnostic> {
    match FileKind::of(file.path(db)) {
        Some(FileKind::Script | FileKind::IncludedScript) => script::diagnostics(db, file),
        _ => diagnostics_in(db, file),
    }
}

pub(crate) fn diagnostics_in(db: &dyn Db, file: File) -> Vec<FileDiagnostic> {
    unreadable(db, file).into_iter().collect()
}

pub(crate) fn unreadable(db: &dyn Db, file: File) -> Option<FileDiagnostic> {
    let Err(error) = file.content(db) else { return None };
    let diagnostic = Diagnostic::new(UNREADABLE_FILE, Default::default(), error.to_string());
    Some(diagnostic.place(file.path(db), 0.into(), |_| None))
}
