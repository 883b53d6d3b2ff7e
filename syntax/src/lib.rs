//! Lossless syntax trees for the languages of GrGen.NET.
//!
//! Any text gives a tree that holds all of it, and a list of errors.

pub mod ast;
mod error;
mod format;
mod parser;

use rowan::WalkEvent;
pub use rowan::{GreenNode, NodeOrToken, TextRange, TextSize};

pub use crate::ast::{AstNode, SyntaxKind};
pub use crate::error::SyntaxError;
pub use crate::format::{FormatError, format};

/// How deep blocks, brackets and operators may nest. A chain of one operator counts as one level.
pub const MAX_NESTING: usize = 256;

/// Ties rowan's trees to [`SyntaxKind`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum GrGen {}

impl rowan::Language for GrGen {
    type Kind = SyntaxKind;

    fn kind_from_raw(raw: rowan::SyntaxKind) -> SyntaxKind {
        SyntaxKind::ALL[usize::from(raw.0)]
    }

    fn kind_to_raw(kind: SyntaxKind) -> rowan::SyntaxKind {
        rowan::SyntaxKind(kind as u16)
    }
}

pub type SyntaxNode = rowan::SyntaxNode<GrGen>;
pub type SyntaxToken = rowan::SyntaxToken<GrGen>;
pub type SyntaxElement = rowan::SyntaxElement<GrGen>;
type SyntaxNodeChildren = rowan::SyntaxNodeChildren<GrGen>;

impl SyntaxKind {
    pub fn is_trivia(self) -> bool {
        matches!(self, Self::Whitespace | Self::Comment)
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Language {
    /// `.gm`. The root is an [`ast::SourceFile`].
    Model,
    /// `.grg` and `.gri`. The root is an [`ast::SourceFile`].
    Rules,
    /// `.grs` and `.grsi`. The root is an [`ast::Script`].
    Script,
}

impl Language {
    /// The language of a file extension, given without its dot.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "gm" => Some(Self::Model),
            "grg" | "gri" => Some(Self::Rules),
            "grs" | "grsi" => Some(Self::Script),
            _ => None,
        }
    }
}

/// A tree and its errors. Unlike a [`SyntaxNode`], it may be sent to another thread.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Parse {
    pub green: GreenNode,
    /// In source order.
    pub errors: Vec<SyntaxError>,
    /// Empty for a script.
    stretches: Vec<parser::Stretch>,
}

impl Parse {
    pub fn syntax(&self) -> SyntaxNode {
        SyntaxNode::new_root(self.green.clone())
    }

    /// The items of a model or rule file.
    pub fn items(&self) -> impl Iterator<Item = ast::Item> + use<> {
        self.syntax().children().filter_map(ast::Item::cast)
    }

    /// The commands of a script.
    pub fn commands(&self) -> impl Iterator<Item = ast::Command> + use<> {
        self.syntax().children().filter_map(ast::Command::cast)
    }
}

pub fn parse(text: &str, language: Language) -> Parse {
    parser::parse_file(text, language)
}

/// What [`parse`] gives for `text`, in less time if that is much like `old_text`, whose parse is `old`.
///
/// The items of a model or rule file that an edit cannot affect are shared with `old`.
pub fn reparse(old: &Parse, old_text: &str, text: &str, language: Language) -> Parse {
    match language {
        Language::Script => parse(text, language),
        Language::Model | Language::Rules => parser::reparse(old, old_text, text, language),
    }
}

/// Parses a script's next command, so that a large script needs no tree of the whole.
///
/// The tree is an [`ast::Script`] over a prefix of `text`: leading blank lines and comments, at most
/// one command, and its terminator. The prefix is empty only if `text` is.
pub fn parse_command(text: &str) -> Parse {
    parser::parse_command(text)
}

/// Parses an expression as it would stand after `eval` in a script. The root's only child is an [`ast::Expr`].
pub fn parse_expression(text: &str) -> Parse {
    parser::parse_expression(text)
}
