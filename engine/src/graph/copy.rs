//! Copies of whole graphs.

use graphlet_analysis::ir::ClassId;
use rustc_hash::FxHashMap;

use super::{Elem, GraphId, GraphRef, Side, Store};

/// From the elements of a graph to their copies.
pub(crate) type ElemMap = FxHashMap<Elem, Elem>;

impl Store {
    /// A graph with the same elements, names, unique ids and order of each class. Containers are
    /// copied; objects, graphs and elements in attributes are shared.
    pub(crate) fn copy_graph(&mut self, original: GraphId, name: &str) -> (GraphRef, ElemMap) {
        let copy = self.new_graph(name);
        let graph = copy.id();
        let mut elements = Vec::new();
        for root in [ClassId::NODE, ClassId::AEDGE] {
            for &class in self.subclasses(root) {
                // Each insertion goes first in its ring, so the last one is copied first.
                let start = elements.len();
                elements.extend(self.elements_exactly(original, class));
                elements[start..].reverse();
            }
        }
        let mut copies = ElemMap::with_capacity_and_hasher(elements.len(), Default::default());
        for old in elements {
            let (new, is_edge) = (self.allocate(graph, old.class()), self.is_edge(old));
            self.copy_attributes(old, new);
            self.copy_name(graph, old, new);
            if is_edge {
                self.arena[new.index()].ends =
                    Side::BOTH.map(|side| copies[&self.end(old, side)].index());
            }
            self.insert(graph, new, is_edge);
            copies.insert(old, new);
        }
        if self.model.unique_ids {
            self.copy_unique_ids(original, graph, &copies);
        }
        (copy, copies)
    }
}
