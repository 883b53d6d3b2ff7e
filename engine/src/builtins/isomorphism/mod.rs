//! Comparing graphs. Hashes tell most of them apart, and a search decides the rest.

mod canonize;
mod deep_equality;
mod search;
mod shape;

use graphlet_analysis::ir::ClassId;

pub(super) use canonize::canonize;
use deep_equality::Assumed;
use shape::{Shape, attribute_sum};

use super::args::{Args, expected};
use crate::fault::Fault;
use crate::graph::{GraphId, GraphRef};
use crate::machine::Machine;
use crate::value::Value;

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
        let mut alike = match args.get(1) {
            Value::Set(set) => self.of_like_structure(graph, set.items().keys()),
            Value::Array(array) => self.of_like_structure(graph, array.items().iter()),
            other => return Err(expected("a set or array of graphs", other)),
        };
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

    /// The candidates that a hash cannot tell from the graph.
    fn of_like_structure<'v>(
        &self,
        graph: &GraphRef,
        candidates: impl Iterator<Item = &'v Value>,
    ) -> Vec<GraphRef> {
        let (wanted, mut alike) = (self.fingerprint(graph.id()), Vec::new());
        for candidate in candidates {
            if let Value::Graph(other) = candidate
                && self.fingerprint(other.id()) == wanted
            {
                alike.push(other.clone());
            }
        }
        alike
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

    #[inline(always)]
    fn fingerprint(&self, graph: GraphId) -> u64 {
        self.store.fingerprint(graph, || Shape::hashed(&self.store, graph, false).hash())
    }
}
