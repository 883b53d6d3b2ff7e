//! The commands that run a sequence or an expression.

use std::time::Instant;

use graphlet_analysis::ir::{ExprBody, SequenceBody};

use super::Shell;
use crate::compute::{Compiler, Eval};
use crate::fault::{Fault, Place};
use crate::machine::Machine;
use crate::sequence;

impl Shell {
    pub(super) fn exec(
        &mut self,
        code: &SequenceBody,
        debug: bool,
        place: &Place,
    ) -> Result<(), Fault> {
        if debug {
            self.warn(place, "there is no debugger yet, so the sequence just runs");
        }
        let m = &mut self.machine;
        let (result, milliseconds) = measured(m, |m| sequence::run(m, code, place.clone()))?;
        m.print(&format!(
            "Executing Graph Rewrite Sequence done after {milliseconds:.1} ms with result: {}\n \
             - {} matches found\n - {} rewrites performed\n",
            m.text(&result.into()),
            m.matches_found,
            m.rewrites_performed,
        ))
    }

    pub(super) fn eval(
        &mut self,
        code: &ExprBody,
        debug: bool,
        place: &Place,
    ) -> Result<(), Fault> {
        if debug {
            self.warn(place, "there is no debugger yet, so the expression is just evaluated");
        }
        let m = &mut self.machine;
        let (value, milliseconds) =
            measured(m, |m| evaluate(m, code, place, |c| c.value(&code.expr)))?;
        m.print(&format!(
            "Evaluating Sequence Expression done after {milliseconds:.1} ms with result: {}\n \
             - {} matches found\n",
            m.text(&value),
            m.matches_found,
        ))
    }

    pub(super) fn test(&mut self, condition: &ExprBody, place: &Place) -> Result<bool, Fault> {
        evaluate(&mut self.machine, condition, place, |c| c.truth(&condition.expr))
    }
}

/// Counts matches and rewrites from zero, and takes the time in milliseconds.
fn measured<T>(
    m: &mut Machine,
    run: impl FnOnce(&mut Machine) -> Result<T, Fault>,
) -> Result<(T, f64), Fault> {
    (m.matches_found, m.rewrites_performed) = (0, 0);
    let start = Instant::now();
    let result = run(m)?;
    m.flush_emitted()?;
    Ok((result, start.elapsed().as_secs_f64() * 1000.0))
}

pub(crate) fn evaluate<T>(
    m: &mut Machine,
    code: &ExprBody,
    place: &Place,
    compile: impl FnOnce(&mut Compiler) -> Eval<T>,
) -> Result<T, Fault> {
    let program = m.program.clone();
    let mut compiler = Compiler::at(&program, &code.locals, place.clone());
    let compiled = compile(&mut compiler);
    let saved = m.push_frame(compiler.frame_size());
    let result = compiled(m);
    m.pop_frame(saved);
    result
}
