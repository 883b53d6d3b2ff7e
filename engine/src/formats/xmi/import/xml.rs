//! The XML of one file, as start tags, text and end tags.

use std::borrow::Cow;
use std::fmt::Display;
use std::path::Path;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, Writer, XmlVersion};

use super::Importer;
use super::objects::Start;
use super::problems::Stop;
use crate::formats::Decoded;
use crate::formats::xml::{entity_text, malformed};

pub(super) struct Tag<'a> {
    /// With its prefix.
    pub(super) name: &'a str,
    pub(super) offset: u64,
    pub(super) attributes: Vec<Attribute<'a>>,
}

pub(super) struct Attribute<'a> {
    /// Empty if there is none.
    pub(super) prefix: &'a str,
    pub(super) name: &'a str,
    pub(super) value: Cow<'a, str>,
    pub(super) offset: u64,
}

/// A name's prefix, which may be empty, and the rest.
pub(super) fn split_name(name: &str) -> (&str, &str) {
    // Names are short, and a plain loop beats a vectorised search on them.
    name.bytes()
        .position(|byte| byte == b':')
        .map_or(("", name), |at| (&name[..at], &name[at + 1..]))
}

impl Importer<'_> {
    pub(super) fn read_file(&mut self, path: &Path) -> Result<(), Stop> {
        let mut reader = Reader::from_reader(Decoded::new(self.m.open(path)?));
        let mut buffer = Vec::new();
        let mut has_element = false;
        // White space in mixed content is layout, unless it touches an entity or a CDATA section.
        let (mut blank, mut follows_text) = (String::new(), false);
        loop {
            buffer.clear();
            reader.get_mut().start_piece();
            let offset = reader.buffer_position();
            let event = reader.read_event_into(&mut buffer);
            let event = event
                .map_err(|error| self.malformed(reader.error_position().max(offset), error))?;
            let is_text = matches!(event, Event::CData(_) | Event::GeneralRef(_));
            if is_text && !blank.is_empty() {
                self.text(&blank, offset)?;
            }
            blank.clear();
            match &event {
                Event::Start(start) | Event::Empty(start) => {
                    self.m.poll()?;
                    if std::mem::replace(&mut has_element, true) && self.open.is_empty() {
                        return Err(self.malformed(offset, "a second document element"));
                    }
                    let tag = self.tag(start, offset)?;
                    match self.start(&tag)? {
                        Start::Foreign => {
                            let xml = self.foreign_xml(&mut reader, &event)?;
                            self.keep_foreign(xml);
                        }
                        Start::Opened if matches!(event, Event::Empty(_)) => self.end()?,
                        Start::Opened => {}
                    }
                }
                Event::End(_) => self.end()?,
                Event::Text(text) if self.wants_text() || !text.trim_ascii().is_empty() => {
                    let indentation = text.len() - text.trim_ascii_start().len();
                    self.text(&text.xml10_content(), offset + indentation as u64)?;
                }
                Event::Text(text) if self.is_mixed() => match follows_text {
                    true => self.text(&text.xml10_content(), offset)?,
                    false => blank.push_str(&text.xml10_content()),
                },
                Event::CData(text) => self.text(&text.xml10_content(), offset)?,
                Event::GeneralRef(entity) => {
                    let text = entity_text(entity).map_err(|cause| self.problem(offset, cause))?;
                    self.text(&text, offset)?;
                }
                Event::Decl(declaration) => {
                    self.extras.is_xml_1_1 |= declaration.version().is_ok_and(|v| v == "1.1");
                }
                Event::Eof if !has_element => {
                    return Err(self.malformed(0, "the file holds no element"));
                }
                Event::Eof if !self.open.is_empty() => return Err(self.ends_early(offset)),
                Event::Eof => return Ok(()),
                _ => {}
            }
            follows_text = is_text;
        }
    }

    /// `offset` is that of the tag's `<`.
    fn tag<'t>(&self, start: &'t BytesStart, offset: u64) -> Result<Tag<'t>, Stop> {
        let offset_of =
            |part: &str| offset + 1 + (part.as_ptr().addr() - start.as_ptr().addr()) as u64;
        let mut attributes = Vec::with_capacity(8);
        for attribute in start.attributes() {
            let attribute = attribute.map_err(|error| self.malformed(offset, error))?;
            let offset = offset_of(attribute.key.0);
            let value = attribute.normalized_value(XmlVersion::Implicit1_0);
            let value = value.map_err(|error| self.malformed(offset, error))?;
            let (prefix, name) = split_name(attribute.key.0);
            attributes.push(Attribute { prefix, name, value, offset });
        }
        Ok(Tag { name: start.name().0, offset, attributes })
    }

    /// The text of the element that starts with `first`.
    fn foreign_xml(&self, reader: &mut Reader<Decoded>, first: &Event) -> Result<String, Stop> {
        let mut writer = Writer::new(Vec::new());
        let (mut event, mut depth, mut buffer) = (first.clone().into_owned(), 0usize, Vec::new());
        loop {
            let offset = reader.buffer_position();
            match event {
                Event::Start(_) => depth += 1,
                Event::End(_) => depth -= 1,
                Event::Eof => return Err(self.ends_early(offset)),
                _ => {}
            }
            writer.write_event(event).map_err(|error| self.malformed(offset, error))?;
            if depth == 0 {
                return Ok(String::from_utf8_lossy(&writer.into_inner()).into_owned());
            }
            buffer.clear();
            let next = reader.read_event_into(&mut buffer);
            event = next.map_err(|error| self.malformed(offset, error))?.into_owned();
        }
    }

    fn ends_early(&self, offset: u64) -> Stop {
        self.malformed(offset, "the file ends before its last element is closed")
    }

    fn malformed(&self, offset: u64, cause: impl Display) -> Stop {
        self.problem(offset, malformed(cause))
    }
}
