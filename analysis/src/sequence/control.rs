//! Connectives, loops, decisions, and sequences that run in other graphs.

use graphlet_syntax::ast::{LiteralValue, SeqOp};
use graphlet_syntax::{AstNode, ast};

use super::after;
use crate::body::{BodyCx, LocalKind};
use crate::diagnostics::codes::exprs::{MISPLACED, TYPE_MISMATCH};
use crate::ir::{
    Connective, Const, Expr, Link, Loc, ParallelTask, Repetitions, Sequence, SequenceKind, Stmt,
    StmtKind, Type,
};

fn connective(op: SeqOp) -> Connective {
    match op {
        SeqOp::ThenLeft => Connective::ThenLeft,
        SeqOp::ThenRight => Connective::ThenRight,
        SeqOp::LazyOr => Connective::LazyOr,
        SeqOp::LazyAnd => Connective::LazyAnd,
        SeqOp::Or => Connective::Or,
        SeqOp::Xor => Connective::Xor,
        SeqOp::And => Connective::And,
    }
}

pub(super) fn int(value: i32, loc: Loc) -> Expr {
    Expr::constant(Const::Int(value), loc)
}

impl BodyCx<'_> {
    pub(super) fn connected(&mut self, seq: &ast::BinarySeq) -> SequenceKind {
        let first = self.inner(seq.first(), seq.range());
        let links = seq.rest().map(|(operator, operand)| Link {
            connective: connective(operator.op()),
            is_random: operator.is_random(),
            operand: self.sequence(&operand),
        });
        SequenceKind::Chain(first.into(), links.collect())
    }

    pub(super) fn repetition(&mut self, seq: &ast::RepeatSeq) -> Option<SequenceKind> {
        let (body, bounds) = (self.inner(seq.seq(), seq.range()), seq.bounds()?);
        let mut bound = |expr: Option<_>| expr.map(|expr| self.expr_as(Some(expr), &Type::Int));
        let repetitions = match (bound(bounds.min()), bound(bounds.max())) {
            (Some(count), None) if !bounds.is_star() => Repetitions::Exactly(count),
            (Some(min), max) => Repetitions::Between { min, max },
            (None, _) => Repetitions::Between {
                min: int(bounds.is_plus().into(), bounds.range()),
                max: None,
            },
        };
        Some(SequenceKind::Repeat(body.into(), repetitions.into()))
    }

    pub(super) fn choice(&mut self, seq: &ast::ChoiceSeq) -> SequenceKind {
        let choices = seq.choices().map(|choice| {
            let weight = choice.weight().map_or(0.0, |weight| self.weight(&weight));
            (weight, self.inner(choice.seq(), choice.range()))
        });
        match seq.op() {
            Some(op) => SequenceKind::AnyOrder(connective(op), choices.map(|it| it.1).collect()),
            None => SequenceKind::Weighted(choices.collect()),
        }
    }

    fn weight(&mut self, weight: &ast::Literal) -> f64 {
        match weight.value() {
            LiteralValue::Double(weight) => weight,
            LiteralValue::Float(weight) => weight.into(),
            LiteralValue::Int(weight) => weight as f64,
            _ => {
                self.error(TYPE_MISMATCH, weight.range(), "expected a weight such as `0.5`");
                0.0
            }
        }
    }

    /// Both branches see the condition's variables.
    pub(super) fn decision(&mut self, seq: &ast::IfSeq) -> SequenceKind {
        let loc = seq.range();
        SequenceKind::If {
            condition: self.inner(seq.condition(), loc).into(),
            then: self.nested(seq.then(), loc).into(),
            otherwise: seq.otherwise().map(|otherwise| self.nested(Some(otherwise), loc).into()),
        }
    }

    pub(super) fn for_sequence(&mut self, seq: &ast::ForSeq) -> Option<SequenceKind> {
        let head = seq.header().and_then(|header| self.iteration(&header));
        let body = self.inner(seq.body(), seq.range());
        let (iteration, first) = head?;
        Some(SequenceKind::For(iteration.into(), after(first, body).into()))
    }

    pub(super) fn in_graph(&mut self, seq: &ast::InGraphSeq) -> SequenceKind {
        let graph = self.expr_as(seq.graph(), &Type::Graph);
        if let Some(value) = seq.value() {
            self.error(MISPLACED, value.range(), "only a task of `parallel` is given a value");
        }
        SequenceKind::InGraph(graph.into(), self.nested(seq.body(), seq.range()).into())
    }

    /// Tasks run one at a time, so a lock is always free.
    pub(super) fn locked(&mut self, seq: &ast::LockSeq) -> Sequence {
        let lock = self.lock_object(seq.expr());
        let evaluate = Stmt { loc: lock.loc, kind: StmtKind::Evaluate(lock) };
        after([evaluate], self.nested(seq.body(), seq.range()))
    }

    pub(super) fn parallel(&mut self, seq: &ast::ParallelSeq) -> Option<SequenceKind> {
        if !self.is_script() {
            let keyword = seq.token("parallel").map_or(seq.range(), |token| token.text_range());
            self.error(MISPLACED, keyword, "`parallel` is available only in a script's sequences");
        }
        let is_array = seq.is_array();
        let result = if is_array { Type::Array(Type::Boolean.into()) } else { Type::Boolean };
        let results = vec![result; if is_array { 1 } else { seq.branches().count() }];
        let mut targets = self.sequence_outputs(seq.outputs(), &results, "parallel");
        let mut tasks: Vec<_> = seq.branches().map(|task| self.task(&task, is_array)).collect();
        if !is_array {
            return Some(SequenceKind::Parallel(tasks, targets));
        }
        if let Some(second) = seq.branches().nth(1) {
            self.error(MISPLACED, second.range(), "`parallel array` takes only one task");
        }
        Some(SequenceKind::ParallelArray(tasks.pop()?.into(), targets.pop().map(Box::new)))
    }

    fn task(&mut self, task: &ast::InGraphSeq, is_array: bool) -> ParallelTask {
        let graphs = if is_array { Type::Array(Type::Graph.into()) } else { Type::Graph };
        let graph = self.expr_as(task.graph(), &graphs);
        let value = task.value().map(|value| self.expr(Some(value)));
        self.scoped(|cx| {
            let value = value.map(|value| {
                let ty = if is_array { cx.entry_of_values(&value) } else { value.ty.clone() };
                (cx.declare_alias("value", ty, LocalKind::SequenceVariable, value.loc), value)
            });
            ParallelTask { graph, value, body: cx.inner(task.body(), task.range()) }
        })
    }

    fn entry_of_values(&mut self, values: &Expr) -> Type {
        match &values.ty {
            Type::Array(entry) => Type::clone(entry),
            Type::Dynamic | Type::Error => values.ty.clone(),
            other => {
                let message = format!("expected an array of values, found `{}`", self.show(other));
                self.error(TYPE_MISMATCH, values.loc, message);
                Type::Error
            }
        }
    }
}
