//! Editor features, as methods of [`Snapshot`](crate::Snapshot) that give plain data over byte offsets.

mod completion;
mod describe;
mod doc_comments;
#[cfg(test)]
mod fixture;
mod formatting;
mod generated_model;
mod generated_names;
mod hover;
mod lenses;
mod links;
mod navigation;
mod references;
mod rename;
mod structure;
mod symbols;
mod units;

pub use self::completion::{CompletionItem, CompletionKind};
pub use self::hover::Hover;
pub use self::lenses::{Lens, LensKind};
pub use self::navigation::Navigation;
pub use self::references::Reference;
pub use self::rename::{Refusal, Rename};
pub use self::structure::{Fold, FoldKind};
pub use self::symbols::{FoundSymbol, Symbol, SymbolKind};
