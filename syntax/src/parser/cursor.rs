//! The lexer. It reads one token at a time, so a copy of it serves as lookahead.
//!
//! Punctuation is not grouped ahead of time: `>>` closes two type argument lists, or is a shift.

use std::cell::Cell;

use crate::SyntaxKind;

/// Lookahead over brackets gives up after this many tokens, which keeps parsing linear.
const MAX_LOOKAHEAD: usize = 400;

#[derive(Clone, Copy)]
pub(super) struct Cursor<'t> {
    pub(super) text: &'t str,
    /// Scripts have `#` comments, and a line break ends their command.
    pub(super) in_script: bool,
    /// `None` at the end of the text or of a script's line.
    pub(super) kind: Option<SyntaxKind>,
    pub(super) start: usize,
    pub(super) end: usize,
    /// Where the previous token ends.
    pub(super) previous_end: usize,
    /// The end of the furthest token that this cursor or a copy of it has seen.
    reach: &'t Cell<usize>,
}

impl<'t> Cursor<'t> {
    pub(super) fn new(
        text: &'t str,
        offset: usize,
        in_script: bool,
        reach: &'t Cell<usize>,
    ) -> Self {
        let mut cursor =
            Self { text, in_script, kind: None, start: 0, end: 0, previous_end: 0, reach };
        cursor.advance_to(offset);
        cursor
    }

    /// The cursor at the same place of a text that ends earlier or later.
    pub(super) fn within(self, text: &'t str) -> Self {
        Self::new(text, self.previous_end, self.in_script, self.reach)
    }

    /// Moves to the first token at or after `offset`.
    pub(super) fn advance_to(&mut self, offset: usize) {
        self.previous_end = offset;
        self.start = offset;
        while let Some((_, length)) = trivia(&self.text[self.start..], self.in_script) {
            self.start += length;
        }
        let (kind, length) = token(self.rest(), self.in_script);
        (self.kind, self.end) = (kind, self.start + length);
        self.reach.set(self.reach.get().max(self.end));
    }

    pub(super) fn rest(&self) -> &'t str {
        &self.text[self.start..]
    }

    pub(super) fn token_text(&self) -> &'t str {
        &self.text[self.start..self.end]
    }

    /// The current identifier, or nothing.
    pub(super) fn word(&self) -> &'t str {
        if self.at_ident() { self.token_text() } else { "" }
    }

    pub(super) fn at_end(&self) -> bool {
        self.kind.is_none()
    }

    pub(super) fn at_ident(&self) -> bool {
        self.kind == Some(SyntaxKind::Ident)
    }

    pub(super) fn at_string(&self) -> bool {
        self.kind == Some(SyntaxKind::String)
    }

    pub(super) fn at_name(&self) -> bool {
        self.at_ident() || self.in_script && self.at_string()
    }

    pub(super) fn at_line_start(&self) -> bool {
        self.text[self.previous_end..self.start].contains(['\n', '\r'])
    }

    /// Whether this word or punctuation comes next, and is not the start of an unrelated operator.
    pub(super) fn at(&self, text: &str) -> bool {
        let (rest, wanted) = (&self.text.as_bytes()[self.start..], text.as_bytes());
        if rest.is_empty() || rest[0] != wanted[0] || !rest.starts_with(wanted) {
            return false;
        }
        if self.kind != Some(SyntaxKind::Punct) {
            return self.end - self.start == wanted.len();
        }
        match (wanted, &rest[wanted.len()..]) {
            // `:::` is a colon and then a global variable.
            (b":", [b':', b':', ..]) => true,
            (b":" | b"::", [b':', ..])
            | (b"=", [b'=' | b'>', ..])
            | (b";", [b'>', ..])
            | (b"<", [b';', ..])
            | (b"|", [b'|' | b'>' | b'=', ..])
            | (b"&", [b'&' | b'>' | b'=', ..])
            | (b"!" | b"+" | b"\\", [b'=', ..]) => false,
            _ => true,
        }
    }

    /// The first of `choices` that comes next.
    pub(super) fn at_any(&self, choices: &[&'static str]) -> Option<&'static str> {
        choices.iter().copied().find(|choice| self.at(choice))
    }

    /// The cursor one token further.
    pub(super) fn next(mut self) -> Self {
        if !self.at_end() {
            self.advance_to(self.end);
        }
        self
    }

    /// The cursor after `text`, if that comes next.
    pub(super) fn after(mut self, text: &str) -> Option<Self> {
        self.at(text).then(|| {
            self.advance_to(self.start + text.len());
            self
        })
    }

    /// The cursor after `text`, or unmoved.
    pub(super) fn skipping(self, text: &str) -> Self {
        self.after(text).unwrap_or(self)
    }

    pub(super) fn at_all(self, texts: &[&str]) -> bool {
        texts.iter().try_fold(self, |cursor, text| cursor.after(text)).is_some()
    }

    pub(super) fn after_name(self) -> Option<Self> {
        self.at_name().then(|| self.next())
    }

    pub(super) fn after_path(self) -> Option<Self> {
        let mut cursor = self.skipping("::").after_name()?;
        while let Some(next) = cursor.after("::").and_then(Self::after_name) {
            cursor = next;
        }
        Some(cursor)
    }

    /// The cursor after the bracket that closes the one that comes next.
    pub(super) fn after_group(self, open: &str, close: &str) -> Option<Self> {
        let (mut cursor, mut depth) = (self.after(open)?, 1);
        for _ in 0..MAX_LOOKAHEAD {
            match cursor.token_text() {
                "" | ";" => return None,
                text if text == open => depth += 1,
                text if text == close && depth == 1 => return Some(cursor.next()),
                text if text == close => depth -= 1,
                _ => {}
            }
            cursor = cursor.next();
        }
        None
    }

    /// The cursor after `<...>`, if that holds nothing but what types are made of.
    pub(super) fn after_type_args(self) -> Option<Self> {
        let (mut cursor, mut depth) = (self.after("<")?, 1);
        for _ in 0..MAX_LOOKAHEAD {
            match cursor.token_text() {
                "<" => depth += 1,
                ">" if depth == 1 => return Some(cursor.next()),
                ">" => depth -= 1,
                ":" | "," | "." => {}
                _ if cursor.at_name() => {}
                _ => return None,
            }
            cursor = cursor.next();
        }
        None
    }
}

/// The kind and length of the blank or comment that `text` starts with.
pub(super) fn trivia(text: &str, in_script: bool) -> Option<(SyntaxKind, usize)> {
    let line_end = || text.find(['\n', '\r']).unwrap_or(text.len());
    let comment = match (text.as_bytes(), in_script) {
        ([b'/', b'/', ..], false) => line_end(),
        ([b'/', b'*', ..], false) => text[2..].find("*/").map_or(text.len(), |end| end + 4),
        ([b'#', ..], true) => {
            text[..line_end()].find('§').map_or_else(line_end, |end| end + '§'.len_utf8())
        }
        ([b'!'..=b'[' | b']'..=b'~', ..], _) => return None,
        _ => {
            return Some((SyntaxKind::Whitespace, blanks(text, in_script)))
                .filter(|(_, length)| *length > 0);
        }
    };
    Some((SyntaxKind::Comment, comment))
}

fn blanks(text: &str, in_script: bool) -> usize {
    let mut rest = text;
    loop {
        rest = match rest.as_bytes() {
            [b'\n' | b'\r', ..] if in_script => break,
            // GrGen.NET passes over control characters.
            [b'\x01'..=b' ', ..] => &rest[1..],
            [b'\\', ..] if in_script => match rest[1..].trim_start_matches([' ', '\t']) {
                "" => "",
                line if line_break(line) > 0 => &line[line_break(line)..],
                _ => break,
            },
            _ => match rest.strip_prefix('\u{feff}') {
                Some(after_mark) => after_mark,
                None => break,
            },
        };
    }
    text.len() - rest.len()
}

/// The length of the line break that `text` starts with.
pub(super) fn line_break(text: &str) -> usize {
    match text.as_bytes() {
        [b'\r', b'\n', ..] => 2,
        [b'\r' | b'\n', ..] => 1,
        _ => 0,
    }
}

fn token(text: &str, in_script: bool) -> (Option<SyntaxKind>, usize) {
    let (kind, length) = match text.as_bytes() {
        [] | [b'\n' | b'\r', ..] => return (None, 0),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => number(text.as_bytes()),
        [b'"', ..] => (SyntaxKind::String, string(text).0),
        [b'\'', ..] if in_script => (SyntaxKind::String, string(text).0),
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => (SyntaxKind::Ident, identifier(text)),
        [0..=127, ..] => (SyntaxKind::Punct, 1),
        _ => match identifier(text) {
            0 => (SyntaxKind::Punct, text.chars().next().map_or(1, char::len_utf8)),
            length => (SyntaxKind::Ident, length),
        },
    };
    (Some(kind), length)
}

fn identifier(text: &str) -> usize {
    let ascii = count(text.as_bytes(), |byte| byte.is_ascii_alphanumeric() || *byte == b'_');
    if text.as_bytes().get(ascii).is_none_or(u8::is_ascii) {
        return ascii;
    }
    text.find(|letter: char| !letter.is_alphanumeric() && letter != '_').unwrap_or(text.len())
}

fn count(bytes: &[u8], accept: impl Fn(&u8) -> bool) -> usize {
    bytes.iter().position(|byte| !accept(byte)).unwrap_or(bytes.len())
}

fn number(bytes: &[u8]) -> (SyntaxKind, usize) {
    let in_word =
        |at: usize| bytes.get(at).is_some_and(|byte| byte.is_ascii_alphanumeric() || *byte == b'_');
    // A weight may touch its rule, as in `0.5foo`.
    let suffix = |at: usize, letters: &[u8]| {
        bytes.get(at).is_some_and(|byte| letters.contains(byte)) && !in_word(at + 1)
    };
    let digits = |at: usize| at + count(&bytes[at..], u8::is_ascii_digit);
    let integer = |end: usize| (SyntaxKind::IntNumber, end + usize::from(suffix(end, b"yYsSlL")));
    if let [b'0', b'x', hex @ ..] = bytes
        && hex.first().is_some_and(u8::is_ascii_hexdigit)
    {
        return integer(2 + count(hex, u8::is_ascii_hexdigit));
    }
    let whole = digits(0);
    let mut end = whole;
    if bytes.get(end) == Some(&b'.')
        && (digits(end + 1) > end + 1 || !in_word(end + 1) || suffix(end + 1, b"fFdD"))
    {
        end = digits(end + 1);
    }
    match bytes[end..] {
        [b'e' | b'E', b'0'..=b'9', ..] => end = digits(end + 1),
        [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] => end = digits(end + 2),
        _ => {}
    }
    end += usize::from(suffix(end, b"fFdD"));
    if end == whole { integer(end) } else { (SyntaxKind::FloatNumber, end) }
}

/// The length of the quoted text that `text` starts with, and whether it is closed on its line.
pub(super) fn string(text: &str) -> (usize, bool) {
    let bytes = text.as_bytes();
    let mut at = 1;
    loop {
        match bytes[at..] {
            [] | [b'\n' | b'\r', ..] => return (at, false),
            [b'\\', b'\\' | b'"' | b'\'', ..] => at += 2,
            [quote, ..] if quote == bytes[0] => return (at + 1, true),
            _ => at += 1,
        }
    }
}
