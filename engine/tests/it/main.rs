//! Runs small scripts through the shell, on a host in memory.

mod compute;
mod debugging;
mod graph_files;
mod library;
mod sequences;
mod shell;
mod support;
mod viewer;
mod xmi;
