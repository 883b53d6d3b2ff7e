//! Shell scripts: their commands, each checked against the model and rules in force at its line.
//!
//! The engine checks a command just before it runs it. [`walk`] does the same for a whole script
//! without running it, and follows what can be known of its state.

mod check;
mod commands;
mod complete;
mod console;
mod edits;
mod embedded;
mod includers;
mod lines;
mod reader;
mod scanner;
mod sources;
#[cfg(test)]
mod tests;
mod usage;
mod values;
mod walk;

pub use self::check::{Checked, Context, check};
pub use self::commands::Form;
pub(crate) use self::commands::parts_after;
pub use self::complete::complete;
pub(crate) use self::complete::{path_start, takes_variable};
pub use self::console::check_expression;
pub use self::lines::{Branches, Line, lines};
pub use self::reader::{read_data_command, read_literal};
pub use self::scanner::Quoting;
pub use self::sources::{Finder, GraphFormat, Import, Missing, Wanted, folders_up_to};
pub(crate) use self::walk::{diagnostics, walk};
pub use crate::files::MAX_INCLUDE_DEPTH;
