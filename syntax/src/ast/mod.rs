//! The typed view of a syntax tree. `grgen.ungram` describes each node.

#[macro_use]
mod macros;
mod accessors;
mod generated;
mod literal;
mod operators;

use std::marker::PhantomData;

pub use self::accessors::{ClassKind, ContainerKind, Direction, ModelOptionKind, NestedKind};
pub use self::generated::*;
pub use self::literal::{LiteralValue, unescape};
pub use self::operators::{AssignOp, BinaryOp, PrefixOp, SeqOp};
use crate::{SyntaxElement, SyntaxNode, SyntaxNodeChildren, SyntaxToken, TextRange};

/// A syntax node of a known kind.
pub trait AstNode: Sized {
    fn cast(node: SyntaxNode) -> Option<Self>;

    fn syntax(&self) -> &SyntaxNode;

    /// The node's place, which never starts or ends with a blank or a comment.
    fn range(&self) -> TextRange {
        self.syntax().text_range()
    }

    /// The node's own keyword or punctuation with this spelling.
    fn token(&self, text: &str) -> Option<SyntaxToken> {
        self.tokens().find(|token| token.text() == text)
    }

    /// The node's own tokens, without blanks and comments.
    fn tokens(&self) -> impl Iterator<Item = SyntaxToken> + use<Self> {
        let tokens = self.syntax().children_with_tokens().filter_map(SyntaxElement::into_token);
        tokens.filter(|token| !token.kind().is_trivia())
    }

    /// Whether the parser skipped text or missed an expression or a sequence inside the node.
    fn has_error(&self) -> bool {
        use SyntaxKind::{Error, ErrorExpr, ErrorSeq};
        self.syntax().descendants().any(|node| matches!(node.kind(), Error | ErrorExpr | ErrorSeq))
    }
}

/// The children of one type.
#[derive(Debug, Clone)]
pub struct AstChildren<N> {
    nodes: SyntaxNodeChildren,
    ty: PhantomData<N>,
}

impl<N> AstChildren<N> {
    fn new(parent: &SyntaxNode) -> Self {
        Self { nodes: parent.children(), ty: PhantomData }
    }
}

impl<N: AstNode> Iterator for AstChildren<N> {
    type Item = N;

    fn next(&mut self) -> Option<N> {
        self.nodes.find_map(N::cast)
    }
}
