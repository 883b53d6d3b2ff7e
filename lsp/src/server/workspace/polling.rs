//! Notices changes on disk that the client does not report: those outside its folders, and all
//! of them if it cannot watch files.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant, SystemTime};
use std::{fs, io, thread};

use graphlet_analysis::FileSource;
use rustc_hash::FxHashMap;

use crate::disk::DiskFiles;
use crate::server::queue::Queue;

const MIN_INTERVAL: Duration = Duration::from_millis(500);
/// Polling rests this many times as long as it works.
const REST_FACTOR: u32 = 100;

/// `None` for a missing path.
type Stamp = Option<(SystemTime, u64)>;

/// The disk, with a note of how each path looked when it was read.
#[derive(Default)]
pub(super) struct PolledDisk(Mutex<Followed>);

#[derive(Default)]
struct Followed {
    stamps: FxHashMap<PathBuf, Stamp>,
    exempt_folders: Vec<PathBuf>,
}

impl PolledDisk {
    pub(super) fn start(queue: Queue) -> Arc<Self> {
        let disk = Arc::new(Self::default());
        let polled = disk.clone();
        thread::spawn(move || {
            loop {
                let start = Instant::now();
                let changed = polled.take_changed();
                if !changed.is_empty() {
                    queue.push(move |state| state.disk_changed(&changed));
                }
                thread::sleep(MIN_INTERVAL.max(start.elapsed() * REST_FACTOR));
            }
        });
        disk
    }

    pub(super) fn follow(&self, path: &Path) {
        if !self.lock().is_exempt(path) {
            let stamp = stamp(path);
            self.lock().stamps.entry(path.into()).or_insert(stamp);
        }
    }

    pub(super) fn exempt(&self, folders: Vec<PathBuf>) {
        let mut followed = self.lock();
        followed.stamps.retain(|path, _| !folders.iter().any(|folder| path.starts_with(folder)));
        followed.exempt_folders = folders;
    }

    fn take_changed(&self) -> Vec<PathBuf> {
        let stamps = self.lock().stamps.clone();
        let changed = stamps.into_iter().filter_map(|(path, old)| {
            let new = stamp(&path);
            (new != old).then(|| self.lock().stamps.insert(path.clone(), new)).map(|_| path)
        });
        changed.collect()
    }

    fn lock(&self) -> MutexGuard<'_, Followed> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Followed {
    fn is_exempt(&self, path: &Path) -> bool {
        self.exempt_folders.iter().any(|folder| path.starts_with(folder))
    }
}

impl FileSource for PolledDisk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.follow(path);
        DiskFiles.read(path)
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        self.follow(folder);
        DiskFiles.list(folder)
    }
}

fn stamp(path: &Path) -> Stamp {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
