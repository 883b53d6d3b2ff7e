//! Tests that start the real binary.

mod example;
mod fmt;
mod server;
