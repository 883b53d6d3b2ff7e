//! Conditions such as `x.id == y.ref`, which tell where to find `x` once `y` is known.

use std::cell::RefCell;
use std::rc::Rc;

use graphlet_analysis::ir::{
    AttrId, BinaryOp, ClassId, Expr, ExprKind, IndexId, IndexKey, Member, Type,
};
use rustc_hash::FxHashMap;

use super::build::Builder;
use super::{VarId, conditions};
use crate::compute::Source;
use crate::graph::{Elem, GraphId, Store, Version};
use crate::value::Value;

/// A table is worth building once the unchanged graph has been scanned this often.
const SCANS_BEFORE_TABLE: u32 = 4;

/// An attribute of a variable that must equal a value. The condition is checked all the same.
pub(in crate::rules) struct Key {
    pub(in crate::rules) var: VarId,
    pub(in crate::rules) attribute: AttrId,
    pub(in crate::rules) value: Source,
    /// The variables that the value is computed from.
    pub(in crate::rules) needs: Vec<VarId>,
    /// An index of the model that has all candidates. Without one, they get a table of their own.
    pub(in crate::rules) index: Option<IndexId>,
    table: RefCell<Table>,
}

#[derive(Default)]
struct Table {
    /// The graph that the rest is about. Any change makes it void.
    version: Option<Version>,
    scans: u32,
    /// The elements with one value lie side by side.
    elements: Rc<[Elem]>,
    ranges: FxHashMap<Value, std::ops::Range<usize>>,
}

impl Key {
    /// Some elements, and the range of those whose attribute has the value. None if the caller had
    /// better scan the class.
    pub(in crate::rules) fn find(
        &self,
        store: &Store,
        (graph, class): (GraphId, ClassId),
        value: &Value,
    ) -> Option<(Rc<[Elem]>, std::ops::Range<usize>)> {
        let mut table = self.table.borrow_mut();
        let version = Some(store.version(graph));
        if table.version != version {
            *table = Table { version, ..Table::default() };
        }
        table.scans = table.scans.saturating_add(1);
        if table.scans <= SCANS_BEFORE_TABLE {
            return None;
        }
        if table.scans == SCANS_BEFORE_TABLE + 1 {
            let mut groups: FxHashMap<Value, usize> = FxHashMap::default();
            let mut number = |elem| {
                let next = groups.len();
                *groups
                    .entry(store.attribute(elem, self.attribute).unwrap_or_default())
                    .or_insert(next)
            };
            let mut numbered: Vec<_> =
                store.elements(graph, class).map(|it| (number(it), it)).collect();
            numbered.sort_by_key(|&(group, _)| group);
            let start = |group| numbered.partition_point(|&(other, _)| other < group);
            let range = |(value, group)| (value, start(group)..start(group + 1));
            table.ranges = groups.into_iter().map(range).collect();
            table.elements = numbered.into_iter().map(|(_, elem)| elem).collect();
        }
        Some((table.elements.clone(), table.ranges.get(value).cloned().unwrap_or_default()))
    }
}

impl Builder<'_, '_> {
    pub(super) fn keys_in(&mut self, condition: &Expr) -> Vec<Key> {
        let ExprKind::Binary(BinaryOp::Equal, left, right) = &condition.kind else {
            return Vec::new();
        };
        let is_exact = matches!(left.ty, Type::Int | Type::Long | Type::String | Type::Enum(_));
        if !is_exact || left.ty != right.ty || !conditions::is_harmless(condition) {
            return Vec::new();
        }
        [self.key(left, right), self.key(right, left)].into_iter().flatten().collect()
    }

    fn key(&mut self, member: &Expr, value: &Expr) -> Option<Key> {
        let ExprKind::Member(owner, Member::Attribute(attribute)) = &member.kind else {
            return None;
        };
        let ExprKind::Local(local) = owner.kind else { return None };
        let (var, attribute, model) = (self.var_of(local)?, *attribute, self.c.model());
        let (value, used) = self.c.track(|c| c.source(value));
        let index = model.indices.iter().position(|index| {
            index.key == IndexKey::Attribute(attribute)
                && model.is_a(self.vars[var].class, index.class)
        });
        let (needs, index, table) =
            (self.vars_of(&used), index.map(IndexId::new), RefCell::default());
        (!needs.contains(&var)).then_some(Key { var, attribute, value, needs, index, table })
    }
}
