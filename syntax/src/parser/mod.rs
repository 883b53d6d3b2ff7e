//! The recursive-descent parser. This file holds its state and steps, `grammar` the productions.

mod cursor;
mod grammar;
mod recovery;
mod reparse;
mod tree;

use std::cell::Cell;
use std::ops::{Deref, Range};

use self::cursor::Cursor;
pub(crate) use self::reparse::{Stretch, reparse};
use self::tree::{Mark, TreeBuilder};
use crate::{Language, MAX_NESTING, Parse, SyntaxError, SyntaxKind, TextRange, TextSize};

const SHARED_TOKENS_PER_FILE: usize = 1021;
const SHARED_TOKENS_PER_COMMAND: usize = 7;

pub(crate) fn parse_file(text: &str, language: Language) -> Parse {
    if language != Language::Script {
        return reparse::stretches(text, language, 0, |_| false);
    }
    parse_in_script(text, SHARED_TOKENS_PER_FILE, |p| {
        while p.previous_end < text.len() {
            grammar::script::command(p);
        }
    })
}

pub(crate) fn parse_command(text: &str) -> Parse {
    parse_in_script(text, SHARED_TOKENS_PER_COMMAND, grammar::script::command)
}

pub(crate) fn parse_expression(text: &str) -> Parse {
    parse_in_script(text, SHARED_TOKENS_PER_COMMAND, |p| {
        grammar::expressions::expr(p);
        p.flush_trivia();
        let rest = p.rest();
        if !rest.trim().is_empty() {
            p.expected("an operator");
            p.build(SyntaxKind::Error, |p| p.bump_as(SyntaxKind::Bare, rest.len()));
        } else if !rest.is_empty() {
            p.bump_as(SyntaxKind::Whitespace, rest.len());
        }
    })
}

fn parse_in_script(
    text: &str,
    shared_tokens: usize,
    production: impl FnOnce(&mut Parser),
) -> Parse {
    let reach = Cell::new(0);
    let mut p = Parser::new(text, 0, Language::Script, shared_tokens, &reach);
    production(&mut p);
    p.finish(SyntaxKind::Script)
}

struct Parser<'t> {
    cursor: Cursor<'t>,
    language: Language,
    /// The length of the whole text. Recovery may show the cursor less.
    text_length: usize,
    tree: TreeBuilder,
    errors: Vec<SyntaxError>,
    /// Set from an error to the next statement: what follows in between is no news.
    is_muted: bool,
    depth: usize,
    /// How many lists of statements have been opened.
    blocks: usize,
}

impl<'t> Deref for Parser<'t> {
    type Target = Cursor<'t>;

    fn deref(&self) -> &Cursor<'t> {
        &self.cursor
    }
}

impl<'t> Parser<'t> {
    fn new(
        text: &'t str,
        start: usize,
        language: Language,
        shared_tokens: usize,
        reach: &'t Cell<usize>,
    ) -> Self {
        Self {
            cursor: Cursor::new(text, start, language == Language::Script, reach),
            language,
            text_length: text.len(),
            tree: TreeBuilder::new(shared_tokens),
            errors: Vec::new(),
            is_muted: false,
            depth: 0,
            blocks: 0,
        }
    }

    fn finish(mut self, root: SyntaxKind) -> Parse {
        self.errors.sort_by_key(|error| error.range.start());
        Parse { green: self.tree.finish(root), errors: self.errors, stretches: Vec::new() }
    }

    fn mark(&self) -> Mark {
        self.tree.mark()
    }

    fn node(&mut self, mark: Mark, kind: SyntaxKind) {
        self.tree.node(mark, kind);
    }

    /// Makes a node of what `children` parses.
    fn build(&mut self, kind: SyntaxKind, children: impl FnOnce(&mut Self)) {
        let mark = self.mark();
        children(self);
        self.node(mark, kind);
    }

    /// Adds the blanks and comments before the current token.
    fn flush_trivia(&mut self) {
        while self.previous_end < self.start {
            let (start, rest) = (self.previous_end, &self.cursor.text[self.previous_end..]);
            let Some((kind, length)) = cursor::trivia(rest, self.in_script) else { break };
            if rest[..length].strip_prefix("/*").is_some_and(|comment| !comment.ends_with("*/")) {
                self.is_muted = false;
                self.error_at(start..start + 2, "this comment has no closing `*/`".into());
            }
            self.tree.token(kind, &rest[..length]);
            self.cursor.previous_end += length;
        }
    }

    fn bump_as(&mut self, kind: SyntaxKind, length: usize) {
        self.flush_trivia();
        self.tree.token(kind, &self.cursor.rest()[..length]);
        self.cursor.advance_to(self.cursor.start + length);
    }

    /// Takes the current token as the lexer saw it.
    fn bump(&mut self) {
        let Some(kind) = self.kind else { return };
        if kind == SyntaxKind::String && !cursor::string(self.rest()).1 {
            self.error_at(self.start..self.end, "this string has no closing quote".into());
        }
        self.bump_as(kind, self.end - self.start);
    }

    /// Takes a keyword or punctuation, if it comes next.
    fn eat(&mut self, text: &str) -> bool {
        let found = self.at(text);
        if found {
            let is_word = text.ends_with(|letter: char| letter.is_ascii_alphabetic());
            self.bump_as(if is_word { SyntaxKind::Keyword } else { SyntaxKind::Punct }, text.len());
        }
        found
    }

    fn eat_any(&mut self, choices: &[&'static str]) -> bool {
        choices.iter().any(|choice| self.eat(choice))
    }

    /// Takes the current identifier as a keyword.
    fn keyword(&mut self) {
        self.bump_as(SyntaxKind::Keyword, self.end - self.start);
    }

    fn expect(&mut self, text: &str) -> bool {
        let found = self.eat(text);
        if !found {
            self.expected(&format!("`{text}`"));
        }
        found
    }

    /// Parses one or more elements with commas between them.
    fn separated(&mut self, mut element: impl FnMut(&mut Self)) {
        element(self);
        while self.eat(",") {
            element(self);
        }
    }

    /// Parses a possibly empty list in brackets.
    fn delimited(&mut self, open: &str, close: &str, element: impl FnMut(&mut Self)) {
        if self.expect(open) {
            if !self.at(close) {
                self.separated(element);
            }
            self.close(close);
        }
    }

    fn enclosed(&mut self, open: &str, close: &str, content: impl FnOnce(&mut Self)) {
        let is_open = self.expect(open);
        content(self);
        if is_open {
            self.close(close);
        }
    }

    fn error_at(&mut self, range: Range<usize>, message: String) {
        if !std::mem::replace(&mut self.is_muted, true) {
            let offset = |at: usize| TextSize::try_from(at).unwrap_or_default();
            self.errors.push(SyntaxError {
                message,
                range: TextRange::new(offset(range.start), offset(range.end)),
            });
        }
    }

    /// Reports the current token.
    fn error(&mut self, message: &str) {
        self.error_at(self.start..self.end, message.to_owned());
    }

    fn expected(&mut self, what: &str) {
        if self.is_muted {
            return;
        }
        if !self.at_end() {
            let visible = |letter: char| {
                if letter.is_control() || letter.is_whitespace() && letter != ' ' {
                    letter.escape_default().to_string()
                } else {
                    letter.into()
                }
            };
            let found: String = self.token_text().chars().take(40).map(visible).collect();
            return self.error(&format!("expected {what}, found `{found}`"));
        }
        let place =
            if self.in_script || self.text.len() < self.text_length { "line" } else { "file" };
        let last =
            self.text[..self.previous_end].char_indices().next_back().map_or(0, |(at, _)| at);
        let message = format!("expected {what}, found the end of the {place}");
        self.error_at(last..self.previous_end, message);
    }

    /// Runs a production that may recurse. Past the limit, the rest of the file or command is skipped.
    fn nested(&mut self, production: impl FnOnce(&mut Self)) {
        let depth = self.depth;
        if self.deepen() {
            production(self);
        }
        self.depth = depth;
    }

    fn deepen(&mut self) -> bool {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let message = format!("this is nested more than {MAX_NESTING} levels deep");
            self.error_at(self.start..self.end, message);
            self.skip_while(|_, _| true);
        }
        self.depth <= MAX_NESTING
    }
}
