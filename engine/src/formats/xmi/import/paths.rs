//! Finds the object that a fragment names. Each kind of step gets a table at its first use, so
//! that a step takes constant time.

use graphlet_analysis::ecore::{FeatureId, Segment, percent_decode, segments};
use graphlet_analysis::ir::Name;
use rustc_hash::FxHashMap;

use super::Importer;
use super::references::Connection;
use crate::formats::xmi::extras::Object;
use crate::formats::xmi::schema::Holder;
use crate::formats::xmi::values::text_of;

/// The values of some attributes, where `None` is null.
type Key = Vec<Option<Name>>;

/// The first child of a parent with each key.
type KeyedChildren = FxHashMap<(Object, Key), Object>;

#[derive(Default)]
pub(super) struct Paths {
    children: FxHashMap<FeatureId, Children>,
    /// By feature and names of key attributes.
    keyed: FxHashMap<(FeatureId, Vec<Name>), KeyedChildren>,
}

/// The values of one reference.
struct Children {
    /// Those of one parent lie together.
    all: Vec<Object>,
    /// Where each parent's start, and how many it has.
    spans: FxHashMap<Object, (u32, u32)>,
}

impl Children {
    fn of(connections: &[Connection]) -> Self {
        let mut pairs: Vec<_> = connections.iter().map(|it| (it.source, it.target)).collect();
        // Objects are numbered as they are read, so this keeps the order of each parent's children.
        pairs.sort_unstable();
        let mut spans = FxHashMap::default();
        for (&(parent, _), start) in pairs.iter().zip(0..) {
            spans.entry(parent).or_insert((start, 0)).1 += 1;
        }
        Self { all: pairs.iter().map(|&(_, child)| child).collect(), spans }
    }

    fn get(&self, parent: Object, position: usize) -> Option<Object> {
        let &(start, count) = self.spans.get(&parent)?;
        self.all[start as usize..][..count as usize].get(position).copied()
    }
}

impl Paths {
    pub(super) fn find(
        &mut self,
        importer: &mut Importer,
        file: usize,
        fragment: &str,
    ) -> Option<Object> {
        // EMF may append `?…?` for the use of tools.
        let bare = fragment.strip_suffix('?').and_then(|rest| rest.rsplit_once('?'));
        let fragment = bare.map_or(fragment, |(bare, _)| bare);
        let file = &importer.files[file];
        let by_id = |id: &str| file.ids.get(id, &importer.extras);
        let Some((root, mut steps)) = segments(fragment) else {
            return by_id(fragment).or_else(|| by_id(&percent_decode(fragment)));
        };
        let (by_id, root) = (by_id(fragment), file.roots.get(root).copied());
        let by_path =
            root.and_then(|root| steps.try_fold(root, |at, step| self.step(importer, at, step)));
        by_path.or(by_id)
    }

    fn step(&mut self, importer: &mut Importer, parent: Object, step: Segment) -> Option<Object> {
        let schema = importer.schema;
        let class = schema.class_of(importer.node(parent).class())?;
        match step {
            Segment::Position(name, position) => {
                let feature = importer.names.feature(class, name)?;
                let children = self.children.entry(feature);
                let connections = &importer.connections[feature.index()][0];
                children.or_insert_with(|| Children::of(connections)).get(parent, position)
            }
            Segment::Keys(name, keys) => {
                let feature = importer.names.feature(class, name)?;
                let keys =
                    keys.into_iter().map(|(name, value)| (Name::new(name), value.map(Name::new)));
                let (names, key) = keys.unzip();
                self.by_key(importer, parent, feature, names, key)
            }
            Segment::Name(name) => {
                let features = schema.metamodel[class].features.iter();
                features.filter(|&&id| schema.metamodel[id].is_containment()).find_map(|&feature| {
                    self.by_key(
                        importer,
                        parent,
                        feature,
                        vec!["name".into()],
                        vec![Some(Name::new(&name))],
                    )
                })
            }
        }
    }

    fn by_key(
        &mut self,
        importer: &mut Importer,
        parent: Object,
        feature: FeatureId,
        names: Vec<Name>,
        key: Key,
    ) -> Option<Object> {
        let table = self.keyed.entry((feature, names)).or_insert_with_key(|(_, names)| {
            let last_first = importer.connections[feature.index()][0].clone().into_iter().rev();
            let entries = last_first.map(|Connection { source, target, .. }| {
                ((source, names.iter().map(|name| importer.key(target, name)).collect()), target)
            });
            entries.collect()
        });
        table.get(&(parent, key)).copied()
    }
}

impl Importer<'_> {
    /// The text of an attribute of an object.
    fn key(&mut self, object: Object, name: &str) -> Option<Name> {
        let (node, metamodel) = (self.node(object), &*self.schema.metamodel);
        let feature = self.names.feature(self.schema.class_of(node.class())?, name)?;
        let Holder::Attribute(slot) = self.schema.holders[feature.index()] else { return None };
        let value = self.m.store.attribute(node, slot).ok()?;
        text_of(&value, metamodel[feature].attribute()?.data.scalar, metamodel).map(Name::new)
    }
}
