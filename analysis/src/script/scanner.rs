//! The words of one shell command. What a word is depends on its place: `a/b.c-d` is one file
//! name and `a-:E->b` five tokens. So the reader asks for the kind that it expects.

use std::borrow::Cow;

use graphlet_syntax::ast::unescape;
use text_size::{TextRange, TextSize};

use crate::ir::Name;

/// A piece of a command, without its quotes.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(super) struct Word<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) range: TextRange,
    pub(super) quoted: bool,
}

impl Word<'_> {
    pub(super) fn name(&self) -> Name {
        Name::new(&self.text)
    }

    /// The piece `text`, which starts `offset` bytes into this word.
    pub(super) fn part<'t>(&self, offset: usize, text: &'t str) -> Word<'t> {
        let range = TextRange::at(self.inner_range().start() + size(offset), size(text.len()));
        Word { text: text.into(), range, quoted: false }
    }

    /// The range without the quotes.
    pub(super) fn inner_range(&self) -> TextRange {
        let quote = TextSize::from(u32::from(self.quoted));
        TextRange::new(self.range.start() + quote, self.range.end() - quote)
    }
}

/// What a backslash between quotes means.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Quoting {
    /// Itself, as in scripts, whose paths are full of them.
    Plain,
    /// The start of an escape, as in exported graphs.
    Escaped,
}

#[derive(Clone)]
pub(super) struct Scanner<'a> {
    text: &'a str,
    /// Always at the start of a token, or at the end of the command.
    at: usize,
    /// The end of the last token.
    last: usize,
    quoting: Quoting,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(text: &'a str, quoting: Quoting) -> Self {
        let mut scanner = Self { text, at: 0, last: 0, quoting };
        scanner.advance(0);
        scanner
    }

    #[inline]
    pub(super) fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub(super) fn offset(&self) -> TextSize {
        size(self.at)
    }

    /// From `start` to the end of the last token.
    pub(super) fn range_from(&self, start: TextSize) -> TextRange {
        TextRange::new(start, size(self.last).max(start))
    }

    pub(super) fn at_end(&self) -> bool {
        matches!(self.rest().as_bytes(), [] | [b'#' | b'\r' | b'\n', ..] | [b';', b';', ..])
    }

    #[inline]
    pub(super) fn at(&self, symbol: &str) -> bool {
        self.rest().starts_with(symbol)
    }

    #[inline]
    pub(super) fn eat(&mut self, symbol: &str) -> bool {
        let found = self.at(symbol);
        if found {
            self.advance(symbol.len());
        }
        found
    }

    #[inline]
    pub(super) fn at_keyword(&self, keyword: &str) -> bool {
        self.rest().strip_prefix(keyword).is_some_and(|after| !after.starts_with(continues_name))
    }

    #[inline]
    pub(super) fn eat_keyword(&mut self, keyword: &str) -> bool {
        self.at_keyword(keyword) && self.eat(keyword)
    }

    /// An identifier or quoted text.
    pub(super) fn text(&mut self) -> Option<Word<'a>> {
        self.quoted().or_else(|| self.take(name_length(self.rest())))
    }

    /// Like [`Self::text`], but the identifier may have packages before it.
    pub(super) fn qualified(&mut self) -> Option<Word<'a>> {
        if let Some(word) = self.quoted() {
            return Some(word);
        }
        let rest = self.rest();
        let mut length = name_length(rest);
        while length > 0
            && let Some(after) = rest[length..].strip_prefix("::")
            && name_length(after) > 0
        {
            length += 2 + name_length(after);
        }
        self.take(length)
    }

    /// A variable's name, whose `::` is optional.
    pub(super) fn variable(&mut self) -> Option<Word<'a>> {
        let mut after = self.clone();
        after.eat("::");
        let word = after.text()?;
        *self = after;
        Some(word)
    }

    /// Quoted text, or everything up to the next blank.
    pub(super) fn file_name(&mut self) -> Option<Word<'a>> {
        if self.rest().starts_with(['"', '\'']) {
            return self.quoted();
        }
        let ends = |&(at, letter): &(usize, char)| {
            let rest = &self.rest()[at..];
            letter.is_whitespace() || letter == '#' || rest.starts_with(";;") || joint(rest) > 0
        };
        let length = self.rest().char_indices().find(ends).map(|(at, _)| at);
        self.take(length.unwrap_or(self.rest().len()))
    }

    /// A number with its sign and suffix.
    pub(super) fn number(&mut self) -> Option<Word<'a>> {
        let bytes = self.rest().as_bytes();
        let sign = usize::from(matches!(bytes, [b'-' | b'+', ..]));
        if !matches!(bytes[sign..], [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) {
            return None;
        }
        let continues = |&at: &usize| match bytes[at] {
            b'-' | b'+' => {
                matches!(bytes[at - 1], b'e' | b'E')
                    && bytes.get(at + 1).is_some_and(u8::is_ascii_digit)
            }
            byte => byte == b'.' || byte.is_ascii_alphanumeric(),
        };
        self.take(sign + (sign..bytes.len()).take_while(continues).count())
    }

    /// A name such as `$1A`.
    pub(super) fn automatic_name(&mut self) -> Option<Word<'a>> {
        let digits =
            self.rest().strip_prefix('$')?.bytes().take_while(u8::is_ascii_hexdigit).count();
        self.take(if digits == 0 { 0 } else { 1 + digits })
    }

    /// What is left of the text, such as the command line after `!`.
    pub(super) fn remainder(&mut self) -> Option<Word<'a>> {
        self.take(self.rest().trim_end().len())
    }

    /// The next token of any kind, to show in a message.
    pub(super) fn peek(&self) -> Option<Word<'a>> {
        if self.at_end() {
            return None;
        }
        let mut next = self.clone();
        let letter = self.rest().chars().next()?;
        next.number().or_else(|| next.qualified()).or_else(|| next.take(letter.len_utf8()))
    }

    fn quoted(&mut self) -> Option<Word<'a>> {
        let rest = self.rest();
        let quote = *rest.as_bytes().first().filter(|byte| matches!(byte, b'"' | b'\''))?;
        let (mut end, mut has_escapes) = (1, false);
        loop {
            match *rest.as_bytes().get(end)? {
                byte if byte == quote => break,
                b'\\' if self.quoting == Quoting::Escaped => (end, has_escapes) = (end + 2, true),
                _ => end += 1,
            }
        }
        let inner = &rest[1..end];
        let text = if has_escapes { unescape(inner) } else { inner.into() };
        Some(Word { text, quoted: true, ..self.take(end + 1)? })
    }

    fn take(&mut self, length: usize) -> Option<Word<'a>> {
        if length == 0 {
            return None;
        }
        let (text, start) = (&self.rest()[..length], self.offset());
        self.advance(length);
        Some(Word { text: text.into(), range: self.range_from(start), quoted: false })
    }

    fn advance(&mut self, length: usize) {
        self.at += length;
        self.last = self.at;
        loop {
            self.at += match self.text.as_bytes().get(self.at) {
                Some(b' ' | b'\t' | b'\x0C') => 1,
                Some(b'\\') if joint(self.rest()) > 0 => joint(self.rest()),
                _ => return,
            };
        }
    }
}

/// The length of a backslash that joins two lines, with its line end; 0 if there is none.
fn joint(text: &str) -> usize {
    let Some(after) = text.strip_prefix('\\') else { return 0 };
    let after = after.trim_start_matches([' ', '\t']);
    let next_line = after.strip_prefix("\r\n").or_else(|| after.strip_prefix(['\r', '\n']));
    next_line.map_or(0, |next_line| text.len() - next_line.len())
}

fn name_length(text: &str) -> usize {
    if text.starts_with(|letter: char| letter.is_ascii_digit()) {
        return 0;
    }
    let ascii =
        text.bytes().take_while(|&byte| byte == b'_' || byte.is_ascii_alphanumeric()).count();
    let rest = &text[ascii..];
    ascii + rest.find(|letter| !continues_name(letter)).unwrap_or(rest.len())
}

fn continues_name(letter: char) -> bool {
    letter == '_' || letter.is_alphanumeric()
}

fn size(offset: usize) -> TextSize {
    TextSize::try_from(offset).unwrap_or(u32::MAX.into())
}
