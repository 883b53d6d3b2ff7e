//! The requests that only read: each asks the analysis and puts its answer in the protocol's terms.

pub(super) mod formatting;
pub(super) mod generated_model;
pub(super) mod lenses;
pub(super) mod links;
pub(super) mod outline;
pub(super) mod problems;
