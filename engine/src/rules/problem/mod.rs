//! One pattern as a search problem: variables, the edges that link them, and checks.

mod build;
mod comparison;
mod conditions;
mod keys;
mod witnesses;

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use graphlet_analysis::ir::{ClassId, Name};

pub(super) use comparison::{Comparison, Term, Within};
pub(super) use keys::Key;

use super::part::Part;
use super::plan::Plans;
use crate::compute::{Eval, IndexAccess, Source};
use crate::fault::Place;
use crate::machine::Slot;

/// A variable's position in its problem, and the register that holds its element in a search.
pub(super) type VarId = usize;

pub(super) struct Problem {
    pub(super) vars: Vec<Var>,
    pub(super) links: Vec<Link>,
    pub(super) checks: Vec<Check>,
    pub(super) keys: Vec<Key>,
    /// Whether only the existence of a match counts, so that any order of search will do.
    pub(super) is_guard: bool,
    /// The variables whose elements nested patterns must keep off.
    pub(super) locked: Vec<VarId>,
    /// Whether each match takes an element that no other part of the match can have.
    pub(super) consumes: bool,
    /// For each nested part that a rule cannot do without, the patterns of which one must match.
    pub(super) required: Vec<Vec<Rc<Part>>>,
    pub(super) plans: Plans,
}

pub(super) struct Var {
    pub(super) name: Name,
    pub(super) class: ClassId,
    pub(super) is_edge: bool,
    /// Whether it accepts each class.
    pub(super) accepts: Arc<[bool]>,
    /// None for a witness: an element of an independent or subpattern, which only guides the search.
    pub(super) slot: Option<Slot>,
    pub(super) supply: Supply,
    pub(super) priority: Option<i32>,
    /// The variables that cannot have the same element.
    pub(super) distinct: Vec<VarId>,
    pub(super) isolation: Option<Isolation>,
    /// False if a rule's rewrite part and its `return` can do without its element.
    pub(super) is_read_by_rewrite: bool,
    pub(super) place: Place,
}

/// How a variable keeps off the elements of the enclosing patterns.
#[derive(Clone)]
pub(super) enum Isolation {
    /// Off all that are locked, but for these.
    AllBut(Vec<Slot>),
    Only(Vec<Slot>),
}

/// Where a variable's candidates come from.
#[derive(Clone)]
pub(super) enum Supply {
    Graph,
    /// It is in its slot already.
    Given(IfNull),
    /// Computed from the variables listed.
    Computed(Rc<Candidates>, Vec<VarId>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum IfNull {
    Fault,
    Search,
    /// It has no edges.
    Ignore,
}

pub(super) enum Candidates {
    Storage(Source),
    MapEntry { map: Source, key: Source },
    Index(IndexAccess),
    Named(Source),
    Unique(Source),
    Value(Source),
}

/// An edge variable with the variables at its source and target.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) edge: VarId,
    pub(super) ends: [Option<VarId>; 2],
    pub(super) either_way: bool,
}

pub(super) struct Check {
    pub(super) test: Test,
    /// The share of the partial matches that it is expected to pass.
    pub(super) passes: f64,
    /// The variables that must be bound first.
    pub(super) needs: Vec<VarId>,
    pub(super) place: Place,
}

pub(super) enum Test {
    /// With the same condition in a form that needs no frame, if it has one.
    Condition(Eval<bool>, Option<Comparison<Slot>>),
    /// `typeof`: the first element is an instance of the class of the second.
    InstanceOf(Slot, Slot),
    /// The node has no edges but these.
    Exact(VarId, Vec<VarId>),
    /// The nodes have no edges among them but these.
    Induced(Vec<VarId>, Vec<VarId>),
    Guard(Box<Guard>),
}

pub(super) struct Guard {
    pub(super) part: Rc<Part>,
    pub(super) negative: bool,
    pub(super) breaks: bool,
    pub(super) locks_path: bool,
    /// Elements that it locks beyond its own: its subpatterns' arguments, or the whole path's.
    pub(super) also_locks: Vec<Slot>,
    /// Keeps the match of an independent that yields.
    pub(super) result: Option<Slot>,
    /// The variables that stand for all that an independent asks. Once they are bound, it holds.
    pub(super) proof: Option<Range<VarId>>,
}

impl Problem {
    pub(super) fn candidates(&self, var: VarId) -> Option<&Candidates> {
        match &self.vars[var].supply {
            Supply::Computed(candidates, _) => Some(candidates),
            _ => None,
        }
    }

    /// The variables that a match consists of, with their slots.
    pub(super) fn slots(&self) -> impl Iterator<Item = (VarId, Slot)> {
        self.vars.iter().enumerate().filter_map(|(id, var)| Some((id, var.slot?)))
    }
}
