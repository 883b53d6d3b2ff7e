//! Matches as values: a tree with one node for each instance of a pattern.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use graphlet_analysis::ir::{MatchClassId, MatchType, Name, Program, Type};

use super::part::Part;
use crate::graph::{Elem, ElemMap};
use crate::machine::{Machine, Slot};
use crate::value::Value;

/// A match of a rule, of a nested pattern or subpattern, or a value of a match class.
pub struct Match {
    pub(super) shape: Rc<Shape>,
    /// The pattern's frame.
    pub(super) slots: RefCell<Box<[Value]>>,
    /// The matches of each of the pattern's nested parts.
    pub(super) parts: RefCell<Vec<Vec<Rc<Match>>>>,
}

/// What all matches of one pattern have in common.
pub(super) struct Shape {
    /// None for an alternative's case, a subpattern and an unnamed iterated.
    pub(super) ty: Option<MatchType>,
    pub(super) name: Name,
    /// Nodes, then edges, then variables.
    pub(super) members: Vec<MatchMember>,
    pub(super) parts: Vec<(PartKind, Name)>,
    /// Its position among the cases of its alternative.
    pub(super) case: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct MatchMember {
    /// Empty for an anonymous element.
    pub(crate) name: Name,
    pub(crate) ty: Type,
    /// Whether the pattern matches it, unlike a variable or a `def` element.
    pub(crate) is_matched: bool,
    /// Whether this very pattern has found it, and was not given it.
    pub(crate) is_own: bool,
    pub(crate) slot: Slot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PartKind {
    Subpattern,
    Alternative,
    Iterated,
}

impl Match {
    pub(super) fn new(
        shape: Rc<Shape>,
        slots: Box<[Value]>,
        parts: Vec<Vec<Rc<Match>>>,
    ) -> Rc<Match> {
        Rc::new(Match { shape, slots: slots.into(), parts: parts.into() })
    }

    /// The match in the current frame, of a pattern without nested parts.
    pub(super) fn of_frame(m: &Machine, part: &Part) -> Rc<Match> {
        let slots = m.stack[m.base..][..part.frame_size].iter().map(Value::share).collect();
        Match::new(part.shape.clone(), slots, Vec::new())
    }

    /// Copies its frame into the current one.
    pub(super) fn load(&self, m: &mut Machine) {
        let frame = m.stack[m.base..].iter_mut();
        frame.zip(self.slots.borrow().iter()).for_each(|(slot, value)| slot.set(value.share()));
    }

    /// Takes the current frame as its own.
    pub(super) fn store(&self, m: &mut Machine) {
        let mut slots = self.slots.borrow_mut();
        let size = slots.len();
        slots.swap_with_slice(&mut m.stack[m.base..][..size]);
    }

    /// `match<class C>()`
    pub(crate) fn of_class(program: &Program, id: MatchClassId) -> Rc<Match> {
        let class = program.match_class(id);
        let member = |(slot, (name, ty)): (usize, &(Name, Type))| MatchMember {
            name: name.clone(),
            ty: ty.clone(),
            is_matched: false,
            is_own: false,
            slot: Slot(slot as u32),
        };
        let shape = Shape {
            ty: Some(MatchType::Class(id)),
            name: class.name.clone(),
            members: class.members.iter().enumerate().map(member).collect(),
            parts: Vec::new(),
            case: 0,
        };
        let slots = class.members.iter().map(|(_, ty)| Value::default_of(ty, &program.model));
        Match::new(shape.into(), slots.collect(), Vec::new())
    }

    pub(crate) fn match_type(&self) -> Option<&MatchType> {
        self.shape.ty.as_ref()
    }

    /// The name of its rule, subpattern, case, iterated or match class.
    pub(crate) fn name(&self) -> &Name {
        &self.shape.name
    }

    /// Nodes, then edges, then variables.
    pub(crate) fn members(&self) -> &[MatchMember] {
        &self.shape.members
    }

    pub(crate) fn find_member(&self, name: &str) -> Option<&MatchMember> {
        self.members().iter().find(|member| member.name == name)
    }

    /// The element or variable that has this name in the pattern.
    pub fn member(&self, name: &str) -> Option<Value> {
        self.find_member(name).map(|member| self.get(member))
    }

    #[inline]
    pub(crate) fn get(&self, member: &MatchMember) -> Value {
        self.slots.borrow()[member.slot.0 as usize].share()
    }

    /// Takes a value of the member's type.
    pub(crate) fn set(&self, member: &MatchMember, value: Value) {
        self.slots.borrow_mut()[member.slot.0 as usize] = value;
    }

    /// The nodes and edges that this pattern itself has matched.
    pub(crate) fn elements(&self) -> impl Iterator<Item = (&MatchMember, Elem)> {
        let matched = self.members().iter().filter(|member| member.is_matched);
        matched.filter_map(|member| Some((member, self.get(member).as_elem()?)))
    }

    /// The nested parts, each with its name and its matches: one, or any number for an iterated.
    pub(crate) fn parts(&self) -> Vec<(PartKind, Name, Vec<Rc<Match>>)> {
        let matches = self.parts.borrow();
        let parts = self.shape.parts.iter().zip(matches.iter());
        parts.map(|((kind, name), matches)| (*kind, name.clone(), matches.clone())).collect()
    }

    /// A copy whose members can change on their own. Nested matches are shared.
    pub(crate) fn cloned(&self) -> Rc<Match> {
        Match::new(self.shape.clone(), self.slots.borrow().clone(), self.parts.borrow().clone())
    }

    /// The same match in a copy of its graph.
    pub(crate) fn mapped(&self, copies: &ElemMap) -> Rc<Match> {
        let copy = |elem: &Elem| copies.get(elem).copied().unwrap_or(*elem);
        self.translated(&|value| match value {
            Value::Node(node) => Value::Node(copy(node)),
            Value::Edge(edge) => Value::Edge(copy(edge)),
            other => other.clone(),
        })
    }

    /// A copy with each value replaced, in nested matches too.
    pub(crate) fn translated(&self, translate: &dyn Fn(&Value) -> Value) -> Rc<Match> {
        let slots = self.slots.borrow();
        let slots = slots.iter().map(translate);
        let map_all =
            |part: &Vec<Rc<Match>>| part.iter().map(|inner| inner.translated(translate)).collect();
        let parts =
            crate::compute::with_stack(|| self.parts.borrow().iter().map(map_all).collect());
        Match::new(self.shape.clone(), slots.collect(), parts)
    }
}

impl Drop for Match {
    /// A recursive pattern's match may be a million deep, so it is taken apart in a loop.
    fn drop(&mut self) {
        let mut pending = std::mem::take(self.parts.get_mut());
        while let Some(part) = pending.pop() {
            for mut inner in part.into_iter().filter_map(Rc::into_inner) {
                pending.append(inner.parts.get_mut());
            }
        }
    }
}

impl fmt::Debug for Match {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "match<{}>", self.name())
    }
}
