//! Sequences, compiled to closures that tell whether they succeeded.

mod application;
mod choice;
mod control;
mod definition;
mod filters;
mod graphs;
mod group;
mod locks;
mod passing;
mod print;
mod query;
mod rule_call;
mod some_of;
mod transaction;

use graphlet_analysis::ir::{Expr, Sequence, SequenceBody, SequenceKind, Stmt};

pub(crate) use self::definition::Definitions;
pub(crate) use self::filters::Filters;
pub(crate) use self::locks::Locks;
pub(crate) use self::query::query;
use crate::compute::{Compiler, Eval};
use crate::debug::{SiteKind, probed};
use crate::fault::{Fault, Place};
use crate::machine::Machine;

/// A compiled sequence.
type Step = Eval<bool>;

/// Runs a sequence that stands alone. Its ranges count from the start of `origin`.
pub(crate) fn run(m: &mut Machine, body: &SequenceBody, origin: Place) -> Result<bool, Fault> {
    let program = m.program.clone();
    let mut compiler =
        Compiler::at(&program, &body.locals, origin).probing(&m.debug, "sequence", "");
    let step = compile(&mut compiler, &body.sequence);
    let saved = m.push_frame(compiler.frame_size());
    let result = step(m);
    m.pop_frame(saved);
    result.map_err(|fault| fault.at(&compiler.place(body.sequence.loc)))
}

pub(crate) fn compile(c: &mut Compiler, sequence: &Sequence) -> Eval<bool> {
    let site = site_kind(&sequence.kind).and_then(|kind| c.site(kind, sequence.loc));
    probed(site, c.within_sequence(|c| c.descend(|c| compile_kind(c, sequence))))
}

/// A debugger stops at calls. A computation has its own sites.
fn site_kind(kind: &SequenceKind) -> Option<SiteKind> {
    use SequenceKind::*;
    let marked = match kind {
        Call(_) => return Some(SiteKind::SequenceCall),
        Marked(_) => true,
        Rule(application) => application.call.marked,
        SomeOf(_, applications) => applications.iter().any(|it| it.call.marked),
        MultiRule(group) | Prefixed(group) | Backtrack(group, _) => {
            group.rules.iter().any(|it| it.call.marked)
        }
        _ => return None,
    };
    Some(SiteKind::Step { marked })
}

fn compile_kind(c: &mut Compiler, sequence: &Sequence) -> Step {
    let place = c.place(sequence.loc);
    match &sequence.kind {
        &SequenceKind::Constant(result) => Box::new(move |_| Ok(result)),
        SequenceKind::Compute { statements, result } => computation(c, statements, result.as_ref()),
        SequenceKind::Prepared(statements, body) => {
            let (prepare, body) = (c.without_sites(|c| c.block(statements)), compile(c, body));
            Box::new(move |m| prepare(m).and_then(|()| body(m)))
        }
        SequenceKind::Ask(target, ty) => choice::ask(c, target, ty, place),
        SequenceKind::Rule(application) => application::compile(c, application),
        SequenceKind::Call(call) => definition::call(c, call, place),
        SequenceKind::Marked(body) => compile(c, body),
        SequenceKind::Not(operand) => {
            let operand = compile(c, operand);
            Box::new(move |m| Ok(!operand(m)?))
        }
        SequenceKind::Chain(first, links) => control::chain(c, first, links),
        SequenceKind::AnyOrder(connective, all) => choice::any_order(c, *connective, all),
        SequenceKind::Weighted(choices) => choice::weighted(c, choices),
        SequenceKind::Repeat(body, repetitions) => control::repeat(c, body, repetitions, place),
        SequenceKind::Store(body, combine, target) => {
            control::store(c, body, *combine, target, place)
        }
        SequenceKind::If { condition, then, otherwise } => {
            control::decide(c, condition, then, otherwise.as_deref())
        }
        SequenceKind::For(iteration, body) => control::for_each(c, iteration, body, place),
        SequenceKind::MultiRule(rules) => group::apply_all(c, rules),
        SequenceKind::Prefixed(rules) => group::prefixed(c, rules),
        SequenceKind::Backtrack(rules, shared) => {
            transaction::backtrack(c, rules, shared.as_deref())
        }
        SequenceKind::SomeOf(choice, rules) => some_of::compile(c, *choice, rules),
        SequenceKind::Transaction { body, uncounts } => transaction::compile(c, body, *uncounts),
        SequenceKind::Pause(body) => transaction::pause(c, body),
        SequenceKind::InGraph(graph, body) => graphs::in_graph(c, graph, body),
        SequenceKind::Parallel(tasks, results) => graphs::parallel(c, tasks, results, place),
        SequenceKind::ParallelArray(task, results) => {
            graphs::parallel_array(c, task, results.as_deref(), place)
        }
        SequenceKind::Error => {
            Box::new(move |_| Err(Fault::new("this sequence has an error").at(&place)))
        }
    }
}

fn compile_all<'a>(
    c: &mut Compiler,
    sequences: impl IntoIterator<Item = &'a Sequence>,
) -> Box<[Step]> {
    sequences.into_iter().map(|sequence| compile(c, sequence)).collect()
}

fn computation(c: &mut Compiler, statements: &[Stmt], result: Option<&Expr>) -> Step {
    let statements = (!statements.is_empty()).then(|| c.block(statements));
    let step = SiteKind::Step { marked: false };
    match (statements, result.map(|result| probed(c.site(step, result.loc), c.truth(result)))) {
        (None, None) => Box::new(|_| Ok(true)),
        (None, Some(result)) => result,
        (Some(statements), None) => Box::new(move |m| statements(m).map(|()| true)),
        (Some(statements), Some(result)) => Box::new(move |m| {
            statements(m)?;
            result(m)
        }),
    }
}
