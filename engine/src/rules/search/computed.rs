//! Candidates that come from a storage, an index or an expression.

use super::machine::OnMachine;
use super::run::{Flow, Search};
use crate::compute::IndexWalk;
use crate::fault::{Fault, fail};
use crate::graph::{Elem, Store};
use crate::machine::Machine;
use crate::rules::plan::steps::{Computed, Step};
use crate::rules::problem::Candidates;
use crate::value::Value;

/// The candidates that are left.
pub(super) enum Walk {
    Container(Value, usize),
    Index(IndexWalk),
}

impl Walk {
    fn next(&mut self, store: &Store) -> Option<Elem> {
        let (container, position) = match self {
            Walk::Index(walk) => return walk.next(store),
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
        let Some(candidates) = self.site.problem.candidates(register) else {
            return Ok(Flow::Next);
        };
        if !resumes {
            self.expose(&step.inputs);
        }
        let m = &mut *self.site.m;
        let mut walk = match candidates {
            _ if resumes => {
                let Some(walks) = self.spill.as_mut().map(|spilled| &mut spilled.walks) else {
                    return Ok(Flow::Next);
                };
                match walks.iter().position(|(filled, _)| *filled == register) {
                    Some(position) => walks.swap_remove(position).1,
                    None => return Ok(Flow::Next),
                }
            }
            Candidates::Storage(storage) => match storage.get(m)? {
                Value::Null => fail!("the storage to match from is null"),
                container => Walk::Container(container, 0),
            },
            Candidates::Index(access) => Walk::Index(access.start(m)?),
            _ => {
                let elem = single(m, candidates)?;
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
