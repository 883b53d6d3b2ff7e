//! Chooses the part of a scene that is shown.

use std::collections::{BTreeSet, VecDeque};

use super::Scene;

/// A graph of at most so many nodes and edges is shown whole.
const WHOLE: (usize, usize) = (300, 900);

/// A larger one opens on so many nodes, and "show more" adds at least as many.
const STEP: usize = 60;

/// No picture holds more nodes and edges than this.
const MOST: (usize, usize) = (1200, 4000);

/// One node brings so many of its neighbours at a time.
const FAN_OUT: usize = 12;

/// How many of the groups around a node are shown with it.
const MAX_NESTING: usize = 24;

/// The shown nodes of a scene. The edges between them are shown too.
pub(super) struct Selection {
    pub(super) nodes: BTreeSet<u32>,
    /// Whether the scene is too large to be shown whole.
    pub(super) is_neighbourhood: bool,
    /// The edges at each node in a row, and where those of a node start.
    incident: Vec<u32>,
    starts: Vec<u32>,
}

impl Selection {
    /// All of a small scene. Of a large one, the surroundings of its marks or of its first node.
    pub(super) fn opening(scene: &Scene) -> Self {
        let mut selection = Self::empty(scene);
        let drawn = scene.edges.iter().filter(|edge| !edge.is_hidden).count();
        selection.is_neighbourhood = scene.nodes.len() > WHOLE.0 || drawn > WHOLE.1;
        if scene.context_depth.is_none() && !selection.is_neighbourhood {
            selection.nodes.extend(0..scene.nodes.len() as u32);
            return selection;
        }
        let marked = scene.marks.keys().flat_map(|&id| scene.nodes_of(id));
        marked.take(WHOLE.0).for_each(|node| _ = selection.show(scene, node));
        match scene.context_depth {
            Some(depth) => {
                for _ in 0..depth.min(MAX_NESTING as u32) {
                    selection
                        .nodes
                        .clone()
                        .into_iter()
                        .for_each(|node| selection.expand(scene, node));
                }
            }
            None => selection.grow(scene),
        }
        selection
    }

    fn empty(scene: &Scene) -> Self {
        let mut starts = vec![0; scene.nodes.len() + 2];
        scene.edges.iter().flat_map(|edge| edge.ends).for_each(|end| starts[end as usize + 2] += 1);
        for node in 2..starts.len() {
            starts[node] += starts[node - 1];
        }
        let mut incident = vec![0; scene.edges.len() * 2];
        for (edge, index) in scene.edges.iter().zip(0..) {
            for end in edge.ends {
                incident[starts[end as usize + 1] as usize] = index;
                starts[end as usize + 1] += 1;
            }
        }
        Self { nodes: BTreeSet::new(), is_neighbourhood: false, incident, starts }
    }

    pub(super) fn can_grow(&self, scene: &Scene) -> bool {
        self.nodes.len() < scene.nodes.len().min(MOST.0)
    }

    /// Shows more nodes, the nearest first, and goes on elsewhere when a component is all there.
    pub(super) fn grow(&mut self, scene: &Scene) {
        let wanted = (self.nodes.len() + STEP.max(self.nodes.len())).min(MOST.0);
        let mut pending: VecDeque<_> = self.nodes.iter().copied().collect();
        // Nodes that have more neighbours than they brought wait until the others are through.
        let mut hubs = VecDeque::new();
        let connected =
            (0..scene.nodes.len() as u32).filter(|&node| !self.edges_at(node).is_empty());
        let mut others = connected
            .take(MOST.0 * 2)
            .chain(0..scene.nodes.len() as u32)
            .take(MOST.0 * 4)
            .collect::<Vec<_>>()
            .into_iter();
        while self.nodes.len() < wanted {
            let next = pending.pop_front().or_else(|| hubs.pop_front());
            let Some(node) = next.or_else(|| others.find(|&node| self.show(scene, node))) else {
                break;
            };
            let neighbours = self.next_neighbours(scene, node);
            hubs.extend((neighbours.len() == FAN_OUT).then_some(node));
            pending.extend(
                neighbours
                    .into_iter()
                    .filter(|&next| self.nodes.len() < wanted && self.show(scene, next)),
            );
        }
    }

    /// Shows some more of a node's neighbours.
    pub(super) fn expand(&mut self, scene: &Scene, node: u32) {
        for neighbour in self.next_neighbours(scene, node) {
            _ = self.nodes.len() < MOST.0 && self.show(scene, neighbour);
        }
    }

    /// Shows these nodes, in place of all others if there is no room.
    pub(super) fn reveal(&mut self, scene: &Scene, nodes: &[u32]) {
        if self.nodes.len() + nodes.len() > MOST.0 {
            self.nodes.clear();
        }
        nodes.iter().for_each(|&node| _ = self.show(scene, node));
    }

    /// Shows a node with its groups, and tells whether it was hidden.
    fn show(&mut self, scene: &Scene, node: u32) -> bool {
        let was_hidden = self.nodes.insert(node);
        if was_hidden {
            self.nodes.extend(scene.groups(node).take(MAX_NESTING));
        }
        was_hidden
    }

    fn next_neighbours(&self, scene: &Scene, node: u32) -> Vec<u32> {
        let mut found = Vec::new();
        for neighbour in self.hidden_neighbours(scene, node) {
            found.extend((!found.contains(&neighbour)).then_some(neighbour));
            if found.len() == FAN_OUT {
                break;
            }
        }
        found
    }

    /// The far end of each edge that leads from the node to a hidden one.
    pub(super) fn hidden_neighbours(&self, scene: &Scene, node: u32) -> impl Iterator<Item = u32> {
        let ends = self.edges_at(node).iter().flat_map(|&edge| scene.edges[edge as usize].ends);
        ends.filter(move |&end| end != node && !self.nodes.contains(&end))
    }

    fn edges_at(&self, node: u32) -> &[u32] {
        &self.incident[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    /// The edges between shown nodes, those that nesting stands for included.
    pub(super) fn edges(&self, scene: &Scene) -> Vec<u32> {
        let outgoing = self.nodes.iter().flat_map(|&node| {
            self.edges_at(node).iter().copied().filter(move |&edge| {
                let [source, target] = scene.edges[edge as usize].ends;
                source == node && self.nodes.contains(&target)
            })
        });
        let mut edges: Vec<_> = outgoing.collect();
        edges.sort_by_key(|&edge| (!scene.marks.contains_key(&super::scene::Id::Edge(edge)), edge));
        edges.dedup();
        edges.truncate(MOST.1);
        edges.sort_unstable();
        edges
    }
}
