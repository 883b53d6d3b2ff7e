//! DOT, the language of Graphviz.

use std::io::{self, Write};

use super::{Step, attribute_lines, drawn_edges, escaped, nested_nodes};
use crate::view::layout::Orientation;
use crate::view::look::{Color, Line, Shape};
use crate::view::scene::Id;
use crate::view::{Layout, Scene};

/// Graphviz refuses a string with 16 kB between two escapes, but joins shorter ones.
const MAX_STRING_CHARS: usize = 3000;

pub(super) fn write(scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "digraph {} {{", quoted([scene.title.clone()]))?;
    match (scene.layout, scene.orientation) {
        (Some(Layout::Organic), _) => writeln!(out, "  layout=fdp;")?,
        (Some(Layout::Circular), _) => writeln!(out, "  layout=circo;")?,
        (_, Orientation::Free | Orientation::Down) => {}
        (_, Orientation::Up) => writeln!(out, "  rankdir=BT;")?,
        (_, Orientation::Right) => writeln!(out, "  rankdir=LR;")?,
        (_, Orientation::Left) => writeln!(out, "  rankdir=RL;")?,
    }
    for step in nested_nodes(scene) {
        match step {
            Step::Leaf(id) => node(scene, id, out)?,
            // A cluster cannot be the end of an edge, so the group's own node stands in it.
            Step::Enter(id) => {
                writeln!(out, "  subgraph cluster_{id} {{")?;
                node(scene, id, out)?;
            }
            Step::Leave => writeln!(out, "  }}")?,
        }
    }
    for (id, [source, target]) in drawn_edges(scene) {
        let look = scene.look(id);
        write!(out, "  {source} -> {target} [{}", texts(scene, id))?;
        colors(out, &[("color", look.color), ("fontcolor", look.text_color)])?;
        match look.line {
            Line::Continuous => {}
            Line::Invisible => write!(out, ", style=invis")?,
            line => write!(out, ", style={}", line.name())?,
        }
        if let Some(width) = look.thickness {
            write!(out, ", penwidth={width}")?;
        }
        writeln!(out, "{}];", if scene.kind(id).is_undirected { ", dir=none" } else { "" })?;
    }
    writeln!(out, "}}")
}

fn node(scene: &Scene, id: Id, out: &mut dyn Write) -> io::Result<()> {
    let look = scene.look(id);
    let shape = match look.shape {
        Shape::LeftParallelogram => "polygon, skew=-0.6",
        Shape::RightParallelogram => "parallelogram",
        Shape::Rhomb => "diamond",
        Shape::Trapeze => "trapezium",
        Shape::UpTrapeze => "invtrapezium",
        shape => shape.name(),
    };
    write!(out, "  {id} [{}, shape={shape}", texts(scene, id))?;
    colors(
        out,
        &[
            ("fillcolor", look.color),
            ("color", look.border_color),
            ("fontcolor", look.text_on_fill()),
        ],
    )?;
    writeln!(out, "{}];", if look.color.is_some() { ", style=filled" } else { "" })
}

fn texts(scene: &Scene, id: Id) -> String {
    let label = format!("label={}", quoted(scene.label(id)));
    // Graphviz reads the escapes of a tooltip twice.
    let tooltip = attribute_lines(scene, id).map(|line| line.replace('\\', r"\\"));
    match scene.kind(id).attributes.is_empty() {
        true => label,
        false => format!("{label}, tooltip={}", quoted(tooltip)),
    }
}

fn colors(out: &mut dyn Write, colors: &[(&str, Option<Color>)]) -> io::Result<()> {
    colors.iter().try_for_each(|(name, color)| {
        color.map_or(Ok(()), |color| write!(out, ", {name}=\"{color}\""))
    })
}

fn quoted(lines: impl IntoIterator<Item = String>) -> String {
    let line = |line: String| {
        let letters: Vec<char> = line.chars().collect();
        // Graphviz reads entities in plain strings too.
        let part = |part| escaped(&String::from_iter(part)).replace('&', "&amp;");
        letters.chunks(MAX_STRING_CHARS).map(part).collect::<Vec<_>>().join("\" + \"")
    };
    format!("\"{}\"", lines.into_iter().map(line).collect::<Vec<_>>().join(r"\n"))
}
