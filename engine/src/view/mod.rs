//! Pictures of graphs and patterns.
//!
//! A [`Scene`] is a copy of what there is to draw. A [`Viewer`] chooses the part of it to show,
//! lays that out and gives a [`Drawing`], which the page from [`page`] displays.

mod capture;
mod drawing;
mod formats;
mod geometry;
mod layout;
mod look;
mod page;
mod pattern;
mod routes;
mod scene;
mod selection;
mod svg;
mod viewer;

pub(crate) use capture::Marked;
pub use drawing::Drawing;
pub(crate) use formats::dump;
pub use layout::Layout;
pub(crate) use look::Mark;
pub use page::page;
pub use scene::Scene;
pub use viewer::{Request, Viewer};
