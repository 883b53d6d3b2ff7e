//! `canonize`: a graph as a string, in a notation like chemistry's SMILES.
//!
//! Equal strings mean isomorphic graphs. The converse fails only where nodes look alike from any
//! distance although no symmetry swaps them.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::shape::{Link, Shape, orientation};
use crate::compute::with_stack;
use crate::fault::Fault;
use crate::graph::{Elem, GraphId, Side};
use crate::machine::Machine;
use crate::value::Value;

pub(crate) fn canonize(m: &mut Machine, graph: GraphId) -> Result<String, Fault> {
    let mut texts = BTreeSet::new();
    for elem in m.store.all_elements(graph) {
        let sides = Side::BOTH
            .map(|side| orientation(&m.store, elem, side).filter(|_| m.store.is_edge(elem)));
        texts.extend(sides.map(|side| label(m, elem, side)));
    }
    let texts: Vec<String> = texts.into_iter().collect();
    let rank = |elem, side| texts.binary_search(&label(m, elem, side)).unwrap_or(0) as u64;
    let mut shape = Shape::new(&m.store, graph, rank);
    let labels = shape.colours.clone();
    rank_nodes(m, &mut shape)?;

    let size = shape.nodes.len();
    let mut writer = Writer {
        shape: &shape,
        pieces: Vec::new(),
        visits: vec![None; size],
        closes_ring: vec![false; size],
    };
    let mut roots: Vec<usize> = (0..size).collect();
    roots.sort_by_key(|&node| shape.colours[node]);
    for root in roots {
        if writer.visits[root].is_none() {
            writer.pieces.push(Piece::Mark("."));
            writer.visit(root, root);
        }
    }

    let (mut text, mut numbers, mut rings) = (String::new(), vec![0; size], 0);
    for piece in writer.pieces.iter().skip(1) {
        _ = match *piece {
            Piece::Mark(mark) => text.write_str(mark),
            Piece::Edge(label) => text.write_str(&texts[label as usize]),
            Piece::Back(node) => write!(text, "({})", numbers[node]),
            Piece::Node(node) if writer.closes_ring[node] => {
                rings += 1;
                numbers[node] = rings;
                write!(text, "({},{rings})", texts[labels[node] as usize])
            }
            Piece::Node(node) => write!(text, "({})", texts[labels[node] as usize]),
        };
    }
    Ok(text)
}

fn label(m: &Machine, elem: Elem, side: Option<Side>) -> String {
    let (model, is_edge) = (m.model(), m.store.is_edge(elem));
    let class = model.class(elem.class());
    let mut text = format!("{}:{}", class.name, if is_edge { "Edge" } else { "Node" });
    for &attr in &class.attributes {
        let (definition, value) =
            (model.attribute(attr), m.store.attribute(elem, attr).unwrap_or_default());
        let shown = match &value {
            Value::Str(text) => format!("{:?}", &**text),
            _ => m.text(&value),
        };
        _ = write!(text, ",{}:{}:{shown}", definition.name, m.spell(&definition.ty));
    }
    match side {
        Some(Side::Source) => format!("|-({text})->|"),
        Some(Side::Target) => format!("|<-({text})-|"),
        None if is_edge => format!("|-({text})-|"),
        None => text,
    }
}

/// Gives every node its own colour: by its surroundings as far as they tell, else by choice.
fn rank_nodes(m: &mut Machine, shape: &mut Shape) -> Result<(), Fault> {
    let size = shape.nodes.len();
    let mut kinds = 0;
    while kinds < size {
        m.poll()?;
        let mut keys: Vec<_> =
            (0..size).map(|node| ((shape.colours[node], shape.surroundings(node)), node)).collect();
        keys.sort_unstable();
        let groups: Vec<_> = keys.chunk_by(|a, b| a.0 == b.0).collect();
        for (rank, group) in (0..).zip(&groups) {
            group.iter().for_each(|&(_, node)| shape.colours[node] = 2 * rank + 1);
        }
        if groups.len() == kinds
            && let Some(tied) = groups.iter().find(|group| group.len() > 1)
        {
            shape.colours[tied[0].1] -= 1;
        }
        kinds = groups.len();
    }
    Ok(())
}

enum Piece {
    Node(usize),
    Edge(u64),
    /// The end of an edge, at a node that has been written.
    Back(usize),
    Mark(&'static str),
}

struct Writer<'a> {
    shape: &'a Shape,
    pieces: Vec<Piece>,
    /// Where each node was written.
    visits: Vec<Option<usize>>,
    closes_ring: Vec<bool>,
}

impl Writer<'_> {
    /// Every branch but the last goes in braces.
    fn visit(&mut self, node: usize, parent: usize) {
        self.visits[node] = Some(self.pieces.len());
        self.pieces.push(Piece::Node(node));
        let shape = self.shape;
        let mut branches: Vec<&[Link]> =
            shape.links(node).chunk_by(|a, b| a.neighbour == b.neighbour).collect();
        branches.sort_by_key(|links| shape.colours[links[0].neighbour as usize]);
        let mut last_opening = None;
        for links in branches {
            let neighbour = links[0].neighbour as usize;
            let is_loop = neighbour == node;
            if !is_loop && (neighbour == parent || self.visits[neighbour] > self.visits[node]) {
                continue;
            }
            last_opening = Some(self.pieces.len());
            self.pieces.push(Piece::Mark("{"));
            let mut seen = Vec::new();
            for link in links {
                if !(is_loop && seen.contains(&link.edge)) {
                    self.pieces.push(Piece::Edge(link.label));
                    seen.push(link.edge);
                }
            }
            if self.visits[neighbour].is_some() {
                self.closes_ring[neighbour] = true;
                self.pieces.push(Piece::Back(neighbour));
            } else {
                with_stack(|| self.visit(neighbour, node));
            }
            self.pieces.push(Piece::Mark("}"));
        }
        if let Some(opening) = last_opening {
            self.pieces[opening] = Piece::Mark("");
            self.pieces.pop();
        }
    }
}
