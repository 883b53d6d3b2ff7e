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
//!
//! # Stability
//!
//! What this documentation shows follows semantic versioning. Items that it hides serve the
//! `graphlet` binary, and may change in any release.

mod builtins;
mod compute;
#[doc(hidden)]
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
#[doc(hidden)]
pub mod view;

pub use fault::{Fault, Frame, Place};
pub use graph::Elem;
pub use graphlet_analysis::FileSource;
pub use host::{Cancellation, Host, MemoryHost, Replacement};
pub use library::Engine;
pub use rules::Match;
pub use shell::{Error, Flow, Rejection, Shell};
pub use value::{Container, Object, Str, Table, Value};
#[doc(hidden)]
pub use {rules::Explanation, shell::SequenceResult};
