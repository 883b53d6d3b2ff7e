//! The commands that run a sequence or an expression.

use std::time::Instant;

use graphlet_analysis::ir::{Expr, ExprBody, Local, RuleId, SequenceBody};

use super::Shell;
use crate::compute::{Compiler, Eval};
use crate::debug::{SiteKind, probed};
use crate::fault::{Fault, Place};
use crate::machine::Machine;
use crate::rules::{Explanation, why_not};
use crate::sequence;

/// What came of one `exec` command.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SequenceResult {
    pub place: Place,
    pub succeeded: bool,
    pub matches: u64,
    pub rewrites: u64,
}

impl Shell {
    /// From now on, keeps [`sequence_results`](Self::sequence_results), and finds out why a rule
    /// fails at its first call for [`unmatched_rules`](Self::unmatched_rules).
    #[doc(hidden)]
    pub fn keep_report(&mut self) {
        self.results.get_or_insert_default();
        self.machine.rules.watch.explains = true;
    }

    /// In the order in which the commands ran.
    #[doc(hidden)]
    pub fn sequence_results(&self) -> &[SequenceResult] {
        self.results.as_deref().unwrap_or_default()
    }

    /// For each rule that was called and never matched, why it did not.
    #[doc(hidden)]
    pub fn unmatched_rules(&mut self) -> Vec<Explanation> {
        self.machines().flat_map(|m| m.rules.watch.never_matched().cloned()).collect()
    }

    pub(super) fn exec(&mut self, code: &SequenceBody, place: &Place) -> Result<(), Fault> {
        let m = &mut self.machine;
        let (result, milliseconds) = measured(m, |m| sequence::run(m, code, place.clone()))?;
        if let Some(results) = &mut self.results {
            let (matches, rewrites) = (m.matches_found, m.rewrites_performed);
            results.push(SequenceResult {
                place: place.clone(),
                succeeded: result,
                matches,
                rewrites,
            });
        }
        m.print(&format!(
            "Executing Graph Rewrite Sequence done after {milliseconds:.1} ms with result: {}\n \
             - {} matches found\n - {} rewrites performed\n",
            m.text(&result.into()),
            m.matches_found,
            m.rewrites_performed,
        ))
    }

    pub(super) fn eval(&mut self, code: &ExprBody, place: &Place) -> Result<(), Fault> {
        let (graph, m) = self.graph()?;
        let (value, milliseconds) = measured(m, |m| {
            evaluate(m, &code.locals, place, |c| {
                probed(c.site(SiteKind::Step { marked: false }, code.expr.loc), c.value(&code.expr))
            })
        })?;
        m.print(&format!(
            "Evaluating Sequence Expression done after {milliseconds:.1} ms with result: {}\n \
             - {} matches found\n",
            graph.directory.text(m, &value),
            m.matches_found,
        ))
    }

    pub(super) fn why(
        &mut self,
        rule: RuleId,
        args: &[Expr],
        locals: &[Local],
        place: &Place,
    ) -> Result<(), Fault> {
        let m = &mut self.machine;
        let values = args.iter().map(|arg| evaluate(m, locals, place, |c| c.value(arg)));
        let (values, start) = (values.collect::<Result<Vec<_>, _>>()?, m.stack.len());
        m.stack.extend(values);
        let answer = match why_not(m, rule, start)? {
            Some(explanation) => format!("{}: {explanation}\n", explanation.place),
            None => format!("`{}` has a match.\n", m.program.rule(rule).name),
        };
        m.print(&answer)
    }

    pub(super) fn test(&mut self, condition: &ExprBody, place: &Place) -> Result<bool, Fault> {
        evaluate(&mut self.machine, &condition.locals, place, |c| c.truth(&condition.expr))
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
    locals: &[Local],
    place: &Place,
    compile: impl FnOnce(&mut Compiler) -> Eval<T>,
) -> Result<T, Fault> {
    let program = m.program.clone();
    let mut compiler =
        Compiler::at(&program, locals, place.clone()).probing(&m.debug, "sequence", "");
    let compiled = compile(&mut compiler);
    let saved = m.push_frame(compiler.frame_size());
    let result = compiled(m);
    m.pop_frame(saved);
    result
}
