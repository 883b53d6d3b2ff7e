//! References: to objects of the imported files, and to stubs for those of other files.

use std::path::{Path, PathBuf};

use graphlet_analysis::ecore::{ECORE_URI, FeatureId, Link, percent_decode, scheme};
use graphlet_analysis::ir::{ClassId, Name};
use graphlet_analysis::{normalize, resolve_path};
use rustc_hash::FxHashMap;

use super::Importer;
use super::ids::Ids;
use super::objects::Owner;
use super::paths::Paths;
use super::problems::{Position, Problem, Stop};
use super::xml::split_name;
use crate::formats::xmi::extras::{ForeignClass, Object, Stub};

/// So many references are looked up together.
const REFERENCES_PER_BATCH: usize = 128;

/// An edge to be.
#[derive(Clone, Copy)]
pub(super) struct Connection {
    pub(super) source: Object,
    pub(super) target: Object,
    /// Among the values of the source's reference.
    pub(super) position: u32,
}

/// The references whose targets are looked up once all files are read.
#[derive(Default)]
pub(super) struct Forward {
    /// Their fragments in a row.
    fragments: String,
    references: Vec<Unresolved>,
    /// The references into the current file that have not been looked up at all yet.
    recent_fragments: String,
    /// Each with the number of objects that had been read before it.
    recent: Vec<(Unresolved, Object)>,
}

#[derive(Clone, Copy)]
struct Unresolved {
    feature: FeatureId,
    /// Among the feature's looked-up connections.
    connection: u32,
    fragment_length: u32,
    /// The file that holds the target.
    file: u32,
    position: Position,
}

/// The documents that references name.
#[derive(Default)]
pub(super) struct Documents {
    /// For a file and a URI in it: the imported file that it names, if any.
    known: FxHashMap<(usize, Name), Option<usize>>,
    /// Those that do not exist, each where it is first named.
    absent: FxHashMap<String, (Position, Name)>,
}

impl Importer<'_> {
    /// Adds an object that is at hand to the values of a reference.
    pub(super) fn connect(&mut self, owner: Owner, feature: FeatureId, target: Object) {
        let position = self.next_position(owner, feature);
        self.connections[feature.index()][0].push(Connection {
            source: owner.object,
            target,
            position,
        });
    }

    /// Adds what `link` names to the values of a reference. Returns the stub, if it makes one.
    pub(super) fn link(
        &mut self,
        owner: Owner,
        feature: FeatureId,
        link: Link,
        is_href: bool,
        offset: u64,
    ) -> Option<Object> {
        let names_document = is_href
            && !link.uri.contains('#')
            && link.uri.contains('.')
            && !link.uri.starts_with('/');
        let (document, fragment) = if names_document { (link.uri, "/") } else { link.split() };
        let Some(file) = self.file_named(document, offset) else {
            let stub = self.add_stub(feature, link);
            self.connect(owner, feature, stub);
            return Some(stub);
        };
        let position = self.next_position(owner, feature);
        let connections = &mut self.connections[feature.index()][1];
        let connection = connections.len() as u32;
        connections.push(Connection { source: owner.object, target: Object::MAX, position });
        let (fragment_length, position) = (fragment.len() as u32, self.position(offset));
        let reference =
            Unresolved { feature, connection, fragment_length, file: file as u32, position };
        let ids = self.files.get(file).map(|file| &file.ids);
        if file == position.file && ids.is_some_and(Ids::are_all_kept) {
            self.forward.recent_fragments.push_str(fragment);
            self.forward.recent.push((reference, self.nodes.len() as Object));
            if self.forward.recent.len() == REFERENCES_PER_BATCH {
                self.resolve_recent();
            }
        } else {
            let known = ids.and_then(|ids| ids.get(fragment, &self.extras));
            self.resolve_recent();
            self.settle(reference, fragment, known);
        }
        None
    }

    /// Gives the recent references the targets that were known when they were read.
    pub(super) fn resolve_recent(&mut self) {
        let Some(file) = self.files.last().filter(|_| !self.forward.recent.is_empty()) else {
            return;
        };
        let text = std::mem::take(&mut self.forward.recent_fragments);
        let recent = std::mem::take(&mut self.forward.recent);
        let fragments: Vec<_> = fragments_in(&text, recent.iter().map(|(it, _)| it)).collect();
        let targets = file.ids.kept_all(&fragments, &self.extras);
        for (((reference, earlier), fragment), target) in
            recent.into_iter().zip(fragments).zip(targets)
        {
            self.settle(reference, fragment, target.filter(|&target| target < earlier));
        }
    }

    /// Without a target, the reference waits until all files are read.
    fn settle(&mut self, reference: Unresolved, fragment: &str, target: Option<Object>) {
        match target {
            Some(target) => {
                let connections = &mut self.connections[reference.feature.index()][1];
                connections[reference.connection as usize].target = target;
            }
            None => {
                self.forward.fragments.push_str(fragment);
                self.forward.references.push(reference);
            }
        }
    }

    fn next_position(&mut self, owner: Owner, feature: FeatureId) -> u32 {
        match self.counts[owner.counts..].iter_mut().rfind(|(counted, _)| *counted == feature) {
            Some((_, count)) => std::mem::replace(count, *count + 1),
            None => {
                self.counts.push((feature, 1));
                0
            }
        }
    }

    fn add_stub(&mut self, feature: FeatureId, link: Link) -> Object {
        let declared = self.schema.metamodel[feature].reference().and_then(|found| found.target);
        let written = link.class.map(|name| self.names.class(name).map_err(|_| split_name(name)));
        let foreign_class = written.and_then(Result::err).map(|(prefix, name)| {
            let uri = self.names.uri(prefix).unwrap_or(prefix).to_owned();
            Box::new(ForeignClass { prefix: prefix.into(), uri, name: name.into() })
        });
        let class = written.and_then(Result::ok).or(declared);
        let stub = self.add_node(class.map_or(ClassId::NODE, |id| self.schema.classes[id.index()]));
        self.extras.stubs.insert(stub, Stub { href: link.uri.into(), foreign_class });
        stub
    }

    /// The imported file that a URI in the current one names.
    fn file_named(&mut self, document: &str, offset: u64) -> Option<usize> {
        let current = self.files.len() - 1;
        if document.is_empty() {
            return Some(current);
        }
        let key = (current, Name::new(document));
        if let Some(&known) = self.documents.known.get(&key) {
            return known;
        }
        let path = self.locate(document);
        let is_at = |imported: &PathBuf| Some(normalize(imported)) == path;
        let file = self.paths.iter().position(is_at);
        let is_metamodel = document == ECORE_URI
            || self.schema.metamodel.packages.iter().any(|package| package.uri == document);
        if path.is_none() && !is_metamodel {
            let first = (self.position(offset), key.1.clone());
            let identity = match scheme(document) {
                Some(_) => document.to_owned(),
                None => normalize(&self.path().with_file_name(document)).display().to_string(),
            };
            self.documents.absent.entry(identity).or_insert(first);
        }
        self.documents.known.insert(key, file);
        file
    }

    /// The existing file that a URI names. Nothing is opened or fetched.
    fn locate(&self, document: &str) -> Option<PathBuf> {
        let (host, decoded) = (&self.m.host, percent_decode(document));
        let folder = self.path().parent().unwrap_or(Path::new(""));
        let find = |base: &Path, path: &str| {
            resolve_path(base, path, |path| host.exists(path), |path| host.list(path)).ok()
        };
        match scheme(&decoded) {
            None => find(folder, &decoded),
            Some("file") => find(folder, decoded.strip_prefix("file://").unwrap_or(&decoded[5..])),
            Some("platform") => {
                let in_workspace = decoded.splitn(3, '/').nth(2)?;
                let imported = self.paths.iter().find(|path| path.ends_with(in_workspace));
                let above = || folder.ancestors().find_map(|base| find(base, in_workspace));
                imported.map(|path| normalize(path)).or_else(above)
            }
            Some(_) => None,
        }
    }

    pub(super) fn warn_of_absent_documents(&mut self) {
        let mut absent: Vec<_> = std::mem::take(&mut self.documents.absent).into_values().collect();
        absent.sort();
        // A `pathmap:` stands for a whole library, which one warning covers.
        let is_mapped = |(_, uri): &(Position, Name)| scheme(uri) == Some("pathmap");
        let (mapped, files): (Vec<_>, Vec<_>) = absent.into_iter().partition(is_mapped);
        let library = mapped.first().map(|(position, uri)| match mapped.len() - 1 {
            0 => (*position, format!("`{uri}` is")),
            more => (*position, format!("`{uri}` and {more} more `pathmap:` files are")),
        });
        let files = files.into_iter().map(|(position, uri)| (position, format!("`{uri}` is")));
        self.warnings.extend(files.chain(library).map(|(position, subject)| Problem {
            position,
            message: format!("{subject} not there, so each reference into it is kept as a stub"),
        }));
    }

    pub(super) fn resolve_forward(&mut self) -> Result<(), Stop> {
        let Forward { fragments, references, .. } = std::mem::take(&mut self.forward);
        let mut paths = Paths::default();
        for (&reference, fragment) in
            references.iter().zip(fragments_in(&fragments, references.iter()))
        {
            self.m.poll()?;
            let (Unresolved { feature, position, .. }, file) = (reference, reference.file as usize);
            let Some(target) = paths.find(self, file, fragment) else {
                let name = self.schema.metamodel.feature_name(feature);
                let mut message = format!("`{name}` refers to `{fragment}`, which leads nowhere");
                if file != position.file {
                    message += &format!(" in {}", self.paths[file].display());
                }
                return Err(Stop::Problem(Problem { position, message }));
            };
            self.settle(reference, fragment, Some(target));
        }
        Ok(())
    }
}

/// Cuts up the references' fragments, which `text` holds in a row.
fn fragments_in<'t, 'r>(
    mut text: &'t str,
    references: impl Iterator<Item = &'r Unresolved>,
) -> impl Iterator<Item = &'t str> {
    references.map(move |reference| {
        let (fragment, rest) = text.split_at(reference.fragment_length as usize);
        text = rest;
        fragment
    })
}
