//! Forces: links pull, and boxes push each other away.

use std::collections::VecDeque;

use fjadra::{Collide, ManyBody, Node, PositionX, PositionY, SimulationBuilder};

use super::flat::{Flat, Link};
use crate::view::geometry::{Vector, vector};

/// Labels are wide, so the simulation runs in a space that is squeezed from the sides.
const SQUEEZE: f64 = 1.7;

/// The heat at which the simulation ends. It starts at 1.
const COLD: f64 = 0.001;

pub(super) fn arrange(flat: &mut Flat) {
    let squeezed = |size: Vector| vector(size.x / SQUEEZE, size.y).length();
    let radii: Vec<_> = flat.boxes.iter().map(|rect| squeezed(rect.size) / 2.0 + 5.0).collect();
    let neighbours = flat.neighbours();
    let length = |link: &Link| {
        let least = link.ends.iter().map(|&end| radii[end]).sum::<f64>()
            + squeezed(link.label) * 0.8
            + 18.0;
        // The neighbours of a hub need a wider circle.
        let degree = link.ends.iter().map(|&end| neighbours[end].len()).max().unwrap_or(0);
        least * (degree as f64 / 4.0).sqrt().max(1.0)
    };
    let lengths: Vec<_> = flat.links.iter().map(length).collect();
    let mut sorted = lengths.clone();
    sorted.sort_by(f64::total_cmp);
    let usual = sorted.get(sorted.len() / 2).copied().unwrap_or_default();

    let starts = start_positions(&neighbours, usual)
        .into_iter()
        .map(|at| Node::default().position(at.x, at.y));
    let links = fjadra::Link::new(flat.links.iter().map(|link| link.ends.into()));
    // A large graph cools faster, since each step costs more.
    let steps = (20_000 / flat.boxes.len()).clamp(90, 300);
    let mut simulation = SimulationBuilder::new()
        .with_alpha_decay(1.0 - COLD.powf(1.0 / steps as f64))
        .with_alpha_min(COLD)
        .build(starts)
        .add_force("links", links.distance(move |_: &_, link: usize| lengths[link]).iterations(2))
        .add_force("charge", ManyBody::new().strength(-usual * usual / 40.0))
        .add_force("x", PositionX::new().strength(0.01))
        .add_force("y", PositionY::new().strength(0.01));
    // Boxes pass through each other until the graph has unfolded.
    simulation.tick(steps * 2 / 5);
    simulation =
        simulation.add_force("room", Collide::new().radius(move |node| radii[node]).iterations(2));
    simulation.step();
    for (rect, [x, y]) in flat.boxes.iter_mut().zip(simulation.positions()) {
        rect.center = vector(x * SQUEEZE, y);
    }
}

/// Forces keep the folds that they start with. So a box starts at coordinates that come from its
/// distances to four boxes that lie far apart.
fn start_positions(neighbours: &[Vec<usize>], link_length: f64) -> Vec<Vector> {
    let count = neighbours.len();
    let distances = |start: usize| {
        let (mut distances, mut pending) = (vec![None; count], VecDeque::from([(start, 0)]));
        while let Some((node, distance)) = pending.pop_front() {
            if distances[node].is_none() {
                distances[node] = Some(distance);
                pending.extend(neighbours[node].iter().map(|&next| (next, distance + 1)));
            }
        }
        distances.into_iter().map(Option::unwrap_or_default).collect::<Vec<i32>>()
    };
    let farthest =
        |score: &dyn Fn(usize) -> i32| distances((0..count).max_by_key(|&n| score(n)).unwrap_or(0));
    let first = distances(0);
    let west = farthest(&|node| first[node]);
    let east = farthest(&|node| west[node]);
    let north = farthest(&|node| west[node].min(east[node]));
    let south = farthest(&|node| west[node].min(east[node]).min(north[node]) + north[node]);
    let positions = (0..count).map(|node| {
        let grid = vector(f64::from(west[node] - east[node]), f64::from(north[node] - south[node]));
        // No two may start at one point.
        (grid * 0.5 + Vector::at_angle(node as f64 * 2.4) * 0.25) * link_length
    });
    positions.collect()
}
