//! The store that holds the elements of all graphs.

use std::rc::Rc;
use std::sync::Arc;

use graphlet_analysis::ir::Model;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Elem(u32, u32);

#[derive(Clone, Debug)]
pub struct GraphRef(Rc<()>);

impl PartialEq for GraphRef {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for GraphRef {}

impl std::hash::Hash for GraphRef {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        Rc::as_ptr(&self.0).hash(state);
    }
}

pub(crate) struct Store;

impl Store {
    pub(crate) fn new(_model: Arc<Model>) -> Store {
        Store
    }

    pub(crate) fn new_graph(&mut self, _name: &str) -> GraphRef {
        GraphRef(Rc::new(()))
    }
}
