//! The items of a model or rule file, each with an identity that outlasts edits.

use std::sync::Arc;

use graphlet_syntax::{AstNode, GreenNode, Language, Parse, SyntaxKind, SyntaxNode, ast};
use text_size::{TextRange, TextSize};

use crate::db::{Db, File};
use crate::files::FileKind;
use crate::ir::Name;

#[salsa::tracked(returns(deref), no_eq, lru = 256)]
pub(crate) fn parse(db: &dyn Db, file: File) -> Arc<Parse> {
    db.parse_text(file, language(db, file))
}

pub(crate) fn language(db: &dyn Db, file: File) -> Language {
    match FileKind::of(file.path(db)) {
        Some(FileKind::Model) => Language::Model,
        Some(FileKind::Script | FileKind::IncludedScript) => Language::Script,
        _ => Language::Rules,
    }
}

/// A declaration or directive. It is known by file, kind and name, and salsa numbers duplicates.
/// A query depends only on the fields that it reads.
#[salsa::tracked(debug)]
pub(crate) struct Item<'db> {
    #[returns(copy)]
    pub(crate) file: File,
    #[returns(copy)]
    pub(crate) kind: SyntaxKind,
    /// The package or class that holds it.
    pub(crate) parent: Option<Name>,
    /// Empty if it has none.
    pub(crate) name: Name,

    #[tracked]
    green: Tree,
    /// The tree less its body.
    #[tracked]
    header_green: GreenNode,
    #[tracked]
    #[returns(copy)]
    pub(crate) start: TextSize,
    /// Whether its body holds an `#include`.
    #[tracked]
    #[returns(copy)]
    pub(crate) has_includes: bool,
    /// The items of a package, or the methods of a class.
    #[tracked]
    #[returns(deref)]
    pub(crate) members: Vec<Item<'db>>,
}

/// After an edit most items still have the very same tree, which rowan would compare token by token.
#[derive(Debug, Clone, Eq, salsa::SalsaValue)]
pub(crate) struct Tree(GreenNode);

impl PartialEq for Tree {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(&*self.0, &*other.0) || self.0 == other.0
    }
}

impl<'db> Item<'db> {
    /// The item as a tree of its own, whose ranges count from [`Item::start`].
    pub(crate) fn syntax(self, db: &'db dyn Db) -> SyntaxNode {
        SyntaxNode::new_root(self.green(db).0.clone())
    }

    /// As [`Item::syntax`] without the body. Ranges before the body are the same.
    pub(crate) fn header(self, db: &'db dyn Db) -> SyntaxNode {
        SyntaxNode::new_root(self.header_green(db).clone())
    }

    /// Its place in the file.
    pub(crate) fn range(self, db: &'db dyn Db) -> TextRange {
        TextRange::at(self.start(db), self.green(db).0.text_len())
    }

    pub(crate) fn name_range(self, db: &'db dyn Db) -> TextRange {
        name_range(&self.header(db))
    }
}

/// The place of an item's name, or else of its first word.
pub(crate) fn name_range(item: &SyntaxNode) -> TextRange {
    let first_word = || item.first_token().map(|token| token.text_range());
    name_of(item).map(|name| name.range()).or_else(first_word).unwrap_or_default()
}

/// The items of a file with those inside them, in source order.
pub(crate) fn all_items(db: &dyn Db, file: File) -> Vec<Item<'_>> {
    let mut all = Vec::new();
    let mut pending: Vec<_> = file_items(db, file).iter().rev().collect();
    while let Some(&item) = pending.pop() {
        all.push(item);
        pending.extend(item.members(db).iter().rev());
    }
    all
}

/// The top-level items of a file, in source order.
#[salsa::tracked(returns(deref))]
pub(crate) fn file_items(db: &dyn Db, file: File) -> Vec<Item<'_>> {
    let nodes = parse(db, file).items().map(|item| item.syntax().clone());
    nodes.map(|node| lower(db, file, None, &node)).collect()
}

/// The innermost item that holds `offset`.
pub(crate) fn item_at(db: &dyn Db, file: File, offset: TextSize) -> Option<Item<'_>> {
    let mut found = None;
    let mut level = file_items(db, file);
    loop {
        let before = &level[..level.partition_point(|item| item.start(db) <= offset)];
        match before.last().filter(|item| offset <= item.range(db).end()) {
            Some(&item) => (found, level) = (Some(item), item.members(db)),
            None => return found,
        }
    }
}

fn lower<'db>(db: &'db dyn Db, file: File, parent: Option<&Name>, node: &SyntaxNode) -> Item<'db> {
    let name = name_of(node).map(|name| Name::from(name.text())).unwrap_or_default();
    let members = match node.kind() {
        SyntaxKind::Package | SyntaxKind::Class => node
            .children()
            .filter(|child| ast::Item::cast(child.clone()).is_some())
            .map(|child| lower(db, file, Some(&name), &child))
            .collect(),
        _ => Vec::new(),
    };
    let (green, start) = (Tree(node.green().to_owned()), node.text_range().start());
    let (kind, has_includes) = (node.kind(), has_includes(file.text(db), node));
    Item::new(
        db,
        file,
        kind,
        parent.cloned(),
        name,
        green,
        header(node),
        start,
        has_includes,
        members,
    )
}

fn has_includes(text: &str, item: &SyntaxNode) -> bool {
    // Searching the text is far faster than walking the tree.
    text[item.text_range()].contains('#')
        && !matches!(item.kind(), SyntaxKind::Include | SyntaxKind::Package)
        && item.descendants().any(|node| node.kind() == SyntaxKind::Include)
}

fn name_of(item: &SyntaxNode) -> Option<ast::Name> {
    match ast::Global::cast(item.clone()) {
        Some(global) => global.decl()?.name(),
        None => item.children().find_map(ast::Name::cast),
    }
}

fn header(item: &SyntaxNode) -> GreenNode {
    let body = item.children().find(|child| match item.kind() {
        SyntaxKind::Action | SyntaxKind::Subpattern => child.kind() == SyntaxKind::Pattern,
        SyntaxKind::Function | SyntaxKind::FilterFunction => child.kind() == SyntaxKind::Block,
        SyntaxKind::SequenceDef => ast::Seq::cast(child.clone()).is_some(),
        SyntaxKind::Package => ast::Item::cast(child.clone()).is_some(),
        _ => false,
    });
    let green = item.green();
    match body {
        Some(body) => green.splice_children(body.index()..green.children().len(), []),
        None => green.to_owned(),
    }
}
