//! The `graphlet` binary.

fn main() {}
