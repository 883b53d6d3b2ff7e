//! The curves of edges, once their nodes have places.

use rustc_hash::FxHashMap;

use super::geometry::{Rect, Vector, vector};
use super::layout::{Connector, Figure, Placed};

/// How far the first loop of a node reaches out.
const LOOP_REACH: f64 = 30.0;

/// The least distance between the middles of parallel edges.
const PARALLEL_GAP: f64 = 20.0;

pub(super) struct Route {
    /// From the source's border to the target's. A curve is led by the points between.
    pub(super) points: Vec<Vector>,
    /// The centre of the label.
    pub(super) label: Vector,
}

/// The room that loops with labels of these sizes need to the right of their node.
pub(super) fn loop_room(labels: &[Vector]) -> Vector {
    let widest = labels.iter().map(|label| label.x + 6.0).fold(0.0, f64::max);
    let reach = if labels.is_empty() { 0.0 } else { loop_reach(labels.len() - 1) };
    vector(reach + widest, labels.iter().map(|label| label.y).sum())
}

fn loop_reach(number: usize) -> f64 {
    LOOP_REACH + 9.0 * number.min(8) as f64
}

/// The route of each edge of the figure.
pub(super) fn routes(figure: &Figure) -> Vec<Route> {
    let pair = |edge: &Connector| (edge.ends[0].min(edge.ends[1]), edge.ends[0].max(edge.ends[1]));
    let mut parallels: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for (position, edge) in
        figure.edges.iter().enumerate().filter(|(_, edge)| edge.course.is_none())
    {
        parallels.entry(pair(edge)).or_default().push(position);
    }
    let routes = figure.edges.iter().enumerate().map(|(position, edge)| {
        let [from, to] = edge.ends.map(|end| &figure.nodes[end]);
        if let Some(course) = &edge.course {
            return through(from, &course.bends, to, course.label);
        }
        let bundle = &parallels[&pair(edge)];
        let number = bundle.partition_point(|&other| other < position);
        let holds = |outer: usize, inner: usize| figure.outward(inner).any(|group| group == outer);
        match edge.ends {
            [source, target] if source == target => {
                let labels: Vec<_> =
                    bundle.iter().map(|&other| figure.edges[other].label_size()).collect();
                around(from, &labels, number)
            }
            [source, target] if holds(source, target) => inward(from.rect, to, number),
            [source, target] if holds(target, source) => {
                let mut route = inward(to.rect, from, number);
                route.points.reverse();
                route
            }
            [source, target] => {
                let side = (number as f64 - (bundle.len() - 1) as f64 / 2.0)
                    * if source < target { 1.0 } else { -1.0 };
                beside(from, to, side, edge.label_size())
            }
        }
    });
    routes.collect()
}

fn through(from: &Placed, bends: &[Vector], to: &Placed, label: Vector) -> Route {
    let start = from.shape.border(from.rect, bends.first().copied().unwrap_or(to.rect.center));
    let end = to.shape.border(to.rect, bends.last().copied().unwrap_or(from.rect.center));
    Route { points: [&[start], bends, &[end]].concat(), label }
}

/// A straight line, or for one of several parallel edges an arc to that `side`.
fn beside(from: &Placed, to: &Placed, side: f64, label: Vector) -> Route {
    let straight = through(from, &[], to, Vector::default());
    let middle = (straight.points[0] + straight.points[1]) * 0.5;
    if side == 0.0 {
        return Route { label: middle, ..straight };
    }
    let along = (to.rect.center - from.rect.center).unit();
    let offset = along.turned() * (side * PARALLEL_GAP.max(label.y + 4.0));
    // Labels of steep edges would lie on each other, so they step along the way too.
    let step = along * (side * along.y.abs() * (label.y + 4.0));
    through(from, &[middle + offset * 2.0], to, middle + offset + step)
}

/// Loop `number` of a node whose loops have labels of these sizes.
fn around(node: &Placed, labels: &[Vector], number: usize) -> Route {
    let (rect, reach) = (node.rect, loop_reach(number));
    let spread = (rect.size.y / 2.0).min(14.0) + 3.0 * number.min(8) as f64;
    let bends = [-spread, spread].map(|y| vector(rect.max().x + reach, rect.center.y + y * 1.3));
    let [start, end] = [-spread, spread]
        .map(|y| node.shape.border(rect, vector(rect.max().x, rect.center.y + y * 0.6)));
    let above: f64 = labels[..number].iter().map(|label| label.y).sum();
    let corner = vector(
        rect.max().x + loop_reach(labels.len() - 1) + 4.0,
        rect.center.y - loop_room(labels).y / 2.0 + above,
    );
    Route { points: vec![start, bends[0], bends[1], end], label: corner + labels[number] * 0.5 }
}

/// From the nearest side of a group to a node inside it.
fn inward(group: Rect, member: &Placed, number: usize) -> Route {
    let at = member.rect.center + vector(1.0, 1.0) * (number as f64 * 8.0);
    let sides = [
        vector(at.x, group.min().y),
        vector(at.x, group.max().y),
        vector(group.min().x, at.y),
        vector(group.max().x, at.y),
    ];
    let gap = |side: &Vector| (*side - member.shape.border(member.rect, *side)).length();
    let start = sides.into_iter().min_by(|a, b| gap(a).total_cmp(&gap(b))).unwrap_or(at);
    let end = member.shape.border(member.rect, start);
    Route { points: vec![start, end], label: (start + end) * 0.5 }
}
