//! The store that holds the elements of all graphs.
//!
//! One arena serves every graph, so an element reads its attributes and walks its edges without
//! knowing its graph. Every change goes through [`Store`], which keeps names, unique ids, indices
//! and the change log in step.

mod arena;
mod attributes;
mod by_number;
mod census;
mod copy;
mod edit;
mod handle;
mod indices;
mod layout;
mod log;
mod names;
mod reading;
mod rings;
#[cfg(test)]
mod tests;
mod unique;
mod visited;

use std::any::Any;
use std::cell::Cell;
use std::rc::{Rc, Weak};
use std::sync::Arc;

use graphlet_analysis::ir::{ClassId, Model, Name};

pub use arena::Elem;
pub(crate) use arena::Index;
use arena::{Arena, Flag};
use attributes::Attributes;
pub(crate) use census::ClassFilter;
pub(crate) use copy::ElemMap;
pub(crate) use edit::NewElement;
pub(crate) use handle::GraphId;
pub(crate) use handle::GraphRef;
use handle::{Dropped, Handle};
pub(crate) use indices::IndexCursor;
use layout::Layout;
pub(crate) use layout::initial_value;
use log::Log;
pub(crate) use log::{Change, Listener, Mark};
pub(crate) use names::ElemName;
pub(crate) use reading::Reading;
pub(crate) use rings::{ClassRing, Side};

use crate::fault::{Fault, fail};

pub(crate) struct Store {
    model: Arc<Model>,
    layout: Layout,
    arena: Arena,
    attributes: Attributes,
    texts: names::Texts,
    visited: visited::Flags,
    graphs: Vec<Graph>,
    free_graphs: Vec<GraphId>,
    dropped: Dropped,
    /// The id that the next graph prints.
    pub(crate) next_graph_number: u32,
    log: Log,
    attribute_writes: u64,
    /// Whether a change concerns more than the element: the log, an observer or an index.
    watched: bool,
}

/// Two are equal only if a graph has kept its elements and their attributes in between.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Version(GraphId, u32, [u64; 2]);

/// What the store keeps for one graph.
#[derive(Default)]
struct Graph {
    handle: Weak<Handle>,
    name: Name,
    number: u32,
    changes: u64,
    /// A hash of its structure, and the number of changes at that time.
    fingerprint: Cell<Option<(u64, u64)>>,
    /// The elements of exactly each class.
    rings: Vec<rings::ClassRing>,
    names: names::Names,
    unique: unique::UniqueIds,
    /// Each is built at its first use.
    indices: Vec<Option<indices::Tree>>,
    extras: Option<Box<dyn Any>>,
}

impl Store {
    pub(crate) fn new(model: Arc<Model>) -> Store {
        Store {
            layout: Layout::new(&model),
            model,
            arena: Arena::new(),
            attributes: Attributes::new(),
            texts: names::Texts::default(),
            visited: visited::Flags::default(),
            graphs: Vec::new(),
            free_graphs: Vec::new(),
            dropped: Dropped::default(),
            next_graph_number: 0,
            log: Log::default(),
            attribute_writes: 0,
            watched: false,
        }
    }

    #[inline]
    pub(crate) fn model(&self) -> &Model {
        &self.model
    }

    pub(crate) fn new_graph(&mut self, name: &str) -> GraphRef {
        self.free_dropped_graphs();
        let id = self.free_graphs.pop().unwrap_or_else(|| {
            self.graphs.push(Graph::default());
            GraphId(self.graphs.len() as u32 - 1)
        });
        let handle = Rc::new(Handle::new(id, self.dropped.clone()));
        self.graphs[id.index()] = Graph {
            handle: Rc::downgrade(&handle),
            name: name.into(),
            number: self.next_graph_number,
            rings: vec![rings::ClassRing::default(); self.model.classes.len()],
            ..Graph::default()
        };
        self.next_graph_number += 1;
        GraphRef(handle)
    }

    /// Frees the elements of the graphs that nothing refers to any more.
    fn free_dropped_graphs(&mut self) {
        while let Some(id) = self.dropped.pop() {
            for elem in self.all_elements(id).collect::<Vec<_>>() {
                self.arena[elem.index()].set(Flag::Alive, false);
                self.bury(elem.index());
            }
            self.graphs[id.index()] = Graph::default();
            self.free_graphs.push(id);
        }
    }

    pub(crate) fn graph_name(&self, graph: GraphId) -> &str {
        &self.graphs[graph.index()].name
    }

    pub(crate) fn set_graph_name(&mut self, graph: GraphId, name: &str) {
        self.graphs[graph.index()].name = name.into();
    }

    /// The id that scripts see.
    pub(crate) fn graph_number(&self, graph: GraphId) -> u32 {
        self.graphs[graph.index()].number
    }

    /// How often an element was added, removed, retyped or redirected.
    pub(crate) fn changes(&self, graph: GraphId) -> u64 {
        self.graphs[graph.index()].changes
    }

    /// The hash of the graph's structure, which is computed anew only after a change.
    #[inline(always)]
    pub(crate) fn fingerprint(&self, graph: GraphId, compute: impl FnOnce() -> u64) -> u64 {
        let Graph { changes, fingerprint, .. } = &self.graphs[graph.index()];
        match fingerprint.get() {
            Some((hash, then)) if then == *changes => hash,
            _ => {
                let hash = compute();
                fingerprint.set(Some((hash, *changes)));
                hash
            }
        }
    }

    pub(crate) fn version(&self, graph: GraphId) -> Version {
        Version(graph, self.graph_number(graph), [self.changes(graph), self.attribute_writes])
    }

    /// What a file format remembers about a graph beyond its elements.
    pub(crate) fn extras<T: Any>(&self, graph: GraphId) -> Option<&T> {
        self.graphs[graph.index()].extras.as_ref()?.downcast_ref()
    }

    pub(crate) fn take_extras<T: Any>(&mut self, graph: GraphId) -> Option<T> {
        let extras = self.graphs[graph.index()].extras.take_if(|extras| extras.is::<T>())?;
        extras.downcast().ok().map(|extras| *extras)
    }

    pub(crate) fn set_extras(&mut self, graph: GraphId, extras: impl Any) {
        self.graphs[graph.index()].extras = Some(Box::new(extras));
    }

    /// Whether the element is still in its graph.
    #[inline(always)]
    pub(crate) fn is_alive(&self, elem: Elem) -> bool {
        self.arena.living(elem).is_some()
    }

    #[inline(always)]
    pub(crate) fn check_alive(&self, elem: Elem) -> Result<(), Fault> {
        if self.is_alive(elem) { Ok(()) } else { Err(self.deleted(elem)) }
    }

    #[cold]
    fn deleted(&self, elem: Elem) -> Fault {
        let kind = if self.is_edge(elem) { "edge" } else { "node" };
        let class = &self.model.class(elem.class()).name;
        Fault::new(format!("this {kind} of type `{class}` has been deleted"))
    }

    #[inline]
    pub(crate) fn is_edge(&self, elem: Elem) -> bool {
        self.layout.class(elem.class()).is_edge
    }

    /// The element as a value.
    #[inline]
    pub(crate) fn value(&self, elem: Elem) -> crate::value::Value {
        use crate::value::Value;
        if self.is_edge(elem) { Value::Edge(elem) } else { Value::Node(elem) }
    }

    /// The graph that holds the element, unless it has been deleted.
    #[inline(always)]
    pub(crate) fn graph_id_of(&self, elem: Elem) -> Option<GraphId> {
        self.arena.living(elem).map(|_| self.arena.graph(elem.index()))
    }

    pub(crate) fn graph_of(&self, elem: Elem) -> Option<GraphRef> {
        self.graphs[self.graph_id_of(elem)?.index()].handle.upgrade().map(GraphRef)
    }

    /// `class` and then its subclasses, in the order in which a search visits them.
    #[inline]
    pub(crate) fn subclasses(&self, class: ClassId) -> &[ClassId] {
        &self.layout.class(class).subclasses
    }

    fn check_concrete(&self, class: ClassId) -> Result<(), Fault> {
        let class = self.model.class(class);
        if class.is_abstract {
            fail!("`{}` is abstract, so it has no elements of its own", class.name);
        }
        Ok(())
    }
}
