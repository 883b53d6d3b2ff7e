//! Sets, maps, arrays and deques.

use std::cell::{Ref, RefCell, RefMut};
use std::rc::Rc;

use graphlet_analysis::ir::{Expr, ExprKind, Type};

use super::{Table, Value};
use crate::compute::with_stack;

/// A container's entries and its type.
#[derive(Clone, Debug)]
pub struct Container<T: Default> {
    ty: Rc<Type>,
    items: RefCell<T>,
}

impl<T: Default> Drop for Container<T> {
    /// Containers of `object` can hold each other to any depth.
    fn drop(&mut self) {
        with_stack(|| drop(self.items.take()));
    }
}

impl<T: Default> Container<T> {
    pub(crate) fn new(ty: impl Into<Rc<Type>>, items: T) -> Rc<Self> {
        Rc::new(Self { ty: ty.into(), items: RefCell::new(items) })
    }

    /// The type of the whole container, such as `set<int>`.
    pub(crate) fn ty(&self) -> &Rc<Type> {
        &self.ty
    }

    /// The entries. Let go of them before a script runs on.
    #[inline]
    pub fn items(&self) -> Ref<'_, T> {
        self.items.borrow()
    }

    #[inline]
    pub(crate) fn items_mut(&self) -> RefMut<'_, T> {
        self.items.borrow_mut()
    }
}

impl Value {
    /// A set, array or deque, or an empty map, of the container type `ty`.
    pub(crate) fn collection(
        ty: impl Into<Rc<Type>>,
        items: impl IntoIterator<Item = Value>,
    ) -> Value {
        let (ty, items) = (ty.into(), items.into_iter());
        match *ty {
            Type::Set(_) => Value::Set(Container::new(ty, items.collect())),
            Type::Map(..) => Value::Map(Container::new(ty, Table::default())),
            Type::Deque(_) => Value::Deque(Container::new(ty, items.collect())),
            _ => Value::Array(Container::new(ty, items.collect())),
        }
    }

    /// A map of the container type `ty`.
    pub(crate) fn map(
        ty: impl Into<Rc<Type>>,
        entries: impl IntoIterator<Item = (Value, Value)>,
    ) -> Value {
        Value::Map(Container::new(ty, entries.into_iter().collect()))
    }

    /// The value of a constant, or of a container of constants.
    pub(crate) fn constant(expr: &Expr) -> Option<Value> {
        let ty = || expr.ty.clone();
        match &expr.kind {
            ExprKind::Const(constant) => Some(constant.into()),
            ExprKind::Container(items) => {
                let items: Option<Vec<_>> = items.iter().map(Value::constant).collect();
                Some(Value::collection(ty(), items?))
            }
            ExprKind::Map(entries) => {
                let pair = |(key, value): &_| Value::constant(key).zip(Value::constant(value));
                Some(Value::map(ty(), entries.iter().map(pair).collect::<Option<Vec<_>>>()?))
            }
            _ => None,
        }
    }

    /// The type of a container.
    pub(crate) fn container_type(&self) -> Option<&Rc<Type>> {
        match self {
            Value::Set(set) => Some(set.ty()),
            Value::Map(map) => Some(map.ty()),
            Value::Array(array) => Some(array.ty()),
            Value::Deque(deque) => Some(deque.ty()),
            _ => None,
        }
    }

    /// The number of a container's entries.
    #[inline]
    pub(crate) fn size(&self) -> Option<usize> {
        match self {
            Value::Set(set) => Some(set.items().len()),
            Value::Map(map) => Some(map.items().len()),
            Value::Array(array) => Some(array.items().len()),
            Value::Deque(deque) => Some(deque.items().len()),
            _ => None,
        }
    }

    /// The entries of a set, array or deque, or the keys of a map.
    pub(crate) fn to_vec(&self) -> Option<Vec<Value>> {
        match self {
            Value::Set(set) => Some(set.items().keys().cloned().collect()),
            Value::Map(map) => Some(map.items().keys().cloned().collect()),
            Value::Array(array) => Some(array.items().clone()),
            Value::Deque(deque) => Some(deque.items().iter().cloned().collect()),
            _ => None,
        }
    }

    /// A container that nothing else refers to, copied if need be. Any other value as it is.
    pub(crate) fn into_unshared(self) -> Value {
        let owners = match &self {
            Value::Set(set) => Rc::strong_count(set),
            Value::Map(map) => Rc::strong_count(map),
            Value::Array(array) => Rc::strong_count(array),
            Value::Deque(deque) => Rc::strong_count(deque),
            _ => 1,
        };
        if owners == 1 { self } else { self.detached() }
    }

    /// Gives a fresh array the type that the checker found, if that is known.
    pub(crate) fn with_type(mut self, ty: &Rc<Type>) -> Value {
        if let (Value::Array(array), Type::Array(entry)) = (&mut self, &**ty)
            && **entry != Type::Dynamic
            && let Some(array) = Rc::get_mut(array)
        {
            array.ty = ty.clone();
        }
        self
    }

    /// A container's shallow copy, as an attribute stores it. Any other value as it is.
    pub(crate) fn detached(&self) -> Value {
        match self {
            Value::Set(set) => Value::collection(set.ty.clone(), set.items().keys().cloned()),
            Value::Map(map) => {
                let entries = map.items();
                Value::map(map.ty.clone(), entries.iter().map(|(k, v)| (k.clone(), v.clone())))
            }
            Value::Array(array) => Value::Array(Rc::new(Container::clone(array))),
            Value::Deque(deque) => Value::Deque(Rc::new(Container::clone(deque))),
            _ => self.clone(),
        }
    }
}
