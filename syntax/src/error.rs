use crate::TextRange;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct SyntaxError {
    /// What was expected and what was found, in the user's spelling.
    pub message: String,
    pub range: TextRange,
}
