//! The formatter. It sets indentation and spacing, and leaves the choice of line breaks to the author.

mod indentation;
mod spacing;

use std::fmt;

use self::indentation::Indentation;
use crate::{
    Language, NodeOrToken, SyntaxError, SyntaxKind, SyntaxNode, SyntaxToken, WalkEvent, parse,
};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum FormatError {
    /// The file's first syntax error.
    Syntax(SyntaxError),
    /// The formatted text would parse differently. This is a fault of the formatter.
    ChangedMeaning,
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Syntax(error) => f.write_str(&error.message),
            Self::ChangedMeaning => f.write_str("formatting would change the meaning of this file"),
        }
    }
}

impl std::error::Error for FormatError {}

/// Formats a file, indenting each level by `indent`. Only blanks change, and each line keeps its kind of end.
pub fn format(text: &str, language: Language, indent: &str) -> Result<String, FormatError> {
    let original = parse(text, language);
    if let Some(error) = original.errors.first() {
        return Err(FormatError::Syntax(error.clone()));
    }
    let formatted = Printer::new(text, indent).print(&original.syntax());
    let again = parse(&formatted, language);
    let is_same =
        again.errors.is_empty() && skeleton(&original.syntax()).eq(skeleton(&again.syntax()));
    if is_same { Ok(formatted) } else { Err(FormatError::ChangedMeaning) }
}

/// The nodes and tokens of a tree, without its blanks.
fn skeleton(root: &SyntaxNode) -> impl Iterator<Item = (SyntaxKind, Option<String>)> {
    root.preorder_with_tokens().filter_map(|event| match event {
        WalkEvent::Enter(NodeOrToken::Token(token)) if token.kind() != SyntaxKind::Whitespace => {
            Some((token.kind(), Some(token.text().to_owned())))
        }
        WalkEvent::Enter(NodeOrToken::Node(node)) | WalkEvent::Leave(NodeOrToken::Node(node)) => {
            Some((node.kind(), None))
        }
        _ => None,
    })
}

struct Printer<'a> {
    text: &'a str,
    indent: &'a str,
    output: String,
    indentation: Indentation,
    previous: Option<SyntaxToken>,
    /// The kinds of the open nodes.
    ancestors: Vec<SyntaxKind>,
    /// How many of them have been open since the previous token.
    shared: usize,
}

impl<'a> Printer<'a> {
    fn new(text: &'a str, indent: &'a str) -> Self {
        let output =
            if text.starts_with('\u{feff}') { "\u{feff}".to_owned() } else { String::new() };
        Self {
            text,
            indent,
            output,
            indentation: Indentation::default(),
            previous: None,
            ancestors: Vec::new(),
            shared: 1,
        }
    }

    fn print(mut self, root: &SyntaxNode) -> String {
        for event in root.preorder_with_tokens() {
            match event {
                WalkEvent::Enter(NodeOrToken::Node(node)) => {
                    self.ancestors.push(node.kind());
                    self.indentation.enter(&node);
                }
                WalkEvent::Leave(NodeOrToken::Node(node)) => {
                    self.ancestors.pop();
                    self.shared = self.shared.min(self.ancestors.len());
                    self.indentation.leave(&node);
                }
                WalkEvent::Enter(NodeOrToken::Token(token))
                    if token.kind() != SyntaxKind::Whitespace =>
                {
                    self.token(token)
                }
                _ => {}
            }
        }
        if let Some(last) = &self.previous {
            let rest = &self.text[last.text_range().end().into()..];
            let line_end = line_breaks(rest).chain(line_breaks(self.text)).next().unwrap_or("\n");
            self.output.push_str(if is_stray_backslash(last, rest) { rest } else { line_end });
        }
        self.output
    }

    fn token(&mut self, token: SyntaxToken) {
        let start = self.previous.as_ref().map_or(0, |previous| previous.text_range().end().into());
        let gap = &self.text[start..token.text_range().start().into()];
        let holder = self.ancestors[self.shared - 1];
        match &self.previous {
            Some(previous) if !gap.contains(['\n', '\r']) => {
                self.output.push_str(spacing::between(previous, &token, holder, gap));
            }
            Some(previous) if holder == SyntaxKind::Script && is_stray_backslash(previous, gap) => {
                self.output.push_str(gap);
            }
            _ => self.start_line(&token, holder, gap),
        }
        self.output.push_str(token.text());
        self.indentation.pass(&token);
        self.previous = Some(token);
        self.shared = self.ancestors.len();
    }

    fn start_line(&mut self, token: &SyntaxToken, holder: SyntaxKind, gap: &str) {
        let level = self.indentation.start_line(token);
        let continues_command =
            self.ancestors[0] == SyntaxKind::Script && holder != SyntaxKind::Script;
        if continues_command {
            self.output.push_str(" \\");
        }
        let most_breaks = match &self.previous {
            None => 0,
            Some(previous)
                if continues_command || previous.text() == "{" || token.text() == "}" =>
            {
                1
            }
            Some(_) => 2,
        };
        self.output.extend(line_breaks(gap).take(most_breaks));
        if token.text().contains(['\n', '\r']) {
            // The other lines of a comment cannot move, so its first one stays with them.
            self.output.push_str(gap.rsplit(['\n', '\r', '\u{feff}']).next().unwrap_or_default());
        } else {
            self.output.extend(std::iter::repeat_n(self.indent, level));
        }
    }
}

/// Whether only the gap after it keeps the token from continuing its command. That gap has to stay.
fn is_stray_backslash(token: &SyntaxToken, gap: &str) -> bool {
    token.text().ends_with('\\')
        && token.kind() != SyntaxKind::Comment
        && gap.trim_start_matches([' ', '\t']).starts_with(|next| !matches!(next, '\n' | '\r'))
}

fn line_breaks(text: &str) -> impl Iterator<Item = &'static str> {
    text.match_indices(['\n', '\r']).filter_map(|(at, found)| match found {
        "\r" if text[at..].starts_with("\r\n") => Some("\r\n"),
        "\r" => Some("\r"),
        _ => (!text[..at].ends_with('\r')).then_some("\n"),
    })
}
