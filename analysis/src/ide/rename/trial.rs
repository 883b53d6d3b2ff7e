//! Tries edits in an analysis of their own.

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::Refusal;
use crate::db::{Db, File};
use crate::ecore::Metamodel;
use crate::files::{FileError, FileRange, FileSource};
use crate::ide::units::visit_units;
use crate::ide::untyped::untyped_members;
use crate::{Analysis, FileDiagnostic, Snapshot, project};

pub(super) struct Trial<'a> {
    pub(super) db: &'a dyn Db,
    pub(super) original: &'a Snapshot,
}

/// The files as an analysis has them, unsaved edits included. Only those asked for are copied.
struct FilesOf(Mutex<Snapshot>);

impl FilesOf {
    fn snapshot(&self) -> MutexGuard<'_, Snapshot> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl FileSource for FilesOf {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let db = &self.snapshot().db;
        match db.file(path).content(db) {
            Ok(text) => Ok(text.as_bytes().to_vec()),
            Err(FileError::Missing) => Err(io::ErrorKind::NotFound.into()),
            Err(error) => Err(io::Error::other(error.clone())),
        }
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        self.snapshot().db.entries(folder).to_vec()
    }
}

impl Trial<'_> {
    fn after(&self, edits: &[(FileRange, String)]) -> Analysis {
        let db = self.db;
        let mut after = Analysis::new(Arc::new(FilesOf(self.original.clone().into())));
        after.set_search_roots(db.script_folders().roots(db).clone());
        after.set_workspace_files(db.workspace().files(db).to_vec());
        let mut edits: Vec<_> = edits.iter().collect();
        edits.sort_by_key(|(place, _)| (&place.path, place.range.start()));
        for edits in edits.chunk_by(|(a, _), (b, _)| a.path == b.path) {
            let path = &edits[0].0.path;
            let (old, mut new, mut done) = (db.file(path).text(db), String::new(), 0);
            for (place, text) in edits {
                new.extend([&old[done..place.range.start().into()], text]);
                done = place.range.end().into();
            }
            after.set_file(path, &(new + &old[done..]));
        }
        after
    }

    pub(super) fn metamodel_after(
        &self,
        edits: &[(FileRange, String)],
        root: &Path,
    ) -> Result<Arc<Metamodel>, Refusal> {
        self.after(edits).metamodel(&[root]).map_err(|cancelled| cancelled.to_string())
    }

    /// Refuses edits that add an error, or after which a name means something else.
    pub(super) fn verify(
        &self,
        edits: &[(FileRange, String)],
        home: &[File],
        new_name: &str,
    ) -> Result<(), Refusal> {
        let edited = edits.iter().map(|(place, _)| &place.path);
        let mut paths: Vec<_> = edited.chain(home.iter().map(|file| file.path(self.db))).collect();
        paths.sort();
        paths.dedup();
        let after = self.after(edits);
        let mut changes_meaning = false;
        for path in paths {
            self.db.unwind_if_revision_cancelled();
            let old = State::of(self.db, path);
            let new = after.with_db(|db| State::of(db, path)).map_err(|it| it.to_string())?;
            if new.errors.len() > old.errors.len() {
                let is_new = |error: &&FileDiagnostic| {
                    old.errors.iter().all(|it| it.message != error.message)
                };
                let error = new.errors.iter().find(is_new).unwrap_or(&new.errors[0]);
                let file = path.file_name().unwrap_or_default().display();
                return Err(format!("`{new_name}` would break {file}: {}.", error.message));
            }
            changes_meaning |= old.bindings != new.bindings;
        }
        if changes_meaning { Err(format!("`{new_name}` is taken.")) } else { Ok(()) }
    }
}

struct State {
    errors: Vec<FileDiagnostic>,
    /// For each name in the file, a number that it shares with the names of the same thing.
    bindings: Vec<usize>,
}

impl State {
    fn of(db: &dyn Db, path: &Path) -> Self {
        let mut errors = project::diagnostics_in(db, db.file(path));
        errors.retain(FileDiagnostic::is_error);
        let (mut numbers, mut bindings) = (FxHashMap::default(), Vec::new());
        visit_units(db, db.file(path), None, &mut |unit| {
            let guessed = untyped_members(unit, "");
            let mut names: Vec<_> = unit.occurrences().collect();
            names.retain(|(range, _)| guessed.iter().all(|(it, _)| it != range));
            names.sort_by_key(|(range, _)| range.start());
            for (_, definition) in names {
                let next = numbers.len();
                bindings.push(*numbers.entry(unit.symbol(definition)).or_insert(next));
            }
        });
        Self { errors, bindings }
    }
}
