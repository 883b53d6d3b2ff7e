//! An earlier state of the graph, in a machine of its own.

use std::rc::Rc;

use graphlet_analysis::ir::AttrId;
use rustc_hash::FxHashMap;

use super::Site;
use super::history::{Entry, Journal, Moment};
use crate::fault::Fault;
use crate::graph::{Elem, ElemMap, NewElement};
use crate::host::MemoryHost;
use crate::machine::Machine;
use crate::rules::Match;
use crate::value::Value;

pub(super) struct Past {
    /// Of its moment, among all that the journal has.
    pub(super) position: usize,
    pub(super) machine: Machine,
    pub(super) found: Rc<Match>,
    pub(super) frames: Vec<Rc<Site>>,
}

impl Journal {
    /// Oldest first, each with the entries that lead to it.
    pub(super) fn moments(&self) -> impl Iterator<Item = (&Moment, &[Entry])> {
        self.epochs.iter().flat_map(|epoch| {
            epoch.moments.iter().map(|moment| (moment, &epoch.entries[..moment.entries]))
        })
    }
}

impl Past {
    pub(super) fn at(present: &Machine, journal: &Journal, position: usize) -> Option<Past> {
        let (moment, entries) = journal.moments().nth(position)?;
        let name = present.store.graph_name(present.graph.id());
        let machine = Machine::new(present.program.clone(), name, Box::new(MemoryHost::default()));
        let mut replay =
            Replay { present, machine, copies: ElemMap::default(), values: FxHashMap::default() };
        entries.iter().try_for_each(|entry| replay.apply(entry)).ok()?;
        // Values come last, since they may refer to elements that are added after them.
        for ((elem, attribute), value) in std::mem::take(&mut replay.values) {
            if let Some(&copy) = replay.copies.get(&elem) {
                let value = replay.translate(value);
                replay.machine.store.set_attribute(copy, attribute, value).ok();
            }
        }
        for (name, value) in &moment.globals {
            let value = replay.translate(value);
            replay.machine.globals.set(name, value);
        }
        let found = moment.found.translated(&|value| replay.translate(value));
        Some(Past { position, machine: replay.machine, found, frames: moment.frames.clone() })
    }
}

struct Replay<'a> {
    present: &'a Machine,
    machine: Machine,
    copies: ElemMap,
    values: FxHashMap<(Elem, AttrId), &'a Value>,
}

impl<'a> Replay<'a> {
    fn apply(&mut self, entry: &'a Entry) -> Result<(), Fault> {
        let (store, copies) = (&mut self.machine.store, &mut self.copies);
        let copy = |elem: &Elem| {
            copies.get(elem).copied().ok_or_else(|| Fault::new("the history has a gap"))
        };
        match entry {
            Entry::Added { elem, name, ends } => {
                let ends = ends
                    .map(|[source, target]| Ok::<_, Fault>([copy(&source)?, copy(&target)?]))
                    .transpose()?;
                let new = NewElement { class: elem.class(), ends, like: None, name: Some(name) };
                copies.insert(*elem, store.add(self.machine.graph.id(), new)?);
            }
            Entry::Removed(elem) => {
                copies.remove(elem).into_iter().for_each(|copy| store.remove(copy))
            }
            Entry::Retyped { old, new } => {
                let retyped = store.retype(copy(old)?, new.class())?;
                copies.remove(old);
                copies.insert(*new, retyped);
            }
            Entry::Redirected(edge, ends) => {
                store.redirect(copy(edge)?, ends.map(|end| copy(&end).ok()))?
            }
            Entry::Attribute(elem, attribute, value) => {
                self.values.extend([((*elem, *attribute), value)])
            }
            Entry::Renamed(elem, name) => store.rename(copy(elem)?, name)?,
        }
        Ok(())
    }

    /// Graphs, objects and matches have no history, so they become their present text.
    fn translate(&self, value: &Value) -> Value {
        match value {
            Value::Node(elem) | Value::Edge(elem) => {
                self.copies.get(elem).map_or(Value::Null, |&copy| self.machine.store.value(copy))
            }
            Value::Graph(_) | Value::Object(_) | Value::Match(_) => self.present.text(value).into(),
            Value::Map(map) => {
                let entries = map.items();
                let entries =
                    entries.iter().map(|(key, value)| (self.translate(key), self.translate(value)));
                Value::map(map.ty().clone(), entries)
            }
            _ => match value.container_type().zip(value.to_vec()) {
                Some((ty, entries)) => {
                    Value::collection(ty.clone(), entries.iter().map(|it| self.translate(it)))
                }
                None => value.clone(),
            },
        }
    }
}
