//! Values on their way into and out of a call.

use graphlet_analysis::ir::{Expr, Target, Type};
use smallvec::SmallVec;

use crate::compute::{Assign, Compiler, Source, Variable};
use crate::fault::Fault;
use crate::globals::Global;
use crate::machine::Machine;
use crate::rules::Receiver;
use crate::value::Value;

/// What one call returns.
pub(super) type Values = SmallVec<[Value; 4]>;

pub(super) fn array_of(entry: &Type, entries: impl IntoIterator<Item = Value>) -> Value {
    Value::collection(Type::Array(entry.clone().into()), entries)
}

pub(super) struct Arguments(Box<[Source]>);

impl Arguments {
    pub(super) fn compile(c: &mut Compiler, args: &[Expr]) -> Self {
        Self(args.iter().map(|arg| c.source(arg)).collect())
    }

    /// Puts the arguments on the stack, and returns its height below them.
    #[inline(always)]
    pub(super) fn push(&self, m: &mut Machine) -> Result<usize, Fault> {
        let start = m.stack.len();
        for arg in &self.0 {
            arg.push(m).inspect_err(|_| m.unwind_to(start))?;
        }
        Ok(start)
    }

    /// Whether they can be read in any order, or not at all.
    pub(super) fn are_variables(&self) -> bool {
        self.0.iter().all(Source::is_variable)
    }

    #[inline(always)]
    pub(super) fn sources(&self) -> &[Source] {
        &self.0
    }

    pub(super) fn evaluate(&self, m: &mut Machine) -> Result<Vec<Value>, Fault> {
        self.0.iter().map(|arg| arg.get(m)).collect()
    }
}

pub(super) struct Outputs(Box<[Output]>);

enum Output {
    Local(Variable),
    Global(Global),
    Other(Assign),
}

impl Output {
    #[inline(always)]
    fn set(&self, m: &mut Machine, value: Value) -> Result<(), Fault> {
        match self {
            Output::Local(variable) => variable.set(m, value),
            Output::Global(global) => {
                global.set(m, value);
                Ok(())
            }
            Output::Other(assign) => assign(m, value),
        }
    }
}

impl Receiver for Outputs {
    #[inline(always)]
    fn receive(&self, m: &mut Machine, position: usize, value: Value) -> Result<(), Fault> {
        let Some(output) = self.0.get(position) else { return Ok(()) };
        output.set(m, value)
    }
}

impl Outputs {
    /// `types` are those of the values, as far as they are known. They spare a variable its check.
    pub(super) fn compile(c: &mut Compiler, targets: &[Target], types: &[Type]) -> Self {
        let output = |(position, target): (usize, &Target)| match (target, types.get(position)) {
            (&Target::Local(local), Some(ty)) => Output::Local(c.variable(local, ty)),
            (Target::Global(name), _) => Output::Global(Global::new(name)),
            _ => Output::Other(c.assign(target)),
        };
        Self(targets.iter().enumerate().map(output).collect())
    }

    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub(super) fn assign(
        &self,
        m: &mut Machine,
        values: impl IntoIterator<Item = Value>,
    ) -> Result<(), Fault> {
        self.0.iter().zip(values).try_for_each(|(output, value)| output.set(m, value))
    }

    /// Assigns the values on the stack above `start`, and takes them off.
    #[inline(always)]
    pub(super) fn take(&self, m: &mut Machine, start: usize) -> Result<(), Fault> {
        if m.stack.len() == start { Ok(()) } else { self.take_some(m, start) }
    }

    fn take_some(&self, m: &mut Machine, start: usize) -> Result<(), Fault> {
        let result = self.0.iter().zip(start..m.stack.len()).try_for_each(|(output, at)| {
            let value = std::mem::take(&mut m.stack[at]);
            output.set(m, value)
        });
        m.unwind_to(start);
        result
    }
}

/// What many rewrites of one rule have returned: one column for each output.
pub(super) struct Columns(Vec<Vec<Value>>);

impl Columns {
    pub(super) fn new(outputs: &Outputs) -> Self {
        Self(vec![Vec::new(); outputs.len()])
    }

    /// Takes whole rows off the stack, down to `start`.
    pub(super) fn take(&mut self, m: &mut Machine, start: usize) {
        for (value, column) in m.stack.drain(start..).zip((0..self.0.len()).cycle()) {
            self.0[column].push(value);
        }
    }

    pub(super) fn into_arrays(self, types: &[Type]) -> impl Iterator<Item = Value> {
        self.0.into_iter().zip(types).map(|(column, ty)| array_of(ty, column))
    }
}
