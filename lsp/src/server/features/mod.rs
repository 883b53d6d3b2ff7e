//! The requests that only read: each asks the analysis and puts its answer in the protocol's terms.

pub(super) mod lenses;
pub(super) mod problems;
