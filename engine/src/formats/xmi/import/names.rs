//! Finds the packages, classes and features that XML names stand for.

use graphlet_analysis::ecore::{EClassId, FeatureId, FeatureKind, Metamodel, PackageId};
use graphlet_analysis::ir::Name;
use rustc_hash::FxHashMap;

use super::xml::{Attribute, split_name};
use crate::fault::suggestion;

pub(super) struct Names<'a> {
    metamodel: &'a Metamodel,
    /// The declared prefixes and their URIs, innermost last.
    namespaces: Vec<(Name, String)>,
    /// The pairs of `xsi:schemaLocation`.
    locations: Vec<(String, String)>,
    /// What qualified names have meant since the declarations last changed.
    classes: FxHashMap<Name, EClassId>,
    declared: FxHashMap<(PackageId, &'a str), EClassId>,
    /// By class, each built at its first use.
    features: Vec<Option<Features<'a>>>,
}

struct Features<'a> {
    by_name: FxHashMap<&'a str, FeatureId>,
    has_map: bool,
}

/// What an XML attribute or element is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Vocabulary {
    Declaration,
    Xmi,
    Xsi,
    Other,
}

impl<'a> Names<'a> {
    pub(super) fn new(metamodel: &'a Metamodel) -> Self {
        let classes = metamodel.classes.iter().enumerate().rev();
        Self {
            metamodel,
            namespaces: Vec::new(),
            locations: Vec::new(),
            classes: FxHashMap::default(),
            declared: classes
                .map(|(at, c)| ((c.package, &*c.named.name), EClassId::new(at)))
                .collect(),
            features: metamodel.classes.iter().map(|_| None).collect(),
        }
    }

    pub(super) fn namespaces(&self) -> &[(Name, String)] {
        &self.namespaces
    }

    /// Takes in a tag's declarations, and returns what [`Self::leave`] needs.
    pub(super) fn enter(&mut self, attributes: &[Attribute]) -> usize {
        let outer = self.namespaces.len();
        for Attribute { prefix, name, value, .. } in attributes {
            match (*prefix, *name) {
                ("xmlns", prefix) => self.namespaces.push((prefix.into(), value.to_string())),
                ("", "xmlns") => self.namespaces.push((Name::default(), value.to_string())),
                (_, "schemaLocation") => {
                    let words: Vec<_> = value.split_ascii_whitespace().collect();
                    let pairs = words.chunks_exact(2).map(|pair| (pair[0].into(), pair[1].into()));
                    self.locations = pairs.collect();
                }
                _ => {}
            }
        }
        if self.namespaces.len() > outer {
            self.classes.clear();
        }
        outer
    }

    pub(super) fn leave(&mut self, outer: usize) {
        if self.namespaces.len() > outer {
            self.namespaces.truncate(outer);
            self.classes.clear();
        }
    }

    pub(super) fn uri(&self, prefix: &str) -> Option<&str> {
        self.namespaces.iter().rfind(|(declared, _)| declared == prefix).map(|(_, uri)| &**uri)
    }

    pub(super) fn vocabulary(&self, prefix: &str, name: &str) -> Vocabulary {
        match prefix {
            "" if name == "xmlns" => Vocabulary::Declaration,
            "" => Vocabulary::Other,
            "xmlns" => Vocabulary::Declaration,
            "xmi" => Vocabulary::Xmi,
            "xsi" => Vocabulary::Xsi,
            _ => match self.uri(prefix) {
                Some(uri) if uri == super::super::XSI_URI => Vocabulary::Xsi,
                Some(uri) if uri.contains("omg.org/") && uri.contains("/XMI") => Vocabulary::Xmi,
                _ => Vocabulary::Other,
            },
        }
    }

    /// The class that a name such as `graph1:Node` stands for, or why there is none.
    pub(super) fn class(&mut self, qualified: &str) -> Result<EClassId, String> {
        if let Some(&class) = self.classes.get(qualified) {
            return Ok(class);
        }
        let (prefix, name) = split_name(qualified);
        let packages = self.packages(prefix);
        let Some(&first) = packages.first() else {
            return Err(match self.uri(prefix) {
                Some(uri) => {
                    format!("`{qualified}` belongs to `{uri}`, which no imported `.ecore` declares")
                }
                None => {
                    format!("`{qualified}` belongs to no package of the imported `.ecore` files")
                }
            });
        };
        let Some(&class) = packages.iter().find_map(|&package| self.declared.get(&(package, name)))
        else {
            let known = self.declared.keys().filter(|(package, _)| packages.contains(package));
            let hint = suggestion(name, known.map(|&(_, name)| name));
            let package = &self.metamodel[first].named.name;
            return Err(format!("the package `{package}` has no class `{name}`{hint}"));
        };
        self.classes.insert(qualified.into(), class);
        Ok(class)
    }

    /// The packages that a prefix may mean. EMF goes by the URI, and GrGen.NET by the prefix.
    fn packages(&self, prefix: &str) -> Vec<PackageId> {
        let uri = self.uri(prefix);
        let location = self.locations.iter().find(|(located, _)| Some(&**located) == uri);
        let location = location.map(|(_, location)| &**location).or(uri).unwrap_or_default();
        let (document, fragment) = location.split_once('#').unwrap_or((location, "/"));
        let file_name = document.rsplit(['/', '\\']).next().unwrap_or_default();
        let closeness = |id: PackageId| {
            let package = &self.metamodel[id];
            let file = package.named.place.as_ref().and_then(|place| place.path.file_name());
            let is_there =
                package.fragment == fragment || package.fragment == "/0" && fragment == "/";
            let signs = [
                uri == Some(&package.uri),
                file.is_some_and(|file| file == file_name) && is_there,
                uri == Some(&package.named.name),
                package.prefix == prefix,
                uri.is_none() && prefix.is_empty(),
            ];
            signs.iter().position(|&sign| sign).map(|rank| (rank, id))
        };
        let all = (0..self.metamodel.packages.len()).map(PackageId::new);
        let mut found: Vec<_> = all.filter_map(closeness).collect();
        found.sort();
        found.into_iter().map(|(_, id)| id).collect()
    }

    pub(super) fn feature(&mut self, class: EClassId, name: &str) -> Option<FeatureId> {
        self.features(class).by_name.get(name).copied()
    }

    pub(super) fn has_feature_map(&mut self, class: EClassId) -> bool {
        self.features(class).has_map
    }

    pub(super) fn unknown_feature(&self, class: EClassId, name: &str) -> String {
        let class = &self.metamodel[class];
        let hint =
            suggestion(name, class.features.iter().map(|&id| &*self.metamodel[id].named.name));
        format!("the class `{}` has no feature `{name}`{hint}", class.named.name)
    }

    fn features(&mut self, class: EClassId) -> &Features<'a> {
        let metamodel = self.metamodel;
        self.features[class.index()].get_or_insert_with(|| {
            let all = || metamodel[class].features.iter().map(|&id| (id, &metamodel[id]));
            let held = || all().filter(|(_, feature)| feature.kind != FeatureKind::Map);
            let aliases =
                held().filter_map(|(id, feature)| Some((feature.xml_name.as_deref()?, id)));
            // Of two equal names the later wins, so a feature's own name beats another's alias.
            let by_name = aliases.chain(held().map(|(id, feature)| (&*feature.named.name, id)));
            Features { by_name: by_name.collect(), has_map: held().count() < all().count() }
        })
    }
}
