//! The names that Ecore's elements get in the graph model.

use std::fmt::Write;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::format_smolstr;

use super::{FeatureId, Metamodel, Origin, PackageId};
use crate::ir::Name;

/// One of the two ways in which GrGen.NET has mangled Ecore's names.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub enum Spelling {
    /// `graph1_Node`, until version 4.1.
    Flat,
    /// `_graph1::_Node`
    #[default]
    Package,
}

impl Spelling {
    /// The attribute that holds an edge's position in an ordered reference.
    pub fn position_attribute(self) -> &'static str {
        match self {
            Self::Flat => "index",
            Self::Package => "ordering",
        }
    }
}

/// The name of a generated class or enum.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct GeneratedName {
    /// Such as `_graph1`.
    pub package: Name,
    /// Such as `_Node`.
    pub name: Name,
}

impl GeneratedName {
    /// The full name.
    pub fn spelt(&self, spelling: Spelling) -> Name {
        let Self { package, name } = self;
        match spelling {
            Spelling::Flat => {
                let stem = package.strip_prefix('_').unwrap_or(package);
                let starts_well = stem.starts_with(|first: char| !first.is_ascii_digit());
                format_smolstr!("{}{name}", if starts_well { stem } else { package })
            }
            Spelling::Package => format_smolstr!("{package}::{name}"),
        }
    }
}

/// Names everything. What would clash gets a number, so the first in the files keeps its name.
pub(super) fn assign(metamodel: &mut Metamodel) {
    let packages = package_names(metamodel);
    let mut taken = FxHashSet::default();
    let mut generate = |package: PackageId, stem: &str| {
        let named = |name| GeneratedName { package: packages[package.index()].clone(), name };
        // Names that differ in the flat spelling differ in the other too.
        named(first_free(stem, |name| taken.insert(named(name.clone()).spelt(Spelling::Flat))))
    };
    for &classifier in &metamodel.classifiers {
        match classifier {
            Origin::Class(id) => {
                let class = &mut metamodel.classes[id.index()];
                class.generated = generate(class.package, &mangle(&class.named.name));
            }
            Origin::Enum(id) => {
                let enumeration = &mut metamodel.enums[id.index()];
                enumeration.generated =
                    generate(enumeration.package, &mangle(&enumeration.named.name));
                let mut items = FxHashSet::default();
                for literal in &mut enumeration.literals {
                    let stem = mangle(&literal.named.name);
                    literal.generated = first_free(&stem, |name| items.insert(name.clone()));
                }
            }
            Origin::Reference(_) => {}
        }
    }
    for feature in &mut metamodel.features {
        let (owner, name) =
            (&metamodel.classes[feature.owner.index()], mangle(&feature.named.name));
        feature.generated = match feature.reference() {
            Some(_) => generate(owner.package, &format!("{}{name}", owner.generated.name)),
            None => GeneratedName { package: Name::default(), name },
        };
    }
    separate_attributes(metamodel);
}

/// A package is named by its prefix, and a subpackage shares the name of the outermost one.
fn package_names(metamodel: &Metamodel) -> Vec<Name> {
    let mut names: Vec<Name> = Vec::new();
    let mut taken = FxHashSet::default();
    for package in &metamodel.packages {
        let prefix_fits = package.prefix.chars().all(is_identifier_part);
        let stem = mangle(if prefix_fits { &package.prefix } else { &package.named.name });
        names.push(match package.parent {
            Some(parent) => names[parent.index()].clone(),
            None => first_free(&stem, |name| taken.insert(name.clone())),
        });
    }
    names
}

/// Renames attributes that meet another of the same name in some class.
fn separate_attributes(metamodel: &mut Metamodel) {
    let mut everywhere: Option<FxHashSet<Name>> = None;
    for class in &metamodel.classes {
        let mut holders: FxHashMap<Name, FeatureId> = FxHashMap::default();
        for &id in &class.features {
            let feature = &metamodel.features[id.index()];
            let stem = feature.generated.name.clone();
            if feature.attribute().is_none() || *holders.entry(stem.clone()).or_insert(id) == id {
                continue;
            }
            let taken = everywhere.get_or_insert_with(|| {
                metamodel.features.iter().map(|other| other.generated.name.clone()).collect()
            });
            metamodel.features[id.index()].generated.name =
                first_free(&stem, |name| taken.insert(name.clone()));
        }
    }
}

fn first_free(stem: &str, mut claim: impl FnMut(&Name) -> bool) -> Name {
    let numbered = (2u32..).map(|number| format_smolstr!("{stem}_{number}"));
    std::iter::once(Name::new(stem)).chain(numbered).find(|name| claim(name)).unwrap_or_default()
}

/// An identifier for any name: the leading underscore keeps it from being a keyword.
fn mangle(name: &str) -> Name {
    let mut mangled = String::from("_");
    for character in name.chars() {
        match character {
            _ if is_identifier_part(character) => mangled.push(character),
            _ if character.is_alphanumeric() => {
                _ = write!(mangled, "u{:04X}", u32::from(character))
            }
            _ => mangled.push('_'),
        }
    }
    mangled.into()
}

fn is_identifier_part(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}
