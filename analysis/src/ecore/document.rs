//! One `.ecore` file as a tree of XML elements that know their ranges.

use graphlet_syntax::MAX_NESTING;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};
use rustc_hash::FxHashMap;
use text_size::{TextRange, TextSize};

use super::{Link, Segment, links, segments};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::ecore::MALFORMED_XML;
use crate::ir::Name;

/// A position in [`Document::elements`].
pub(super) type ElementId = usize;

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Document {
    /// In the order of their start tags.
    pub(super) elements: Vec<Element>,
    /// The document element, or its children if it is `xmi:XMI`.
    pub(super) roots: Vec<ElementId>,
    /// The first fault in the XML. The elements before it are kept.
    pub(super) fault: Option<Diagnostic>,
    by_id: FxHashMap<Name, ElementId>,
    by_name: FxHashMap<(ElementId, Name), ElementId>,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Element {
    /// Without its prefix.
    pub(super) tag: Name,
    pub(super) range: TextRange,
    pub(super) attributes: Vec<Attribute>,
    pub(super) children: Vec<ElementId>,
}

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Attribute {
    pub(super) name: Name,
    pub(super) value: String,
    /// Of the value, without its quotes.
    pub(super) range: TextRange,
}

impl Element {
    pub(super) fn attribute(&self, name: &str) -> Option<&Attribute> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }

    pub(super) fn value(&self, name: &str) -> Option<&str> {
        self.attribute(name).map(|attribute| &*attribute.value)
    }

    /// The class that `xsi:type` or `xmi:type` gives, without its prefix.
    pub(super) fn class(&self) -> Option<&str> {
        let typed = self.attributes.iter().find(|attribute| attribute.name.ends_with(":type"))?;
        typed.value.rsplit(':').next()
    }
}

impl Attribute {
    /// The references in the value, each with its range.
    pub(super) fn links(&self) -> impl Iterator<Item = (Link<'_>, TextRange)> {
        let is_verbatim = self.range.len() == TextSize::of(&self.value);
        links(&self.value).map(move |link| {
            let within = range_in(&self.value, link.uri) + self.range.start();
            (link, if is_verbatim { within } else { self.range })
        })
    }
}

impl Document {
    pub(super) fn parse(text: &str) -> Self {
        let mut document = Self::default();
        document.fault = document.read(text).err();
        document.roots = match document.elements.first() {
            Some(first) if first.tag == "XMI" => {
                let is_object = |&child: &ElementId| {
                    !matches!(&*document.elements[child].tag, "Documentation" | "Extension")
                };
                first.children.iter().copied().filter(is_object).collect()
            }
            Some(_) => vec![0],
            None => Vec::new(),
        };
        document
    }

    fn read(&mut self, text: &str) -> Result<(), Diagnostic> {
        let fault = |range, message: String| Diagnostic::new(MALFORMED_XML, range, message);
        let point = |offset: u64| TextRange::empty(TextSize::new(offset as u32));
        let mut reader = Reader::from_str(text);
        let mut open: Vec<ElementId> = Vec::new();
        loop {
            let event = reader.read_event().map_err(|error| {
                fault(point(reader.error_position()), format!("malformed XML: {error}"))
            })?;
            match &event {
                Event::Start(tag) | Event::Empty(tag) => {
                    let element = element(text, tag, reader.buffer_position() as usize)?;
                    if open.is_empty() && !self.elements.is_empty() {
                        let message = "malformed XML: a second document element".to_owned();
                        return Err(fault(element.range, message));
                    }
                    if open.len() == MAX_NESTING {
                        let message = format!("this is nested more than {MAX_NESTING} levels deep");
                        return Err(fault(element.range, message));
                    }
                    let id = self.add(element, open.last().copied());
                    open.extend(matches!(event, Event::Start(_)).then_some(id));
                }
                Event::End(_) => drop(open.pop()),
                Event::Eof => break,
                _ => {}
            }
        }
        match open.last().map(|&id| &self.elements[id]) {
            Some(last) => {
                Err(fault(last.range, format!("malformed XML: `{}` is never closed", last.tag)))
            }
            None if self.elements.is_empty() => {
                Err(fault(point(0), "malformed XML: the file holds no element".to_owned()))
            }
            None => Ok(()),
        }
    }

    fn add(&mut self, element: Element, parent: Option<ElementId>) -> ElementId {
        let id = self.elements.len();
        if let Some(xmi_id) = element.value("xmi:id") {
            self.by_id.insert(xmi_id.into(), id);
        }
        if let Some(parent) = parent {
            self.elements[parent].children.push(id);
            if let Some(name) = element.value("name") {
                self.by_name.entry((parent, name.into())).or_insert(id);
            }
        }
        self.elements.push(element);
        id
    }

    pub(super) fn children<'a>(
        &'a self,
        parent: ElementId,
        tag: &'a str,
    ) -> impl Iterator<Item = ElementId> + 'a {
        let children = self.elements[parent].children.iter().copied();
        children.filter(move |&child| self.elements[child].tag == tag)
    }

    /// The values of a reference, whether it is written as an attribute or as elements.
    pub(super) fn links<'a>(
        &'a self,
        id: ElementId,
        feature: &'a str,
    ) -> impl Iterator<Item = (Link<'a>, TextRange)> {
        let hrefs = self.children(id, feature).filter_map(|c| self.elements[c].attribute("href"));
        let hrefs = hrefs.map(|href| (Link { class: None, uri: &href.value }, href.range));
        self.elements[id].attribute(feature).into_iter().flat_map(Attribute::links).chain(hrefs)
    }

    /// The element that a fragment names. Paths start at `root` if that is given.
    pub(super) fn find(&self, fragment: &str, root: Option<ElementId>) -> Option<ElementId> {
        let Some((position, mut steps)) = segments(fragment) else {
            // Some tools write `#Name` for a classifier of the first package.
            let by_name = || self.by_name.get(&(*self.roots.first()?, fragment.into()));
            return self.by_id.get(fragment).or_else(by_name).copied();
        };
        let start = root.or_else(|| self.roots.get(position).copied())?;
        steps.try_fold(start, |parent, step| match step {
            Segment::Name(name) => self.child_named(parent, &name),
            Segment::Position(feature, position) => self.children(parent, feature).nth(position),
            Segment::Keys(feature, keys) => self.children(parent, feature).find(|&child| {
                keys.iter().all(|(key, value)| self.elements[child].value(key) == value.as_deref())
            }),
        })
    }

    /// Of several children with one name, as of an operation and a feature, the second is `name.1`.
    fn child_named(&self, parent: ElementId, name: &str) -> Option<ElementId> {
        self.by_name.get(&(parent, name.into())).copied().or_else(|| {
            let (name, number) = name.rsplit_once('.')?;
            let children = self.elements[parent].children.iter().copied();
            children
                .filter(|&child| self.elements[child].value("name") == Some(name))
                .nth(number.parse().ok()?)
        })
    }

    /// The packages, outer ones first.
    pub(super) fn packages(&self) -> impl Iterator<Item = (ElementId, &Element)> {
        let is_package = |element: &Element| matches!(&*element.tag, "EPackage" | "eSubpackages");
        self.elements.iter().enumerate().filter(move |(_, element)| is_package(element))
    }
}

/// Reads the tag that ends at offset `end` of the text.
fn element(text: &str, tag: &BytesStart, end: usize) -> Result<Element, Diagnostic> {
    let closing = if text[..end].ends_with("/>") { 2 } else { 1 };
    let start = TextSize::new((end - closing - tag.len()) as u32);
    let range = TextRange::at(start, TextSize::of(tag.name().0));
    let fault = |range, error: &dyn std::fmt::Display| {
        Diagnostic::new(MALFORMED_XML, range, format!("malformed XML: {error}"))
    };
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute.map_err(|error| fault(range, &error))?;
        let range = range_in(tag, &attribute.value) + start;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0);
        let value = value.map_err(|error| fault(range, &error))?.into_owned();
        attributes.push(Attribute { name: attribute.key.0.into(), value, range });
    }
    Ok(Element { tag: tag.local_name().into_inner().into(), range, attributes, children: vec![] })
}

/// The range of `part`, which is a slice of `whole`.
fn range_in(whole: &str, part: &str) -> TextRange {
    let start = part.as_ptr().addr() - whole.as_ptr().addr();
    TextRange::at(TextSize::new(start as u32), TextSize::of(part))
}
