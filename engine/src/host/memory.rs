//! A host that keeps its console and files in memory.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use graphlet_analysis::{FileSource, normalize};

use super::{Cancellation, Host, Replacement};

/// A run that writes without end fails here, and not the process.
const MAX_WRITTEN_BYTES: usize = 1 << 30;

/// Clones share their contents, so keep one to see what a run did with the other.
#[derive(Clone, Default)]
pub struct MemoryHost {
    contents: Rc<RefCell<Contents>>,
    cancellation: Cancellation,
    memory_limit: Option<u64>,
}

#[derive(Default)]
struct Contents {
    printed: String,
    reported: String,
    files: Files,
}

/// A clone copies no bytes.
#[derive(Clone, Default)]
struct Files(BTreeMap<PathBuf, Bytes>);

#[derive(Clone, Default)]
struct Bytes(Arc<Vec<u8>>);

impl AsRef<[u8]> for Bytes {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl FileSource for Files {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        Ok(self.0.get(path).ok_or(io::ErrorKind::NotFound)?.0.to_vec())
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        let folder = normalize(folder);
        let names = self.0.keys().filter_map(|file| file.strip_prefix(&folder).ok()?.iter().next());
        let mut entries: Vec<_> = names.map(OsString::from).collect();
        entries.dedup();
        entries
    }
}

impl MemoryHost {
    /// Ends a run with an error once the process needs more than `bytes` of memory.
    pub fn with_memory_limit(self, bytes: u64) -> MemoryHost {
        MemoryHost { memory_limit: Some(bytes), ..self }
    }

    /// Adds or replaces a file.
    pub fn set_file(&self, path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) {
        let (path, bytes) = (normalize(&path.into()), Bytes(Arc::new(bytes.into())));
        self.contents.borrow_mut().files.0.insert(path, bytes);
    }

    /// A file that was set, or that a run has written.
    pub fn file(&self, path: impl AsRef<Path>) -> Option<Vec<u8>> {
        self.contents.borrow().files.read(&normalize(path.as_ref())).ok()
    }

    /// The result lines and emitted text so far.
    pub fn printed(&self) -> String {
        self.contents.borrow().printed.clone()
    }

    /// The warnings and notes so far.
    pub fn reported(&self) -> String {
        self.contents.borrow().reported.clone()
    }
}

impl Host for MemoryHost {
    fn print(&mut self, text: &str) -> io::Result<()> {
        self.contents.borrow_mut().printed.push_str(text);
        Ok(())
    }

    fn report(&mut self, line: &str) {
        self.contents.borrow_mut().reported.extend([line, "\n"]);
    }

    fn open(&mut self, path: &Path) -> io::Result<Box<dyn Read>> {
        let bytes = self.contents.borrow().files.0.get(&normalize(path)).cloned();
        Ok(Box::new(Cursor::new(bytes.ok_or(io::ErrorKind::NotFound)?)))
    }

    fn create(&mut self, path: &Path) -> io::Result<Box<dyn Write>> {
        self.set_file(path, []);
        Ok(Box::new(GrowingFile { host: self.clone(), path: normalize(path) }))
    }

    fn replace(&mut self, path: &Path) -> io::Result<Box<dyn Replacement>> {
        Ok(Box::new(PendingFile { host: self.clone(), path: path.into(), bytes: Vec::new() }))
    }

    fn sources(&self) -> Arc<dyn FileSource> {
        Arc::new(self.contents.borrow().files.clone())
    }

    fn exists(&self, path: &Path) -> bool {
        let path = normalize(path);
        self.contents.borrow().files.0.keys().any(|file| file.starts_with(&path))
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        self.contents.borrow().files.list(folder)
    }

    fn remove(&mut self, path: &Path) -> io::Result<()> {
        self.contents
            .borrow_mut()
            .files
            .0
            .remove(&normalize(path))
            .ok_or(io::ErrorKind::NotFound)?;
        Ok(())
    }

    fn memory_limit(&self) -> Option<u64> {
        self.memory_limit
    }

    fn cancellation(&self) -> Cancellation {
        self.cancellation.clone()
    }
}

fn append(file: &mut Vec<u8>, bytes: &[u8]) -> io::Result<usize> {
    if file.len() + bytes.len() > MAX_WRITTEN_BYTES {
        let limit = MAX_WRITTEN_BYTES >> 20;
        return Err(io::Error::other(format!("a file in memory has at most {limit} MiB")));
    }
    file.try_reserve(bytes.len())?;
    file.write(bytes)
}

struct GrowingFile {
    host: MemoryHost,
    path: PathBuf,
}

impl Write for GrowingFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let files = &mut self.host.contents.borrow_mut().files;
        append(Arc::make_mut(&mut files.0.entry(self.path.clone()).or_default().0), bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct PendingFile {
    host: MemoryHost,
    path: PathBuf,
    bytes: Vec<u8>,
}

impl Write for PendingFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        append(&mut self.bytes, bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Replacement for PendingFile {
    fn commit(self: Box<Self>) -> io::Result<()> {
        self.host.set_file(self.path, self.bytes);
        Ok(())
    }
}
