//! Comparing graphs. Hashes tell most of them apart, and a search decides the rest.

mod canonize;
mod deep_equality;
mod search;
mod shape;

use graphlet_analysis::ir::ClassId;
use rustc_hash::FxHashMap;

pub(super) use canonize::canonize;
use deep_equality::Assumed;
use shape::{Shape, attribute_sum};

use super::args::{Args, expected};
use crate::fault::Fault;
use crate::graph::{GraphId, GraphRef};
use crate::machine::Machine;
use crate::value::Value;

/// The hash of each compared graph's structure, with the graph's number and change count then.
#[derive(Default)]
pub(crate) struct Fingerprints(FxHashMap<GraphId, ((u32, u64), u64)>);

impl Machine {
    pub(crate) fn are_isomorphic(
        &mut self,
        left: &GraphRef,
        right: &GraphRef,
        attributes: bool,
    ) -> Result<bool, Fault> {
        self.find_isomorphism(left.id(), right.id(), attributes.then_some(&mut Assumed::default()))
    }

    /// The first graph in the second argument that is isomorphic to the first argument, or null.
    pub(super) fn equivalent(&mut self, args: Args, attributes: bool) -> Result<Value, Fault> {
        if args.get(0).is_null() || args.get(1).is_null() {
            return Ok(Value::Null);
        }
        let graph = args.graph(0)?;
        let fingerprint = self.fingerprint(graph.id());
        let mut alike = Vec::new();
        let mut sift = |candidate: &Value| match candidate {
            Value::Graph(other) if self.fingerprint(other.id()) == fingerprint => {
                alike.push(other.clone())
            }
            _ => {}
        };
        match args.get(1) {
            Value::Set(set) => set.items().keys().for_each(&mut sift),
            Value::Array(array) => array.items().iter().for_each(&mut sift),
            other => return Err(expected("a set or array of graphs", other)),
        }
        if attributes && alike.len() > 1 {
            let wanted = attribute_sum(&self.store, graph.id());
            alike.retain(|other| attribute_sum(&self.store, other.id()) == wanted);
        }
        for other in alike {
            if self.are_isomorphic(graph, &other, attributes)? {
                return Ok(other.into());
            }
        }
        Ok(Value::Null)
    }

    /// Attributes count if there are assumptions to compare them under.
    fn find_isomorphism(
        &mut self,
        left: GraphId,
        right: GraphId,
        attributes: Option<&mut Assumed>,
    ) -> Result<bool, Fault> {
        if left == right {
            return Ok(true);
        }
        let sizes =
            |class| self.store.count_exactly(left, class) != self.store.count_exactly(right, class);
        if (0..self.model().classes.len()).map(ClassId::new).any(sizes)
            || self.fingerprint(left) != self.fingerprint(right)
        {
            return Ok(false);
        }
        let [left, right] =
            [left, right].map(|graph| Shape::hashed(&self.store, graph, attributes.is_some()));
        if left.hash() != right.hash() {
            return Ok(false);
        }
        search::are_isomorphic(self, &left, &right, attributes)
    }

    fn fingerprint(&mut self, graph: GraphId) -> u64 {
        let version = (self.store.graph_number(graph), self.store.changes(graph));
        match self.fingerprints.0.get(&graph) {
            Some(&(known, hash)) if known == version => hash,
            _ => {
                let hash = Shape::hashed(&self.store, graph, false).hash();
                self.fingerprints.0.insert(graph, (version, hash));
                hash
            }
        }
    }
}
