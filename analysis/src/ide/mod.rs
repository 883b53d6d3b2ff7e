//! Editor features, as methods of [`Snapshot`](crate::Snapshot) that give plain data over byte offsets.

mod formatting;
mod generated_model;
mod lenses;
mod links;
mod structure;
mod symbols;

pub use self::lenses::{Lens, LensKind};
pub use self::structure::{Fold, FoldKind};
pub use self::symbols::{FoundSymbol, Symbol, SymbolKind};
