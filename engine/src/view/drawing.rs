//! What the page is given to display.

use std::collections::BTreeSet;

use serde::Serialize;

use super::layout::Figure;
use super::look::Mark;
use super::scene::{Declaration, Id};
use super::selection::Selection;
use super::svg::svg;
use super::{Layout, Scene};

/// Of a longer value, the details show the start.
const MAX_VALUE_CHARS: usize = 2000;

/// A picture with the details of its elements. It is meant to be serialised, as JSON.
#[derive(Debug, Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Drawing {
    title: String,
    caption: String,
    svg: String,
    elements: Vec<Details>,
    /// How much there is, and how much of it is hidden.
    status: String,
    legend: BTreeSet<Mark>,
    is_partial: bool,
    pub(super) can_grow: bool,
    pub(super) layout: Layout,
    /// The titles of all pictures that the viewer has, and the position of this one.
    pub(super) pictures: Vec<String>,
    pub(super) picture: usize,
    /// Whether its nodes are where they were in the drawing before.
    pub(super) is_continued: bool,
    /// How many elements a search has found, shown or not.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) found: Option<usize>,
}

#[derive(Debug, Serialize)]
struct Details {
    id: String,
    name: String,
    class: String,
    attributes: Vec<(String, String)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    declaration: Option<Declaration>,
    #[serde(skip_serializing_if = "Option::is_none")]
    mark: Option<Mark>,
    /// Its name in the pattern.
    #[serde(skip_serializing_if = "String::is_empty")]
    role: String,
    /// The number of edges to hidden nodes.
    hidden: usize,
}

impl Drawing {
    /// `edges` counts the shown ones, with those that nesting stands for.
    pub(super) fn new(scene: &Scene, selection: &Selection, figure: &Figure, edges: usize) -> Self {
        let ids = || {
            figure.nodes.iter().map(|node| node.id).chain(figure.edges.iter().map(|edge| edge.id))
        };
        let hidden = ids().map(|id| match id {
            Id::Node(node) => (id, selection.hidden_neighbours(scene, node).count()),
            Id::Edge(_) => (id, 0),
        });
        let hidden: rustc_hash::FxHashMap<_, _> = hidden.collect();
        let shown = (figure.nodes.len(), edges);
        let all = (scene.nodes.len() + scene.left_out.0, scene.edges.len() + scene.left_out.1);
        let count =
            |(nodes, edges)| format!("{} and {}", counted(nodes, "node"), counted(edges, "edge"));
        Self {
            title: scene.title.clone(),
            caption: scene.caption.clone(),
            svg: svg(scene, figure, |id| hidden[&id]),
            elements: ids().map(|id| Details::new(scene, id, hidden[&id])).collect(),
            status: match shown == all {
                true => count(all),
                false => format!(
                    "{} shown, {} hidden",
                    count(shown),
                    count((all.0 - shown.0, all.1 - shown.1))
                ),
            },
            legend: ids().filter_map(|id| Some(scene.marks.get(&id)?.mark)).collect(),
            is_partial: shown != all,
            ..Self::default()
        }
    }
}

impl Details {
    fn new(scene: &Scene, id: Id, hidden: usize) -> Self {
        let (kind, marking) = (scene.kind(id), scene.marks.get(&id));
        let attributes = scene.attributes(id).map(|(name, value)| {
            match value.char_indices().nth(MAX_VALUE_CHARS) {
                Some((end, _)) => (name.to_owned(), format!("{}…", &value[..end])),
                None => (name.to_owned(), value.to_owned()),
            }
        });
        Self {
            id: id.to_string(),
            name: scene.name(id).to_owned(),
            class: kind.class.to_string(),
            attributes: attributes.collect(),
            declaration: kind.declaration.clone(),
            mark: marking.map(|marking| marking.mark),
            role: marking.map(|marking| marking.label.to_string()).unwrap_or_default(),
            hidden,
        }
    }
}

/// Such as `1,200 nodes`.
fn counted(number: usize, noun: &str) -> String {
    let mut digits = number.to_string();
    for position in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(position, ',');
    }
    format!("{digits} {noun}{}", if number == 1 { "" } else { "s" })
}
