//! Runs a typed program on a graph.

mod builtins;
mod compute;
mod fault;
mod files;
mod formats;
mod globals;
mod graph;
mod host;
mod machine;
mod memory;
mod objects;
mod output;
mod random;
mod rules;
mod sequence;
mod shell;
mod value;

pub use fault::{Fault, FaultKind, Frame, Place};
pub use host::{Cancellation, Host, MemoryHost, Replacement};
pub use shell::{Error, Flow, Rejection, Shell};
pub use value::{Container, Object, Str, Table, Value};
