//! Container methods that change their receiver.

use graphlet_analysis::ir::{BinaryOp, Type, UpdateOp};

use super::combine_in_place;
use crate::builtins::args::{Args, expected, position};
use crate::compute::{Scalar, is_unboxed};
use crate::fault::{Fault, fail};
use crate::value::Value;

/// The arguments already have the types of the container's entries.
#[inline]
pub(crate) fn update(container: &Value, op: UpdateOp, args: &[Value]) -> Result<(), Fault> {
    match op {
        UpdateOp::Add => add(container, Args(args)),
        UpdateOp::Remove => remove(container, Args(args)),
        UpdateOp::AddAll => {
            let is_list = matches!(container, Value::Array(_) | Value::Deque(_));
            let op = if is_list { BinaryOp::Add } else { BinaryOp::Or };
            combine_in_place(op, container, Args(args).get(0)).map(drop)
        }
        UpdateOp::Clear => {
            match container {
                Value::Set(set) => set.items_mut().clear(),
                Value::Map(map) => map.items_mut().clear(),
                Value::Array(array) => array.items_mut().clear(),
                Value::Deque(deque) => deque.items_mut().clear(),
                _ => return Err(expected("a container", container)),
            }
            Ok(())
        }
    }
}

/// `add` with one argument. In a map, the key gets null, if its values can be that.
#[inline]
pub(crate) fn append(container: &Value, item: Value) -> Result<(), Fault> {
    match container {
        Value::Set(set) => _ = set.items_mut().add(item),
        Value::Array(array) => array.items_mut().push(item),
        Value::Deque(deque) => deque.items_mut().push_back(item),
        Value::Map(map) if matches!(&**map.ty(), Type::Map(_, range) if !is_unboxed(range)) => {
            map.items_mut().insert(item, Value::Null);
        }
        Value::Map(_) => fail!("adding to a map takes a key and a value"),
        _ => return Err(expected("a container", container)),
    }
    Ok(())
}

fn add(container: &Value, args: Args) -> Result<(), Fault> {
    let (item, size) = (args.get(0).share(), container.size().unwrap_or(0));
    let at = || position(args.int(1)?, size + 1, size);
    match (container, args.len()) {
        (Value::Map(map), 2) => _ = map.items_mut().insert(item, args.get(1).share()),
        (Value::Array(array), 2) => array.items_mut().insert(at()?, item),
        (Value::Deque(deque), 2) => deque.items_mut().insert(at()?, item),
        _ => append(container, item)?,
    }
    Ok(())
}

/// Without an index, an array loses its last entry and a deque its first.
fn remove(container: &Value, args: Args) -> Result<(), Fault> {
    let at = |size: usize, default: usize| match args.optional_int(0)? {
        Some(index) => position(index, size, size),
        None if size == 0 => fail!("cannot remove from an empty container"),
        None => Ok(default),
    };
    match container {
        Value::Set(set) => _ = set.items_mut().remove(args.get(0)),
        Value::Map(map) => _ = map.items_mut().remove(args.get(0)),
        Value::Array(array) => {
            let mut items = array.items_mut();
            let at = at(items.len(), items.len().saturating_sub(1))?;
            items.remove(at);
        }
        Value::Deque(deque) => {
            let mut items = deque.items_mut();
            let at = at(items.len(), 0)?;
            items.remove(at);
        }
        _ => return Err(expected("a container", container)),
    }
    Ok(())
}

/// `container[key] = value`
pub(crate) fn set_entry(container: &Value, key: Value, value: Value) -> Result<(), Fault> {
    let at = |size| position(i32::read(&key)?, size, size);
    match container {
        Value::Map(map) => _ = map.items_mut().insert(key, value),
        Value::Array(array) => {
            let mut items = array.items_mut();
            let at = at(items.len())?;
            items[at].set(value);
        }
        Value::Deque(deque) => {
            let mut items = deque.items_mut();
            let at = at(items.len())?;
            items[at].set(value);
        }
        _ => return Err(expected("a map, array or deque", container)),
    }
    Ok(())
}
