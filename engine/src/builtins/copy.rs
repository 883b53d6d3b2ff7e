//! `clone`, which is shallow, and `copy`, which also copies the objects that a value leads to.

use std::rc::Rc;

use graphlet_analysis::ir::Type;
use rustc_hash::FxHashMap;

use crate::compute::with_stack;
use crate::fault::Fault;
use crate::graph::Elem;
use crate::machine::Machine;
use crate::value::{Object, Value};

/// From objects to their copies, which keeps joins and cycles.
type Copies = FxHashMap<*const Object, Value>;

impl Machine {
    pub(super) fn shallow_copy(&mut self, value: &Value) -> Value {
        match value {
            Value::Graph(graph) => {
                let name = self.store.graph_name(graph.id()).to_owned();
                self.store.copy_graph(graph.id(), &name).0.into()
            }
            Value::Match(found) => Value::Match(found.cloned()),
            Value::Object(object) => {
                let (copy, shares) = (self.new_object(object.class()), self.is_transient(object));
                self.fill(&copy, object, |_, value| if shares { value } else { value.detached() });
                Value::Object(copy)
            }
            _ => value.detached(),
        }
    }

    pub(super) fn deep_copy(&mut self, value: &Value) -> Value {
        match value {
            Value::Graph(_) | Value::Match(_) => self.shallow_copy(value),
            _ => self.with_copied_objects(value, &mut Copies::default()),
        }
    }

    /// Turns a clone of an element into a copy.
    pub(crate) fn copy_objects_of(&mut self, elem: Elem) -> Result<(), Fault> {
        let mut copies = Copies::default();
        for at in 0..self.model().class(elem.class()).attributes.len() {
            let attr = self.model().class(elem.class()).attributes[at];
            if holds_objects(&self.model().attribute(attr).ty) {
                let copy =
                    self.with_copied_objects(&self.store.attribute(elem, attr)?, &mut copies);
                self.store.set_attribute(elem, attr, copy)?;
            }
        }
        Ok(())
    }

    fn with_copied_objects(&mut self, value: &Value, copies: &mut Copies) -> Value {
        match (value, value.container_type()) {
            (Value::Object(object), _) => {
                if let Some(known) = copies.get(&Rc::as_ptr(object)) {
                    return known.clone();
                }
                let copy = self.new_object(object.class());
                copies.insert(Rc::as_ptr(object), Value::Object(copy.clone()));
                with_stack(|| {
                    self.fill(&copy, object, |m, value| m.with_copied_objects(&value, copies))
                });
                Value::Object(copy)
            }
            (Value::Map(map), Some(ty)) => {
                let mut copy = |value| self.with_copied_objects(value, copies);
                Value::map(
                    ty.clone(),
                    map.items().iter().map(|(key, value)| (copy(key), copy(value))),
                )
            }
            (_, Some(ty)) => {
                let items = value.to_vec().unwrap_or_default();
                Value::collection(
                    ty.clone(),
                    items.iter().map(|item| self.with_copied_objects(item, copies)),
                )
            }
            _ => value.clone(),
        }
    }

    fn fill(
        &mut self,
        copy: &Object,
        original: &Object,
        mut carry: impl FnMut(&mut Machine, Value) -> Value,
    ) {
        let model = self.program.model.clone();
        for &attr in &model.class(original.class()).attributes {
            copy.set(&model, attr, carry(self, original.get(&model, attr)));
        }
    }
}

fn holds_objects(ty: &Type) -> bool {
    match ty {
        Type::Object(_) => true,
        Type::Set(entry) | Type::Array(entry) | Type::Deque(entry) => holds_objects(entry),
        Type::Map(domain, range) => holds_objects(domain) || holds_objects(range),
        _ => false,
    }
}
