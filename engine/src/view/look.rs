//! Colours, shapes and marks.

use graphlet_analysis::ir::{Name, Style};
use serde::Serialize;

/// How the elements of a class are drawn. What is `None` is left to the theme.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Look {
    /// The fill of a node, or the line of an edge.
    pub(super) color: Option<Color>,
    pub(super) text_color: Option<Color>,
    pub(super) border_color: Option<Color>,
    pub(super) shape: Shape,
    pub(super) line: Line,
    pub(super) thickness: Option<u32>,
    /// The text in place of `name:Type`.
    pub(super) label: Option<Name>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Color {
    pub(super) name: &'static str,
    pub(super) rgb: u32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Shape {
    #[default]
    Box,
    Circle,
    Ellipse,
    Hexagon,
    LeftParallelogram,
    Rhomb,
    RightParallelogram,
    Trapeze,
    Triangle,
    UpTrapeze,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Line {
    #[default]
    Continuous,
    Dashed,
    Dotted,
    Invisible,
}

/// The part that an element plays in a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Mark {
    Matched,
    Kept,
    Created,
    Deleted,
    Retyped,
    Redirected,
    /// In a `negative`.
    Forbidden,
    /// In an `independent`.
    Required,
}

#[rustfmt::skip]
const COLORS: &[(&str, u32)] = &[
    ("aquamarine", 0x7FFFD4), ("black", 0x000000), ("blue", 0x2F5FE8), ("brown", 0x96562B),
    ("cyan", 0x2FD6E8), ("darkblue", 0x1F3C9E), ("darkcyan", 0x008B8B), ("darkgreen", 0x1D7231),
    ("darkmagenta", 0x8B1A8B), ("darkred", 0x9B1C1C), ("darkyellow", 0xA39200), ("gold", 0xFFCB1F),
    ("green", 0x3DBB4E), ("grey", 0x8C8C8C), ("khaki", 0xF0E68C), ("lightblue", 0xADD1F5),
    ("lightcyan", 0xCCF7F7), ("lightgreen", 0xA6EBA6), ("lightgrey", 0xD3D3D3),
    ("lightpurple", 0xD9B3F2), ("lightred", 0xFF9E9E), ("lightyellow", 0xFFF8B8),
    ("lilac", 0xC8A2C8), ("orange", 0xFF9F2E), ("orchid", 0xDA70D6), ("pink", 0xFFC0CB),
    ("purple", 0x9B45D1), ("red", 0xE8382F), ("turquoise", 0x40E0D0), ("white", 0xFFFFFF),
    ("yellow", 0xFFE94D), ("yellowgreen", 0x9ACD32),
];

/// Each with its name in scripts and in VCG.
const SHAPES: &[(&str, Shape)] = &[
    ("box", Shape::Box),
    ("circle", Shape::Circle),
    ("ellipse", Shape::Ellipse),
    ("hexagon", Shape::Hexagon),
    ("lparallelogram", Shape::LeftParallelogram),
    ("rhomb", Shape::Rhomb),
    ("rparallelogram", Shape::RightParallelogram),
    ("trapeze", Shape::Trapeze),
    ("triangle", Shape::Triangle),
    ("uptrapeze", Shape::UpTrapeze),
];

const LINES: &[(&str, Line)] = &[
    ("continuous", Line::Continuous),
    ("dashed", Line::Dashed),
    ("dotted", Line::Dotted),
    ("invisible", Line::Invisible),
];

impl Look {
    /// For a reader that writes in black unless it is told otherwise.
    pub(super) fn text_on_fill(&self) -> Option<Color> {
        self.text_color.or(self.color.filter(|fill| fill.is_dark()).map(|_| Color::WHITE))
    }

    /// A name that is not known, which `default` is, undoes an earlier style.
    pub(super) fn apply(&mut self, style: &Style) {
        match style {
            Style::Color(name) => self.color = Color::named(name),
            Style::TextColor(name) => self.text_color = Color::named(name),
            Style::BorderColor(name) => self.border_color = Color::named(name),
            Style::Shape(name) => self.shape = value_named(SHAPES, name),
            Style::Line(name) => self.line = value_named(LINES, name),
            Style::Thickness(width) => self.thickness = Some((*width).clamp(1, 10)),
            Style::Label(label) => self.label = label.clone(),
        }
    }
}

fn value_named<T: Copy + Default>(table: &[(&str, T)], name: &str) -> T {
    table.iter().find(|(known, _)| *known == name).map(|&(_, value)| value).unwrap_or_default()
}

fn name_of<T: PartialEq>(table: &[(&'static str, T)], value: T) -> &'static str {
    table.iter().find(|(_, known)| *known == value).map_or("", |(name, _)| name)
}

impl Color {
    pub(super) const BLACK: Self = Self { name: "black", rgb: 0x000000 };
    pub(super) const WHITE: Self = Self { name: "white", rgb: 0xFFFFFF };

    /// Whether it would vanish on the background of one of the themes.
    pub(super) fn is_plain(self) -> bool {
        self == Self::BLACK || self == Self::WHITE
    }

    fn named(name: &str) -> Option<Self> {
        COLORS.iter().find(|(known, _)| *known == name).map(|&(name, rgb)| Self { name, rgb })
    }

    /// Whether white text reads better on it than black.
    pub(super) fn is_dark(self) -> bool {
        let [_, red, green, blue] = self.rgb.to_be_bytes().map(u32::from);
        299 * red + 587 * green + 114 * blue < 128_000
    }
}

impl std::fmt::Display for Color {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "#{:06x}", self.rgb)
    }
}

impl Shape {
    pub(super) fn name(self) -> &'static str {
        name_of(SHAPES, self)
    }
}

impl Line {
    pub(super) fn name(self) -> &'static str {
        name_of(LINES, self)
    }
}

impl Mark {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Matched => "matched",
            Self::Kept => "kept",
            Self::Created => "created",
            Self::Deleted => "deleted",
            Self::Retyped => "retyped",
            Self::Redirected => "redirected",
            Self::Forbidden => "forbidden",
            Self::Required => "required",
        }
    }
}
