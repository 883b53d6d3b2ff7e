//! Codes about shell scripts.

crate::diagnostics::declare_codes! {}
