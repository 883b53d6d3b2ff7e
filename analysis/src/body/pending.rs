//! Sequences inside bodies, which are not checked yet.

use graphlet_syntax::{AstNode, ast};

use super::BodyCx;
use crate::diagnostics::codes::exprs::MISPLACED;
use crate::ir::{Expr, Sequence, SequenceKind};

impl BodyCx<'_> {
    pub(crate) fn exec(&mut self, sequence: &ast::Seq) -> Sequence {
        self.error(MISPLACED, sequence.range(), "sequences are not supported yet");
        Sequence { kind: SequenceKind::Error, loc: sequence.range() }
    }

    pub(crate) fn query(&mut self, query: &ast::Expr) -> Expr {
        self.error(MISPLACED, query.range(), "queries are not supported yet");
        Expr::error(query.range())
    }
}
