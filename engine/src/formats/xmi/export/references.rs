//! The text by which an exported file refers to one of its objects.

use std::fmt::Write;

use graphlet_analysis::ir::Name;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::features::attribute_texts;
use crate::formats::xmi::extras::object_of;
use crate::formats::xmi::links::{Container, Links};
use crate::graph::Elem;

pub(super) struct References<'a> {
    links: &'a Links<'a>,
    /// The position of each root, if the file has more than one.
    roots: FxHashMap<Elem, u32>,
    /// The values of ID attributes that name one object.
    intrinsic: FxHashMap<Elem, Name>,
}

impl<'a> References<'a> {
    pub(super) fn new(links: &'a Links<'a>, roots: &[Elem]) -> Self {
        let roots = roots.iter().copied().zip(0..).filter(|_| roots.len() > 1).collect();
        // An `xmi:id` would hide an ID attribute of the same text.
        let intrinsic =
            if links.extras.has_ids() { FxHashMap::default() } else { intrinsic_ids(links) };
        Self { links, roots, intrinsic }
    }

    /// Appends the object's id, or else its path.
    pub(super) fn append(&self, node: Elem, text: &mut String) {
        let links = self.links;
        let id = object_of(links.store, node).and_then(|object| links.extras.id(object));
        let id = id.or_else(|| self.intrinsic.get(&node).map(|id| &**id));
        if let Some(id) = id.filter(|id| is_plain(id)) {
            return text.push_str(id);
        }
        let steps =
            std::iter::successors(links.container(node), |step| links.container(step.parent));
        let steps: SmallVec<[_; 8]> = steps.collect();
        text.push('/');
        if let Some(root) = self.roots.get(&steps.last().map_or(node, |step| step.parent)) {
            _ = write!(text, "{root}");
        }
        for &Container { feature, position, .. } in steps.iter().rev() {
            let feature = &links.schema.metamodel[feature];
            text.extend(["/@", &feature.named.name]);
            if feature.is_many() {
                _ = write!(text, ".{position}");
            }
        }
    }
}

/// Whether EMF reads this as an id, and not as a path, a class or several references.
fn is_plain(id: &str) -> bool {
    !id.is_empty()
        && !id.starts_with('/')
        && !id.contains(|c: char| c.is_whitespace() || "#:?".contains(c))
}

fn intrinsic_ids(links: &Links) -> FxHashMap<Elem, Name> {
    let metamodel = &links.schema.metamodel;
    let id_of = |class: &graphlet_analysis::ecore::EClass| {
        class
            .features
            .iter()
            .copied()
            .find(|&id| metamodel[id].attribute().is_some_and(|a| a.is_id))
    };
    let features: Vec<_> = metamodel.classes.iter().map(id_of).collect();
    let mut holders: FxHashMap<Name, Option<Elem>> = FxHashMap::default();
    for &node in &links.objects {
        let feature = links.schema.class_of(node.class()).and_then(|class| features[class.index()]);
        if let Some(feature) = feature
            && let [Some(id)] = &*attribute_texts(links, node, feature)
        {
            holders.entry(id.clone()).and_modify(|holder| *holder = None).or_insert(Some(node));
        }
    }
    holders.into_iter().filter_map(|(id, holder)| Some((holder?, id))).collect()
}
