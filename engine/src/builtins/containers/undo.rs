//! How a transaction undoes a change of a container. Each is made before the change.

use graphlet_analysis::ir::{BinaryOp, UpdateOp};

use super::query::nth;
use super::{combine_in_place, set_entry, update};
use crate::builtins::args::{Args, count};
use crate::value::Value;

/// It has no effect where a pause has since changed the container too much.
pub(crate) type Undo = Box<dyn FnOnce()>;

fn by_update(container: &Value, op: UpdateOp, args: Vec<Value>) -> Undo {
    let container = container.clone();
    Box::new(move || _ = update(&container, op, &args))
}

pub(crate) fn undo_of_update(container: &Value, op: UpdateOp, args: &[Value]) -> Undo {
    let (args, size) = (Args(args), container.size().unwrap_or(0));
    let index = |at: usize, default| args.get(at).as_long().map_or(default, |index| index as usize);
    match (op, container) {
        (UpdateOp::AddAll | UpdateOp::Clear, _) => undo_of_whole(container),
        (_, Value::Set(_) | Value::Map(_)) => undo_of_entry(container, args.get(0)),
        (UpdateOp::Add, _) => by_update(container, UpdateOp::Remove, vec![count(index(1, size))]),
        (UpdateOp::Remove, _) => {
            let is_array = matches!(container, Value::Array(_));
            let at = index(0, if is_array { size.saturating_sub(1) } else { 0 });
            by_update(container, UpdateOp::Add, vec![nth(container, at), count(at)])
        }
    }
}

/// Restores what is, or is not, at one key or index.
pub(crate) fn undo_of_entry(container: &Value, key: &Value) -> Undo {
    let key = key.clone();
    match container {
        Value::Set(set) if set.items().contains(&key) => {
            by_update(container, UpdateOp::Add, vec![key])
        }
        Value::Map(map) if let Some(old) = map.items().get(&key) => {
            by_update(container, UpdateOp::Add, vec![key, old.clone()])
        }
        Value::Set(_) | Value::Map(_) => by_update(container, UpdateOp::Remove, vec![key]),
        _ => {
            let old = nth(container, key.as_long().unwrap_or(0) as usize);
            let container = container.clone();
            Box::new(move || _ = set_entry(&container, key, old))
        }
    }
}

pub(crate) fn undo_of_whole(container: &Value) -> Undo {
    let (container, before) = (container.clone(), container.detached());
    let refill = if matches!(container, Value::Set(_) | Value::Map(_)) {
        BinaryOp::Or
    } else {
        BinaryOp::Add
    };
    Box::new(move || {
        _ = update(&container, UpdateOp::Clear, &[])
            .and_then(|()| combine_in_place(refill, &container, &before));
    })
}
