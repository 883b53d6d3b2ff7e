//! Graphs as files.

mod decoded;
mod grg;
pub(crate) mod grs;
pub(crate) mod gxl;
mod merge;
mod model_file;
pub(crate) mod xmi;
mod xml;

use std::path::{Path, PathBuf};

use graphlet_analysis::ir::{Literal, Type};
use graphlet_analysis::script::{GraphFormat, Wanted, read_literal};
use text_size::TextRange;

pub(crate) use self::decoded::Decoded;
pub(crate) use self::merge::add_to_graph;
use self::model_file::model_file;
use crate::fault::{Fault, Place, fail};
use crate::graph::GraphRef;
use crate::machine::Machine;
use crate::value::Value;

/// The name of a graph that was given none.
pub(crate) const DEFAULT_NAME: &str = "DefaultGraph";

/// A fault at a line of a graph file, whose text is not kept.
pub(crate) fn fault_in(path: &Path, line: u32, message: impl Into<String>) -> Fault {
    Fault::new(message).at(&line_of(path, line))
}

fn line_of(path: &Path, line: u32) -> Place {
    Place::new(path.into(), "".into(), line, TextRange::default())
}

/// Reads a file as a new graph of the current model.
pub(crate) fn import_graph(m: &mut Machine, written: &str) -> Result<GraphRef, Fault> {
    let path = m.find(written, Wanted::File)?;
    let graph = m.store.new_graph(DEFAULT_NAME);
    let Some(format) = GraphFormat::of(written).filter(|&it| it != GraphFormat::Grg) else {
        fail!("cannot import `{written}`: expected a `.grs`, `.grsi`, `.gxl` or `.xmi` file");
    };
    read_into(m, &graph, format, &[path]).map(|_| graph)
}

/// Fills an empty graph. Only GRS has names of its own, whose directory is returned.
pub(crate) fn read_into(
    m: &mut Machine,
    graph: &GraphRef,
    format: GraphFormat,
    files: &[PathBuf],
) -> Result<Option<grs::Directory>, Fault> {
    match (format, files) {
        (GraphFormat::Grs, [file]) => grs::import(m, graph, file).map(Some),
        (GraphFormat::Gxl, [file]) => gxl::import(m, graph, file).map(|()| None),
        _ => xmi::import(m, graph, files).map(|()| None),
    }
}

pub(crate) fn export_graph(m: &mut Machine, graph: &GraphRef, written: &str) -> Result<(), Fault> {
    export_with(m, graph, written, &grs::Options::default())
}

/// Writes a graph in the format that the file's name asks for.
pub(crate) fn export_with(
    m: &mut Machine,
    graph: &GraphRef,
    written: &str,
    options: &grs::Options,
) -> Result<(), Fault> {
    let path = m.output_path(written);
    m.replace_file(&path, |m, out| match GraphFormat::of(written) {
        Some(GraphFormat::Grs) => grs::export(m, graph, &path, options, out).map(drop),
        Some(GraphFormat::Gxl) => gxl::export(m, graph, out),
        Some(GraphFormat::Grg) => grg::export(m, graph, &path, out),
        Some(GraphFormat::Xmi) => xmi::export(m, graph, &path, out),
        // EMF's users name their models as they like.
        None if m.model().ecore.is_some() => xmi::export(m, graph, &path, out),
        None => {
            let kinds = "`.grs`, `.grsi`, `.gxl`, `.xmi` or `.grg`";
            Err(Fault::new(format!("cannot export `{written}`: expected a {kinds} file")).into())
        }
    })
}

/// Reads a value of type `ty`, written as in an exported graph.
pub(crate) fn parse_value(m: &mut Machine, text: &str, ty: &Type) -> Result<Value, Fault> {
    // A script's own strings keep their escapes.
    let unescaped = text.starts_with("\\\"").then(|| text.replace("\\\"", "\""));
    let literal =
        read_literal(unescaped.as_deref().unwrap_or(text), &m.program).map_err(Fault::new)?;
    if *ty == Type::String && !matches!(literal, Literal::Text(_) | Literal::Null) {
        fail!("expected text in quotes, found `{text}`");
    }
    grs::Directory::of_file(m, &m.graph).value(m, &literal, ty)
}
