//! Codes about graph models.

crate::diagnostics::declare_codes! {}
