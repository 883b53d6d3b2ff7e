//! GRS: a graph as the shell commands that build it.

mod directory;
mod edits;
mod literals;
mod read;
mod record;
mod write;

pub(crate) use self::directory::{Directory, attribute_of, read_attribute};
pub(crate) use self::edits::Outcome;
pub(crate) use self::literals::{Quoted, write_plain};
pub(crate) use self::read::{import, model_named_in};
pub(crate) use self::record::Recordings;
pub(crate) use self::write::{Options, container_type, entries, export, write_container};
