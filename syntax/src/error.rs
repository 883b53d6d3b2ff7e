use crate::TextRange;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct SyntaxError {
    pub kind: ErrorKind,
    /// What was expected and what was found, in the user's spelling.
    pub message: String,
    pub range: TextRange,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum ErrorKind {
    /// Something is missing or out of place.
    Unexpected,
    /// A string or a comment has no end.
    Unterminated,
    /// The text nests deeper than the parser's limit.
    TooDeep,
}
