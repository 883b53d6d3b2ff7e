//! The check of one body. It reads that item's text and the signatures, and no other body.

use std::sync::{Arc, LazyLock};

use graphlet_syntax::{AstNode, SyntaxNode, ast};

use super::signatures::Entry;
use super::splices::Spliced;
use super::{Note, Project, declarations, model, models, splices};
use crate::body::{self, BodyCx, BodyFacts};
use crate::db::Db;
use crate::ir::{
    Callable, Pattern, PatternOwner, Rule, RuleId, SequenceDefinition, Subpattern, SubpatternId,
};
use crate::items::{Item, name_range};
use crate::patterns::across::Bodies;
use crate::scope::{Definition, PatternShapes, Scope, ShapeSource};
use crate::{patterns, sequence};

#[derive(Debug, Default)]
pub(crate) struct CheckedItem {
    pub(crate) body: Body,
    pub(crate) facts: BodyFacts,
}

#[derive(Debug, Default)]
pub(crate) enum Body {
    Rule(Arc<Rule>, Arc<PatternShapes>),
    Subpattern(Arc<Subpattern>, Arc<PatternShapes>),
    Callable(Arc<Callable>),
    Sequence(Arc<SequenceDefinition>),
    #[default]
    None,
}

impl Body {
    pub(crate) fn pattern(&self) -> Option<&Pattern> {
        match self {
            Self::Rule(rule, _) => Some(&rule.pattern),
            Self::Subpattern(subpattern, _) => Some(&subpattern.pattern),
            _ => None,
        }
    }
}

/// Checks an item of a rule file, or a method or external function of the model.
#[salsa::tracked(no_eq)]
pub(crate) fn check_item<'db>(
    db: &'db dyn Db,
    project: Project<'db>,
    item: Item<'db>,
) -> CheckedItem {
    match splices::spliced(db, project, item) {
        Some(spliced) => check_spliced(db, project, item, spliced),
        None => check(db, project, item, &item.syntax(db)),
    }
}

/// What is known of any item of the project. Its ranges count from the item's start.
pub(crate) fn facts<'db>(
    db: &'db dyn Db,
    project: Project<'db>,
    item: Item<'db>,
) -> &'db BodyFacts {
    static NOTHING: LazyLock<BodyFacts> = LazyLock::new(BodyFacts::default);
    if declarations(db, project).entries.contains_key(&item) {
        return &check_item(db, project, item).facts;
    }
    let checked = model(db, project);
    checked.positions.get(&item).map_or(&NOTHING, |&position| &checked.built.facts[position])
}

/// The [`facts`] that the item would have if `syntax`, a tree of its own, were its text.
pub(crate) fn recheck<'db>(
    db: &'db dyn Db,
    project: Project<'db>,
    item: Item<'db>,
    syntax: &SyntaxNode,
) -> BodyFacts {
    match model(db, project).positions.get(&item) {
        Some(&position) if !declarations(db, project).entries.contains_key(&item) => {
            models::rebuild(db, project, position, syntax).facts.swap_remove(position)
        }
        _ => match splices::root_of(db, project, item) {
            Some(root) => {
                let spliced = splices::splice(db, item.file(db), root, syntax);
                check_spliced(db, project, item, &spliced).facts
            }
            None => check(db, project, item, syntax).facts,
        },
    }
}

pub(crate) fn with_scope<'db, T>(
    db: &'db dyn Db,
    project: Project<'db>,
    run: impl FnOnce(Scope) -> T,
) -> T {
    run(Scope::new(&declarations(db, project).globals, &QueriedShapes { db, project }))
}

fn check_spliced<'db>(
    db: &'db dyn Db,
    project: Project<'db>,
    item: Item<'db>,
    spliced: &Spliced,
) -> CheckedItem {
    let mut checked = check(db, project, item, &spliced.syntax());
    spliced.unsplice(&mut checked.facts);
    checked
}

fn check<'db>(
    db: &'db dyn Db,
    project: Project<'db>,
    item: Item<'db>,
    syntax: &SyntaxNode,
) -> CheckedItem {
    let Some(entry) = declarations(db, project).entries.get(&item) else {
        return CheckedItem::default();
    };
    let (body, mut facts) = match entry.is_in_model {
        true => check_body(Scope::without_bodies(&model(db, project).built.globals), entry, syntax),
        false => with_scope(db, project, |scope| check_body(scope, entry, syntax)),
    };
    let own_name = (name_range(syntax), entry.definition.clone());
    if !item.name(db).is_empty() && !facts.references.contains(&own_name) {
        facts.references.push(own_name);
    }
    CheckedItem { body, facts }
}

fn check_body(scope: Scope, entry: &Entry, syntax: &SyntaxNode) -> (Body, BodyFacts) {
    let package = entry.package.as_deref();
    let mut cx = BodyCx::new(scope, package);
    match (&entry.definition, ast::Item::cast(syntax.clone())) {
        (&Definition::Rule(id), Some(ast::Item::Action(action))) => {
            let (rule, shapes, facts) = patterns::rule(scope, package, id, &action);
            (Body::Rule(Arc::new(rule), Arc::new(shapes)), facts)
        }
        (&Definition::Subpattern(id), Some(ast::Item::Subpattern(subpattern))) => {
            let (subpattern, shapes, facts) = patterns::subpattern(scope, package, id, &subpattern);
            (Body::Subpattern(Arc::new(subpattern), Arc::new(shapes)), facts)
        }
        (&Definition::Callable(id), _) => {
            let (callable, facts) = body::routine(scope, package, syntax, id);
            (Body::Callable(Arc::new(callable)), facts)
        }
        (Definition::Sequence(_), Some(ast::Item::SequenceDef(definition))) => {
            let (definition, facts) = sequence::definition(cx, &definition);
            (Body::Sequence(Arc::new(definition)), facts)
        }
        (&Definition::MatchClass(id), Some(ast::Item::MatchClass(class))) => {
            (Body::None, patterns::match_class(scope, package, id, &class).1)
        }
        (_, Some(ast::Item::Global(global))) => {
            global.decl().iter().for_each(|decl| drop(cx.var_type(decl)));
            (Body::None, cx.finish().1)
        }
        _ => (Body::None, BodyFacts::default()),
    }
}

struct QueriedShapes<'db> {
    db: &'db dyn Db,
    project: Project<'db>,
}

impl ShapeSource for QueriedShapes<'_> {
    fn of(&self, owner: PatternOwner) -> &PatternShapes {
        shapes(self.db, self.project, owner)
    }
}

#[salsa::tracked]
fn shapes<'db>(db: &'db dyn Db, project: Project<'db>, owner: PatternOwner) -> PatternShapes {
    let declared = declarations(db, project);
    let Some(item) = declared.items.get(&owner.into()) else { return PatternShapes::default() };
    let package = declared.entries[item].package.as_deref();
    patterns::shapes(
        Scope::without_bodies(&declared.globals),
        package,
        owner,
        &splices::syntax(db, project, *item),
    )
}

/// The item with this definition, and its checked body.
pub(super) fn body_of<'db>(
    db: &'db dyn Db,
    project: Project<'db>,
    definition: Definition,
) -> (Item<'db>, &'db Body) {
    let item = declarations(db, project).items[&definition];
    (item, &check_item(db, project, item).body)
}

/// What shows only when rules and their subpatterns are seen together.
#[salsa::tracked(returns(deref))]
pub(super) fn check_across<'db>(db: &'db dyn Db, project: Project<'db>) -> Vec<Note<'db>> {
    let declared = declarations(db, project);
    let mut bodies =
        Bodies { model: &declared.globals.model, rules: Vec::new(), subpatterns: Vec::new() };
    let rules = (0..declared.globals.rules.len()).map(|index| Definition::Rule(RuleId::new(index)));
    let subpatterns = (0..declared.globals.subpatterns.len())
        .map(|index| Definition::Subpattern(SubpatternId::new(index)));
    for definition in rules.chain(subpatterns) {
        match body_of(db, project, definition).1 {
            Body::Rule(rule, _) => bodies.rules.push(rule),
            Body::Subpattern(subpattern, _) => bodies.subpatterns.push(subpattern),
            _ => {}
        }
    }
    let note = |(owner, diagnostic): (PatternOwner, _)| Note {
        item: declared.items[&owner.into()],
        diagnostic,
    };
    // A pattern with an error lacks parts, and would seem to match less than the user wrote.
    let is_sound = |note: &Note<'db>| {
        !check_item(db, project, note.item).facts.diagnostics.iter().any(|it| it.is_error())
    };
    bodies.check().into_iter().map(note).filter(is_sound).collect()
}
