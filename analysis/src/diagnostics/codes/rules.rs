//! Codes about rules and patterns.

crate::diagnostics::declare_codes! {}
