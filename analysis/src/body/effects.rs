//! Where the graph may be changed.

use super::{BodyCx, Region};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::SIDE_EFFECT;
use crate::ir::Loc;

impl BodyCx<'_> {
    pub(super) fn may_change_graph(&self) -> bool {
        matches!(
            self.region,
            Region::Eval | Region::Procedure | Region::ProcedureMethod | Region::Sequence
        )
    }

    /// Reports if the graph must not change here. `deed` completes "a function cannot ...".
    pub(super) fn refuse_side_effect(&mut self, range: Loc, deed: &str) {
        let (place, hint) = match self.region {
            _ if self.may_change_graph() => return,
            Region::Function => ("a function", "make it a `procedure`"),
            Region::Filter => ("a filter", "a filter may change only its matches"),
            _ => ("a `yield` block", "move this to an `eval` block of the rewrite part"),
        };
        self.report(
            Diagnostic::new(SIDE_EFFECT, range, format!("{place} cannot {deed}")).hint(hint),
        );
    }
}
