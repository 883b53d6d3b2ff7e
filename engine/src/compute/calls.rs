//! Calls of the user's functions, procedures and methods, which are compiled at their first call.

use std::cell::Cell;
use std::rc::Rc;

use graphlet_analysis::ir::{CallableId, Callee, ClassId, Expr, Loc, Name, Target, Type};
use smallvec::SmallVec;

use super::operand::Sources;
use super::{Compiler, Eval};
use crate::fault::{Blame, Fault, fail};
use crate::machine::{Machine, Slot};
use crate::value::Value;

/// The program's callables, by id, as far as they have been compiled.
#[derive(Default)]
pub(crate) struct Routines(Vec<Option<Rc<Routine>>>);

/// Its frame starts with the parameters.
struct Routine {
    body: Eval<()>,
    results: Vec<Slot>,
    frame_size: usize,
}

type Results = SmallVec<[Value; 2]>;

struct Call {
    callee: Callee,
    args: Sources,
    /// Whether the checker could not tell which method this is.
    is_dynamic: bool,
    last_dispatch: Cell<Option<(ClassId, CallableId)>>,
}

impl Call {
    #[inline(always)]
    fn run<T>(
        &self,
        m: &mut Machine,
        take: impl FnOnce(&mut Machine, &[Slot]) -> T,
    ) -> Result<T, Fault> {
        let start = m.stack.len();
        match self.prepare(m, start) {
            Ok(id) => m.invoke(id, start, take),
            Err(fault) => {
                m.unwind_to(start);
                Err(fault)
            }
        }
    }

    /// Pushes the arguments and finds the callee.
    #[inline(always)]
    fn prepare(&self, m: &mut Machine, start: usize) -> Result<CallableId, Fault> {
        for arg in &self.args.0 {
            arg.push(m)?;
        }
        match &self.callee {
            Callee::Free(id) => Ok(*id),
            Callee::Method(name) => self.dispatch(m, name, start),
            Callee::External(name) => Err(external(name)),
        }
    }

    fn dispatch(&self, m: &mut Machine, name: &Name, start: usize) -> Result<CallableId, Fault> {
        let receiver = m.stack.get(start).unwrap_or(&Value::Null);
        let class = m.class_of(receiver)?;
        let id = match self.last_dispatch.get() {
            Some((last, id)) if last == class => id,
            _ => match m.model().class(class).methods.iter().find(|(held, _)| held == name) {
                Some(&(_, id)) => id,
                None => fail!("`{}` has no method `{name}`", m.type_name(receiver)),
            },
        };
        self.last_dispatch.set(Some((class, id)));
        if self.is_dynamic {
            m.check_arguments(id, start)?;
        }
        Ok(id)
    }
}

pub(crate) fn external(name: &str) -> Fault {
    Fault::new(format!("`{name}` is external: Graphlet cannot run code written in C#"))
}

fn take_all(m: &mut Machine, slots: &[Slot]) -> Results {
    slots.iter().map(|&slot| std::mem::take(m.slot_mut(slot))).collect()
}

impl Compiler<'_> {
    pub(super) fn function_call(
        &mut self,
        callee: &Callee,
        args: &[Expr],
        loc: Loc,
    ) -> Eval<Value> {
        let (call, place) = (self.call(callee, args), self.place(loc));
        let first = |m: &mut Machine, slots: &[Slot]| {
            slots.first().map_or(Value::Null, |&slot| std::mem::take(m.slot_mut(slot)))
        };
        Box::new(move |m| call.run(m, first).at(&place))
    }

    pub(super) fn procedure_call(
        &mut self,
        callee: &Callee,
        args: &[Expr],
        outputs: &[Target],
    ) -> Eval<()> {
        let call = self.call(callee, args);
        let outputs: Vec<_> = outputs.iter().map(|target| self.assign(target)).collect();
        Box::new(move |m| {
            if outputs.is_empty() {
                return call.run(m, |_, _| ());
            }
            let results = call.run(m, take_all)?;
            if results.len() != outputs.len() {
                fail!("the call gives {} results, but {} are taken", results.len(), outputs.len());
            }
            outputs.iter().zip(results).try_for_each(|(assign, result)| assign(m, result))
        })
    }

    fn call(&mut self, callee: &Callee, args: &[Expr]) -> Call {
        Call {
            callee: callee.clone(),
            args: self.sources(args),
            is_dynamic: args.first().is_some_and(|receiver| receiver.ty == Type::Dynamic),
            last_dispatch: Cell::new(None),
        }
    }
}

impl Machine {
    /// Calls a function, procedure or filter function, and returns its results.
    pub(crate) fn call(&mut self, id: CallableId, args: Vec<Value>) -> Result<Vec<Value>, Fault> {
        let start = self.stack.len();
        self.stack.extend(args);
        self.check_arguments(id, start).inspect_err(|_| self.unwind_to(start))?;
        self.invoke(id, start, take_all).map(Results::into_vec)
    }

    /// Converts the values above `start` to the types of the parameters.
    fn check_arguments(&mut self, id: CallableId, start: usize) -> Result<(), Fault> {
        let program = self.program.clone();
        let (item, given) = (program.callable(id), self.stack.len() - start);
        if given != item.body.params.len() {
            fail!("`{}` is called with the wrong number of arguments", item.name);
        }
        for (at, param) in (start..).zip(&item.body.params) {
            let value = std::mem::take(&mut self.stack[at]);
            self.stack[at] = self.convert(value, &item.body.locals[param.index()].ty)?;
        }
        Ok(())
    }

    /// Runs a callable on the values above `start`, and lets `take` pick up the results.
    #[inline(always)]
    fn invoke<T>(
        &mut self,
        id: CallableId,
        start: usize,
        take: impl FnOnce(&mut Machine, &[Slot]) -> T,
    ) -> Result<T, Fault> {
        let routine = match self.routines.0.get(id.index()) {
            Some(Some(routine)) => routine.clone(),
            _ => self.compile_routine(id),
        };
        let saved = self.push_frame_from(start, routine.frame_size);
        let result = self.nested(&routine.body).map(|()| take(self, &routine.results));
        self.pop_frame(saved);
        result.map_err(|fault| fault.inside("the call of", &self.program.callable(id).name))
    }

    #[cold]
    fn compile_routine(&mut self, id: CallableId) -> Rc<Routine> {
        let item = self.program.callable(id);
        let mut compiler = Compiler::new(&self.program, &item.body.locals, item.origin).probing(
            &self.debug,
            "",
            &item.name,
        );
        for &param in &item.body.params {
            compiler.slot(param);
        }
        compiler.results = item.body.returns.iter().map(|_| compiler.temp()).collect();
        let body = match &item.body.statements {
            Some(statements) => compiler.block(statements),
            None => {
                let name = item.name.clone();
                Box::new(move |_: &mut Machine| Err(external(&name)))
            }
        };
        let routine =
            Rc::new(Routine { body, frame_size: compiler.frame_size(), results: compiler.results });
        self.routines.0.resize(self.program.callables.len(), None);
        self.routines.0[id.index()] = Some(routine.clone());
        routine
    }
}
