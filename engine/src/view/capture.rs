//! Copies a graph into a scene, styled as its script has asked.

use std::collections::VecDeque;
use std::fmt::Write;

use graphlet_analysis::ir::{
    ClassFilter, ClassId, ClassKind, Directedness, Direction, Grouping, Model, Name, Program,
    ViewSetting,
};

use super::layout::Orientation;
use super::look::Mark;
use super::scene::{Declaration, Edge, Id, Kind, Marking, Node};
use super::{Layout, Scene};
use crate::graph::{Elem, Side};
use crate::machine::Machine;

/// An element to be set off from the rest.
pub(crate) struct Marked {
    /// It may be deleted, as long as the store can still read it.
    pub(crate) elem: Elem,
    pub(crate) mark: Mark,
    /// Its name in the pattern, if it has one.
    pub(crate) label: Name,
}

struct Capture<'a> {
    m: &'a Machine,
    scene: Scene,
    /// By class.
    is_excluded: Vec<bool>,
    /// By an element's index: its position among the scene's nodes or edges.
    positions: Vec<Option<u32>>,
    nodes: Vec<Elem>,
}

impl Scene {
    /// The nodes that a scene holds at most for one step of the debugger.
    pub(crate) const STEP_LIMIT: usize = 5_000;

    /// The current graph, or of a larger one the `limit` nodes that are nearest to the marks.
    pub(crate) fn of_graph(
        m: &Machine,
        settings: &[ViewSetting],
        marks: &[Marked],
        limit: usize,
    ) -> Self {
        let (model, graph) = (m.model(), m.graph.id());
        let classes = (0..model.classes.len()).map(ClassId::new);
        let mut capture = Capture {
            m,
            scene: Scene::default().titled(m.store.graph_name(graph), ""),
            is_excluded: vec![false; model.classes.len()],
            positions: vec![None; m.store.index_limit()],
            nodes: Vec::new(),
        };
        capture.scene.kinds = classes.map(|class| Kind::of(&m.program, class)).collect();
        let mut hues = 0;
        for (kind, class) in capture.scene.kinds.iter_mut().zip(&model.classes) {
            kind.hue = (class.kind == ClassKind::Node).then_some(hues);
            hues += usize::from(kind.hue.is_some() && !class.is_abstract);
        }
        settings.iter().for_each(|setting| capture.apply(setting, settings));
        if marks.is_empty() {
            capture.scene.context_depth = None;
        }
        capture.take_elements(marks, limit);
        let groupings = settings.iter().filter_map(|setting| match setting {
            ViewSetting::Group(grouping) => Some(grouping),
            _ => None,
        });
        nest(&mut capture.scene, model, groupings);
        capture.scene
    }
}

impl Kind {
    pub(super) fn of(program: &Program, id: ClassId) -> Self {
        let (model, class) = (&program.model, program.model.class(id));
        Self {
            class: class.name.clone(),
            declaration: declaration(program, id),
            attributes: class
                .attributes
                .iter()
                .map(|&id| model.attribute(id).name.clone())
                .collect(),
            is_undirected: matches!(class.kind, ClassKind::Edge(how) if how != Directedness::Directed),
            ..Self::default()
        }
    }
}

fn declaration(program: &Program, class: ClassId) -> Option<Declaration> {
    let (path, line) = program.class_lines.get(class.index())?.as_ref()?;
    Some(Declaration { path: path.to_string_lossy().into(), line: *line })
}

fn selects(filter: ClassFilter, model: &Model, class: ClassId) -> bool {
    if filter.only { class == filter.class } else { model.is_a(class, filter.class) }
}

impl Capture<'_> {
    fn apply(&mut self, setting: &ViewSetting, all: &[ViewSetting]) {
        let (model, scene) = (self.m.model(), &mut self.scene);
        let selected = |filter: ClassFilter| {
            (0..model.classes.len())
                .filter(move |&class| selects(filter, model, ClassId::new(class)))
        };
        match setting {
            ViewSetting::Style(filter, style) => {
                selected(*filter).for_each(|class| scene.kinds[class].look.apply(style));
            }
            ViewSetting::MarkStyle { of_edges, mark, style } => {
                scene.mark_styles.push((mark.clone(), *of_edges, style.clone()));
            }
            ViewSetting::Exclude(filter) => {
                selected(*filter).for_each(|class| self.is_excluded[class] = true)
            }
            &ViewSetting::InfoTag { of, attribute, short } => {
                for class in selected(of) {
                    let position =
                        model.classes[class].attributes.iter().position(|&id| id == attribute);
                    let tags = &mut scene.kinds[class].tags;
                    tags.retain(|&(tagged, _)| Some(tagged) != position);
                    tags.extend(position.map(|position| (position, short)));
                }
            }
            ViewSetting::ExcludeGraph => {
                let depth = all.iter().rev().find_map(|other| match other {
                    ViewSetting::ContextDepth(depth) => Some(*depth),
                    _ => None,
                });
                scene.context_depth = depth.or(Some(1));
            }
            ViewSetting::Layout(name) => scene.layout = Some(Layout::named(name)),
            ViewSetting::LayoutOption(name, value) if name.eq_ignore_ascii_case("orientation") => {
                scene.orientation = Orientation::named(value);
            }
            ViewSetting::LayoutOption(..)
            | ViewSetting::ContextDepth(_)
            | ViewSetting::Group(_)
            | ViewSetting::Reset => {}
        }
    }

    fn take_elements(&mut self, marks: &[Marked], limit: usize) {
        let (store, graph) = (&self.m.store, self.m.graph.id());
        let is_whole = store.count(graph, ClassId::NODE) <= limit;
        // A class's ring starts with its newest element, and a picture reads better oldest first.
        let oldest_first = |root| {
            store.subclasses(root).iter().flat_map(move |&class| {
                store.elements_exactly(graph, class).collect::<Vec<_>>().into_iter().rev()
            })
        };
        if is_whole {
            oldest_first(ClassId::NODE).for_each(|node| _ = self.add_node(node));
        }
        for &Marked { elem, .. } in marks {
            let ends = Side::BOTH
                .map(|side| store.is_edge(elem).then(|| store.checked_end(elem, side).ok()));
            ends.into_iter()
                .filter_map(|end| end.unwrap_or(Some(elem)))
                .for_each(|node| _ = self.add_node(node));
        }
        if is_whole {
            oldest_first(ClassId::AEDGE).for_each(|edge| self.add_edge(edge));
        } else {
            self.take_surroundings(limit);
        }
        for Marked { elem, mark, label } in marks {
            self.mark(*elem, *mark, label);
        }
    }

    /// Adds the nearest nodes to those so far, and the edges between them.
    fn take_surroundings(&mut self, limit: usize) {
        let (store, graph) = (&self.m.store, self.m.graph.id());
        // One hub must not use up the limit.
        let fan_out = (limit / 25).max(1);
        let mut others = store.elements(graph, ClassId::NODE);
        let mut pending: VecDeque<_> = self.nodes.iter().copied().collect();
        let mut edges = Vec::new();
        while let Some(node) =
            pending.pop_front().or_else(|| others.find(|&node| self.add_node(node)))
        {
            for edge in store.incident(node, Direction::Both).take(fan_out) {
                edges.push(edge);
                let ends = Side::BOTH.map(|side| store.end(edge, side)).into_iter();
                pending.extend(ends.filter(|&end| self.nodes.len() < limit && self.add_node(end)));
            }
            if pending.is_empty() && self.nodes.len() >= limit {
                break;
            }
        }
        edges.into_iter().for_each(|edge| self.add_edge(edge));
        let count = |root| {
            let classes =
                store.subclasses(root).iter().filter(|class| !self.is_excluded[class.index()]);
            classes.map(|&class| store.count_exactly(graph, class) as usize).sum::<usize>()
        };
        self.scene.left_out = (
            count(ClassId::NODE).saturating_sub(self.scene.nodes.len()),
            count(ClassId::AEDGE).saturating_sub(self.scene.edges.len()),
        );
    }

    fn mark(&mut self, elem: Elem, mark: Mark, label: &Name) {
        let is_edge = self.m.store.is_edge(elem);
        if is_edge {
            self.add_edge(elem);
        }
        let Some(position) = self.positions[elem.index() as usize] else { return };
        let id = if is_edge { Id::Edge(position) } else { Id::Node(position) };
        let marking =
            self.scene.marks.entry(id).or_insert(Marking { mark, label: Name::default() });
        marking.mark = mark;
        // Several elements of a pattern may have matched this one.
        if !label.is_empty() && marking.label.split(", ").all(|known| known != label) {
            let separator = if marking.label.is_empty() { "" } else { ", " };
            marking.label = [&marking.label, separator, label].concat().into();
        }
    }

    fn is_wanted(&self, elem: Elem) -> bool {
        !self.is_excluded[elem.class().index()] && self.positions[elem.index() as usize].is_none()
    }

    /// Whether the node is new to the scene.
    fn add_node(&mut self, node: Elem) -> bool {
        let is_wanted = self.is_wanted(node);
        if is_wanted {
            self.positions[node.index() as usize] = Some(self.nodes.len() as u32);
            self.nodes.push(node);
            let element = self.scene.next_element(node.class().index());
            self.scene.nodes.push(Node { element, group: None });
            self.add_texts(node);
        }
        is_wanted
    }

    fn add_edge(&mut self, edge: Elem) {
        let end =
            |side| self.positions[self.m.store.checked_end(edge, side).ok()?.index() as usize];
        if let ([Some(source), Some(target)], true) = (Side::BOTH.map(end), self.is_wanted(edge)) {
            self.positions[edge.index() as usize] = Some(self.scene.edges.len() as u32);
            let element = self.scene.next_element(edge.class().index());
            self.scene.edges.push(Edge { element, ends: [source, target], is_hidden: false });
            self.add_texts(edge);
        }
    }

    fn add_texts(&mut self, elem: Elem) {
        let m = self.m;
        self.scene.add_text(|text| _ = write!(text, "{}", m.store.name(elem)));
        for &attribute in &m.model().class(elem.class()).attributes {
            let value = m.store.attribute(elem, attribute).unwrap_or_default();
            self.scene.add_text(|text| m.write_text(text, &value));
        }
    }
}

/// Puts nodes into their groups. The first command wins, and no group comes to hold itself.
fn nest<'a>(scene: &mut Scene, model: &Model, groupings: impl Iterator<Item = &'a Grouping>) {
    // For each node, one of the groups around it, or itself. Following them ends at the outermost.
    let mut outer: Vec<u32> = Vec::new();
    for grouping in groupings {
        outer.extend(outer.len() as u32..scene.nodes.len() as u32);
        for edge in &mut scene.edges {
            let fits = |filter, kind| selects(filter, model, ClassId(kind));
            let [source, target] = edge.ends;
            for (is_on, group, member) in
                [(grouping.outgoing, source, target), (grouping.incoming, target, source)]
            {
                let [group_kind, member_kind] =
                    [group, member].map(|at| scene.nodes[at as usize].element.kind);
                let applies = is_on
                    && fits(grouping.edge, edge.element.kind)
                    && fits(grouping.container, group_kind)
                    && fits(grouping.member, member_kind);
                let held_by = &mut scene.nodes[member as usize].group;
                if applies && held_by.is_none() && outermost(&mut outer, group) != member {
                    (*held_by, outer[member as usize]) = (Some(group), group);
                }
                edge.is_hidden |= applies && grouping.hides_edges && *held_by == Some(group);
            }
        }
    }
}

fn outermost(outer: &mut [u32], mut node: u32) -> u32 {
    while outer[node as usize] != node {
        outer[node as usize] = outer[outer[node as usize] as usize];
        node = outer[node as usize];
    }
    node
}
