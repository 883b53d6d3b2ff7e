//! The language server, over standard input and output.

mod client;
mod completion;
pub(crate) mod connection;
mod decorations;
mod diagnostics;
mod lifecycle;
mod names;
mod outline;
mod projects;
mod runs;
mod viewer;
