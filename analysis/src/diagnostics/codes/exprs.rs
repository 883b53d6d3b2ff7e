//! Codes about names, types, expressions and statements.

crate::diagnostics::declare_codes! {}
