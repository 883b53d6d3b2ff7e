//! One circle, on which neighbours follow each other.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::flat::Flat;
use crate::view::geometry::Vector;

/// The least room between two boxes.
const GAP: f64 = 14.0;

pub(super) fn arrange(flat: &mut Flat) {
    let order = flat.components().concat();
    if order.len() < 2 {
        return;
    }
    // What each box needs between its centre and that of the next.
    let chord = |(&from, &to): (&usize, &usize)| {
        let between =
            flat.links.iter().filter(|link| link.ends == [from, to] || link.ends == [to, from]);
        let label = between.map(|link| link.label.x * 0.7 + 2.0 * GAP).fold(GAP, f64::max);
        ((flat.boxes[from].size + flat.boxes[to].size) * 0.5).length() * 0.9 + label
    };
    let chords: Vec<_> = order.iter().zip(order.iter().cycle().skip(1)).map(chord).collect();
    let total: f64 = chords.iter().sum();
    let radius = chords
        .iter()
        .map(|chord| chord / 2.0 / (chord / total * TAU / 2.0).sin())
        .fold(0.0, f64::max);
    let mut angle = -FRAC_PI_2;
    for (&node, chord) in order.iter().zip(chords) {
        flat.boxes[node].center = Vector::at_angle(angle) * radius;
        angle += chord / total * TAU;
    }
}
