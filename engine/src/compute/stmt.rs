//! Code for statements.

use graphlet_analysis::ir::{Builtin, EffectOp, Expr, Stmt, StmtKind, Target, Type};

use super::{Compiler, Eval, Operand};
use crate::builtins::{self, Args};
use crate::debug::{SiteKind, probed};
use crate::fault::{Blame, Fault, Place};
use crate::machine::Machine;
use crate::value::Value;

/// How a statement ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Flow {
    Next,
    Break,
    Continue,
    Return,
}

/// Most statements cannot jump, and are cheaper without a [`Flow`].
enum Step {
    Plain(Eval<()>),
    Control(Eval<Flow>),
}

pub(super) struct Block(Box<[(Step, Place)]>);

impl Block {
    #[inline(always)]
    pub(super) fn run(&self, m: &mut Machine) -> Result<Flow, Fault> {
        for (step, place) in &self.0 {
            match step {
                Step::Plain(code) => code(m).at(place)?,
                Step::Control(code) => match code(m).at(place)? {
                    Flow::Next => {}
                    jump => return Ok(jump),
                },
            }
        }
        Ok(Flow::Next)
    }

    /// Runs a loop's body. Returns how the loop ends, if it does.
    #[inline(always)]
    fn round(&self, m: &mut Machine) -> Result<Option<Flow>, Fault> {
        m.poll()?;
        Ok(match self.run(m)? {
            Flow::Next | Flow::Continue => None,
            Flow::Break => Some(Flow::Next),
            Flow::Return => Some(Flow::Return),
        })
    }
}

impl Compiler<'_> {
    pub(super) fn statements(&mut self, statements: &[Stmt]) -> Block {
        Block(
            statements.iter().map(|stmt| (self.probed_step(stmt), self.place(stmt.loc))).collect(),
        )
    }

    /// The code of a block, for a caller that runs a list of parts anyway, and blames their places.
    pub(crate) fn block_in_parts(&mut self, statements: &[Stmt]) -> Vec<(Eval<()>, Place)> {
        let (mut parts, mut steps) = (Vec::new(), self.statements(statements).0.into_iter());
        while let Some((step, place)) = steps.next() {
            let code = match step {
                Step::Plain(code) => code,
                // It may leave the block, so the rest stays with it.
                Step::Control(_) => {
                    let rest =
                        Block([(step, place.clone())].into_iter().chain(&mut steps).collect());
                    Box::new(move |m: &mut Machine| rest.run(m).map(drop))
                }
            };
            parts.push((code, place));
        }
        parts
    }

    fn probed_step(&mut self, stmt: &Stmt) -> Step {
        let site = self.site(SiteKind::Statement, stmt.loc);
        match self.step(stmt) {
            Step::Plain(code) => Step::Plain(probed(site, code)),
            Step::Control(code) => Step::Control(probed(site, code)),
        }
    }

    fn step(&mut self, stmt: &Stmt) -> Step {
        Step::Plain(match &stmt.kind {
            &StmtKind::Declare(local, None) => {
                let (slot, ty) = (self.slot(local), self.local_type(local));
                let default = Value::default_of(ty, self.model());
                Box::new(move |m| {
                    m.set_slot(slot, default.detached());
                    Ok(())
                })
            }
            StmtKind::Declare(local, Some(value)) => self.assignment(&Target::Local(*local), value),
            StmtKind::Assign(target, value) => self.assignment(target, value),
            StmtKind::Compound { target, op, value, changed } => {
                self.compound(target, *op, value, changed.as_deref())
            }
            StmtKind::Update { container, op, args } => self.update(container, *op, args),
            StmtKind::Builtin { op, args, outputs } => {
                self.builtin_statement(stmt, op, args, outputs)
            }
            StmtKind::Call { callee, args, outputs } => self.procedure_call(callee, args, outputs),
            StmtKind::Evaluate(expr) => {
                let source = self.source(expr);
                Box::new(move |m| source.get(m).map(drop))
            }
            StmtKind::Exec(sequence) => {
                let sequence = crate::sequence::compile(self, sequence);
                Box::new(move |m| sequence(m).map(drop))
            }
            _ => return Step::Control(self.descend(|c| c.control(stmt))),
        })
    }

    fn control(&mut self, stmt: &Stmt) -> Eval<Flow> {
        match &stmt.kind {
            StmtKind::If { condition, then, otherwise } => {
                let condition = self.operand::<bool>(condition);
                let (then, otherwise) = (self.statements(then), self.statements(otherwise));
                Box::new(move |m| if condition.get(m)? { &then } else { &otherwise }.run(m))
            }
            StmtKind::Switch { value, cases, otherwise } => self.switch(value, cases, otherwise),
            StmtKind::While(condition, body) => self.repeat(condition, body, false),
            StmtKind::DoWhile(body, condition) => self.repeat(condition, body, true),
            StmtKind::For(iteration, body) => {
                let head = self.loop_head(iteration, may_reshape(body));
                self.for_each(head, body)
            }
            StmtKind::ForIterated { iterated, member, variable, body } => {
                let head = self.over_iterated(*iterated, member, *variable);
                self.for_each(head, body)
            }
            StmtKind::Break => Box::new(|_| Ok(Flow::Break)),
            StmtKind::Continue => Box::new(|_| Ok(Flow::Continue)),
            StmtKind::Return(values) => {
                let results: Vec<_> =
                    self.results.clone().into_iter().zip(self.sources(values).0).collect();
                Box::new(move |m| {
                    for (slot, value) in &results {
                        let value = value.get(m)?;
                        m.set_slot(*slot, value);
                    }
                    Ok(Flow::Return)
                })
            }
            // Scripts run on one thread, so a lock is always free.
            StmtKind::Lock(lock, body) => {
                let (lock, body) = (self.source(lock), self.statements(body));
                Box::new(move |m| lock.get(m).and_then(|_| body.run(m)))
            }
            _ => {
                let block = self.statements(std::slice::from_ref(stmt));
                Box::new(move |m| block.run(m))
            }
        }
    }

    fn switch(
        &mut self,
        value: &Expr,
        cases: &[(Expr, Vec<Stmt>)],
        otherwise: &[Stmt],
    ) -> Eval<Flow> {
        let value = self.source(value);
        let cases: Vec<_> =
            cases.iter().map(|(case, body)| (self.source(case), self.statements(body))).collect();
        let otherwise = self.statements(otherwise);
        Box::new(move |m| {
            let value = value.get(m)?;
            for (case, body) in &cases {
                if case.lend(m, |_, case| Ok(case.compare(&value).is_eq()))? {
                    return body.run(m);
                }
            }
            otherwise.run(m)
        })
    }

    fn repeat(&mut self, condition: &Expr, body: &[Stmt], body_first: bool) -> Eval<Flow> {
        let (condition, body): (Operand<bool>, _) =
            (self.operand(condition), self.statements(body));
        Box::new(move |m| {
            let mut go_on = body_first || condition.get(m)?;
            while go_on {
                if let Some(end) = body.round(m)? {
                    return Ok(end);
                }
                go_on = condition.get(m)?;
            }
            Ok(Flow::Next)
        })
    }

    fn for_each(&mut self, head: super::ForEach, body: &[Stmt]) -> Eval<Flow> {
        let body = self.statements(body);
        Box::new(move |m| {
            let mut end = None;
            head(m, &mut |m| {
                end = body.round(m)?;
                Ok(end.is_none())
            })?;
            Ok(end.unwrap_or(Flow::Next))
        })
    }

    fn builtin_statement(
        &mut self,
        stmt: &Stmt,
        op: &Builtin,
        args: &[Expr],
        outputs: &[Target],
    ) -> Eval<()> {
        match (op, args) {
            (Builtin::Effect(EffectOp::Emit), _) => self.emit(args, false),
            (Builtin::Effect(EffectOp::EmitDebug), _) => self.emit(args, true),
            (
                Builtin::Effect(op @ (EffectOp::Assert | EffectOp::AssertAlways)),
                [condition, details @ ..],
            ) => {
                let (condition, details) = (self.operand::<bool>(condition), self.sources(details));
                let always = *op == EffectOp::AssertAlways;
                Box::new(move |m| {
                    if !(always || m.assertions) || condition.get(m)? {
                        return Ok(());
                    }
                    details.with(m, |m, details| Err(builtins::failed_assertion(m, Args(details))))
                })
            }
            _ => {
                let call = self
                    .edge_addition(op, args)
                    .unwrap_or_else(|| self.builtin(op, args, &Type::Dynamic, stmt.loc));
                match outputs.first().map(|target| self.assign(target)) {
                    Some(assign) => Box::new(move |m| call(m).and_then(|result| assign(m, result))),
                    None => Box::new(move |m| call(m).map(Value::discard)),
                }
            }
        }
    }
}

/// Whether the statements may add, remove or reorder elements.
fn may_reshape(statements: &[Stmt]) -> bool {
    let mut pending = vec![statements];
    while let Some(block) = pending.pop() {
        for stmt in block {
            match &stmt.kind {
                StmtKind::Builtin { op: Builtin::Change(_), .. }
                | StmtKind::Call { .. }
                | StmtKind::Exec(_) => return true,
                StmtKind::If { then, otherwise, .. } => pending.extend([&then[..], otherwise]),
                StmtKind::Switch { cases, otherwise, .. } => {
                    pending.extend(cases.iter().map(|(_, body)| &body[..]).chain([&otherwise[..]]));
                }
                StmtKind::While(_, body)
                | StmtKind::DoWhile(body, _)
                | StmtKind::For(_, body)
                | StmtKind::ForIterated { body, .. }
                | StmtKind::Lock(_, body) => pending.push(body),
                _ => {}
            }
        }
    }
    false
}
