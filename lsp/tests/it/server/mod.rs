//! The language server, over standard input and output.

mod client;
mod completion;
pub(crate) mod connection;
mod decorations;
mod diagnostics;
mod lifecycle;
mod limits;
mod names;
mod outline;
mod projects;
mod runs;
mod viewer;
