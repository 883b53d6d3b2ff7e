//! The locks of `Synchronization::enter` and its kin, among tasks that run one at a time.

use rustc_hash::FxHashMap;

use crate::value::Value;

#[derive(Default)]
pub(crate) struct Locks {
    /// Each with its thread, and how often that has entered.
    held: FxHashMap<Value, (u32, u32)>,
    thread: u32,
    last_thread: u32,
}

impl Locks {
    /// Takes the lock, unless another thread holds it.
    pub(crate) fn try_enter(&mut self, object: &Value) -> bool {
        let (owner, entries) = self.held.entry(object.clone()).or_insert((self.thread, 0));
        let is_free = *owner == self.thread;
        *entries += u32::from(is_free);
        is_free
    }

    /// No task can wait for another, so a lock that is held changes hands.
    pub(crate) fn enter(&mut self, object: &Value) {
        if !self.try_enter(object) {
            self.held.insert(object.clone(), (self.thread, 1));
        }
    }

    pub(crate) fn exit(&mut self, object: &Value) {
        match self.held.get_mut(object) {
            Some((_, entries @ 2..)) => *entries -= 1,
            _ => drop(self.held.remove(object)),
        }
    }

    pub(super) fn holds_any(&self) -> bool {
        self.held.values().any(|&(owner, _)| owner == self.thread)
    }

    /// Acts as a new thread from now on, and returns the one before.
    pub(super) fn spawn(&mut self) -> u32 {
        self.last_thread = self.last_thread.wrapping_add(1);
        std::mem::replace(&mut self.thread, self.last_thread)
    }

    pub(super) fn resume(&mut self, thread: u32) {
        self.thread = thread;
    }
}
