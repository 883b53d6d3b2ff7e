//! Where text comes from: the caller's file source, decoding, and paths as users write them.

mod memory;
mod paths;
mod text;

use std::ffi::OsString;
use std::path::Path;
use std::sync::Arc;
use std::{fmt, io};

use text_size::TextRange;

pub use self::memory::MemoryFiles;
pub(crate) use self::paths::find_file;
pub use self::paths::{PathError, normalize, relative_path, resolve_path};
pub(crate) use self::text::is_word;
pub use self::text::{Encoding, decode, encode, line_index};

/// The size of the largest model, rule or script file that is analysed.
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// How deeply rule files or scripts may include each other.
pub const MAX_INCLUDE_DEPTH: usize = 64;

/// Gives the analysis its files. It is asked about each path once.
pub trait FileSource: Send + Sync {
    /// The bytes of a file. A source may stop reading after [`MAX_FILE_BYTES`] + 1 bytes.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// The names of the files and folders in `folder`; none if it cannot be listed.
    fn list(&self, folder: &Path) -> Vec<OsString>;
}

/// Why a path has no text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum FileError {
    Missing,
    TooLarge,
    Unreadable(String),
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Missing => f.write_str("the file does not exist"),
            Self::TooLarge => write!(f, "the file is larger than {} MiB", MAX_FILE_BYTES >> 20),
            Self::Unreadable(cause) => f.write_str(cause),
        }
    }
}

impl std::error::Error for FileError {}

/// A range of bytes in the decoded text of a file.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct FileRange {
    pub path: Arc<Path>,
    pub range: TextRange,
}

/// What a file holds, told by its extension.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum FileKind {
    /// `.gm`
    Model,
    /// `.grg`
    Rules,
    /// `.gri`
    IncludedRules,
    /// `.grs`
    Script,
    /// `.grsi`
    IncludedScript,
    /// `.ecore`
    Ecore,
}

impl FileKind {
    pub fn of(path: &Path) -> Option<Self> {
        Some(match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "gm" => Self::Model,
            "grg" => Self::Rules,
            "gri" => Self::IncludedRules,
            "grs" => Self::Script,
            "grsi" => Self::IncludedScript,
            "ecore" => Self::Ecore,
            _ => return None,
        })
    }
}

pub(crate) fn read_text(source: &dyn FileSource, path: &Path) -> Result<Arc<str>, FileError> {
    use io::ErrorKind::{IsADirectory, NotADirectory, NotFound};
    match source.read(path) {
        Ok(bytes) if bytes.len() > MAX_FILE_BYTES => Err(FileError::TooLarge),
        Ok(bytes) => Ok(decode(&bytes).0.into()),
        Err(error) if matches!(error.kind(), NotFound | IsADirectory | NotADirectory) => {
            Err(FileError::Missing)
        }
        Err(error) => Err(FileError::Unreadable(error.to_string())),
    }
}
