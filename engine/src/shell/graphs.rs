//! The graphs of a session. Each has its own rules, variables and sequences, so each has a machine.

use std::mem::{replace, swap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use graphlet_analysis::ir::{Model, Name, Program, Source, ViewSetting, Watch};
use graphlet_analysis::script::{Context, Wanted};
use graphlet_analysis::{Analysis, Compiled, FileKind};

use super::{Error, Rejection, Shell};
use crate::fault::{Fault, Place, fail};
use crate::formats::DEFAULT_NAME;
use crate::formats::grs::Directory;
use crate::host::MemoryHost;
use crate::machine::Machine;

pub(super) struct Graph {
    pub(super) context: Context,
    pub(super) directory: Directory,
    /// The `.ecore` files that were imported with it, which are part of its model.
    metamodels: Vec<PathBuf>,
    /// Each with the command that made it.
    pub(super) view: Vec<(ViewSetting, Place)>,
    pub(super) watches: Vec<(Watch, Place)>,
    /// Its machine, while another graph is the current one.
    parked: Option<Machine>,
}

impl Shell {
    /// The checker lets no command that needs a graph through without one.
    pub(super) fn graph(&mut self) -> Result<(&mut Graph, &mut Machine), Fault> {
        let Some(current) = self.current else { fail!("there is no graph yet") };
        Ok((&mut self.graphs[current], &mut self.machine))
    }

    pub(crate) fn new_graph(&mut self, file: &str, name: Option<Name>) -> Result<(), Error> {
        let path = self.find_source(file, Wanted::Rules)?;
        let compiled = self.compile(&[path], None)?;
        self.start_graph(compiled, Vec::new(), name.as_deref().unwrap_or(DEFAULT_NAME), |_| Ok(()))
    }

    /// Finds rules or a model. If there is no working directory yet, their folder becomes it.
    pub(super) fn find_source(&mut self, written: &str, wanted: Wanted) -> Result<PathBuf, Fault> {
        let (path, found_in) = self.machine.find_in(&self.machine.folders, written, wanted)?;
        if self.working_folder.is_none() {
            self.machine.folders[..=found_in].rotate_right(1);
            self.working_folder = self.machine.folders.first().cloned();
        }
        Ok(path)
    }

    /// Compiles the files as they are now. `generated` is the text of the first, if it has no file.
    pub(super) fn compile(
        &self,
        paths: &[PathBuf],
        generated: Option<&str>,
    ) -> Result<Compiled, Error> {
        let mut analysis = Analysis::new(self.machine.host.sources());
        if let Some((path, text)) = paths.first().zip(generated) {
            analysis.set_file(path, text);
        }
        let compiled = analysis.compile(paths).map_err(|_| Fault::cancelled())?;
        if !compiled.has_errors() {
            return Ok(compiled);
        }
        let errors: Vec<_> =
            compiled.diagnostics.iter().filter(|it| it.is_error()).cloned().collect();
        let source = |path: PathBuf| Some(Source { text: analysis.text(&path).ok()?.ok()?, path });
        let sources =
            analysis.known_paths().into_iter().filter_map(|path| source(path.to_path_buf()));
        Err(Error::Rejected(Rejection::new(errors, sources.collect())))
    }

    /// Makes a new graph the current one, unless `fill` fails.
    pub(super) fn start_graph(
        &mut self,
        compiled: Compiled,
        mut sources: Vec<PathBuf>,
        name: &str,
        fill: impl FnOnce(&mut Machine) -> Result<(), Fault>,
    ) -> Result<(), Error> {
        let machine = self.machine_for(compiled.program.clone());
        let earlier = self.swap_machine(machine);
        self.machine.graph = self.machine.store.new_graph(name);
        if let Err(fault) = fill(&mut self.machine) {
            self.swap_machine(earlier);
            return Err(fault.into());
        }
        if let Some(current) = self.current.replace(self.graphs.len()) {
            self.graphs[current].parked = Some(earlier);
        }
        sources.retain(|path| FileKind::of(path) == Some(FileKind::Ecore));
        self.graphs.push(Graph {
            context: Context::new(compiled),
            directory: Directory::of_shell(&self.machine.graph),
            metamodels: sources,
            view: Vec::new(),
            watches: Vec::new(),
            parked: None,
        });
        Ok(())
    }

    /// A machine that can be stopped like the current one, and has yet to get its host.
    fn machine_for(&mut self, program: Arc<Program>) -> Machine {
        let host = replace(&mut self.machine.host, Box::new(MemoryHost::default()));
        let mut machine = Machine::new(program, "", host);
        swap(&mut machine.host, &mut self.machine.host);
        machine
    }

    /// Puts `next` in charge, with all that belongs to the session. Returns the one before.
    fn swap_machine(&mut self, mut next: Machine) -> Machine {
        swap(&mut next.host, &mut self.machine.host);
        swap(&mut next.folders, &mut self.machine.folders);
        swap(&mut next.random, &mut self.machine.random);
        next.rules.watch.profiles = self.machine.rules.watch.profiles;
        next.rules.watch.explains = self.machine.rules.watch.explains;
        next.store.next_graph_number = self.machine.store.next_graph_number;
        self.machine.pass_debugger_to(&mut next);
        replace(&mut self.machine, next)
    }

    pub(super) fn select_actions(&mut self, file: &str) -> Result<(), Error> {
        let mut paths = self.graph()?.0.metamodels.clone();
        paths.push(self.find_source(file, Wanted::Rules)?);
        let compiled = self.compile(&paths, None)?;
        if !is_same_model(&compiled.program.model, self.machine.model()) {
            let message = format!("the rules of `{file}` are for another model than the graph's");
            return Err(Fault::new(message).into());
        }
        let machine = self.machine_for(compiled.program.clone());
        let mut earlier = self.swap_machine(machine);
        let (graph, machine) = self.graph()?;
        swap(&mut earlier.store, &mut machine.store);
        swap(&mut earlier.graph, &mut machine.graph);
        swap(&mut earlier.globals, &mut machine.globals);
        swap(&mut earlier.objects, &mut machine.objects);
        swap(&mut earlier.redirection, &mut machine.redirection);
        swap(&mut earlier.recordings, &mut machine.recordings);
        (graph.context, graph.watches) = (Context::new(compiled), Vec::new());
        Ok(())
    }

    pub(super) fn graph_names(&self) -> impl Iterator<Item = &str> {
        self.graphs.iter().map(|graph| {
            let machine = graph.parked.as_ref().unwrap_or(&self.machine);
            machine.store.graph_name(graph.directory.main_graph().id())
        })
    }

    /// The graph with this name or number, or with none the current one.
    fn graph_number(&self, name: Option<&str>) -> Result<usize, Fault> {
        let Some(name) = name else {
            return self.current.ok_or_else(|| Fault::new("there is no graph yet"));
        };
        let by_number = || name.parse().ok().filter(|&number| number < self.graphs.len());
        let found = self.graph_names().position(|own| own == name).or_else(by_number);
        found.ok_or_else(|| {
            Fault::new(format!("there is no graph named \"{name}\"; see `show graphs`"))
        })
    }

    pub(super) fn select_graph(&mut self, name: &str) -> Result<(), Fault> {
        let number = self.graph_number(Some(name))?;
        if let Some(machine) = self.graphs[number].parked.take() {
            let earlier = self.swap_machine(machine);
            if let Some(current) = self.current.replace(number) {
                self.graphs[current].parked = Some(earlier);
            }
        }
        Ok(())
    }

    pub(super) fn clear_graph(&mut self, name: Option<&str>) -> Result<(), Fault> {
        let number = self.graph_number(name)?;
        let machine = self.graphs[number].parked.as_mut().unwrap_or(&mut self.machine);
        machine.store.clear(machine.graph.id());
        Ok(())
    }

    pub(super) fn delete_graph(&mut self, name: Option<&str>) -> Result<(), Fault> {
        let number = self.graph_number(name)?;
        self.graphs[number].parked.as_mut().unwrap_or(&mut self.machine).stop_recordings()?;
        self.graphs.remove(number);
        if self.current == Some(number) {
            let empty = self.machine_for(Arc::default());
            self.swap_machine(empty);
        }
        self.current =
            self.current.filter(|&it| it != number).map(|it| it - usize::from(it > number));
        Ok(())
    }

    pub(super) fn machines(&mut self) -> impl Iterator<Item = &mut Machine> {
        let parked = self.graphs.iter_mut().filter_map(|graph| graph.parked.as_mut());
        [&mut self.machine].into_iter().chain(parked)
    }

    /// Where a file that stands beside `file` is looked for first.
    pub(super) fn folders_beside(&self, file: &Path) -> Vec<PathBuf> {
        file.parent().map(Path::to_owned).into_iter().chain(self.machine.folders.clone()).collect()
    }
}

/// Whether a graph of one model is a graph of the other.
fn is_same_model(ours: &Model, theirs: &Model) -> bool {
    let classes = |model: &Model| -> Vec<_> {
        model
            .classes
            .iter()
            .map(|it| (it.kind, it.parents.clone(), it.attributes.clone()))
            .collect()
    };
    classes(ours) == classes(theirs)
        && ours.attributes == theirs.attributes
        && ours.enums == theirs.enums
        && ours.indices == theirs.indices
        && ours.unique_ids == theirs.unique_ids
}
