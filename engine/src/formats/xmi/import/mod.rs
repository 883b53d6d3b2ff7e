//! Reads XMI files into a graph, in one pass over each.
//!
//! Nodes are made as their tags are read. Edges wait until all files are read, since a reference
//! may lead forward, and are then made class by class, which gives GrGen.NET's order.

mod attributes;
mod ids;
mod names;
mod objects;
mod paths;
mod problems;
mod references;
mod xml;

use std::path::{Path, PathBuf};

use graphlet_analysis::ecore::FeatureId;
use rustc_hash::FxHashSet;

use self::ids::Ids;
use self::names::Names;
use self::objects::Open;
use self::problems::{Position, Problem, Stop};
use self::references::{Connection, Documents, Forward};
use super::extras::{Extras, Object};
use super::schema::{Holder, Schema};
use crate::fault::{Fault, fail};
use crate::graph::{Elem, GraphId, GraphRef, Index};
use crate::machine::Machine;

const EDGES_PER_BATCH: usize = 64;

struct Importer<'a> {
    m: &'a mut Machine,
    graph: GraphId,
    schema: &'a Schema,
    names: Names<'a>,
    extras: Extras,
    paths: &'a [PathBuf],
    /// The files so far. The last is being read.
    files: Vec<File>,
    /// The node of each object.
    nodes: Vec<Index>,
    /// The XML elements that have started and not ended.
    open: Vec<Open>,
    /// How many values the open objects' references have so far.
    counts: Vec<(FeatureId, u32)>,
    /// By feature: those to a child or a stub, and those that had to be looked up.
    connections: Vec<[Vec<Connection>; 2]>,
    forward: Forward,
    documents: Documents,
    warnings: Vec<Problem>,
    /// The features that a value was rounded for.
    approximated: FxHashSet<FeatureId>,
}

#[derive(Default)]
struct File {
    roots: Vec<Object>,
    ids: Ids,
}

/// Reads the files into an empty graph. References between them are followed.
pub(crate) fn import(m: &mut Machine, graph: &GraphRef, paths: &[PathBuf]) -> Result<(), Fault> {
    let Some(first) = paths.first() else { return Ok(()) };
    let Some(schema) = Schema::of(m.model()) else {
        fail!(
            "{} cannot be read without its metamodel: name the `.ecore` before it",
            first.display()
        );
    };
    let mut importer = Importer {
        m,
        graph: graph.id(),
        schema: &schema,
        names: Names::new(&schema.metamodel),
        extras: Extras::default(),
        paths,
        files: Vec::new(),
        nodes: Vec::new(),
        open: Vec::new(),
        counts: Vec::new(),
        connections: vec![Default::default(); schema.holders.len()],
        forward: Forward::default(),
        documents: Documents::default(),
        warnings: Vec::new(),
        approximated: FxHashSet::default(),
    };
    let outcome = importer.run();
    let Importer { m, extras, warnings, .. } = importer;
    outcome.map_err(|stop| stop.into_fault(m, paths))?;
    problems::report(m, paths, warnings);
    m.store.renumber(graph.id());
    m.store.set_extras(graph.id(), extras);
    Ok(())
}

impl Importer<'_> {
    fn run(&mut self) -> Result<(), Stop> {
        for path in self.paths {
            self.files.push(File::default());
            self.read_file(path)?;
            self.resolve_recent();
        }
        self.resolve_forward()?;
        self.warn_of_absent_documents();
        self.files = Vec::new();
        self.add_edges()?;
        self.extras.object_count = std::mem::take(&mut self.nodes).len() as Object;
        Ok(())
    }

    fn add_edges(&mut self) -> Result<(), Fault> {
        let holders = self.schema.holders.iter().zip(std::mem::take(&mut self.connections));
        let mut by_class: Vec<_> = holders
            .filter_map(|(holder, connections)| match *holder {
                Holder::Edges { class, position } => Some((class, position, connections)),
                _ => None,
            })
            .collect();
        by_class.sort_by_key(|&(class, ..)| class);
        let mut ends = Vec::new();
        for (class, attribute, connections) in by_class {
            for batch in connections.iter().flat_map(|part| part.chunks(EDGES_PER_BATCH)) {
                // The ends lie all over the memory. Fetched together, their waits overlap.
                ends.clear();
                ends.extend(
                    batch.iter().map(|it| [it.source, it.target].map(|end| self.node(end))),
                );
                self.m.store.reading().prefetch_rings(&ends);
                for (&[source, target], &Connection { position, .. }) in ends.iter().zip(batch) {
                    self.m.poll()?;
                    let edge = self.m.store.add_edge(class, source, target)?;
                    self.m.store.set_tag(edge, position + 1);
                    if let Some(attribute) = attribute {
                        self.m.store.set_integer(edge, attribute, position.into())?;
                    }
                }
            }
        }
        Ok(())
    }

    fn node(&self, object: Object) -> Elem {
        self.m.store.elem_at(self.nodes[object as usize])
    }

    /// A byte of the decoded text of the current file.
    fn position(&self, offset: u64) -> Position {
        Position { file: self.files.len() - 1, offset }
    }

    fn path(&self) -> &Path {
        &self.paths[self.files.len() - 1]
    }

    fn file_mut(&mut self) -> &mut File {
        let current = self.files.len() - 1;
        &mut self.files[current]
    }

    fn problem(&self, offset: u64, message: String) -> Stop {
        Stop::Problem(Problem { position: self.position(offset), message })
    }

    fn warn(&mut self, offset: u64, message: String) {
        self.warnings.push(Problem { position: self.position(offset), message });
    }
}
