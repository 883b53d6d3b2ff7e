//! The codes, one file per area.

pub(crate) mod ecore;
pub(crate) mod exprs;
pub(crate) mod files;
pub(crate) mod model;
pub(crate) mod rules;
pub(crate) mod script;
pub(crate) mod sequences;

use super::Code;

pub(super) const AREAS: &[(&str, &[&Code])] = &[
    ("Files and syntax", files::ALL),
    ("Ecore", ecore::ALL),
    ("Models", model::ALL),
    ("Rules and patterns", rules::ALL),
    ("Names, expressions and statements", exprs::ALL),
    ("Sequences and filters", sequences::ALL),
    ("Scripts", script::ALL),
];
