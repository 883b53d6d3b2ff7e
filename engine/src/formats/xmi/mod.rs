//! XMI, as the Eclipse Modeling Framework reads and writes it.
//!
//! An object is a node and a reference an edge. What a graph cannot hold of a file is kept beside
//! it in [`extras::Extras`], so that an export loses nothing.

mod export;
mod extras;
mod import;
mod improvised;
mod links;
mod schema;
mod validate;
mod values;

pub(crate) use export::export;
pub(crate) use extras::adopt_extras;
pub(crate) use import::import;
pub(crate) use validate::validate;

use crate::graph::{Elem, Store};

const XMI_URI: &str = "http://www.omg.org/XMI";
const XSI_URI: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// An element as a message names it.
fn describe(store: &Store, elem: Elem) -> String {
    format!("`{}:{}`", store.name(elem), store.model().class(elem.class()).name)
}
