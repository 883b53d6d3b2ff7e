//! Variables and computations as parts of a sequence.

use graphlet_syntax::{AstNode, ast};

use super::compute;
use crate::body::BodyCx;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{DUPLICATE_LOCAL, TYPE_MISMATCH};
use crate::diagnostics::codes::sequences::UNBRACED_COMPUTATION;
use crate::ir::{Combine, Const, Expr, ExprKind, Loc, Local, LocalId, SequenceKind, Target, Type};

impl BodyCx<'_> {
    /// A constant or variable that stands for success or failure.
    pub(super) fn predicate(&mut self, value: Expr) -> SequenceKind {
        match value.kind {
            ExprKind::Const(Const::Boolean(result)) => SequenceKind::Constant(result),
            _ => {
                let result = Some(self.coerce(value, &Type::Boolean));
                SequenceKind::Compute { statements: Vec::new(), result }
            }
        }
    }

    pub(super) fn computation_sequence(
        &mut self,
        seq: &ast::ComputationSeq,
    ) -> Option<SequenceKind> {
        let block = seq.block()?;
        if block.token("{").is_none() {
            self.warn_of_missing_braces(block.range());
        }
        let (statements, result) = self.computation(&block);
        Some(SequenceKind::Compute { statements, result })
    }

    pub(super) fn warn_of_missing_braces(&mut self, loc: Loc) {
        let warning = Diagnostic::new(UNBRACED_COMPUTATION, loc, "a computation without braces");
        self.report(warning.hint("write statements in `{ }`, and a condition in `{{ }}`"));
    }

    pub(super) fn assignment_sequence(&mut self, seq: &ast::AssignSeq) -> Option<SequenceKind> {
        let target = seq.target()?;
        if let Some(sequence) = seq.sequence() {
            let stored = self.receiver_of(&target, &Type::Boolean);
            let sequence = self.inner(sequence.seq(), seq.range());
            return Some(SequenceKind::Store(sequence.into(), Combine::Assign, stored?.into()));
        }
        if let Some(ty) = seq.value().and_then(|value| self.asked_type(&value)) {
            return Some(SequenceKind::Ask(self.receiver_of(&target, &ty)?, ty));
        }
        Some(compute(match (target.decl(), seq.value()) {
            (Some(decl), None) => vec![self.declaration(&decl, None)],
            (_, value) => self.assignment(&[target], value, seq.range()),
        }))
    }

    /// A name without `::` that comes before its declaration has been taken for a global.
    pub(super) fn refuse_earlier_use(&mut self, local: LocalId, seq: &ast::Seq) {
        let Local { name, loc, .. } = self.local(local).clone();
        let is_bare = |&used: &Loc| {
            let token = seq.syntax().covering_element(used);
            token.ancestors().find_map(ast::Path::cast).is_some_and(|path| !path.is_global())
        };
        let earlier = self
            .mentions_of_global(&name)
            .filter(|used| seq.range().contains_range(*used) && used.end() < loc.start())
            .find(is_bare);
        if let Some(used) = earlier {
            let error = Diagnostic::new(
                DUPLICATE_LOCAL,
                loc,
                format!("`{name}` is declared after its first use"),
            );
            self.report(error.label(used, format!("here it means the global `::{name}`")));
        }
    }

    /// The type in `$%(T)`.
    fn asked_type(&mut self, value: &ast::Expr) -> Option<Type> {
        let ast::Expr::RandomExpr(random) = value else { return None };
        let ast::Expr::PathExpr(name) = random.expr().filter(|_| random.is_choice())? else {
            return None;
        };
        Some(self.path_type(&name.path()?).unwrap_or(Type::Error))
    }

    pub(super) fn result_assignment(&mut self, seq: &ast::ResultAssignSeq) -> Option<SequenceKind> {
        let (sequence, result) = (self.inner(seq.seq(), seq.range()), seq.result_target()?);
        let combine = match (result.is_or(), result.is_and()) {
            (true, _) => Combine::Or,
            (_, true) => Combine::And,
            _ => Combine::Assign,
        };
        let target = self.receiver_of(&result.target()?, &Type::Boolean)?;
        Some(SequenceKind::Store(sequence.into(), combine, target.into()))
    }

    /// A target that is assigned a value of type `given`.
    pub(super) fn receiver_of(&mut self, target: &ast::Target, given: &Type) -> Option<Target> {
        let (lowered, ty) = self.target(target)?;
        if !self.fits(given, &ty) {
            let (given, ty) = (self.show(given), self.show(&ty));
            let message =
                format!("this is assigned a value of type `{given}`, but has type `{ty}`");
            self.error(TYPE_MISMATCH, target.range(), message);
        }
        Some(lowered)
    }
}
