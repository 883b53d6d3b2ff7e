//! Codes about sequences and filter calls.

crate::diagnostics::declare_codes! {}
