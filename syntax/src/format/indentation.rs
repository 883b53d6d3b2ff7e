//! How far each line is indented.

use crate::SyntaxKind::{self, *};
use crate::{SyntaxNode, SyntaxToken};

#[derive(Default)]
pub(super) struct Indentation {
    /// The open statements and brackets.
    frames: Vec<Frame>,
    /// The level of the current line.
    line: usize,
    /// Set between the start of a statement and its first token.
    is_statement_pending: bool,
    /// The number of a script's open `if` commands.
    conditions: usize,
}

#[derive(Clone, Copy)]
struct Frame {
    is_bracket: bool,
    /// The level of the line that the frame belongs to. What it holds is one deeper.
    level: usize,
}

/// Whether the node is one of a list of declarations or statements.
fn is_statement(node: &SyntaxNode) -> bool {
    let Some(parent) = node.parent().filter(|_| !node.text_range().is_empty()) else {
        return false;
    };
    match parent.kind() {
        SourceFile | Script | Pattern | Block | Condition => true,
        Rewrite | Package => !matches!(node.kind(), Name | Annotations | ParamList),
        Class => matches!(node.kind(), Attribute | AttributeInit | Constructor | Function),
        Alternative => {
            node.kind() == AlternativeCase
                && node.first_child().is_some_and(|first| first.kind() == Name)
        }
        _ => node.kind() == SwitchCase,
    }
}

fn holds_statements(kind: SyntaxKind) -> bool {
    matches!(
        kind,
        Pattern | Rewrite | Block | Class | Enum | Package | Alternative | SwitchStmt | SequenceDef
    )
}

fn parent_kind(token: &SyntaxToken) -> SyntaxKind {
    token.parent().map_or(Error, |parent| parent.kind())
}

/// `Some(true)` for an opening bracket, `Some(false)` for a closing one.
fn bracket(token: &SyntaxToken) -> Option<bool> {
    match (token.kind(), token.text()) {
        (Punct, "{" | "{+" | "{-" | "(" | "[") => Some(true),
        (Punct, "}" | ")" | "]") => Some(false),
        (Punct, text)
            if matches!(parent_kind(token), TransactionSeq | BacktrackSeq)
                && !text.starts_with(';') =>
        {
            Some(text.starts_with('<'))
        }
        _ => None,
    }
}

/// Whether a line that starts with this token lines up with its statement.
fn lines_up(token: &SyntaxToken) -> bool {
    match token.text() {
        "{" => true,
        "(" => matches!(parent_kind(token), ExecStmt | ParamList),
        "else" | "while" => token.kind() == Keyword,
        _ => false,
    }
}

impl Indentation {
    pub(super) fn enter(&mut self, node: &SyntaxNode) {
        if node.kind() == Command && matches!(first_word(node).as_deref(), Some("else" | "endif")) {
            self.conditions = self.conditions.saturating_sub(1);
        }
        self.is_statement_pending |= is_statement(node) && !is_nested_start(node);
    }

    pub(super) fn leave(&mut self, node: &SyntaxNode) {
        if node.kind() == Command && matches!(first_word(node).as_deref(), Some("if" | "else")) {
            self.conditions += 1;
        }
        if is_statement(node) && !is_nested_start(node) {
            self.frames.pop();
        }
    }

    /// The level of the line that starts with `token`.
    pub(super) fn start_line(&mut self, token: &SyntaxToken) -> usize {
        self.line = match self.frames.last() {
            None => self.conditions,
            Some(frame) if bracket(token) == Some(false) => frame.level,
            Some(frame) if token.text() == "|" && parent_kind(token) == Alternative => frame.level,
            Some(frame)
                if !frame.is_bracket && !self.is_statement_pending && lines_up(&code_at(token)) =>
            {
                frame.level
            }
            Some(frame) => frame.level + 1,
        };
        self.line
    }

    pub(super) fn pass(&mut self, token: &SyntaxToken) {
        if std::mem::take(&mut self.is_statement_pending) {
            self.frames.push(Frame { is_bracket: false, level: self.line });
        }
        match bracket(token) {
            Some(true) => {
                // A body belongs to the first line of its heading.
                let heading = self
                    .frames
                    .last()
                    .filter(|frame| !frame.is_bracket && holds_statements(parent_kind(token)));
                self.frames.push(Frame {
                    is_bracket: true,
                    level: heading.map_or(self.line, |frame| frame.level),
                });
            }
            Some(false) => _ = self.frames.pop(),
            None => {}
        }
    }
}

/// Whether the statement starts together with the one around it, as the alternative in `(a; | b;)*` does.
fn is_nested_start(node: &SyntaxNode) -> bool {
    let start = node.text_range().start();
    node.ancestors()
        .skip(1)
        .take_while(|outer| outer.text_range().start() == start)
        .any(|outer| is_statement(&outer))
}

/// The token itself, or for a comment the code after it.
fn code_at(token: &SyntaxToken) -> SyntaxToken {
    let mut following = std::iter::successors(Some(token.clone()), SyntaxToken::next_token);
    following.find(|token| !token.kind().is_trivia()).unwrap_or_else(|| token.clone())
}

fn first_word(command: &SyntaxNode) -> Option<std::string::String> {
    let first = command.first_token()?;
    let is_variable = first.text() == "if" && first.kind() != Keyword;
    (!is_variable).then(|| first.text().to_owned())
}
