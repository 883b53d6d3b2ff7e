//! The XML of an exported file.

use std::io::{self, Write};
use std::path::Path;

use graphlet_analysis::ecore::{EClassId, FeatureId};
use graphlet_analysis::ir::Name;
use rustc_hash::FxHashMap;

use super::features::{attribute_texts, reference_targets};
use super::namespaces::Namespaces;
use super::references::References;
use crate::fault::Fault;
use crate::files::WriteError;
use crate::formats::xmi::describe;
use crate::formats::xmi::extras::{Content, object_of};
use crate::formats::xmi::links::Links;
use crate::graph::{Elem, GraphId};

/// Deeper elements are indented no further, so that a long chain gives a file of linear size.
const MAX_INDENT: &[u8] = &[b' '; 128];

/// What is left to write. Objects nest to any depth, so this takes the place of recursion.
enum Part<'a> {
    /// An object in place, as a root or as a value of the reference.
    Object(Option<FeatureId>, Elem),
    Href(FeatureId, Elem),
    Value(FeatureId, Option<Name>),
    Text(&'a str),
    Foreign(&'a str),
    End(Option<FeatureId>, Elem),
}

struct Writer<'a, 'w> {
    links: &'a Links<'a>,
    namespaces: Namespaces<'a>,
    references: References<'a>,
    out: &'w mut dyn Write,
    /// What has not been passed to `out`.
    buffer: Vec<u8>,
    depth: usize,
    /// Whether text was written last, which white space would add to.
    is_in_text: bool,
    /// A character that was met and that this version of XML cannot hold.
    illegal: Option<char>,
}

pub(super) fn write(
    links: &Links,
    graph: GraphId,
    path: &Path,
    out: &mut dyn Write,
) -> Result<(), WriteError> {
    let objects = links.objects.iter().copied();
    let roots: Vec<_> = objects.filter(|&node| links.parent(node).is_none()).collect();
    let mut writer = Writer {
        links,
        namespaces: Namespaces::of(links, graph, path),
        references: References::new(links, &roots),
        out,
        buffer: Vec::new(),
        depth: 0,
        is_in_text: false,
        illegal: None,
    };
    let version = if links.extras.is_xml_1_1 { "1.1" } else { "1.0" };
    writer.raw(&["<?xml version=\"", version, "\" encoding=\"UTF-8\"?>"]);
    let is_wrapped = roots.len() != 1 || !links.extras.foreign_roots.is_empty();
    if is_wrapped {
        writer.raw(&["\n<xmi:XMI"]);
        writer.declarations();
        writer.raw(&[">"]);
        writer.depth = 1;
    }
    roots.into_iter().try_for_each(|root| writer.tree(root))?;
    if is_wrapped {
        writer.raw(&["\n", &links.extras.foreign_roots, "</xmi:XMI>"]);
    }
    writer.raw(&["\n"]);
    Ok(writer.flush()?)
}

impl<'a> Writer<'a, '_> {
    fn tree(&mut self, root: Elem) -> Result<(), WriteError> {
        let (mut pending, mut current) = (vec![Part::Object(None, root)], root);
        while let Some(part) = pending.pop() {
            match part {
                Part::Object(feature, node) => {
                    current = node;
                    let content = self.start_tag(feature, node);
                    if content.is_empty() {
                        self.raw(&["/>"]);
                    } else {
                        self.raw(&[">"]);
                        self.depth += 1;
                        pending.push(Part::End(feature, node));
                        pending.extend(content.into_iter().rev());
                    }
                }
                Part::Href(feature, node) => self.href(feature, node),
                Part::Value(feature, text) => self.value(feature, text.as_deref()),
                Part::Text(text) => {
                    self.escaped(text);
                    self.is_in_text = true;
                }
                Part::Foreign(xml) => self.line(&[xml]),
                Part::End(feature, node) => {
                    self.depth -= 1;
                    self.line(&["</"]);
                    self.tag_name(feature, node);
                    self.raw(&[">"]);
                }
            }
            if let Some(character) = self.illegal {
                let (node, code) = (describe(self.links.store, current), u32::from(character));
                let message =
                    format!("XML cannot hold the character U+{code:04X} in a value at {node}");
                return Err(Fault::new(message).into());
            }
            if self.buffer.len() > 1 << 16 {
                self.flush()?;
            }
        }
        Ok(())
    }

    /// Writes all of the tag but its end, and returns the element's content.
    fn start_tag(&mut self, feature: Option<FeatureId>, node: Elem) -> Vec<Part<'a>> {
        let (links, extras) = (self.links, self.links.extras);
        let object = object_of(links.store, node);
        self.line(&["<"]);
        self.tag_name(feature, node);
        if self.depth == 0 {
            self.declarations();
        }
        if let Some(class) = feature.and_then(|feature| self.class_name(feature, node)) {
            self.attribute("xsi:type", &class);
        }
        if let Some(id) = object.and_then(|object| extras.id(object)) {
            self.attribute("xmi:id", id);
        }
        if let Some(foreign) = object.and_then(|object| extras.foreign_attributes.get(&object)) {
            self.raw(&[foreign]);
        }
        let order = object.and_then(|object| extras.content.get(&object));
        let is_placed = |id| {
            order.is_some_and(|o| o.iter().any(|c| matches!(c, Content::Feature(f) if *f == id)))
        };
        let mut content = Vec::new();
        for &id in self.class(node).map_or(&[][..], |class| &links.schema.metamodel[class].features)
        {
            self.feature(node, id, is_placed(id), &mut content);
        }
        match order {
            Some(order) => interleave(content, order),
            None => content,
        }
    }

    /// Writes a feature as an XML attribute, or adds its values to the content.
    fn feature(
        &mut self,
        node: Elem,
        id: FeatureId,
        as_elements: bool,
        content: &mut Vec<Part<'a>>,
    ) {
        let links = self.links;
        let feature = &links.schema.metamodel[id];
        match &*attribute_texts(links, node, id) {
            [Some(text)] if !feature.is_many() && !as_elements => {
                self.attribute(&feature.named.name, text)
            }
            texts => content.extend(texts.iter().map(|text| Part::Value(id, text.clone()))),
        }
        if feature.reference().is_none() {
            return;
        }
        let targets = reference_targets(links, node, id);
        if feature.is_containment()
            || as_elements
            || targets.clone().all(|target| links.is_stub(target))
        {
            content.extend(targets.map(|target| {
                match feature.is_containment() && !links.is_stub(target) {
                    true => Part::Object(Some(id), target),
                    false => Part::Href(id, target),
                }
            }));
            return;
        }
        let mut text = String::new();
        for target in targets {
            match links.extras.stub(links.store, target) {
                Some(stub) => {
                    text.extend(self.class_name(id, target).map(|class| class + " "));
                    text.push_str(&stub.href.replace(' ', "%20"));
                    text.push_str(if stub.href.contains('#') { "" } else { "#/" });
                }
                None => self.references.append(target, &mut text),
            }
            text.push(' ');
        }
        self.attribute(&feature.named.name, text.trim_end());
    }

    fn href(&mut self, feature: FeatureId, node: Elem) {
        let links = self.links;
        self.line(&["<", &links.schema.metamodel[feature].named.name]);
        if let Some(class) = self.class_name(feature, node) {
            self.attribute("xsi:type", &class);
        }
        let Some(stub) = links.extras.stub(links.store, node) else {
            let mut href = String::from("#");
            self.references.append(node, &mut href);
            self.attribute("href", &href);
            return self.raw(&["/>"]);
        };
        self.attribute("href", &stub.href);
        for &id in self.class(node).map_or(&[][..], |class| &links.schema.metamodel[class].features)
        {
            if let [Some(text)] = &*attribute_texts(links, node, id) {
                self.attribute(&links.schema.metamodel[id].named.name, text);
            }
        }
        self.raw(&["/>"]);
    }

    fn value(&mut self, feature: FeatureId, text: Option<&str>) {
        let name = &self.links.schema.metamodel[feature].named.name;
        let Some(text) = text else { return self.line(&["<", name, " xsi:nil=\"true\"/>"]) };
        self.line(&["<", name, ">"]);
        self.escaped(text);
        self.raw(&["</", name, ">"]);
    }

    fn class(&self, node: Elem) -> Option<EClassId> {
        self.links.schema.class_of(node.class())
    }

    /// The qualified name of a value's class, unless the reference says it.
    fn class_name(&self, feature: FeatureId, node: Elem) -> Option<String> {
        let links = self.links;
        let declared = links.schema.metamodel[feature].reference()?.target;
        let foreign =
            links.extras.stub(links.store, node).and_then(|stub| stub.foreign_class.as_ref());
        let (prefix, name) = match foreign {
            Some(class) => self.namespaces.foreign_class(class),
            None => {
                self.namespaces.class(self.class(node).filter(|&class| Some(class) != declared)?)
            }
        };
        Some([prefix, ":", name].concat())
    }

    fn tag_name(&mut self, feature: Option<FeatureId>, node: Elem) {
        if let Some(feature) = feature {
            self.raw(&[&self.links.schema.metamodel[feature].named.name]);
        } else if let Some((prefix, name)) =
            self.class(node).map(|class| self.namespaces.class(class))
        {
            self.buffer.extend([prefix, ":", name].iter().flat_map(|part| part.bytes()));
        }
    }

    fn declarations(&mut self) {
        self.attribute("xmi:version", "2.0");
        for (prefix, uri) in self.namespaces.declared.clone() {
            self.attribute(&format!("xmlns:{prefix}"), uri);
        }
        if !self.namespaces.locations.is_empty() {
            self.attribute("xsi:schemaLocation", &self.namespaces.locations.join(" "));
        }
    }

    fn attribute(&mut self, name: &str, value: &str) {
        self.raw(&[" ", name, "=\""]);
        self.escaped(value);
        self.raw(&["\""]);
    }

    /// Line ends and tabs are escaped too, as a reader would turn them into spaces.
    fn escaped(&mut self, text: &str) {
        let is_special = |c: char| c.is_control() || "&<>\"\u{2028}\u{FFFE}\u{FFFF}".contains(c);
        if text.bytes().all(|byte| matches!(byte, b' '..=b'~') && !b"&<>\"".contains(&byte)) {
            return self.raw(&[text]);
        }
        for character in text.chars() {
            match character {
                '&' => self.raw(&["&amp;"]),
                '<' => self.raw(&["&lt;"]),
                '>' => self.raw(&["&gt;"]),
                '"' => self.raw(&["&quot;"]),
                '\0' | '\u{FFFE}' | '\u{FFFF}' => self.illegal = Some(character),
                ..' ' if !character.is_ascii_whitespace() || character == '\x0C' => {
                    match self.links.extras.is_xml_1_1 {
                        true => self.code(character),
                        false => self.illegal = Some(character),
                    }
                }
                _ if is_special(character) => self.code(character),
                _ => self.raw(&[character.encode_utf8(&mut [0; 4])]),
            }
        }
    }

    fn code(&mut self, character: char) {
        self.raw(&[&format!("&#x{:X};", u32::from(character))]);
    }

    fn line(&mut self, parts: &[&str]) {
        if !std::mem::take(&mut self.is_in_text) {
            self.buffer.push(b'\n');
            self.buffer.extend_from_slice(&MAX_INDENT[..MAX_INDENT.len().min(self.depth * 2)]);
        }
        self.raw(parts);
    }

    fn raw(&mut self, parts: &[&str]) {
        parts.iter().for_each(|part| self.buffer.extend_from_slice(part.as_bytes()));
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(())
    }
}

/// Puts content in the order that it was imported in. What has been added since comes last.
fn interleave<'a>(content: Vec<Part<'a>>, order: &'a [Content]) -> Vec<Part<'a>> {
    let mut places: FxHashMap<FeatureId, Vec<usize>> = FxHashMap::default();
    let mut placed = Vec::new();
    for (place, entry) in order.iter().enumerate().rev() {
        match entry {
            Content::Feature(feature) => places.entry(*feature).or_default().push(place),
            Content::Text(text) => placed.push((place, Part::Text(text))),
            Content::Foreign(xml) => placed.push((place, Part::Foreign(xml))),
        }
    }
    placed.extend(content.into_iter().map(|part| {
        let place = match part {
            Part::Object(Some(id), _) | Part::Href(id, _) | Part::Value(id, _) => {
                places.get_mut(&id).and_then(Vec::pop)
            }
            _ => None,
        };
        (place.unwrap_or(usize::MAX), part)
    }));
    placed.sort_by_key(|&(place, _)| place);
    placed.into_iter().map(|(_, part)| part).collect()
}
