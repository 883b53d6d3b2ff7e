//! Projects: root files with all that they use and include.
//!
//! The queries follow each other: [`load`] finds the files, [`model`] checks the model,
//! [`declarations`] collects the signatures, and [`check_item`] checks one body against these.

mod bodies;
mod compiled;
mod context;
mod imports;
mod locate;
mod models;
mod report;
#[cfg(test)]
mod reuse_tests;
mod signatures;
mod splices;

pub(crate) use self::bodies::{check_item, facts, recheck, with_scope};
pub use self::compiled::Compiled;
pub(crate) use self::compiled::compile;
pub(crate) use self::context::{project_of, projects_with};
pub(crate) use self::imports::load;
pub(crate) use self::locate::locate;
pub(crate) use self::models::{model, spelling};
pub(crate) use self::report::{diagnostics_from, diagnostics_in, unreadable};
pub(crate) use self::signatures::declarations;
pub(crate) use self::splices::written_range;
use crate::db::File;
use crate::diagnostics::Diagnostic;
use crate::ir::Name;
use crate::items::Item;

/// Usually one `.grg`. An import adds `.ecore` files, and a model may stand alone.
#[salsa::interned(debug)]
pub(crate) struct Project<'db> {
    #[returns(deref)]
    pub(crate) roots: Vec<File>,
}

/// An item with its package, which may come from the file that includes it.
#[derive(Debug, Clone, PartialEq, Eq, salsa::SalsaValue)]
struct Packaged<'db> {
    package: Option<Name>,
    item: Item<'db>,
}

/// A diagnostic with the item that its ranges count from.
#[derive(Debug, Clone, PartialEq, Eq, salsa::SalsaValue)]
struct Note<'db> {
    item: Item<'db>,
    diagnostic: Diagnostic,
}
