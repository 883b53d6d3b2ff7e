//! The `::global` variables, which scripts and rules share.

use graphlet_analysis::ir::Name;
use rustc_hash::FxHashMap;

use crate::value::Value;

/// A name keeps its id for good, so that compiled code looks it up once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct GlobalId(u32);

#[derive(Default)]
pub(crate) struct Globals {
    ids: FxHashMap<Name, GlobalId>,
    variables: Vec<(Name, Value)>,
}

impl Globals {
    pub(crate) fn id(&mut self, name: &str) -> GlobalId {
        if let Some(&id) = self.ids.get(name) {
            return id;
        }
        let id = GlobalId(self.variables.len() as u32);
        self.variables.push((name.into(), Value::Null));
        self.ids.insert(name.into(), id);
        id
    }

    #[inline]
    pub(crate) fn value(&self, id: GlobalId) -> &Value {
        &self.variables[id.0 as usize].1
    }

    #[inline]
    pub(crate) fn value_mut(&mut self, id: GlobalId) -> &mut Value {
        &mut self.variables[id.0 as usize].1
    }

    /// Null if it was never set.
    pub(crate) fn get(&self, name: &str) -> Value {
        self.ids.get(name).map_or(Value::Null, |&id| self.value(id).clone())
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

    pub(crate) fn clear(&mut self) {
        self.variables.iter_mut().for_each(|(_, value)| *value = Value::Null);
    }
}
