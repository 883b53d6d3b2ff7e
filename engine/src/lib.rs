//! A graph rewrite engine for the languages of GrGen.NET.
//!
//! An [`Engine`] holds a graph and its rules, and a [`Shell`] runs scripts. Both reach files and the
//! console only through a [`Host`].
//!
//! ```
//! use graphlet_engine::{Engine, MemoryHost};
//!
//! let host = MemoryHost::default();
//! host.set_file("rules.grg", "rule link { a:Node; negative { a --> a; } modify { a --> a; } }");
//! let mut engine = Engine::load(host, "rules.grg")?;
//! engine.add_node("Node")?;
//! engine.add_node("Node")?;
//! engine.run("link*")?;
//! assert_eq!(engine.edges("Edge")?.len(), 2);
//! # Ok::<(), graphlet_engine::Error>(())
//! ```

mod builtins;
mod compute;
pub mod debug;
mod fault;
mod files;
mod formats;
mod globals;
mod graph;
mod host;
mod library;
mod machine;
mod memory;
mod objects;
mod output;
mod random;
mod rules;
mod sequence;
mod shell;
mod value;
pub mod view;

pub use fault::{Fault, FaultKind, Frame, Place};
pub use graph::Elem;
pub use host::{Cancellation, Host, MemoryHost, Replacement};
pub use library::Engine;
pub use rules::{Explanation, Match};
pub use shell::{Error, Flow, Rejection, SequenceResult, Shell};
pub use value::{Container, Object, Str, Table, Value};
