//! The names and signatures of a project's rule files. They come from the heads of the items.

use std::sync::Arc;

use graphlet_syntax::{AstNode, SyntaxKind, ast};
use rustc_hash::FxHashMap;

use super::{Note, Packaged, Project, load, model, splices};
use crate::body::BodyCx;
use crate::db::Db;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::model::MISPLACED_DECLARATION;
use crate::ir::{CallableId, MatchClassId, Name, PatternOwner, RuleId, SequenceId, SubpatternId};
use crate::items::Item;
use crate::patterns;
use crate::scope::{
    CallableKind, CallableSignature, Definition, Globals, MatchClassSignature, Namespace,
    PatternShapes, RuleSignature, Scope, ShapeSource, Signature, SubpatternSignature, qualify,
};

#[derive(Debug, Default, PartialEq, salsa::SalsaValue)]
pub(crate) struct Declarations<'db> {
    pub(crate) globals: Arc<Globals>,
    /// The items that have a body to check: those of rule files, and the model's methods.
    pub(super) entries: FxHashMap<Item<'db>, Entry>,
    pub(super) items: FxHashMap<Definition, Item<'db>>,
    pub(super) diagnostics: Vec<Note<'db>>,
}

#[derive(Debug, Clone, PartialEq, salsa::SalsaValue)]
pub(super) struct Entry {
    pub(super) package: Option<Name>,
    pub(super) definition: Definition,
    pub(super) is_in_model: bool,
}

#[salsa::tracked]
pub(crate) fn declarations<'db>(db: &'db dyn Db, project: Project<'db>) -> Declarations<'db> {
    let checked = model(db, project);
    let mut declarer = Declarer {
        db,
        project,
        globals: checked.built.globals.clone(),
        result: Declarations::default(),
    };
    for (index, &(position, method)) in checked.built.callables.iter().enumerate() {
        let Packaged { package, item } = checked.items[position].clone();
        let item = method.map_or(item, |method| item.members(db)[method]);
        declarer.enter(
            item,
            Entry {
                package,
                definition: Definition::Callable(CallableId::new(index)),
                is_in_model: true,
            },
        );
    }
    // A signature may name an item further down, so all names come first.
    let items = &load(db, project).items;
    items.iter().for_each(|item| declarer.declare(item));
    items.iter().for_each(|item| declarer.define(item.item));
    items.iter().for_each(|item| declarer.define_match_class(item.item));
    Declarations { globals: Arc::new(declarer.globals), ..declarer.result }
}

struct Declarer<'db> {
    db: &'db dyn Db,
    project: Project<'db>,
    globals: Globals,
    result: Declarations<'db>,
}

impl<'db> Declarer<'db> {
    fn enter(&mut self, item: Item<'db>, entry: Entry) {
        self.result.items.entry(entry.definition.clone()).or_insert(item);
        self.result.entries.insert(item, entry);
    }

    fn declare(&mut self, Packaged { package, item }: &Packaged<'db>) {
        let (db, item) = (self.db, *item);
        let name = item.name(db);
        let full_name = qualify(package.as_deref(), name);
        let (namespace, definition) = match self.reserve(item, &full_name, package.is_some()) {
            Ok(Some(reserved)) => reserved,
            Ok(None) => return,
            Err(message) => {
                let diagnostic =
                    Diagnostic::new(MISPLACED_DECLARATION, item.name_range(db), message);
                return self.result.diagnostics.push(Note { item, diagnostic });
            }
        };
        if !name.is_empty() {
            let refusal =
                self.globals.refusal(namespace, package.as_deref(), name, item.name_range(db));
            self.result.diagnostics.extend(refusal.map(|diagnostic| Note { item, diagnostic }));
            self.globals.declare(namespace, full_name, definition.clone());
        }
        self.enter(item, Entry { package: package.clone(), definition, is_in_model: false });
    }

    /// Gives the item its id and an empty signature, or says why it cannot stand where it does.
    fn reserve(
        &mut self,
        item: Item<'db>,
        name: &Name,
        in_package: bool,
    ) -> Result<Option<(Namespace, Definition)>, &'static str> {
        let (globals, header) = (&mut self.globals, item.header(self.db));
        let signature = Signature { name: name.clone(), ..Signature::default() };
        let mut callable = |namespace, kind| {
            globals.callables.push(CallableSignature {
                signature: signature.clone(),
                kind,
                owner: None,
                is_external: false,
            });
            (namespace, Definition::Callable(CallableId::new(globals.callables.len() - 1)))
        };
        Ok(Some(match ast::Item::cast(header) {
            Some(ast::Item::Function(function)) => {
                callable(Namespace::of_function(&function), CallableKind::Function)
            }
            Some(ast::Item::FilterFunction(_)) => {
                callable(Namespace::Filter, CallableKind::Filter(None))
            }
            Some(ast::Item::Action(action)) => {
                globals.rules.push(RuleSignature {
                    signature,
                    is_test: action.is_test(),
                    implements: Vec::new(),
                });
                (Namespace::Action, Definition::Rule(RuleId::new(globals.rules.len() - 1)))
            }
            Some(ast::Item::Subpattern(_)) => {
                globals
                    .subpatterns
                    .push(SubpatternSignature { name: name.clone(), ..Default::default() });
                (
                    Namespace::Subpattern,
                    Definition::Subpattern(SubpatternId::new(globals.subpatterns.len() - 1)),
                )
            }
            Some(ast::Item::SequenceDef(_)) => {
                globals.sequences.push(signature);
                (
                    Namespace::Action,
                    Definition::Sequence(SequenceId::new(globals.sequences.len() - 1)),
                )
            }
            Some(ast::Item::MatchClass(_)) => {
                globals
                    .match_classes
                    .push(MatchClassSignature { name: name.clone(), ..Default::default() });
                (
                    Namespace::MatchClass,
                    Definition::MatchClass(MatchClassId::new(globals.match_classes.len() - 1)),
                )
            }
            Some(ast::Item::Package(_)) if in_package => return Err("packages cannot be nested"),
            Some(ast::Item::Package(_)) => (Namespace::Package, Definition::Package(name.clone())),
            Some(ast::Item::Global(_)) if in_package => {
                return Err("a global variable cannot be in a package");
            }
            Some(ast::Item::Global(_)) => (Namespace::Global, Definition::Global(name.clone())),
            Some(ast::Item::Header(_) | ast::Item::Using(_) | ast::Item::Include(_)) | None => {
                return Ok(None);
            }
            Some(_) => {
                // Its uses would be reported as unknown names.
                globals.is_incomplete = true;
                return Err("this belongs in a model file, which the rules load with `#using`");
            }
        }))
    }

    /// Resolves a signature. What is wrong with it is reported with the item's body.
    fn define(&mut self, item: Item<'db>) {
        let Some(Entry { package, definition, .. }) = self.result.entries.get(&item) else {
            return;
        };
        let name = qualify(package.as_deref(), item.name(self.db));
        let mut cx = BodyCx::new(Scope::without_bodies(&self.globals), package.as_deref());
        match (definition, ast::Item::cast(item.header(self.db))) {
            (Definition::Rule(id), Some(ast::Item::Action(action))) => {
                let implements = action.match_classes().filter_map(|path| {
                    match cx.find(Namespace::MatchClass, &path)? {
                        Definition::MatchClass(id) => Some(id),
                        _ => None,
                    }
                });
                let implements = implements.collect();
                self.globals.rules[id.index()] = RuleSignature {
                    signature: cx.signature(name, &action),
                    is_test: action.is_test(),
                    implements,
                };
            }
            (Definition::Subpattern(id), Some(ast::Item::Subpattern(syntax))) => {
                let lists =
                    [syntax.param_list(), syntax.rewrite_params().and_then(|it| it.param_list())];
                let [[params, outputs], [rewrite_params, rewrite_outputs]] = lists.map(|list| {
                    [false, true].map(|is_def| {
                        cx.param_signatures(list.clone(), |decl| decl.is_def() == is_def)
                    })
                });
                self.globals.subpatterns[id.index()] =
                    SubpatternSignature { name, params, outputs, rewrite_params, rewrite_outputs };
            }
            (Definition::Callable(id), Some(ast::Item::Function(function))) => {
                self.globals.callables[id.index()] = cx.function_signature(name, &function, None);
            }
            (Definition::Callable(id), Some(ast::Item::FilterFunction(filter))) => {
                let kind = CallableKind::Filter(
                    filter.subject().and_then(|path| cx.matches_of(&path, filter.is_class())),
                );
                let signature = cx.signature(name, &filter);
                self.globals.callables[id.index()] = CallableSignature {
                    signature,
                    kind,
                    owner: None,
                    is_external: filter.is_external(),
                };
            }
            (Definition::Sequence(id), Some(ast::Item::SequenceDef(sequence))) => {
                self.globals.sequences[id.index()] = cx.signature(name, &sequence);
            }
            (Definition::Global(_), Some(ast::Item::Global(global))) => {
                let ty = cx.ty(global.decl().and_then(|decl| decl.ty()));
                self.globals.variables.entry(name).or_insert(ty);
            }
            _ => {}
        }
    }

    fn define_match_class(&mut self, item: Item<'db>) {
        if item.kind(self.db) != SyntaxKind::MatchClass {
            return;
        }
        let Some(Entry { package, definition: Definition::MatchClass(id), .. }) =
            self.result.entries.get(&item)
        else {
            return;
        };
        let Some(syntax) = ast::MatchClass::cast(splices::syntax(self.db, self.project, item))
        else {
            return;
        };
        let merged = self.merged_shapes(&syntax, package.as_deref());
        let scope = match merged.0.is_empty() {
            true => Scope::without_bodies(&self.globals),
            false => Scope::new(&self.globals, &merged),
        };
        self.globals.match_classes[id.index()].shape =
            patterns::match_class(scope, package.as_deref(), *id, &syntax).0;
    }

    /// The members of the rules in `auto(match<a> | match<b>)`, the one head that depends on bodies.
    fn merged_shapes(&self, class: &ast::MatchClass, package: Option<&str>) -> SomeShapes {
        let scope = Scope::without_bodies(&self.globals);
        let bodies = class.syntax().descendants().filter_map(ast::AutoMatchBody::cast);
        let types =
            bodies.flat_map(|body| body.syntax().children()).filter_map(ast::MatchType::cast);
        let shapes = types.filter_map(|ty| {
            let definition @ Definition::Rule(id) =
                BodyCx::new(scope, package).find(Namespace::Action, &ty.path()?)?
            else {
                return None;
            };
            let (item, owner) = (self.result.items[&definition], PatternOwner::Rule(id));
            Some((
                owner,
                patterns::shapes(
                    scope,
                    self.result.entries[&item].package.as_deref(),
                    owner,
                    &splices::syntax(self.db, self.project, item),
                ),
            ))
        });
        SomeShapes(shapes.collect(), PatternShapes::default())
    }
}

/// The shapes of some patterns, and an empty one for all others.
struct SomeShapes(FxHashMap<PatternOwner, PatternShapes>, PatternShapes);

impl ShapeSource for SomeShapes {
    fn of(&self, owner: PatternOwner) -> &PatternShapes {
        self.0.get(&owner).unwrap_or(&self.1)
    }
}
