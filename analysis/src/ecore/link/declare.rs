//! The first pass: packages, classifiers and features, without their references.

use rustc_hash::FxHashSet;

use super::{Entity, Linker};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::ecore::{
    BAD_ECORE_LITERAL, UNKNOWN_ECORE_ELEMENT, UNNAMED_ECORE_ELEMENT,
};
use crate::ecore::files::At;
use crate::ecore::{
    DataType, EAttribute, EClass, EClassId, EEnum, EEnumId, EReference, EnumLiteral, Feature,
    FeatureId, FeatureKind, GeneratedName, Literal, Named, Origin, Package, PackageId, Scalar,
    builtin,
};
use crate::ir::Name;

impl<'db> Linker<'db> {
    pub(super) fn declare_file(&mut self, file: usize) {
        let roots = &self.files.sources[file].document.roots;
        let mut pending = Vec::new();
        for (position, &element) in roots.iter().enumerate().rev() {
            let at = At { file, element };
            let root = self.element(at);
            if root.tag == "EPackage" {
                let fragment = if roots.len() == 1 { "/".into() } else { format!("/{position}") };
                pending.push((at, None, fragment));
            } else {
                let message = format!("expected an `EPackage`, found `{}`", root.tag);
                self.report(at, Diagnostic::new(UNKNOWN_ECORE_ELEMENT, root.range, message));
            }
        }
        while let Some((at, parent, fragment)) = pending.pop() {
            let package = self.declare_package(at, parent, fragment);
            let subpackages: Vec<_> = self.children(at, "eSubpackages").collect();
            pending.extend(subpackages.into_iter().rev().map(|sub| {
                let name = self.element(sub).value("name").unwrap_or_default();
                (sub, Some(package), format!("{}/{name}", self.metamodel[package].fragment))
            }));
        }
    }

    fn declare_package(
        &mut self,
        at: At,
        parent: Option<PackageId>,
        fragment: String,
    ) -> PackageId {
        let (element, named) = (self.element(at), self.named(at, "EPackage"));
        let or_name = |key| element.value(key).filter(|v| !v.is_empty()).unwrap_or(&named.name);
        let (uri, prefix) = (or_name("nsURI").into(), or_name("nsPrefix").into());
        let package = PackageId::new(self.metamodel.packages.len());
        self.metamodel.packages.push(Package { named, uri, prefix, parent, fragment });
        for at in self.children(at, "eClassifiers") {
            let entity = match self.class_of(at, &["EClass", "EEnum", "EDataType"]) {
                Some("EClass") => self.declare_class(at, package),
                Some("EEnum") => self.declare_enum(at, package),
                Some(_) => {
                    let (element, name) = (self.element(at), self.named(at, "EDataType").name);
                    let java =
                        element.value("instanceClassName").or(element.value("instanceTypeName"));
                    Entity::DataType(DataType::declared(&name, java))
                }
                None => Entity::Unknown,
            };
            self.entities.insert(at, entity);
        }
        package
    }

    fn declare_class(&mut self, at: At, package: PackageId) -> Entity {
        let id = EClassId::new(self.classes.len());
        let features = self.children(at, "eStructuralFeatures");
        let class = EClass {
            own_features: features
                .filter_map(|feature| self.declare_feature(feature, id))
                .collect(),
            named: self.named(at, "EClass"),
            package,
            generated: GeneratedName::default(),
            is_abstract: self.flag(at, "abstract", false),
            supertypes: Vec::new(),
            ancestors: Vec::new(),
            features: Vec::new(),
        };
        self.classes.push(at);
        self.metamodel.classes.push(class);
        self.metamodel.classifiers.push(Origin::Class(id));
        Entity::Class(id)
    }

    fn declare_feature(&mut self, at: At, owner: EClassId) -> Option<FeatureId> {
        self.entities.insert(at, Entity::Unknown);
        let class = self.class_of(at, &["EAttribute", "EReference"])?;
        let kind = if class == "EAttribute" {
            FeatureKind::Attribute(EAttribute {
                data: DataType::TEXT,
                default: None,
                is_id: self.flag(at, "iD", false),
                is_unsettable: self.flag(at, "unsettable", false),
            })
        } else {
            let is_containment = self.flag(at, "containment", false);
            FeatureKind::Reference(EReference { is_containment, ..EReference::default() })
        };
        let feature = Feature {
            named: self.named(at, class),
            owner,
            generated: GeneratedName::default(),
            xml_name: self.detail(at, "ExtendedMetaData", "name").map(Name::new),
            lower: self.integer(at, "lowerBound").map_or(0, |lower| lower.max(0) as u32),
            upper: u32::try_from(self.integer(at, "upperBound").unwrap_or(1)).ok(),
            is_ordered: self.flag(at, "ordered", true),
            is_transient: self.flag(at, "transient", false),
            is_derived: self.flag(at, "derived", false),
            kind,
        };
        let id = FeatureId::new(self.features.len());
        self.features.push(at);
        self.metamodel.features.push(feature);
        self.entities.insert(at, Entity::Feature(id));
        Some(id)
    }

    fn declare_enum(&mut self, at: At, package: PackageId) -> Entity {
        let elements: Vec<_> = self.children(at, "eLiterals").collect();
        let values: Vec<_> = elements.iter().map(|&at| self.integer(at, "value")).collect();
        let mut taken: FxHashSet<i32> = values.iter().flatten().copied().collect();
        let mut literals: Vec<EnumLiteral> = Vec::new();
        for (at, value) in elements.into_iter().zip(values) {
            // A literal with no value counts on from the one before, as in a `.gm`.
            let next = literals.last().map_or(0, |last| last.value.wrapping_add(1));
            let mut candidates = std::iter::successors(Some(next), |v| Some(v.wrapping_add(1)));
            let value = value.or_else(|| candidates.find(|&v| taken.insert(v))).unwrap_or(next);
            let named = self.named(at, "EEnumLiteral");
            let text = self.element(at).value("literal").map_or(named.name.clone(), Name::new);
            literals.push(EnumLiteral { named, generated: Name::default(), text, value });
        }
        let id = EEnumId::new(self.metamodel.enums.len());
        let named = self.named(at, "EEnum");
        let generated = GeneratedName::default();
        self.metamodel.enums.push(EEnum { named, package, generated, literals });
        self.metamodel.classifiers.push(Origin::Enum(id));
        Entity::Enum(id)
    }

    /// The element's `xsi:type`, which must be one of `known`.
    fn class_of(&mut self, at: At, known: &[&'static str]) -> Option<&'static str> {
        let element = self.element(at);
        let found = known.iter().copied().find(|&class| element.class() == Some(class));
        if found.is_none() {
            let message = match element.class() {
                Some(class) => format!("`{class}` is no class of `{}`", element.tag),
                None => format!("this `{}` has no `xsi:type`", element.tag),
            };
            let hint = format!("expected one of {}", known.join(", "));
            let diagnostic = Diagnostic::new(UNKNOWN_ECORE_ELEMENT, element.range, message);
            self.report(at, diagnostic.hint(hint));
        }
        found
    }

    /// Reads what all elements have, and checks that Ecore's `class` has the element's features.
    fn named(&mut self, at: At, class: &str) -> Named {
        self.check_features(at, class);
        let element = self.element(at);
        let name = element.attribute("name").filter(|name| !name.value.is_empty());
        if name.is_none() {
            let message = format!("this `{class}` has no name");
            self.report(at, Diagnostic::new(UNNAMED_ECORE_ELEMENT, element.range, message));
        }
        Named {
            name: name.map_or_else(|| "unnamed".into(), |name| Name::new(&name.value)),
            place: self.files.place(at.file, name.map_or(element.range, |name| name.range)),
            documentation: self.detail(at, "GenModel", "documentation").map(str::to_owned),
        }
    }

    fn check_features(&mut self, at: At, class: &str) {
        let (document, element) = (self.document(at), self.element(at));
        let attributes = element.attributes.iter().map(|found| (&found.name, found.range));
        let children = element.children.iter().map(|&child| &document.elements[child]);
        let known = builtin::feature_names(class);
        for (name, range) in attributes.chain(children.map(|child| (&child.tag, child.range))) {
            let is_foreign = name.contains(':') || name == "xmlns" || name == "Extension";
            if is_foreign
                || builtin::is_transient(name)
                || known.clone().any(|feature| feature == name)
            {
                continue;
            }
            let message = format!("an `{class}` has no feature `{name}`");
            let mut diagnostic = Diagnostic::new(UNKNOWN_ECORE_ELEMENT, range, message);
            if let Some(closest) = crate::closest_name(name, known.clone()) {
                diagnostic = diagnostic.hint(format!("did you mean `{closest}`?"));
            }
            self.report(at, diagnostic);
        }
    }

    /// An entry of the annotation whose source ends in `source`.
    fn detail(&self, at: At, source: &str, key: &str) -> Option<&'db str> {
        let has_source =
            |&at: &At| self.element(at).value("source").is_some_and(|s| s.ends_with(source));
        let annotations = self.children(at, "eAnnotations").filter(has_source);
        let mut details = annotations.flat_map(|at| self.children(at, "details"));
        self.element(details.find(|&at| self.element(at).value("key") == Some(key))?).value("value")
    }

    fn flag(&mut self, at: At, name: &str, default: bool) -> bool {
        self.literal(at, name, Scalar::Boolean).map_or(default, |value| !value.is_zero())
    }

    fn integer(&mut self, at: At, name: &str) -> Option<i32> {
        match self.literal(at, name, Scalar::Int)? {
            Literal::Integer(value) => Some(value as i32),
            _ => None,
        }
    }

    /// The value of an XML attribute, which is reported if it is no `scalar`.
    pub(super) fn literal(&mut self, at: At, name: &str, scalar: Scalar) -> Option<Literal> {
        let attribute = self.element(at).attribute(name)?;
        let value = scalar.parse(&attribute.value, &self.metamodel);
        if value.is_none() {
            let expected = scalar.expectation(&self.metamodel);
            let message = format!("`{name}` must be {expected}, found `{}`", attribute.value);
            let mut diagnostic = Diagnostic::new(BAD_ECORE_LITERAL, attribute.range, message);
            if name == "defaultValueLiteral" {
                // EMF and GrGen.NET both load such a file.
                diagnostic = diagnostic.severity(crate::Severity::Warning);
            }
            self.report(at, diagnostic);
        }
        value
    }
}
