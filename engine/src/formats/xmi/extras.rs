//! What an XMI file holds beyond a graph.
//!
//! An imported node's tag in the store is its [`Object`] plus one, and an imported edge's tag its
//! rank in the file. Both survive retyping.

use graphlet_analysis::ecore::FeatureId;
use graphlet_analysis::ir::Name;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::graph::{Elem, ElemMap, GraphId, Store};
use crate::value::Value;

/// The position of an object among all that were imported.
pub(super) type Object = u32;

#[derive(Default)]
pub(super) struct Extras {
    pub(super) object_count: Object,
    /// All `xmi:id`s in a row, and where each object's ends. Objects after the last have none.
    id_text: String,
    id_ends: Vec<usize>,
    pub(super) stubs: FxHashMap<Object, Stub>,
    pub(super) written: FxHashMap<(Object, FeatureId), Written>,
    /// The order of an object's content, where it has a feature map or foreign XML.
    pub(super) content: FxHashMap<Object, Vec<Content>>,
    /// XML attributes that are no features, such as `xmi:uuid`, ready to be written.
    pub(super) foreign_attributes: FxHashMap<Object, String>,
    /// Foreign XML beside the roots, such as `xmi:Documentation`.
    pub(super) foreign_roots: String,
    /// The prefixes and URIs that foreign XML may use.
    pub(super) namespaces: Vec<(Name, String)>,
    /// Whether a file was read that has no `xsi:schemaLocation`.
    pub(super) omits_schema_location: bool,
    pub(super) is_xml_1_1: bool,
}

/// An object in a file that was not imported.
pub(super) struct Stub {
    pub(super) href: Box<str>,
    /// Its class, if the metamodel does not know it.
    pub(super) foreign_class: Option<Box<ForeignClass>>,
}

pub(super) struct ForeignClass {
    pub(super) prefix: Name,
    pub(super) uri: String,
    pub(super) name: Name,
}

/// A feature as it was written, where the attribute alone would not give that back.
pub(super) struct Written {
    /// What the attribute was set to. While it holds this, `texts` are exported.
    pub(super) value: Value,
    /// `None` is `xsi:nil`.
    pub(super) texts: Vec<Option<Box<str>>>,
    /// The attribute holds all values, with spaces between, and not just the last.
    pub(super) is_joined: bool,
}

pub(super) enum Content {
    /// The next value of this feature.
    Feature(FeatureId),
    Text(String),
    Foreign(String),
}

impl Extras {
    pub(super) fn id(&self, object: Object) -> Option<&str> {
        let end = *self.id_ends.get(object as usize)?;
        let start = object.checked_sub(1).map_or(0, |before| self.id_ends[before as usize]);
        (start < end).then(|| &self.id_text[start..end])
    }

    pub(super) fn has_ids(&self) -> bool {
        !self.id_text.is_empty()
    }

    /// Objects must come in rising order.
    pub(super) fn set_id(&mut self, object: Object, id: &str) {
        self.id_ends.resize(object as usize, self.id_text.len());
        self.id_text.push_str(id);
        self.id_ends.push(self.id_text.len());
    }

    /// The added objects come after the own ones, and lose an id that is taken.
    fn append(&mut self, added: Extras) {
        let shift = self.object_count;
        let taken: FxHashSet<Name> =
            (0..shift).filter_map(|own| self.id(own).map(Name::new)).collect();
        for object in 0..added.object_count {
            if let Some(id) = added.id(object).filter(|&id| !taken.contains(id)) {
                self.set_id(object + shift, id);
            }
        }
        self.object_count += added.object_count;
        self.stubs.extend(added.stubs.into_iter().map(|(object, it)| (object + shift, it)));
        self.content.extend(added.content.into_iter().map(|(object, it)| (object + shift, it)));
        let attributes = added.foreign_attributes.into_iter();
        self.foreign_attributes.extend(attributes.map(|(object, it)| (object + shift, it)));
        let written = added.written.into_iter();
        self.written.extend(written.map(|((object, feature), it)| ((object + shift, feature), it)));
        self.foreign_roots += &added.foreign_roots;
        for namespace in added.namespaces {
            if self.namespaces.iter().all(|(prefix, _)| *prefix != namespace.0) {
                self.namespaces.push(namespace);
            }
        }
        self.omits_schema_location |= added.omits_schema_location;
        self.is_xml_1_1 |= added.is_xml_1_1;
    }

    pub(super) fn stub(&self, store: &Store, node: Elem) -> Option<&Stub> {
        self.stubs.get(&object_of(store, node)?)
    }
}

/// Moves the extras of `from` to the graph that its elements were copied into.
pub(crate) fn adopt_extras(store: &mut Store, from: GraphId, to: GraphId, copies: &ElemMap) {
    let Some(added) = store.take_extras::<Extras>(from) else { return };
    let mut extras = store.take_extras::<Extras>(to).unwrap_or_default();
    for (&original, &copy) in copies {
        let shift = if store.is_edge(copy) { 0 } else { extras.object_count };
        store.set_tag(copy, store.tag(original) + shift);
    }
    extras.append(added);
    store.set_extras(to, extras);
}

/// `None` for a node that was not imported.
pub(super) fn object_of(store: &Store, node: Elem) -> Option<Object> {
    store.tag(node).checked_sub(1)
}

/// Sorts imported elements as in their file, and new ones after them.
pub(super) fn rank(store: &Store, elem: Elem) -> (u32, u32) {
    (store.tag(elem).wrapping_sub(1), elem.index())
}
