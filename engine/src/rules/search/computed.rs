//! Candidates that come from a storage, an index, a key or an expression.

use std::ops::Range;
use std::rc::Rc;

use graphlet_analysis::ir::ClassId;

use super::machine::Search;
use super::run::Run;
use crate::compute::IndexWalk;
use crate::fault::{Fault, fail};
use crate::graph::{Elem, GraphId, Index, Store};
use crate::machine::Machine;
use crate::rules::plan::code::Candidate;
use crate::rules::plan::steps::Computed;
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
                *ring = (store.reading().next_in_class(ring.0), ring.1 - 1);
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

impl Search<'_> {
    /// Takes the step's first or next candidate, and tells whether there is one.
    #[inline(never)]
    pub(super) fn computed(
        &mut self,
        step: &Computed,
        candidate: Candidate,
    ) -> Result<bool, Fault> {
        let register = step.check.bind.register;
        if candidate != Candidate::First {
            let walk = self.progress.spill.as_mut().and_then(|it| it.walk(register));
            let mut run = Run::new(self.m, self.registers, self.progress.work);
            let has_next = walk.is_some_and(|walk| run.take_from(step, walk));
            self.progress.work = run.work;
            return Ok(has_next);
        }
        self.expose(&step.inputs);
        let (m, problem) = (&mut *self.m, self.problem);
        let mut walk = match (step.key, problem.candidates(register)) {
            (Some(key), _) => by_key(m, &problem.keys[key], problem.vars[register].class)?,
            (_, Some(Candidates::Storage(storage))) => match storage.get(m)? {
                Value::Null => fail!("the storage to match from is null"),
                container => Walk::Container(container, 0),
            },
            (_, Some(Candidates::Index(access))) => Walk::Index(access.start(m)?),
            (_, candidates) => {
                let elem = candidates.map(|candidates| single(m, candidates)).transpose()?;
                let mut run = Run::new(m, self.registers, 0);
                return Ok(elem.flatten().is_some_and(|elem| run.take(step, elem)));
            }
        };
        let mut run = Run::new(m, self.registers, self.progress.work);
        let has_first = run.take_from(step, &mut walk);
        self.progress.work = run.work;
        if has_first {
            self.progress.spill.get_or_insert_default().keep_walk(register, walk);
        }
        Ok(has_first)
    }
}

impl Run<'_, Machine> {
    fn take_from(&mut self, step: &Computed, walk: &mut Walk) -> bool {
        while let Some(elem) = walk.next(&self.view.store) {
            if self.take(step, elem) {
                return true;
            }
            self.work += 1;
        }
        false
    }

    fn take(&mut self, step: &Computed, elem: Elem) -> bool {
        let passes = self.passes(&step.check, elem);
        if passes {
            self.registers[step.check.bind.register] = elem.index();
        }
        passes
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
