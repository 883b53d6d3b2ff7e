//! Bytes to text and back, and text to lines.

use std::borrow::Cow;

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use line_index::LineIndex;

const UTF_8_MARK: &[u8] = b"\xEF\xBB\xBF";

/// How a file was saved. `marked` tells whether it starts with a byte order mark.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8 { marked: bool },
    Utf16 { big_endian: bool, marked: bool },
    Windows1252,
}

impl Encoding {
    /// Tells the encoding from the first bytes of a file. Where they say nothing the answer is
    /// unmarked UTF-8, which [`decode`] gives up for Windows-1252 at the first invalid byte.
    pub fn sniff(start: &[u8]) -> Self {
        match start {
            [0xEF, 0xBB, 0xBF, ..] => Self::Utf8 { marked: true },
            [0xFF, 0xFE, ..] => Self::Utf16 { big_endian: false, marked: true },
            [0xFE, 0xFF, ..] => Self::Utf16 { big_endian: true, marked: true },
            // All our languages start with an ASCII character.
            [1..=0x7F, 0, ..] => Self::Utf16 { big_endian: false, marked: false },
            [0, 1..=0x7F, ..] => Self::Utf16 { big_endian: true, marked: false },
            _ => Self::Utf8 { marked: false },
        }
    }
}

/// Decodes a file as people save it. The text has no byte order mark.
pub fn decode(bytes: &[u8]) -> (Cow<'_, str>, Encoding) {
    let encoding = Encoding::sniff(bytes);
    match encoding {
        Encoding::Utf8 { marked: true } => {
            (String::from_utf8_lossy(&bytes[UTF_8_MARK.len()..]), encoding)
        }
        Encoding::Utf16 { big_endian, .. } => {
            let codec = if big_endian { UTF_16BE } else { UTF_16LE };
            (codec.decode_with_bom_removal(bytes).0, encoding)
        }
        _ => match str::from_utf8(bytes) {
            Ok(text) => (text.into(), encoding),
            Err(_) => (WINDOWS_1252.decode_without_bom_handling(bytes).0, Encoding::Windows1252),
        },
    }
}

/// The inverse of [`decode`].
pub fn encode(text: &str, encoding: Encoding) -> Vec<u8> {
    match encoding {
        Encoding::Utf8 { marked } => {
            [if marked { UTF_8_MARK } else { &[] }, text.as_bytes()].concat()
        }
        Encoding::Utf16 { big_endian, marked } => {
            let units = marked.then_some(0xFEFF).into_iter().chain(text.encode_utf16());
            units.flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes }).collect()
        }
        Encoding::Windows1252 => WINDOWS_1252.encode(text).0.into_owned(),
    }
}

/// Whether the letter can be part of a name.
pub(crate) fn is_word(letter: char) -> bool {
    letter.is_alphanumeric() || letter == '_'
}

/// Indexes the lines of a text. A carriage return on its own ends a line too.
pub fn line_index(text: &str) -> LineIndex {
    let is_lone = |&(at, _): &(usize, &str)| text.as_bytes().get(at + 1) != Some(&b'\n');
    let mut unix = Cow::Borrowed(text);
    for (at, _) in text.match_indices('\r').filter(is_lone) {
        unix.to_mut().replace_range(at..=at, "\n");
    }
    LineIndex::new(&unix)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_survives_a_round_trip() {
        let mut encodings = vec![Encoding::Windows1252];
        for marked in [false, true] {
            encodings.push(Encoding::Utf8 { marked });
            encodings
                .extend([false, true].map(|big_endian| Encoding::Utf16 { big_endian, marked }));
        }
        let text = "// Größe in €\r\n";
        for encoding in encodings {
            assert_eq!(decode(&encode(text, encoding)), (text.into(), encoding));
        }
    }

    #[test]
    fn each_kind_of_line_end_counts_once() {
        let position = line_index("a\rb\r\nc\nd").line_col(7.into());
        assert_eq!((position.line, position.col), (3, 0));
    }
}
