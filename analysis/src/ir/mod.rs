//! The typed program: the checker's output and the engine's input.
//!
//! It owns its data, has its names resolved and its conversions spelt out.

mod builtin;
mod command;
mod deep;
mod edit;
mod expr;
mod ids;
mod model;
mod pattern;
mod program;
mod rewrite;
mod sequence;
mod stmt;
mod ty;
mod view;

pub use builtin::*;
pub use command::*;
pub(crate) use deep::with_stack;
pub use edit::*;
pub use expr::*;
pub use ids::*;
pub use model::*;
pub use pattern::*;
pub use program::*;
pub use rewrite::*;
pub use sequence::*;
pub use stmt::*;
pub use ty::*;
pub use view::*;

/// An identifier, as the user spells it.
pub type Name = smol_str::SmolStr;

/// A range counted from the [`Origin`] of its item, so that edits above the item leave it alone.
pub type Loc = text_size::TextRange;

/// Where an item starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Origin {
    pub source: SourceId,
    pub offset: text_size::TextSize,
}
