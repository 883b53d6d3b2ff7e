//! Rewriting: a pattern's rewrite part as a list of operations, run in the frame of its match.

mod compile;
mod subpatterns;

use std::rc::Rc;

use graphlet_analysis::ir::{ClassId, LocalId};
use smallvec::SmallVec;
use subpatterns::Creation;

use super::instance::{self, Instance, Order, Visit};
use super::part::{Part, Rule};
use crate::compute::{Eval, Source};
use crate::fault::{Blame, Fault, Place, fail};
use crate::graph::{Elem, NewElement};
use crate::machine::{Machine, Slot};
use crate::value::Value;

pub(super) struct Rewrite {
    /// Each with the place to blame.
    changes: Box<[(Op, Place)]>,
    /// A rule's own `emit`s and `exec`s, which follow all changes and all deferred `exec`s.
    effects: Box<[Effect]>,
    /// The locals that it uses.
    pub(super) locals: Vec<LocalId>,
}

/// The common operations are spelt out, so that the loop over them stays small.
enum Op {
    Run(Eval<()>),
    AddNode(Slot, ClassId),
    AddEdge(Slot, ClassId, [Slot; 2]),
    RemoveEdge(Slot),
    RemoveNode(Slot),
    Rare(Box<Rare>),
}

enum Rare {
    /// A node or edge whose class, and perhaps attributes, are those of another element.
    AddLike(Slot, Likeness, Option<[Slot; 2]>),
    Retype {
        new: Slot,
        class: Class,
        old: Slot,
        merged: Box<[Slot]>,
    },
    Redirect(Slot, [Option<Slot>; 2]),
    /// Rewrites the matches of an iterated or an alternative.
    Nested(usize),
    Usage {
        child: usize,
        args: Box<[Source]>,
        outputs: Box<[Slot]>,
    },
    AddSubpattern(Creation),
    RemoveSubpattern(usize),
    Defer(Rc<Eval<()>>),
}

impl From<Rare> for Op {
    fn from(rare: Rare) -> Op {
        Op::Rare(rare.into())
    }
}

#[derive(Clone, Copy)]
enum Class {
    Fixed(ClassId),
    Of(Slot),
}

#[derive(Clone, Copy)]
enum Likeness {
    ClassOf(Slot),
    Clone(Slot),
    Copy(Slot),
}

enum Effect {
    Emit(Eval<()>),
    Exec(Eval<()>),
}

/// An `exec` of a nested pattern, with its frame. It runs when the whole rule has been rewritten.
pub(super) struct Deferred(Rc<Eval<()>>, Vec<Value>);

impl Rule {
    /// Rewrites the match in the current frame, and pushes what the rule returns.
    #[inline(always)]
    pub(super) fn rewrite(&self, m: &mut Machine, found: Instance) -> Result<(), Fault> {
        if let Some(rewrite) = &self.part.rewrite {
            if self.part.children.is_empty() {
                rewrite.change(m, &self.part, found)?;
            } else {
                rewrite.change_tree(m, &self.part, found)?;
            }
            for effect in &rewrite.effects {
                match effect {
                    Effect::Emit(emit) => emit(m)?,
                    Effect::Exec(exec) => execute(m, exec)?,
                }
            }
        }
        for value in &self.returns {
            value.push(m)?;
        }
        Ok(())
    }
}

/// Runs an `exec`, which may be long and may call its own rule.
fn execute(m: &mut Machine, exec: &Eval<()>) -> Result<(), Fault> {
    let holds = m.store.swap_holds(Default::default());
    let result = m.nested(|m| exec(m));
    m.store.swap_holds(holds);
    result
}

impl Rewrite {
    pub(super) fn is_empty(&self) -> bool {
        self.changes.is_empty() && self.effects.is_empty()
    }

    /// The changes of a rule with nested parts, and then the `exec`s of those.
    fn change_tree(&self, m: &mut Machine, part: &Part, found: Instance) -> Result<(), Fault> {
        let earlier = m.rules.deferred.len();
        m.store.hold_deleted();
        let result = self.change(m, part, found);
        m.store.release_deleted();
        let deferred = m.rules.deferred.split_off(earlier);
        result?;
        deferred.into_iter().try_for_each(|Deferred(exec, frame)| {
            let start = m.stack.len();
            m.stack.extend(frame);
            let saved = m.push_frame_from(start, 0);
            let result = execute(m, &exec);
            m.pop_frame(saved);
            result
        })
    }

    fn change(&self, m: &mut Machine, part: &Part, found: Instance) -> Result<(), Fault> {
        for (op, place) in &self.changes {
            match *op {
                Op::Run(ref code) => code(m).at(place)?,
                Op::AddNode(slot, class) => {
                    let node = m.store.add_node(m.graph.id(), class);
                    m.slot_mut(slot).set_elem(node, false);
                }
                Op::AddEdge(slot, class, ends) => {
                    let [source, target] = ends.map(|end| m.slot(end).as_elem());
                    let joined =
                        source.zip(target).and_then(|ends| m.store.join(class, ends.into()));
                    let slowly = || add_between(m, NewElement::of(class), Some(ends)).at(place);
                    let edge = joined.map_or_else(slowly, Ok)?;
                    m.slot_mut(slot).set_elem(edge, true);
                }
                Op::RemoveEdge(slot) => {
                    if !m.slot(slot).as_elem().is_some_and(|edge| m.store.remove_edge(edge)) {
                        remove(m, slot).at(place)?;
                    }
                }
                Op::RemoveNode(slot) => remove(m, slot).at(place)?,
                Op::Rare(ref rare) => rare.run(m, part, found).at(place)?,
            }
        }
        Ok(())
    }
}

/// Adds any element. Its ends may have been retyped since the match, and if one has been deleted,
/// so is the new edge.
#[inline(never)]
fn add_between(m: &mut Machine, new: NewElement, ends: Option<[Slot; 2]>) -> Result<Elem, Fault> {
    let Some([source, target]) = ends else { return m.store.add(m.graph.id(), new) };
    match living(m, source)?.zip(living(m, target)?) {
        Some(ends) => m.store.add(m.graph.id(), NewElement { ends: Some(ends.into()), ..new }),
        None => Ok(m.store.add_deleted(m.graph.id(), new.class)),
    }
}

#[inline(never)]
fn remove(m: &mut Machine, slot: Slot) -> Result<(), Fault> {
    living(m, slot).map(|elem| elem.into_iter().for_each(|elem| m.store.remove(elem)))
}

/// The element in the slot, or what it has been retyped to. None if it has been deleted.
#[inline(always)]
fn living(m: &Machine, slot: Slot) -> Result<Option<Elem>, Fault> {
    element(m, slot).map(|elem| m.store.successor(elem))
}

#[inline(always)]
fn element(m: &Machine, slot: Slot) -> Result<Elem, Fault> {
    match m.slot(slot).as_elem() {
        Some(elem) => Ok(elem),
        None => fail!("a node or edge of the rewrite part is null"),
    }
}

impl Rare {
    #[inline(never)]
    fn run(&self, m: &mut Machine, part: &Part, found: Instance) -> Result<(), Fault> {
        match *self {
            Rare::AddLike(slot, likeness, ends) => add_like(m, slot, likeness, ends)?,
            Rare::Retype { new, class, old, ref merged } => {
                let class = match class {
                    Class::Fixed(class) => class,
                    Class::Of(like) => element(m, like)?.class(),
                };
                let retyped = match living(m, old)? {
                    Some(old) => m.store.retype(old, class)?,
                    None => m.store.add_deleted(m.graph.id(), class),
                };
                m.set_slot(new, m.store.value(retyped));
                for &other in merged {
                    if let Some(other) = living(m, other)? {
                        m.store.merge(retyped, other)?;
                    }
                }
            }
            Rare::Redirect(edge, [source, target]) => {
                let end = |slot: Option<Slot>| {
                    slot.map(|slot| living(m, slot)?.map_or_else(|| element(m, slot), Ok))
                        .transpose()
                };
                let ends = [end(source)?, end(target)?];
                living(m, edge)?.map(|edge| m.store.redirect(edge, ends)).transpose()?;
            }
            Rare::Nested(child) => {
                found.for_each_nested(m, (part, child), Order::FirstToLast, |m, part, inner| {
                    let captures = part.captures.iter().copied();
                    inner.inside(m, part, Visit::Rewrite, captures, |m| part.change(m, inner))
                })?;
            }
            Rare::Usage { child, ref args, ref outputs } => {
                found.for_each_nested(m, (part, child), Order::FirstToLast, |m, part, inner| {
                    rewrite_usage(m, part, inner, args, outputs)
                })?;
            }
            Rare::AddSubpattern(ref creation) => creation.run(m)?,
            Rare::RemoveSubpattern(child) => {
                found.nested_trees(child).iter().for_each(|inner| subpatterns::remove(m, inner))
            }
            Rare::Defer(ref exec) => {
                let frame = m.stack[m.base..][..part.frame_size].to_vec();
                m.rules.deferred.push(Deferred(exec.clone(), frame));
            }
        }
        Ok(())
    }
}

fn add_like(
    m: &mut Machine,
    slot: Slot,
    likeness: Likeness,
    ends: Option<[Slot; 2]>,
) -> Result<(), Fault> {
    let (Likeness::ClassOf(like) | Likeness::Clone(like) | Likeness::Copy(like)) = likeness;
    let like = element(m, like)?;
    let original = (!matches!(likeness, Likeness::ClassOf(_))).then_some(like);
    let elem = add_between(m, NewElement { like: original, ..NewElement::of(like.class()) }, ends)?;
    if let Likeness::Copy(_) = likeness {
        m.copy_objects_of(elem)?;
    }
    m.set_slot(slot, m.store.value(elem));
    Ok(())
}

fn rewrite_usage(
    m: &mut Machine,
    part: &Part,
    found: Instance,
    args: &[Source],
    outputs: &[Slot],
) -> Result<(), Fault> {
    let [_, first_param, first_output] = part.signature;
    let args: SmallVec<[_; 2]> = args.iter().map(|arg| arg.get(m)).collect::<Result<_, _>>()?;
    let result =
        found.inside(m, part, Visit::Rewrite, instance::outputs(outputs, first_output), |m| {
            args.into_iter().zip(first_param..).for_each(|(arg, slot)| m.set_slot(Slot(slot), arg));
            part.change(m, found)
        });
    result.map_err(|fault| fault.inside("pattern", &part.shape.name))
}

impl Part {
    /// Rewrites a nested match whose frame is the current one.
    fn change(&self, m: &mut Machine, found: Instance) -> Result<(), Fault> {
        m.poll()?;
        self.rewrite.as_ref().map_or(Ok(()), |rewrite| rewrite.change(m, self, found))
    }
}
