//! Stopping a run to look at it.
//!
//! Code that is compiled while a [`Debugger`] is attached has a probe around each statement and
//! each step of a sequence. Other code has none, so debugging costs nothing while it is unused.

mod breakpoints;
mod history;
mod past;
mod probe;
mod session;
mod sites;
mod stop;
mod variables;
mod watches;

pub use self::breakpoints::{Breakpoint, Breakpoints};
pub(crate) use self::probe::{State, Surroundings, message, probed, rewrite};
pub(crate) use self::sites::{Body, Site, SiteKind};
pub use self::stop::{StackFrame, Stop};
pub use self::variables::{Handle, Variable};

/// Decides how a run goes on each time that it stops.
pub trait Debugger {
    /// Called wherever the run could stop. It stops if this returns true.
    fn wants_pause(&mut self, _breakpoints: &mut Breakpoints) -> bool {
        false
    }

    fn stopped(&mut self, stop: &mut Stop<'_>) -> Resume;
}

/// The part of a run that a debugger follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// Only `debug exec` and `debug eval` commands, each from its first step.
    DebugCommands,
    /// All of it. While there is no breakpoint, it stops at each `debug exec`.
    Everything { stop_on_entry: bool },
}

/// How far a run goes before it stops again, unless a breakpoint comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resume {
    Continue,
    /// To the next place at all.
    StepIn,
    /// To the next place in this frame or a caller.
    StepOver,
    /// To the next place in a caller.
    StepOut,
    /// Ends the run as cancelled.
    Abort,
}

/// Why a run has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// It has begun, or come to a `debug exec`.
    Entry,
    Step,
    /// A line's breakpoint, a `%`, `Debug::halt` or `debug on`.
    Breakpoint,
    Pause,
    /// It ends with this fault when it goes on.
    Fault,
}

/// What a run is about to do, or has just done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    Command,
    /// A call or a condition in a sequence.
    SequenceStep,
    Statement,
    /// A rule has matched and is about to rewrite.
    Matched,
    Rewritten,
}
