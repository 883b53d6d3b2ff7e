//! Matches in two flat vectors. They yield and are rewritten here, in a fraction of the time and
//! memory that trees would take, and become trees only for code that takes them as values.

use std::cell::RefCell;
use std::rc::Rc;

use super::matches::Match;
use super::part::Part;
use crate::machine::Machine;
use crate::value::Value;

#[derive(Default)]
pub(super) struct Packed {
    /// The outermost instance of each match.
    roots: Vec<u32>,
    instances: Vec<Instance>,
    slots: RefCell<Vec<Value>>,
    /// Whether any of its patterns yields, and whether any takes nested matches as values.
    pub(super) has_yields: bool,
    pub(super) needs_trees: bool,
}

/// An instance of a pattern. It comes before those nested in it, which come in their order.
struct Instance {
    part: Rc<Part>,
    /// Where its own slots start.
    slots: u32,
    /// How many patterns are around it, and its position among the children of the innermost.
    depth: u32,
    child: u32,
    /// The first instance that is not nested in it.
    end: u32,
}

impl Packed {
    pub(super) fn len(&self) -> usize {
        self.roots.len()
    }

    #[inline]
    pub(super) fn root(&self, position: usize) -> usize {
        self.roots[position] as usize
    }

    /// Adds an instance with the frame that starts at `base`. One at depth 0 begins a match.
    #[inline]
    pub(super) fn push(
        &mut self,
        m: &Machine,
        part: &Rc<Part>,
        base: usize,
        [depth, child]: [u32; 2],
    ) {
        let (slots, at) = (self.slots.get_mut(), self.instances.len() as u32);
        self.roots.extend((depth == 0).then_some(at));
        let instance =
            Instance { part: part.clone(), slots: slots.len() as u32, depth, child, end: at + 1 };
        self.instances.push(instance);
        slots.extend(part.own_slots.iter().map(|slot| m.stack[base + slot.0 as usize].share()));
        self.has_yields |= part.yields.has_own;
        self.needs_trees |= part.yields.needs_trees();
    }

    /// Due after the last instance of a match that has nested ones.
    pub(super) fn end_match(&mut self) {
        let root = self.roots.last().map_or(0, |&root| root as usize);
        for at in (root..self.instances.len()).rev() {
            let Instance { depth, mut end, .. } = self.instances[at];
            while let Some(inner) = self.instances.get(end as usize).filter(|it| it.depth > depth) {
                end = inner.end;
            }
            self.instances[at].end = end;
        }
    }

    #[inline]
    pub(super) fn part(&self, at: usize) -> &Part {
        &self.instances[at].part
    }

    /// The instances of one of an instance's children.
    #[inline]
    pub(super) fn nested(&self, at: usize, child: usize) -> impl Iterator<Item = usize> {
        let end = self.instances[at].end as usize;
        let within = move |inner: usize| (inner < end).then_some(inner);
        std::iter::successors(within(at + 1), move |&it| within(self.instances[it].end as usize))
            .skip_while(move |&inner| (self.instances[inner].child as usize) < child)
            .take_while(move |&inner| self.instances[inner].child as usize == child)
    }

    /// Puts an instance's own slots into the current frame. `fetch` takes or copies each.
    #[inline(always)]
    pub(super) fn load(&self, m: &mut Machine, at: usize, fetch: impl Fn(&mut Value) -> Value) {
        let Instance { ref part, slots: start, .. } = self.instances[at];
        let (frame, kept) =
            (&mut m.stack[m.base..], &mut self.slots.borrow_mut()[start as usize..]);
        for (slot, value) in part.own_slots.iter().zip(kept) {
            let slot = &mut frame[slot.0 as usize];
            match *value {
                Value::Node(node) => slot.set_elem(node, false),
                Value::Edge(edge) => slot.set_elem(edge, true),
                _ => slot.set(fetch(value)),
            }
        }
        for &(child, slot) in &part.yields.counts {
            m.set_slot(slot, Value::Int(self.nested(at, child).count() as i32));
        }
    }

    /// Takes them back.
    #[inline]
    pub(super) fn store(&self, m: &Machine, at: usize) {
        let Instance { ref part, slots: start, .. } = self.instances[at];
        for (&slot, value) in
            part.own_slots.iter().zip(&mut self.slots.borrow_mut()[start as usize..])
        {
            value.set(m.slot(slot).share());
        }
    }

    /// An instance and those nested in it, as a value.
    pub(super) fn tree(&self, at: usize) -> Rc<Match> {
        let Instance { depth: outermost, end, .. } = self.instances[at];
        // The instances whose nested ones are still to come, outermost first.
        let mut open: Vec<Unfinished> = Vec::new();
        for instance in &self.instances[at..end as usize] {
            close(&mut open, (instance.depth - outermost) as usize);
            let part = &*instance.part;
            let mut slots: Box<[_]> = (0..part.frame_size).map(|_| Value::Null).collect();
            let own = part.own_slots.iter().map(|slot| slot.0 as usize);
            for (slot, value) in own.zip(&self.slots.borrow()[instance.slots as usize..]) {
                slots[slot].set(value.share());
            }
            for (capture, outer) in part.captures.iter().zip(open.last().into_iter().cycle()) {
                slots[capture.inner.0 as usize].set(outer.slots[capture.outer.0 as usize].share());
            }
            let parts = part.children.iter().map(|_| Vec::new()).collect();
            open.push(Unfinished { instance, slots, parts });
        }
        close(&mut open, 1);
        open.swap_remove(0).finish()
    }
}

struct Unfinished<'a> {
    instance: &'a Instance,
    slots: Box<[Value]>,
    parts: Vec<Vec<Rc<Match>>>,
}

impl Unfinished<'_> {
    fn finish(mut self) -> Rc<Match> {
        for &(child, slot) in &self.instance.part.yields.counts {
            self.slots[slot.0 as usize] = Value::Int(self.parts[child].len() as i32);
        }
        Match::new(self.instance.part.shape.clone(), self.slots, self.parts)
    }
}

/// Hands each instance that lies `depth` or more deep to the one around it.
fn close(open: &mut Vec<Unfinished>, depth: usize) {
    while open.len() > depth
        && let Some(inner) = open.pop()
        && let Some(outer) = open.last_mut()
    {
        let siblings = &mut outer.parts[inner.instance.child as usize];
        // Most parts have one match, and a chain of a million should not leave room for four each.
        siblings.reserve_exact(usize::from(siblings.is_empty()));
        siblings.push(inner.finish());
    }
}
