//! Writes a graph as one XMI file.

mod features;
mod namespaces;
mod references;
mod writer;

use std::io::Write;
use std::path::Path;

use graphlet_analysis::ir::ClassId;

use super::extras::Extras;
use super::improvised::improvise;
use super::links::Links;
use super::schema::{Holder, Schema};
use crate::fault::Fault;
use crate::files::WriteError;
use crate::graph::{GraphId, GraphRef};
use crate::machine::Machine;

/// Of more violations, a refusal only gives the number.
const MAX_LISTED: usize = 10;

/// Writes the text for the file at `path`, unless XMI cannot hold the graph.
pub(crate) fn export(
    m: &mut Machine,
    graph: &GraphRef,
    path: &Path,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let schema = Schema::of(m.model()).unwrap_or_else(|| improvise(m.model()));
    let none = Extras::default();
    let extras = m.store.extras(graph.id()).unwrap_or(&none);
    let links = Links::of(&m.store, graph.id(), &schema, extras);
    refuse_violations(&links, path)?;
    for omission in omissions(&links, graph.id()) {
        m.host.report(&format!("Warning: {} leaves out {omission}", path.display()));
    }
    writer::write(&links, graph.id(), path, out)
}

fn refuse_violations(links: &Links, path: &Path) -> Result<(), Fault> {
    let metamodel = &links.schema.metamodel;
    let values = links
        .objects
        .iter()
        .flat_map(|&node| links.from(node).chunk_by(|a, b| a.feature == b.feature));
    // Two containers are among the violations already.
    let overfull = values.filter(|values| {
        let feature = values[0].feature;
        values.len() > 1
            && !metamodel[feature].is_many()
            && metamodel.containment_behind(feature).is_none()
    });
    let mut violations =
        links.violations.iter().cloned().chain(overfull.map(|values| links.too_many(values)));
    let mut listed: Vec<_> = violations.by_ref().take(MAX_LISTED).collect();
    match violations.count() {
        0 if listed.is_empty() => return Ok(()),
        0 => {}
        more => listed.push(format!("and {more} more")),
    }
    let separator = if listed.len() == 1 { " " } else { "\n  " };
    let (path, listed) = (path.display(), listed.join(separator));
    Err(Fault::new(format!(
        "XMI cannot hold this graph, so {path} is not written:{separator}{listed}"
    )))
}

/// What the graph has and the metamodel has no place for, in words.
fn omissions(links: &Links, graph: GraphId) -> Vec<String> {
    let (store, schema) = (links.store, links.schema);
    let (model, mut omissions) = (store.model(), Vec::new());
    let held = schema.holders.iter().filter_map(|holder| match *holder {
        Holder::Attribute(id) | Holder::Edges { position: Some(id), .. } => Some(id),
        _ => None,
    });
    let held: rustc_hash::FxHashSet<_> = held.collect();
    for (id, class) in model.classes.iter().enumerate().map(|(at, class)| (ClassId::new(at), class))
    {
        let count = store
            .elements_exactly(graph, id)
            .filter(|&e| store.is_edge(e) || !links.is_stub(e))
            .count();
        if count > 0 && schema.origins[id.index()].is_none() {
            let elements = if count == 1 { "element" } else { "elements" };
            omissions
                .push(format!("{count} {elements} of `{}`, which is from no `.ecore`", class.name));
        } else if count > 0 {
            let others = class.attributes.iter().filter(|id| !held.contains(id));
            omissions.extend(others.map(|&id| {
                format!("the attribute `{}` of `{}`", model.attribute(id).name, class.name)
            }));
        }
    }
    let stubs = store.elements(graph, ClassId::NODE).filter(|&node| links.is_stub(node));
    let unpaired = stubs.flat_map(|stub| links.from(stub)).filter(|link| {
        let opposite = schema.metamodel[link.feature].reference().and_then(|found| found.opposite);
        !link.is_implied && (opposite.is_none() || links.is_stub(link.target))
    });
    omissions.extend(unpaired.map(|link| {
        format!("the edge {}, which starts in another file", super::describe(store, link.edge))
    }));
    omissions
}
