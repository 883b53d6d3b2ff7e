//! `import add`: the graph of a file joins the current one.

use std::path::PathBuf;

use graphlet_analysis::script::GraphFormat;

use super::{DEFAULT_NAME, grs, read_into, xmi};
use crate::fault::Fault;
use crate::graph::{Elem, ElemMap, NewElement};
use crate::machine::Machine;
use crate::value::Value;

/// Reads into a graph of its own first, so that a faulty file changes nothing.
pub(crate) fn add_to_graph(
    m: &mut Machine,
    format: GraphFormat,
    files: &[PathBuf],
) -> Result<(), Fault> {
    let imported = m.store.new_graph(DEFAULT_NAME);
    let directory = read_into(m, &imported, format, files)?;
    let mut copies = ElemMap::default();
    let originals: Vec<Elem> = m.store.all_elements(imported.id()).collect();
    for &original in &originals {
        let name = directory.is_some().then(|| free_name(m, original)).transpose()?;
        let end = |node| copies[&node];
        let ends = m
            .store
            .is_edge(original)
            .then(|| [m.store.source(original), m.store.target(original)].map(end));
        let new = NewElement {
            class: original.class(),
            ends,
            like: Some(original),
            name: name.as_deref(),
        };
        copies.insert(original, m.store.add(m.graph.id(), new)?);
    }
    xmi::adopt_extras(&mut m.store, imported.id(), m.graph.id(), &copies);
    let model = m.program.model.clone();
    for copy in originals.iter().map(|original| copies[original]) {
        for &attribute in &model.class(copy.class()).attributes {
            if let Some(value) = redirected(m, &m.store.attribute(copy, attribute)?, &copies) {
                m.store.set_attribute(copy, attribute, value)?;
            }
        }
    }
    for object in directory.iter().flat_map(grs::Directory::objects) {
        for &attribute in &model.class(object.class()).attributes {
            if let Some(value) = redirected(m, &object.get(&model, attribute), &copies) {
                object.set(&model, attribute, value);
            }
        }
    }
    Ok(())
}

/// The element's name, with a number after it if the current graph has that name already.
fn free_name(m: &mut Machine, element: Elem) -> Result<String, Fault> {
    let own = m.store.name(element).to_string();
    m.print(&format!("Set node prefix name {}, {own}\n", m.model().class(element.class()).name))?;
    let (mut name, mut number) = (own.clone(), 0);
    while m.store.element_named(m.graph.id(), &name).is_some() {
        number += 1;
        name = format!("{own}{number}");
    }
    Ok(name)
}

/// The value with copies in the place of their originals, if it holds any.
fn redirected(m: &Machine, value: &Value, copies: &ElemMap) -> Option<Value> {
    let copy = |value: &Value| Some(m.store.value(*copies.get(&value.as_elem()?)?));
    let Some(ty) = value.container_type() else { return copy(value) };
    let entries =
        grs::entries(value).filter(|entries| entries.iter().any(|it| copy(it).is_some()))?;
    let mut entries = entries.into_iter().map(|entry| copy(&entry).unwrap_or(entry));
    Some(match value {
        Value::Map(_) => {
            Value::map(ty.clone(), std::iter::from_fn(|| entries.next().zip(entries.next())))
        }
        _ => Value::collection(ty.clone(), entries),
    })
}
