//! The prefixes of an exported file, and their declarations.

use std::path::Path;

use graphlet_analysis::ecore::{EClassId, Metamodel, Package};
use graphlet_analysis::ir::{ClassId, Name};

use crate::files::relative_to;
use crate::formats::xmi::extras::ForeignClass;
use crate::formats::xmi::links::Links;
use crate::formats::xmi::{XMI_URI, XSI_URI};
use crate::graph::GraphId;

pub(super) struct Namespaces<'a> {
    metamodel: &'a Metamodel,
    /// Prefixes and their URIs.
    pub(super) declared: Vec<(Name, &'a str)>,
    /// The value of `xsi:schemaLocation`, by which Eclipse finds a metamodel that is not installed.
    pub(super) locations: Vec<String>,
    /// By package: a position in `declared`.
    packages: Vec<Option<usize>>,
}

impl<'a> Namespaces<'a> {
    pub(super) fn of(links: &Links<'a>, graph: GraphId, file: &Path) -> Self {
        let (metamodel, extras) = (&*links.schema.metamodel, links.extras);
        let mut declared = vec![("xmi".into(), XMI_URI), ("xsi".into(), XSI_URI)];
        declared.extend(extras.namespaces.iter().map(|(prefix, uri)| (prefix.clone(), &**uri)));
        let packages = vec![None; metamodel.packages.len()];
        let mut namespaces = Self { metamodel, declared, locations: Vec::new(), packages };
        let used = links.store.subclasses(ClassId::NODE).iter();
        let used = used.filter(|&&class| links.store.count_exactly(graph, class) > 0);
        for class in used.filter_map(|&class| links.schema.class_of(class)) {
            let (id, package) = (metamodel[class].package, &metamodel[metamodel[class].package]);
            if namespaces.packages[id.index()].is_none() {
                namespaces.packages[id.index()] =
                    Some(namespaces.declare(&package.prefix, &package.uri));
                let location = location(package, file).filter(|_| !extras.omits_schema_location);
                namespaces.locations.extend(location);
            }
        }
        let foreign = extras.stubs.values().filter_map(|stub| stub.foreign_class.as_ref());
        let mut foreign: Vec<_> = foreign.map(|class| (&class.prefix, &*class.uri)).collect();
        foreign.sort_unstable();
        foreign.dedup();
        for (prefix, uri) in foreign {
            namespaces.declare(prefix, uri);
        }
        namespaces
    }

    /// The prefix and name of a class that has instances.
    pub(super) fn class(&self, id: EClassId) -> (&str, &'a str) {
        let class = &self.metamodel[id];
        let position = self.packages[class.package.index()];
        (position.map_or("", |position| &self.declared[position].0), &class.named.name)
    }

    pub(super) fn foreign_class(&self, class: &'a ForeignClass) -> (&str, &'a str) {
        let declared = self.declared.iter().find(|(_, uri)| *uri == class.uri);
        (declared.map_or("", |(prefix, _)| prefix), &class.name)
    }

    fn declare(&mut self, wanted: &str, uri: &'a str) -> usize {
        if let Some(known) = self.declared.iter().position(|(_, known)| *known == uri) {
            return known;
        }
        let is_name = wanted.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && wanted.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-' | '.'))
            && !matches!(wanted, "xml" | "xmlns");
        let stem = if is_name { wanted } else { "ns" };
        let mut candidates =
            std::iter::once(stem.to_owned()).chain((1u32..).map(|n| format!("{stem}_{n}")));
        let prefix = candidates.find(|free| self.declared.iter().all(|(taken, _)| taken != free));
        self.declared.push((prefix.unwrap_or_default().into(), uri));
        self.declared.len() - 1
    }
}

/// The package's URI, and the way from `file` to it.
fn location(package: &Package, file: &Path) -> Option<String> {
    let path = relative_to(file.parent()?, &package.named.place.as_ref()?.path);
    let path = path.to_str()?.replace('\\', "/");
    let path = path.replace('%', "%25").replace(' ', "%20").replace('#', "%23");
    let fragment =
        if package.fragment == "/" { String::new() } else { format!("#{}", package.fragment) };
    (!package.uri.contains(char::is_whitespace))
        .then(|| format!("{} {path}{fragment}", package.uri))
}
