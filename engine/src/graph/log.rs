//! The change log: transactions undo it, and an observer such as `record` follows it.

use graphlet_analysis::ir::{AttrId, Name};

use super::{Elem, GraphId, GraphRef, Side, Store};
use crate::fault::{Fault, fail};
use crate::value::Value;

/// What an observer hears of: after the fact, but for `Removing`. A rollback's changes come too.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Change<'a> {
    Added(Elem),
    Removing(Elem),
    Retyped { old: Elem, new: Elem },
    Redirected(Elem),
    Attribute(Elem, AttrId),
    Renamed { elem: Elem, old: &'a str },
    Visited,
}

type Observer = Box<dyn FnMut(&Store, Change<'_>)>;

/// Who observes. Each has one observer at most.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Listener {
    Recording,
    Debugger,
}

/// The start of a transaction: its position in the log, which scripts use as its id.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mark(pub(crate) usize);

pub(super) enum Undo {
    Started,
    Added(Elem),
    /// Its record is not reused while this entry exists.
    Removed(Elem),
    /// As `Removed`, for `old`.
    Retyped {
        old: Elem,
        new: Elem,
    },
    Redirected(Elem, [Elem; 2]),
    Attribute(Elem, AttrId, Value),
    Renamed(Elem, Name),
    Visited(Elem, i32, bool),
    FlagAllocated(u32, bool),
    /// A change outside the store: of a container or an object.
    Other(Box<dyn FnOnce()>),
}

#[derive(Default)]
pub(super) struct Log {
    entries: Vec<Undo>,
    open: Vec<Mark>,
    paused: bool,
    recording: bool,
    /// The graphs that rules have worked on since the outermost transaction began. Other graphs
    /// are values under construction, which a rollback leaves alone.
    graphs: Vec<GraphRef>,
    observers: Vec<(Listener, Observer)>,
    pub(super) has_indices: bool,
}

impl Log {
    #[inline]
    pub(super) fn push(&mut self, undo: Undo) {
        if self.recording {
            self.entries.push(undo);
        }
    }

    /// Logs a change of the graph's structure, and tells whether it did.
    #[inline]
    pub(super) fn push_for(&mut self, graph: GraphId, undo: Undo) -> bool {
        let logged = self.recording && self.graphs.iter().rev().any(|known| known.id() == graph);
        if logged {
            self.entries.push(undo);
        }
        logged
    }
}

impl Store {
    pub(super) fn update_watched(&mut self) {
        let log = &mut self.log;
        log.recording = !log.open.is_empty() && !log.paused;
        self.watched = log.recording || !log.observers.is_empty() || log.has_indices;
    }

    /// Sets or removes an observer of all graphs.
    pub(crate) fn observe(&mut self, listener: Listener, observer: Option<Observer>) {
        self.log.observers.retain(|(other, _)| *other != listener);
        self.log.observers.extend(observer.map(|observer| (listener, observer)));
        self.update_watched();
    }

    /// Tells the observers. The store does so itself, but for a container that is changed in place.
    pub(crate) fn announce(&mut self, change: Change<'_>) {
        if !self.log.observers.is_empty() {
            let mut observers = std::mem::take(&mut self.log.observers);
            observers.iter_mut().for_each(|(_, observer)| observer(self, change));
            self.log.observers = observers;
        }
    }

    /// Whether changes are being logged.
    #[inline(always)]
    pub(crate) fn is_logging(&self) -> bool {
        self.log.recording
    }

    /// Logs how to undo a change of a container or an object.
    pub(crate) fn log_undo(&mut self, undo: impl FnOnce() + 'static) {
        if self.log.recording {
            self.log.entries.push(Undo::Other(Box::new(undo)));
        }
    }

    /// Makes open transactions cover `graph` too. Due whenever rules turn to another graph.
    pub(crate) fn enter(&mut self, graph: &GraphRef) {
        if !self.log.open.is_empty() && !self.log.graphs.contains(graph) {
            self.log.graphs.push(graph.clone());
        }
    }

    /// Starts a transaction on the current graph.
    pub(crate) fn begin(&mut self, graph: &GraphRef) -> Mark {
        let mark = Mark(self.log.entries.len());
        self.log.entries.push(Undo::Started);
        self.log.open.push(mark);
        self.enter(graph);
        self.update_watched();
        mark
    }

    /// Stops or resumes logging, and tells whether it was stopped before.
    pub(crate) fn set_paused(&mut self, paused: bool) -> bool {
        let before = std::mem::replace(&mut self.log.paused, paused);
        self.update_watched();
        before
    }

    /// Ends a transaction, with those inside it. An enclosing one can still undo its changes.
    pub(crate) fn commit(&mut self, mark: Mark) -> Result<(), Fault> {
        self.close(mark)?;
        self.forget_if_outermost();
        Ok(())
    }

    /// Ends a transaction, with those inside it, and undoes its changes.
    pub(crate) fn rollback(&mut self, mark: Mark) -> Result<(), Fault> {
        self.close(mark)?;
        let paused = self.set_paused(true);
        while self.log.entries.len() > mark.0
            && let Some(entry) = self.log.entries.pop()
        {
            // An undo fails only where a pause has changed its element for good, which then stands.
            self.undo(entry).ok();
        }
        self.set_paused(paused);
        self.forget_if_outermost();
        Ok(())
    }

    fn close(&mut self, mark: Mark) -> Result<(), Fault> {
        let Some(depth) = self.log.open.iter().rposition(|&open| open == mark) else {
            fail!("no transaction with the id {} is open", mark.0);
        };
        self.log.open.truncate(depth);
        Ok(())
    }

    fn forget_if_outermost(&mut self) {
        if self.log.open.is_empty() {
            while let Some(entry) = self.log.entries.pop() {
                if let Undo::Removed(elem) | Undo::Retyped { old: elem, .. } = entry {
                    self.bury(elem.index());
                }
            }
            self.log.graphs.clear();
        }
        self.update_watched();
    }

    fn undo(&mut self, entry: Undo) -> Result<(), Fault> {
        match entry {
            Undo::Started => {}
            Undo::Added(elem) => self.remove(elem),
            Undo::Removed(elem) => {
                let is_edge = self.is_edge(elem);
                let has_end =
                    |side| self.checked_end(elem, side).is_ok_and(|node| self.is_alive(node));
                if is_edge && !Side::BOTH.into_iter().all(has_end) {
                    self.bury(elem.index());
                } else {
                    self.insert(self.arena.graph(elem.index()), elem, is_edge);
                }
            }
            Undo::Retyped { old, new } => match self.graph_id_of(new) {
                Some(graph) => self.substitute(graph, new, old),
                None => self.bury(old.index()),
            },
            Undo::Redirected(edge, ends) => {
                self.redirect(edge, ends.map(Some))?;
                let graph = self.arena.graph(edge.index());
                self.exchange_in_classes(graph, edge, edge);
                self.graphs[graph.index()].changes += 1;
            }
            Undo::Attribute(elem, attribute, value) => {
                self.set_attribute(elem, attribute, value)?
            }
            Undo::Renamed(elem, name) => self.rename(elem, &name)?,
            Undo::Visited(elem, flag, visited) => self.set_visited(elem, flag, visited)?,
            Undo::FlagAllocated(flag, allocated) => self.set_allocated(flag, allocated),
            Undo::Other(undo) => undo(),
        }
        Ok(())
    }
}
