//! Parses a model or rule file in stretches, so that an edit parses only those that it can affect.

use std::cell::Cell;
use std::ops::Range;

use super::{Parser, SHARED_TOKENS_PER_FILE, grammar};
use crate::{Language, Parse, SyntaxError, SyntaxKind, TextRange, TextSize};

/// The lexer tells a token by a few bytes after its end.
const LEXER_LOOKAHEAD: usize = 16;

/// Top-level text whose tree depends on nothing before it. It is one item, or several with errors.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Stretch {
    length: usize,
    /// How far from its start the parser has looked, which may be past its end.
    reach: usize,
    /// How many of the root's children are its own.
    children: usize,
    errors: usize,
}

/// What lies before a stretch.
#[derive(Clone, Copy, Default)]
struct Before {
    bytes: usize,
    children: usize,
    errors: usize,
}

impl Before {
    fn and(self, stretch: &Stretch) -> Self {
        Self {
            bytes: self.bytes + stretch.length,
            children: self.children + stretch.children,
            errors: self.errors + stretch.errors,
        }
    }
}

/// Parses from `start` to the end of the text, or to the first stretch at whose start `stops` holds.
pub(super) fn stretches(
    text: &str,
    language: Language,
    start: usize,
    mut stops: impl FnMut(usize) -> bool,
) -> Parse {
    let reach = Cell::new(0);
    let mut p = Parser::new(text, start, language, SHARED_TOKENS_PER_FILE, &reach);
    let (mut stretches, mut before) = (Vec::new(), Before { bytes: start, ..Before::default() });
    let (mut checked_errors, mut last_error) = (0, None);
    p.depth = 1;
    loop {
        let is_last = p.at_end();
        if is_last {
            p.flush_trivia();
        } else {
            p.advancing_statement(&grammar::items::item);
        }
        // An error that points at the next token mutes those of the next item.
        let starts = p.errors[checked_errors..].iter().map(|it| usize::from(it.range.start()));
        (last_error, checked_errors) = (starts.max().max(last_error), p.errors.len());
        if !is_last && last_error >= Some(p.previous_end) {
            continue;
        }
        let stretch = Stretch {
            length: p.previous_end - before.bytes,
            reach: reach.replace(p.end) - before.bytes,
            children: p.tree.len() - before.children,
            errors: p.errors.len() - before.errors,
        };
        stretches.push(stretch);
        before = before.and(&stretch);
        if is_last || stops(before.bytes) {
            return Parse { stretches, ..p.finish(SyntaxKind::SourceFile) };
        }
    }
}

pub(crate) fn reparse(old: &Parse, old_text: &str, text: &str, language: Language) -> Parse {
    let changed = changed_range(old_text.as_bytes(), text.as_bytes());
    let (mut first, mut start) = (0, Before::default());
    // The last stretch has seen the end of the text, so it stops this.
    while start.bytes + old.stretches[first].reach + LEXER_LOOKAHEAD <= changed.start {
        (start, first) = (start.and(&old.stretches[first]), first + 1);
    }

    let (mut next, mut end, mut is_rejoined) = (first, start, false);
    let new = stretches(text, language, start.bytes, |offset| {
        let Some(old_offset) = old_text.len().checked_sub(text.len() - offset) else {
            return false;
        };
        while end.bytes < old_offset {
            (end, next) = (end.and(&old.stretches[next]), next + 1);
        }
        is_rejoined =
            old_offset >= changed.end && end.bytes == old_offset && next < old.stretches.len();
        is_rejoined
    });
    if !is_rejoined {
        (end, next) = (old.stretches[next..].iter().fold(end, Before::and), old.stretches.len());
    }

    let shift = |at: TextSize| at + TextSize::of(text) - TextSize::of(old_text);
    let moved = old.errors[end.errors..].iter().map(|error| SyntaxError {
        range: TextRange::new(shift(error.range.start()), shift(error.range.end())),
        ..error.clone()
    });
    let children = new.green.children().map(|child| child.to_owned());
    Parse {
        green: old.green.splice_children(start.children..end.children, children),
        errors: old.errors[..start.errors].iter().cloned().chain(new.errors).chain(moved).collect(),
        stretches: [&old.stretches[..first], &new.stretches, &old.stretches[next..]].concat(),
    }
}

/// The part of `old` between what it shares with the start and with the end of `new`.
fn changed_range(old: &[u8], new: &[u8]) -> Range<usize> {
    // Comparing blocks is many times faster than comparing bytes, and close enough.
    const BLOCK: usize = 16;
    let shared = |(a, b): &(&[u8], &[u8])| a == b;
    let start =
        BLOCK * old.chunks_exact(BLOCK).zip(new.chunks_exact(BLOCK)).take_while(shared).count();
    let ends = old[start..].rchunks_exact(BLOCK).zip(new[start..].rchunks_exact(BLOCK));
    start..old.len() - BLOCK * ends.take_while(shared).count()
}
