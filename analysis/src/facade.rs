//! The public face of the analysis.

use std::ops::Deref;
use std::panic::AssertUnwindSafe;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use line_index::LineIndex;
pub use salsa::Cancelled;
use salsa::{Database as _, Setter};

use crate::db::{Database, Db, File};
use crate::diagnostics::FileDiagnostic;
use crate::files::{FileError, FileSource, MAX_FILE_BYTES, line_index};
use crate::ide::with_lints;
use crate::project::{self, Compiled};

/// Owns the files and all that is known about them. It answers what a [`Snapshot`] answers.
///
/// Each change cancels the snapshots and waits until they are dropped, so the thread that makes
/// changes must not hold one.
pub struct Analysis(Snapshot);

/// A read-only view that can move to another thread. Keep it for one request.
pub struct Snapshot {
    pub(crate) db: Database,
    is_cancelled: Arc<AtomicBool>,
}

impl Clone for Snapshot {
    /// A clone is cancelled on its own.
    fn clone(&self) -> Self {
        Self { db: self.db.clone(), is_cancelled: Arc::default() }
    }
}

/// Salsa resets its own token after each query, and so loses a cancel that comes just before.
pub struct CancellationToken(salsa::CancellationToken, Arc<AtomicBool>);

impl CancellationToken {
    pub fn cancel(&self) {
        self.1.store(true, Ordering::SeqCst);
        self.0.cancel();
    }
}

impl Analysis {
    pub fn new(source: Arc<dyn FileSource>) -> Self {
        Self(Snapshot { db: Database::new(source), is_cancelled: Arc::default() })
    }

    /// Gives a path a text that the source does not have, such as that of an unsaved editor.
    pub fn set_file(&mut self, path: &Path, text: &str) {
        let fits = text.len() <= MAX_FILE_BYTES;
        self.0.db.set_content(path, fits.then(|| text.into()).ok_or(FileError::TooLarge));
    }

    /// Asks the source again about a path that was created, changed, deleted or closed unsaved.
    pub fn reload(&mut self, path: &Path) {
        self.0.db.reload(path);
    }

    /// Has the paths in scripts start at `folder` first, as they do when a script runs from there.
    pub fn set_working_folder(&mut self, folder: PathBuf) {
        self.0.db.script_folders().set_working(&mut self.0.db).to(Some(folder));
    }

    /// Has the paths in a script start at its folder or a parent of it, up to one of `roots`.
    pub fn set_search_roots(&mut self, roots: Vec<PathBuf>) {
        self.0.db.script_folders().set_roots(&mut self.0.db).to(roots);
    }

    /// Lists the files among which includers, references and symbols are looked for.
    pub fn set_workspace_files(&mut self, mut files: Vec<PathBuf>) {
        files.sort();
        self.0.db.workspace().set_files(&mut self.0.db).to(files);
    }

    pub fn snapshot(&self) -> Snapshot {
        self.0.clone()
    }
}

impl Deref for Analysis {
    type Target = Snapshot;

    fn deref(&self) -> &Snapshot {
        &self.0
    }
}

impl Snapshot {
    /// Cancels the requests of this snapshot alone.
    pub fn cancellation_token(&self) -> CancellationToken {
        CancellationToken(self.db.cancellation_token(), self.is_cancelled.clone())
    }

    /// Every path that the analysis has asked for, missing ones included.
    pub fn known_paths(&self) -> Vec<Arc<Path>> {
        self.db.known_paths()
    }

    /// The decoded text, which all ranges count in.
    pub fn text(&self, path: &Path) -> Result<Result<Arc<str>, FileError>, Cancelled> {
        self.with_db(|db| db.file(path).content(db).clone())
    }

    pub fn line_index(&self, path: &Path) -> Result<Arc<LineIndex>, Cancelled> {
        self.with_db(|db| lines(db, db.file(path)))
    }

    /// The diagnostics that lie in one file, in source order.
    pub fn diagnostics(&self, path: &Path) -> Result<Vec<FileDiagnostic>, Cancelled> {
        self.with_db(|db| with_lints(db, db.file(path), project::diagnostics_in(db, db.file(path))))
    }

    /// The diagnostics of a file and of all that it loads, in source order. Only the file itself is linted.
    pub fn check(&self, path: &Path) -> Result<Vec<FileDiagnostic>, Cancelled> {
        self.with_db(|db| {
            with_lints(db, db.file(path), project::diagnostics_from(db, db.file(path)))
        })
    }

    /// Compiles any `.ecore`, `.gm` and `.grg` files into one program. No path gives the empty one.
    pub fn compile(&self, paths: &[impl AsRef<Path>]) -> Result<Compiled, Cancelled> {
        self.with_db(|db| {
            let files: Vec<File> = paths.iter().map(|path| db.file(path.as_ref())).collect();
            project::compile(db, &files)
        })
    }

    /// Runs queries. Cancellation becomes an error; a panic goes on unwinding.
    pub(crate) fn with_db<T>(&self, run: impl FnOnce(&dyn Db) -> T) -> Result<T, Cancelled> {
        if self.is_cancelled.load(Ordering::SeqCst) {
            return Err(Cancelled::Local);
        }
        Cancelled::catch(AssertUnwindSafe(|| run(&self.db)))
    }
}

#[salsa::tracked(returns(clone), no_eq, lru = 256)]
pub(crate) fn lines(db: &dyn Db, file: File) -> Arc<LineIndex> {
    Arc::new(line_index(file.text(db)))
}
