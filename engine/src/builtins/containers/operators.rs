//! The operators of containers.

use graphlet_analysis::ir::BinaryOp;

use crate::builtins::args::{expected, kind_name, position};
use crate::compute::Scalar;
use crate::fault::{Fault, fail};
use crate::machine::Machine;
use crate::value::{Container, Table, Value};

/// `item in container`
#[inline]
pub(crate) fn contains(container: &Value, item: &Value) -> Result<bool, Fault> {
    Ok(match (container, item) {
        (Value::Set(set), _) => set.items().contains(item),
        (Value::Map(map), _) => map.items().contains(item),
        (Value::Array(array), _) => array.items().contains(item),
        (Value::Deque(deque), _) => deque.items().contains(item),
        (Value::Str(text), Value::Str(part)) => text.contains(&**part),
        _ => return Err(expected("a container", container)),
    })
}

/// `container[key]`
#[inline]
pub(crate) fn entry(m: &Machine, container: &Value, key: &Value) -> Result<Value, Fault> {
    let at = |size| position(i32::read(key)?, size, size);
    match container {
        Value::Map(map) => match map.items().get(key) {
            Some(value) => Ok(value.share()),
            None => fail!("the map has no key `{}`", m.text(key)),
        },
        Value::Array(array) => {
            let items = array.items();
            Ok(items[at(items.len())?].share())
        }
        Value::Deque(deque) => {
            let items = deque.items();
            Ok(items[at(items.len())?].share())
        }
        _ => Err(expected("a map, array or deque", container)),
    }
}

/// `part <= whole`: a subset, a submap or a prefix. None unless they are containers of one kind.
pub(crate) fn is_part_of(part: &Value, whole: &Value) -> Option<bool> {
    fn is_subtable<V: PartialEq>(part: &Table<V>, whole: &Table<V>) -> bool {
        part.iter().all(|(key, value)| whole.get(key) == Some(value))
    }
    let fits = part.size()? <= whole.size()?;
    Some(match (part, whole) {
        (Value::Set(part), Value::Set(whole)) => fits && is_subtable(&part.items(), &whole.items()),
        (Value::Map(part), Value::Map(whole)) => fits && is_subtable(&part.items(), &whole.items()),
        (Value::Array(part), Value::Array(whole)) => whole.items().starts_with(&part.items()),
        (Value::Deque(part), Value::Deque(whole)) => {
            fits && part.items().iter().zip(whole.items().iter()).all(|(a, b)| a == b)
        }
        _ => return None,
    })
}

/// `|`, `&`, `\` or `+`, giving a new container.
pub(crate) fn combine(op: BinaryOp, left: &Value, right: &Value) -> Result<Value, Fault> {
    match (op, left, right) {
        (BinaryOp::And, Value::Set(a), Value::Set(b)) => {
            Ok(Value::Set(Container::new(a.ty().clone(), intersection(&a.items(), &b.items()))))
        }
        (BinaryOp::And, Value::Map(a), Value::Map(b)) => {
            Ok(Value::Map(Container::new(a.ty().clone(), intersection(&a.items(), &b.items()))))
        }
        (BinaryOp::Or, Value::Map(a), Value::Map(b)) => {
            let (ours, theirs) = (a.items(), b.items());
            let entries = ours.iter().chain(theirs.iter());
            Ok(Value::map(a.ty().clone(), entries.map(|(key, value)| (key.share(), value.share()))))
        }
        _ => {
            let result = left.detached();
            combine_in_place(op, &result, right)?;
            Ok(result)
        }
    }
}

/// In the order of the smaller table, with the values of the left one.
fn intersection<V: Clone>(left: &Table<V>, right: &Table<V>) -> Table<V> {
    let shared = |key: &Value| Some((key.share(), left.get(key)?.clone()));
    if left.len() <= right.len() {
        let entries = left.iter().filter(|(key, _)| right.contains(key));
        entries.map(|(key, value)| (key.share(), value.clone())).collect()
    } else {
        right.keys().filter_map(shared).collect()
    }
}

/// `|=`, `&=`, `\=` or `+=`. Returns whether `target` changed.
pub(crate) fn combine_in_place(op: BinaryOp, target: &Value, other: &Value) -> Result<bool, Fault> {
    if target.size().is_some() && target == other {
        return combine_in_place(op, target, &other.detached());
    }
    let size = target.size();
    match (op, target, other) {
        (BinaryOp::Or, Value::Set(a), Value::Set(b)) => unite(&mut a.items_mut(), &b.items()),
        (BinaryOp::Or, Value::Map(a), Value::Map(b)) => unite(&mut a.items_mut(), &b.items()),
        (BinaryOp::And | BinaryOp::Except, Value::Set(a), Value::Set(b)) => {
            restrict(op, &mut a.items_mut(), &b.items())
        }
        (BinaryOp::And | BinaryOp::Except, Value::Map(a), Value::Map(b)) => {
            restrict(op, &mut a.items_mut(), &b.items())
        }
        (BinaryOp::Except, Value::Map(a), Value::Set(b)) => {
            restrict(op, &mut a.items_mut(), &b.items())
        }
        (BinaryOp::Add, Value::Array(a), Value::Array(b)) => {
            a.items_mut().extend_from_slice(&b.items())
        }
        (BinaryOp::Add, Value::Deque(a), Value::Deque(b)) => {
            a.items_mut().extend(b.items().iter().cloned())
        }
        _ => fail!("this operator does not take {} and {}", kind_name(target), kind_name(other)),
    }
    Ok(target.size() != size)
}

/// A key that both have keeps the target's value.
fn unite<V: Clone>(target: &mut Table<V>, other: &Table<V>) {
    for (key, value) in other.iter() {
        if !target.contains(key) {
            target.insert(key.share(), value.clone());
        }
    }
}

/// Intersection or difference.
fn restrict<V, W>(op: BinaryOp, target: &mut Table<V>, other: &Table<W>) {
    let doomed: Vec<Value> = match op {
        BinaryOp::And => target.keys().filter(|key| !other.contains(key)).cloned().collect(),
        _ => other.keys().cloned().collect(),
    };
    for key in &doomed {
        target.remove(key);
    }
}
