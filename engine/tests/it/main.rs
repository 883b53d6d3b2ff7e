//! Runs small scripts through the shell, on a host in memory.

mod support;
