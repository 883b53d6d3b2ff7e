//! Container methods that leave their receiver as it is.

use std::cmp::Ordering;
use std::rc::Rc;
use std::sync::Arc;

use graphlet_analysis::ir::{ContainerOp, Type};
use rustc_hash::FxHashMap;

use super::entry_type;
use crate::builtins::args::{Args, count, expected, found, position, span};
use crate::builtins::strings;
use crate::compute::Scalar;
use crate::fault::{Fault, fail};
use crate::machine::Machine;
use crate::value::{Table, Value, sort_by};

/// A copy of an array or deque in another order.
pub(crate) fn shuffled(list: &Value, shuffle: impl FnOnce(&mut [Value])) -> Result<Value, Fault> {
    let (Some(ty), Some(mut items)) = (list.container_type(), list.to_vec()) else {
        return Err(expected("a container", list));
    };
    shuffle(&mut items);
    Ok(Value::collection(ty.clone(), items))
}

pub(crate) fn apply(m: &mut Machine, op: ContainerOp, args: Args) -> Result<Value, Fault> {
    use ContainerOp::*;
    let receiver = args.get(0);
    let (Some(ty), Some(size)) = (receiver.container_type(), receiver.size()) else {
        return match (op, receiver) {
            (IndexOf, Value::Str(_) | Value::Null) => strings::index_of(args),
            (LastIndexOf, Value::Str(_) | Value::Null) => strings::last_index_of(args),
            (AsArray, Value::Str(_) | Value::Null) if args.len() == 2 => strings::split(args),
            _ => Err(expected("a container", receiver)),
        };
    };
    let entry = || Arc::new(entry_type(ty).clone());
    let same = |items: Vec<Value>| Value::collection(ty.clone(), items);
    Ok(match op {
        Size => count(size),
        Empty => (size == 0).into(),
        Peek => peek(receiver, args.optional_int(1)?, size)?,
        IndexOf | LastIndexOf | IndexOfOrdered => {
            let key = |at| Ok(nth(receiver, at));
            match op {
                IndexOfOrdered => search_ordered(size, key, args.get(1))?,
                _ => search(size, key, args.from(1), op == LastIndexOf)?,
            }
        }
        OrderAscending | OrderDescending => {
            let mut items = args.entries(0)?;
            sort_by(&mut items, order(op == OrderDescending));
            same(items)
        }
        Group => {
            let items = args.entries(0)?;
            same(groups(&items).into_iter().flatten().map(|at| items[at].clone()).collect())
        }
        KeepOneForEach => {
            let distinct: Table<()> = args.entries(0)?.into_iter().collect();
            same(distinct.keys().cloned().collect())
        }
        Reverse => same(args.entries(0)?.into_iter().rev().collect()),
        Shuffle => shuffled(receiver, |items| m.random.shuffle(items))?,
        Subarray | Subdeque => {
            let span = span(args.int(1)?, Some(args.int(2)?), size)?;
            same(span.map(|at| nth(receiver, at)).collect())
        }
        Domain | AsSet => Value::collection(Type::Set(entry()), args.entries(0)?),
        Range => {
            let (Value::Map(map), Type::Map(_, range)) = (receiver, &**ty) else {
                return Err(expected("a map", receiver));
            };
            let values = map.items();
            Value::collection(Type::Set(range.clone()), values.iter().map(|(_, v)| v.clone()))
        }
        AsArray => match (receiver, &**ty) {
            (Value::Map(map), Type::Map(_, range)) => spread(m, &map.items(), range)?,
            _ => Value::collection(Type::Array(entry()), args.entries(0)?),
        },
        AsDeque => Value::collection(Type::Deque(entry()), args.entries(0)?),
        AsMap => {
            let ty = Rc::new(Type::Map(Type::Int.into(), entry()));
            Value::map(ty, (0..).map(Value::Int).zip(args.entries(0)?))
        }
        AsString => {
            let texts: Vec<_> = args.entries(0)?.iter().map(|item| m.text(item)).collect();
            texts.join(args.string(1)?).into()
        }
    })
}

/// The entry, or a map's key, at a position below the size.
pub(super) fn nth(container: &Value, at: usize) -> Value {
    match container {
        Value::Set(set) => set.items().nth(at).cloned(),
        Value::Map(map) => map.items().nth(at).cloned(),
        Value::Array(array) => array.items().get(at).cloned(),
        Value::Deque(deque) => deque.items().get(at).cloned(),
        _ => None,
    }
    .unwrap_or_default()
}

fn peek(container: &Value, index: Option<i32>, size: usize) -> Result<Value, Fault> {
    let at = match (index, container) {
        (Some(index), _) => position(index, size, size)?,
        _ if size == 0 => fail!("cannot peek into an empty container"),
        (None, Value::Array(_)) => size - 1,
        (None, _) => 0,
    };
    Ok(nth(container, at))
}

/// A map from `int` as an array, with default values in its gaps.
fn spread(m: &mut Machine, map: &Table<Value>, range: &Arc<Type>) -> Result<Value, Fault> {
    let mut items = Vec::new();
    for (key, value) in map.iter() {
        let at = position(i32::read(key)?, usize::MAX, items.len())?;
        if items.len() <= at {
            m.reserve(at * size_of::<Value>())?;
            items.resize(at + 1, Value::attribute_default(range, m.model()));
        }
        items[at] = value.clone();
    }
    Ok(Value::collection(Type::Array(range.clone()), items))
}

pub(super) fn order(descending: bool) -> fn(&Value, &Value) -> Ordering {
    if descending { |left, right| right.compare(left) } else { Value::compare }
}

/// The positions of equal keys, by first appearance.
pub(super) fn groups(keys: &[Value]) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut numbers = FxHashMap::default();
    for (at, key) in keys.iter().enumerate() {
        let number = *numbers.entry(key).or_insert(groups.len());
        if number == groups.len() {
            groups.push(Vec::new());
        }
        groups[number].push(at);
    }
    groups
}

/// `args` are the wanted key and an optional start.
pub(super) fn search(
    size: usize,
    key: impl Fn(usize) -> Result<Value, Fault>,
    args: Args,
    backwards: bool,
) -> Result<Value, Fault> {
    let mut range = match (args.optional_int(1)?, backwards) {
        (None, _) => 0..size,
        (Some(start), false) => position(start, usize::MAX, size)?..size,
        (Some(..0), true) => 0..0,
        (Some(start), true) => 0..position(start, size, size)? + 1,
    };
    while let Some(at) = if backwards { range.next_back() } else { range.next() } {
        if key(at)? == *args.get(0) {
            return Ok(count(at));
        }
    }
    Ok(found(None))
}

/// As .NET's binary search: a miss gives the complement of the place where the key belongs.
pub(super) fn search_ordered(
    size: usize,
    key: impl Fn(usize) -> Result<Value, Fault>,
    wanted: &Value,
) -> Result<Value, Fault> {
    let (mut low, mut end) = (0, size);
    while low < end {
        let middle = low + (end - 1 - low) / 2;
        match key(middle)?.compare(wanted) {
            Ordering::Equal => return Ok(count(middle)),
            Ordering::Less => low = middle + 1,
            Ordering::Greater => end = middle,
        }
    }
    Ok(Value::Int(!(low as i32)))
}
