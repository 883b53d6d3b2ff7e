//! Tells what each XML element is, and makes the nodes of objects.

use std::fmt::Write;

use graphlet_analysis::ecore::{EClassId, FeatureId, FeatureKind, Link};
use graphlet_analysis::ir::ClassId;

use super::Importer;
use super::names::Vocabulary;
use super::problems::Stop;
use super::xml::{Attribute, Tag, split_name};
use crate::formats::xmi::extras::{Content, Object};

/// An XML element that has started.
pub(super) struct Open {
    role: Role,
    outer_namespaces: usize,
}

enum Role {
    /// `xmi:XMI`
    Wrapper,
    Object(Owner),
    /// A value of an attribute.
    Value {
        owner: Owner,
        feature: FeatureId,
        text: String,
        offset: u64,
    },
    /// A reference or a nil, which has no content.
    Leaf,
}

/// An object whose features are being read.
#[derive(Clone, Copy)]
pub(super) struct Owner {
    pub(super) object: Object,
    pub(super) class: EClassId,
    /// Where its entries in [`Importer::counts`] start.
    pub(super) counts: usize,
    has_map: bool,
}

pub(super) enum Start {
    Opened,
    /// The element is no part of the model, and is kept as text.
    Foreign,
}

/// The XML attributes that say what an element is.
#[derive(Default)]
struct Marks<'t> {
    class: Option<&'t Attribute<'t>>,
    href: Option<&'t Attribute<'t>>,
    is_nil: bool,
}

impl Importer<'_> {
    pub(super) fn start(&mut self, tag: &Tag) -> Result<Start, Stop> {
        let outer_namespaces = self.names.enter(&tag.attributes);
        let (prefix, name) = split_name(tag.name);
        let is_xmi = self.names.vocabulary(prefix, name) == Vocabulary::Xmi;
        if self.open.is_empty() {
            let is_located = tag.attributes.iter().any(|found| found.name == "schemaLocation");
            self.extras.omits_schema_location |= !is_located;
        }
        let role = match self.open.last().map(|open| &open.role) {
            None if name == "XMI" => Some(Role::Wrapper),
            Some(Role::Wrapper | Role::Object(_)) if is_xmi => None,
            None | Some(Role::Wrapper) => Some(self.root(tag)?),
            Some(&Role::Object(owner)) => self.child(owner, tag)?,
            Some(Role::Value { .. } | Role::Leaf) => {
                let message =
                    format!("`<{}>` is inside a value, which holds no elements", tag.name);
                return Err(self.problem(tag.offset, message));
            }
        };
        let Some(role) = role else {
            self.names.leave(outer_namespaces);
            return Ok(Start::Foreign);
        };
        self.open.push(Open { role, outer_namespaces });
        Ok(Start::Opened)
    }

    pub(super) fn end(&mut self) -> Result<(), Stop> {
        let Some(Open { role, outer_namespaces }) = self.open.pop() else { return Ok(()) };
        self.names.leave(outer_namespaces);
        match role {
            Role::Object(owner) => self.counts.truncate(owner.counts),
            Role::Value { owner, feature, text, offset } => {
                self.add_value(owner.object, feature, Some(&text), offset)?;
            }
            Role::Wrapper | Role::Leaf => {}
        }
        Ok(())
    }

    /// Whether white space counts here.
    pub(super) fn wants_text(&self) -> bool {
        matches!(self.open.last(), Some(Open { role: Role::Value { .. }, .. }))
    }

    /// Whether text here is an entry of a feature map.
    pub(super) fn is_mixed(&self) -> bool {
        matches!(self.open.last(), Some(Open { role: Role::Object(owner), .. }) if owner.has_map)
    }

    pub(super) fn text(&mut self, part: &str, offset: u64) -> Result<(), Stop> {
        match self.open.last_mut().map(|open| &mut open.role) {
            Some(Role::Value { text, .. }) => text.push_str(part),
            Some(Role::Object(owner)) if owner.has_map => {
                let content = self.extras.content.entry(owner.object).or_default();
                match content.last_mut() {
                    Some(Content::Text(text)) => text.push_str(part),
                    _ => content.push(Content::Text(part.to_owned())),
                }
            }
            _ => {
                let line = part.trim().lines().next().unwrap_or_default();
                let start: String = line.chars().take(40).flat_map(char::escape_debug).collect();
                return Err(
                    self.problem(offset, format!("the text `{start}` belongs to no attribute"))
                );
            }
        }
        Ok(())
    }

    pub(super) fn keep_foreign(&mut self, xml: String) {
        self.keep_namespaces(|prefix| xml.contains(&format!("{prefix}:")));
        match self.open.last().map(|open| &open.role) {
            Some(Role::Object(owner)) => {
                self.extras.content.entry(owner.object).or_default().push(Content::Foreign(xml));
            }
            _ => _ = writeln!(self.extras.foreign_roots, "  {xml}"),
        }
    }

    fn keep_namespaces(&mut self, is_used: impl Fn(&str) -> bool) {
        for namespace @ (prefix, _) in self.names.namespaces().iter().rev() {
            let is_kept = self.extras.namespaces.iter().any(|(kept, _)| kept == prefix);
            if !is_kept && !matches!(&**prefix, "" | "xmi" | "xsi") && is_used(prefix) {
                self.extras.namespaces.push(namespace.clone());
            }
        }
    }

    fn root(&mut self, tag: &Tag) -> Result<Role, Stop> {
        let named = self.marks(tag).class.map(|class| (&*class.value, class.offset));
        let (name, offset) = named.unwrap_or((tag.name, tag.offset));
        let class = self.names.class(name).map_err(|message| self.problem(offset, message))?;
        let object = self.add_object(class, tag)?;
        self.file_mut().roots.push(object);
        self.read_object(object, class, tag, None)
    }

    /// `None` for an element that a feature map holds by wildcard.
    fn child(&mut self, owner: Owner, tag: &Tag) -> Result<Option<Role>, Stop> {
        let name = split_name(tag.name).1;
        let Some(feature) = self.names.feature(owner.class, name) else {
            if owner.has_map && name != tag.name {
                return Ok(None);
            }
            return Err(self.problem(tag.offset, self.names.unknown_feature(owner.class, name)));
        };
        if owner.has_map {
            self.extras.content.entry(owner.object).or_default().push(Content::Feature(feature));
        }
        let marks = self.marks(tag);
        Ok(Some(match &self.schema.metamodel[feature].kind {
            _ if marks.is_nil => {
                self.add_value(owner.object, feature, None, tag.offset)?;
                Role::Leaf
            }
            FeatureKind::Reference(reference) => {
                self.referenced(owner, feature, reference.target, tag, &marks)?
            }
            _ => Role::Value { owner, feature, text: String::new(), offset: tag.offset },
        }))
    }

    /// An element for a value of a reference: an object in place, or a link to one.
    fn referenced(
        &mut self,
        owner: Owner,
        feature: FeatureId,
        target: Option<EClassId>,
        tag: &Tag,
        marks: &Marks,
    ) -> Result<Role, Stop> {
        let written_class = marks.class.map(|class| &*class.value);
        let class = written_class.map(|name| self.names.class(name)).or(target.map(Ok));
        let has_href = class.as_ref().is_some_and(|class| {
            class.as_ref().is_ok_and(|&class| self.names.feature(class, "href").is_some())
        });
        let is_in_place = has_href && self.schema.metamodel[feature].is_containment();
        if let Some(href) = marks.href.filter(|_| !is_in_place) {
            let link = Link { class: written_class, uri: href.value.trim() };
            let is_id = href.name == "idref";
            return match (self.link(owner, feature, link, !is_id, href.offset), class) {
                (Some(stub), Some(Ok(class))) => self.read_object(stub, class, tag, Some(href)),
                _ => Ok(Role::Leaf),
            };
        }
        let untyped =
            || Err(format!("`<{}>` may hold any object, so it needs an `xsi:type`", tag.name));
        let offset = marks.class.map_or(tag.offset, |class| class.offset);
        let class =
            class.unwrap_or_else(untyped).map_err(|message| self.problem(offset, message))?;
        let object = self.add_object(class, tag)?;
        self.connect(owner, feature, object);
        self.read_object(object, class, tag, None)
    }

    fn marks<'t>(&self, tag: &'t Tag) -> Marks<'t> {
        let mut marks = Marks::default();
        for attribute in &tag.attributes {
            match (self.names.vocabulary(attribute.prefix, attribute.name), attribute.name) {
                (Vocabulary::Xmi | Vocabulary::Xsi, "type") => marks.class = Some(attribute),
                (Vocabulary::Xsi, "nil") => {
                    marks.is_nil = matches!(&*attribute.value, "true" | "1")
                }
                (Vocabulary::Xmi, "idref") | (_, "href") => marks.href = Some(attribute),
                _ => {}
            }
        }
        marks
    }

    fn add_object(&mut self, class: EClassId, tag: &Tag) -> Result<Object, Stop> {
        let declared = &self.schema.metamodel[class];
        if declared.is_abstract {
            let name = &declared.named.name;
            let message =
                format!("the class `{name}` is abstract: `xsi:type` must name a subclass");
            return Err(self.problem(tag.offset, message));
        }
        Ok(self.add_node(self.schema.classes[class.index()]))
    }

    pub(super) fn add_node(&mut self, class: ClassId) -> Object {
        let (node, object) = (self.m.store.add_node(self.graph, class), self.nodes.len() as Object);
        self.m.store.set_tag(node, object + 1);
        self.nodes.push(node.index());
        object
    }

    /// Reads the XML attributes of an object, but for the `href` that made it a stub.
    fn read_object(
        &mut self,
        object: Object,
        class: EClassId,
        tag: &Tag,
        href: Option<&Attribute>,
    ) -> Result<Role, Stop> {
        let has_map = self.names.has_feature_map(class);
        let owner = Owner { object, class, counts: self.counts.len(), has_map };
        // Ids are kept in the order of objects, and the features may add stubs.
        let is_id = |found: &&Attribute| {
            found.name == "id" && self.names.vocabulary(found.prefix, "id") == Vocabulary::Xmi
        };
        if let Some(id) = tag.attributes.iter().find(is_id) {
            self.add_id(object, id);
        }
        for attribute in &tag.attributes {
            let Attribute { prefix, name, offset, .. } = *attribute;
            match (self.names.vocabulary(prefix, name), name) {
                _ if href.is_some_and(|href| std::ptr::eq(href, attribute)) => {}
                (Vocabulary::Xmi, "id" | "type" | "version") => {}
                (Vocabulary::Declaration | Vocabulary::Xsi, _) => {}
                (Vocabulary::Xmi, _) => self.keep_attribute(object, "xmi", attribute),
                (Vocabulary::Other, _) => match self.names.feature(class, name) {
                    Some(feature) if prefix != "xml" => {
                        self.set_inline(owner, feature, attribute)?
                    }
                    _ if !prefix.is_empty() => self.keep_attribute(object, prefix, attribute),
                    _ => return Err(self.problem(offset, self.names.unknown_feature(class, name))),
                },
            }
        }
        Ok(Role::Object(owner))
    }

    fn add_id(&mut self, object: Object, id: &Attribute) {
        let text = &*id.value;
        let current = self.files.len() - 1;
        let (earlier, ids) = (&self.files[..current], &self.files[current].ids);
        if ids.kept(text, &self.extras).is_some()
            || earlier.iter().any(|file| file.ids.get(text, &self.extras).is_some())
        {
            self.files[current].ids.repeat(text, object);
            let message =
                format!("the id `{text}` is used again, and is exported for its first object only");
            self.warn(id.offset, message);
        } else {
            self.files[current].ids.keep(text, object, &mut self.extras);
        }
    }

    fn keep_attribute(&mut self, object: Object, prefix: &str, attribute: &Attribute) {
        self.keep_namespaces(|declared| declared == prefix);
        let kept = self.extras.foreign_attributes.entry(object).or_default();
        let value = quick_xml::escape::escape(&*attribute.value);
        _ = write!(kept, " {prefix}:{}=\"{value}\"", attribute.name);
    }
}
