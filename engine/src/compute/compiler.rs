//! The state of compiling one frame's code: which variable lives in which slot.

use std::rc::Rc;
use std::sync::Arc;

use graphlet_analysis::ir::{IteratedId, Loc, Local, LocalId, Model, Origin, Program, Type};
use rustc_hash::FxHashMap;

use crate::debug::{self, Body, Site, SiteKind};
use crate::fault::Place;
use crate::machine::Slot;

/// What code reads of an iterated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum IteratedUse {
    /// The array of its matches.
    Matches(IteratedId),
    Count(IteratedId),
}

/// Turns expressions and statements into closures that run in one frame.
///
/// Slots are handed out on demand, so ask for the frame's size last.
pub(crate) struct Compiler<'a> {
    pub(crate) program: &'a Arc<Program>,
    pub(crate) locals: &'a [Local],
    origin: Place,
    slots: FxHashMap<LocalId, Slot>,
    used_locals: Vec<(LocalId, Slot)>,
    used_iterateds: Vec<(IteratedUse, Slot)>,
    frame_size: u32,
    /// Present if a debugger follows this code.
    probes: Option<Rc<Body>>,
    hides_sites: bool,
    /// Every request for a local's slot, in order.
    requests: Vec<LocalId>,
    /// Where `return` puts its values.
    pub(super) results: Vec<Slot>,
    /// Whether this is a sequence's code, which GrGen.NET treats differently in small ways.
    pub(super) in_sequence: bool,
    /// How deep in an expression or statement the compiler is.
    pub(super) depth: u32,
}

impl<'a> Compiler<'a> {
    /// For code of one of the program's items.
    pub(crate) fn new(program: &'a Arc<Program>, locals: &'a [Local], origin: Origin) -> Self {
        Self::at(program, locals, Place::of_origin(program, origin))
    }

    /// For code whose ranges count from the start of `origin`, such as a shell command.
    pub(crate) fn at(program: &'a Arc<Program>, locals: &'a [Local], origin: Place) -> Self {
        Compiler {
            program,
            locals,
            origin,
            slots: FxHashMap::default(),
            used_locals: Vec::new(),
            used_iterateds: Vec::new(),
            frame_size: 0,
            probes: None,
            hides_sites: false,
            requests: Vec::new(),
            results: Vec::new(),
            in_sequence: false,
            depth: 0,
        }
    }

    /// A compiler for another frame of the same body.
    pub(crate) fn sibling(&self) -> Self {
        let probes = self.probes.as_deref().map(Body::sibling);
        Self { probes, ..Self::at(self.program, self.locals, self.origin.clone()) }
    }

    /// Lets a debugger, if there is one, stop in this code, which is that of `("rule", "r")`, say.
    pub(crate) fn probing(self, debug: &debug::State, kind: &str, name: &str) -> Self {
        Self { probes: debug.body(kind, name, &self.origin), ..self }
    }

    pub(crate) fn has_probes(&self) -> bool {
        self.probes.is_some()
    }

    pub(crate) fn site(&self, kind: SiteKind, loc: Loc) -> Option<Rc<Site>> {
        Some(self.probes.as_ref().filter(|_| !self.hides_sites)?.site(kind, self.place(loc)))
    }

    /// Compiles code that the user did not write.
    pub(crate) fn without_sites<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.hides_sites, true);
        let code = compile(self);
        self.hides_sites = outer;
        code
    }

    pub(crate) fn within_sequence<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.in_sequence, true);
        let code = compile(self);
        self.in_sequence = outer;
        code
    }

    /// Whether this is a shell command's code.
    pub(super) fn in_script(&self) -> bool {
        self.program.sources.iter().all(|source| source.path != self.origin.path())
    }

    pub(crate) fn model(&self) -> &'a Model {
        &self.program.model
    }

    pub(crate) fn place(&self, loc: Loc) -> Place {
        self.origin.within(loc)
    }

    pub(crate) fn local_type(&self, local: LocalId) -> &'a Type {
        &self.locals[local.index()].ty
    }

    /// The slot of `local`. Slots are numbered from 0 in the order of the first request.
    pub(crate) fn slot(&mut self, local: LocalId) -> Slot {
        self.requests.push(local);
        if let Some(&slot) = self.slots.get(&local) {
            return slot;
        }
        let slot = self.temp();
        self.slots.insert(local, slot);
        self.used_locals.push((local, slot));
        if let Some(body) = &self.probes {
            body.add_variable(&self.locals[local.index()], slot);
        }
        slot
    }

    /// Compiles something, and tells which locals it uses.
    pub(crate) fn track<T>(&mut self, compile: impl FnOnce(&mut Self) -> T) -> (T, Vec<LocalId>) {
        let before = self.requests.len();
        let code = compile(self);
        (code, self.requests[before..].to_vec())
    }

    /// The slot in which code expects what it reads of an iterated.
    pub(crate) fn iterated_slot(&mut self, iterated: IteratedUse) -> Slot {
        if let Some(&(_, slot)) = self.used_iterateds.iter().find(|(id, _)| *id == iterated) {
            return slot;
        }
        let slot = self.temp();
        self.used_iterateds.push((iterated, slot));
        slot
    }

    /// A slot that belongs to no variable.
    pub(crate) fn temp(&mut self) -> Slot {
        self.frame_size += 1;
        Slot(self.frame_size - 1)
    }

    pub(crate) fn frame_size(&self) -> usize {
        self.frame_size as usize
    }

    /// The locals that have a slot so far, in the order of their slots.
    pub(crate) fn used_locals(&self) -> &[(LocalId, Slot)] {
        &self.used_locals
    }

    /// The iterateds whose matches the compiled code reads.
    pub(crate) fn used_iterateds(&self) -> &[(IteratedUse, Slot)] {
        &self.used_iterateds
    }
}
