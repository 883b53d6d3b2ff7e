//! `record`: an exported graph that grows by a command for each change.

use std::cell::RefCell;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::rc::Rc;

use flate2::Compression;
use flate2::write::GzEncoder;

use super::write::{Named, Writer, Written, entries};
use super::{Options, Quoted, export};
use crate::fault::{Fault, fail};
use crate::files::{WriteError, is_gzipped};
use crate::graph::{Change, GraphId, Listener, Store};
use crate::machine::Machine;
use crate::output::write_fault;
use crate::value::Value;

/// Shared with the store's observer.
#[derive(Clone, Default)]
pub(crate) struct Recordings(Rc<RefCell<Vec<Recording>>>);

struct Recording {
    path: PathBuf,
    file: File,
    writer: Writer,
    main: GraphId,
    /// The attribute values of the writer's objects, as the file has them. The store does not
    /// hear of changes to objects, so they are found by comparing.
    object_values: Vec<Vec<Vec<Value>>>,
    /// The first failure, which the next command reports.
    failure: Option<WriteError>,
}

enum File {
    Plain(BufWriter<Box<dyn Write>>),
    Gzipped(BufWriter<GzEncoder<Box<dyn Write>>>),
}

impl File {
    fn out(&mut self) -> &mut dyn Write {
        match self {
            Self::Plain(out) => out,
            Self::Gzipped(out) => out,
        }
    }

    fn close(&mut self) -> io::Result<()> {
        self.out().flush()?;
        if let Self::Gzipped(out) = self { out.get_mut().try_finish() } else { Ok(()) }
    }
}

impl Machine {
    /// Starts or stops a recording of the current graph. With no `start`, it is switched over.
    pub(crate) fn switch_recording(
        &mut self,
        path: PathBuf,
        start: Option<bool>,
    ) -> Result<(), Fault> {
        let running = self.recordings.0.borrow().iter().position(|it| it.path == path);
        match (running, start) {
            (None, Some(false)) => fail!("nothing is being recorded to {}", path.display()),
            (None, _) => self.start_recording(path),
            (Some(_), Some(true)) => fail!("{} is being recorded to already", path.display()),
            (Some(number), _) => self.stop_recording(number),
        }
    }

    fn start_recording(&mut self, path: PathBuf) -> Result<(), Fault> {
        let file = self.host.create(&path).map_err(|error| write_fault(&path, &error))?;
        let mut file = match is_gzipped(&path) {
            true => File::Gzipped(BufWriter::new(GzEncoder::new(file, Compression::fast()))),
            false => File::Plain(BufWriter::new(file)),
        };
        let graph = self.graph.clone();
        let writer = export(self, &graph, &path, &Options::default(), file.out());
        let writer = writer.map_err(|error| error.for_file(&path))?;
        let mut recording = Recording {
            path,
            file,
            writer,
            main: graph.id(),
            object_values: Vec::new(),
            failure: None,
        };
        recording.remember_new_objects(&self.store);
        let recordings = self.recordings.clone();
        recordings.0.borrow_mut().push(recording);
        self.store.observe(
            Listener::Recording,
            Some(Box::new(move |store, change| {
                for recording in
                    recordings.0.borrow_mut().iter_mut().filter(|it| it.failure.is_none())
                {
                    recording.failure = recording.change(store, change).err();
                }
            })),
        );
        Ok(())
    }

    fn stop_recording(&mut self, number: usize) -> Result<(), Fault> {
        let flushed = self.flush_recordings();
        let mut recording = self.recordings.0.borrow_mut().remove(number);
        if self.recordings.0.borrow().is_empty() {
            self.store.observe(Listener::Recording, None);
        }
        flushed.and(recording.file.close().map_err(|error| write_fault(&recording.path, &error)))
    }

    pub(crate) fn stop_recordings(&mut self) -> Result<(), Fault> {
        let count = self.recordings.0.borrow().len();
        (0..count).map(|_| self.stop_recording(0)).fold(Ok(()), Result::and)
    }

    pub(crate) fn flush_recordings(&mut self) -> Result<(), Fault> {
        self.for_each_recording(|out| out.flush())
    }

    /// The `record` statement: adds text to each recording, such as a comment that marks a state.
    pub(crate) fn record(&mut self, text: &str) -> Result<(), Fault> {
        self.for_each_recording(|out| out.write_all(text.as_bytes()))
    }

    /// Brings each recording up to date, and then does `work` on its file.
    fn for_each_recording(
        &mut self,
        work: impl Fn(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), Fault> {
        for recording in self.recordings.clone().0.borrow_mut().iter_mut() {
            let mut write = || {
                recording.failure.take().map_or(Ok(()), Err)?;
                recording.changed_objects(&self.store)?;
                Ok(work(recording.file.out())?)
            };
            write().map_err(|error: WriteError| error.for_file(&recording.path))?;
            recording.writer.report_losses(self, &recording.path);
        }
        Ok(())
    }
}

impl Recording {
    fn change(&mut self, store: &Store, change: Change) -> Written {
        let (Change::Added(element)
        | Change::Removing(element)
        | Change::Retyped { new: element, .. }
        | Change::Redirected(element)
        | Change::Attribute(element, _)
        | Change::Renamed { elem: element, .. }) = change
        else {
            return Ok(());
        };
        let (writer, out) = (&mut self.writer, self.file.out());
        // Another graph is written as a whole, once an attribute refers to it.
        let Some(graph) = store.graph_id_of(element).filter(|&it| writer.knows(it)) else {
            return Ok(());
        };
        writer.enter(graph, out)?;
        let (name, is_edge) = (Named(store, element), store.is_edge(element));
        match change {
            Change::Added(_) => writer.creation(store, graph, element, out)?,
            Change::Removing(_) => {
                writeln!(out, "delete {} @({name})", if is_edge { "edge" } else { "node" })?
            }
            Change::Retyped { old, new } => {
                let (model, [before, after]) =
                    (store.model(), if is_edge { ["-", "->"] } else { ["", ""] });
                writeln!(
                    out,
                    "retype {before}@({name})<{}>{after}",
                    model.class(new.class()).name
                )?;
                // A rollback brings the old values back with the old class.
                for &attribute in &model.class(new.class()).attributes {
                    if !model.class(old.class()).attributes.contains(&attribute) {
                        writer.assign_later(graph, store.value(new), attribute);
                    }
                }
            }
            Change::Redirected(edge) => {
                writeln!(out, "redirect @({name}) source @({})", Named(store, store.source(edge)))?;
                writeln!(out, "redirect @({name}) target @({})", Named(store, store.target(edge)))?;
            }
            Change::Attribute(_, attribute) => {
                writer.assign_later(graph, store.value(element), attribute)
            }
            Change::Renamed { old, .. } => writeln!(out, "@({}).$ = {name}", Quoted(old))?,
            _ => {}
        }
        writer.finish(store, graph, out)?;
        self.remember_new_objects(store);
        Ok(())
    }

    fn changed_objects(&mut self, store: &Store) -> Written {
        for number in 0..self.object_values.len() {
            let known = &self.writer.objects[number];
            let (object, graph) = (known.object.clone(), known.graph);
            let values = self.values_of(store, number);
            let attributes = &store.model().class(object.class()).attributes;
            for ((&attribute, now), before) in
                attributes.iter().zip(&values).zip(&self.object_values[number])
            {
                if now != before {
                    self.writer.assign_later(graph, Value::Object(object.clone()), attribute);
                }
            }
            self.object_values[number] = values;
        }
        self.writer.finish(store, self.main, self.file.out())?;
        self.remember_new_objects(store);
        Ok(())
    }

    fn remember_new_objects(&mut self, store: &Store) {
        for number in self.object_values.len()..self.writer.objects.len() {
            self.object_values.push(self.values_of(store, number));
        }
    }

    /// For each attribute its value, or its entries.
    fn values_of(&self, store: &Store, number: usize) -> Vec<Vec<Value>> {
        let (object, model) = (&self.writer.objects[number].object, store.model());
        let values = model.class(object.class()).attributes.iter().map(|&it| object.get(model, it));
        values.map(|value| entries(&value).unwrap_or_else(|| vec![value])).collect()
    }
}
