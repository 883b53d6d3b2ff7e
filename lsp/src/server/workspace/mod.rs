//! The files on disk: which there are, and when they change.

mod index;
mod polling;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use graphlet_analysis::{FileKind, FileSource};
use tower_lsp::lsp_types::WorkspaceFoldersChangeEvent;

use self::index::{Indexer, Scan};
use self::polling::PolledDisk;
use super::documents::path_of;
use super::queue::{Queue, Task};
use super::run::Marks;
use super::state::State;

pub(super) struct Workspace {
    pub(super) roots: Vec<PathBuf>,
    disk: Arc<PolledDisk>,
    indexer: Indexer,
    /// The files of our languages that the scans have found.
    files: BTreeSet<PathBuf>,
    /// What the analysis was told last.
    shared_files: Vec<PathBuf>,
    pending_scans: usize,
    waiting_for_index: Vec<Task>,
}

impl Workspace {
    pub(super) fn new(queue: &Queue) -> Self {
        let disk = PolledDisk::start(queue.clone());
        Self {
            roots: Vec::new(),
            indexer: Indexer::start(queue.clone(), disk.clone()),
            disk,
            files: BTreeSet::new(),
            shared_files: Vec::new(),
            pending_scans: 0,
            waiting_for_index: Vec::new(),
        }
    }

    pub(super) fn source(&self) -> Arc<dyn FileSource> {
        self.disk.clone()
    }

    pub(super) fn is_indexed(&self) -> bool {
        self.pending_scans == 0
    }

    fn contains(&self, path: &Path) -> bool {
        self.roots.iter().any(|root| path.starts_with(root))
    }

    /// Outside the roots, only the folder of an open file is looked at, and not below it.
    fn scan(&mut self, path: &Path) {
        self.pending_scans += 1;
        self.indexer.request(Scan { path: path.into(), is_deep: self.contains(path) });
    }
}

impl State {
    pub(super) fn set_roots(&mut self, roots: Vec<PathBuf>) {
        self.analysis.set_search_roots(roots.clone());
        self.workspace.roots.clone_from(&roots);
        self.workspace.files.retain(|file| roots.iter().any(|root| file.starts_with(root)));
        roots.iter().for_each(|root| self.workspace.scan(root));
        self.published.invalidate();
    }

    pub(super) fn change_roots(&mut self, change: &WorkspaceFoldersChangeEvent) {
        let removed: Vec<_> = change.removed.iter().filter_map(|it| path_of(&it.uri)).collect();
        let kept = self.workspace.roots.iter().filter(|root| !removed.contains(root)).cloned();
        self.set_roots(kept.chain(change.added.iter().filter_map(|it| path_of(&it.uri))).collect());
        self.share_index();
    }

    pub(super) fn index_opened(&mut self, path: &Path) {
        match path.parent() {
            Some(folder) if !self.workspace.contains(path) => self.workspace.scan(folder),
            _ => self.share_index(),
        }
    }

    /// Follows files or folders that were created, changed or deleted.
    pub(super) fn disk_changed(&mut self, paths: &[PathBuf]) {
        let known = self.analysis.known_paths();
        let mut affected: BTreeSet<&Path> = paths.iter().map(PathBuf::as_path).collect();
        let is_inside = |file: &&Path| file.ancestors().any(|it| affected.contains(it));
        let loaded: Vec<&Path> = known.iter().map(|file| &**file).filter(is_inside).collect();
        affected.extend(&loaded);
        affected.retain(|&path| !self.documents.contains_key(path));
        affected.iter().for_each(|path| self.analysis.reload(path));
        let is_outdated =
            |it: PathBuf| affected.contains(&*it) && (paths.contains(&it) || !it.exists());
        if self.runs.marks.diagnostics().filter_map(|(uri, _)| path_of(uri)).any(is_outdated) {
            self.show_marks(Marks::default());
        }
        for path in
            paths.iter().filter(|path| self.workspace.may_change_index(path)).collect::<Vec<_>>()
        {
            self.workspace.scan(path);
        }
        if loaded.is_empty() {
            // A reload may have interrupted a check.
            self.published.invalidate();
        } else {
            self.refresh_client();
        }
    }

    /// The client has shown that it reports changes inside the roots, so they need no polling.
    pub(super) fn rely_on_client_watching(&mut self) {
        if self.settings.watches_files() {
            self.workspace.disk.exempt(self.workspace.roots.clone());
        }
    }

    pub(super) fn when_indexed(&mut self, task: impl FnOnce(&mut State) + Send + 'static) {
        if self.workspace.is_indexed() {
            task(self);
        } else {
            self.workspace.waiting_for_index.push(Box::new(task));
        }
    }

    fn scanned(&mut self, scan: &Scan, found: Vec<PathBuf>) {
        self.workspace.files.retain(|file| !scan.covers(file));
        self.workspace.files.extend(found);
        self.workspace.pending_scans -= 1;
        self.share_index();
        if self.workspace.is_indexed() {
            self.published.invalidate();
            std::mem::take(&mut self.workspace.waiting_for_index)
                .into_iter()
                .for_each(|it| it(self));
        }
    }

    /// Tells the analysis the files of the workspace, with open ones that are not on disk.
    pub(super) fn share_index(&mut self) {
        let open = self.documents.keys().filter(|path| FileKind::of(path).is_some());
        let files: BTreeSet<&PathBuf> = self.workspace.files.iter().chain(open).collect();
        if self.workspace.is_indexed() && !files.iter().copied().eq(&self.workspace.shared_files) {
            self.workspace.shared_files = files.into_iter().cloned().collect();
            self.analysis.set_workspace_files(self.workspace.shared_files.clone());
            self.refresh_client();
        }
    }
}

impl Workspace {
    fn may_change_index(&self, path: &Path) -> bool {
        let holds_files = || {
            self.files
                .range::<PathBuf, _>(&path.into()..)
                .next()
                .is_some_and(|it| it.starts_with(path))
        };
        match self.roots.iter().find(|root| path.starts_with(root)) {
            Some(root) if path.ancestors().take_while(|it| it != root).any(index::is_skipped) => {
                false
            }
            Some(_) => FileKind::of(path).is_some() || holds_files() || path.is_dir(),
            None => holds_files(),
        }
    }
}
