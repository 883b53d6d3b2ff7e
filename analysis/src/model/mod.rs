//! The checker of graph models: `.gm` items and Ecore metamodels to an [`ir::Model`](Model).

mod attributes;
mod classes;
mod constructors;
mod enums;
mod from_ecore;
mod indices;
mod inheritance;
mod limit;
mod methods;

use std::sync::Arc;

use graphlet_syntax::ast::ModelOptionKind;
use graphlet_syntax::{AstNode, SyntaxNode, ast};
use rustc_hash::FxHashMap;
use text_size::TextRange;

use self::classes::ClassSource;
use crate::body::{BodyCx, BodyFacts};
use crate::diagnostics::codes::model::MISPLACED_DECLARATION;
use crate::diagnostics::{Diagnostic, FileDiagnostic};
use crate::ecore::{Metamodel, Spelling};
use crate::files::FileRange;
use crate::ir::{CallableId, EnumId, Model, Name};
use crate::scope::{Definition, Globals, Namespace, Scope, qualify};

/// An item of a model file, as a tree of its own.
pub(crate) struct ModelItem {
    pub(crate) package: Option<Name>,
    pub(crate) syntax: SyntaxNode,
}

/// Where a name is declared. `I` stands for an item.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Site<I> {
    Item(I, TextRange),
    Ecore(FileRange),
}

/// A checked model. A `usize` is a position among the items that it was built from.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct BuiltModel {
    pub(crate) globals: Globals,
    /// For each item. Those of method bodies are not among them.
    pub(crate) facts: Vec<BodyFacts>,
    pub(crate) sites: FxHashMap<Definition, Site<usize>>,
    /// For each callable its item, and for a method its position among the methods of that class.
    pub(crate) callables: Vec<(usize, Option<usize>)>,
    /// The metamodels alone have too many classes.
    pub(crate) ecore_refusal: Option<FileDiagnostic>,
}

pub(crate) fn build(
    items: &[ModelItem],
    ecore: Option<(Arc<Metamodel>, Spelling)>,
    is_incomplete: bool,
) -> BuiltModel {
    let mut builder =
        Builder { items, built: BuiltModel::default(), classes: Vec::new(), enums: Vec::new() };
    builder.built.facts.resize_with(items.len(), BodyFacts::default);
    if limit::refuse_excess(items, ecore.as_ref().map(|it| &*it.0), &mut builder.built) {
        builder.built.globals.is_incomplete = true;
        return builder.built;
    }
    builder.built.globals.is_incomplete = is_incomplete;
    builder.classes.resize_with(builder.built.globals.model.classes.len(), ClassSource::default);

    // GrGen.NET lists the classes of packages last, and a search visits them in that order.
    let (flat, packaged): (Vec<_>, Vec<_>) =
        ecore.into_iter().partition(|it| it.1 == Spelling::Flat);
    for (metamodels, in_package) in [(flat, false), (packaged, true)] {
        metamodels
            .into_iter()
            .for_each(|(metamodel, spelling)| builder.declare_ecore(metamodel, spelling));
        let chosen = (0..items.len()).filter(|&item| items[item].package.is_some() == in_package);
        chosen.for_each(|item| builder.declare(item));
    }
    builder.define_enums();
    let order = builder.link_classes();
    builder.declare_functions();
    order.into_iter().for_each(|class| builder.define_class(class));
    builder.define_indices();
    builder.built
}

struct Builder<'a> {
    items: &'a [ModelItem],
    built: BuiltModel,
    /// By class id.
    classes: Vec<ClassSource>,
    /// Those that wait for their items, each with its item.
    enums: Vec<(usize, EnumId, ast::Enum)>,
}

impl Builder<'_> {
    fn model(&self) -> &Model {
        &self.built.globals.model
    }

    fn model_mut(&mut self) -> &mut Model {
        Arc::make_mut(&mut self.built.globals.model)
    }

    /// Checks a part of an item against the model so far.
    fn check<T>(&mut self, item: usize, check: impl FnOnce(&mut BodyCx) -> T) -> T {
        let mut cx = self.context(item);
        let result = check(&mut cx);
        let (_, found) = cx.finish();
        self.built.facts[item].append(found);
        result
    }

    /// A context whose findings are dropped.
    fn context(&self, item: usize) -> BodyCx<'_> {
        BodyCx::new(Scope::without_bodies(&self.built.globals), self.items[item].package.as_deref())
    }

    fn report(&mut self, item: usize, diagnostic: Diagnostic) {
        self.built.facts[item].diagnostics.push(diagnostic);
    }

    /// The items of one kind, in source order.
    fn all<N: AstNode>(&self) -> Vec<(usize, N)> {
        let items = self.items.iter().enumerate();
        items.filter_map(|(index, item)| Some((index, N::cast(item.syntax.clone())?))).collect()
    }

    fn set_site(&mut self, item: usize, name: &ast::Name, definition: Definition) {
        self.built.facts[item].references.push((name.range(), definition.clone()));
        self.built.sites.entry(definition).or_insert(Site::Item(item, name.range()));
    }

    /// Notes the declaration of a global name, and tells whether the name was free.
    fn claim(
        &mut self,
        item: usize,
        namespace: Namespace,
        name: &ast::Name,
        definition: Definition,
    ) -> bool {
        let package = self.items[item].package.as_deref();
        let refusal = self.built.globals.refusal(namespace, package, name.text(), name.range());
        self.set_site(item, name, definition.clone());
        let is_free = refusal.is_none();
        self.built.facts[item].diagnostics.extend(refusal);
        if is_free && namespace != Namespace::Type {
            self.built.globals.declare(namespace, qualify(package, name.text()), definition);
        }
        is_free
    }

    fn full_name(&self, item: usize, name: &ast::Name) -> Name {
        qualify(self.items[item].package.as_deref(), name.text())
    }

    fn declare(&mut self, item: usize) {
        let Some(syntax) = ast::Item::cast(self.items[item].syntax.clone()) else { return };
        let in_package = self.items[item].package.is_some();
        let misplaced = match syntax {
            ast::Item::Class(class) => return self.declare_class(item, &class),
            ast::Item::Enum(enumeration) => return self.declare_enum(item, &enumeration),
            ast::Item::Package(_) if in_package => "packages cannot be nested",
            ast::Item::Package(package) => {
                if let Some(name) = package.name() {
                    self.claim(
                        item,
                        Namespace::Package,
                        &name,
                        Definition::Package(name.text().into()),
                    );
                }
                return;
            }
            ast::Item::ModelOption(option) => return self.set_option(option.kind()),
            ast::Item::Function(function) if !function.is_external() => {
                "outside a class, a model can declare only `external` functions and procedures"
            }
            ast::Item::Global(_)
            | ast::Item::Action(_)
            | ast::Item::Subpattern(_)
            | ast::Item::MatchClass(_)
            | ast::Item::FilterFunction(_)
            | ast::Item::SequenceDef(_) => "this belongs in a rule file, not in a model",
            _ => return,
        };
        let range = crate::items::name_range(&self.items[item].syntax);
        self.report(item, Diagnostic::new(MISPLACED_DECLARATION, range, misplaced));
    }

    fn set_option(&mut self, option: ModelOptionKind) {
        let model = self.model_mut();
        match option {
            ModelOptionKind::UniqueElements => model.unique_ids = true,
            ModelOptionKind::UniqueIndex => (model.unique_ids, model.unique_index) = (true, true),
            ModelOptionKind::ContainingGraph => model.graph_of = true,
            ModelOptionKind::UniqueObjects => model.unique_objects = true,
        }
    }

    fn declare_functions(&mut self) {
        for (item, function) in
            self.all::<ast::Function>().into_iter().filter(|(_, it)| it.is_external())
        {
            let Some(name) = function.name() else { continue };
            let id = CallableId::new(self.built.callables.len());
            let signature =
                self.context(item).function_signature(self.full_name(item, &name), &function, None);
            self.built.globals.callables.push(signature);
            self.built.callables.push((item, None));
            self.claim(item, Namespace::of_function(&function), &name, Definition::Callable(id));
        }
    }
}
