//! Methods and operators of sets, maps, arrays and deques.

mod accumulate;
mod by_member;
mod operators;
mod query;
mod undo;
mod update;

use accumulate::accumulate;
pub(super) use accumulate::accumulate_container;
pub(crate) use operators::{combine, combine_in_place, contains, entry, is_part_of};
pub(super) use query::apply;
pub(crate) use query::shuffled;
pub(crate) use undo::{Undo, undo_of_entry, undo_of_update, undo_of_whole};
pub(crate) use update::{append, set_entry, update};

use graphlet_analysis::ir::Type;

/// The type of a container's entries, or of a map's keys.
pub(crate) fn entry_type(container: &Type) -> &Type {
    match container {
        Type::Set(entry) | Type::Map(entry, _) | Type::Array(entry) | Type::Deque(entry) => entry,
        _ => &Type::Dynamic,
    }
}
