//! A compiled project, which needs no database.

use std::sync::Arc;

use crate::diagnostics::FileDiagnostic;
use crate::ir::{PatternOwner, Program};
use crate::scope::{Globals, PatternShapes, Scope, ShapeSource};

/// A program with its diagnostics, and the names that shell commands are checked against.
/// It is cheap to clone. The default is the program of an empty rule file.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Compiled {
    /// Fit to run only if there is no error.
    pub program: Arc<Program>,
    /// In source order.
    pub diagnostics: Arc<[FileDiagnostic]>,
    pub(crate) globals: Arc<Globals>,
    pub(super) rule_shapes: Arc<[Arc<PatternShapes>]>,
    pub(super) subpattern_shapes: Arc<[Arc<PatternShapes>]>,
}

impl Compiled {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(FileDiagnostic::is_error)
    }

    pub(crate) fn scope(&self) -> Scope<'_> {
        Scope::new(&self.globals, self)
    }
}

impl ShapeSource for Compiled {
    fn of(&self, owner: PatternOwner) -> &PatternShapes {
        match owner {
            PatternOwner::Rule(id) => &self.rule_shapes[id.index()],
            PatternOwner::Subpattern(id) => &self.subpattern_shapes[id.index()],
        }
    }
}
