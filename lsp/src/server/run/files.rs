//! The files as a run sees them: what it wrote, then unsaved text, then the disk.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use base64::prelude::{BASE64_STANDARD, Engine};
use graphlet_analysis::{FileKind, FileSource, decode};
use graphlet_engine::{Host, MemoryHost, Replacement};
use tower_lsp::lsp_types::Url;

use super::Job;
use super::report::Output;
use crate::disk::{self, DiskFiles};
use crate::server::documents::path_of;

/// The most that the outputs of one run may bring to the client.
const MAX_OUTPUT_BYTES: u64 = 64 << 20;

/// Clones share their files.
#[derive(Clone)]
pub(super) struct RunFiles {
    memory: MemoryHost,
    changes: Rc<RefCell<Changes>>,
    writes_to_disk: bool,
}

#[derive(Default)]
struct Changes {
    /// With a count of the files written before, to list them in order.
    written: rustc_hash::FxHashMap<PathBuf, usize>,
    /// Files on disk that the run takes for deleted.
    removed: BTreeSet<PathBuf>,
}

impl RunFiles {
    pub(super) fn new(job: &Job) -> Self {
        let memory = MemoryHost::default();
        let open = job.documents.iter().map(|(path, it)| (path.clone(), &*it.text));
        let unsaved = job.arguments.unsaved.iter();
        for (path, text) in open.chain(unsaved.filter_map(|(uri, it)| Some((path_of(uri)?, &**it))))
        {
            // The mark overrules the encoding that an XML file declares for its saved form.
            let is_marked = FileKind::of(&path).is_none() && !text.is_ascii();
            memory.set_file(path, [if is_marked { "\u{FEFF}" } else { "" }, text].concat());
        }
        let writes_to_disk = job.settings.trusted && job.settings.run.write_outputs;
        Self { memory, changes: Rc::default(), writes_to_disk }
    }

    fn is_removed(&self, path: &Path) -> bool {
        self.changes.borrow().removed.contains(path)
    }

    pub(super) fn has_outputs_in_memory(&self) -> bool {
        !self.writes_to_disk && !self.changes.borrow().written.is_empty()
    }

    pub(super) fn open(&mut self, path: &Path) -> io::Result<Box<dyn Read>> {
        match self.memory.open(path) {
            Err(_) if !self.is_removed(path) => Ok(Box::new(File::open(path)?)),
            in_memory => in_memory,
        }
    }

    pub(super) fn create(&mut self, path: &Path) -> io::Result<Box<dyn Write>> {
        self.note_writing(path);
        if self.writes_to_disk {
            Ok(Box::new(File::create(path)?))
        } else {
            self.memory.create(path)
        }
    }

    pub(super) fn replace(&mut self, path: &Path) -> io::Result<Box<dyn Replacement>> {
        self.note_writing(path);
        if self.writes_to_disk { disk::replace(path) } else { self.memory.replace(path) }
    }

    fn note_writing(&mut self, path: &Path) {
        if self.writes_to_disk {
            // Unsaved text must not hide what the run writes.
            let _ = self.memory.remove(path);
        }
        let mut changes = self.changes.borrow_mut();
        let count = changes.written.len();
        changes.written.entry(path.into()).or_insert(count);
        changes.removed.remove(path);
    }

    pub(super) fn exists(&self, path: &Path) -> bool {
        self.memory.exists(path) || !self.is_removed(path) && path.exists()
    }

    pub(super) fn list(&self, folder: &Path) -> Vec<OsString> {
        merged_entries(self.memory.list(folder), folder, &self.changes.borrow().removed)
    }

    pub(super) fn remove(&mut self, path: &Path) -> io::Result<()> {
        let in_memory = self.memory.remove(path);
        if self.writes_to_disk {
            return fs::remove_file(path).or(in_memory);
        }
        let was_on_disk = path.is_file() && self.changes.borrow_mut().removed.insert(path.into());
        if was_on_disk { Ok(()) } else { in_memory }
    }

    pub(super) fn sources(&self) -> Arc<dyn FileSource> {
        let removed = self.changes.borrow().removed.clone();
        Arc::new(Sources { memory: self.memory.sources(), removed })
    }

    /// The files that the run has left, and a complaint if one is lost because of its size.
    pub(super) fn outputs(mut self, folder: &Path) -> (Vec<Output>, Option<String>) {
        let mut written: Vec<_> = self.changes.take().written.into_iter().collect();
        written.sort_by_key(|&(_, order)| order);
        let (mut outputs, mut complaint, mut room) = (Vec::new(), None, MAX_OUTPUT_BYTES);
        for (path, _) in written {
            let saved = self.writes_to_disk;
            let file = match saved {
                true if path.is_file() => self.open(&path),
                _ => self.memory.open(&path),
            };
            let mut bytes = Vec::new();
            let read = file.and_then(|file| file.take(room + 1).read_to_end(&mut bytes));
            let (Ok(size), Ok(uri)) = (read, Url::from_file_path(&path)) else { continue };
            let name = path.strip_prefix(folder).unwrap_or(&path).to_string_lossy().into_owned();
            if let Some(left) = room.checked_sub(size as u64) {
                room = left;
                let base64 =
                    str::from_utf8(&bytes).is_err().then(|| BASE64_STANDARD.encode(&bytes));
                let text =
                    String::from_utf8(bytes).unwrap_or_else(|it| decode(it.as_bytes()).0.into());
                outputs.push(Output { name, text, uri, saved, base64 });
            } else if !saved {
                complaint = Some(format!(
                    "{name} takes the outputs past {} MiB; the setting `writeOutputs` puts them on disk",
                    MAX_OUTPUT_BYTES >> 20
                ));
            }
        }
        (outputs, complaint)
    }
}

/// The same files for the checker.
struct Sources {
    memory: Arc<dyn FileSource>,
    removed: BTreeSet<PathBuf>,
}

impl FileSource for Sources {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        match self.memory.read(path) {
            Err(_) if !self.removed.contains(path) => DiskFiles.read(path),
            in_memory => in_memory,
        }
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        merged_entries(self.memory.list(folder), folder, &self.removed)
    }
}

fn merged_entries(
    in_memory: Vec<OsString>,
    folder: &Path,
    removed: &BTreeSet<PathBuf>,
) -> Vec<OsString> {
    let on_disk = DiskFiles.list(folder).into_iter();
    let on_disk = on_disk.filter(|name| !removed.contains(&folder.join(name)));
    on_disk.chain(in_memory).collect::<BTreeSet<_>>().into_iter().collect()
}
