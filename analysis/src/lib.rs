//! Syntax trees and Ecore to a typed program.

mod body;
mod builtins;
mod clauses;
mod db;
mod diagnostics;
pub mod ecore;
mod facade;
mod files;
mod items;
mod model;
mod patterns;
mod project;
mod scope;
mod sequence;

pub use self::diagnostics::{Code, FileDiagnostic, Fix, Label, Severity, TextEdit, closest_name};
pub use self::files::{
    Encoding, FileError, FileKind, FileRange, FileSource, MAX_FILE_BYTES, MemoryFiles, PathError,
    decode, encode, line_index, normalize, relative_path, resolve_path,
};

pub mod ide;
pub mod ir;
pub mod script;
pub use self::facade::{Analysis, CancellationToken, Cancelled, Snapshot};
pub use self::project::Compiled;
