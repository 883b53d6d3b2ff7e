//! One circle, on which neighbours follow each other.

use std::f64::consts::{FRAC_PI_2, TAU};

use super::flat::Flat;
use crate::view::geometry::Vector;

pub(super) fn arrange(flat: &mut Flat) {
    let order = flat.components().concat();
    if order.len() < 2 {
        return;
    }
    let widest_label = flat.links.iter().map(|link| link.label.x).fold(0.0, f64::max);
    let gap = 24.0 + widest_label.min(160.0) * 0.5;
    let shares: Vec<_> = order.iter().map(|&node| flat.boxes[node].size.length() + gap).collect();
    let total: f64 = shares.iter().sum();
    // The chord between two neighbours must be as long as both need.
    let pairs = shares.iter().zip(shares.iter().cycle().skip(1)).map(|(a, b)| (a + b) / 2.0);
    let radius =
        pairs.map(|need| need / 2.0 / (need / total * TAU / 2.0).sin()).fold(0.0, f64::max);
    let mut passed = -shares[0] / 2.0;
    for (&node, share) in order.iter().zip(shares) {
        let angle = (passed + share / 2.0) / total * TAU - FRAC_PI_2;
        flat.boxes[node].center = Vector::at_angle(angle) * radius;
        passed += share;
    }
}
