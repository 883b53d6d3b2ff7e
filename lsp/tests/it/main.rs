//! Tests that start the real binary.

mod example;
mod server;
