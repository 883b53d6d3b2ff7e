//! What a debugged run has done to its graph, as the store's change log announces it.
//!
//! The graph itself is never turned back, since that would change the order of later matches.
//! An earlier state is built afresh from a snapshot and the changes since.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use graphlet_analysis::ir::{AttrId, ClassId, ElementChange, Name};

use super::Site;
use super::session::Active;
use crate::graph::{Change, Elem, GraphRef, Listener, Side, Store};
use crate::machine::Machine;
use crate::rules::Match;
use crate::value::Value;
use crate::view::{Mark, Marked};

/// An epoch holds at least so many rewrites and changes. The last two epochs are kept.
const EPOCH_LENGTH: usize = 20_000;

/// The most changes of one rewrite that are marked.
const MAX_MARKS: usize = 2_000;

/// The most frames that are remembered for one rewrite.
const MAX_FRAMES: usize = 16;

#[derive(Default)]
pub(super) struct History(Rc<RefCell<Journal>>);

#[derive(Default)]
pub(super) struct Journal {
    /// The graph of the latest command. Rewrites in other graphs are not remembered.
    graph: Option<GraphRef>,
    pub(super) epochs: Vec<Epoch>,
    /// The latest changes of the structure of any graph, and how many came before them.
    recent: Vec<(Elem, Mark)>,
    forgotten: usize,
    /// The changes that no watchpoint has seen yet, if there is one that looks at changes.
    watched: Option<Vec<(ElementChange, Elem)>>,
}

pub(super) struct Epoch {
    /// It starts with the entries that create the graph as it was then.
    pub(super) entries: Vec<Entry>,
    pub(super) moments: Vec<Moment>,
    length: usize,
}

pub(super) enum Entry {
    Added { elem: Elem, name: Name, ends: Option<[Elem; 2]> },
    Removed(Elem),
    Retyped { old: Elem, new: Elem },
    Redirected(Elem, [Elem; 2]),
    Attribute(Elem, AttrId, Value),
    Renamed(Elem, Name),
}

/// A rule has matched and is about to rewrite.
#[derive(Clone)]
pub(super) struct Moment {
    /// How many of its epoch's entries come before it.
    pub(super) entries: usize,
    pub(super) found: Rc<Match>,
    /// Innermost first.
    pub(super) frames: Vec<Rc<Site>>,
    pub(super) globals: Vec<(Name, Value)>,
}

impl History {
    /// Follows the machine's current graph from now on.
    pub(super) fn open(&mut self, m: &mut Machine, is_watched: bool) {
        let mut journal = self.0.borrow_mut();
        if is_watched {
            journal.watched.get_or_insert_default();
        }
        if journal.graph.replace(m.graph.clone()).as_ref() != Some(&m.graph) {
            journal.epochs.clear();
            let journal = self.0.clone();
            let observer =
                move |store: &Store, change: Change<'_>| journal.borrow_mut().note(store, change);
            m.store.observe(Listener::Debugger, Some(Box::new(observer)));
        }
    }

    pub(super) fn close(&mut self, m: &mut Machine) {
        m.store.observe(Listener::Debugger, None);
        self.0.take();
    }

    pub(super) fn journal(&self) -> Ref<'_, Journal> {
        self.0.borrow()
    }

    pub(super) fn note_match(&mut self, m: &Machine, found: &Rc<Match>, stack: &[Active]) {
        let Journal { graph, epochs, .. } = &mut *self.0.borrow_mut();
        if graph.as_ref() != Some(&m.graph) {
            return;
        }
        if epochs.last().is_none_or(|it| it.entries.len() + it.moments.len() >= it.length) {
            epochs.drain(..epochs.len().saturating_sub(1));
            epochs.push(Epoch::of(m));
        }
        let Some(epoch) = epochs.last_mut() else { return };
        let globals = m.globals.iter().map(|(name, value)| (name.clone(), m.followed(value)));
        epoch.moments.push(Moment {
            entries: epoch.entries.len(),
            found: found.clone(),
            frames: Active::frames(stack).take(MAX_FRAMES).map(|it| it.site.clone()).collect(),
            globals: globals.collect(),
        });
    }

    pub(super) fn change_count(&self) -> usize {
        let journal = self.0.borrow();
        journal.forgotten + journal.recent.len()
    }

    pub(super) fn marks_since(&self, change_count: usize) -> Vec<Marked> {
        let journal = self.0.borrow();
        let changes = journal.recent.iter().skip(change_count.saturating_sub(journal.forgotten));
        changes.map(|&(elem, mark)| Marked { elem, mark, label: Name::default() }).collect()
    }

    pub(super) fn take_watched(&mut self) -> Vec<(ElementChange, Elem)> {
        self.0.borrow_mut().watched.as_mut().map(std::mem::take).unwrap_or_default()
    }
}

impl Journal {
    fn note(&mut self, store: &Store, change: Change<'_>) {
        let (elem, mark, watched) = match change {
            Change::Added(elem) => (elem, Some(Mark::Created), Some((ElementChange::New, elem))),
            Change::Removing(elem) => {
                (elem, Some(Mark::Deleted), Some((ElementChange::Delete, elem)))
            }
            Change::Retyped { old, new } => {
                (new, Some(Mark::Retyped), Some((ElementChange::Retype, old)))
            }
            Change::Redirected(elem) => (elem, Some(Mark::Redirected), None),
            Change::Attribute(elem, _) => (elem, None, Some((ElementChange::SetAttribute, elem))),
            Change::Renamed { elem, .. } => (elem, None, None),
            Change::Visited => return,
        };
        if self.recent.len() == 2 * MAX_MARKS {
            self.forgotten += self.recent.drain(..MAX_MARKS).len();
        }
        self.recent.extend(mark.map(|mark| (elem, mark)));
        self.watched.iter_mut().for_each(|pending| pending.extend(watched));
        if store.graph_id_of(elem) == self.graph.as_ref().map(GraphRef::id)
            && let Some(epoch) = self.epochs.last_mut()
        {
            epoch.note(store, change);
        }
    }
}

impl Epoch {
    /// The length grows with the graph, so that snapshots cost no more than the changes between.
    fn of(m: &Machine) -> Epoch {
        let mut epoch = Epoch { entries: Vec::new(), moments: Vec::new(), length: 0 };
        for root in [ClassId::NODE, ClassId::AEDGE] {
            // A ring starts with its newest element.
            let elements: Vec<_> = m.store.elements(m.graph.id(), root).collect();
            elements.into_iter().rev().for_each(|elem| epoch.note(&m.store, Change::Added(elem)));
        }
        epoch.length = 2 * epoch.entries.len() + EPOCH_LENGTH;
        epoch
    }

    fn note(&mut self, store: &Store, change: Change<'_>) {
        let name = |elem| Name::from(store.name(elem).to_string());
        let ends = |edge| Side::BOTH.map(|side| store.end(edge, side));
        let attribute =
            |elem, id| Some(Entry::Attribute(elem, id, store.attribute(elem, id).ok()?.detached()));
        let (entry, filled) = match change {
            Change::Added(elem) => {
                let ends = store.is_edge(elem).then(|| ends(elem));
                (Some(Entry::Added { elem, name: name(elem), ends }), Some(elem))
            }
            Change::Retyped { old, new } => (Some(Entry::Retyped { old, new }), Some(new)),
            Change::Removing(elem) => (Some(Entry::Removed(elem)), None),
            Change::Redirected(edge) => (Some(Entry::Redirected(edge, ends(edge))), None),
            Change::Attribute(elem, id) => (attribute(elem, id), None),
            Change::Renamed { elem, .. } => (Some(Entry::Renamed(elem, name(elem))), None),
            Change::Visited => (None, None),
        };
        self.entries.extend(entry);
        if let Some(elem) = filled {
            let attributes = &store.model().class(elem.class()).attributes;
            self.entries.extend(attributes.iter().filter_map(|&id| attribute(elem, id)));
        }
    }
}
