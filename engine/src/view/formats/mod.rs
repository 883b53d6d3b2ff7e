//! Pictures as files.

mod dot;
mod vcg;

use std::io::{self, Write};
use std::path::Path;

use super::Scene;
use super::scene::{Id, is_printable};

/// Writes the format that the extension asks for. As in GrShell, any other gives VCG.
pub(crate) fn dump(scene: Scene, path: &Path, out: &mut dyn Write) -> io::Result<()> {
    match &*path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase() {
        "html" | "htm" => out.write_all(scene.into_page().as_bytes()),
        "dot" | "gv" => dot::write(&scene, out),
        _ => vcg::write(&scene, out),
    }
}

/// A step of a walk through the nodes, in which a group's members come between its two steps.
enum Step {
    Leaf(Id),
    Enter(Id),
    Leave,
}

fn nested_nodes(scene: &Scene) -> Vec<Step> {
    let mut members = vec![Vec::new(); scene.nodes.len()];
    let mut pending = Vec::new();
    for (index, node) in scene.nodes.iter().enumerate().rev() {
        node.group
            .map_or(&mut pending, |group| &mut members[group as usize])
            .push(Some(index as u32));
    }
    let mut steps = Vec::new();
    while let Some(next) = pending.pop() {
        steps.push(match next {
            Some(node) if members[node as usize].is_empty() => Step::Leaf(Id::Node(node)),
            Some(node) => {
                pending.push(None);
                pending.append(&mut members[node as usize]);
                Step::Enter(Id::Node(node))
            }
            None => Step::Leave,
        });
    }
    steps
}

/// The edges that nesting does not stand for, with their ends.
fn drawn_edges(scene: &Scene) -> impl Iterator<Item = (Id, [Id; 2])> {
    let edges = scene.edges.iter().zip(0..).filter(|(edge, _)| !edge.is_hidden);
    edges.map(|(edge, index)| (Id::Edge(index), edge.ends.map(Id::Node)))
}

fn attribute_lines(scene: &Scene, id: Id) -> impl Iterator<Item = String> {
    scene.attributes(id).map(|(name, value)| format!("{name} = {value}"))
}

/// A line as part of a string of DOT or VCG, in which a backslash starts an escape.
fn escaped(line: &str) -> String {
    line.replace('\\', r"\\").replace('"', "\\\"").replace(|c| !is_printable(c), " ")
}
