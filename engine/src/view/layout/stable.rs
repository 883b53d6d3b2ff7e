//! Keeps nodes where they were in the picture before, and finds room for new ones.

use rustc_hash::FxHashMap;

use super::{Course, Figure};
use crate::view::Scene;
use crate::view::geometry::{Rect, Vector, vector};

/// The room around a new node, for the labels of its edges.
const MARGIN: f64 = 34.0;

/// So many new nodes are always fitted in, however few are known.
const FEW: usize = 12;

/// Where elements have been drawn, by their names.
#[derive(Default)]
pub(in crate::view) struct Places {
    nodes: FxHashMap<String, Rect>,
    /// Each with the centres of its ends.
    courses: FxHashMap<String, ([Vector; 2], Course)>,
}

impl Places {
    /// Nodes that are gone stay known, so that they come back to their place after a step back.
    pub(in crate::view) fn remember(&mut self, scene: &Scene, figure: &Figure) {
        self.nodes
            .extend(figure.nodes.iter().map(|node| (scene.name(node.id).to_owned(), node.rect)));
        self.courses.extend(figure.edges.iter().filter_map(|edge| {
            let ends = edge.ends.map(|end| figure.nodes[end].rect.center);
            Some((scene.name(edge.id).to_owned(), (ends, edge.course.clone()?)))
        }));
    }

    /// Places the figure, unless so much of it is new that a layout will do better.
    pub(in crate::view) fn restore(&self, scene: &Scene, figure: &mut Figure) -> bool {
        let earlier: Vec<_> =
            figure.nodes.iter().map(|node| self.nodes.get(scene.name(node.id)).copied()).collect();
        let leaves = (0..figure.nodes.len()).filter(|&node| figure.nodes[node].members.is_empty());
        let (known, new): (Vec<_>, Vec<_>) = leaves.partition(|&node| earlier[node].is_some());
        if known.is_empty() || new.len() > known.len().max(FEW) {
            return false;
        }
        let mut placed = Vec::new();
        for node in known {
            let center = earlier[node].unwrap_or_default().center;
            figure.nodes[node].rect.center = center;
            // Another node may have taken the place of one that comes back.
            if placed
                .iter()
                .any(|&other: &usize| figure.nodes[other].rect.overlaps(figure.nodes[node].rect))
            {
                figure.nodes[node].rect.center = free_place(figure, &placed, node, center);
            }
            placed.push(node);
        }
        for node in new {
            figure.nodes[node].rect.center =
                free_place(figure, &placed, node, anchor(figure, &placed, node));
            placed.push(node);
        }
        for group in (0..figure.nodes.len()).rev() {
            let members =
                figure.nodes[group].members.iter().map(|&member| figure.nodes[member].rect);
            if let Some(content) = Rect::around(members) {
                let needed = figure.nodes[group].enclosing(content);
                figure.nodes[group].rect =
                    Rect::around(earlier[group].into_iter().chain([needed])).unwrap_or(needed);
            }
        }
        for edge in &mut figure.edges {
            let ends = edge.ends.map(|end| figure.nodes[end].rect.center);
            let kept =
                self.courses.get(scene.name(edge.id)).filter(|(earlier, _)| *earlier == ends);
            edge.course = kept.map(|(_, course)| course.clone());
        }
        true
    }
}

/// The middle of a new node's placed neighbours, else of those in its group, else of all.
fn anchor(figure: &Figure, placed: &[usize], node: usize) -> Vector {
    let at_node = figure.edges.iter().filter(|edge| edge.ends.contains(&node));
    let neighbours: Vec<_> =
        at_node.flat_map(|edge| edge.ends).filter(|end| placed.contains(end)).collect();
    let siblings = placed
        .iter()
        .copied()
        .filter(|&other| figure.nodes[other].group == figure.nodes[node].group);
    let choices = [neighbours, siblings.collect(), placed.to_vec()];
    let near = choices.into_iter().find(|nodes| !nodes.is_empty()).unwrap_or_default();
    let sum =
        near.iter().fold(Vector::default(), |sum, &other| sum + figure.nodes[other].rect.center);
    sum * (1.0 / near.len().max(1) as f64)
}

/// The first point of a spiral around `anchor` at which the node touches no node and no label.
fn free_place(figure: &Figure, placed: &[usize], node: usize, anchor: Vector) -> Vector {
    let drawn = figure.edges.iter().filter(|edge| edge.ends.iter().all(|end| placed.contains(end)));
    let labels = drawn.map(|edge| {
        let [from, to] = edge.ends.map(|end| figure.nodes[end].rect.center);
        Rect { center: (from + to) * 0.5, size: edge.label_size() }
    });
    let taken: Vec<_> = placed
        .iter()
        .map(|&other| figure.nodes[other].rect.grown(MARGIN * 1.5))
        .chain(labels)
        .collect();
    let mut spiral = (0u32..).map(f64::from).map(|turn| {
        let way = Vector::at_angle(turn * 2.4 + 1.2) * (turn.sqrt() * MARGIN / 2.0);
        anchor + vector(way.x * 1.5, way.y)
    });
    let size = figure.nodes[node].rect.size;
    spiral
        .find(|&center| taken.iter().all(|rect| !rect.overlaps(Rect { center, size })))
        .unwrap_or(anchor)
}
