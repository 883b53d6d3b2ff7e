//! A figure as SVG. Colours that no script has chosen come from the page's style sheet.

use std::fmt::{self, Write};

use quick_xml::escape::escape;

use super::Scene;
use super::geometry::{EDGE_FONT, LINE_HEIGHT, NODE_FONT, Rect, Vector, text_size, vector};
use super::layout::{Connector, Figure, Placed};
use super::look::{Color, Line, Look, Shape};
use super::routes::{Route, routes};
use super::scene::{Id, is_printable};

/// How many colours the style sheet has for node classes.
const HUES: usize = 8;

const BADGE_FONT: f64 = 10.5;

struct Canvas<'a> {
    scene: &'a Scene,
    text: String,
    bounds: Vec<Rect>,
}

/// `hidden` gives the number of edges that lead from a node to one that is not shown.
pub(super) fn svg(scene: &Scene, figure: &Figure, hidden: impl Fn(Id) -> usize) -> String {
    let mut canvas = Canvas { scene, text: String::new(), bounds: Vec::new() };
    // Writing to a string cannot fail.
    _ = canvas.figure(figure, hidden);
    let bounds = Rect::around(canvas.bounds).unwrap_or_default().grown(16.0);
    let (corner, size) = (bounds.min(), bounds.size);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"{:.0} {:.0} {:.0} {:.0}\">\n{}</svg>",
        corner.x, corner.y, size.x, size.y, canvas.text
    )
}

impl Canvas<'_> {
    fn figure(&mut self, figure: &Figure, hidden: impl Fn(Id) -> usize) -> fmt::Result {
        let (groups, leaves): (Vec<_>, Vec<_>) =
            figure.nodes.iter().partition(|it| !it.members.is_empty());
        let routes = routes(figure);
        groups.into_iter().try_for_each(|group| self.node(group))?;
        figure.edges.iter().zip(&routes).try_for_each(|(edge, route)| self.edge(edge, route))?;
        leaves.into_iter().try_for_each(|node| self.node(node))?;
        for (edge, route) in figure.edges.iter().zip(&routes) {
            self.name_badge(edge.id, route.label - vector(0.0, edge.label_size().y / 2.0 + 9.0))?;
        }
        for node in &figure.nodes {
            self.name_badge(node.id, vector(node.rect.center.x, node.rect.min().y - 5.0))?;
            if let count @ 1.. = hidden(node.id) {
                let corner = node.shape.border(node.rect, node.rect.max());
                self.badge(node.id, "more", &format!("+{count}"), corner + vector(2.0, 2.0))?;
            }
        }
        Ok(())
    }

    fn open(&mut self, id: Id, class: &str) -> fmt::Result {
        write!(self.text, "<g data-id=\"{id}\" class=\"{class}")?;
        if let Some(marking) = self.scene.marks.get(&id) {
            write!(self.text, " mark-{}", marking.mark.name())?;
        }
        if let Some(hue) = self.scene.kind(id).hue {
            write!(self.text, " hue-{}", hue % HUES)?;
        }
        self.text.write_str("\">")
    }

    fn node(&mut self, node: &Placed) -> fmt::Result {
        let (look, rect, is_group) =
            (self.scene.look(node.id), node.rect, !node.members.is_empty());
        self.bounds.push(rect);
        self.open(node.id, if is_group { "node group" } else { "node" })?;
        let (center, radii) = (rect.center, rect.size * 0.5);
        match node.shape {
            Shape::Box => write!(
                self.text,
                "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\" rx=\"5\"",
                rect.min().x,
                rect.min().y,
                rect.size.x,
                rect.size.y
            )?,
            Shape::Circle | Shape::Ellipse => write!(
                self.text,
                "<ellipse cx=\"{:.1}\" cy=\"{:.1}\" rx=\"{:.1}\" ry=\"{:.1}\"",
                center.x, center.y, radii.x, radii.y
            )?,
            shape => {
                let corners: Vec<_> =
                    shape.corners(rect.size).iter().map(|&c| (center + c).to_string()).collect();
                write!(self.text, "<polygon points=\"{}\"", corners.join(" "))?;
            }
        }
        self.text.write_str(" class=\"shape\"")?;
        self.color("fill", look.color)?;
        self.color("stroke", look.border_color)?;
        self.stroke(&look)?;
        let height = text_size(&node.lines, NODE_FONT).y;
        let middle = match node.shape {
            _ if is_group => vector(center.x, rect.min().y + 6.0 + height / 2.0),
            Shape::Triangle => vector(center.x, rect.max().y - 4.0 - height / 2.0),
            _ => center,
        };
        // A group's colour is only a tint, on which the theme's text reads best.
        let on_fill = look
            .color
            .filter(|_| !is_group)
            .map(|fill| if fill.is_dark() { Color::WHITE } else { Color::BLACK });
        let color = look.text_color.filter(|&color| on_fill.is_some() || !color.is_plain());
        self.lines(&node.lines, middle, NODE_FONT, color.or(on_fill))?;
        self.text.write_str("</g>\n")
    }

    fn edge(&mut self, edge: &Connector, route: &Route) -> fmt::Result {
        let Route { points, label } = route;
        let look = self.scene.look(edge.id);
        if look.line == Line::Invisible {
            return Ok(());
        }
        // An arc goes only half the way to the point that leads it.
        let reach = if points.len() == 3 { &[route.at(0.5)] } else { &points[..] };
        self.bounds.extend(reach.iter().map(|&point| Rect::point(point)));
        self.bounds.push(Rect { center: *label, size: edge.label_size() });
        self.open(edge.id, "edge")?;
        let color = look.color.filter(|color| !color.is_plain());
        let mut points = points.clone();
        if let [.., before, end] = &mut points[..]
            && !self.scene.kind(edge.id).is_undirected
        {
            let (tip, way) =
                (*end, (*end - *before).unit() * (8.0 + f64::from(look.thickness.unwrap_or(1))));
            let wing = way.turned() * 0.42;
            *end = tip - way * 0.8;
            write!(
                self.text,
                "<polygon class=\"head\" points=\"{tip} {} {}\"",
                tip - way + wing,
                tip - way - wing
            )?;
            self.color("fill", color)?;
            self.text.write_str("/>")?;
        }
        let path = path(&points);
        write!(self.text, "<path class=\"grip\" d=\"{path}\"/><path class=\"line\" d=\"{path}\"")?;
        self.color("stroke", color)?;
        self.stroke(&look)?;
        self.lines(
            &edge.lines,
            *label,
            EDGE_FONT,
            look.text_color.filter(|color| !color.is_plain()),
        )?;
        self.text.write_str("</g>\n")
    }

    fn color(&mut self, attribute: &str, color: Option<Color>) -> fmt::Result {
        color.map_or(Ok(()), |color| write!(self.text, " {attribute}=\"{color}\""))
    }

    /// Ends a tag with the width and dashes of its line.
    fn stroke(&mut self, look: &Look) -> fmt::Result {
        if let Some(width) = look.thickness {
            write!(self.text, " stroke-width=\"{width}\"")?;
        }
        self.text.write_str(match look.line {
            Line::Dashed => " stroke-dasharray=\"7 4\"/>",
            Line::Dotted => " stroke-dasharray=\"1.5 3.5\"/>",
            Line::Continuous | Line::Invisible => "/>",
        })
    }

    fn lines(
        &mut self,
        lines: &[String],
        middle: Vector,
        font: f64,
        color: Option<Color>,
    ) -> fmt::Result {
        for (line, number) in lines.iter().zip(0..) {
            let from_middle =
                (f64::from(number) - (lines.len() - 1) as f64 / 2.0) * font * LINE_HEIGHT;
            write!(
                self.text,
                "<text x=\"{:.1}\" y=\"{:.1}\"",
                middle.x,
                middle.y + from_middle + font * 0.35
            )?;
            self.color("fill", color)?;
            write!(self.text, ">{}</text>", escape(line))?;
        }
        Ok(())
    }

    /// The element's name in the pattern, if it has one.
    fn name_badge(&mut self, id: Id, center: Vector) -> fmt::Result {
        match self.scene.marks.get(&id).filter(|marking| !marking.label.is_empty()) {
            Some(marking) => {
                self.badge(id, "name", &marking.label.replace(|c| !is_printable(c), " "), center)
            }
            None => Ok(()),
        }
    }

    fn badge(&mut self, id: Id, class: &str, text: &str, center: Vector) -> fmt::Result {
        let lines = [text.to_owned()];
        let rect =
            Rect { center, size: vector(text_size(&lines, BADGE_FONT).x * 1.1 + 10.0, 16.0) };
        self.bounds.push(rect);
        self.open(id, &format!("badge {class}"))?;
        let (corner, width) = (rect.min(), rect.size.x);
        write!(
            self.text,
            "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{width:.1}\" height=\"16\" rx=\"8\"/>",
            corner.x, corner.y
        )?;
        self.lines(&lines, center, BADGE_FONT, None)?;
        self.text.write_str("</g>\n")
    }
}

/// A smooth curve from the first point to the last, led by those between.
fn path(points: &[Vector]) -> String {
    let [start, rest @ ..] = points else { return String::new() };
    let mut path = format!("M{start}");
    _ = match rest {
        [end] => write!(path, "L{end}"),
        _ => rest.windows(2).enumerate().try_for_each(|(number, pair)| {
            let is_last = number + 2 == rest.len();
            write!(
                path,
                "Q{} {}",
                pair[0],
                if is_last { pair[1] } else { (pair[0] + pair[1]) * 0.5 }
            )
        }),
    };
    path
}
