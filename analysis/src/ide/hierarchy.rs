//! Supertypes and subtypes of classes; callers and callees of all that can be called.

use std::path::Path;

use graphlet_syntax::SyntaxNode;
use text_size::{TextRange, TextSize};

use super::calls::callee;
use super::generated_names::element_at;
use super::references::search_at;
use super::structure::tree;
use super::symbols::{Symbol, SymbolKind, outline};
use super::units::{is_ecore, is_script, visit_units, with_name_at};
use crate::db::{Db, File};
use crate::files::FileRange;
use crate::ir::{ClassId, Model};
use crate::project::{self, locate, projects_with};
use crate::scope::Definition;
use crate::{Cancelled, Snapshot};

/// A declaration, or a script. Ask about it again by the start of its name.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HierarchyItem {
    pub name: String,
    pub kind: SymbolKind,
    pub detail: String,
    pub name_place: FileRange,
    pub range: TextRange,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Calls {
    /// The caller or the callee.
    pub item: HierarchyItem,
    /// In the caller's file.
    pub sites: Vec<TextRange>,
}

impl Snapshot {
    /// The class that is named at `offset`. The built-in ones have no place, and are left out.
    pub fn class_at(
        &self,
        path: &Path,
        offset: TextSize,
    ) -> Result<Option<HierarchyItem>, Cancelled> {
        self.item_named_at(path, offset, |kind| {
            matches!(kind, SymbolKind::Class | SymbolKind::EdgeClass)
        })
    }

    pub fn supertypes(&self, path: &Path, name: TextSize) -> Result<Vec<HierarchyItem>, Cancelled> {
        self.with_db(|db| {
            relatives(db, db.file(path), name, |model, id| model.class(id).parents.clone())
        })
    }

    /// From all projects that load the class.
    pub fn subtypes(&self, path: &Path, name: TextSize) -> Result<Vec<HierarchyItem>, Cancelled> {
        let children = |model: &Model, id| {
            classes(model).filter(|&it| model.class(it).parents.contains(&id)).collect()
        };
        self.with_db(|db| relatives(db, db.file(path), name, children))
    }

    /// The rule, subpattern, sequence, function or the like that is named at `offset`.
    pub fn callable_at(
        &self,
        path: &Path,
        offset: TextSize,
    ) -> Result<Option<HierarchyItem>, Cancelled> {
        self.item_named_at(path, offset, is_callable)
    }

    pub fn callers(&self, path: &Path, name: TextSize) -> Result<Vec<Calls>, Cancelled> {
        self.with_db(|db| {
            let mut calls = Vec::new();
            let search = search_at(db, db.file(path), name);
            for place in search.iter().flat_map(|search| search.everywhere(db)).map(|it| it.place) {
                let file = db.file(&place.path);
                if tree(db, file).is_some_and(|root| is_call(&root, place.range)) {
                    let is_around =
                        |it: &Symbol| is_callable(it.kind) && it.range.contains_range(place.range);
                    let caller = find_item(db, file, &is_around).or_else(|| script_item(db, file));
                    add_call(&mut calls, caller, place.range);
                }
            }
            calls
        })
    }

    pub fn callees(&self, path: &Path, name: TextSize) -> Result<Vec<Calls>, Cancelled> {
        self.with_db(|db| {
            let (file, mut calls) = (db.file(path), Vec::new());
            let caller = item_named(db, file, name).filter(|item| is_callable(item.kind));
            let Some((caller, root)) = caller.or_else(|| script_item(db, file)).zip(tree(db, file))
            else {
                return calls;
            };
            visit_units(db, file, Some(caller.range), &mut |unit| {
                // What a script's own sequences call belongs to them.
                let is_defined =
                    |it: &Symbol| is_callable(it.kind) && unit.range.contains_range(it.range);
                if caller.kind == SymbolKind::Script && outline(db, file).iter().any(is_defined) {
                    return;
                }
                let mut named: Vec<_> = unit.occurrences().collect();
                named.retain(|&(range, _)| {
                    caller.range.contains_range(range) && is_call(&root, range)
                });
                named.sort_by_key(|(range, _)| range.start());
                for (site, definition) in named {
                    let callee = unit.locate(definition).and_then(|place| item_at(db, &place));
                    add_call(&mut calls, callee.filter(|item| is_callable(item.kind)), site);
                }
            });
            calls
        })
    }

    fn item_named_at(
        &self,
        path: &Path,
        offset: TextSize,
        is_wanted: fn(SymbolKind) -> bool,
    ) -> Result<Option<HierarchyItem>, Cancelled> {
        self.with_db(|db| {
            let file = db.file(path);
            let place = match is_ecore(db, file) {
                true => element_at(db, file, offset)?.1.named.place,
                false => {
                    with_name_at(db, file, offset, |unit, _, definition| unit.locate(definition))
                }
            };
            item_at(db, &place?).filter(|item| is_wanted(item.kind))
        })
    }
}

fn is_callable(kind: SymbolKind) -> bool {
    matches!(kind, SymbolKind::Callable | SymbolKind::Method | SymbolKind::Subpattern)
}

fn is_call(root: &SyntaxNode, name: TextRange) -> bool {
    let mut around = root.covering_element(name).ancestors().take(3);
    around.any(|node| callee(&node).is_some_and(|callee| callee.contains_range(name)))
}

fn add_call(calls: &mut Vec<Calls>, item: Option<HierarchyItem>, site: TextRange) {
    let Some(item) = item else { return };
    match calls.iter_mut().find(|calls| calls.item == item) {
        Some(calls) if calls.sites.contains(&site) => {}
        Some(calls) => calls.sites.push(site),
        None => calls.push(Calls { item, sites: vec![site] }),
    }
}

fn classes(model: &Model) -> impl Iterator<Item = ClassId> + use<> {
    (0..model.classes.len()).map(ClassId::new)
}

fn relatives(
    db: &dyn Db,
    file: File,
    name: TextSize,
    related: impl Fn(&Model, ClassId) -> Vec<ClassId>,
) -> Vec<HierarchyItem> {
    let mut items = Vec::new();
    for project in projects_with(db, file) {
        let model = &project::model(db, project).built.globals.model;
        let place = |id| locate(db, project, &Definition::Class(id));
        let is_asked =
            |it: FileRange| it.path == *file.path(db) && it.range.contains_inclusive(name);
        let class = classes(model).find(|&id| place(id).is_some_and(is_asked));
        for relative in class.into_iter().flat_map(|class| related(model, class)) {
            let item = place(relative).and_then(|place| item_at(db, &place));
            items.extend(item.filter(|item| !items.contains(item)));
        }
    }
    items
}

fn item_at(db: &dyn Db, name: &FileRange) -> Option<HierarchyItem> {
    item_named(db, db.file(&name.path), name.range.start())
}

fn item_named(db: &dyn Db, file: File, name: TextSize) -> Option<HierarchyItem> {
    find_item(db, file, &|symbol| symbol.name_range.contains_inclusive(name))
}

fn find_item(
    db: &dyn Db,
    file: File,
    is_wanted: &dyn Fn(&Symbol) -> bool,
) -> Option<HierarchyItem> {
    let mut pending: Vec<&Symbol> = outline(db, file).iter().collect();
    let mut symbols =
        std::iter::from_fn(|| pending.pop().inspect(|it| pending.extend(&it.children)));
    let Symbol { name, kind, detail, range, name_range, .. } = symbols.find(|it| is_wanted(it))?;
    let name_place = FileRange { path: file.path(db).clone(), range: *name_range };
    Some(HierarchyItem {
        name: name.clone(),
        kind: *kind,
        detail: detail.clone(),
        name_place,
        range: *range,
    })
}

fn script_item(db: &dyn Db, file: File) -> Option<HierarchyItem> {
    let path = file.path(db);
    is_script(db, file).then(|| HierarchyItem {
        name: path.file_name().unwrap_or_default().to_string_lossy().into(),
        kind: SymbolKind::Script,
        detail: String::new(),
        name_place: FileRange { path: path.clone(), range: TextRange::default() },
        range: TextRange::up_to(TextSize::of(file.text(db))),
    })
}

#[cfg(test)]
mod tests {
    use super::{Calls, HierarchyItem};
    use crate::ide::fixture::{Fixture, SHOP_ECORE};

    fn names(items: Vec<HierarchyItem>) -> Vec<String> {
        items.into_iter().map(|item| item.name).collect()
    }

    fn counts(calls: Vec<Calls>) -> Vec<String> {
        calls
            .into_iter()
            .map(|calls| format!("{} {}", calls.item.name, calls.sites.len()))
            .collect()
    }

    #[test]
    fn a_class_has_several_parents_and_children_in_other_projects() {
        let fixture = Fixture::new(
            "//- /r.grg\nusing m; test t { :Both$0; }
//- /m.gm\nnode class A; node class B; node class Both extends A, B; node class Near extends Both;
//- /far.gm\nusing m; node class Far extends Both; node class Farther extends Far;",
        );
        let analysis = &fixture.analysis;
        let place = analysis.class_at(&fixture.path, fixture.offset).unwrap().unwrap().name_place;
        assert_eq!(
            names(analysis.supertypes(&place.path, place.range.start()).unwrap()),
            ["A", "B"]
        );
        assert_eq!(
            names(analysis.subtypes(&place.path, place.range.start()).unwrap()),
            ["Near", "Far"]
        );
    }

    #[test]
    fn an_ecore_class_has_children_in_a_model() {
        let model = "//- /m.gm\nusing shop__ecore; node class Gift extends shop_Item$0;";
        let Fixture { analysis, path, offset } = Fixture::new(&format!("{model}{SHOP_ECORE}"));
        let place = analysis.class_at(&path, offset).unwrap().unwrap().name_place;
        assert_eq!(names(analysis.subtypes(&place.path, place.range.start()).unwrap()), ["Gift"]);
    }

    #[test]
    fn calls_run_from_scripts_through_sequences_and_rules_to_subpatterns() {
        let Fixture { analysis, path, offset } = Fixture::new(
            "//- /r.grg
pattern P { :Node; } function f():int { return (1); }
rule r$0 { :P(); negative { :P(); } modify { emit(f()); exec(r); } }
sequence s { r & [r] }
function g(ref all:array<match<r>>):int { return (0); }
//- /main.grs\nnew graph r\ndef own { r }\nexec s | r | own",
        );
        assert_eq!(
            counts(analysis.callers(&path, offset).unwrap()),
            ["own 1", "main.grs 1", "r 1", "s 2"]
        );
        assert_eq!(counts(analysis.callees(&path, offset).unwrap()), ["P 2", "f 1", "r 1"]);
        let from_script = analysis.callees("/main.grs".as_ref(), 0.into()).unwrap();
        assert_eq!(counts(from_script), ["s 1", "r 1", "own 1"]);
    }
}
