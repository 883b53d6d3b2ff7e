//! Candidates that come from a storage, an index, a key or an expression.

use std::ops::Range;
use std::rc::Rc;

use graphlet_analysis::ir::ClassId;

use super::machine::OnMachine;
use super::run::{Flow, Search};
use crate::compute::IndexWalk;
use crate::fault::{Fault, fail};
use crate::graph::{Elem, GraphId, Index, Store};
use crate::machine::Machine;
use crate::rules::plan::steps::{Computed, Step};
use crate::rules::problem::{Candidates, Key};
use crate::value::Value;

/// The candidates that are left.
pub(super) enum Walk {
    Container(Value, usize),
    Index(IndexWalk),
    Listed(Rc<[Elem]>, Range<usize>),
    /// The rest of one class's ring, then the classes from this position among the subclasses.
    Scan {
        graph: GraphId,
        class: ClassId,
        next_class: usize,
        ring: (Index, u32),
    },
}

impl Walk {
    fn next(&mut self, store: &Store) -> Option<Elem> {
        let (container, position) = match self {
            Walk::Index(walk) => return walk.next(store),
            Walk::Listed(elements, range) => return range.next().map(|at| elements[at]),
            Walk::Scan { graph, class, next_class, ring } => {
                while ring.1 == 0 {
                    *ring = store.class_ring(*graph, *store.subclasses(*class).get(*next_class)?);
                    *next_class += 1;
                }
                let elem = store.elem_at(ring.0);
                *ring = (store.arena().next_in_class(ring.0), ring.1 - 1);
                return Some(elem);
            }
            Walk::Container(container, position) => (container, position),
        };
        loop {
            let mut advance = || std::mem::replace(position, *position + 1);
            let entry = match container {
                Value::Array(array) => array.items().get(advance())?.as_elem(),
                Value::Deque(deque) => deque.items().get(advance())?.as_elem(),
                Value::Set(set) => set.items().advance(position)?.0.as_elem(),
                Value::Map(map) => map.items().advance(position)?.0.as_elem(),
                _ => return None,
            };
            if entry.is_some() {
                return entry;
            }
        }
    }
}

impl Search<'_, OnMachine<'_>> {
    pub(super) fn computed(
        &mut self,
        step: &Computed,
        rest: &[Step],
        resumes: bool,
    ) -> Result<Flow, Fault> {
        let register = step.check.bind.register;
        if !resumes {
            self.expose(&step.inputs);
        }
        let (m, problem) = (&mut *self.site.m, self.site.problem);
        let mut walk = match (step.key, problem.candidates(register)) {
            _ if resumes => match self.spill.as_mut().and_then(|it| it.take_walk(register)) {
                Some(walk) => walk,
                None => return Ok(Flow::Next),
            },
            (Some(key), _) => by_key(m, &problem.keys[key], problem.vars[register].class)?,
            (_, Some(Candidates::Storage(storage))) => match storage.get(m)? {
                Value::Null => fail!("the storage to match from is null"),
                container => Walk::Container(container, 0),
            },
            (_, Some(Candidates::Index(access))) => Walk::Index(access.start(m)?),
            (_, candidates) => {
                let elem =
                    candidates.map(|candidates| single(m, candidates)).transpose()?.flatten();
                return Ok(elem.map_or(Flow::Next, |elem| self.try_candidate(step, rest, elem)));
            }
        };
        while let Some(elem) = walk.next(&self.site.m.store) {
            let flow = self.try_candidate(step, rest, elem);
            if flow != Flow::Next {
                self.spill.get_or_insert_default().walks.push((register, walk));
                return Ok(flow);
            }
        }
        Ok(Flow::Next)
    }

    fn try_candidate(&mut self, step: &Computed, rest: &[Step], elem: Elem) -> Flow {
        let flow = self.spend(1);
        if flow != Flow::Next || !self.passes(&step.check, elem) {
            return flow;
        }
        self.registers[step.check.bind.register] = elem.index();
        self.go(rest)
    }
}

fn by_key(m: &mut Machine, key: &Key, class: ClassId) -> Result<Walk, Fault> {
    let (value, graph) = (key.value.get(m)?, m.graph.id());
    Ok(match key.index {
        Some(index) => Walk::Index(IndexWalk::of_key(m, index, value)),
        None => match key.find(&m.store, (graph, class), &value) {
            Some((elements, range)) => Walk::Listed(elements, range),
            None => Walk::Scan { graph, class, next_class: 0, ring: (0, 0) },
        },
    })
}

/// The one candidate of a look-up.
fn single(m: &mut Machine, candidates: &Candidates) -> Result<Option<Elem>, Fault> {
    Ok(match candidates {
        Candidates::MapEntry { map, key } => match (map.get(m)?, key.get(m)?) {
            (Value::Map(map), key) => map.items().get(&key).and_then(Value::as_elem),
            (Value::Null, _) => fail!("the storage to match from is null"),
            (list, key) => {
                crate::builtins::entry(m, &list, &key).ok().and_then(|entry| entry.as_elem())
            }
        },
        Candidates::Named(name) => {
            let name = name.get(m)?;
            name.as_str().and_then(|name| m.store.element_named(m.graph.id(), name))
        }
        Candidates::Unique(id) => {
            id.get(m)?.as_long().and_then(|id| m.store.element_with_unique_id(m.graph.id(), id))
        }
        Candidates::Value(value) => value.get(m)?.as_elem(),
        Candidates::Storage(_) | Candidates::Index(_) => None,
    })
}
