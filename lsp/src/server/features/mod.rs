//! The requests that only read: each asks the analysis and puts its answer in the protocol's terms.

pub(super) mod completion;
pub(super) mod decorations;
pub(super) mod formatting;
pub(super) mod generated_model;
pub(super) mod hierarchy;
pub(super) mod lenses;
pub(super) mod links;
pub(super) mod navigation;
pub(super) mod outline;
pub(super) mod problems;
pub(super) mod rename;

use tower_lsp::lsp_types::{MarkupContent, MarkupKind};

fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}
