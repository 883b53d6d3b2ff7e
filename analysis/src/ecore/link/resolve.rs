//! The second pass: supertypes, the types of features, defaults and opposites.

use text_size::TextRange;

use super::{Entity, Linker};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::ecore::{DANGLING_ECORE_REFERENCE, WRONG_ECORE_REFERENCE};
use crate::ecore::files::{At, Found};
use crate::ecore::{DataType, EAttribute, EReference, FeatureKind, Link, Literal, Scalar, builtin};

/// Bounds that refer to each other could be followed for ever.
const MAX_BOUND_DEPTH: usize = 16;

/// What a reference in a file leads to.
#[derive(Clone, Copy)]
enum Referent {
    Entity(Entity),
    /// `EObject`, or a type parameter without a bound.
    AnyObject,
    FeatureMapEntry,
    /// An element that is neither a classifier nor a feature.
    Other(At),
}

/// A reference, as it is written and resolved.
struct Resolved<'db> {
    referent: Referent,
    uri: &'db str,
    at: At,
    range: TextRange,
}

impl<'db> Linker<'db> {
    pub(super) fn resolve_all(&mut self) {
        for (index, at) in self.classes.clone().into_iter().enumerate() {
            let mut supertypes = self.resolve(at, "eSuperTypes");
            for generic in self.children(at, "eGenericSuperTypes") {
                supertypes.extend(self.erase(generic, 0));
            }
            for supertype in supertypes {
                let known = &mut self.metamodel.classes[index].supertypes;
                match supertype.referent {
                    Referent::Entity(Entity::Class(id)) if !known.contains(&id) => known.push(id),
                    Referent::Entity(Entity::Class(_)) | Referent::AnyObject => {}
                    _ => self.report_wrong_kind(&supertype, "a supertype must be a class"),
                }
            }
        }
        for (index, at) in self.features.clone().into_iter().enumerate() {
            let generic = self.children(at, "eGenericType").next();
            let ty = self.resolve(at, "eType").pop().or_else(|| self.erase(generic?, 0));
            let feature = &self.metamodel.features[index];
            self.metamodel.features[index].kind = match feature.kind.clone() {
                FeatureKind::Attribute(attribute) => {
                    self.resolve_attribute(at, attribute, ty, feature.is_many())
                }
                FeatureKind::Reference(reference) => self.resolve_reference(at, reference, ty),
                FeatureKind::Map => FeatureKind::Map,
            };
        }
    }

    fn resolve_attribute(
        &mut self,
        at: At,
        attribute: EAttribute,
        ty: Option<Resolved>,
        is_many: bool,
    ) -> FeatureKind {
        let mut data = DataType::TEXT;
        if let Some(ty) = ty {
            match ty.referent {
                Referent::FeatureMapEntry => return FeatureKind::Map,
                Referent::Entity(Entity::DataType(found)) => data = found,
                // An enum with no literal has no value that a rule could name.
                Referent::Entity(Entity::Enum(id)) if self.metamodel[id].literals.is_empty() => {}
                Referent::Entity(Entity::Enum(id)) => data = DataType::of_enum(id),
                Referent::AnyObject => {}
                _ => self.report_wrong_kind(&ty, "the type of an attribute must be a data type"),
            }
        }
        let default = if is_many { None } else { self.default(at, data) };
        let default = default.or_else(|| match data.scalar {
            Scalar::Enum(id) => Some(Literal::Integer(self.metamodel[id].literals[0].value.into())),
            _ => None,
        });
        let default = default.filter(|default| !default.is_zero());
        FeatureKind::Attribute(EAttribute { data, default, ..attribute })
    }

    fn default(&mut self, at: At, data: DataType) -> Option<Literal> {
        let text = self.element(at).value("defaultValueLiteral").filter(|text| !text.is_empty())?;
        if data.is_exact {
            return self.literal(at, "defaultValueLiteral", data.scalar);
        }
        data.scalar.parse(text, &self.metamodel).or_else(|| data.scalar.approximate(text))
    }

    fn resolve_reference(
        &mut self,
        at: At,
        mut reference: EReference,
        ty: Option<Resolved>,
    ) -> FeatureKind {
        if let Some(ty) = ty {
            match ty.referent {
                Referent::Entity(Entity::Class(id)) => reference.target = Some(id),
                Referent::AnyObject => {}
                _ => self.report_wrong_kind(&ty, "the type of a reference must be a class"),
            }
        }
        if let Some(opposite) = self.resolve(at, "eOpposite").pop() {
            match opposite.referent {
                Referent::Entity(Entity::Feature(id))
                    if self.metamodel[id].reference().is_some() =>
                {
                    reference.opposite = Some(id);
                }
                _ => self.report_wrong_kind(&opposite, "an opposite must be a reference"),
            }
        }
        FeatureKind::Reference(reference)
    }

    /// The classifier of a generic type, or the first bound of its type parameter.
    fn erase(&mut self, generic: At, depth: usize) -> Option<Resolved<'db>> {
        if let Some(classifier) = self.resolve(generic, "eClassifier").pop() {
            return Some(classifier);
        }
        let Referent::Other(parameter) = self.resolve(generic, "eTypeParameter").pop()?.referent
        else {
            return None;
        };
        let bound =
            self.children(parameter, "eBounds").next().filter(|_| depth < MAX_BOUND_DEPTH)?;
        self.erase(bound, depth + 1)
    }

    /// The values of a reference. Those that lead nowhere are reported and left out.
    fn resolve(&mut self, at: At, feature: &'db str) -> Vec<Resolved<'db>> {
        let links = self.document(at).links(at.element, feature);
        let resolved = links.filter_map(|(link, range)| {
            let referent = match self.files.resolve(at.file, link) {
                Found::Element(found) => match self.entities.get(&found) {
                    Some(Entity::Unknown) => return None,
                    Some(&entity) => Referent::Entity(entity),
                    None => Referent::Other(found),
                },
                Found::Builtin("EObject" | "AnyType") => Referent::AnyObject,
                Found::Builtin("EFeatureMapEntry") => Referent::FeatureMapEntry,
                Found::Builtin(name) => Referent::Entity(Entity::DataType(DataType::builtin(name))),
                Found::Absent => return None,
                Found::Nothing(file) => {
                    self.report_dangling(at, link, range, file);
                    return None;
                }
            };
            Some(Resolved { referent, uri: link.uri, at, range })
        });
        resolved.collect()
    }

    fn report_dangling(&mut self, at: At, link: Link, range: TextRange, file: usize) {
        let message = format!("`{}` leads nowhere", link.uri);
        let mut diagnostic = Diagnostic::new(DANGLING_ECORE_REFERENCE, range, message);
        if let Some((path, name)) = link.uri.rsplit_once('/') {
            let source = &self.files.sources[file];
            let declared = source.document.elements.iter().filter_map(|other| other.value("name"));
            let closest = match source.path {
                Some(_) => crate::closest_name(name, declared),
                None => crate::closest_name(name, builtin::classifier_names()),
            };
            if let Some(closest) = closest.filter(|&closest| closest != name) {
                let fixed = format!("{path}/{closest}");
                let title = format!("Change to `{fixed}`");
                diagnostic =
                    diagnostic.hint(format!("did you mean `{fixed}`?")).fix(title, range, fixed);
            }
        }
        self.report(at, diagnostic);
    }

    fn report_wrong_kind(&mut self, found: &Resolved, rule: &str) {
        let message = format!("{rule}, and `{}` is not one", found.uri);
        self.report(found.at, Diagnostic::new(WRONG_ECORE_REFERENCE, found.range, message));
    }
}
