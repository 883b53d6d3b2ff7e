//! The language server, over standard input and output.

mod client;
mod connection;
mod diagnostics;
mod lifecycle;
mod projects;
mod runs;
