//! The state of a run.

use std::path::PathBuf;
use std::sync::Arc;

use graphlet_analysis::ir::{Model, Program};

use crate::compute::{Routines, with_stack};
use crate::fault::{Fault, fail};
use crate::formats::grs::Recordings;
use crate::globals::Globals;
use crate::graph::{GraphRef, Store};
use crate::host::{Cancellation, Host};
use crate::memory::MemoryWatch;
use crate::objects::Objects;
use crate::output::Redirection;
use crate::random::Random;
use crate::rules;
use crate::sequence::{Definitions, Locks};
use crate::value::Value;

/// How deeply functions, procedures, sequences and `exec`s may call each other.
const MAX_CALL_DEPTH: u32 = 200_000;

/// The host hears of a run once in this many polls.
const POLLS_PER_CHECK: u32 = 1024;

/// A variable's position in the current frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Slot(pub(crate) u32);

/// The frame to return to.
#[must_use]
pub(crate) struct SavedFrame(usize);

pub(crate) struct Machine {
    pub(crate) store: Store,
    /// The graph that rules and queries work on.
    pub(crate) graph: GraphRef,
    pub(crate) program: Arc<Program>,
    pub(crate) host: Box<dyn Host>,
    pub(crate) globals: Globals,
    pub(crate) random: Random,
    pub(crate) matches_found: u64,
    pub(crate) rewrites_performed: u64,
    /// Whether `assert` is checked, not only `assertAlways`.
    pub(crate) assertions: bool,
    /// The most matches that `[rule]` collects; zero for no limit.
    pub(crate) max_matches: usize,
    /// Where a relative path is looked for, in order. New files go to the first.
    pub(crate) folders: Vec<PathBuf>,
    pub(crate) redirection: Option<Redirection>,
    pub(crate) recordings: Recordings,
    pub(crate) objects: Objects,
    pub(crate) routines: Routines,
    pub(crate) rules: rules::State,
    pub(crate) sequences: Definitions,
    pub(crate) locks: Locks,
    pub(crate) debug: crate::debug::State,
    /// Lent to each concatenation in turn.
    pub(crate) text_buffer: String,
    /// The frames of all running calls. The current one starts at `base`.
    pub(crate) stack: Vec<Value>,
    pub(crate) base: usize,
    call_depth: u32,
    polls_left: u32,
    cancellation: Cancellation,
    memory: MemoryWatch,
}

impl Machine {
    /// A machine with one empty graph.
    pub(crate) fn new(program: Arc<Program>, graph_name: &str, host: Box<dyn Host>) -> Machine {
        let mut store = Store::new(program.model.clone());
        Machine {
            graph: store.new_graph(graph_name),
            store,
            program,
            cancellation: host.cancellation(),
            memory: MemoryWatch::new(host.memory_limit()),
            host,
            globals: Globals::default(),
            random: Random::unseeded(),
            matches_found: 0,
            rewrites_performed: 0,
            assertions: false,
            max_matches: 0,
            folders: vec![PathBuf::new()],
            redirection: None,
            recordings: Recordings::default(),
            objects: Objects::default(),
            routines: Routines::default(),
            rules: rules::State::default(),
            sequences: Definitions::default(),
            locks: Locks::default(),
            debug: Default::default(),
            text_buffer: String::new(),
            stack: Vec::new(),
            base: 0,
            call_depth: 0,
            polls_left: POLLS_PER_CHECK,
        }
    }

    #[inline]
    pub(crate) fn model(&self) -> &Model {
        &self.program.model
    }

    /// The most matches that `[rule]` collects.
    #[inline]
    pub(crate) fn match_limit(&self) -> usize {
        if self.max_matches == 0 { usize::MAX } else { self.max_matches }
    }

    #[inline(always)]
    pub(crate) fn slot(&self, slot: Slot) -> &Value {
        &self.stack[self.base + slot.0 as usize]
    }

    #[inline(always)]
    pub(crate) fn slot_mut(&mut self, slot: Slot) -> &mut Value {
        &mut self.stack[self.base + slot.0 as usize]
    }

    #[inline(always)]
    pub(crate) fn set_slot(&mut self, slot: Slot, value: Value) {
        self.slot_mut(slot).set(value);
    }

    /// Copies from one position of the stack to another.
    #[inline(always)]
    pub(crate) fn copy_value(&mut self, from: usize, to: usize) {
        match self.stack[from] {
            Value::Node(node) => self.stack[to].set_elem(node, false),
            ref other => {
                let value = other.share();
                self.stack[to].set(value);
            }
        }
    }

    /// Starts a frame of `size` null slots on top of the stack.
    #[inline]
    pub(crate) fn push_frame(&mut self, size: usize) -> SavedFrame {
        self.push_frame_from(self.stack.len(), size)
    }

    /// Starts a frame whose first slots are the values pushed since the stack was `start` high.
    #[inline]
    pub(crate) fn push_frame_from(&mut self, start: usize, size: usize) -> SavedFrame {
        self.push_nulls((start + size).saturating_sub(self.stack.len()));
        SavedFrame(std::mem::replace(&mut self.base, start))
    }

    #[inline(always)]
    pub(crate) fn push_nulls(&mut self, count: usize) {
        self.stack.extend((0..count).map(|_| Value::Null));
    }

    /// Drops the current frame and all above it. Due after a fault too.
    #[inline]
    pub(crate) fn pop_frame(&mut self, saved: SavedFrame) {
        self.unwind_to(self.base);
        self.base = saved.0;
    }

    /// Drops the values above `height`.
    #[inline(always)]
    pub(crate) fn unwind_to(&mut self, height: usize) {
        match self.stack.get(height..) {
            // Forgetting a drain only shortens the stack.
            Some(top) if top.iter().all(Value::is_plain) => {
                std::mem::forget(self.stack.drain(height..))
            }
            _ => self.drop_above(height),
        }
    }

    #[inline(never)]
    fn drop_above(&mut self, height: usize) {
        while self.stack.len() > height
            && let Some(value) = self.stack.pop()
        {
            value.discard();
        }
    }

    /// Runs a call that may recurse: the native stack grows as needed, and endless recursion faults.
    #[inline]
    pub(crate) fn nested<T>(
        &mut self,
        call: impl FnOnce(&mut Machine) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        if self.call_depth == MAX_CALL_DEPTH {
            fail!("calls are nested more than {MAX_CALL_DEPTH} deep: is the recursion endless?");
        }
        self.poll()?;
        self.call_depth += 1;
        let result = with_stack(|| call(self));
        self.call_depth -= 1;
        result
    }

    /// Lets the host stop the run. Every loop that may run long calls this once a round.
    #[inline(always)]
    pub(crate) fn poll(&mut self) -> Result<(), Fault> {
        self.polls_left -= 1;
        if self.polls_left == 0 || self.cancellation.is_cancelled() {
            self.check_in()
        } else {
            Ok(())
        }
    }

    pub(crate) fn is_cancelled(&self) -> bool {
        self.cancellation.is_cancelled()
    }

    /// Due before an allocation whose size a script decides.
    #[inline]
    pub(crate) fn reserve(&mut self, bytes: usize) -> Result<(), Fault> {
        self.memory.announce(bytes)
    }

    #[cold]
    fn check_in(&mut self) -> Result<(), Fault> {
        self.polls_left = POLLS_PER_CHECK;
        self.host.progress(self.matches_found, self.rewrites_performed);
        self.settle_globals();
        if self.cancellation.is_cancelled() { Err(Fault::cancelled()) } else { self.memory.check() }
    }
}
