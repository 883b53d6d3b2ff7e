//! Keeps the damage of an error within its statement.

use super::cursor::Cursor;
use super::{Mark, Parser, grammar};
use crate::{Language, SyntaxKind};

struct Checkpoint<'t> {
    cursor: Cursor<'t>,
    mark: Mark,
    errors: usize,
}

impl Cursor<'_> {
    /// Whether a declaration starts that no body can hold, so that a brace must be missing before it.
    fn at_item(&self, language: Language) -> bool {
        let named = |opens: &[&'static str]| {
            self.next().after_name().is_some_and(|next| next.at_any(opens).is_some())
        };
        match self.word() {
            "rule" | "test" | "sequence" => named(&["{", "(", ":", "[", "implements"]),
            "function" | "procedure" => language == Language::Rules && named(&["("]),
            "pattern" => named(&["{", "(", "modify", "replace"]),
            "package" | "enum" => named(&["{"]),
            "node" | "edge" | "match" => self.next().at("class"),
            _ => false,
        }
    }
}

impl<'t> Parser<'t> {
    /// Skips tokens into an error node. `go_on` also gets the number of braces opened so far.
    pub(super) fn skip_while(&mut self, go_on: impl Fn(&Self, usize) -> bool) {
        let (mark, mut braces) = (self.mark(), 0);
        while !self.at_end() && go_on(self, braces) {
            match self.token_text() {
                "{" => braces += 1,
                "}" => braces = braces.saturating_sub(1),
                _ => {}
            }
            self.bump();
        }
        if self.mark() != mark {
            self.node(mark, SyntaxKind::Error);
        }
    }

    /// Expects a closing bracket, and skips to it if it follows within the statement and line.
    pub(super) fn close(&mut self, bracket: &str) {
        if self.expect(bracket) {
            return;
        }
        let mut ahead = self.cursor;
        for _ in 0..40 {
            if ahead.at(bracket) {
                self.skip_while(|p, _| p.start < ahead.start);
                self.eat(bracket);
                return;
            }
            if ahead.at_end()
                || ahead.at_line_start()
                || ahead.at_any(&[";", "{", "}", ")", "]"]).is_some()
            {
                return;
            }
            ahead =
                ahead.after_group("(", ")").or(ahead.after_group("[", "]")).unwrap_or(ahead.next());
        }
    }

    /// Parses a sequence in brackets. It holds `;` and line breaks, so only its closing bracket ends an error.
    pub(super) fn long_group(&mut self, open: &str, close: &str, content: impl FnOnce(&mut Self)) {
        let (inside, errors) = (self.after(open), self.errors.len());
        self.enclosed(open, close, content);
        let Some(mut ahead) = inside.filter(|_| self.errors.len() > errors) else { return };
        let (mut groups, mut braces) = (1, 0);
        while groups > 0 {
            match ahead.token_text() {
                text if text == open => groups += 1,
                text if text == close => groups -= 1,
                "{" => braces += 1,
                "}" if braces > 0 => braces -= 1,
                "}" | "" => return,
                _ if ahead.at_item(self.language) => return,
                _ => {}
            }
            ahead = ahead.next();
        }
        self.skip_while(|p, _| p.start < ahead.start);
    }

    /// Expects `;`, and otherwise skips the rest of the statement.
    pub(super) fn semicolon(&mut self) {
        if !self.expect(";") {
            self.skip_statement(self.previous_end);
        }
    }

    /// Skips at least to `past`, then to a `;`, a closing brace or a new line.
    fn skip_statement(&mut self, past: usize) {
        self.skip_while(|p, braces| {
            let at_boundary = braces == 0 && (p.at(";") || p.at("}") || p.at_line_start());
            p.start < past || !(at_boundary || p.at_item())
        });
        self.eat(";");
    }

    pub(super) fn at_item(&self) -> bool {
        self.cursor.at_item(self.language)
    }

    /// Parses statements up to a token at which `is_over` holds. In rules, each may be an `#include`.
    pub(super) fn statements(
        &mut self,
        is_over: impl Fn(&Self) -> bool,
        statement: impl Fn(&mut Self),
    ) {
        self.blocks += 1;
        self.nested(|p| {
            while !p.at_end() && !is_over(p) {
                if p.language == Language::Rules && p.at("#include") {
                    p.advancing_statement(&grammar::items::include);
                } else {
                    p.advancing_statement(&statement);
                }
            }
        });
    }

    /// Parses a statement, or skips what starts none.
    pub(super) fn advancing_statement(&mut self, statement: &impl Fn(&mut Self)) {
        let start = self.start;
        self.statement(statement);
        if self.start == start {
            self.expected("a statement");
            self.skip_statement(self.end);
        }
    }

    /// Parses statements in braces.
    pub(super) fn braced(&mut self, statement: impl Fn(&mut Self)) {
        if self.open_brace() {
            self.statements(|p| p.at("}") || p.at_item(), statement);
            self.expect("}");
        }
    }

    /// Expects `{`, and skips to it if it ends a broken heading.
    pub(super) fn open_brace(&mut self) -> bool {
        self.expect("{") || {
            self.skip_while(|p, _| p.at_any(&["{", "}", ";"]).is_none() && !p.at_line_start());
            self.eat("{")
        }
    }

    /// A half-typed statement swallows the start of the next line and fails there.
    /// If that line is a good statement by itself, the broken one is parsed again without it.
    fn statement(&mut self, statement: &impl Fn(&mut Self)) {
        let (before, blocks) = (self.checkpoint(), self.blocks);
        // Directly after an error, the token that caused it would be reported twice.
        self.is_muted =
            self.errors.last().is_some_and(|error| usize::from(error.range.start()) >= self.start);
        let was_muted = self.is_muted;
        statement(self);
        let Some(error) = self.errors.get(before.errors).filter(|_| self.blocks == blocks) else {
            return;
        };
        let (text, failure) = (before.cursor.text, usize::from(error.range.start()));
        let Some(line) =
            text.get(before.cursor.start..failure).and_then(|read| read.rfind(['\n', '\r']))
        else {
            return;
        };
        let mut next_line = before.cursor;
        while !next_line.at_end() && next_line.start <= before.cursor.start + line {
            next_line = next_line.next();
        }
        if next_line.start >= failure {
            return;
        }

        self.rewind(&before, false);
        self.cursor = next_line;
        statement(self);
        let stands_alone =
            self.errors.len() == before.errors && self.start > failure && self.blocks == blocks;
        self.rewind(&before, was_muted);
        if stands_alone {
            self.cursor = self.cursor.within(&text[..next_line.previous_end]);
        }
        statement(self);
        self.cursor = self.cursor.within(text);
    }

    fn checkpoint(&self) -> Checkpoint<'t> {
        Checkpoint { cursor: self.cursor, mark: self.mark(), errors: self.errors.len() }
    }

    fn rewind(&mut self, to: &Checkpoint<'t>, is_muted: bool) {
        self.cursor = to.cursor;
        self.tree.rewind(to.mark);
        self.errors.truncate(to.errors);
        self.is_muted = is_muted;
    }
}
