//! Layers, by dagre's algorithm.

use dagre::graph::{Graph, GraphOptions};
use dagre::layout::types::LabelPos;
use dagre::{EdgeLabel, LayoutOptions, NodeLabel, RankDir};

use super::flat::Flat;
use super::{Course, Orientation};
use crate::view::geometry::vector;

/// dagre recurses along paths.
const STACK_BYTES: usize = 16 << 20;

/// A picture up to this width is left as it is.
const WIDE: f64 = 800.0;

/// Layers that links cross more often than this take too long, and help nobody.
const MAX_CROSSED_LAYERS: usize = 700;

/// Only a picture of up to so many links is tried in both directions.
const MAX_TURNED: usize = 120;

pub(super) fn is_affordable(flat: &Flat) -> bool {
    let mut successors = vec![Vec::new(); flat.boxes.len()];
    flat.links.iter().for_each(|link| successors[link.ends[0]].push(link.ends[1]));
    // In the reverse of a depth-first walk's postorder, only links that close a cycle point back.
    let (mut order, mut is_seen) = (Vec::new(), vec![false; successors.len()]);
    let mut pending: Vec<_> = (0..successors.len()).rev().map(|node| (node, false)).collect();
    while let Some((node, is_done)) = pending.pop() {
        if is_done {
            order.push(node);
        } else if !std::mem::replace(&mut is_seen[node], true) {
            pending.push((node, true));
            pending.extend(successors[node].iter().rev().map(|&next| (next, false)));
        }
    }
    let mut heights: Vec<Option<usize>> = vec![None; successors.len()];
    for node in order {
        let above = successors[node].iter().filter_map(|&next| Some(heights[next]? + 1));
        heights[node] = above.max().or(Some(0));
    }
    let height = |node: usize| heights[node].unwrap_or_default();
    let spans = flat.links.iter().map(|link| height(link.ends[0]).abs_diff(height(link.ends[1])));
    spans.sum::<usize>() <= MAX_CROSSED_LAYERS
}

pub(super) fn arrange(flat: &mut Flat, orientation: Orientation) {
    layer(flat, orientation);
    // How far the picture must shrink to fit a window.
    let extent = |flat: &Flat| (flat.bounds().size.x / 1.2).max(flat.bounds().size.y);
    if orientation == Orientation::Free
        && flat.links.len() <= MAX_TURNED
        && flat.bounds().size.x > WIDE.max(flat.bounds().size.y * 2.0)
    {
        let mut turned = flat.clone();
        layer(&mut turned, Orientation::Right);
        if extent(&turned) * 1.25 < extent(flat) {
            *flat = turned;
        }
    }
}

fn layer(flat: &mut Flat, orientation: Orientation) {
    let mut graph =
        Graph::with_options(GraphOptions { directed: true, multigraph: true, compound: false });
    for (position, rect) in flat.boxes.iter().enumerate() {
        let label = NodeLabel { width: rect.size.x, height: rect.size.y, ..NodeLabel::default() };
        graph.set_node(position.to_string(), Some(label));
    }
    for (position, link) in flat.links.iter().enumerate() {
        let [from, to] = link.ends.map(|end| end.to_string());
        // dagre places only labels that have a size.
        let (width, height) = (link.label.x.max(1.0), link.label.y.max(1.0));
        let labelpos = LabelPos::Center;
        let label = EdgeLabel { width, height, labelpos, ..EdgeLabel::default() };
        graph.set_edge(from, to, Some(label), Some(&position.to_string()));
    }
    let options = LayoutOptions {
        rankdir: match orientation {
            Orientation::Free | Orientation::Down => RankDir::TB,
            Orientation::Up => RankDir::BT,
            Orientation::Right => RankDir::LR,
            Orientation::Left => RankDir::RL,
        },
        nodesep: 28.0,
        edgesep: 14.0,
        ranksep: 58.0,
        ..LayoutOptions::default()
    };
    stacker::maybe_grow(STACK_BYTES / 2, STACK_BYTES, || dagre::layout(&mut graph, Some(options)));

    let point = |x: Option<f64>, y: Option<f64>| Some(vector(x?, y?));
    for (position, rect) in flat.boxes.iter_mut().enumerate() {
        let placed = graph.node(&position.to_string()).and_then(|node| point(node.x, node.y));
        rect.center = placed.unwrap_or_default();
    }
    for (position, link) in flat.links.iter_mut().enumerate() {
        let [from, to] = link.ends.map(|end| end.to_string());
        link.course = graph.edge(&from, &to, Some(&position.to_string())).and_then(|edge| {
            // The first and last points lie on the boxes, which are not the nodes' shapes.
            let bends = edge.points.get(1..edge.points.len().checked_sub(1)?)?;
            let bends = bends.iter().map(|bend| vector(bend.x, bend.y)).collect();
            Some(Course { bends, label: point(edge.x, edge.y)? })
        });
    }
}
