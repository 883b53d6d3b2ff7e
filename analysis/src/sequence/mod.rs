//! The checker of sequences: in scripts, in `exec(...)` and in definitions.
//!
//! The expressions and computations inside them are left to [`crate::body`].

mod calls;
mod control;
mod filters;
mod groups;
mod variables;

use graphlet_syntax::{AstNode, ast};

use crate::body::{BodyCx, BodyFacts, LocalKind, Region};
use crate::ir::{Loc, Sequence, SequenceDefinition, SequenceKind, Stmt, StmtKind};

/// Checks a named sequence, in a context of its own.
pub(crate) fn definition(
    mut cx: BodyCx,
    definition: &ast::SequenceDef,
) -> (SequenceDefinition, BodyFacts) {
    let mut declare = |decl| {
        cx.with_region(Region::Sequence, |cx| cx.declare_var(&decl, LocalKind::SequenceVariable))
    };
    let params =
        definition.param_list().iter().flat_map(ast::ParamList::params).map(&mut declare).collect();
    let outputs =
        definition.out_params().iter().flat_map(ast::OutParams::params).map(&mut declare).collect();
    let sequence = definition.body().map(|body| cx.exec(&body));
    let (locals, facts) = cx.finish();
    (SequenceDefinition { locals, params, outputs, sequence }, facts)
}

impl BodyCx<'_> {
    /// Checks a whole sequence, whose variables end with it.
    pub(crate) fn exec(&mut self, seq: &ast::Seq) -> Sequence {
        let check = |cx: &mut Self| cx.with_uses(|cx| cx.sequence(seq));
        let (sequence, uses) = self.with_region(Region::Sequence, |cx| cx.scoped(check));
        let declared: Vec<_> =
            uses.into_iter().filter(|&(id, loc)| self.local(id).loc == loc).collect();
        if !self.is_script() {
            declared.iter().for_each(|&(id, _)| self.refuse_earlier_use(id, seq));
        }
        // A failed rule or a lazy operator can skip a declaration, yet leave its variable in reach.
        let defaults = declared.into_iter().filter(|&(id, _)| self.local_type(id).is_ordered());
        after(defaults.map(|(id, loc)| Stmt { kind: StmtKind::Declare(id, None), loc }), sequence)
    }

    fn sequence(&mut self, seq: &ast::Seq) -> Sequence {
        use ast::Seq;
        let loc = seq.range();
        let kind = match seq {
            Seq::ParenSeq(seq) => return self.inner(seq.seq(), loc),
            // Transactions of a database mean nothing to a graph in memory.
            Seq::InsertionSeq(seq) if seq.seq().is_some() => return self.inner(seq.seq(), loc),
            Seq::InsertionSeq(_) => Some(SequenceKind::Constant(true)),
            Seq::RuleCall(call) => self.call_sequence(call),
            Seq::AllCall(call) => self.all_call_sequence(call),
            Seq::MultiCall(seq) => self.multi_call(seq, true).map(SequenceKind::MultiRule),
            Seq::PrefixedSeq(seq) => {
                self.prefixed_group(seq.parts(), seq.filters()).map(SequenceKind::Prefixed)
            }
            Seq::BacktrackSeq(seq) => self.scoped(|cx| cx.backtrack(seq)),
            Seq::SomeSeq(seq) => self.some_of(seq),
            Seq::BinarySeq(seq) => Some(self.connected(seq)),
            Seq::NotSeq(seq) => Some(SequenceKind::Not(self.inner(seq.seq(), loc).into())),
            Seq::RepeatSeq(seq) => self.repetition(seq),
            Seq::ChoiceSeq(seq) => Some(self.choice(seq)),
            Seq::IfSeq(seq) => Some(self.scoped(|cx| cx.decision(seq))),
            Seq::ForSeq(seq) => self.scoped(|cx| cx.for_sequence(seq)),
            Seq::TransactionSeq(seq) => Some(SequenceKind::Transaction {
                body: self.inner(seq.seq(), loc).into(),
                uncounts: self.is_script(),
            }),
            Seq::PauseSeq(seq) => Some(SequenceKind::Pause(self.inner(seq.seq(), loc).into())),
            Seq::InGraphSeq(seq) => Some(self.in_graph(seq)),
            Seq::LockSeq(seq) => return self.locked(seq),
            Seq::ParallelSeq(seq) => self.parallel(seq),
            Seq::ResultAssignSeq(seq) => self.result_assignment(seq),
            Seq::AssignSeq(seq) => self.assignment_sequence(seq),
            Seq::ExprSeq(seq) => {
                let value = self.expr(seq.expr());
                Some(self.predicate(value))
            }
            Seq::ComputationSeq(seq) => self.computation_sequence(seq),
            Seq::ErrorSeq(_) => None,
        };
        let sequence = Sequence { kind: kind.unwrap_or(SequenceKind::Error), loc };
        // A rule keeps its own mark. Before anything else `%` is only a breakpoint.
        let is_marked = seq.token("%").is_some() && !matches!(seq, Seq::ChoiceSeq(_));
        let halts =
            is_marked && self.is_script() && !matches!(sequence.kind, SequenceKind::Rule(_));
        if halts { Sequence { kind: SequenceKind::Marked(sequence.into()), loc } } else { sequence }
    }

    /// A part of the construct at `outer`, which may be missing in broken code.
    fn inner(&mut self, seq: Option<ast::Seq>, outer: Loc) -> Sequence {
        seq.map_or(Sequence { kind: SequenceKind::Error, loc: outer }, |seq| self.sequence(&seq))
    }

    /// A part whose variables end with it.
    fn nested(&mut self, seq: Option<ast::Seq>, outer: Loc) -> Sequence {
        self.scoped(|cx| cx.inner(seq, outer))
    }
}

fn compute(statements: Vec<Stmt>) -> SequenceKind {
    SequenceKind::Compute { statements, result: None }
}

/// Runs statements that the user did not write, and then `sequence`.
fn after(statements: impl IntoIterator<Item = Stmt>, sequence: Sequence) -> Sequence {
    let (statements, loc) = (statements.into_iter().collect::<Vec<_>>(), sequence.loc);
    if statements.is_empty() {
        return sequence;
    }
    Sequence { kind: SequenceKind::Prepared(statements, sequence.into()), loc }
}
