//! Builds the green tree bottom-up: a node is named once its children are known.

use rowan::{GreenNode, GreenToken, Language, NodeOrToken};

use crate::{GrGen, SyntaxKind};

type Element = NodeOrToken<GreenNode, GreenToken>;

/// Where a node will start. Finishing a node at the same mark again wraps the first one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Mark(usize);

pub(super) struct TreeBuilder {
    elements: Vec<Element>,
    /// Recent tokens by hash, since sharing one is cheaper than allocating it.
    recent: Vec<Option<GreenToken>>,
}

impl TreeBuilder {
    pub(super) fn new(shared_tokens: usize) -> Self {
        Self { elements: Vec::new(), recent: vec![None; shared_tokens] }
    }

    pub(super) fn mark(&self) -> Mark {
        Mark(self.elements.len())
    }

    /// How many elements have no parent yet.
    pub(super) fn len(&self) -> usize {
        self.elements.len()
    }

    pub(super) fn token(&mut self, kind: SyntaxKind, text: &str) {
        let kind = GrGen::kind_to_raw(kind);
        let hash = text
            .bytes()
            .fold(0, |hash: usize, byte| hash.wrapping_mul(31).wrapping_add(byte.into()));
        let slot = hash % self.recent.len();
        let token = match &mut self.recent[slot] {
            Some(token) if token.kind() == kind && token.text() == text => token,
            other => other.insert(GreenToken::new(kind, text)),
        };
        self.elements.push(token.clone().into());
    }

    /// Makes a node of all that follows the mark. Leading blanks and comments stay outside.
    pub(super) fn node(&mut self, mark: Mark, kind: SyntaxKind) {
        let is_trivia = |element: &&Element| GrGen::kind_from_raw(element.kind()).is_trivia();
        let first = mark.0 + self.elements[mark.0..].iter().take_while(is_trivia).count();
        let node = GreenNode::new(GrGen::kind_to_raw(kind), self.elements.drain(first..));
        self.elements.push(node.into());
    }

    pub(super) fn rewind(&mut self, mark: Mark) {
        self.elements.truncate(mark.0);
    }

    pub(super) fn finish(self, root: SyntaxKind) -> GreenNode {
        GreenNode::new(GrGen::kind_to_raw(root), self.elements)
    }
}
