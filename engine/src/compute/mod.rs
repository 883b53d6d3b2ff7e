//! Expressions and statements, compiled to closures.

mod access;
mod calls;
mod check;
mod compiler;
mod convert;
mod expr;
mod index;
mod lambda;
mod loops;
mod operand;
mod operators;
mod queries;
mod scalar;
mod stack;
mod stmt;
mod target;
mod text;
mod typed;

use graphlet_analysis::ir::{Expr, Stmt, Type};

pub(crate) use calls::{Routines, external};
pub(crate) use compiler::{Compiler, IteratedUse};
pub(crate) use convert::is_unboxed;
pub(crate) use index::{IndexAccess, IndexWalk};
pub(crate) use operand::{Operand, Source};
pub(crate) use scalar::{Number, Scalar};
pub(crate) use stack::with_stack;
pub(crate) use target::Variable;

use crate::fault::Fault;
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

impl Compiler<'_> {
    pub(crate) fn value(&mut self, expr: &Expr) -> Eval<Value> {
        self.source(expr).into_code()
    }

    pub(crate) fn boolean(&mut self, expr: &Expr) -> Eval<bool> {
        self.operand(expr).into_code()
    }

    /// A sequence expression's truth: whether it differs from its type's default.
    pub(crate) fn truth(&mut self, expr: &Expr) -> Eval<bool> {
        if expr.ty == Type::Boolean {
            return self.boolean(expr);
        }
        let source = self.source(expr);
        Box::new(move |m| source.lend(m, |_, value| Ok(convert::is_truthy(value))))
    }

    pub(crate) fn int(&mut self, expr: &Expr) -> Eval<i32> {
        self.operand(expr).into_code()
    }

    pub(crate) fn block(&mut self, statements: &[Stmt]) -> Eval<()> {
        let block = self.statements(statements);
        Box::new(move |m| block.run(m).map(drop))
    }
}
