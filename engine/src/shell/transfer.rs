//! The commands that read and write graph files.

use std::path::{Path, PathBuf};

use graphlet_analysis::ir::{ClassFilter, ClassId, Name, Show};
use graphlet_analysis::script::{GraphFormat, Import, Wanted};

use super::{Error, Flow, Shell};
use crate::fault::{Fault, fail};
use crate::formats::{DEFAULT_NAME, add_to_graph, grs, gxl, read_into};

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
            read_into(m, &m.graph.clone(), format, &graphs).map(drop)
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
