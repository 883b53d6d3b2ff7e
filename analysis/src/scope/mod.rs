//! The global names that bodies resolve against.

mod definition;

pub(crate) use self::definition::Definition;
