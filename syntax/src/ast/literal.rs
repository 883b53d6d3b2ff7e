//! The values of literals.

use std::borrow::Cow;

use super::{AstNode, Literal};
use crate::SyntaxKind;

#[derive(Debug, Clone, PartialEq)]
pub enum LiteralValue {
    Null,
    Bool(bool),
    /// `1y`. An integer is as written, never negative, and may not fit its type.
    Byte(i128),
    /// `1s`
    Short(i128),
    Int(i128),
    /// `1L`
    Long(i128),
    /// `1.0f`
    Float(f32),
    Double(f64),
    /// With its escapes resolved.
    String(String),
}

impl Literal {
    pub fn value(&self) -> LiteralValue {
        let Some(token) = self.tokens().next() else { return LiteralValue::Null };
        let text = token.text();
        match token.kind() {
            SyntaxKind::IntNumber => integer(text),
            SyntaxKind::FloatNumber => float(text),
            SyntaxKind::String => LiteralValue::String(unescape(unquote(text)).into_owned()),
            SyntaxKind::Bare => LiteralValue::String(text.to_owned()),
            _ if text == "null" => LiteralValue::Null,
            _ => LiteralValue::Bool(text == "true"),
        }
    }

    /// The text without its quotes and with backslashes kept, as a file name needs it.
    pub fn raw_text(&self) -> &str {
        unquote(super::accessors::first_token_text(self.syntax()))
    }

    /// A hexadecimal literal may set the sign bit of its type.
    pub fn is_hex(&self) -> bool {
        super::accessors::first_token_text(self.syntax()).starts_with("0x")
    }
}

fn integer(text: &str) -> LiteralValue {
    let digits = text.trim_end_matches(['y', 'Y', 's', 'S', 'l', 'L']);
    let value = match digits.strip_prefix("0x") {
        Some(hex) => i128::from_str_radix(hex, 16),
        None => digits.parse(),
    };
    let value = value.unwrap_or(i128::MAX);
    match &text[digits.len()..] {
        "y" | "Y" => LiteralValue::Byte(value),
        "s" | "S" => LiteralValue::Short(value),
        "l" | "L" => LiteralValue::Long(value),
        _ => LiteralValue::Int(value),
    }
}

fn float(text: &str) -> LiteralValue {
    match text.strip_suffix(['f', 'F']) {
        Some(digits) => LiteralValue::Float(digits.parse().unwrap_or_default()),
        None => LiteralValue::Double(text.trim_end_matches(['d', 'D']).parse().unwrap_or_default()),
    }
}

pub(super) fn unquote(text: &str) -> &str {
    match text.chars().next() {
        Some(quote @ ('"' | '\'')) => text[1..].strip_suffix(quote).unwrap_or(&text[1..]),
        _ => text,
    }
}

/// Resolves `\n`, `\r`, `\t`, `\\`, `\"`, `\'` and `\#`. Any other backslash stays.
pub fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return Cow::Borrowed(text);
    }
    let mut result = String::with_capacity(text.len());
    let mut letters = text.chars();
    while let Some(letter) = letters.next() {
        if letter != '\\' {
            result.push(letter);
            continue;
        }
        match letters.next() {
            Some('n') => result.push('\n'),
            Some('r') => result.push('\r'),
            Some('t') => result.push('\t'),
            Some(escaped @ ('\\' | '"' | '\'' | '#')) => result.push(escaped),
            other => result.extend(std::iter::once('\\').chain(other)),
        }
    }
    Cow::Owned(result)
}
