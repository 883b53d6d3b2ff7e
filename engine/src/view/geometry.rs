//! Points, boxes, outlines and the size of text.

use std::ops::{Add, Mul, Sub};

use super::look::Shape;

pub(super) const NODE_FONT: f64 = 12.0;
pub(super) const EDGE_FONT: f64 = 10.0;
/// In multiples of the font's size.
pub(super) const LINE_HEIGHT: f64 = 1.25;

/// A point, a distance or a size.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Vector {
    pub(super) x: f64,
    pub(super) y: f64,
}

pub(super) const fn vector(x: f64, y: f64) -> Vector {
    Vector { x, y }
}

impl Vector {
    pub(super) fn length(self) -> f64 {
        self.x.hypot(self.y)
    }

    pub(super) fn at_angle(angle: f64) -> Self {
        vector(angle.cos(), angle.sin())
    }

    /// Of length 1. No direction counts as downward.
    pub(super) fn unit(self) -> Self {
        if self.length() < 1e-9 { vector(0.0, 1.0) } else { self * (1.0 / self.length()) }
    }

    pub(super) fn turned(self) -> Self {
        vector(self.y, -self.x)
    }

    fn cross(self, other: Self) -> f64 {
        self.x * other.y - self.y * other.x
    }
}

impl Add for Vector {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        vector(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Vector {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        vector(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Vector {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        vector(self.x * factor, self.y * factor)
    }
}

impl std::fmt::Display for Vector {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "{:.1},{:.1}", self.x, self.y)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Rect {
    pub(super) center: Vector,
    pub(super) size: Vector,
}

impl Rect {
    pub(super) fn between(min: Vector, max: Vector) -> Self {
        Self { center: (min + max) * 0.5, size: max - min }
    }

    pub(super) fn point(center: Vector) -> Self {
        Self { center, size: Vector::default() }
    }

    /// The least box around all.
    pub(super) fn around(rects: impl IntoIterator<Item = Self>) -> Option<Self> {
        rects.into_iter().reduce(|a, b| {
            let min = vector(a.min().x.min(b.min().x), a.min().y.min(b.min().y));
            Self::between(min, vector(a.max().x.max(b.max().x), a.max().y.max(b.max().y)))
        })
    }

    pub(super) fn min(self) -> Vector {
        self.center - self.size * 0.5
    }

    pub(super) fn max(self) -> Vector {
        self.center + self.size * 0.5
    }

    pub(super) fn grown(self, margin: f64) -> Self {
        Self { size: self.size + vector(margin, margin) * 2.0, ..self }
    }

    pub(super) fn shared_area(self, other: Self) -> f64 {
        let width = self.max().x.min(other.max().x) - self.min().x.max(other.min().x);
        let height = self.max().y.min(other.max().y) - self.min().y.max(other.min().y);
        width.max(0.0) * height.max(0.0)
    }

    pub(super) fn overlaps(self, other: Self) -> bool {
        let (gap, room) = (self.center - other.center, (self.size + other.size) * 0.5);
        gap.x.abs() < room.x && gap.y.abs() < room.y
    }
}

/// The size of lines in a sans-serif font. It is an estimate, since no font is at hand.
pub(super) fn text_size(lines: &[String], font: f64) -> Vector {
    let width = |character: char| match character {
        'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | ';' | '\'' | '|' | '!' | ' ' => 0.3,
        'f' | 'r' | 't' | '(' | ')' | '[' | ']' | '-' | '/' | '"' => 0.39,
        'm' | 'w' | 'M' | 'W' | '@' | '%' => 0.9,
        'A'..='Z' | '=' | '<' | '>' | '&' | '+' => 0.7,
        ..'\u{2000}' => 0.58,
        _ => 1.0,
    };
    let widest = lines.iter().map(|line| line.chars().map(width).sum()).fold(0.0, f64::max);
    vector(widest * font, lines.len() as f64 * font * LINE_HEIGHT)
}

impl Shape {
    /// The size that the shape needs to hold text.
    pub(super) fn around(self, text: Vector) -> Vector {
        if text.x == 0.0 {
            return vector(16.0, 16.0);
        }
        let padded = text + vector(20.0, 14.0);
        match self {
            Self::Box => padded,
            Self::Circle => vector(1.0, 1.0) * (text.length() + 10.0),
            Self::Ellipse => vector(text.x * 1.2 + 22.0, padded.y * 1.3),
            Self::Rhomb => vector(text.x * 1.5 + 20.0, text.y * 3.0 + 8.0),
            Self::Triangle => vector(text.x * 1.9 + 10.0, text.y * 2.4 + 12.0),
            _ => vector(padded.x + padded.y * 0.7, padded.y),
        }
    }

    /// The corners, counted from the centre. A round shape has none.
    pub(super) fn corners(self, size: Vector) -> Vec<Vector> {
        let (x, y, slant) = (size.x / 2.0, size.y / 2.0, (size.y * 0.4).min(size.x / 4.0));
        let near = x - slant;
        let corners: &[(f64, f64)] = match self {
            Self::Circle | Self::Ellipse => &[],
            Self::Box => &[(-x, -y), (x, -y), (x, y), (-x, y)],
            Self::Hexagon => &[(-near, -y), (near, -y), (x, 0.0), (near, y), (-near, y), (-x, 0.0)],
            Self::LeftParallelogram => &[(-x, -y), (near, -y), (x, y), (-near, y)],
            Self::RightParallelogram => &[(-near, -y), (x, -y), (near, y), (-x, y)],
            Self::Rhomb => &[(0.0, -y), (x, 0.0), (0.0, y), (-x, 0.0)],
            Self::Trapeze => &[(-near, -y), (near, -y), (x, y), (-x, y)],
            Self::UpTrapeze => &[(-x, -y), (x, -y), (near, y), (-near, y)],
            Self::Triangle => &[(0.0, -y), (x, y), (-x, y)],
        };
        corners.iter().map(|&(x, y)| vector(x, y)).collect()
    }

    /// Where the way from the centre to `toward` leaves the shape.
    pub(super) fn border(self, rect: Rect, toward: Vector) -> Vector {
        let (way, corners) = ((toward - rect.center).unit(), self.corners(rect.size));
        let sides = corners.iter().zip(corners.iter().cycle().skip(1));
        let distances = sides.map(|(&from, &to)| from.cross(to - from) / way.cross(to - from));
        let round = 0.5 / (way.x / rect.size.x).hypot(way.y / rect.size.y);
        let distance =
            distances.filter(|&distance| distance > 0.0).reduce(f64::min).unwrap_or(round);
        rect.center + way * distance
    }
}
