//! Reads graphlets, which draw both sides of a rule.

use graphlet_syntax::ast::Direction;
use graphlet_syntax::{AstNode, ast};
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::elements::ElementKind;
use super::{PatternCx, Role, Side};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::rules::{ARROW_MISMATCH, CONFLICTING_ENDS};
use crate::ir::{ClassId, Directedness, LocalId, Type};

/// A node or an edge in a graphlet.
pub(super) struct Mention {
    pub(super) local: LocalId,
    pub(super) range: TextRange,
    /// Whether this is where it is declared, with or without a `decl`.
    pub(super) declares: bool,
    pub(super) decl: Option<ast::ElementDecl>,
}

/// An edge in a graphlet.
pub(super) struct Link {
    pub(super) edge: Mention,
    pub(super) ends: Ends,
    /// Whether the source and the target have a `!`.
    pub(super) redirects: [bool; 2],
}

/// How an edge is drawn, with `<--` turned into `-->`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Ends {
    /// The source and the target.
    pub(super) nodes: [Option<LocalId>; 2],
    pub(super) arrow: Direction,
    pub(super) range: TextRange,
}

pub(super) const END_NAMES: [&str; 2] = ["source", "target"];

#[derive(Default)]
pub(super) struct Drawing {
    pub(super) nodes: Vec<Mention>,
    pub(super) links: Vec<Link>,
}

/// Orders a side's nodes as GrGen.NET does, which shows in automatic names and printed matches:
/// by their first edge, source before target, and then those with no edge.
#[derive(Default)]
pub(super) struct NodeOrder(FxHashMap<LocalId, usize>);

impl NodeOrder {
    pub(super) fn add(&mut self, link: &Link) {
        for node in link.ends.nodes.into_iter().flatten() {
            let next = self.0.len();
            self.0.entry(node).or_insert(next);
        }
    }

    /// The key for a stable sort.
    pub(super) fn key(&self, node: LocalId) -> usize {
        self.0.get(&node).copied().unwrap_or(usize::MAX)
    }
}

impl PatternCx<'_> {
    pub(super) fn draw(&mut self, graphlet: &ast::Graphlet, side: Side) -> Drawing {
        let mut drawing = Drawing::default();
        let mut left = None;
        // The end of the last edge that the next node takes.
        let mut open_end = None;
        for part in graphlet.parts() {
            match part {
                ast::GraphletPart::GraphletNode(node) => {
                    let plain = Type::Node(ClassId::NODE);
                    let node =
                        self.mention(node.name_ref(), node.decl(), node.range(), plain, side);
                    left = Some(node.local);
                    if let (Some(end), Some(link)) = (open_end.take(), drawing.links.last_mut()) {
                        link.ends.nodes[end] = left;
                    }
                    drawing.nodes.push(node);
                }
                ast::GraphletPart::GraphletEdge(edge) => {
                    let (mut arrow, range) = (edge.direction(), edge.range());
                    let mut nodes = [left.take(), None];
                    let mut redirects = [edge.redirects_left(), edge.redirects_right()];
                    open_end = Some(1);
                    if arrow == Direction::Backward {
                        (arrow, open_end) = (Direction::Forward, Some(0));
                        nodes.reverse();
                        redirects.reverse();
                    }
                    let plain = Type::Edge(root_class(arrow));
                    let edge = self.mention(edge.name_ref(), edge.decl(), range, plain, side);
                    drawing.links.push(Link {
                        edge,
                        ends: Ends { nodes, arrow, range },
                        redirects,
                    });
                }
            }
        }
        drawing
    }

    fn mention(
        &mut self,
        name: Option<ast::NameRef>,
        decl: Option<ast::ElementDecl>,
        range: TextRange,
        plain: Type,
        side: Side,
    ) -> Mention {
        let role = if side == Side::Left { Role::Matched } else { Role::Created };
        let known = match (&name, &decl) {
            (Some(name), _) => self.element(name, ElementKind::of(&plain)),
            (_, Some(decl)) => self.declared.get(&decl.range()).copied(),
            _ => None,
        };
        let local = known.unwrap_or_else(|| {
            let ty = if name.is_some() { Type::Error } else { plain };
            self.declare_entity(None, None, range, ty, role)
        });
        Mention { local, range, declares: name.is_none(), decl }
    }

    /// How the patterns at hand draw an edge: each end as the outermost one gives it.
    pub(super) fn matched_ends(&self, edge: LocalId) -> Option<Ends> {
        let drawings = self
            .drawn
            .iter()
            .flat_map(|own| self.aliases(edge).filter_map(|alias| own.get(&alias)));
        let merge = |outer: Ends, inner: Ends| Ends {
            nodes: [0, 1].map(|end| outer.nodes[end].or(inner.nodes[end])),
            ..outer
        };
        drawings.copied().reduce(merge)
    }

    /// Whether two ends are known to be different nodes.
    pub(super) fn differ(&self, first: Option<LocalId>, second: Option<LocalId>) -> bool {
        first.zip(second).is_some_and(|(first, second)| {
            !self.is_broken(first)
                && !self.is_broken(second)
                && self.identity(first) != self.identity(second)
        })
    }

    /// The error for a link that draws its edge otherwise than the patterns at hand, if it does.
    pub(super) fn redrawn(&self, link: &Link) -> Option<Diagnostic> {
        let edge = self.identity(link.edge.local);
        let matched = self.matched_ends(link.edge.local)?;
        let problem = |code, message| {
            Diagnostic::new(code, link.ends.range, message).label(matched.range, "matched here")
        };
        if link.ends.arrow != matched.arrow {
            let (name, before, now) =
                (self.spelt(edge), arrow_text(matched.arrow), arrow_text(link.ends.arrow));
            return Some(problem(
                ARROW_MISMATCH,
                format!("{name} was matched as `{before}`, so it cannot be drawn as `{now}`"),
            ));
        }
        let end = (0..2).find(|&end| {
            !link.redirects[end] && self.differ(link.ends.nodes[end], matched.nodes[end])
        })?;
        let (now, before) = (link.ends.nodes[end]?, matched.nodes[end]?);
        let (name, before, now) = (self.spelt(edge), self.spelt(before), self.spelt(now));
        Some(problem(
            CONFLICTING_ENDS,
            format!("the {} of {name} is {before}, not {now}", END_NAMES[end]),
        ))
    }

    /// Reports an edge that one side of a pattern draws with ends at two places.
    pub(super) fn report_drawn_twice(
        &mut self,
        edge: LocalId,
        first: TextRange,
        second: TextRange,
    ) {
        let message = format!("{} is drawn with ends twice", self.spelt(edge));
        self.cx.report(
            Diagnostic::new(CONFLICTING_ENDS, self.cx.local(edge).loc, message)
                .label(first, "first here")
                .label(second, "again here")
                .hint("name both ends in one graphlet"),
        );
    }
}

impl Ends {
    pub(super) fn has_node(&self) -> bool {
        self.nodes != [None, None]
    }
}

pub(super) fn directedness_of(arrow: Direction) -> Directedness {
    match arrow {
        Direction::Forward | Direction::Backward | Direction::Either => Directedness::Directed,
        Direction::Undirected => Directedness::Undirected,
        Direction::Arbitrary => Directedness::Arbitrary,
    }
}

pub(super) fn arrow_text(arrow: Direction) -> &'static str {
    match arrow {
        Direction::Forward | Direction::Backward => "-->",
        Direction::Either => "<-->",
        Direction::Undirected => "--",
        Direction::Arbitrary => "?--?",
    }
}

/// The class of an edge that is only an arrow.
fn root_class(arrow: Direction) -> ClassId {
    directedness_of(arrow).root_class()
}
