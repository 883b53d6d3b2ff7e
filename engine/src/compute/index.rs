//! Queries of attribute and incidence indices.

use std::ops::Bound;
use std::rc::Rc;

use graphlet_analysis::ir::{self, Expr, IndexId, IndexKeys, IndexQuery, IndexResult, Loc, Type};
use smallvec::SmallVec;

use super::{Compiler, Eval, Source};
use crate::builtins::count;
use crate::fault::{Blame, Fault};
use crate::graph::{Elem, IndexCursor, Store};
use crate::machine::Machine;
use crate::value::Value;

/// The ranges of a query, before their keys are known.
pub(crate) struct IndexAccess {
    ranges: Vec<(IndexId, Keys)>,
    descending: bool,
}

enum Keys {
    Same(Source),
    Between(Bound<Source>, Bound<Source>),
}

/// A walk over the elements that lie in every range, in the order of the widest.
pub(crate) struct IndexWalk(SmallVec<[IndexCursor; 1]>);

impl IndexAccess {
    pub(crate) fn start(&self, m: &mut Machine) -> Result<IndexWalk, Fault> {
        let mut cursors = SmallVec::<[IndexCursor; 1]>::new();
        for (index, keys) in &self.ranges {
            let bounds = match keys {
                Keys::Same(key) => only(key.get(m)?),
                Keys::Between(lower, upper) => (evaluate(m, lower)?, evaluate(m, upper)?),
            };
            cursors.push(m.store.index_range(m.graph.id(), *index, bounds, self.descending));
        }
        if cursors.len() > 1 {
            cursors.sort_by_cached_key(|cursor| cursor.collect(&m.store).len());
        }
        Ok(IndexWalk(cursors))
    }
}

fn only(key: Value) -> (Bound<Value>, Bound<Value>) {
    (Bound::Included(key.share()), Bound::Included(key))
}

fn evaluate(m: &mut Machine, bound: &Bound<Source>) -> Result<Bound<Value>, Fault> {
    Ok(match bound {
        Bound::Included(key) => Bound::Included(key.get(m)?),
        Bound::Excluded(key) => Bound::Excluded(key.get(m)?),
        Bound::Unbounded => Bound::Unbounded,
    })
}

impl IndexWalk {
    pub(crate) fn of_key(m: &mut Machine, index: IndexId, key: Value) -> IndexWalk {
        IndexWalk([m.store.index_range(m.graph.id(), index, only(key), false)].into())
    }

    pub(crate) fn next(&mut self, store: &Store) -> Option<Elem> {
        let (last, others) = self.0.split_last_mut()?;
        std::iter::from_fn(|| last.next(store)).find(|&elem| all_hold(others, store, elem))
    }

    pub(crate) fn collect(&self, store: &Store) -> Vec<Elem> {
        let Some((last, others)) = self.0.split_last() else { return Vec::new() };
        let mut elements = last.collect(store);
        elements.retain(|&elem| all_hold(others, store, elem));
        elements
    }
}

fn all_hold(cursors: &[IndexCursor], store: &Store, elem: Elem) -> bool {
    cursors.iter().all(|cursor| cursor.contains(store, elem))
}

impl Compiler<'_> {
    pub(crate) fn index_access(&mut self, access: &ir::IndexAccess) -> IndexAccess {
        let mut keys = |keys: &IndexKeys| match keys {
            IndexKeys::Same(key) => Keys::Same(self.source(key)),
            IndexKeys::Between(lower, upper) => {
                let mut bound = |bound: &Bound<Expr>| bound.as_ref().map(|key| self.source(key));
                Keys::Between(bound(lower), bound(upper))
            }
        };
        let ranges = access.ranges.iter().map(|range| (range.index, keys(&range.keys))).collect();
        IndexAccess { ranges, descending: access.descending }
    }

    pub(super) fn index_query(&mut self, query: &IndexQuery, ty: &Type, loc: Loc) -> Eval<Value> {
        let (access, place) = (self.index_access(&query.access), self.place(loc));
        let start = move |m: &mut Machine| access.start(m).at(&place);
        match &query.result {
            IndexResult::Set | IndexResult::Array => {
                let ty = Rc::new(ty.clone());
                Box::new(move |m| {
                    let elements = start(m)?.collect(&m.store);
                    Ok(Value::collection(
                        ty.clone(),
                        elements.into_iter().map(|elem| m.store.value(elem)),
                    ))
                })
            }
            IndexResult::Count => Box::new(move |m| Ok(count(start(m)?.collect(&m.store).len()))),
            IndexResult::Contains(candidate) => {
                let candidate = self.source(candidate);
                Box::new(move |m| {
                    let (candidate, walk) = (candidate.get(m)?.as_elem(), start(m)?);
                    Ok(candidate.is_some_and(|elem| all_hold(&walk.0, &m.store, elem)).into())
                })
            }
            IndexResult::First => Box::new(move |m| {
                Ok(start(m)?.next(&m.store).map_or(Value::Null, |elem| m.store.value(elem)))
            }),
        }
    }
}
