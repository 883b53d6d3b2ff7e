//! A definition as hover and completion show it.

use graphlet_syntax::{AstNode, SyntaxKind, ast};

use super::doc_comments::doc_comment;
use super::glossary;
use super::units::{Unit, is_ecore};
use crate::body::LocalKind;
use crate::ecore::{Feature, FeatureKind, Metamodel, Origin};
use crate::ir::{AttrId, ClassId, ClassKind, Directedness, IndexKey, Type};
use crate::scope::{CallableKind, Definition, Param, Signature};
use crate::{builtins, items};

/// How many members of a class or enum are listed.
const MAX_MEMBERS: usize = 24;

impl Unit<'_> {
    /// The declaration on one line.
    pub(super) fn heading(&self, definition: &Definition) -> String {
        let (scope, model) = (self.scope, &self.scope.model);
        let typed = |name: &str| match self.type_of(definition) {
            Some(ty) => self.variable(name, &ty),
            None => name.to_owned(),
        };
        match definition {
            Definition::Package(name) => format!("package {name}"),
            Definition::Class(id) => self.class_heading(*id),
            Definition::Enum(id) => format!("enum {}", model.enumeration(*id).name),
            Definition::EnumItem(id, position) => {
                let enumeration = model.enumeration(*id);
                let item = enumeration.items.get(*position);
                item.map_or_else(String::new, |(name, value)| {
                    format!("{}::{name} = {value}", enumeration.name)
                })
            }
            Definition::Attribute(id) => {
                self.attribute(*id, &format!("{}.", model.class(model.attribute(*id).owner).name))
            }
            Definition::Index(id) => {
                let index = model.index(*id);
                let class = &model.class(index.class).name;
                match index.key {
                    IndexKey::Attribute(key) => {
                        format!("index {} {{ {class}.{} }}", index.name, model.attribute(key).name)
                    }
                    IndexKey::IncidenceCount { edge, .. } => {
                        format!(
                            "index {} // counts the {} edges of each {class}",
                            index.name,
                            model.class(edge).name
                        )
                    }
                }
            }
            Definition::Rule(id) => {
                let rule = scope.rule(*id);
                format!(
                    "{} {}",
                    if rule.is_test { "test" } else { "rule" },
                    self.signature(&rule.signature)
                )
            }
            Definition::Subpattern(id) => {
                let it = scope.subpattern(*id);
                let rewrite = Some(self.params(&it.rewrite_params, &it.rewrite_outputs))
                    .filter(|list| list != "()");
                let rewrite = rewrite.map(|list| format!(" modify{list}")).unwrap_or_default();
                format!("pattern {}{}{rewrite}", it.name, self.params(&it.params, &it.outputs))
            }
            Definition::Callable(id) => {
                let callable = scope.callable(*id);
                let Signature { name, params, returns } = &callable.signature;
                let owner = callable
                    .owner
                    .map(|class| format!("{}.", model.class(class).name))
                    .unwrap_or_default();
                match (&callable.kind, &returns[..]) {
                    (CallableKind::Function, [result]) => {
                        format!(
                            "function {owner}{name}{} : {}",
                            self.params(params, &[]),
                            scope.type_name(result)
                        )
                    }
                    (CallableKind::Filter(_), _) => {
                        format!("filter {}", self.signature(&callable.signature))
                    }
                    _ => format!("procedure {owner}{}", self.signature(&callable.signature)),
                }
            }
            Definition::Sequence(id) => scope
                .sequences
                .get(id.index())
                .map_or_else(String::new, |it| format!("sequence {}", self.signature(it))),
            Definition::MatchClass(id) => format!("match class {}", scope.match_class(*id).name),
            Definition::Global(name) => typed(&format!("::{name}")),
            Definition::MatchMember(_, name) if name.is_empty() => "iterated".to_owned(),
            Definition::MatchMember(_, name) => typed(name),
            Definition::Local(id) => match self.facts.locals.get(id.index()) {
                Some((local, LocalKind::PatternDef | LocalKind::RewriteDef)) => {
                    format!("def {}", typed(&local.name))
                }
                Some((local, _)) => typed(&local.name),
                None => String::new(),
            },
            Definition::Part(_) => self.part(definition).unwrap_or_default(),
            Definition::Builtin(key) => match builtins::by_key(key).first() {
                Some(signature) => signature.to_string(),
                None => glossary::name(key).map(|it| it.usage.to_owned()).unwrap_or_default(),
            },
        }
    }

    /// The heading with the members, or with the other overloads.
    pub(super) fn declaration(&self, definition: &Definition) -> String {
        let model = &self.scope.model;
        let members: Vec<_> = match definition {
            Definition::Class(id) => {
                model.class(*id).attributes.iter().map(|&it| self.member(*id, it)).collect()
            }
            Definition::Enum(id) => model
                .enumeration(*id)
                .items
                .iter()
                .map(|(name, value)| format!("{name} = {value},"))
                .collect(),
            Definition::MatchClass(id) => {
                let members = self.scope.match_class(*id).shape.members.iter();
                members.map(|it| format!("{};", self.variable(&it.name, &it.ty))).collect()
            }
            Definition::Builtin(key) if builtins::by_key(key).len() > 1 => {
                return builtins::by_key(key)
                    .iter()
                    .map(ToString::to_string)
                    .collect::<Vec<_>>()
                    .join("\n");
            }
            _ => Vec::new(),
        };
        if members.is_empty() {
            return self.heading(definition);
        }
        let more = (members.len() > MAX_MEMBERS)
            .then(|| format!("// and {} more", members.len() - MAX_MEMBERS));
        let body: String = members
            .into_iter()
            .take(MAX_MEMBERS)
            .chain(more)
            .map(|line| format!("    {line}\n"))
            .collect();
        format!("{} {{\n{body}}}", self.heading(definition))
    }

    /// In Markdown.
    pub(super) fn documentation(&self, definition: &Definition) -> Option<String> {
        if let Definition::Builtin(key) = definition {
            let function = builtins::by_key(key).first().map(|it| it.doc.to_string());
            return function.or_else(|| Some(glossary::name(key)?.summary.to_owned()));
        }
        if let Definition::Attribute(id) = definition
            && self.scope.model.attribute(*id).alias.is_some()
        {
            return Some("The edge's position in its ordered Ecore reference, from 0.".to_owned());
        }
        let Some(place) = self.locate(definition) else {
            return root_class_doc(definition).map(str::to_owned);
        };
        let file = self.db.file(&place.path);
        if is_ecore(self.db, file) {
            return self.ecore_documentation(definition);
        }
        doc_comment(&items::parse(self.db, file).syntax(), place.range)
    }

    fn ecore_documentation(&self, definition: &Definition) -> Option<String> {
        let model = &self.scope.model;
        let metamodel = model.ecore.as_deref()?;
        let origin = match definition {
            Definition::Class(id) => model.class(*id).ecore?,
            Definition::Enum(id) | Definition::EnumItem(id, _) => model.enumeration(*id).ecore?,
            Definition::Attribute(id) => {
                let attribute = model.attribute(*id);
                let Origin::Class(owner) = model.class(attribute.owner).ecore? else { return None };
                let mut features =
                    metamodel[owner].features.iter().map(|&feature| &metamodel[feature]);
                return Some(feature_doc(
                    metamodel,
                    features.find(|it| it.generated.name == attribute.name)?,
                ));
            }
            _ => return None,
        };
        let (what, named) = match (origin, definition) {
            (Origin::Reference(id), _) => return Some(feature_doc(metamodel, &metamodel[id])),
            (Origin::Enum(id), Definition::EnumItem(_, at)) => {
                ("literal", &metamodel[id].literals.get(*at)?.named)
            }
            (Origin::Enum(id), _) => ("enum", &metamodel[id].named),
            (Origin::Class(id), _) => ("class", &metamodel[id].named),
        };
        Some(with_paragraph(
            format!("Ecore {what} `{}`", named.name),
            named.documentation.as_deref(),
        ))
    }

    /// The text of a nested pattern or subpattern usage, up to its body.
    fn part(&self, definition: &Definition) -> Option<String> {
        let (root, name) =
            (items::parse(self.db, self.file).syntax(), self.locate(definition)?.range);
        let name = root.text_range().contains_range(name).then(|| root.covering_element(name))?;
        let part = name.ancestors().find_map(ast::Name::cast)?.syntax().parent()?;
        let prefix = if part.kind() == SyntaxKind::AlternativeCase { "case " } else { "" };
        Some(format!("{prefix}{}", part.to_string().split(['{', ';']).next()?.trim_end()))
    }

    fn class_heading(&self, id: ClassId) -> String {
        let (model, class) = (&self.scope.model, self.scope.model.class(id));
        let kind = match class.kind {
            ClassKind::Node => "node ",
            ClassKind::Edge(Directedness::Directed) => "edge ",
            ClassKind::Edge(Directedness::Undirected) => "undirected edge ",
            ClassKind::Edge(Directedness::Arbitrary) => "arbitrary edge ",
            ClassKind::Object => "",
            ClassKind::Transient => "transient ",
            ClassKind::External => "external ",
        };
        let modifiers = [(class.is_abstract, "abstract "), (class.is_const, "const ")];
        let modifiers: String = modifiers.iter().filter(|it| it.0).map(|it| it.1).collect();
        let parents = class
            .parents
            .iter()
            .filter(|&&parent| parent.index() > ClassId::TRANSIENT_OBJECT.index());
        let parents: Vec<_> = parents.map(|&parent| model.class(parent).name.as_str()).collect();
        let extends = if parents.is_empty() { "" } else { " extends " };
        format!("{modifiers}{kind}class {}{extends}{}", class.name, parents.join(", "))
    }

    fn member(&self, class: ClassId, id: AttrId) -> String {
        let (model, line) = (&self.scope.model, self.attribute(id, ""));
        match model.attribute(id).owner {
            owner if owner == class => format!("{line};"),
            owner => format!("{line}; // from {}", model.class(owner).name),
        }
    }

    fn attribute(&self, id: AttrId, qualifier: &str) -> String {
        let attribute = self.scope.model.attribute(id);
        let modifier = if attribute.is_const { "const " } else { "" };
        format!("{modifier}{qualifier}{}:{}", attribute.name, self.scope.type_name(&attribute.ty))
    }

    pub(super) fn variable(&self, name: &str, ty: &Type) -> String {
        match ty {
            Type::Error | Type::Dynamic => name.to_owned(),
            _ if name.is_empty() => self.scope.type_name(ty),
            _ => format!("{name}:{}", self.scope.type_name(ty)),
        }
    }

    fn params(&self, inputs: &[Param], outputs: &[Param]) -> String {
        let inputs = inputs.iter().map(|it| self.variable(&it.name, &it.ty));
        let outputs = outputs.iter().map(|it| format!("def {}", self.variable(&it.name, &it.ty)));
        format!("({})", inputs.chain(outputs).collect::<Vec<_>>().join(", "))
    }

    fn signature(&self, signature: &Signature) -> String {
        let returns: Vec<_> = signature.returns.iter().map(|ty| self.scope.type_name(ty)).collect();
        let returns =
            if returns.is_empty() { String::new() } else { format!(" : ({})", returns.join(", ")) };
        format!("{}{}{returns}", signature.name, self.params(&signature.params, &[]))
    }
}

fn root_class_doc(definition: &Definition) -> Option<&'static str> {
    let &Definition::Class(id) = definition else { return None };
    Some(match id {
        ClassId::NODE => "The class of all nodes.",
        ClassId::AEDGE => "The class of all edges, directed or not.",
        ClassId::EDGE => "The class of all directed edges.",
        ClassId::UEDGE => "The class of all undirected edges.",
        ClassId::OBJECT => "The class of all objects that are saved with a graph.",
        ClassId::TRANSIENT_OBJECT => "The class of all objects that are not saved with a graph.",
        _ => return None,
    })
}

fn feature_doc(metamodel: &Metamodel, feature: &Feature) -> String {
    let name = format!("`{}.{}`", metamodel[feature.owner].named.name, feature.named.name);
    let bounds = feature.bounds();
    let facts = match &feature.kind {
        FeatureKind::Reference(reference) => {
            let kind = if reference.is_containment { "containment reference" } else { "reference" };
            let target = reference.target.map_or("EObject", |class| &metamodel[class].named.name);
            let opposite = reference
                .opposite
                .map(|id| format!(", opposite of `{}`", metamodel.feature_name(id)));
            format!(
                "Ecore {kind} {name} to `{target}` `[{bounds}]`{}",
                opposite.unwrap_or_default()
            )
        }
        _ => format!("Ecore attribute {name} `[{bounds}]`"),
    };
    with_paragraph(facts, feature.named.documentation.as_deref())
}

pub(super) fn with_paragraph(text: String, more: Option<&str>) -> String {
    more.into_iter().fold(text, |text, more| format!("{text}\n\n{more}"))
}
