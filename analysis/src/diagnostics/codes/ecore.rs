//! Codes about Ecore metamodels.

crate::diagnostics::declare_codes! {}
