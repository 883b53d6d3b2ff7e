//! Attribute and incidence-count indices. Each is built at its first use, and kept up from then on.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::ops::Bound;

use graphlet_analysis::ir::{AttrId, Direction, IndexId, IndexKey};
use rustc_hash::FxHashMap;

use super::arena::Index;
use super::rings::is_repeated_loop;
use super::{Elem, GraphId, Side, Store};
use crate::value::Value;

/// A key, then the unique id, which orders the elements of one key.
#[derive(Clone)]
struct Key(Value, u32);

impl Ord for Key {
    fn cmp(&self, other: &Key) -> Ordering {
        self.0.compare(&other.0).then(self.1.cmp(&other.1))
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Key) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Key) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Key {}

#[derive(Default)]
pub(super) struct Tree {
    entries: BTreeMap<Key, Elem>,
    /// Each node's key, in an incidence-count index.
    counts: FxHashMap<Index, i32>,
}

/// A walk over a range of an index. It goes on correctly after changes of the graph.
#[derive(Clone)]
pub(crate) struct IndexCursor {
    graph: GraphId,
    index: IndexId,
    lower: Bound<Key>,
    upper: Bound<Key>,
    descending: bool,
}

impl IndexCursor {
    pub(crate) fn next(&mut self, store: &Store) -> Option<Elem> {
        let mut rest = self.rest(store);
        let (key, &elem) = if self.descending { rest.next_back() } else { rest.next() }?;
        let passed = Bound::Excluded(key.clone());
        *if self.descending { &mut self.upper } else { &mut self.lower } = passed;
        Some(elem)
    }

    /// The elements that are left, in the cursor's order.
    pub(crate) fn collect(&self, store: &Store) -> Vec<Elem> {
        let rest = self.rest(store).map(|(_, &elem)| elem);
        if self.descending { rest.rev().collect() } else { rest.collect() }
    }

    /// Whether the element is among those that are left.
    pub(crate) fn contains(&self, store: &Store, elem: Elem) -> bool {
        use std::ops::RangeBounds;
        let belongs = store.graph_id_of(elem) == Some(self.graph)
            && store.model.is_a(elem.class(), store.model.index(self.index).class);
        belongs && (self.lower.as_ref(), self.upper.as_ref()).contains(&store.key(self.index, elem))
    }

    fn rest<'a>(&self, store: &'a Store) -> std::collections::btree_map::Range<'a, Key, Elem> {
        let inverted = match (&self.lower, &self.upper) {
            (Bound::Included(lower), Bound::Included(upper)) => lower > upper,
            (Bound::Unbounded, _) | (_, Bound::Unbounded) => false,
            (
                Bound::Included(lower) | Bound::Excluded(lower),
                Bound::Included(upper) | Bound::Excluded(upper),
            ) => lower >= upper,
        };
        let tree = store.tree(self.graph, self.index).filter(|_| !inverted);
        tree.map(|tree| tree.entries.range((self.lower.as_ref(), self.upper.as_ref())))
            .unwrap_or_default()
    }
}

impl Store {
    /// A cursor over the elements whose keys lie between the bounds.
    pub(crate) fn index_range(
        &mut self,
        graph: GraphId,
        index: IndexId,
        (lower, upper): (Bound<Value>, Bound<Value>),
        descending: bool,
    ) -> IndexCursor {
        self.build_index(graph, index);
        let widen = |bound: Bound<Value>, outermost: u32| match bound {
            Bound::Included(key) => Bound::Included(Key(key, outermost)),
            Bound::Excluded(key) => Bound::Excluded(Key(key, !outermost)),
            Bound::Unbounded => Bound::Unbounded,
        };
        IndexCursor {
            graph,
            index,
            lower: widen(lower, 0),
            upper: widen(upper, u32::MAX),
            descending,
        }
    }

    /// The node's key in an incidence-count index.
    pub(crate) fn incidence_count(&self, index: IndexId, node: Elem) -> i32 {
        let IndexKey::IncidenceCount { direction, edge, adjacent } = self.model.index(index).key
        else {
            return 0;
        };
        let kept = self.graph_id_of(node).and_then(|graph| self.tree(graph, index));
        if let Some(&count) = kept.and_then(|tree| tree.counts.get(&node.index())) {
            return count;
        }
        self.count_incident(node, direction, [edge, adjacent]) as i32
    }

    fn tree(&self, graph: GraphId, index: IndexId) -> Option<&Tree> {
        self.graphs[graph.index()].indices.get(index.index())?.as_ref()
    }

    fn key(&self, index: IndexId, elem: Elem) -> Key {
        let value = match self.model.index(index).key {
            IndexKey::Attribute(attribute) => self.attribute(elem, attribute).unwrap_or_default(),
            IndexKey::IncidenceCount { .. } => Value::Int(self.incidence_count(index, elem)),
        };
        Key(value, self.unique_id(elem).unwrap_or(elem.index()))
    }

    fn build_index(&mut self, graph: GraphId, index: IndexId) {
        if self.tree(graph, index).is_some() {
            return;
        }
        let elements = self.elements(graph, self.model.index(index).class);
        let entries = elements.map(|elem| (self.key(index, elem), elem)).collect();
        let mut tree = Tree { entries, ..Tree::default() };
        if let IndexKey::IncidenceCount { .. } = self.model.index(index).key {
            let count =
                |(key, node): (&Key, &Elem)| (node.index(), key.0.as_long().unwrap_or(0) as i32);
            tree.counts = tree.entries.iter().map(count).collect();
        }
        let trees = &mut self.graphs[graph.index()].indices;
        trees.resize_with(self.model.indices.len(), || None);
        trees[index.index()] = Some(tree);
        self.log.has_indices = true;
        self.update_watched();
    }

    /// Enters the element in one index, or takes it out.
    fn file(&mut self, graph: GraphId, index: IndexId, elem: Elem, enter: bool) {
        let declared = self.model.index(index);
        if self.tree(graph, index).is_none() || !self.model.is_a(elem.class(), declared.class) {
            return;
        }
        let counts = matches!(declared.key, IndexKey::IncidenceCount { .. });
        let key = self.key(index, elem);
        let Some(tree) = &mut self.graphs[graph.index()].indices[index.index()] else { return };
        if !enter {
            tree.entries.remove(&key);
            tree.counts.remove(&elem.index());
            return;
        }
        if counts {
            tree.counts.insert(elem.index(), key.0.as_long().unwrap_or(0) as i32);
        }
        tree.entries.insert(key, elem);
    }

    /// Counts the edge for its ends, or stops counting it.
    fn count_edge(&mut self, graph: GraphId, index: IndexId, counted: Elem, change: i32) {
        let IndexKey::IncidenceCount { direction, edge, adjacent } = self.model.index(index).key
        else {
            return;
        };
        for &side in Side::of(direction) {
            let (node, far) = (self.end(counted, side), self.end(counted, side.opposite()));
            if !self.model.is_a(counted.class(), edge)
                || !self.model.is_a(far.class(), adjacent)
                || is_repeated_loop(direction, side, [node, far])
            {
                continue;
            }
            let id = self.unique_id(node).unwrap_or(node.index());
            let Some(tree) = &mut self.graphs[graph.index()].indices[index.index()] else { return };
            if let Some(count) = tree.counts.get_mut(&node.index()) {
                tree.entries.remove(&Key(Value::Int(*count), id));
                *count += change;
                tree.entries.insert(Key(Value::Int(*count), id), node);
            }
        }
    }

    fn indices_of(&self, graph: GraphId) -> impl Iterator<Item = IndexId> + use<> {
        (0..self.graphs[graph.index()].indices.len()).map(IndexId::new)
    }

    fn file_everywhere(&mut self, graph: GraphId, elem: Elem, enter: bool) {
        for index in self.indices_of(graph) {
            self.file(graph, index, elem, enter);
            if self.is_edge(elem) {
                self.count_edge(graph, index, elem, if enter { 1 } else { -1 });
            }
        }
    }

    pub(super) fn index_element(&mut self, graph: GraphId, elem: Elem) {
        self.file_everywhere(graph, elem, true);
    }

    pub(super) fn unindex_element(&mut self, graph: GraphId, elem: Elem) {
        self.file_everywhere(graph, elem, false);
    }

    /// Before a retyping. A node's class also decides whether its edges count for its neighbours.
    pub(super) fn unindex_with_edges(&mut self, graph: GraphId, elem: Elem) {
        self.unindex_element(graph, elem);
        self.count_edges_of(graph, elem, -1);
    }

    pub(super) fn index_with_edges(&mut self, graph: GraphId, elem: Elem) {
        self.count_edges_of(graph, elem, 1);
        self.index_element(graph, elem);
    }

    fn count_edges_of(&mut self, graph: GraphId, node: Elem, change: i32) {
        for index in self.indices_of(graph).filter(|_| !self.is_edge(node)).collect::<Vec<_>>() {
            if let IndexKey::IncidenceCount { .. } = self.model.index(index).key {
                for edge in self.incident(node, Direction::Both).collect::<Vec<_>>() {
                    self.count_edge(graph, index, edge, change);
                }
            }
        }
    }

    fn file_attribute(&mut self, elem: Elem, attribute: AttrId, enter: bool) {
        let Some(graph) = self.graph_id_of(elem) else { return };
        for index in self.indices_of(graph) {
            if self.model.index(index).key == IndexKey::Attribute(attribute) {
                self.file(graph, index, elem, enter);
            }
        }
    }

    pub(super) fn index_attribute(&mut self, elem: Elem, attribute: AttrId) {
        self.file_attribute(elem, attribute, true);
    }

    pub(super) fn unindex_attribute(&mut self, elem: Elem, attribute: AttrId) {
        self.file_attribute(elem, attribute, false);
    }
}
