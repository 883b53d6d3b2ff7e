//! Editor features, as methods of [`Snapshot`](crate::Snapshot) that give plain data over byte offsets.

mod formatting;
mod lenses;

pub use self::lenses::{Lens, LensKind};
