//! Named sequences and their calls.

use std::rc::Rc;
use std::sync::Arc;

use graphlet_analysis::ir::{Name, Program, SequenceCall, SequenceDefinition, SequenceId, Type};
use rustc_hash::FxHashMap;

use super::passing::{Arguments, Outputs, Values};
use super::{Step, compile};
use crate::compute::{Compiler, external};
use crate::debug;
use crate::fault::{Blame, Fault, Place, fail};
use crate::machine::{Machine, Slot};
use crate::value::Value;

/// The sequences that can be called by name.
#[derive(Default)]
pub(crate) struct Definitions {
    /// Those of the script, which may replace the program's.
    scripted: FxHashMap<SequenceId, (Name, Arc<SequenceDefinition>, Place)>,
    compiled: Vec<Option<Rc<Compiled>>>,
}

struct Compiled {
    name: Name,
    frame_size: usize,
    outputs: Vec<(Slot, Type)>,
    body: Step,
}

impl Definitions {
    /// Adds or replaces a script's sequence. Its ranges count from the start of `origin`.
    pub(crate) fn define(
        &mut self,
        id: SequenceId,
        name: Name,
        definition: Arc<SequenceDefinition>,
        origin: Place,
    ) {
        self.scripted.insert(id, (name, definition, origin));
        if let Some(stale) = self.compiled.get_mut(id.index()) {
            *stale = None;
        }
    }

    pub(crate) fn forget_code(&mut self) {
        self.compiled.clear();
    }

    #[inline]
    fn get(
        &mut self,
        program: &Arc<Program>,
        debug: &debug::State,
        id: SequenceId,
    ) -> Result<Rc<Compiled>, Fault> {
        match self.compiled.get(id.index()) {
            Some(Some(compiled)) => Ok(compiled.clone()),
            _ => self.compile(program, debug, id),
        }
    }

    #[cold]
    fn compile(
        &mut self,
        program: &Arc<Program>,
        debug: &debug::State,
        id: SequenceId,
    ) -> Result<Rc<Compiled>, Fault> {
        let (name, definition, origin) =
            match (self.scripted.get(&id), program.sequences.get(id.index())) {
                (Some((name, definition, origin)), _) => (name, definition, origin.clone()),
                (None, Some(item)) => {
                    (&item.name, &item.body, Place::of_origin(program, item.origin))
                }
                (None, None) => fail!("this sequence is no longer defined"),
            };
        let Some(sequence) = &definition.sequence else {
            return Err(external(name));
        };
        let mut c =
            Compiler::at(program, &definition.locals, origin).probing(debug, "sequence", name);
        // The arguments are the first values of the frame.
        for &param in &definition.params {
            c.slot(param);
        }
        let outputs = definition.outputs.iter();
        let outputs = outputs.map(|&local| (c.slot(local), c.local_type(local).clone())).collect();
        let body = compile(&mut c, sequence);
        let compiled =
            Rc::new(Compiled { name: name.clone(), frame_size: c.frame_size(), outputs, body });
        if self.compiled.len() <= id.index() {
            self.compiled.resize(id.index() + 1, None);
        }
        self.compiled[id.index()] = Some(compiled.clone());
        Ok(compiled)
    }
}

impl Compiled {
    /// Takes the arguments from the stack above `start`. Gives the outputs if it succeeds.
    fn run(&self, m: &mut Machine, start: usize) -> Result<Option<Values>, Fault> {
        let saved = m.push_frame_from(start, self.frame_size);
        for (slot, ty) in &self.outputs {
            m.set_slot(*slot, Value::default_of(ty, m.model()));
        }
        let result = m.nested(|m| (self.body)(m)).map(|succeeded| {
            succeeded.then(|| self.outputs.iter().map(|(slot, _)| m.slot(*slot).share()).collect())
        });
        m.pop_frame(saved);
        result.map_err(|fault| fault.inside("sequence", &self.name))
    }
}

pub(super) fn call(c: &mut Compiler, call: &SequenceCall, place: Place) -> Step {
    let id = call.sequence;
    let args = Arguments::compile(c, &call.args);
    let outputs = Outputs::compile(c, &call.outputs, &[]);
    let call = move |m: &mut Machine| {
        let callee = m.sequences.get(&m.program, &m.debug, id)?;
        let start = args.push(m)?;
        match callee.run(m, start)? {
            Some(values) => outputs.assign(m, values).map(|()| true),
            None => Ok(false),
        }
    };
    Box::new(move |m| call(m).at(&place))
}
