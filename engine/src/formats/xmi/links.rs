//! A graph's edges as the values of references, and what Ecore forbids about them.

use std::num::NonZeroU32;

use graphlet_analysis::ecore::FeatureId;
use graphlet_analysis::ir::ClassId;
use rustc_hash::FxHashSet;

use super::describe;
use super::extras::{Extras, rank};
use super::schema::{Holder, Schema};
use crate::graph::{Elem, GraphId, Store};

/// One value of a reference.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) source: Elem,
    pub(super) target: Elem,
    pub(super) feature: FeatureId,
    pub(super) edge: Elem,
    /// Only the opposite is in the graph, as `edge`.
    pub(super) is_implied: bool,
}

/// Where a node is contained.
#[derive(Clone, Copy)]
pub(super) struct Container {
    pub(super) parent: Elem,
    pub(super) feature: FeatureId,
    /// Among the values of the parent's reference.
    pub(super) position: u32,
}

pub(super) struct Links<'a> {
    pub(super) store: &'a Store,
    pub(super) schema: &'a Schema,
    pub(super) extras: &'a Extras,
    /// The nodes of Ecore classes, without the stubs, in the order of their file.
    pub(super) objects: Vec<Elem>,
    /// By source, feature and position.
    links: Vec<Link>,
    /// By a node's index: where its links start.
    starts: Vec<u32>,
    /// By a node's index: the link that contains it, counted from 1.
    containers: Vec<Option<NonZeroU32>>,
    /// The edges whose ends do not fit, and the nodes that are not in one tree, in words.
    pub(super) violations: Vec<String>,
}

impl<'a> Links<'a> {
    pub(super) fn of(
        store: &'a Store,
        graph: GraphId,
        schema: &'a Schema,
        extras: &'a Extras,
    ) -> Self {
        let is_object = |&node: &Elem| {
            schema.class_of(node.class()).is_some() && extras.stub(store, node).is_none()
        };
        let mut objects: Vec<_> = store.elements(graph, ClassId::NODE).filter(is_object).collect();
        objects.sort_unstable_by_key(|&node| rank(store, node));
        let last_node = store.elements(graph, ClassId::NODE).map(Elem::index).max();
        let index_limit = last_node.map_or(0, |last| last as usize + 1);
        let mut all = Self {
            store,
            schema,
            extras,
            objects,
            links: Vec::new(),
            starts: vec![0; index_limit + 1],
            containers: vec![None; index_limit],
            violations: Vec::new(),
        };
        store.elements(graph, ClassId::AEDGE).for_each(|edge| all.add(edge));
        all.imply_opposites();
        all.sort();
        all.find_containers();
        all.find_cycles();
        all
    }

    /// All links of a node, by feature.
    pub(super) fn from(&self, node: Elem) -> &[Link] {
        let index = node.index() as usize;
        &self.links[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    pub(super) fn values(&self, node: Elem, feature: FeatureId) -> &[Link] {
        let links = self.from(node);
        let links = &links[links.partition_point(|link| link.feature < feature)..];
        &links[..links.partition_point(|link| link.feature == feature)]
    }

    pub(super) fn container(&self, node: Elem) -> Option<Container> {
        let at = self.containers[node.index() as usize]?.get() as usize - 1;
        let Link { source: parent, feature, .. } = self.links[at];
        let siblings = &self.links[self.starts[parent.index() as usize] as usize..at];
        let position = siblings.len() - siblings.partition_point(|link| link.feature < feature);
        Some(Container { parent, feature, position: position as u32 })
    }

    pub(super) fn parent(&self, node: Elem) -> Option<Elem> {
        Some(self.links[self.containers[node.index() as usize]?.get() as usize - 1].source)
    }

    pub(super) fn is_stub(&self, node: Elem) -> bool {
        self.extras.stub(self.store, node).is_some()
    }

    /// What is wrong if a node's reference has these values and may have at most `upper`.
    pub(super) fn too_many(&self, values: &[Link]) -> String {
        let (Link { source, feature, .. }, metamodel) = (values[0], &self.schema.metamodel);
        format!(
            "{} has {} values for `{}`, whose bounds are {}: {}",
            describe(self.store, source),
            values.len(),
            metamodel.feature_name(feature),
            metamodel[feature].bounds(),
            self.list(values.iter().map(|link| link.target)),
        )
    }

    fn list(&self, mut nodes: impl Iterator<Item = Elem>) -> String {
        let mut names: Vec<_> =
            nodes.by_ref().take(8).map(|node| describe(self.store, node)).collect();
        names.extend(nodes.next().map(|_| "and more".to_owned()));
        names.join(", ")
    }

    fn add(&mut self, edge: Elem) {
        let Some(feature) = self.schema.reference_of(edge.class()) else { return };
        let (store, metamodel) = (self.store, &self.schema.metamodel);
        let (source, target) = (store.source(edge), store.target(edge));
        let wanted = metamodel[feature].reference().and_then(|reference| reference.target);
        let misfit = if !self.schema.fits(source.class(), Some(metamodel[feature].owner)) {
            Some(("starts", source, Some(metamodel[feature].owner)))
        } else if self.schema.class_of(target.class()).is_none() && !self.is_stub(target) {
            Some(("ends", target, wanted))
        } else {
            (!self.schema.fits(target.class(), wanted)).then_some(("ends", target, wanted))
        };
        let Some((verb, node, wanted)) = misfit else {
            return self.links.push(Link { source, target, feature, edge, is_implied: false });
        };
        let wanted = wanted.map_or("EObject", |class| &metamodel[class].named.name);
        let (edge, node) = (describe(store, edge), describe(store, node));
        self.violations.push(format!("the edge {edge} {verb} at {node}, which is no `{wanted}`"));
    }

    /// EMF keeps both directions of a pair of opposites, and rules or files may give only one.
    fn imply_opposites(&mut self) {
        let metamodel = &self.schema.metamodel;
        let opposite = |link: &Link| metamodel[link.feature].reference()?.opposite;
        let paired = || self.links.iter().filter_map(|link| Some((link, opposite(link)?)));
        let present: FxHashSet<_> =
            paired().map(|(l, _)| (l.source, l.feature, l.target)).collect();
        let implied = paired().filter(|&(link, opposite)| {
            self.schema.fits(link.target.class(), Some(metamodel[opposite].owner))
                && !present.contains(&(link.target, opposite, link.source))
        });
        let implied = implied.map(|(&link, feature)| Link {
            source: link.target,
            target: link.source,
            feature,
            is_implied: true,
            ..link
        });
        let implied: Vec<_> = implied.collect();
        self.links.extend(implied);
    }

    fn sort(&mut self) {
        let (store, holders) = (self.store, &self.schema.holders);
        let reference = |link: &Link| (link.source.index(), link.feature);
        let place = |link: &Link| {
            let position = match holders[link.feature.index()] {
                _ if link.is_implied => i32::MAX,
                Holder::Edges { position: Some(id), .. } => {
                    store.integer(link.edge, id).unwrap_or_default() as i32
                }
                _ => 0,
            };
            let tie = rank(store, if link.is_implied { link.target } else { link.edge });
            (position, tie)
        };
        // In two steps, so that only one reference's keys are in memory at a time.
        self.links.sort_unstable_by_key(reference);
        for values in self.links.chunk_by_mut(|a, b| reference(a) == reference(b)) {
            values.sort_by_cached_key(place);
        }
        for link in &self.links {
            self.starts[link.source.index() as usize + 1] += 1;
        }
        for index in 1..self.starts.len() {
            self.starts[index] += self.starts[index - 1];
        }
    }

    fn find_containers(&mut self) {
        let metamodel = &self.schema.metamodel;
        for (link, number) in self.links.iter().zip(1..) {
            if !metamodel[link.feature].is_containment() || self.is_stub(link.source) {
                continue;
            }
            let container = &mut self.containers[link.target.index() as usize];
            if let Some(first) = std::mem::replace(container, NonZeroU32::new(number)) {
                let [first, second] = [&self.links[first.get() as usize - 1], link].map(|link| {
                    let feature = metamodel.feature_name(link.feature);
                    format!("{} by `{feature}`", describe(self.store, link.source))
                });
                let child = describe(self.store, link.target);
                self.violations.push(format!("{child} has two containers: {first} and {second}"));
            }
        }
    }

    fn find_cycles(&mut self) {
        // Each walk up marks its nodes with its number, and stops at any mark.
        let mut marks = vec![0; self.containers.len()];
        let parent = |node: &Elem| self.parent(*node);
        let mut cycles = Vec::new();
        for (&start, walk) in self.objects.iter().zip(1u32..) {
            for node in std::iter::successors(Some(start), parent) {
                let mark = &mut marks[node.index() as usize];
                if *mark == walk {
                    let rest =
                        std::iter::successors(parent(&node), parent).take_while(|&n| n != node);
                    let cycle = self.list(std::iter::once(node).chain(rest));
                    cycles.push(format!("containment forms a cycle: {cycle}"));
                }
                if *mark != 0 {
                    break;
                }
                *mark = walk;
            }
        }
        self.violations.extend(cycles);
    }
}
