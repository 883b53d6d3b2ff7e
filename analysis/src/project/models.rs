//! The model of a project. Projects with the same model files share it.

use std::sync::Arc;

use graphlet_syntax::{SyntaxKind, SyntaxNode};
use memchr::memmem;
use rustc_hash::FxHashMap;

use super::{Packaged, Project, load};
use crate::db::{Db, File};
use crate::ecore::{self, Metamodel, Spelling};
use crate::files::is_word;
use crate::ir::Name;
use crate::items::{Item, file_items};
use crate::model::{self, BuiltModel, ModelItem};

#[salsa::interned]
struct ModelSources<'db> {
    #[returns(deref)]
    files: Vec<File>,
    #[returns(deref)]
    ecore_files: Vec<File>,
    #[returns(copy)]
    spelling: Spelling,
    #[returns(copy)]
    is_incomplete: bool,
}

#[derive(Debug, PartialEq, salsa::SalsaValue)]
pub(crate) struct CheckedModel<'db> {
    /// Without methods. [`BuiltModel`] counts in this list.
    pub(super) items: Vec<Packaged<'db>>,
    pub(super) positions: FxHashMap<Item<'db>, usize>,
    pub(crate) built: BuiltModel,
}

pub(crate) fn model<'db>(db: &'db dyn Db, project: Project<'db>) -> &'db CheckedModel<'db> {
    check_model(db, sources(db, project))
}

/// Builds the model anew with `syntax` in the place of the item at `position`.
pub(super) fn rebuild<'db>(
    db: &'db dyn Db,
    project: Project<'db>,
    position: usize,
    syntax: &SyntaxNode,
) -> BuiltModel {
    build(db, sources(db, project), &model(db, project).items, Some((position, syntax)))
}

#[salsa::tracked]
fn check_model<'db>(db: &'db dyn Db, sources: ModelSources<'db>) -> CheckedModel<'db> {
    let mut items = Vec::new();
    for &item in sources.files(db).iter().flat_map(|&file| file_items(db, file)) {
        items.push(Packaged { package: None, item });
        if item.kind(db) == SyntaxKind::Package {
            let package = Some(item.name(db).clone());
            items.extend(
                item.members(db).iter().map(|&item| Packaged { package: package.clone(), item }),
            );
        }
    }
    let positions = items.iter().map(|it| it.item).zip(0..).collect();
    CheckedModel { built: build(db, sources, &items, None), items, positions }
}

fn build<'db>(
    db: &'db dyn Db,
    sources: ModelSources<'db>,
    items: &[Packaged<'db>],
    replacement: Option<(usize, &SyntaxNode)>,
) -> BuiltModel {
    let as_tree =
        |it: &Packaged<'db>| ModelItem { package: it.package.clone(), syntax: it.item.syntax(db) };
    let mut trees: Vec<_> = items.iter().map(as_tree).collect();
    if let Some((position, syntax)) = replacement {
        trees[position].syntax = syntax.clone();
    }
    let metamodel = metamodel(db, sources.ecore_files(db));
    let is_broken = metamodel.iter().flat_map(|it| it.diagnostics()).any(|it| it.is_error());
    model::build(
        &trees,
        metamodel.map(|it| (it, sources.spelling(db))),
        sources.is_incomplete(db) || is_broken,
    )
}

pub(super) fn metamodel(db: &dyn Db, files: &[File]) -> Option<Arc<Metamodel>> {
    (!files.is_empty()).then(|| ecore::metamodel(db, files))
}

#[salsa::tracked(returns(copy))]
fn sources<'db>(db: &'db dyn Db, project: Project<'db>) -> ModelSources<'db> {
    let loaded = load(db, project);
    let (files, ecore_files) = (loaded.model_files.clone(), loaded.ecore_files.clone());
    ModelSources::new(db, files, ecore_files, spelling(db, project), loaded.is_incomplete)
}

/// The spelling of Ecore's names that most of the project's text has.
pub(crate) fn spelling<'db>(db: &'db dyn Db, project: Project<'db>) -> Spelling {
    let loaded = load(db, project);
    let (mut flat, mut packaged) = (0, 0);
    for package in packages(db, project) {
        let prefix = format!("{}_", package.trim_start_matches('_'));
        for text in loaded.model_files.iter().chain(&loaded.rule_files).map(|file| file.text(db)) {
            packaged += words_after(text, &format!("{package}::")).count();
            flat += words_after(text, &prefix).filter(|rest| !rest.starts_with("_ecore")).count();
        }
    }
    let is_flat = if flat == packaged { loaded.has_bare_ecore_use } else { flat > packaged };
    if is_flat { Spelling::Flat } else { Spelling::Package }
}

/// The generated names of the project's Ecore packages.
#[salsa::tracked(returns(deref))]
fn packages<'db>(db: &'db dyn Db, project: Project<'db>) -> Vec<Name> {
    let Some(metamodel) = metamodel(db, &load(db, project).ecore_files) else { return Vec::new() };
    let mut names: Vec<_> =
        metamodel.classes.iter().map(|class| class.generated.package.clone()).collect();
    names.sort();
    names.dedup();
    names
}

/// What follows each word of `text` that starts with `prefix`.
fn words_after<'a>(text: &'a str, prefix: &'a str) -> impl Iterator<Item = &'a str> {
    let starts_word = move |&at: &usize| !text[..at].ends_with(is_word);
    let found = memmem::find_iter(text.as_bytes(), prefix);
    found.filter(starts_word).map(move |at| &text[at + prefix.len()..])
}
