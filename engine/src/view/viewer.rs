//! The state behind one view: its pictures, what is shown of them, and where.

use serde::Deserialize;

use super::layout::{Figure, Places};
use super::scene::Id;
use super::selection::Selection;
use super::{Drawing, Layout, Scene};

/// A viewer forgets the earlier of more pictures.
const MAX_PICTURES: usize = 12;

/// A search brings so many of its finds into the picture.
const MAX_REVEALED: usize = 20;

/// What the page can ask for.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
#[non_exhaustive]
pub enum Request {
    /// The picture as it is.
    Draw,
    /// More neighbours of the node with this id.
    Expand { id: String },
    /// More of the graph.
    Grow,
    /// The elements whose name, class or values hold the text, in any letter case.
    Search { text: String },
    /// A fresh layout.
    LayOut { layout: Layout },
    /// Another of the viewer's pictures.
    Turn { picture: usize },
}

/// Draws scenes on demand.
#[derive(Default)]
pub struct Viewer {
    scenes: Vec<Scene>,
    current: usize,
    /// Of the current scene, from its first drawing on.
    selection: Option<Selection>,
    places: Places,
    /// The user's choice, which overrides the script's.
    layout: Option<Layout>,
}

impl Viewer {
    /// Adds a picture and turns to it.
    pub fn add(&mut self, scene: Scene) {
        if self.scenes.len() == MAX_PICTURES {
            self.scenes.remove(0);
        }
        self.scenes.push(scene);
        self.turn(self.scenes.len() - 1);
    }

    /// Replaces the pictures by a later state of the same graph, whose nodes keep their places.
    pub fn advance(&mut self, scene: Scene) {
        (self.scenes, self.current, self.selection) = (vec![scene], 0, None);
    }

    pub fn is_empty(&self) -> bool {
        self.scenes.is_empty()
    }

    fn turn(&mut self, picture: usize) {
        (self.current, self.selection, self.places) = (picture, None, Places::default());
    }

    /// Does what is asked, and draws the result. A request that no longer fits changes nothing.
    pub fn answer(&mut self, request: Request) -> Drawing {
        if let Request::Turn { picture } = request
            && picture < self.scenes.len()
        {
            self.turn(picture);
        }
        let Some(scene) = self.scenes.get(self.current) else { return Drawing::default() };
        let selection = self.selection.get_or_insert_with(|| Selection::opening(scene));
        let mut found = None;
        match request {
            Request::Draw | Request::Turn { .. } => {}
            Request::Expand { id } => {
                let node = id.strip_prefix('n').and_then(|number| number.parse().ok());
                if let Some(node) = node.filter(|node| selection.nodes.contains(node)) {
                    selection.expand(scene, node);
                }
            }
            Request::Grow => {
                selection.grow(scene);
                self.places = Places::default();
            }
            Request::Search { text } => {
                let mut finds = search(scene, &text);
                let first: Vec<_> = finds.by_ref().take(MAX_REVEALED).collect();
                selection.reveal(
                    scene,
                    &first.iter().flat_map(|&id| scene.nodes_of(id)).collect::<Vec<_>>(),
                );
                found = Some(first.len() + finds.count());
            }
            Request::LayOut { layout } => {
                (self.layout, self.places) = (Some(layout), Places::default())
            }
        }

        // Layers would tear a neighbourhood apart, and they mean little where most is hidden.
        let usual = if selection.is_neighbourhood { Layout::Organic } else { Layout::Hierarchic };
        let (layout, edges) =
            (self.layout.or(scene.layout).unwrap_or(usual), selection.edges(scene));
        let mut figure = Figure::new(scene, selection.nodes.iter().copied(), &edges);
        let is_continued = self.places.restore(scene, &mut figure);
        if !is_continued {
            self.places = Places::default();
            figure.lay_out(layout, scene.orientation);
        }
        self.places.remember(scene, &figure);

        let mut drawing = Drawing::new(scene, selection, &figure, edges.len());
        drawing.pictures = self.scenes.iter().map(|scene| scene.title.clone()).collect();
        (drawing.picture, drawing.layout, drawing.found) = (self.current, layout, found);
        (drawing.can_grow, drawing.is_continued) = (selection.can_grow(scene), is_continued);
        drawing
    }
}

/// Elements with exactly that name or value come first.
fn search<'a>(scene: &'a Scene, text: &'a str) -> impl Iterator<Item = Id> + 'a {
    let texts = move |id| {
        let values = scene.attributes(id).map(|(_, value)| value);
        [scene.name(id), &scene.kind(id).class].into_iter().chain(values)
    };
    let wanted = text.to_lowercase();
    let holds = move |found: &str| match found.is_ascii() && !wanted.is_empty() {
        true => found
            .as_bytes()
            .windows(wanted.len())
            .any(|part| part.eq_ignore_ascii_case(wanted.as_bytes())),
        false => found.to_lowercase().contains(&wanted),
    };
    let is_exact = move |&id: &Id| texts(id).any(|found| found == text);
    let near = scene.ids().filter(move |id| !is_exact(id) && texts(*id).any(&holds));
    scene.ids().filter(is_exact).chain(near)
}
