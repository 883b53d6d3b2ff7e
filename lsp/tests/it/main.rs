//! Tests that start the real binary.

mod cli;
mod dap;
mod example;
mod fmt;
mod server;
