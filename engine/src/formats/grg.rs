//! A graph as a rule that creates it.

use std::io::Write;
use std::path::Path;

use graphlet_analysis::ir::{ClassId, ClassKind, Directedness};

use super::grs::{Quoted, container_type, write_container, write_plain};
use super::model_file;
use crate::fault::Fault;
use crate::files::WriteError;
use crate::graph::{Elem, GraphRef};
use crate::machine::Machine;
use crate::value::Value;

pub(super) fn export(
    m: &mut Machine,
    graph: &GraphRef,
    path: &Path,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let file = model_file(m, path, false);
    writeln!(out, "#{} \"{file}\"\n", if file.ends_with(".gm") { "using" } else { "include" })?;
    let (store, model) = (&m.store, m.model());
    writeln!(out, "rule createGraph {{\n    replace {{")?;
    for element in store.all_elements(graph.id()) {
        let class = model.class(element.class());
        let name = store.name(element).to_string();
        let declaration = format!("{}:{}@($={})", variable(element), class.name, Quoted(&name));
        if model.is_a(element.class(), ClassId::NODE) {
            writeln!(out, "        {declaration};")?;
        } else {
            let head =
                if class.kind == ClassKind::Edge(Directedness::Undirected) { "" } else { ">" };
            let [source, target] = [store.source(element), store.target(element)].map(variable);
            writeln!(out, "        {source} -{declaration}-{head} {target};")?;
        }
    }
    writeln!(out, "\n        eval {{")?;
    for element in store.all_elements(graph.id()) {
        for &id in &model.class(element.class()).attributes {
            let (attribute, value) = (model.attribute(id), store.attribute(element, id)?);
            if !value.is_null() && !attribute.is_const {
                write!(out, "            {}.{} = ", variable(element), attribute.name)?;
                write_value(out, m, graph, &value)?;
                writeln!(out, ";")?;
            }
        }
    }
    Ok(writeln!(out, "        }}\n    }}\n}}")?)
}

fn variable(element: Elem) -> String {
    format!("e{}", element.index())
}

fn write_value(
    out: &mut dyn Write,
    m: &Machine,
    graph: &GraphRef,
    value: &Value,
) -> Result<(), WriteError> {
    let store = &m.store;
    if let Some(element) = value.as_elem().filter(|&it| store.graph_id_of(it) == Some(graph.id())) {
        Ok(write!(out, "{}", variable(element))?)
    } else if let Some(ty) = container_type(value, &m.program) {
        write_container(out, &ty, value, |out, entry| write_value(out, m, graph, entry))
    } else if write_plain(out, value, store.model())? {
        Ok(())
    } else {
        let message = "a `.grg` file cannot hold objects or other graphs; export a `.grs` file";
        Err(Fault::new(message).into())
    }
}
