//! The classes and enums that a metamodel adds to the graph model.

use rustc_hash::FxHashMap;

use super::{FeatureId, Literal, Metamodel, Origin, Scalar, Spelling};
use crate::FileRange;
use crate::ir::Name;

/// A class or enum of the graph model.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Declaration {
    /// Of the name in the `.ecore`. Ecore's own classes have none.
    pub(crate) place: Option<FileRange>,
    /// Such as `_graph1`.
    pub(crate) package: Name,
    /// Such as `_Node`.
    pub(crate) name: Name,
    /// Such as `graph1_Node`.
    pub(crate) flat: Name,
    pub(crate) origin: Origin,
    pub(crate) kind: DeclarationKind,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum DeclarationKind {
    /// `supers` are positions in the list of declarations, and form no cycle.
    Node {
        is_abstract: bool,
        supers: Vec<usize>,
        attributes: Vec<AttributeDeclaration>,
    },
    /// An ordered reference has the `int` attribute [`Spelling::position_attribute`].
    Edge {
        containment: bool,
        ordered: bool,
    },
    Enum {
        items: Vec<(Name, i32, Option<FileRange>)>,
    },
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) struct AttributeDeclaration {
    pub(crate) name: Name,
    pub(crate) place: Option<FileRange>,
    /// An enum is the declaration whose origin is [`Origin::Enum`] with that id.
    pub(crate) ty: Scalar,
    pub(crate) initial: Option<Literal>,
}

impl Metamodel {
    /// In the order of the files, each class followed by its references.
    pub(crate) fn declarations(&self) -> Vec<Declaration> {
        let mut origins = Vec::new();
        for &classifier in &self.classifiers {
            origins.push(classifier);
            if let Origin::Class(id) = classifier {
                let own = self[id].own_features.iter().copied();
                origins
                    .extend(own.filter(|&f| self[f].reference().is_some()).map(Origin::Reference));
            }
        }
        let positions: FxHashMap<_, _> = origins.iter().copied().zip(0..).collect();
        origins.into_iter().map(|origin| self.declaration(origin, &positions)).collect()
    }

    fn declaration(&self, origin: Origin, positions: &FxHashMap<Origin, usize>) -> Declaration {
        let kind = match origin {
            Origin::Class(id) => DeclarationKind::Node {
                is_abstract: self[id].is_abstract,
                supers: self[id].supertypes.iter().map(|&s| positions[&Origin::Class(s)]).collect(),
                attributes: self[id]
                    .own_features
                    .iter()
                    .filter_map(|&f| self.attribute(f))
                    .collect(),
            },
            Origin::Reference(id) => DeclarationKind::Edge {
                containment: self[id].is_containment(),
                ordered: self[id].is_ordered,
            },
            Origin::Enum(id) => {
                let literals = self[id].literals.iter();
                let items = literals.map(|l| (l.generated.clone(), l.value, l.named.place.clone()));
                DeclarationKind::Enum { items: items.collect() }
            }
        };
        let generated = self.generated(origin);
        Declaration {
            place: self.named(origin).place.clone(),
            package: generated.package.clone(),
            name: generated.name.clone(),
            flat: generated.spelt(Spelling::Flat),
            origin,
            kind,
        }
    }

    fn attribute(&self, id: FeatureId) -> Option<AttributeDeclaration> {
        let (feature, attribute) = (&self[id], self[id].attribute()?);
        Some(AttributeDeclaration {
            name: feature.generated.name.clone(),
            place: feature.named.place.clone(),
            ty: attribute.data.scalar,
            initial: attribute.default.clone(),
        })
    }
}
