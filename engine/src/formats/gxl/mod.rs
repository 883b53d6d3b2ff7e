//! GXL, an XML format that holds a graph and its model.

mod items;
mod schema;
mod write;

use std::path::Path;

use graphlet_analysis::ir::{ClassId, Literal, Model, Name, Type};
use rustc_hash::FxHashMap;

use self::items::{Item, Items, Kind};
pub(super) use self::write::export;
use super::{Decoded, line_of};
use crate::fault::{Fault, fail};
use crate::graph::{Elem, GraphRef, NewElement};
use crate::machine::Machine;
use crate::value::Value;

/// The model that the file carries, as the text of a `.gm` file.
pub(crate) fn model_text(m: &mut Machine, path: &Path) -> Result<String, Fault> {
    let mut items = Items::new(path, Decoded::new(m.open(path)?));
    let missing = "the file holds no model; name a `.gm` or `.grg` file in the `import`";
    schema::model_text(&mut items)?.ok_or_else(|| items.fault(1, missing))
}

/// Fills an empty graph, and names it as the file says.
pub(crate) fn import(m: &mut Machine, graph: &GraphRef, path: &Path) -> Result<(), Fault> {
    let mut items = Items::new(path, Decoded::new(m.open(path)?));
    let mut nodes = FxHashMap::default();
    let mut early_edges = Vec::new();
    let (mut is_in_schema, mut has_graph) = (false, false);
    while let Some(item) = items.next()? {
        m.poll()?;
        match item.kind {
            Kind::Graph if item.is_schema() => is_in_schema = true,
            Kind::Graph if has_graph => {
                return Err(items.fault(item.line, "the file holds a second graph"));
            }
            Kind::Graph => {
                (is_in_schema, has_graph) = (false, true);
                m.store.set_graph_name(graph.id(), &item.id);
            }
            _ if is_in_schema => {}
            Kind::Edge if !nodes.contains_key(&item.from) || !nodes.contains_key(&item.to) => {
                early_edges.push(item);
            }
            _ => add(m, graph, &item, &mut nodes).map_err(|it| it.at(&line_of(path, item.line)))?,
        }
    }
    for edge in early_edges {
        add(m, graph, &edge, &mut nodes).map_err(|fault| fault.at(&line_of(path, edge.line)))?;
    }
    if has_graph { Ok(()) } else { Err(items.fault(1, "the file holds no graph")) }
}

fn add(
    m: &mut Machine,
    graph: &GraphRef,
    item: &Item,
    nodes: &mut FxHashMap<Name, Elem>,
) -> Result<(), Fault> {
    let end = |id: &Name| {
        nodes.get(id).copied().ok_or_else(|| Fault::new(format!("no node has the id `{id}`")))
    };
    let ends =
        if item.kind == Kind::Edge { Some([end(&item.from)?, end(&item.to)?]) } else { None };
    let class = match &*item.class {
        "" if ends.is_some() => ClassId::EDGE,
        "" => ClassId::NODE,
        name => class_named(m.model(), name)?,
    };
    let element = m.store.add(graph.id(), NewElement { ends, ..NewElement::of(class) })?;
    if ends.is_none() && nodes.insert(item.id.clone(), element).is_some() {
        fail!("two nodes have the id `{}`", item.id);
    }
    for (name, text) in &item.attributes {
        let model = m.model();
        let Some(attribute) = model.attribute_named(class, name) else {
            fail!("`{}` has no attribute `{name}`", model.class(class).name);
        };
        let value: Value = match &model.attribute(attribute).ty {
            Type::String => text.as_str().into(),
            ty => match Literal::Text(text.trim().into()).constant(ty, model) {
                Some(constant) => (&constant).into(),
                None => fail!("`{text}` is not a value of type `{}`", m.spell(ty)),
            },
        };
        m.store.set_attribute(element, attribute, value)?;
    }
    Ok(())
}

/// GrGen.NET writes a class without its package.
fn class_named(model: &Model, name: &str) -> Result<ClassId, Fault> {
    let mut classes = (0..model.classes.len()).map(ClassId::new);
    let in_package = |&class: &ClassId| model.class(class).name.rsplit("::").next() == Some(name);
    let found = model.class_named(name).or_else(|| classes.find(in_package));
    found.ok_or_else(|| Fault::new(format!("the model has no class `{name}`")))
}
