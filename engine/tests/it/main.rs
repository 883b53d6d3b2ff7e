//! Runs small scripts through the shell, on a host in memory.

mod compute;
mod debugging;
mod graph_files;
mod hard_files;
mod includes;
mod library;
mod matching;
mod planning;
mod rewriting;
mod sequences;
mod shell;
mod stopping;
mod support;
mod viewer;
mod why;
mod xmi;
