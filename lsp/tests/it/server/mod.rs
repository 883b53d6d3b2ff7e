//! The language server, over standard input and output.

mod client;
mod connection;
mod diagnostics;
mod lifecycle;
mod outline;
mod projects;
mod runs;
