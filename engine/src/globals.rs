//! The `::global` variables, which scripts and rules share.

use std::cell::Cell;
use std::hash::BuildHasher;

use graphlet_analysis::ir::Name;
use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::graph::Elem;
use crate::machine::Machine;
use crate::value::Value;

/// A name keeps its id for good, so that compiled code looks it up once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct GlobalId(u32);

#[derive(Default)]
pub(crate) struct Globals {
    /// By the hash of their names, which only `variables` holds.
    ids: HashTable<GlobalId>,
    variables: Vec<(Name, Value)>,
    /// Only a deletion unsets a variable, so one that is given a deleted element keeps it.
    deleted_before: FxHashMap<u32, Elem>,
}

impl Globals {
    pub(crate) fn id(&mut self, name: &str) -> GlobalId {
        self.find(name).unwrap_or_else(|| {
            let id = GlobalId(self.variables.len() as u32);
            self.variables.push((name.into(), Value::Null));
            let hash = |id: &GlobalId| FxBuildHasher.hash_one(&*self.variables[id.0 as usize].0);
            self.ids.insert_unique(hash(&id), id, hash);
            id
        })
    }

    fn find(&self, name: &str) -> Option<GlobalId> {
        let is_named = |id: &GlobalId| self.variables[id.0 as usize].0 == name;
        self.ids.find(FxBuildHasher.hash_one(name), is_named).copied()
    }

    #[inline]
    pub(crate) fn value(&self, id: GlobalId) -> &Value {
        &self.variables[id.0 as usize].1
    }

    #[inline]
    pub(crate) fn value_mut(&mut self, id: GlobalId) -> &mut Value {
        &mut self.variables[id.0 as usize].1
    }

    #[cold]
    fn note_deleted(&mut self, id: GlobalId, elem: Elem) {
        self.deleted_before.insert(id.0, elem);
    }

    /// Null if it was never set.
    pub(crate) fn get(&self, name: &str) -> Value {
        self.find(name).map_or(Value::Null, |id| self.value(id).clone())
    }

    pub(crate) fn set(&mut self, name: &str, value: Value) {
        let id = self.id(name);
        *self.value_mut(id) = value;
    }

    /// The variables that are not null, oldest first.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (&Name, &Value)> {
        self.variables
            .iter()
            .map(|(name, value)| (name, value))
            .filter(|(_, value)| !value.is_null())
    }
}

/// A use of a global in compiled code.
pub(crate) struct Global {
    name: Name,
    /// Past all variables, until its first use.
    id: Cell<GlobalId>,
}

impl Global {
    pub(crate) fn new(name: &Name) -> Global {
        Global { name: name.clone(), id: Cell::new(GlobalId(u32::MAX)) }
    }

    #[inline(always)]
    pub(crate) fn id(&self, globals: &mut Globals) -> GlobalId {
        if self.peek(globals).is_none() {
            self.look_up(globals);
        }
        self.id.get()
    }

    #[cold]
    fn look_up(&self, globals: &mut Globals) {
        self.id.set(globals.id(&self.name));
    }

    /// What it holds. None before its first use.
    #[inline(always)]
    pub(crate) fn peek<'a>(&self, globals: &'a Globals) -> Option<&'a Value> {
        globals.variables.get(self.id.get().0 as usize).map(|(_, value)| value)
    }

    #[inline(always)]
    pub(crate) fn set(&self, m: &mut Machine, value: Value) {
        let id = self.id(&mut m.globals);
        if let Some(elem) = value.as_elem().filter(|&elem| !m.store.is_alive(elem)) {
            m.globals.note_deleted(id, elem);
        }
        m.globals.value_mut(id).set(value);
    }
}

impl Machine {
    #[inline]
    pub(crate) fn global(&self, id: GlobalId) -> Value {
        let held = self.globals.value(id);
        match (self.followed(held), held.as_elem()) {
            (Value::Null, Some(elem)) if self.globals.deleted_before.get(&id.0) == Some(&elem) => {
                held.share()
            }
            (value, _) => value,
        }
    }

    /// Follows all retypings, once there are enough to pay for it, so that the store can forget them.
    pub(crate) fn settle_globals(&mut self) {
        if self.store.retyped_count() > 1024 + self.globals.variables.len() {
            for at in 0..self.globals.variables.len() {
                self.globals.variables[at].1 = self.global(GlobalId(at as u32));
            }
            self.store.forget_retyped();
        }
    }

    /// What a global that holds `value` reads as: it follows a retyping, and a deletion unsets it.
    #[inline]
    pub(crate) fn followed(&self, value: &Value) -> Value {
        match *value {
            Value::Node(node) => self.store.successor(node).map_or(Value::Null, Value::Node),
            Value::Edge(edge) => self.store.successor(edge).map_or(Value::Null, Value::Edge),
            _ => value.share(),
        }
    }
}
