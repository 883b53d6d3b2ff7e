//! Expressions and statements, compiled to closures.

mod compiler;

use graphlet_analysis::ir::{CallableId, Expr, Iteration, Lambda, Member, Stmt, Target};

pub(crate) use compiler::Compiler;

use crate::fault::Fault;
use crate::graph::Elem;
use crate::machine::Machine;
use crate::value::Value;

/// Compiled code that gives a `T`.
pub(crate) type Eval<T> = Box<dyn Fn(&mut Machine) -> Result<T, Fault>>;

/// Compiled code that stores a value.
pub(crate) type Assign = Box<dyn Fn(&mut Machine, Value) -> Result<(), Fault>>;

/// One round of a loop. It returns whether to go on.
pub(crate) type Round<'a> = &'a mut dyn FnMut(&mut Machine) -> Result<bool, Fault>;

/// A compiled loop head: it sets the loop's variables and runs a round, for each entry.
pub(crate) type ForEach = Box<dyn Fn(&mut Machine, Round) -> Result<(), Fault>>;

/// A compiled lambda: it gives the body's value for each entry of an array.
pub(crate) type MapEach = Box<dyn Fn(&mut Machine, &Value) -> Result<Vec<Value>, Fault>>;

/// Runs `work` with room on the native stack, for recursion over user data.
#[inline]
pub(crate) fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 * 1024, 4 * 1024 * 1024, work)
}

fn missing() -> Fault {
    Fault::new("computations are not supported yet")
}

impl Compiler<'_> {
    pub(crate) fn value(&mut self, _expr: &Expr) -> Eval<Value> {
        Box::new(|_| Err(missing()))
    }

    pub(crate) fn boolean(&mut self, _expr: &Expr) -> Eval<bool> {
        Box::new(|_| Err(missing()))
    }

    /// A sequence expression's truth: whether it differs from its type's default.
    pub(crate) fn truth(&mut self, _expr: &Expr) -> Eval<bool> {
        Box::new(|_| Err(missing()))
    }

    pub(crate) fn int(&mut self, _expr: &Expr) -> Eval<i32> {
        Box::new(|_| Err(missing()))
    }

    /// Faults on null.
    pub(crate) fn elem(&mut self, _expr: &Expr) -> Eval<Elem> {
        Box::new(|_| Err(missing()))
    }

    pub(crate) fn block(&mut self, _statements: &[Stmt]) -> Eval<()> {
        Box::new(|_| Err(missing()))
    }

    /// Converts the value to the target's type, or faults.
    pub(crate) fn assign(&mut self, _target: &Target) -> Assign {
        Box::new(|_, _| Err(missing()))
    }

    pub(crate) fn iteration(&mut self, _iteration: &Iteration) -> ForEach {
        Box::new(|_, _| Err(missing()))
    }

    pub(crate) fn lambda(&mut self, _lambda: &Lambda) -> MapEach {
        Box::new(|_, _| Err(missing()))
    }
}

impl Machine {
    /// Calls a function, procedure or filter function, and returns its results.
    pub(crate) fn call(&mut self, _id: CallableId, _args: Vec<Value>) -> Result<Vec<Value>, Fault> {
        Err(missing())
    }

    /// An attribute of an element or object, or a member of a match.
    pub(crate) fn member(&self, _owner: &Value, _member: &Member) -> Result<Value, Fault> {
        Err(missing())
    }
}
