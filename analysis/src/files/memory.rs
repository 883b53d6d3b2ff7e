//! A file source that lives in memory.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use super::{FileSource, normalize};

/// Files held in memory, for embedders and tests.
#[derive(Debug, Clone, Default)]
pub struct MemoryFiles {
    files: BTreeMap<PathBuf, Vec<u8>>,
}

impl MemoryFiles {
    pub fn insert(&mut self, path: impl AsRef<Path>, bytes: impl Into<Vec<u8>>) {
        self.files.insert(normalize(path.as_ref()), bytes.into());
    }

    /// Splits a text into files at each line `//- /path`, and returns the first file's path too.
    /// Text before the first such line becomes `/main.grg`.
    pub fn from_fixture(fixture: &str) -> (Self, PathBuf) {
        let mut parts = vec![(PathBuf::from("/main.grg"), String::new())];
        for line in fixture.split_inclusive('\n') {
            if let Some(path) = line.trim().strip_prefix("//- ") {
                parts.push((Path::new("/").join(path), String::new()));
            } else if let Some((_, text)) = parts.last_mut() {
                text.push_str(line);
            }
        }
        if parts.len() > 1 && parts[0].1.trim().is_empty() {
            parts.remove(0);
        }
        let first = parts[0].0.clone();
        let mut files = Self::default();
        parts.into_iter().for_each(|(path, text)| files.insert(path, text));
        (files, first)
    }
}

impl FileSource for MemoryFiles {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.files.get(path).cloned().ok_or_else(|| io::ErrorKind::NotFound.into())
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        let below = self.files.keys().filter_map(|path| path.strip_prefix(folder).ok());
        let names: BTreeSet<_> = below.filter_map(|rest| rest.iter().next()).collect();
        names.into_iter().map(ToOwned::to_owned).collect()
    }
}
