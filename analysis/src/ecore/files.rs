//! Finds the files that a metamodel refers to. No URI is ever fetched.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::builtin::{self, ECORE};
use super::document::{Document, ElementId};
use super::{Link, percent_decode, scheme};
use crate::db::{Db, File};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::ecore::MISSING_METAMODEL;
use crate::files::find_file;
use crate::{FileDiagnostic, FileKind, FileRange};

/// The references between Ecore elements that matter to the graph model.
const REFERENCES: [&str; 5] =
    ["eSuperTypes", "eType", "eOpposite", "eClassifier", "eTypeParameter"];

#[salsa::tracked(returns(ref))]
fn document(db: &dyn Db, file: File) -> Document {
    Document::parse(file.text(db))
}

/// The file that a URI names, and the package if the URI is an `nsURI`.
type Target = (usize, Option<ElementId>);

/// An element of one of the [`Files`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct At {
    pub(super) file: usize,
    pub(super) element: ElementId,
}

/// Where a reference leads.
pub(super) enum Found<'a> {
    Element(At),
    /// `EObject`, or a data type that needs no file.
    Builtin(&'a str),
    /// Into a file that is not there, which has been reported.
    Absent,
    /// Nowhere in this file.
    Nothing(usize),
}

pub(super) struct Source<'db> {
    /// Ecore's own metamodel has no file.
    file: Option<File>,
    pub(super) path: Option<Arc<Path>>,
    pub(super) document: &'db Document,
}

/// The files of a metamodel, closed under their references.
pub(super) struct Files<'db> {
    db: &'db dyn Db,
    pub(super) sources: Vec<Source<'db>>,
    /// By a file and a URI in it.
    targets: FxHashMap<(usize, &'db str), Option<Target>>,
    pub(super) diagnostics: Vec<FileDiagnostic>,
}

impl<'db> Files<'db> {
    pub(super) fn load(db: &'db dyn Db, roots: &[File]) -> Self {
        let mut files = Self {
            db,
            sources: Vec::new(),
            targets: FxHashMap::default(),
            diagnostics: Vec::new(),
        };
        for &root in roots {
            files.add(Some(root));
        }
        let mut next = 0;
        while next < files.sources.len() {
            files.follow_references(next);
            next += 1;
        }
        files
    }

    pub(super) fn place(&self, file: usize, range: TextRange) -> Option<FileRange> {
        Some(FileRange { path: self.sources[file].path.clone()?, range })
    }

    pub(super) fn report(&mut self, file: usize, diagnostic: Diagnostic) {
        if let Some(path) = &self.sources[file].path {
            self.diagnostics.push(diagnostic.place(path, TextSize::new(0), |_| None));
        }
    }

    pub(super) fn resolve(&self, from: usize, link: Link<'db>) -> Found<'db> {
        let (uri, fragment) = link.split();
        if let Some(name) = builtin_name(uri, fragment) {
            return Found::Builtin(name);
        }
        let target =
            if uri.is_empty() { Some(&Some((from, None))) } else { self.targets.get(&(from, uri)) };
        let Some(&Some((file, package))) = target else { return Found::Absent };
        let document = self.sources[file].document;
        match document.find(fragment, None).or_else(|| document.find(fragment, package)) {
            Some(element) => Found::Element(At { file, element }),
            // What a broken file lacks may come after the fault.
            None if document.fault.is_some() => Found::Absent,
            None => Found::Nothing(file),
        }
    }

    fn add(&mut self, file: Option<File>) -> usize {
        if let Some(known) = self.sources.iter().position(|source| source.file == file) {
            return known;
        }
        let document = file.map_or(&*ECORE, |file| document(self.db, file));
        self.sources.push(Source { file, path: file.map(|f| f.path(self.db).clone()), document });
        let added = self.sources.len() - 1;
        // Whoever asked for a file that cannot be read reports that.
        if let Some(fault) = &document.fault
            && file.is_some_and(|file| file.content(self.db).is_ok())
        {
            self.report(added, fault.clone());
        }
        added
    }

    fn follow_references(&mut self, from: usize) {
        let document = self.sources[from].document;
        let mut pending: Vec<_> = document.roots.iter().rev().copied().collect();
        while let Some(id) = pending.pop() {
            for (link, range) in REFERENCES.iter().flat_map(|feature| document.links(id, feature)) {
                self.follow(from, link, range);
            }
            let matters = |&child: &ElementId| {
                let tag = &*document.elements[child].tag;
                !matches!(tag, "eOperations" | "eAnnotations" | "eTypeArguments")
            };
            pending.extend(document.elements[id].children.iter().rev().copied().filter(matters));
        }
    }

    fn follow(&mut self, from: usize, link: Link<'db>, range: TextRange) {
        let (uri, fragment) = link.split();
        if uri.is_empty()
            || builtin_name(uri, fragment).is_some()
            || self.targets.contains_key(&(from, uri))
        {
            return;
        }
        let target = self.locate(from, uri);
        self.targets.insert((from, uri), target);
        if target.is_none() {
            let message = format!("the metamodel `{uri}` is not there");
            let hint = "its classes count as any object and its data types as strings; \
                        import its file too, or put it beside this one";
            self.report(from, Diagnostic::new(MISSING_METAMODEL, range, message).hint(hint));
        }
    }

    fn locate(&mut self, from: usize, uri: &str) -> Option<Target> {
        let wanted = if builtin::is_ecore_uri(uri) { builtin::ECORE_URI } else { uri };
        let in_order = std::iter::once(from).chain(0..self.sources.len());
        let mut declared =
            in_order.map(|file| (file, package(self.sources[file].document, wanted)));
        if let Some(found) = declared.find(|(_, package)| package.is_some()) {
            return Some(found);
        }
        if wanted == builtin::ECORE_URI {
            return Some((self.add(None), None));
        }
        let folder = self.sources[from].file?.folder(self.db);
        let path = percent_decode(uri);
        if let Some(file) = self.at_path(folder, &path).or_else(|| self.by_name(folder, &path)) {
            return Some((self.add(Some(file)), None));
        }
        let (file, package) = self.neighbour_declaring(folder, uri)?;
        Some((self.add(Some(file)), Some(package)))
    }

    fn at_path(&self, folder: &Path, uri: &str) -> Option<File> {
        if let Some(path) = uri.strip_prefix("platform:/") {
            // After `resource` or `plugin` comes a project, which lies in some folder above.
            let (_, in_workspace) = path.split_once('/')?;
            let (_, in_project) = in_workspace.split_once('/')?;
            let above = |path| folder.ancestors().find_map(|base| self.ecore_file(base, path));
            return above(in_workspace).or_else(|| above(in_project));
        }
        let path = uri.strip_prefix("file://").or(uri.strip_prefix("file:")).unwrap_or(uri);
        if scheme(path).is_some() { None } else { self.ecore_file(folder, path) }
    }

    /// A loaded file or a neighbour with the name that the URI ends in.
    fn by_name(&self, folder: &Path, uri: &str) -> Option<File> {
        let name = uri.rsplit(['/', '\\']).next()?;
        let mut loaded = self.sources.iter().filter_map(|source| source.file);
        let has_name = |file: &File| file.path(self.db).file_name().is_some_and(|n| n == name);
        loaded.find(has_name).or_else(|| self.ecore_file(folder, name))
    }

    fn neighbour_declaring(&self, folder: &Path, uri: &str) -> Option<(File, ElementId)> {
        let paths = self.db.entries(folder).iter().map(|name| folder.join(name));
        paths.filter(|path| FileKind::of(path) == Some(FileKind::Ecore)).find_map(|path| {
            let file = self.db.file(&path);
            Some((file, package(document(self.db, file), uri)?))
        })
    }

    fn ecore_file(&self, base: &Path, written: &str) -> Option<File> {
        find_file(self.db, base, written).ok().filter(|file| file.content(self.db).is_ok())
    }
}

fn package(document: &Document, uri: &str) -> Option<ElementId> {
    document.packages().find(|(_, package)| package.value("nsURI") == Some(uri)).map(|(id, _)| id)
}

fn builtin_name<'a>(uri: &str, fragment: &'a str) -> Option<&'a str> {
    let name = fragment.trim_start_matches('/');
    let in_ecore = || name == "EObject" || builtin::is_data_type(name);
    (builtin::is_data_type_library(uri) || builtin::is_ecore_uri(uri) && in_ecore()).then_some(name)
}
