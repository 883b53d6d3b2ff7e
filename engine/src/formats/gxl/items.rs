//! A GXL file as a stream of graphs, nodes and edges.

use std::path::Path;

use graphlet_analysis::ir::Name;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::fault::Fault;
use crate::formats::decoded::Decoded;
use crate::formats::fault_in;
use crate::formats::xml::{entity_text, malformed};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Graph,
    Node,
    Edge,
}

#[derive(Debug)]
pub(super) struct Item {
    pub(super) kind: Kind,
    pub(super) id: Name,
    pub(super) from: Name,
    pub(super) to: Name,
    /// What follows the `#` in the link of its `type`.
    pub(super) class: Name,
    pub(super) attributes: Vec<(Name, String)>,
    pub(super) line: u32,
}

impl Item {
    /// Whether this is a graph that describes a model.
    pub(super) fn is_schema(&self) -> bool {
        self.kind == Kind::Graph && self.class == "gxl-1.0"
    }

    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }
}

pub(super) struct Items<'a> {
    path: &'a Path,
    reader: Reader<Decoded>,
    buffer: Vec<u8>,
    /// The item whose `type` and `attr`s are being read.
    open: Option<Item>,
    depth: usize,
    /// The depth of the `attr` whose value is being read.
    attr_depth: Option<usize>,
}

impl<'a> Items<'a> {
    pub(super) fn new(path: &'a Path, text: Decoded) -> Self {
        let mut reader = Reader::from_reader(text);
        reader.config_mut().expand_empty_elements = true;
        Self { path, reader, buffer: Vec::new(), open: None, depth: 0, attr_depth: None }
    }

    pub(super) fn fault(&self, line: u32, message: impl Into<String>) -> Fault {
        fault_in(self.path, line, message)
    }

    /// Each graph comes before its nodes and edges.
    pub(super) fn next(&mut self) -> Result<Option<Item>, Fault> {
        let mut buffer = std::mem::take(&mut self.buffer);
        self.reader.get_mut().start_piece();
        let item = self.read(&mut buffer);
        self.buffer = buffer;
        item.map_err(|message| self.fault(self.reader.get_ref().line(), message))
    }

    fn read(&mut self, buffer: &mut Vec<u8>) -> Result<Option<Item>, String> {
        loop {
            buffer.clear();
            match self.reader.read_event_into(buffer).map_err(malformed)? {
                Event::Start(tag) => {
                    self.depth += 1;
                    if let Some(finished) = self.start(&tag)? {
                        return Ok(Some(finished));
                    }
                }
                Event::End(_) => {
                    self.attr_depth.take_if(|depth| *depth == self.depth);
                    self.depth -= 1;
                }
                Event::Text(text) => self.append(&text.xml10_content()),
                Event::CData(text) => self.append(&text.xml10_content()),
                Event::GeneralRef(entity) => self.append(&entity_text(&entity)?),
                Event::Eof if self.depth > 0 => return Err(malformed("the file ends too early")),
                Event::Eof => return Ok(self.open.take()),
                _ => {}
            }
        }
    }

    /// Returns the item before, if the tag starts a new one.
    fn start(&mut self, tag: &BytesStart) -> Result<Option<Item>, String> {
        let kind = match (tag.local_name().into_inner(), &mut self.open) {
            ("gxl", _) => return Ok(None),
            (other, _) if self.depth == 1 => {
                return Err(format!("expected `<gxl>`, found `<{other}>`"));
            }
            (_, _) if self.attr_depth.is_some() => return Ok(None),
            ("graph", _) if self.depth > 2 => return Err("nested graphs are not supported".into()),
            ("graph", _) => Kind::Graph,
            ("node", _) => Kind::Node,
            ("edge", _) => Kind::Edge,
            ("type", Some(item)) => {
                item.class = value(tag, "href")?.rsplit('#').next().unwrap_or_default().into();
                return Ok(None);
            }
            ("attr", Some(item)) => {
                item.attributes.push((value(tag, "name")?, String::new()));
                self.attr_depth = Some(self.depth);
                return Ok(None);
            }
            (other, _) => return Err(format!("`<{other}>` is not supported here")),
        };
        Ok(self.open.replace(Item {
            kind,
            id: value(tag, "id")?,
            from: value(tag, "from")?,
            to: value(tag, "to")?,
            class: Name::default(),
            attributes: Vec::new(),
            line: self.reader.get_ref().line(),
        }))
    }

    /// Text counts only inside the element that holds an attribute's value.
    fn append(&mut self, text: &str) {
        if self.attr_depth.is_some_and(|depth| self.depth > depth)
            && let Some((_, value)) = self.open.as_mut().and_then(|item| item.attributes.last_mut())
        {
            value.push_str(text);
        }
    }
}

/// Empty if the tag has no such attribute.
fn value(tag: &BytesStart, name: &str) -> Result<Name, String> {
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(malformed)?;
        if attribute.key.local_name().into_inner() == name {
            return Ok(attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .map_err(malformed)?
                .into());
        }
    }
    Ok(Name::default())
}
