//! The salsa database: one input per path, filled from a [`FileSource`] on first use.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use graphlet_syntax::{Language, Parse};
use rustc_hash::FxHashMap;
use salsa::Setter;

use crate::files::{FileError, FileSource, normalize, read_text};

/// A path and what it holds. A missing file is an input too, so that its creation is noticed.
#[salsa::input(debug)]
pub(crate) struct File {
    #[returns(ref)]
    pub(crate) path: Arc<Path>,
    #[returns(ref)]
    pub(crate) content: Result<Arc<str>, FileError>,
}

impl File {
    /// The text, which is empty for a file that cannot be read.
    pub(crate) fn text(self, db: &dyn Db) -> &str {
        self.content(db).as_deref().unwrap_or_default()
    }

    pub(crate) fn folder(self, db: &dyn Db) -> &Path {
        self.path(db).parent().unwrap_or(Path::new(""))
    }
}

/// Whether the path holds a file. As a query it shields its readers from edits of the text.
#[salsa::tracked(returns(copy))]
pub(crate) fn file_exists(db: &dyn Db, file: File) -> bool {
    !matches!(file.content(db), Err(FileError::Missing))
}

#[salsa::input]
struct Folder {
    /// Sorted.
    #[returns(deref)]
    entries: Vec<OsString>,
}

/// Where the paths in scripts start.
#[salsa::input]
pub(crate) struct ScriptFolders {
    /// Tried first. An editor has none.
    #[returns(ref)]
    pub(crate) working: Option<PathBuf>,
    /// A script's own folder is tried next, then its parents up to one of these.
    #[returns(ref)]
    pub(crate) roots: Vec<PathBuf>,
}

/// The files that an editor has found in its folders. The command line has none.
#[salsa::input]
pub(crate) struct Workspace {
    /// Sorted.
    #[returns(deref)]
    pub(crate) files: Vec<PathBuf>,
}

#[salsa::db]
pub(crate) trait Db: salsa::Database {
    fn workspace(&self) -> Workspace;

    fn script_folders(&self) -> ScriptFolders;

    fn file(&self, path: &Path) -> File;

    /// The sorted names of the files and folders in `folder`.
    fn entries(&self, folder: &Path) -> &[OsString];

    /// Parses the text of a file. While the user types in it, that starts from the last parse.
    fn parse_text(&self, file: File, language: Language) -> Arc<Parse>;
}

#[derive(Default)]
struct Inputs {
    files: FxHashMap<Arc<Path>, File>,
    folders: FxHashMap<Arc<Path>, Folder>,
    script_folders: Option<ScriptFolders>,
    workspace: Option<Workspace>,
    edited: Option<Edited>,
}

/// The file whose text was set last. It saves time, and changes no result.
struct Edited {
    file: File,
    parsed: Option<(Arc<str>, Arc<Parse>)>,
}

#[salsa::db]
#[derive(Clone)]
pub(crate) struct Database {
    storage: salsa::Storage<Self>,
    source: Arc<dyn FileSource>,
    inputs: Arc<Mutex<Inputs>>,
}

impl Database {
    pub(crate) fn new(source: Arc<dyn FileSource>) -> Self {
        Self::with_storage(source, salsa::Storage::default())
    }

    pub(crate) fn with_storage(source: Arc<dyn FileSource>, storage: salsa::Storage<Self>) -> Self {
        Self { storage, source, inputs: Arc::default() }
    }

    pub(crate) fn set_content(&mut self, path: &Path, content: Result<Arc<str>, FileError>) {
        let path = normalize(path);
        let exists = !matches!(content, Err(FileError::Missing));
        let file = self.file_or(&path, || content.clone());
        if *file.content(self) != content {
            _ = file.set_content(self).to(content);
        }
        self.set_listed(&path, exists);
        let edited = &mut self.inputs().edited;
        if edited.as_ref().is_none_or(|edited| edited.file != file) {
            *edited = Some(Edited { file, parsed: None });
        }
    }

    /// Asks the source again about a path that was read before.
    pub(crate) fn reload(&mut self, path: &Path) {
        let path = normalize(path);
        if self.inputs().files.contains_key(path.as_path()) {
            self.set_content(&path, read_text(&*self.source, &path));
        }
        // A new file may have brought new folders with it.
        for ancestor in path.ancestors() {
            let known = self.inputs().folders.get(ancestor).copied();
            let Some(folder) = known else { continue };
            let entries = self.list(ancestor);
            if folder.entries(self) != entries {
                folder.set_entries(self).to(entries);
            }
        }
    }

    /// Every path that was asked for so far, missing ones included.
    pub(crate) fn known_paths(&self) -> Vec<Arc<Path>> {
        self.inputs().files.keys().cloned().collect()
    }

    fn set_listed(&mut self, path: &Path, listed: bool) {
        let (Some(parent), Some(name)) = (path.parent(), path.file_name()) else { return };
        let folder = self.folder(parent);
        let position = folder.entries(self).binary_search_by(|entry| entry.as_os_str().cmp(name));
        if position.is_ok() == listed {
            return;
        }
        let mut entries = folder.entries(self).to_vec();
        match position {
            Ok(index) => drop(entries.remove(index)),
            Err(index) => entries.insert(index, name.to_owned()),
        }
        folder.set_entries(self).to(entries);
    }

    fn file_or(&self, path: &Path, read: impl FnOnce() -> Result<Arc<str>, FileError>) -> File {
        if let Some(&file) = self.inputs().files.get(path) {
            return file;
        }
        // Reading happens outside the lock, so that a slow disk stalls no other reader.
        let content = read();
        let path: Arc<Path> = path.into();
        *self.inputs().files.entry(path.clone()).or_insert_with(|| File::new(self, path, content))
    }

    fn folder(&self, path: &Path) -> Folder {
        if let Some(&folder) = self.inputs().folders.get(path) {
            return folder;
        }
        let entries = self.list(path);
        *self.inputs().folders.entry(path.into()).or_insert_with(|| Folder::new(self, entries))
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        let mut entries = self.source.list(folder);
        entries.sort();
        entries
    }

    fn inputs(&self) -> MutexGuard<'_, Inputs> {
        self.inputs.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[salsa::db]
impl salsa::Database for Database {}

#[salsa::db]
impl Db for Database {
    fn workspace(&self) -> Workspace {
        *self.inputs().workspace.get_or_insert_with(|| Workspace::new(self, Vec::new()))
    }

    fn script_folders(&self) -> ScriptFolders {
        *self
            .inputs()
            .script_folders
            .get_or_insert_with(|| ScriptFolders::new(self, None, Vec::new()))
    }

    fn file(&self, path: &Path) -> File {
        let path = normalize(path);
        self.file_or(&path, || read_text(&*self.source, &path))
    }

    fn entries(&self, folder: &Path) -> &[OsString] {
        self.folder(&normalize(folder)).entries(self)
    }

    fn parse_text(&self, file: File, language: Language) -> Arc<Parse> {
        let text = file.content(self).clone().unwrap_or_default();
        let is_edited = |edited: &&mut Edited| edited.file == file;
        let last = self.inputs().edited.as_mut().filter(is_edited).and_then(|it| it.parsed.clone());
        let parse = Arc::new(match last {
            Some((old_text, old)) => graphlet_syntax::reparse(&old, &old_text, &text, language),
            None => graphlet_syntax::parse(&text, language),
        });
        if let Some(edited) = self.inputs().edited.as_mut().filter(is_edited) {
            edited.parsed = Some((text, parse.clone()));
        }
        parse
    }
}
