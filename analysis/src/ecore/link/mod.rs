//! Builds the metamodel from the elements of its files.

mod declare;
mod resolve;

use rustc_hash::FxHashMap;

use super::document::{Document, Element};
use super::files::{At, Files};
use super::{DataType, EClassId, EEnumId, FeatureId, Metamodel, inheritance, names};
use crate::diagnostics::Diagnostic;

/// What an element of a file declares.
#[derive(Debug, Clone, Copy)]
enum Entity {
    Class(EClassId),
    Enum(EEnumId),
    DataType(DataType),
    Feature(FeatureId),
    /// Of a kind that is not known, which has been reported.
    Unknown,
}

struct Linker<'db> {
    files: Files<'db>,
    metamodel: Metamodel,
    entities: FxHashMap<At, Entity>,
    /// The element of each class.
    classes: Vec<At>,
    /// The element of each feature.
    features: Vec<At>,
}

pub(super) fn link(files: Files) -> Metamodel {
    let mut linker = Linker {
        files,
        metamodel: Metamodel::default(),
        entities: FxHashMap::default(),
        classes: Vec::new(),
        features: Vec::new(),
    };
    (0..linker.files.sources.len()).for_each(|file| linker.declare_file(file));
    linker.resolve_all();

    let Linker { files, mut metamodel, .. } = linker;
    metamodel.files = files.sources.into_iter().filter_map(|source| source.path).collect();
    metamodel.diagnostics = files.diagnostics;
    inheritance::close(&mut metamodel);
    names::assign(&mut metamodel);
    let files = &metamodel.files;
    metamodel.diagnostics.sort_by_key(|found| {
        (files.iter().position(|path| *path == found.path), found.range.start())
    });
    metamodel
}

impl<'db> Linker<'db> {
    fn document(&self, at: At) -> &'db Document {
        self.files.sources[at.file].document
    }

    fn element(&self, at: At) -> &'db Element {
        &self.document(at).elements[at.element]
    }

    fn children(&self, at: At, tag: &'db str) -> impl Iterator<Item = At> + use<'db> {
        self.document(at).children(at.element, tag).map(move |element| At { element, ..at })
    }

    fn report(&mut self, at: At, diagnostic: Diagnostic) {
        self.files.report(at.file, diagnostic);
    }
}
