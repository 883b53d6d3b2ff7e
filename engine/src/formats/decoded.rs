//! A stream of bytes in any of the usual encodings, read as UTF-8.

use std::cell::Cell;
use std::io::{self, BufRead, Read};

use encoding_rs::{Decoder, DecoderResult, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use graphlet_analysis::Encoding;
use memchr::{memchr_iter, memchr2};

/// A command, a tag or a text is held whole, so one with no end must not fill the memory.
const MAX_PIECE_BYTES: usize = 256 << 20;

/// Heeds a byte order mark and an XML declaration.
pub(crate) struct Decoded {
    bytes: Box<dyn BufRead>,
    /// Chosen at the first bytes.
    decoding: Option<Decoding>,
    is_finished: bool,
    text: String,
    /// How much of `text` has been read.
    at: usize,
    /// A position in `text` that reading has passed, and the line ends before it.
    counted: Cell<(usize, LineEnds)>,
    /// How much has been decoded since [`Self::start_piece`].
    piece_bytes: usize,
}

/// Counts line ends of any kind, in a text that comes in parts.
#[derive(Clone, Copy, Default)]
struct LineEnds {
    count: u32,
    ends_with_return: bool,
}

impl LineEnds {
    fn and(self, part: &[u8]) -> Self {
        let Some(&last) = part.last() else { return self };
        let feeds = memchr_iter(b'\n', part).count();
        let returns =
            memchr_iter(b'\r', part).filter(|&at| part.get(at + 1) != Some(&b'\n')).count();
        let is_counted = part[0] == b'\n' && self.ends_with_return;
        let count = self.count.saturating_add((feeds + returns - usize::from(is_counted)) as u32);
        Self { count, ends_with_return: last == b'\r' }
    }
}

enum Decoding {
    Stated(Decoder),
    /// Nothing says what the encoding is: what is not UTF-8 counts as Windows-1252. It holds the
    /// bytes of a letter that the last piece has cut in two.
    Guessed(Vec<u8>),
}

impl Decoded {
    pub(crate) fn new(bytes: Box<dyn BufRead>) -> Self {
        let (text, counted) = Default::default();
        Self { bytes, decoding: None, is_finished: false, text, at: 0, counted, piece_bytes: 0 }
    }

    /// The line that reading has come to, from 1.
    pub(crate) fn line(&self) -> u32 {
        let (from, earlier) = self.counted.get();
        let line_ends = earlier.and(&self.text.as_bytes()[from..self.at]);
        self.counted.set((self.at, line_ends));
        line_ends.count.saturating_add(1)
    }

    /// Says that what was read so far is no longer held.
    pub(crate) fn start_piece(&mut self) {
        self.piece_bytes = 0;
    }

    /// Appends the next line and a `\n`, whichever line end it has. False at the end of the file.
    pub(crate) fn next_line(&mut self, line: &mut String) -> io::Result<bool> {
        let before = line.len();
        while !self.fill_buf()?.is_empty() {
            let rest = &self.text[self.at..];
            let Some(end) = memchr2(b'\r', b'\n', rest.as_bytes()) else {
                line.push_str(rest);
                self.at = self.text.len();
                continue;
            };
            line.extend([&rest[..end], "\n"]);
            let is_return = rest.as_bytes()[end] == b'\r';
            self.at += end + 1;
            if is_return && self.fill_buf()?.starts_with(b"\n") {
                self.at += 1;
            }
            break;
        }
        Ok(line.len() > before)
    }

    fn refill(&mut self) -> io::Result<()> {
        let line = self.line();
        if self.piece_bytes > MAX_PIECE_BYTES {
            let limit = MAX_PIECE_BYTES >> 20;
            let message =
                format!("a command, tag or text at line {line} is longer than {limit} MiB");
            return Err(io::Error::new(io::ErrorKind::InvalidData, message));
        }
        self.counted.update(|(_, line_ends)| (0, line_ends));
        self.text.clear();
        self.at = 0;
        let bytes = self.bytes.fill_buf()?;
        let (length, is_last) = (bytes.len(), bytes.is_empty());
        self.is_finished = is_last;
        let decoding = self.decoding.get_or_insert_with(|| match stated_encoding(bytes) {
            Some(stated) => Decoding::Stated(stated.new_decoder_with_bom_removal()),
            None => Decoding::Guessed(Vec::new()),
        });
        match decoding {
            Decoding::Guessed(unread) => {
                unread.extend_from_slice(bytes);
                let done = decode_guessing(unread, is_last, &mut self.text);
                unread.drain(..done);
            }
            Decoding::Stated(decoder) => {
                self.text.reserve(length * 3 + 16);
                let (result, _) =
                    decoder.decode_to_string_without_replacement(bytes, &mut self.text, is_last);
                if result != DecoderResult::InputEmpty {
                    let name = decoder.encoding().name();
                    self.at = self.text.len();
                    let message = format!("line {} is not valid {name}", self.line());
                    return Err(io::Error::new(io::ErrorKind::InvalidData, message));
                }
            }
        }
        self.bytes.consume(length);
        self.piece_bytes += length;
        Ok(())
    }
}

/// Returns how many bytes it has used.
fn decode_guessing(bytes: &[u8], is_last: bool, text: &mut String) -> usize {
    let mut done = 0;
    loop {
        let rest = &bytes[done..];
        let valid = encoding_rs::Encoding::utf8_valid_up_to(rest);
        text.push_str(&UTF_8.decode_without_bom_handling(&rest[..valid]).0);
        done += valid;
        let may_be_cut = !is_last && bytes.len() - done < char::MAX_LEN_UTF8;
        if done == bytes.len() || may_be_cut {
            return done;
        }
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(&bytes[done..=done]).0);
        done += 1;
    }
}

impl BufRead for Decoded {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        while self.at == self.text.len() && !self.is_finished {
            self.refill()?;
        }
        Ok(&self.text.as_bytes()[self.at..])
    }

    fn consume(&mut self, amount: usize) {
        self.at += amount;
    }
}

impl Read for Decoded {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}

/// The encoding that the first bytes give away. A declaration of UTF-8 proves nothing, as editors
/// keep it when they save in another encoding.
fn stated_encoding(start: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    match Encoding::sniff(start) {
        Encoding::Utf8 { marked: true } => Some(UTF_8),
        Encoding::Utf16 { big_endian, .. } => Some(if big_endian { UTF_16BE } else { UTF_16LE }),
        _ => {
            let declaration = start.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
            let (_, after) = str::from_utf8(declaration).ok()?.split_once("encoding")?;
            let label = after.split(['"', '\'']).nth(1)?;
            let declared = encoding_rs::Encoding::for_label(label.as_bytes())?;
            (declared.is_ascii_compatible() && declared != UTF_8).then_some(declared)
        }
    }
}

#[cfg(test)]
mod tests {
    use std::io::{BufReader, Cursor};

    use graphlet_analysis::encode;

    use super::*;

    fn lines(bytes: Vec<u8>) -> String {
        // A tiny buffer cuts letters and line ends in two.
        let mut decoded = Decoded::new(Box::new(BufReader::with_capacity(5, Cursor::new(bytes))));
        let mut text = String::new();
        while decoded.next_line(&mut text).unwrap() {}
        assert_eq!(decoded.line() as usize, text.lines().count());
        text
    }

    #[test]
    fn every_encoding_and_line_end_gives_the_same_lines() {
        for encoding in [
            Encoding::Utf8 { marked: false },
            Encoding::Utf8 { marked: true },
            Encoding::Utf16 { big_endian: true, marked: true },
            Encoding::Utf16 { big_endian: false, marked: false },
            Encoding::Windows1252,
        ] {
            let bytes = encode("Größe\r\n\rcafé €\nend", encoding);
            assert_eq!(lines(bytes), "Größe\n\ncafé €\nend", "{encoding:?}");
        }
    }

    #[test]
    fn a_stray_byte_spoils_no_other_letter() {
        assert_eq!(lines(b"# \xA7\nZo\xC3\xAB \xE9".to_vec()), "# §\nZoë é");
    }
}
