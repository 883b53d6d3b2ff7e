//! Sequences, which control the application of rules.

use super::Loc;

#[derive(Clone, Debug, PartialEq)]
pub struct Sequence {
    pub loc: Loc,
}

/// A filter applied to the matches of a rule, an iterated or a match class.
#[derive(Clone, Debug, PartialEq)]
pub struct FilterCall {
    pub loc: Loc,
}

/// An expression that matches rules.
#[derive(Clone, Debug, PartialEq)]
pub struct SequenceQuery {
    pub loc: Loc,
}
