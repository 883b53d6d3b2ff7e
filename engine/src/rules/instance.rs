//! A matched pattern as yields and rewrites walk it, wherever it is kept.

use std::rc::Rc;

use smallvec::SmallVec;

use super::matches::Match;
use super::packed::Packed;
use super::part::{Capture, Part};
use crate::compute::with_stack;
use crate::fault::Fault;
use crate::machine::{Machine, Slot};

#[derive(Clone, Copy)]
pub(super) enum Instance<'a> {
    /// It is in the current frame, and has no nested parts.
    Bare,
    Packed(&'a Packed, usize),
    Tree(&'a Match),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    FirstToLast,
    LastToFirst,
}

/// Why a nested instance is visited.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Visit {
    Yield,
    /// What that changes in its frame is seen only if its match is a value.
    Rewrite,
}

impl Instance<'_> {
    /// Visits the instances of one of the children of `part`, which is its pattern.
    #[inline]
    pub(super) fn for_each_nested(
        self,
        m: &mut Machine,
        (part, child): (&Part, usize),
        order: Order,
        mut visit: impl FnMut(&mut Machine, &Part, Instance) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        match self {
            Instance::Bare => Ok(()),
            Instance::Packed(packed, at) => {
                let mut visit =
                    |inner| visit(m, packed.part(inner), Instance::Packed(packed, inner));
                let mut nested = packed.nested(at, child);
                match order {
                    Order::FirstToLast => nested.try_for_each(visit),
                    Order::LastToFirst => nested
                        .collect::<SmallVec<[_; 4]>>()
                        .iter()
                        .rev()
                        .try_for_each(|&it| visit(it)),
                }
            }
            Instance::Tree(found) => {
                let nested = &found.parts.borrow()[child];
                (0..nested.len()).try_for_each(|at| {
                    let inner = &nested
                        [if order == Order::FirstToLast { at } else { nested.len() - 1 - at }];
                    let pattern = part.children[child].case(m, inner.shape.case);
                    visit(m, &pattern, Instance::Tree(inner))
                })
            }
        }
    }

    /// The instances of a child, as values.
    pub(super) fn nested_trees(self, child: usize) -> Vec<Rc<Match>> {
        match self {
            Instance::Bare => Vec::new(),
            Instance::Packed(packed, at) => {
                packed.nested(at, child).map(|it| packed.tree(it)).collect()
            }
            Instance::Tree(found) => found.parts.borrow()[child].clone(),
        }
    }

    /// Puts its variables into the current frame.
    #[inline]
    pub(super) fn load(self, m: &mut Machine) {
        match self {
            Instance::Bare => {}
            Instance::Packed(packed, at) => packed.load(m, at, std::mem::take),
            Instance::Tree(found) => found.load(m),
        }
    }

    /// Keeps the variables of the current frame.
    #[inline]
    pub(super) fn store(self, m: &mut Machine) {
        match self {
            Instance::Bare => {}
            Instance::Packed(packed, at) => packed.store(m, at),
            Instance::Tree(found) => found.store(m),
        }
    }

    /// Runs `work` in a frame of its own. `shared` tells what comes in from the current frame, and
    /// what goes back.
    #[inline]
    pub(super) fn inside(
        self,
        m: &mut Machine,
        part: &Part,
        visit: Visit,
        shared: impl Iterator<Item = Capture> + Clone,
        work: impl FnOnce(&mut Machine) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let outer = m.base;
        let saved = m.push_frame(part.frame_size);
        let inner = m.base;
        match self {
            Instance::Packed(packed, at) => packed.load(m, at, |value| value.share()),
            _ => self.load(m),
        }
        for capture in shared.clone() {
            m.copy_value(outer + capture.outer.0 as usize, inner + capture.inner.0 as usize);
        }
        let result = with_stack(|| work(m));
        for capture in shared.filter(|capture| capture.is_def) {
            m.copy_value(inner + capture.inner.0 as usize, outer + capture.outer.0 as usize);
        }
        if visit == Visit::Yield || matches!(self, Instance::Tree(_)) {
            self.store(m);
        }
        m.pop_frame(saved);
        result
    }
}

/// A subpattern's `def` parameters from `first` on, shared with the caller's `outputs`.
pub(super) fn outputs(outputs: &[Slot], first: u32) -> impl Iterator<Item = Capture> + Clone {
    let capture = |(&outer, inner)| Capture { outer, inner: Slot(inner), is_def: true };
    outputs.iter().zip(first..).map(capture)
}
