//! Breakpoints on lines.

use std::path::{Path, PathBuf};

use graphlet_analysis::normalize;
use rustc_hash::FxHashMap;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breakpoint {
    /// From 1.
    pub line: u32,
    /// An expression as in a sequence, over the variables at that place.
    pub condition: Option<String>,
}

/// The breakpoints of all files.
#[derive(Default)]
pub struct Breakpoints(FxHashMap<FileKey, Vec<Breakpoint>>);

/// A path in the one spelling that all its others lead to.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct FileKey(PathBuf);

impl FileKey {
    pub(super) fn new(path: &Path) -> Self {
        let path = normalize(&std::path::absolute(path).unwrap_or_else(|_| path.into()));
        Self(if cfg!(windows) { path.as_os_str().to_ascii_lowercase().into() } else { path })
    }
}

impl Breakpoints {
    /// Replaces the breakpoints of one file.
    pub fn set(&mut self, path: &Path, breakpoints: Vec<Breakpoint>) {
        self.0.insert(FileKey::new(path), breakpoints);
        self.0.retain(|_, breakpoints| !breakpoints.is_empty());
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn on(&self, file: &FileKey, lines: impl Fn(u32) -> bool) -> Vec<Breakpoint> {
        self.0.get(file).into_iter().flatten().filter(|it| lines(it.line)).cloned().collect()
    }
}
