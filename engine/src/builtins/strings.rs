//! Methods of strings. Positions count UTF-16 units, as in .NET.

use std::ops::Range;

use graphlet_analysis::ir::{StringOp, Type};

use super::args::{Args, count, found, position, span};
use crate::fault::Fault;
use crate::value::Value;

pub(super) fn apply(op: StringOp, args: Args) -> Result<Value, Fault> {
    if op == StringOp::Unescape && !matches!(args.get(0), Value::Str(_)) {
        return Ok(args.get(0).clone());
    }
    let text = args.string(0)?;
    Ok(match op {
        StringOp::Length => count(units(text)),
        StringOp::StartsWith => text.starts_with(args.string(1)?).into(),
        StringOp::EndsWith => text.ends_with(args.string(1)?).into(),
        StringOp::Substring => text[bytes(text, args.int(1)?, args.optional_int(2)?)?].into(),
        StringOp::Replace => {
            let cut = bytes(text, args.int(1)?, Some(args.int(2)?))?;
            [&text[..cut.start], args.string(3)?, &text[cut.end..]].concat().into()
        }
        StringOp::ToLower => recased(text, char::to_lowercase),
        StringOp::ToUpper => recased(text, char::to_uppercase),
        StringOp::Unescape => {
            let escapes =
                [("\\n", "\n"), ("\\r", "\r"), ("\\t", "\t"), ("\\#", "#"), ("\\\"", "\"")];
            escapes.iter().fold(text.to_owned(), |text, (from, to)| text.replace(from, to)).into()
        }
    })
}

pub(super) fn index_of(args: Args) -> Result<Value, Fault> {
    let text = args.string(0)?;
    let from = bytes(text, args.optional_int(2)?.unwrap_or(0), None)?.start;
    Ok(found(text[from..].find(args.string(1)?).map(|at| units(&text[..from + at]))))
}

/// With a start, the whole occurrence must lie at or before it.
pub(super) fn last_index_of(args: Args) -> Result<Value, Fault> {
    let mut text = args.string(0)?;
    if let Some(start) = args.optional_int(2)? {
        let size = units(text);
        text = &text[..byte_offset(text, position(start, size + 1, size)? + 1)];
    }
    Ok(found(text.rfind(args.string(1)?).map(|at| units(&text[..at]))))
}

/// The parts between separators, or with an empty separator the characters.
pub(super) fn split(args: Args) -> Result<Value, Fault> {
    let (text, separator) = (args.string(0)?, args.string(1)?);
    let parts = text.split(separator).filter(|part| !(separator.is_empty() && part.is_empty()));
    Ok(Value::collection(Type::Array(Type::String.into()), parts.map(Value::from)))
}

fn units(text: &str) -> usize {
    if text.is_ascii() { text.len() } else { text.encode_utf16().count() }
}

/// A position inside a surrogate pair moves to its end.
fn byte_offset(text: &str, unit: usize) -> usize {
    if text.is_ascii() {
        return unit.min(text.len());
    }
    let mut passed = 0;
    for (offset, letter) in text.char_indices() {
        if passed >= unit {
            return offset;
        }
        passed += letter.len_utf16();
    }
    text.len()
}

fn bytes(text: &str, start: i32, length: Option<i32>) -> Result<Range<usize>, Fault> {
    let units = span(start, length, units(text))?;
    Ok(byte_offset(text, units.start)..byte_offset(text, units.end))
}

/// .NET keeps a letter whose other case is several letters, such as `ß`.
fn recased<I: ExactSizeIterator<Item = char>>(text: &str, recase: fn(char) -> I) -> Value {
    let one = |letter| Some(recase(letter)).filter(|new| new.len() == 1)?.next();
    text.chars().map(|letter| one(letter).unwrap_or(letter)).collect::<String>().into()
}
