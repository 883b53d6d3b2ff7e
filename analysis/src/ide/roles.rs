//! What a rule does to each of its elements.

use rustc_hash::FxHashMap;

use super::units::{Unit, is_script};
use crate::ir::{LocalId, Pattern};
use crate::items::item_at;
use crate::project::check_item;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Kept,
    /// Also the result of a retyping.
    Created,
    /// At least in one case of an alternative.
    Deleted,
    /// Declared in a `negative`.
    Forbidden,
}

impl<'a> Unit<'a> {
    /// The pattern of a rule, test or subpattern.
    pub(super) fn pattern(&self) -> Option<&'a Pattern> {
        let project = self.project.filter(|_| !is_script(self.db, self.file))?;
        let item = item_at(self.db, self.file, self.range.start())?;
        check_item(self.db, project, item).body.pattern()
    }

    pub(super) fn roles(&self) -> FxHashMap<LocalId, Role> {
        let mut roles = FxHashMap::default();
        self.pattern().inspect(|pattern| collect(pattern, Role::Kept, &mut roles));
        roles
    }
}

fn collect(pattern: &Pattern, role: Role, roles: &mut FxHashMap<LocalId, Role>) {
    for element in pattern.elements() {
        roles.entry(element.local).or_insert(role);
    }
    if let Some(rewrite) = &pattern.rewrite {
        let retyped = rewrite.retyped_nodes.iter().chain(&rewrite.retyped_edges).map(|it| it.local);
        let new = rewrite
            .new_nodes
            .iter()
            .map(|it| it.local)
            .chain(rewrite.new_edges.iter().map(|it| it.local));
        roles.extend(new.chain(retyped).map(|local| (local, Role::Created)));
        let deleted = rewrite.deleted_nodes.iter().chain(&rewrite.deleted_edges);
        roles.extend(deleted.map(|&local| (local, Role::Deleted)));
    }
    for nested in pattern.nested() {
        let is_negative =
            pattern.guards.iter().any(|it| it.negative && std::ptr::eq(&it.pattern, nested));
        collect(nested, if is_negative { Role::Forbidden } else { role }, roles);
    }
}
