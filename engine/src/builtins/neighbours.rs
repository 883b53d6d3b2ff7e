//! The `incident`, `adjacent` and `reachable` functions. They walk depth first, outgoing edges first.

use std::ops::ControlFlow;
use std::rc::Rc;

use graphlet_analysis::ir::{ClassId, Neighbours, NeighboursResult, Reach, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::args::{Args, count};
use super::graph::set_type;
use crate::fault::Fault;
use crate::graph::{Elem, Side, Store};
use crate::machine::Machine;
use crate::value::{Container, Table, Value};

/// One query, with its arguments checked.
pub(crate) struct Walk {
    kind: Neighbours,
    start: Elem,
    depth: i32,
    edge_class: ClassId,
    node_class: ClassId,
}

/// An edge and the node that it leads to.
type Step = (Elem, Elem);

pub(super) fn apply(
    m: &Machine,
    kind: Neighbours,
    args: Args,
    ty: &Rc<Type>,
) -> Result<Value, Fault> {
    let (walk, store) = (Walk::new(m, kind, args)?, &m.store);
    Ok(match kind.result {
        NeighboursResult::Contains => {
            let wanted = args.get(1).as_elem();
            walk.run(store, false, |elem, _| stop_if(Some(elem) == wanted)).is_break().into()
        }
        NeighboursResult::Count => count(walk.count(store)),
        NeighboursResult::Set => walk.set(store, ty),
        NeighboursResult::RemainingDepths => {
            let ty = Type::Map(Type::Node(ClassId::NODE).into(), Type::Int.into());
            Value::Map(Container::new(ty, walk.table(store, Value::Int)))
        }
    })
}

fn stop_if(stop: bool) -> ControlFlow<()> {
    if stop { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

impl Walk {
    #[inline]
    pub(crate) fn new(m: &Machine, kind: Neighbours, args: Args) -> Result<Walk, Fault> {
        let mut rest = args.from(if kind.result == NeighboursResult::Contains { 2 } else { 1 });
        let mut depth = 1;
        if kind.reach == Reach::Bounded {
            (depth, rest) = (rest.int(0)?, rest.from(1));
        }
        let classes =
            [rest.class(m.model(), 0, ClassId::AEDGE)?, rest.class(m.model(), 1, ClassId::NODE)?];
        Ok(Walk { depth, ..Walk::from_node(m, kind, args.node(0)?, classes)? })
    }

    /// A walk that is not bounded.
    #[inline(always)]
    pub(crate) fn from_node(
        m: &Machine,
        kind: Neighbours,
        start: Elem,
        [edge_class, node_class]: [ClassId; 2],
    ) -> Result<Walk, Fault> {
        m.store.check_alive(start)?;
        Ok(Walk { kind, start, depth: 1, edge_class, node_class })
    }

    pub(crate) fn count(&self, store: &Store) -> usize {
        if self.kind.reach == Reach::OneStep && self.kind.edges {
            let classes = [self.edge_class, self.node_class];
            store.count_incident(self.start, self.kind.direction, classes)
        } else {
            self.table(store, |_| ()).len()
        }
    }

    /// `ty` is the set's type, as far as the checker knows it.
    pub(crate) fn set(&self, store: &Store, ty: &Rc<Type>) -> Value {
        let class = if self.kind.edges { self.edge_class } else { ClassId::NODE };
        Value::Set(Container::new(set_type(store.model(), ty, class), self.table(store, |_| ())))
    }

    /// What a `for` loop visits: unless the walk is bounded, an edge may come twice, and so may an
    /// adjacent node.
    pub(crate) fn list(&self, store: &Store, elements: &mut SmallVec<[Elem; 16]>) {
        let mut seen = FxHashSet::default();
        let repeats = self.kind.reach == Reach::OneStep
            || self.kind.reach == Reach::Unbounded && self.kind.edges;
        _ = self.run(store, repeats, |elem, _| {
            if repeats || seen.insert(elem) {
                elements.push(elem);
            }
            ControlFlow::Continue(())
        });
    }

    fn table<V>(&self, store: &Store, of_depth: impl Fn(i32) -> V) -> Table<V> {
        let degrees =
            Side::of(self.kind.direction).iter().map(|&side| store.degree(self.start, side));
        // A hub may have many edges of other classes, so the guess has a limit.
        let mut table = Table::with_capacity(degrees.sum::<u32>().min(64) as usize);
        _ = self.run(store, false, |elem, depth| {
            table.insert(
                if self.kind.edges { Value::Edge(elem) } else { Value::Node(elem) },
                of_depth(depth),
            );
            ControlFlow::Continue(())
        });
        table
    }

    #[inline(always)]
    fn each_step(
        &self,
        store: &Store,
        node: Elem,
        visit: impl FnMut(Side, Step) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        store.each_incident(node, self.kind.direction, [self.edge_class, self.node_class], visit)
    }

    /// Calls `visit` with what the query finds, maybe more than once, and the depth that is left.
    #[inline(always)]
    fn run(
        &self,
        store: &Store,
        start_is_done: bool,
        mut visit: impl FnMut(Elem, i32) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        if self.kind.reach != Reach::OneStep {
            return self.run_deep(store, start_is_done, &mut visit);
        }
        self.each_step(
            store,
            self.start,
            #[inline(always)]
            |_, (edge, node)| visit(if self.kind.edges { edge } else { node }, 0),
        )
    }

    fn run_deep(
        &self,
        store: &Store,
        start_is_done: bool,
        visit: &mut dyn FnMut(Elem, i32) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let cost = i32::from(self.kind.reach == Reach::Bounded);
        let mut pending: Vec<(Step, i32)> = Vec::new();
        let expand = |pending: &mut Vec<_>, node, depth: i32| {
            let first = pending.len();
            if depth > 0 {
                _ = self.each_step(store, node, |_, step| {
                    pending.push((step, depth - cost));
                    ControlFlow::Continue(())
                });
            }
            pending[first..].reverse();
        };
        let mut depths = FxHashMap::default();
        if start_is_done {
            depths.insert(self.start, self.depth);
        }
        expand(&mut pending, self.start, self.depth);
        while let Some(((edge, node), depth)) = pending.pop() {
            if self.kind.edges {
                visit(edge, depth)?;
            }
            if depths.get(&node).is_none_or(|&known| known < depth) {
                depths.insert(node, depth);
                if !self.kind.edges {
                    visit(node, depth)?;
                }
                expand(&mut pending, node, depth);
            }
        }
        ControlFlow::Continue(())
    }
}
