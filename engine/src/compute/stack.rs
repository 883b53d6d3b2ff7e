//! Keeps deeply nested code from overflowing the native stack.

use super::{Compiler, Eval};

/// So many levels of closures fit the room that [`with_stack`] guarantees.
const LEVELS_PER_CHECK: u32 = 16;

/// Runs `work` with room on the native stack, for recursion over user data.
#[inline]
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 * 1024, 4 * 1024 * 1024, work)
}

/// Code that makes room before it runs, and before it drops the code nested in it.
struct Checkpoint<T>(Option<Eval<T>>);

impl<T> Drop for Checkpoint<T> {
    fn drop(&mut self) {
        with_stack(|| self.0 = None);
    }
}

impl Compiler<'_> {
    /// Compiles something that is nested one level deeper.
    pub(crate) fn descend<T: 'static>(
        &mut self,
        compile: impl FnOnce(&mut Self) -> Eval<T>,
    ) -> Eval<T> {
        self.depth += 1;
        let code = with_stack(|| compile(self));
        self.depth -= 1;
        if self.depth % LEVELS_PER_CHECK != LEVELS_PER_CHECK - 1 {
            return code;
        }
        let checkpoint = Checkpoint(Some(code));
        Box::new(move |m| {
            let Checkpoint(code) = &checkpoint;
            with_stack(|| code.as_ref().expect("the code is taken only by the drop")(m))
        })
    }
}
