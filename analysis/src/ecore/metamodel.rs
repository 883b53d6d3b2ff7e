//! A set of linked `.ecore` files, with all that a graph model forgets about them.

use std::ops::Index;
use std::path::Path;
use std::sync::Arc;

use super::{DataType, GeneratedName, Literal};
use crate::ir::Name;
use crate::{FileDiagnostic, FileRange};

/// The packages of some `.ecore` files, with their references resolved.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Metamodel {
    pub packages: Vec<Package>,
    pub classes: Vec<EClass>,
    pub features: Vec<Feature>,
    pub enums: Vec<EEnum>,
    /// The classes and enums in the order of their files.
    pub(super) classifiers: Vec<Origin>,
    pub(super) files: Vec<Arc<Path>>,
    pub(super) diagnostics: Vec<FileDiagnostic>,
}

macro_rules! tables {
    ($($id:ident => $table:ident: $entry:ty,)*) => {$(
        #[doc = concat!("A position in [`Metamodel::", stringify!($table), "`].")]
        #[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub u32);

        impl $id {
            pub const fn new(index: usize) -> Self {
                Self(index as u32)
            }

            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Index<$id> for Metamodel {
            type Output = $entry;

            fn index(&self, id: $id) -> &$entry {
                &self.$table[id.index()]
            }
        }
    )*};
}

tables! {
    PackageId => packages: Package,
    EClassId => classes: EClass,
    FeatureId => features: Feature,
    EEnumId => enums: EEnum,
}

/// The Ecore element that a class or enum of the graph model was generated from.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Origin {
    Class(EClassId),
    Reference(FeatureId),
    Enum(EEnumId),
}

/// What all named Ecore elements have.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Named {
    /// As the `.ecore` spells it.
    pub name: Name,
    /// The text of the name. Ecore's own elements have no place.
    pub place: Option<FileRange>,
    pub documentation: Option<String>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Package {
    pub named: Named,
    /// The package's name where it declares no `nsURI`.
    pub uri: String,
    /// The package's name where it declares no `nsPrefix`.
    pub prefix: Name,
    pub parent: Option<PackageId>,
    /// The path to the package within its file, such as `/1` or `//sub`.
    pub fragment: String,
}

#[derive(Debug, Clone, PartialEq)]
pub struct EClass {
    pub named: Named,
    pub package: PackageId,
    pub generated: GeneratedName,
    pub is_abstract: bool,
    pub supertypes: Vec<EClassId>,
    /// This class and all its supertypes, sorted.
    pub ancestors: Vec<EClassId>,
    pub own_features: Vec<FeatureId>,
    /// The inherited features, then the own ones.
    pub features: Vec<FeatureId>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Feature {
    pub named: Named,
    pub owner: EClassId,
    /// An edge class for a reference. For an attribute only [`GeneratedName::name`] counts.
    pub generated: GeneratedName,
    /// The name that a metamodel made from an XML schema gives the feature in documents.
    pub xml_name: Option<Name>,
    pub lower: u32,
    /// `None` is unbounded.
    pub upper: Option<u32>,
    pub is_ordered: bool,
    /// EMF does not save it.
    pub is_transient: bool,
    pub is_derived: bool,
    pub kind: FeatureKind,
}

#[derive(Debug, Clone, PartialEq)]
pub enum FeatureKind {
    Attribute(EAttribute),
    Reference(EReference),
    /// Holds the values of other features, in one order.
    Map,
}

#[derive(Debug, Clone, PartialEq)]
pub struct EAttribute {
    pub data: DataType,
    /// The value while the attribute is unset, if that is not zero, `false` or empty.
    pub default: Option<Literal>,
    pub is_id: bool,
    pub is_unsettable: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct EReference {
    /// `None` takes any object.
    pub target: Option<EClassId>,
    pub is_containment: bool,
    pub opposite: Option<FeatureId>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct EEnum {
    pub named: Named,
    pub package: PackageId,
    pub generated: GeneratedName,
    pub literals: Vec<EnumLiteral>,
}

#[derive(Debug, Clone, PartialEq)]
pub struct EnumLiteral {
    pub named: Named,
    /// The name of the enum item.
    pub generated: Name,
    /// How XMI writes it.
    pub text: Name,
    pub value: i32,
}

impl Feature {
    pub fn is_many(&self) -> bool {
        self.upper.is_none_or(|upper| upper > 1)
    }

    pub fn attribute(&self) -> Option<&EAttribute> {
        match &self.kind {
            FeatureKind::Attribute(attribute) => Some(attribute),
            _ => None,
        }
    }

    pub fn reference(&self) -> Option<&EReference> {
        match &self.kind {
            FeatureKind::Reference(reference) => Some(reference),
            _ => None,
        }
    }

    pub fn is_containment(&self) -> bool {
        self.reference().is_some_and(|reference| reference.is_containment)
    }

    /// The bounds as UML writes them, such as `0..*`.
    pub fn bounds(&self) -> String {
        match self.upper {
            Some(upper) if upper == self.lower => upper.to_string(),
            Some(upper) => format!("{}..{upper}", self.lower),
            None => format!("{}..*", self.lower),
        }
    }
}

impl Metamodel {
    /// The files asked for, then those they refer to.
    pub fn files(&self) -> &[Arc<Path>] {
        &self.files
    }

    /// The problems of all its files.
    pub fn diagnostics(&self) -> &[FileDiagnostic] {
        &self.diagnostics
    }

    /// Whether `class` is `ancestor` or inherits from it.
    pub fn is_a(&self, class: EClassId, ancestor: EClassId) -> bool {
        self[class].ancestors.binary_search(&ancestor).is_ok()
    }

    /// The name, place and documentation of an element.
    pub fn named(&self, origin: Origin) -> &Named {
        match origin {
            Origin::Class(id) => &self[id].named,
            Origin::Reference(id) => &self[id].named,
            Origin::Enum(id) => &self[id].named,
        }
    }

    pub fn generated(&self, origin: Origin) -> &GeneratedName {
        match origin {
            Origin::Class(id) => &self[id].generated,
            Origin::Reference(id) => &self[id].generated,
            Origin::Enum(id) => &self[id].generated,
        }
    }

    /// A feature as `Class.feature`.
    pub fn feature_name(&self, id: FeatureId) -> String {
        format!("{}.{}", self[self[id].owner].named.name, self[id].named.name)
    }

    /// The containment reference whose opposite is `id`, which then leads to the container.
    pub fn containment_behind(&self, id: FeatureId) -> Option<FeatureId> {
        self[id].reference()?.opposite.filter(|&opposite| self[opposite].is_containment())
    }
}
