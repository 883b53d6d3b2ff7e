//! Tests that start the real binary.

mod cli;
mod example;
mod fmt;
mod server;
