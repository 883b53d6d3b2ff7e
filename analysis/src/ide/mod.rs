//! Editor features, as methods of [`Snapshot`](crate::Snapshot) that give plain data over byte offsets.

mod calls;
mod completion;
mod dependents;
mod describe;
mod doc_comments;
mod fixes;
#[cfg(test)]
mod fixture;
mod formatting;
mod generated_model;
mod generated_names;
mod glossary;
mod hierarchy;
mod highlighting;
mod hover;
mod inlay_hints;
mod lenses;
mod links;
mod lints;
mod navigation;
mod references;
mod rename;
mod roles;
mod signature_help;
mod structure;
mod symbols;
mod units;
mod untyped;

pub use self::completion::{CompletionItem, CompletionKind};
pub use self::fixes::QuickFix;
pub use self::hierarchy::{Calls, HierarchyItem};
pub use self::highlighting::{Token, TokenKind};
pub use self::hover::Hover;
pub use self::inlay_hints::{InlayHint, InlayKind};
pub use self::lenses::{Lens, LensKind};
pub(crate) use self::lints::with_lints;
pub use self::navigation::Navigation;
pub use self::references::Reference;
pub use self::rename::{Refusal, Rename};
pub use self::roles::Role;
pub use self::signature_help::{Overload, SignatureHelp};
pub use self::structure::{Fold, FoldKind};
pub use self::symbols::{FoundSymbol, Symbol, SymbolKind, has_letters_in_order};
