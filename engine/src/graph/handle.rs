//! References to graphs. A graph lives as long as one is left.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

/// A graph's position in the store. It is valid while a [`GraphRef`] to the graph exists.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct GraphId(pub(super) u32);

impl GraphId {
    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A graph as a value. Clones refer to the same graph.
#[derive(Clone, Debug)]
pub struct GraphRef(pub(super) Rc<Handle>);

impl GraphRef {
    #[inline(always)]
    pub(crate) fn id(&self) -> GraphId {
        self.0.id
    }
}

impl PartialEq for GraphRef {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for GraphRef {}

impl Hash for GraphRef {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id().hash(state);
    }
}

#[derive(Debug)]
pub(super) struct Handle {
    id: GraphId,
    dropped: Dropped,
}

impl Handle {
    pub(super) fn new(id: GraphId, dropped: Dropped) -> Handle {
        Handle { id, dropped }
    }
}

impl Drop for Handle {
    fn drop(&mut self) {
        self.dropped.0.borrow_mut().push(self.id);
    }
}

/// The graphs whose elements the store has yet to free.
#[derive(Clone, Debug, Default)]
pub(super) struct Dropped(Rc<RefCell<Vec<GraphId>>>);

impl Dropped {
    pub(super) fn pop(&self) -> Option<GraphId> {
        self.0.borrow_mut().pop()
    }
}
