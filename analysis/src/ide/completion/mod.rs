//! Completion. A marker is put at the cursor, and the item or command around it is checked again:
//! the lookup that meets the marker tells what it would have accepted.

mod clauses;
mod commands;
mod items;
mod keywords;
mod paths;
mod ranking;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::path::Path;

use graphlet_syntax::{AstNode, Language, SyntaxKind, SyntaxNode, SyntaxToken, ast};
use text_size::{TextRange, TextSize};

use self::items::Offers;
use self::ranking::Rank;
use super::units::{Unit, is_ecore, is_script, visit_commands, visit_units};
use crate::body::{BodyFacts, COMPLETION_MARKER};
use crate::db::{Db, File};
use crate::ir::Name;
use crate::items::{Item, item_at, language, parse};
use crate::scope::{Definition, Namespace, Scope};
use crate::{Cancelled, Snapshot, project};

/// Reaches past the package around a name.
const GLOBAL: &str = "global::";

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CompletionItem {
    pub label: String,
    pub kind: CompletionKind,
    /// The declaration on one line.
    pub detail: Option<String>,
    /// In Markdown.
    pub documentation: Option<String>,
    /// What is replaced. It lies on one line, and holds the cursor.
    pub range: TextRange,
    pub insert: String,
    /// Whether `insert` has tab stops such as `$0` and `${1:name}`.
    pub is_snippet: bool,
    /// What the typed text is matched against: for `Node`, that is the end of `graph1_Node`.
    pub filter_text: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum CompletionKind {
    Variable,
    Attribute,
    EnumItem,
    Rule,
    Subpattern,
    Method,
    Function,
    Class,
    Enum,
    Index,
    Package,
    Keyword,
    File,
    Folder,
}

impl Snapshot {
    /// All that can stand at `offset`, the likeliest first. It is left to the client to filter by what is typed.
    pub fn completions(
        &self,
        path: &Path,
        offset: TextSize,
    ) -> Result<Vec<CompletionItem>, Cancelled> {
        self.with_db(|db| {
            let file = db.file(path);
            let Some((before, after)) =
                file.text(db).split_at_checked(offset.into()).filter(|_| !is_ecore(db, file))
            else {
                return Vec::new();
            };
            let marked = [before, COMPLETION_MARKER, after].concat();
            let mut offers = Offers::new(file.text(db), offset);
            if let Some(clause) = clauses::after(&before[..offers.word.start().into()]) {
                offers.keywords(vec![clause]);
            } else if is_script(db, file) {
                commands::complete(db, file, &marked, &mut offers);
            } else {
                in_source(db, file, &marked, &mut offers);
            }
            offers.finish()
        })
    }
}

fn in_source(db: &dyn Db, file: File, marked: &str, offers: &mut Offers) {
    let language = language(db, file);
    let root = graphlet_syntax::reparse(parse(db, file), file.text(db), marked, language).syntax();
    let Some(word) = marked_token(&root, offers.cursor) else { return };
    if let Some(kinds) = paths::wanted_by_directive(&word) {
        return paths::in_directive(db, file, &word, kinds, offers);
    }
    if word.kind() != SyntaxKind::Ident {
        return;
    }
    offers.keywords(keywords::at(&word, language));
    if offers.follows_global_prefix()
        && word.parent_ancestors().any(|node| ast::Seq::cast(node).is_some())
    {
        global_variables(db, file, offers);
    }
    let Some((item, syntax)) = enclosing_item(db, file, &word) else { return };
    let facts = project::recheck(db, project::project_of(db, file), item, &syntax.clone_subtree());
    visit_units(db, file, Some(TextRange::empty(item.start(db))), &mut |unit| {
        if unit.range == item.range(db) {
            let package =
                syntax.ancestors().skip(1).find_map(ast::Package::cast).and_then(|it| it.name());
            names(
                &unit.with_facts(&facts),
                &word,
                package.as_ref().map(ast::Name::text),
                language,
                offers,
            );
        }
    });
}

/// Sequences and commands need not declare their global variables, so this offers those that are in use.
fn global_variables(db: &dyn Db, file: File, offers: &mut Offers) {
    let mut names = BTreeSet::new();
    let mut collect = |unit: &Unit| {
        for (range, definition) in unit.occurrences() {
            if let Definition::Global(name) = definition
                && (unit.file != file || range != offers.word)
            {
                names.insert(name.clone());
            }
        }
    };
    if is_script(db, file) {
        visit_commands(db, file, &mut collect)
    } else {
        visit_units(db, file, None, &mut collect)
    }
    let prefix = if offers.follows_global_prefix() { "::" } else { "" };
    for name in names {
        let start = offers.word.start() - TextSize::of(prefix);
        offers.plain(start, &format!("{prefix}{name}"), CompletionKind::Variable, Rank::Keyword);
    }
}

fn marked_token(root: &SyntaxNode, cursor: TextSize) -> Option<SyntaxToken> {
    let marker = TextRange::at(cursor, TextSize::of(COMPLETION_MARKER));
    root.text_range().contains_range(marker).then(|| root.covering_element(marker).into_token())?
}

/// The item that the database knows, and its tree with the marker.
fn enclosing_item<'db>(
    db: &'db dyn Db,
    file: File,
    word: &SyntaxToken,
) -> Option<(Item<'db>, SyntaxNode)> {
    let syntax = word.parent_ancestors().find(|node| {
        ast::Item::cast(node.clone()).is_some() && node.kind() != SyntaxKind::Include
    })?;
    let item = item_at(db, file, syntax.text_range().start())?;
    (item.kind(db) == syntax.kind() && item.start(db) == syntax.text_range().start())
        .then_some((item, syntax))
}

/// Offers what the checker has found, and what the same word could start instead.
fn names(
    unit: &Unit,
    word: &SyntaxToken,
    package: Option<&str>,
    language: Language,
    offers: &mut Offers,
) {
    let BodyFacts { completion: Some(completion), .. } = unit.facts else { return };
    let start = completion.range.start() + unit.range.start();
    let mut candidates = completion.candidates.clone();
    if language == Language::Rules {
        candidates.extend(subpatterns(unit.scope, word, package));
    }
    let is_outside_packages = |(name, definition): &(Name, Definition)| {
        !name.contains("::") && unit.scope.is_outside_packages(name, definition)
    };
    if offers.typed_from(start).is_some_and(|typed| typed.starts_with(GLOBAL)) {
        candidates.retain(is_outside_packages);
        candidates.iter_mut().for_each(|(name, _)| *name = [GLOBAL, name].concat().into());
    } else if package.is_some() && candidates.iter().any(is_outside_packages) {
        offers.keywords(vec![(GLOBAL, "")]);
    }
    let fit = ranking::Fit::new(unit, word, completion.expected.clone());
    for (name, definition) in &candidates {
        offers.definition(unit, start, name, definition, fit.of(definition));
    }
}

/// A lone `p:` declares a node, or uses a subpattern.
fn subpatterns(scope: Scope, word: &SyntaxToken, package: Option<&str>) -> Vec<(Name, Definition)> {
    use SyntaxKind::{ElementDecl, Graphlet, GraphletNode, NameRef, Path, PathType};
    let kinds = word.parent_ancestors().map(|node| node.kind()).take(6);
    let is_alone = word
        .parent_ancestors()
        .find_map(ast::Graphlet::cast)
        .is_some_and(|it| it.parts().count() == 1);
    let could_be_use =
        is_alone && kinds.eq([NameRef, Path, PathType, ElementDecl, GraphletNode, Graphlet]);
    if could_be_use { scope.candidates(Namespace::Subpattern, package) } else { Vec::new() }
}
