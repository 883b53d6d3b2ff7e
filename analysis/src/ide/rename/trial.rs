//! Tries edits on a copy of the files.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Refusal;
use crate::db::{Db, File};
use crate::ecore::Metamodel;
use crate::files::{FileRange, MemoryFiles};
use crate::ide::units::visit_units;
use crate::{Analysis, Cancelled, FileDiagnostic, Snapshot};

pub(super) struct Trial<'a> {
    pub(super) db: &'a dyn Db,
    pub(super) original: &'a Snapshot,
}

impl Trial<'_> {
    /// The files that have been read so far, with the edits made.
    fn copy(&self, edits: &[(FileRange, String)]) -> Analysis {
        let db = self.db;
        let files = self.original.known_paths().into_iter().map(|path| db.file(&path));
        let mut texts: BTreeMap<_, _> = files
            .filter(|file| file.content(db).is_ok())
            .map(|file| (file.path(db), file.text(db).to_owned()))
            .collect();
        let mut from_last: Vec<_> = edits.iter().collect();
        from_last.sort_by_key(|(place, _)| std::cmp::Reverse(place.range.start()));
        for (place, new) in from_last {
            texts.entry(&place.path).and_modify(|text| {
                text.replace_range(std::ops::Range::<usize>::from(place.range), new)
            });
        }
        let mut source = MemoryFiles::default();
        texts.into_iter().for_each(|(path, text)| source.insert(path, text));
        let mut copy = Analysis::new(Arc::new(source));
        copy.set_search_roots(db.script_folders().roots(db).clone());
        copy.set_workspace_files(db.workspace().files(db).to_vec());
        copy
    }

    pub(super) fn metamodel_after(
        &self,
        edits: &[(FileRange, String)],
        root: &Path,
    ) -> Result<Arc<Metamodel>, Refusal> {
        self.copy(edits).metamodel(&[root]).map_err(|cancelled| cancelled.to_string())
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
        let (before, after) = (self.copy(&[]), self.copy(edits));
        let mut changes_meaning = false;
        for path in paths {
            self.db.unwind_if_revision_cancelled();
            let [old, new] = [&before, &after]
                .map(|analysis| State::of(analysis, path).map_err(|it| it.to_string()));
            let (old, new) = (old?, new?);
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
    fn of(analysis: &Snapshot, path: &Path) -> Result<Self, Cancelled> {
        let mut errors = analysis.diagnostics(path)?;
        errors.retain(FileDiagnostic::is_error);
        let (mut numbers, mut bindings) = (FxHashMap::default(), Vec::new());
        analysis.with_db(|db| {
            visit_units(db, db.file(path), None, &mut |unit| {
                let mut names: Vec<_> = unit.occurrences().collect();
                names.sort_by_key(|(range, _)| range.start());
                for (_, definition) in names {
                    let next = numbers.len();
                    bindings.push(*numbers.entry(unit.symbol(definition)).or_insert(next));
                }
            });
        })?;
        Ok(Self { errors, bindings })
    }
}
