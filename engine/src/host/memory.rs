//! A host that keeps its console and files in memory.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use graphlet_analysis::{FileSource, MemoryFiles, normalize};

use super::{Cancellation, Host, Replacement};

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
    files: BTreeMap<PathBuf, Vec<u8>>,
}

impl MemoryHost {
    /// Ends a run with an error once the process needs more than `bytes` of memory.
    pub fn with_memory_limit(self, bytes: u64) -> MemoryHost {
        MemoryHost { memory_limit: Some(bytes), ..self }
    }

    /// Adds or replaces a file.
    pub fn set_file(&self, path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) {
        self.contents.borrow_mut().files.insert(path.into(), bytes.into());
    }

    /// A file that was set, or that a run has written.
    pub fn file(&self, path: impl AsRef<Path>) -> Option<Vec<u8>> {
        self.contents.borrow().files.get(path.as_ref()).cloned()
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
        Ok(Box::new(Cursor::new(self.file(path).ok_or(io::ErrorKind::NotFound)?)))
    }

    fn create(&mut self, path: &Path) -> io::Result<Box<dyn Write>> {
        self.set_file(path, []);
        Ok(Box::new(GrowingFile { host: self.clone(), path: path.into() }))
    }

    fn replace(&mut self, path: &Path) -> io::Result<Box<dyn Replacement>> {
        Ok(Box::new(PendingFile { host: self.clone(), path: path.into(), bytes: Vec::new() }))
    }

    fn sources(&self) -> Arc<dyn FileSource> {
        let mut sources = MemoryFiles::default();
        for (path, bytes) in &self.contents.borrow().files {
            sources.insert(path, bytes.clone());
        }
        Arc::new(sources)
    }

    fn exists(&self, path: &Path) -> bool {
        self.contents.borrow().files.keys().any(|file| file.starts_with(path))
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        let (contents, folder) = (self.contents.borrow(), &normalize(folder));
        let names =
            contents.files.keys().filter_map(|file| file.strip_prefix(folder).ok()?.iter().next());
        let mut entries: Vec<_> = names.map(OsString::from).collect();
        entries.dedup();
        entries
    }

    fn remove(&mut self, path: &Path) -> io::Result<()> {
        self.contents.borrow_mut().files.remove(path).ok_or(io::ErrorKind::NotFound)?;
        Ok(())
    }

    fn memory_limit(&self) -> Option<u64> {
        self.memory_limit
    }

    fn cancellation(&self) -> Cancellation {
        self.cancellation.clone()
    }
}

struct GrowingFile {
    host: MemoryHost,
    path: PathBuf,
}

impl Write for GrowingFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.host.contents.borrow_mut().files.entry(self.path.clone()).or_default().write(bytes)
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
        self.bytes.write(bytes)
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
