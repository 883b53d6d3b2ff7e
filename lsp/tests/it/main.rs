//! Tests that start the real binary.

mod server;
