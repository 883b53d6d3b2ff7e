//! Instances of object classes, transient or not.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use graphlet_analysis::ir::{AttrId, ClassId, Model};

use super::Value;
use crate::graph::initial_value;

pub struct Object {
    class: ClassId,
    id: i64,
    /// In the order of the class's attributes.
    values: RefCell<Box<[Value]>>,
}

impl Object {
    /// The id of an object that has none.
    pub(crate) const NO_ID: i64 = -1;

    /// An object with its class's initial values.
    pub(crate) fn new(model: &Model, class: ClassId, id: i64) -> Rc<Object> {
        let initial = |&attr| initial_value(model, class, attr);
        let values = RefCell::new(model.class(class).attributes.iter().map(initial).collect());
        Rc::new(Object { class, id, values })
    }

    pub(crate) fn class(&self) -> ClassId {
        self.class
    }

    /// The unique id, or [`Object::NO_ID`].
    pub(crate) fn id(&self) -> i64 {
        self.id
    }

    /// Null if the class has no such attribute.
    pub(crate) fn get(&self, model: &Model, attr: AttrId) -> Value {
        self.position(model, attr).map_or(Value::Null, |at| self.values.borrow()[at].clone())
    }

    /// Returns the old value. The change is not logged.
    pub(crate) fn set(&self, model: &Model, attr: AttrId, value: Value) -> Value {
        let Some(at) = self.position(model, attr) else { return Value::Null };
        std::mem::replace(&mut self.values.borrow_mut()[at], value)
    }

    fn position(&self, model: &Model, attr: AttrId) -> Option<usize> {
        model.class(self.class).attributes.iter().position(|&held| held == attr)
    }
}

thread_local! {
    /// While an object is being dropped, the attributes of those that go with it.
    static DOOMED: RefCell<Option<Vec<Box<[Value]>>>> = const { RefCell::new(None) };
}

impl Drop for Object {
    /// A linked list is dropped in a loop, since recursion would take more memory than the list.
    fn drop(&mut self) {
        let mut values = Some(self.values.take()).filter(|it| !it.iter().all(Value::is_plain));
        if values.is_none() {
            return;
        }
        _ = DOOMED.try_with(|doomed| {
            if let Some(waiting) = &mut *doomed.borrow_mut() {
                return waiting.extend(values.take());
            }
            doomed.replace(Some(Vec::new()));
            while values.take().is_some() {
                values = doomed.borrow_mut().as_mut().and_then(Vec::pop);
            }
            doomed.take();
        });
    }
}

impl fmt::Debug for Object {
    /// Leaves out the attributes, which may lead back here.
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Object({:?}, {})", self.class, self.id)
    }
}
