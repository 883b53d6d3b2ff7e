//! The commands that read and write graph files.

use std::path::{Path, PathBuf};

use graphlet_analysis::ir::{ClassFilter, ClassId, Name, Show};
use graphlet_analysis::script::{GraphFormat, Import, Wanted};

use super::graphs::DEFAULT_NAME;
use super::{Error, Flow, Shell};
use crate::fault::{Fault, fail};
use crate::formats::{grs, gxl, xmi};
use crate::graph::{Elem, ElemMap, GraphRef, NewElement};
use crate::machine::Machine;
use crate::value::Value;

impl Shell {
    pub(super) fn import(&mut self, files: &[Name], add: bool) -> Result<(), Error> {
        let Import { format, program, graphs } = Import::of(files).map_err(Fault::new)?;
        let mut find = |numbers: Vec<usize>, wanted| -> Result<Vec<PathBuf>, Fault> {
            numbers.into_iter().map(|number| self.find_source(&files[number], wanted)).collect()
        };
        let (mut sources, graphs) = (find(program, Wanted::Model)?, find(graphs, Wanted::File)?);
        if add {
            return Ok(add_to_graph(&mut self.machine, format, &graphs)?);
        }
        let mut generated = None;
        if let ([], [file]) = (&sources[..], &graphs[..]) {
            sources.push(if format == GraphFormat::Gxl {
                generated = Some(gxl::model_text(&mut self.machine, file)?);
                let stem = file.file_stem().unwrap_or_default().to_string_lossy();
                file.with_file_name(format!("{stem}__gxl.gm"))
            } else {
                let model = grs::model_named_in(&mut self.machine, file)?;
                self.machine.find_in(&self.folders_beside(file), &model, Wanted::Model)?.0
            });
        }
        let compiled = self.compile(&sources, generated.as_deref())?;
        self.start_graph(compiled, sources, DEFAULT_NAME, |m| {
            read(m, &m.graph.clone(), format, &graphs).map(drop)
        })?;
        for class in [ClassId::NODE, ClassId::AEDGE] {
            self.show(&Show::Count(ClassFilter { class, only: false }))?;
        }
        Ok(())
    }

    pub(super) fn save(&mut self, file: &str) -> Result<(), Fault> {
        let (graph, m) = self.graph()?;
        let path = m.output_path(file);
        m.replace_file(&path, |m, out| {
            let options = grs::Options { prefers_rules: true, ..grs::Options::default() };
            let mut writer = grs::export(m, &m.graph.clone(), &path, &options, out)?;
            for (name, _) in m.globals.iter() {
                writer.variable(&m.store, name, &graph.directory.variable(m, name), out)?;
            }
            writer.report_losses(m, &path);
            let mut commands = graph.view.iter().map(|(_, place)| &place.text()[place.range()]);
            Ok(commands.try_for_each(|command| writeln!(out, "{command}"))?)
        })
    }

    pub(super) fn replay(
        &mut self,
        file: &str,
        from: Option<Name>,
        to: Option<Name>,
    ) -> Result<Flow, Error> {
        let path = self.machine.find(file, Wanted::File)?;
        self.run_file(&path, |script| {
            if let Some(from) = from {
                script.part.start = line_with(script.text(), 0, &from, &path)? + 1;
            }
            if let Some(to) = to {
                script.part.end = line_with(script.text(), script.part.start, &to, &path)?;
            }
            Ok(())
        })
    }
}

/// The start of the first line from `start` on that reads `wanted`.
fn line_with(text: &str, start: usize, wanted: &str, path: &Path) -> Result<usize, Fault> {
    let mut offset = 0;
    for line in text.split_inclusive(['\r', '\n']) {
        if offset >= start && line.trim() == wanted.trim() {
            return Ok(offset);
        }
        offset += line.len();
    }
    fail!("{} has no line \"{wanted}\"", path.display())
}

/// Fills a graph. Only GRS has names of its own, whose directory is returned.
fn read(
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

/// Reads into a graph of its own first, so that a faulty file changes nothing.
fn add_to_graph(m: &mut Machine, format: GraphFormat, files: &[PathBuf]) -> Result<(), Fault> {
    let imported = m.store.new_graph(DEFAULT_NAME);
    let directory = read(m, &imported, format, files)?;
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
