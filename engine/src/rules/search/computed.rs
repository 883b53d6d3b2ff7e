//! Candidates that come from a storage, an index or an expression.

use super::run::Search;
use crate::compute::IndexWalk;
use crate::fault::{Fault, fail};
use crate::graph::{Elem, Store};
use crate::machine::Machine;
use crate::rules::plan::Bind;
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

impl Search<'_, Machine> {
    pub(super) fn computed(
        &mut self,
        m: &mut Machine,
        bind: &Bind,
        is_first: bool,
        work: &mut u64,
    ) -> Result<bool, Fault> {
        let Some(candidates) = self.context.problem.candidates(bind.var) else { return Ok(false) };
        let mut walk = match candidates {
            Candidates::Storage(storage) if is_first => match storage.get(m)? {
                Value::Null => fail!("the storage to match from is null"),
                container => Walk::Container(container, 0),
            },
            Candidates::Index(access) if is_first => Walk::Index(access.start(m)?),
            _ if is_first => {
                return Ok(
                    single(m, candidates)?.is_some_and(|elem| self.try_candidate(m, bind, elem))
                );
            }
            _ => {
                let walks = self.context.spill.as_mut().map(|spilled| &mut spilled.walks);
                match walks.and_then(|walks| walks.pop_if(|(var, _)| *var == bind.var)) {
                    Some((_, walk)) => walk,
                    None => return Ok(false),
                }
            }
        };
        while let Some(elem) = walk.next(&m.store) {
            *work += 1;
            if self.try_candidate(m, bind, elem) {
                self.context.spill.get_or_insert_default().walks.push((bind.var, walk));
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn try_candidate(&mut self, m: &mut Machine, bind: &Bind, elem: Elem) -> bool {
        (m.store.is_alive(elem) || self.takes_deleted(m, bind, elem))
            && self.try_bind(m, bind, elem)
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
