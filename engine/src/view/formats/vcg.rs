//! VCG, the format that yComp reads.

use std::io::{self, Write};

use super::{Step, attribute_lines, drawn_edges, escaped, nested_nodes};
use crate::view::Scene;
use crate::view::layout::Orientation;
use crate::view::look::{Color, Line};
use crate::view::scene::Id;

pub(super) fn write(scene: &Scene, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "graph: {{\n  title: {}", quoted([scene.title.clone()]))?;
    writeln!(out, "  display_edge_labels: yes")?;
    let orientation = match scene.orientation {
        Orientation::Free | Orientation::Down => "top_to_bottom",
        Orientation::Up => "bottom_to_top",
        Orientation::Right => "left_to_right",
        Orientation::Left => "right_to_left",
    };
    writeln!(out, "  orientation: {orientation}")?;
    for step in nested_nodes(scene) {
        match step {
            Step::Leaf(id) => {
                write!(out, "  node: {{ title: \"{id}\"")?;
                common(scene, id, out)?;
                writeln!(out, " shape: {} }}", scene.look(id).shape.name())?;
            }
            Step::Enter(id) => {
                write!(out, "  graph: {{ title: \"{id}\"")?;
                common(scene, id, out)?;
                writeln!(out, " status: clustered")?;
            }
            Step::Leave => writeln!(out, "  }}")?,
        }
    }
    for (id, [source, target]) in drawn_edges(scene) {
        let look = scene.look(id);
        write!(out, "  edge: {{ sourcename: \"{source}\" targetname: \"{target}\"")?;
        common(scene, id, out)?;
        if look.line != Line::Continuous {
            write!(out, " linestyle: {}", look.line.name())?;
        }
        if let Some(width) = look.thickness {
            write!(out, " thickness: {width}")?;
        }
        writeln!(
            out,
            "{} }}",
            if scene.kind(id).is_undirected { " arrowstyle: none" } else { "" }
        )?;
    }
    writeln!(out, "}}")
}

/// The texts and colours, which nodes and edges write alike.
fn common(scene: &Scene, id: Id, out: &mut dyn Write) -> io::Result<()> {
    write!(out, " label: {}", quoted(scene.label(id)))?;
    if !scene.kind(id).attributes.is_empty() {
        write!(out, " info1: {}", quoted(attribute_lines(scene, id)))?;
    }
    let look = scene.look(id);
    let text_color = if matches!(id, Id::Node(_)) { look.text_on_fill() } else { look.text_color };
    let colors =
        [("color", look.color), ("textcolor", text_color), ("bordercolor", look.border_color)];
    colors.iter().try_for_each(|(key, color)| {
        color.map_or(Ok(()), |Color { name, .. }| write!(out, " {key}: {name}"))
    })
}

fn quoted(lines: impl IntoIterator<Item = String>) -> String {
    let text = lines.into_iter().map(|line| escaped(&line)).collect::<Vec<_>>().join(r"\n");
    // Some readers take a quote after any backslash for an escaped one.
    format!("\"{text}{}\"", if text.ends_with('\\') { " " } else { "" })
}
