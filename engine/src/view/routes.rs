//! The curves of edges, once their nodes have places.

use rustc_hash::FxHashMap;

use super::geometry::{Rect, Vector, vector};
use super::layout::{Connector, Figure, Placed};

/// How far the first loop of a node reaches out.
const LOOP_REACH: f64 = 30.0;

/// The least distance between the middles of parallel edges.
const PARALLEL_GAP: f64 = 20.0;

/// The arcs that an edge tries in order to pass the nodes in its way, in parallel gaps.
const DETOURS: [f64; 13] =
    [0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0, 5.0, -5.0, 7.0, -7.0, 10.0, -10.0];

/// Among more edges than this, detours and labels are not worth their quadratic time.
const MAX_TIDIED: usize = 250;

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
    let is_small = figure.edges.len() <= MAX_TIDIED;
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
                let detours = DETOURS.iter().take(if is_small && bundle.len() == 1 {
                    DETOURS.len()
                } else {
                    1
                });
                let mut choices =
                    detours.map(|detour| beside(from, to, side + detour, edge.label_size()));
                let is_free = |route: &Route| !is_small || !crosses_node(figure, edge, route);
                choices.find(is_free).unwrap_or_else(|| beside(from, to, side, edge.label_size()))
            }
        }
    });
    let mut routes: Vec<_> = routes.collect();
    if is_small {
        spread_labels(figure, &mut routes);
    }
    routes
}

impl Route {
    /// The point at a fraction of the way, on a straight line or an arc.
    pub(super) fn at(&self, t: f64) -> Vector {
        let (start, end) = (self.points[0], self.points[self.points.len() - 1]);
        let lead = if let [_, lead, _] = self.points[..] { lead } else { (start + end) * 0.5 };
        start * (1.0 - t).powi(2) + lead * (2.0 * t * (1.0 - t)) + end * (t * t)
    }
}

fn leaves(figure: &Figure) -> impl Iterator<Item = (usize, Rect)> {
    let all = figure.nodes.iter().enumerate();
    all.filter(|(_, node)| node.members.is_empty()).map(|(position, node)| (position, node.rect))
}

fn crosses_node(figure: &Figure, edge: &Connector, route: &Route) -> bool {
    let samples: Vec<_> =
        (1..24).map(|step| Rect::point(route.at(f64::from(step) / 24.0))).collect();
    let reach = Rect::around(samples.iter().copied()).unwrap_or_default().grown(4.0);
    let mut near =
        leaves(figure).filter(|(node, rect)| !edge.ends.contains(node) && rect.overlaps(reach));
    near.any(|(_, rect)| samples.iter().any(|sample| rect.grown(4.0).overlaps(*sample)))
}

/// Slides each label that no layout has placed along its edge, to where it covers least.
fn spread_labels(figure: &Figure, routes: &mut [Route]) {
    let mut taken: Vec<_> = leaves(figure).map(|(_, rect)| rect).collect();
    for (edge, route) in figure.edges.iter().zip(routes) {
        let size = edge.label_size();
        if edge.course.is_none() && edge.ends[0] != edge.ends[1] && size.x > 0.0 {
            let on_line = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8].map(|t| route.at(t));
            let aside = [-1.0, 1.0, -2.0, 2.0].map(|rows| on_line[0] + vector(0.0, rows * size.y));
            let covered = |center| {
                taken.iter().map(|rect| rect.shared_area(Rect { center, size })).sum::<f64>()
            };
            let choices = on_line.into_iter().chain(aside).map(|center| (covered(center), center));
            route.label = choices
                .min_by(|a, b| a.0.total_cmp(&b.0))
                .map_or(route.label, |(_, center)| center);
        }
        taken.push(Rect { center: route.label, size });
    }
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
    let across = (to.rect.center - from.rect.center).unit().turned();
    let offset = across * (side * PARALLEL_GAP.max(label.y + 4.0));
    through(from, &[middle + offset * 2.0], to, middle + offset)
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
