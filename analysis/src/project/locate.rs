//! From a definition to the place of its name.

use graphlet_syntax::{AstNode, SyntaxKind, SyntaxNode, ast};
use text_size::TextRange;

use super::{Project, declarations, model};
use crate::db::Db;
use crate::files::FileRange;
use crate::ir::MatchType;
use crate::items::Item;
use crate::model::Site;
use crate::scope::Definition;

/// `None` for what is built in, and for the locals and parts of a body.
pub(crate) fn locate<'db>(
    db: &'db dyn Db,
    project: Project<'db>,
    definition: &Definition,
) -> Option<FileRange> {
    let place = |item: Item<'db>, range: TextRange| FileRange {
        path: item.file(db).path(db).clone(),
        range: range + item.start(db),
    };
    let items = &declarations(db, project).items;
    if let Definition::MatchMember(matches, member) = definition {
        let (owner, iterated) = match matches {
            MatchType::Rule(id) => (Definition::Rule(*id), None),
            MatchType::Class(id) => (Definition::MatchClass(*id), None),
            MatchType::Iterated(owner, name) => ((*owner).into(), Some(name.as_str())),
        };
        let item = *items.get(&owner)?;
        return Some(place(item, member_range(&item.syntax(db), iterated, member)?));
    }
    if let Some(&item) = items.get(definition) {
        return Some(place(item, item.name_range(db)));
    }
    let checked = model(db, project);
    match checked.built.sites.get(definition)? {
        &Site::Item(position, range) => Some(place(checked.items[position].item, range)),
        Site::Ecore(place) => Some(place.clone()),
    }
}

/// The declaration of a member of an item or of one of its iterateds. No name means the iterated.
fn member_range(item: &SyntaxNode, iterated: Option<&str>, member: &str) -> Option<TextRange> {
    let name_of = |node: &SyntaxNode| node.children().find_map(ast::Name::cast);
    let is_named =
        |node: &SyntaxNode, text: &str| name_of(node).is_some_and(|name| name.text() == text);
    let owner = match iterated {
        Some(name) => item
            .descendants()
            .find(|it| it.kind() == SyntaxKind::NestedPattern && is_named(it, name))?,
        None => item.clone(),
    };
    if member.is_empty() {
        return Some(name_of(&owner)?.range());
    }
    // A declaration counts if its pattern is the owner's, or one around it.
    let is_visible = |decl: &SyntaxNode| {
        let holder = decl.ancestors().find(|it| {
            matches!(it.kind(), SyntaxKind::Pattern | SyntaxKind::Rewrite | SyntaxKind::Block)
        });
        holder.is_none_or(|holder| {
            holder.kind() == SyntaxKind::Pattern
                && owner.ancestors().any(|it| Some(it) == holder.parent())
        })
    };
    let mut decls = item
        .descendants()
        .filter(|it| matches!(it.kind(), SyntaxKind::ElementDecl | SyntaxKind::VarDecl));
    Some(name_of(&decls.find(|decl| is_named(decl, member) && is_visible(decl))?)?.range())
}
