//! What there is to draw, in a form that outlives its graph and is small for a large one.

use std::borrow::Cow;
use std::collections::BTreeMap;

use graphlet_analysis::ir::{Name, Style};
use serde::Serialize;

use super::Layout;
use super::layout::Orientation;
use super::look::{Look, Mark};

/// A longer line of a label is cut. The details show all of it.
const MAX_LINE_CHARS: usize = 56;

/// A graph or pattern with its styles.
#[derive(Debug, Default)]
pub struct Scene {
    pub(super) title: String,
    pub(super) caption: String,
    /// What the script has asked for.
    pub(super) layout: Option<Layout>,
    pub(super) orientation: Orientation,
    pub(super) kinds: Vec<Kind>,
    pub(super) nodes: Vec<Node>,
    pub(super) edges: Vec<Edge>,
    pub(super) marks: BTreeMap<Id, Marking>,
    /// What scripts have set for marked elements, and whether it is for edges.
    pub(super) mark_styles: Vec<(Name, bool, Style)>,
    /// How many nodes and edges the graph has beyond these.
    pub(super) left_out: (usize, usize),
    /// Only so many edges around the marks are shown at first, even of a small graph.
    pub(super) context_depth: Option<u32>,
    /// The name and attribute values of all elements in a row, and where each text ends.
    text: String,
    text_ends: Vec<usize>,
}

/// What the elements of a class share.
#[derive(Clone, Debug, Default)]
pub(super) struct Kind {
    pub(super) class: Name,
    pub(super) declaration: Option<Declaration>,
    pub(super) look: Look,
    /// Picks a colour of the theme, where the look has none.
    pub(super) hue: Option<usize>,
    pub(super) attributes: Vec<Name>,
    /// The positions of the attributes in the label, and whether their names are left out.
    pub(super) tags: Vec<(usize, bool)>,
    pub(super) is_undirected: bool,
}

#[derive(Clone, Debug, Serialize)]
pub(super) struct Declaration {
    pub(super) path: String,
    /// From 1.
    pub(super) line: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Element {
    pub(super) kind: u32,
    /// The position of its name among the texts. Its values follow.
    texts: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Node {
    pub(super) element: Element,
    /// The node that encloses it.
    pub(super) group: Option<u32>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub(super) element: Element,
    pub(super) ends: [u32; 2],
    /// The nesting of its ends stands for it.
    pub(super) is_hidden: bool,
}

/// A position in [`Scene::nodes`] or [`Scene::edges`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Id {
    Node(u32),
    Edge(u32),
}

#[derive(Clone, Debug)]
pub(super) struct Marking {
    pub(super) mark: Mark,
    /// The element's name in the pattern. It may be empty.
    pub(super) label: Name,
}

impl std::fmt::Display for Id {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Node(index) => write!(out, "n{index}"),
            Self::Edge(index) => write!(out, "e{index}"),
        }
    }
}

impl Scene {
    /// Sets the two lines above the picture.
    #[must_use]
    pub(crate) fn titled(self, title: impl Into<String>, caption: impl Into<String>) -> Self {
        Self { title: title.into(), caption: caption.into(), ..self }
    }

    /// Starts an element, whose name and values [`Self::add_text`] adds next.
    pub(super) fn next_element(&self, kind: usize) -> Element {
        Element { kind: kind as u32, texts: self.text_ends.len() as u32 }
    }

    pub(super) fn add_text(&mut self, write: impl FnOnce(&mut String)) {
        write(&mut self.text);
        self.text_ends.push(self.text.len());
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = Id> + use<> {
        (0..self.nodes.len() as u32).map(Id::Node).chain((0..self.edges.len() as u32).map(Id::Edge))
    }

    /// The nodes that enclose `node`, innermost first.
    pub(super) fn groups(&self, node: u32) -> impl Iterator<Item = u32> {
        let group = |&node: &u32| self.nodes[node as usize].group;
        std::iter::successors(group(&node), group)
    }

    /// The nodes that must be shown for an element to be seen.
    pub(super) fn nodes_of(&self, id: Id) -> [u32; 2] {
        match id {
            Id::Node(node) => [node; 2],
            Id::Edge(edge) => self.edges[edge as usize].ends,
        }
    }

    fn element(&self, id: Id) -> Element {
        match id {
            Id::Node(index) => self.nodes[index as usize].element,
            Id::Edge(index) => self.edges[index as usize].element,
        }
    }

    pub(super) fn element_mut(&mut self, id: Id) -> &mut Element {
        match id {
            Id::Node(index) => &mut self.nodes[index as usize].element,
            Id::Edge(index) => &mut self.edges[index as usize].element,
        }
    }

    pub(super) fn kind(&self, id: Id) -> &Kind {
        &self.kinds[self.element(id).kind as usize]
    }

    fn text(&self, id: Id, offset: usize) -> &str {
        let position = self.element(id).texts as usize + offset;
        let start = position.checked_sub(1).map_or(0, |before| self.text_ends[before]);
        &self.text[start..self.text_ends[position]]
    }

    pub(super) fn name(&self, id: Id) -> &str {
        self.text(id, 0)
    }

    /// The names and values of the attributes.
    pub(super) fn attributes(&self, id: Id) -> impl Iterator<Item = (&str, &str)> {
        let names = self.kind(id).attributes.iter().enumerate();
        names.map(move |(position, name)| (&**name, self.text(id, position + 1)))
    }

    /// The look of its class, with what a script has set for its mark.
    pub(super) fn look(&self, id: Id) -> Cow<'_, Look> {
        let mut look = Cow::Borrowed(&self.kind(id).look);
        let mark = self.marks.get(&id).map(|marking| marking.mark.name());
        for (name, of_edges, style) in &self.mark_styles {
            if mark == Some(name) && *of_edges == matches!(id, Id::Edge(_)) {
                look.to_mut().apply(style);
            }
        }
        look
    }

    /// The label, then the info tags.
    pub(super) fn label(&self, id: Id) -> Vec<String> {
        let kind = self.kind(id);
        let label = match &kind.look.label {
            Some(label) => label.to_string(),
            None => format!("{}:{}", self.name(id), kind.class),
        };
        let tags =
            kind.tags.iter().map(|&(position, is_short)| match self.text(id, position + 1) {
                value if is_short => value.to_owned(),
                value => format!("{}={value}", kind.attributes[position]),
            });
        std::iter::once(label).chain(tags).filter(|line| !line.is_empty()).map(shorten).collect()
    }
}

/// One line of bounded length, with no character that a format could take for its own.
fn shorten(line: String) -> String {
    let mut characters = line.chars().map(|c| if is_printable(c) { c } else { ' ' });
    let mut short: String = characters.by_ref().take(MAX_LINE_CHARS).collect();
    short.extend(characters.next().map(|_| '…'));
    short
}

pub(super) fn is_printable(character: char) -> bool {
    !character.is_control() && !matches!(character, '\u{FFFE}' | '\u{FFFF}')
}
