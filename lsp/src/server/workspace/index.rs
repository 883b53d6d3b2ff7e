//! Lists the files of our languages, in the background.

use std::path::{Path, PathBuf};
use std::sync::{Arc, mpsc};
use std::thread;

use graphlet_analysis::FileKind;
use walkdir::WalkDir;

use super::polling::PolledDisk;
use crate::server::queue::Queue;

/// Scans happen one after the other, so a later one has the last word.
pub(super) struct Indexer(mpsc::Sender<Scan>);

pub(super) struct Scan {
    /// A file or a folder, which may be gone.
    pub(super) path: PathBuf,
    pub(super) is_deep: bool,
}

impl Indexer {
    pub(super) fn start(queue: Queue, disk: Arc<PolledDisk>) -> Self {
        let (requests, scans) = mpsc::channel::<Scan>();
        thread::spawn(move || {
            for scan in scans {
                let found = scan.find_files(&disk);
                queue.push(move |state| state.scanned(&scan, found));
            }
        });
        Self(requests)
    }

    pub(super) fn request(&self, scan: Scan) {
        // The thread ends only after this sender is dropped.
        let _ = self.0.send(scan);
    }
}

impl Scan {
    pub(super) fn covers(&self, file: &Path) -> bool {
        let below = file.strip_prefix(&self.path);
        below.is_ok_and(|below| below.components().count() <= self.max_depth())
    }

    fn max_depth(&self) -> usize {
        if self.is_deep { usize::MAX } else { 1 }
    }

    fn find_files(&self, disk: &PolledDisk) -> Vec<PathBuf> {
        let walk = WalkDir::new(&self.path).max_depth(self.max_depth()).into_iter();
        let entries = walk.filter_entry(|entry| {
            entry.depth() == 0 || !(entry.file_type().is_dir() && is_skipped(entry.path()))
        });
        let mut files = Vec::new();
        for entry in entries.filter_map(Result::ok) {
            if entry.file_type().is_dir() {
                if entry.depth() < self.max_depth() {
                    disk.follow(entry.path());
                }
            } else if FileKind::of(entry.path()).is_some() {
                files.push(entry.into_path());
            }
        }
        files
    }
}

/// Hidden folders, and those that tools fill.
pub(super) fn is_skipped(folder: &Path) -> bool {
    let name = folder.file_name().unwrap_or_default().to_string_lossy();
    name.starts_with('.') || name == "node_modules" || folder.join("CACHEDIR.TAG").exists()
}
