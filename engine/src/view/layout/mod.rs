//! Gives each shown node its place. A group is laid out first, and is then one box among others.

mod circular;
mod flat;
mod hierarchic;
mod organic;
mod stable;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use self::flat::{Flat, Link};
pub(super) use self::stable::Places;
use super::Scene;
use super::geometry::{EDGE_FONT, NODE_FONT, Rect, Vector, text_size, vector};
use super::look::Shape;
use super::scene::Id;

/// The room between a group's border and its members.
const GROUP_PADDING: f64 = 18.0;

/// A way to arrange nodes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Layout {
    /// In layers, with most edges pointing one way.
    #[default]
    Hierarchic,
    /// By forces, with neighbours close together.
    Organic,
    Circular,
}

impl Layout {
    /// The nearest to a layout of yComp or MSAGL.
    pub(super) fn named(name: &str) -> Self {
        match &*name.to_ascii_lowercase() {
            "circular" => Self::Circular,
            "organic" | "random" | "mds" | "icrementallayout" => Self::Organic,
            _ => Self::Hierarchic,
        }
    }
}

/// The way that the edges of a hierarchic layout point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Orientation {
    /// Down, unless to the right gives a far less narrow picture.
    #[default]
    Free,
    Down,
    Up,
    Right,
    Left,
}

impl Orientation {
    pub(super) fn named(name: &str) -> Self {
        match &*name.to_ascii_lowercase() {
            "top_to_bottom" => Self::Down,
            "bottom_to_top" => Self::Up,
            "left_to_right" => Self::Right,
            "right_to_left" => Self::Left,
            _ => Self::Free,
        }
    }
}

/// The shown elements of a scene, with their places.
#[derive(Default)]
pub(super) struct Figure {
    /// Each group comes before its members.
    pub(super) nodes: Vec<Placed>,
    pub(super) edges: Vec<Connector>,
}

pub(super) struct Placed {
    pub(super) id: Id,
    pub(super) lines: Vec<String>,
    pub(super) shape: Shape,
    pub(super) rect: Rect,
    /// Positions in [`Figure::nodes`].
    pub(super) group: Option<usize>,
    pub(super) members: Vec<usize>,
}

pub(super) struct Connector {
    pub(super) id: Id,
    pub(super) lines: Vec<String>,
    /// Positions in [`Figure::nodes`].
    pub(super) ends: [usize; 2],
    /// Where a layout has chosen one.
    pub(super) course: Option<Course>,
}

/// The way of an edge between its ends.
#[derive(Clone, Debug)]
pub(super) struct Course {
    pub(super) bends: Vec<Vector>,
    pub(super) label: Vector,
}

impl Course {
    fn shift(&mut self, by: Vector) {
        self.bends.iter_mut().chain([&mut self.label]).for_each(|point| *point = *point + by);
    }
}

impl Connector {
    pub(super) fn label_size(&self) -> Vector {
        text_size(&self.lines, EDGE_FONT)
    }
}

impl Placed {
    /// The box of a group whose members lie in `content`, with its label on top.
    fn enclosing(&self, content: Rect) -> Rect {
        let (label, padded) = (text_size(&self.lines, NODE_FONT), content.grown(GROUP_PADDING));
        let size =
            vector(padded.size.x.max(label.x + 2.0 * GROUP_PADDING), padded.size.y + label.y);
        Rect { center: padded.center - vector(0.0, label.y / 2.0), size }
    }
}

impl Figure {
    /// The elements with their sizes, all at the origin.
    pub(super) fn new(
        scene: &Scene,
        nodes: impl Iterator<Item = u32> + Clone,
        edges: &[u32],
    ) -> Self {
        let mut members: FxHashMap<Option<u32>, Vec<u32>> =
            nodes.clone().map(|n| (Some(n), vec![])).collect();
        for node in nodes {
            let group = scene.nodes[node as usize]
                .group
                .filter(|&group| members.contains_key(&Some(group)));
            members.entry(group).or_default().push(node);
        }
        let mut figure = Self::default();
        let mut positions = FxHashMap::default();
        let outermost = members.get(&None).into_iter().flatten();
        let mut pending: Vec<_> = outermost.rev().map(|&node| (node, None)).collect();
        while let Some((node, group)) = pending.pop() {
            let (position, inside) = (figure.nodes.len(), &members[&Some(node)]);
            positions.insert(node, position);
            figure.add_node(scene, Id::Node(node), group, !inside.is_empty());
            pending.extend(inside.iter().rev().map(|&member| (member, Some(position))));
        }
        let is_drawn = |&&edge: &&u32| {
            !scene.edges[edge as usize].is_hidden || scene.marks.contains_key(&Id::Edge(edge))
        };
        let edges = edges.iter().filter(is_drawn).map(|&edge| Connector {
            id: Id::Edge(edge),
            lines: scene.label(Id::Edge(edge)),
            ends: scene.edges[edge as usize].ends.map(|end| positions[&end]),
            course: None,
        });
        figure.edges = edges.collect();
        figure
    }

    fn add_node(&mut self, scene: &Scene, id: Id, group: Option<usize>, is_group: bool) {
        let (mut lines, look) = (scene.label(id), scene.look(id));
        let shape = if is_group { Shape::Box } else { look.shape };
        // A long line would blow these shapes up.
        if matches!(shape, Shape::Circle | Shape::Rhomb) && look.label.is_none() {
            let (name, class) = lines[0].split_once(':').unwrap_or((&lines[0], ""));
            let halves = [format!("{name}:"), class.to_owned()];
            lines.splice(..1, halves);
        }
        let rect =
            Rect { center: Vector::default(), size: shape.around(text_size(&lines, NODE_FONT)) };
        if let Some(group) = group {
            let position = self.nodes.len();
            self.nodes[group].members.push(position);
        }
        self.nodes.push(Placed { id, lines, shape, rect, group, members: Vec::new() });
    }

    /// The node itself, then the groups around it.
    pub(super) fn outward(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| self.nodes[node].group)
    }

    pub(super) fn lay_out(&mut self, layout: Layout, orientation: Orientation) {
        // Each edge counts in the innermost group around both ends, between the members there.
        let mut lifted: FxHashMap<Option<usize>, Vec<(usize, [usize; 2])>> = FxHashMap::default();
        for (position, edge) in self.edges.iter().enumerate() {
            let [from, to] = edge.ends.map(|end| self.outward(end).collect::<Vec<_>>());
            let pairs = from.into_iter().rev().zip(to.into_iter().rev());
            let parting = pairs.into_iter().find(|(from, to)| from != to);
            let is_loop = edge.ends[0] == edge.ends[1];
            if let Some((from, to)) = parting.or(is_loop.then(|| edge.ends.into())) {
                lifted.entry(self.nodes[from].group).or_default().push((position, [from, to]));
            }
        }
        // Until the last step, a place counts from the centre of the group around it.
        let groups =
            (0..self.nodes.len()).rev().filter(|&node| !self.nodes[node].members.is_empty());
        for group in groups.map(Some).chain([None]).collect::<Vec<_>>() {
            self.lay_out_members(
                group,
                lifted.get(&group).map_or(&[], |edges| edges),
                layout,
                orientation,
            );
        }
        for node in 0..self.nodes.len() {
            if let Some(group) = self.nodes[node].group {
                self.nodes[node].rect.center =
                    self.nodes[node].rect.center + self.nodes[group].rect.center;
            }
        }
        for edge in &mut self.edges {
            if let (Some(course), Some(group)) = (&mut edge.course, self.nodes[edge.ends[0]].group)
            {
                course.shift(self.nodes[group].rect.center);
            }
        }
    }

    fn lay_out_members(
        &mut self,
        group: Option<usize>,
        edges: &[(usize, [usize; 2])],
        layout: Layout,
        orientation: Orientation,
    ) {
        let members: Vec<_> = match group {
            Some(group) => self.nodes[group].members.clone(),
            None => {
                (0..self.nodes.len()).filter(|&node| self.nodes[node].group.is_none()).collect()
            }
        };
        let links = edges.iter().map(|&(edge, ends)| Link {
            ends: ends.map(|end| members.partition_point(|&member| member < end)),
            label: self.edges[edge].label_size(),
            course: None,
        });
        let boxes = members.iter().map(|&member| self.nodes[member].rect).collect();
        let mut flat = Flat { boxes, links: links.collect() };
        flat.arrange(layout, orientation);
        if let Some(group) = group {
            let rect = self.nodes[group].enclosing(flat.bounds());
            self.nodes[group].rect.size = rect.size;
            flat.shift(rect.center * -1.0);
        }
        members.iter().zip(flat.boxes).for_each(|(&member, rect)| self.nodes[member].rect = rect);
        for (&(edge, ends), link) in edges.iter().zip(flat.links) {
            self.edges[edge].course = link.course.filter(|_| self.edges[edge].ends == ends);
        }
    }
}
