//! What checking a body finds out besides its meaning.

use super::LocalKind;
use crate::diagnostics::Diagnostic;
use crate::ir::{self, Loc, Name, Type};
use crate::scope::Definition;

/// Completion puts this into the name at the cursor. The lookup that meets it leaves a [`Completion`].
pub(crate) const COMPLETION_MARKER: &str = "graphletCursor";

/// Names as they would be written at some place, with what they stand for.
pub(crate) type Candidates = Vec<(Name, Definition)>;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct BodyFacts {
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// Every resolved name, and the declarations of locals. A range holds one segment of a path.
    pub(crate) references: Vec<(Loc, Definition)>,
    /// The variables, attributes and entries that are assigned to, by the range of the whole target.
    pub(crate) writes: Vec<Loc>,
    /// The type of every expression, inner ones first.
    pub(crate) types: Vec<(Loc, Type)>,
    /// By [`LocalId`](ir::LocalId).
    pub(crate) locals: Vec<(ir::Local, LocalKind)>,
    pub(crate) completion: Option<Completion>,
}

impl BodyFacts {
    /// Adds the facts of another pass over the same item, which must declare no locals.
    pub(crate) fn append(&mut self, other: Self) {
        self.diagnostics.extend(other.diagnostics);
        self.references.extend(other.references);
        self.writes.extend(other.writes);
        self.types.extend(other.types);
        self.completion = self.completion.take().or(other.completion);
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Completion {
    /// What a candidate replaces: the name or the whole path, with the marker in it.
    pub(crate) range: Loc,
    pub(crate) candidates: Candidates,
    pub(crate) expected: Option<Type>,
}
