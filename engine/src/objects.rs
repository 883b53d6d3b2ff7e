//! Creates objects, and finds them by their unique ids.

use std::rc::{Rc, Weak};

use graphlet_analysis::ir::{ClassId, ClassKind};
use rustc_hash::FxHashMap;

use crate::machine::Machine;
use crate::value::Object;

#[derive(Default)]
pub(crate) struct Objects {
    next_id: i64,
    by_id: FxHashMap<i64, Weak<Object>>,
}

impl Objects {
    pub(crate) fn next_id(&self) -> i64 {
        self.next_id
    }
}

impl Machine {
    pub(crate) fn new_object(&mut self, class: ClassId) -> Rc<Object> {
        self.new_object_with_id(class, self.objects.next_id)
    }

    /// The object gets the id only if the model asks for unique ids, and it is not transient.
    pub(crate) fn new_object_with_id(&mut self, class: ClassId, id: i64) -> Rc<Object> {
        let model = &self.program.model;
        if !model.unique_objects || model.class(class).kind != ClassKind::Object {
            return Object::new(model, class, Object::NO_ID);
        }
        let (object, Objects { next_id, by_id }) =
            (Object::new(model, class, id), &mut self.objects);
        *next_id = id.saturating_add(1).max(*next_id);
        if by_id.len() == by_id.capacity() {
            by_id.retain(|_, known| known.strong_count() > 0);
            by_id.reserve(by_id.len());
        }
        by_id.insert(id, Rc::downgrade(&object));
        object
    }

    /// None once nothing refers to it.
    pub(crate) fn object_with_id(&self, id: i64) -> Option<Rc<Object>> {
        self.objects.by_id.get(&id)?.upgrade()
    }
}

/// The number in a name such as `%1A`.
pub(crate) fn object_id(name: &str) -> Option<i64> {
    u32::from_str_radix(name.strip_prefix('%')?, 16).ok().map(i64::from)
}
