//! A graph as arrays, with each node coloured by its surroundings.

use std::hash::BuildHasher;

use graphlet_analysis::ir::{ClassId, ClassKind, Directedness, Type};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::graph::{Elem, GraphId, Side, Store};
use crate::value::Value;

/// How far a node's colour looks. More would take long on chains, and the search sees the rest.
const ROUNDS: usize = 6;

/// An edge, seen from one of its ends.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) neighbour: u32,
    pub(super) label: u64,
    pub(super) edge: Elem,
}

pub(super) struct Shape {
    pub(super) nodes: Vec<Elem>,
    /// Nodes that an isomorphism can pair have equal colours.
    pub(super) colours: Vec<u64>,
    /// Those of one node lie together, ordered by neighbour and label.
    links: Vec<Link>,
    starts: Vec<usize>,
}

/// The finishing step of SplitMix64, so that sums of hashes do not cancel out.
#[inline]
pub(super) fn mix(first: u64, second: u64) -> u64 {
    let mut bits = first.wrapping_mul(0x9E37_79B9_7F4A_7C15).wrapping_add(second).wrapping_add(1);
    bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ bits >> 31
}

/// Cheaper than [`mix`], and as good for two numbers that are hashes already.
#[inline(always)]
fn fold(first: u64, second: u64) -> u64 {
    let product = u128::from(first) * u128::from(!second);
    (product >> 64) as u64 ^ product as u64
}

/// The side of an edge that counts in comparisons: an undirected edge has none.
pub(super) fn orientation(store: &Store, edge: Elem, side: Side) -> Option<Side> {
    let kind = store.model().class(edge.class()).kind;
    (kind != ClassKind::Edge(Directedness::Undirected)).then_some(side)
}

impl Shape {
    /// `label` gets nodes with no side, and edges with their [`orientation`].
    pub(super) fn new(
        store: &Store,
        graph: GraphId,
        mut label: impl FnMut(Elem, Option<Side>) -> u64,
    ) -> Shape {
        let mut nodes = Vec::with_capacity(store.count(graph, ClassId::NODE));
        store.elements(graph, ClassId::NODE).for_each(|node| nodes.push(node));
        let numbers: FxHashMap<Elem, u32> = nodes.iter().copied().zip(0..).collect();
        let mut links = Vec::with_capacity(2 * store.count(graph, ClassId::AEDGE));
        let mut starts = Vec::with_capacity(nodes.len() + 1);
        for &node in &nodes {
            let start = links.len();
            starts.push(start);
            for side in Side::BOTH {
                for edge in store.edges_at(node, side) {
                    let neighbour = numbers[&store.end(edge, side.opposite())];
                    let label = label(edge, orientation(store, edge, side));
                    links.push(Link { neighbour, label, edge });
                }
            }
            links[start..].sort_unstable_by_key(|link| (link.neighbour, link.label));
        }
        starts.push(links.len());
        Shape {
            colours: nodes.iter().map(|&node| label(node, None)).collect(),
            nodes,
            links,
            starts,
        }
    }

    #[inline(never)]
    pub(super) fn hashed(store: &Store, graph: GraphId, attributes: bool) -> Shape {
        let mut shape = Shape::new(store, graph, |elem, side| {
            let label = u64::from(elem.class().0) << 2 | side.map_or(2, |side| side as u64);
            mix(label, if attributes { attribute_hash(store, elem) } else { 0 })
        });
        let mut next = shape.colours.clone();
        for _ in 0..ROUNDS.min(shape.nodes.len()) {
            for (node, colour) in next.iter_mut().enumerate() {
                *colour = mix(*colour, shape.sum_around(node, fold));
            }
            shape.colours.copy_from_slice(&next);
        }
        shape
    }

    #[inline]
    pub(super) fn links(&self, node: usize) -> &[Link] {
        &self.links[self.starts[node]..self.starts[node + 1]]
    }

    /// A hash of the node's edges and of its neighbours' colours.
    pub(super) fn surroundings(&self, node: usize) -> u64 {
        self.sum_around(node, mix)
    }

    #[inline(always)]
    fn sum_around(&self, node: usize, combine: impl Fn(u64, u64) -> u64) -> u64 {
        let far_end = |link: &Link| match link.neighbour as usize {
            neighbour if neighbour == node => 0,
            neighbour => self.colours[neighbour].wrapping_add(1),
        };
        let links = self.links(node).iter();
        links.map(|link| combine(link.label, far_end(link))).fold(0, u64::wrapping_add)
    }

    pub(super) fn hash(&self) -> u64 {
        self.colours.iter().copied().fold(0, u64::wrapping_add)
    }
}

/// A hash of all attribute values, wherever they are.
pub(super) fn attribute_sum(store: &Store, graph: GraphId) -> u64 {
    store.all_elements(graph).map(|elem| attribute_hash(store, elem)).fold(0, u64::wrapping_add)
}

/// Covers only what deeply equal values have in common.
fn attribute_hash(store: &Store, elem: Elem) -> u64 {
    fn value_hash(value: &Value) -> u64 {
        match value {
            Value::Node(_)
            | Value::Edge(_)
            | Value::Graph(_)
            | Value::Object(_)
            | Value::Match(_) => 0,
            _ => match value.to_vec() {
                Some(items) => items
                    .iter()
                    .filter(|item| item.size().is_none())
                    .map(value_hash)
                    .fold(0, u64::wrapping_add),
                None => mix(FxBuildHasher.hash_one(value), 0),
            },
        }
    }
    let model = store.model();
    let hashed = model
        .class(elem.class())
        .attributes
        .iter()
        .filter(|&&attr| model.attribute(attr).ty != Type::Graph);
    hashed.fold(0, |hash, &attr| {
        mix(hash, store.attribute(elem, attr).map_or(0, |value| value_hash(&value)))
    })
}
