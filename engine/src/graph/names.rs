//! The persistent names of elements. An automatic one such as `$1A` is a number until it is printed.

use std::fmt;

use graphlet_analysis::ir::{ClassId, Name};
use rustc_hash::FxHashMap;

use super::arena::{Flag, Index, Record};
use super::by_number::ByNumber;
use super::log::{Change, Undo};
use super::{Elem, GraphId, Store};
use crate::fault::{Fault, fail};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ElemName<'a> {
    Number(u32),
    Text(&'a str),
}

impl<'a> ElemName<'a> {
    fn parse(name: &'a str) -> ElemName<'a> {
        let digits = name.strip_prefix('$').filter(|digits| {
            let canonical = digits.len() == 1 || !digits.starts_with('0');
            canonical && digits.bytes().all(|digit| matches!(digit, b'0'..=b'9' | b'A'..=b'F'))
        });
        let number = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        number.map_or(ElemName::Text(name), ElemName::Number)
    }
}

impl fmt::Display for ElemName<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            ElemName::Number(number) => write!(out, "${number:X}"),
            ElemName::Text(text) => out.write_str(text),
        }
    }
}

/// The names that are not numbers, of all graphs.
#[derive(Default)]
pub(super) struct Texts {
    texts: Vec<Name>,
    free: Vec<u32>,
}

impl Texts {
    #[inline(never)]
    fn release(&mut self, position: u32) {
        self.texts[position as usize] = Name::default();
        self.free.push(position);
    }
}

/// The names of one graph.
#[derive(Default)]
pub(super) struct Names {
    next: u32,
    /// Numbers below this may have been chosen by hand, so they are looked up before use.
    chosen_below: u64,
    /// Each is built at its first look-up.
    by_number: Option<ByNumber>,
    by_text: Option<FxHashMap<Name, Index>>,
}

impl Names {
    /// Whether changes have any table to keep up.
    #[inline(always)]
    pub(super) fn has_tables(&self) -> bool {
        self.by_number.is_some() || self.by_text.is_some()
    }
}

impl Store {
    /// A deleted element keeps its name while it stays readable.
    pub(crate) fn name(&self, elem: Elem) -> ElemName<'_> {
        match self.arena.get(elem) {
            Some(record) if !record.has(Flag::TextName) => ElemName::Number(record.name),
            Some(record) => ElemName::Text(&self.texts.texts[record.name as usize]),
            None => ElemName::Text("(deleted)"),
        }
    }

    pub(crate) fn element_named(&mut self, graph: GraphId, name: &str) -> Option<Elem> {
        let index = match ElemName::parse(name) {
            ElemName::Number(number) => self.by_number(graph).get(number),
            ElemName::Text(text) => self.by_text(graph).get(text).copied(),
        };
        index.map(|index| self.elem_at(index))
    }

    fn by_number(&mut self, graph: GraphId) -> &ByNumber {
        let built = self.graphs[graph.index()].names.by_number.take().unwrap_or_else(|| {
            let number = |elem: Elem| match self.name(elem) {
                ElemName::Number(number) => Some((number, elem.index())),
                ElemName::Text(_) => None,
            };
            let count = self.count(graph, ClassId::NODE) + self.count(graph, ClassId::AEDGE);
            let mut table = ByNumber::expecting(count);
            self.all_elements(graph).filter_map(number).for_each(|(it, at)| table.insert(it, at));
            table
        });
        self.graphs[graph.index()].names.by_number.insert(built)
    }

    fn by_text(&mut self, graph: GraphId) -> &FxHashMap<Name, Index> {
        let built = self.graphs[graph.index()].names.by_text.take().unwrap_or_else(|| {
            let text = |elem: Elem| match self.name(elem) {
                ElemName::Number(_) => None,
                ElemName::Text(text) => Some((text.into(), elem.index())),
            };
            self.all_elements(graph).filter_map(text).collect()
        });
        self.graphs[graph.index()].names.by_text.insert(built)
    }

    pub(super) fn check_name_free(&mut self, graph: GraphId, name: &str) -> Result<(), Fault> {
        if self.element_named(graph, name).is_some() {
            fail!("the name \"{name}\" is already used in this graph");
        }
        Ok(())
    }

    pub(crate) fn rename(&mut self, elem: Elem, name: &str) -> Result<(), Fault> {
        let Some(graph) = self.graph_id_of(elem) else { return Err(self.deleted(elem)) };
        if self.name(elem) == ElemName::parse(name) {
            return Ok(());
        }
        self.check_name_free(graph, name)?;
        let old = self.watched.then(|| self.name(elem).to_string());
        self.withdraw_name(graph, elem);
        self.free_name(&{ self.arena[elem.index()] });
        self.give_name(graph, elem, name);
        self.enter_name(graph, elem);
        if let Some(old) = old {
            self.announce(Change::Renamed { elem, old: &old });
            self.log.push_for(graph, Undo::Renamed(elem, old.into()));
        }
        Ok(())
    }

    /// Names all elements `$0`, `$1` and so on, in the order of a listing.
    pub(crate) fn renumber(&mut self, graph: GraphId) {
        self.graphs[graph.index()].names = Names::default();
        for class in [self.subclasses(ClassId::NODE), self.subclasses(ClassId::AEDGE)].concat() {
            let (mut index, count) = self.class_ring(graph, class);
            for _ in 0..count {
                self.free_name(&{ self.arena[index] });
                self.arena[index].set(Flag::TextName, false);
                self.name_automatically(graph, self.elem_at(index));
                index = self.reading().next_in_class(index);
            }
        }
    }

    /// Frees the tables that look-ups by name have built, so that changes need not keep them up.
    pub(crate) fn forget_name_tables(&mut self, graph: GraphId) {
        let names = &mut self.graphs[graph.index()].names;
        // Past the numbers that are taken, the next automatic name may need no table.
        if let Some(taken) = names.by_number.take() {
            while names.next < u32::MAX && taken.get(names.next).is_some() {
                names.next += 1;
            }
        }
        names.by_text = None;
    }

    pub(super) fn name_automatically(&mut self, graph: GraphId, elem: Elem) {
        self.arena[elem.index()].name = self.next_number(graph);
    }

    /// Takes the number of the next automatic name.
    #[inline(always)]
    pub(super) fn next_number(&mut self, graph: GraphId) -> u32 {
        let names = &mut self.graphs[graph.index()].names;
        let number = names.next;
        if u64::from(number) < names.chosen_below || number == u32::MAX {
            return self.next_free_number(graph);
        }
        names.next += 1;
        number
    }

    #[inline(never)]
    fn next_free_number(&mut self, graph: GraphId) -> u32 {
        let mut number = self.graphs[graph.index()].names.next;
        let taken = self.by_number(graph);
        while taken.get(number).is_some() {
            number = number.wrapping_add(1);
        }
        let names = &mut self.graphs[graph.index()].names;
        names.next = number.wrapping_add(1);
        if names.next == 0 {
            names.chosen_below = u64::MAX;
        }
        number
    }

    /// Sets the name of a record that is not entered under another.
    pub(super) fn give_name(&mut self, graph: GraphId, elem: Elem, name: &str) {
        match ElemName::parse(name) {
            ElemName::Number(number) => self.give_number(graph, elem, number),
            ElemName::Text(text) => self.give_text(elem, text.into()),
        }
    }

    fn give_number(&mut self, graph: GraphId, elem: Elem, number: u32) {
        let record = &mut self.arena[elem.index()];
        record.name = number;
        record.set(Flag::TextName, false);
        let names = &mut self.graphs[graph.index()].names;
        names.chosen_below = names.chosen_below.max(u64::from(number) + 1);
    }

    fn give_text(&mut self, elem: Elem, text: Name) {
        let Texts { texts, free } = &mut self.texts;
        let position = free.pop().unwrap_or_else(|| {
            texts.push(Name::default());
            texts.len() as u32 - 1
        });
        texts[position as usize] = text;
        let record = &mut self.arena[elem.index()];
        record.name = position;
        record.set(Flag::TextName, true);
    }

    pub(super) fn copy_name(&mut self, graph: GraphId, from: Elem, to: Elem) {
        let record @ Record { name, .. } = self.arena[from.index()];
        if !record.has(Flag::TextName) {
            self.give_number(graph, to, name);
        } else {
            self.give_text(to, self.texts.texts[name as usize].clone());
        }
    }

    pub(super) fn take_over_name(&mut self, graph: GraphId, old: Elem, new: Elem) {
        self.free_name(&{ self.arena[new.index()] });
        self.copy_name(graph, old, new);
        self.enter_name(graph, new);
    }

    #[inline(always)]
    pub(super) fn free_name(&mut self, record: &Record) {
        if record.has(Flag::TextName) {
            self.texts.release(record.name);
        }
    }

    #[inline(always)]
    pub(super) fn enter_name(&mut self, graph: GraphId, elem: Elem) {
        let (names, record) = (&mut self.graphs[graph.index()].names, &self.arena[elem.index()]);
        if !record.has(Flag::TextName) {
            if let Some(table) = &mut names.by_number {
                table.insert(record.name, elem.index());
            }
        } else if let Some(table) = &mut names.by_text {
            table.insert(self.texts.texts[record.name as usize].clone(), elem.index());
        }
    }

    #[inline(always)]
    pub(super) fn withdraw_name(&mut self, graph: GraphId, elem: Elem) {
        let (names, record) = (&mut self.graphs[graph.index()].names, &self.arena[elem.index()]);
        if !record.has(Flag::TextName) {
            if let Some(table) = &mut names.by_number {
                table.remove(record.name);
            }
        } else if let Some(table) = &mut names.by_text {
            table.remove(&self.texts.texts[record.name as usize]);
        }
    }
}
