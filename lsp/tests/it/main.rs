//! Tests that start the real binary.

mod cli;
mod dap;
mod example;
mod fmt;
mod folder;
mod limits;
mod manual;
mod saved_files;
mod server;
#[cfg(unix)]
mod writing;
