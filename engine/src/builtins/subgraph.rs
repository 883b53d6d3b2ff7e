//! Copying a part of one graph into another, or into the same.

use graphlet_analysis::ir::ClassId;
use rustc_hash::FxHashSet;

use super::args::{Args, expected};
use crate::fault::Fault;
use crate::graph::{Elem, ElemMap, GraphId, NewElement, Side};
use crate::machine::Machine;
use crate::value::Value;

/// Nodes, then edges between them, in the order in which they are copied.
pub(super) struct Part(Vec<Elem>);

impl Machine {
    pub(super) fn whole(&self, graph: GraphId) -> Part {
        Part(
            [ClassId::NODE, ClassId::AEDGE]
                .into_iter()
                .flat_map(|root| self.store.elements(graph, root))
                .collect(),
        )
    }

    /// A set of nodes, with all edges between them.
    pub(super) fn induced_by(&self, nodes: &Value, anchor: Option<Elem>) -> Result<Part, Fault> {
        let mut elements = self.elements_in(nodes, anchor, false)?;
        let inside: FxHashSet<Elem> = elements.iter().copied().collect();
        for at in 0..elements.len() {
            let outgoing = self.store.edges_at(elements[at], Side::Source);
            elements.extend(outgoing.filter(|&edge| inside.contains(&self.store.target(edge))));
        }
        Ok(Part(elements))
    }

    /// A set of edges, with their ends.
    pub(super) fn defined_by(&self, edges: &Value, anchor: Option<Elem>) -> Result<Part, Fault> {
        let edges = self.elements_in(edges, anchor, true)?;
        let mut seen = FxHashSet::default();
        let ends = edges.iter().flat_map(|&edge| Side::BOTH.map(|side| self.store.end(edge, side)));
        Ok(Part(ends.filter(|&node| seen.insert(node)).chain(edges.iter().copied()).collect()))
    }

    /// The nodes or edges in a container, and then the anchor if it is not among them.
    fn elements_in(
        &self,
        container: &Value,
        anchor: Option<Elem>,
        edges: bool,
    ) -> Result<Vec<Elem>, Fault> {
        let items = container.to_vec().ok_or_else(|| expected("a set", container))?;
        let read = if edges { Args::edge } else { Args::node };
        let mut elements: Vec<_> =
            (0..items.len()).map(|at| read(Args(&items), at)).collect::<Result<_, _>>()?;
        elements.extend(anchor.filter(|anchor| !elements.contains(anchor)));
        elements.iter().try_for_each(|&elem| self.store.check_alive(elem))?;
        Ok(elements)
    }

    /// The copies get new names.
    pub(super) fn copy_part(&mut self, part: &Part, graph: GraphId) -> Result<ElemMap, Fault> {
        let mut copies = ElemMap::with_capacity_and_hasher(part.0.len(), Default::default());
        for &old in &part.0 {
            self.poll()?;
            let store = &mut self.store;
            let ends =
                store.is_edge(old).then(|| Side::BOTH.map(|side| copies[&store.end(old, side)]));
            let new = store
                .add(graph, NewElement { class: old.class(), ends, like: Some(old), name: None })?;
            copies.insert(old, new);
        }
        Ok(copies)
    }
}
