//! The nodes and edges of a left side.

use graphlet_syntax::ast::Direction;
use graphlet_syntax::{AstNode, ast};
use rustc_hash::FxHashMap;
use text_size::TextRange;

use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::rules::*;
use crate::ir::{Binding, Directedness, LocalId, Pattern, PatternEdge, PatternElement};
use crate::patterns::graphlets::{Ends, Link, Mention, NodeOrder};
use crate::patterns::{PatternCx, Side};

/// An element with no constraints.
pub(crate) fn element(local: LocalId, binding: Binding, loc: TextRange) -> PatternElement {
    PatternElement {
        local,
        binding,
        excluded: Vec::new(),
        same_class_as: None,
        priority: None,
        loc,
    }
}

impl PatternCx<'_> {
    pub(super) fn left_graph(&mut self, syntax: &ast::Pattern, pattern: &mut Pattern) {
        let nodes = pattern.nodes.iter().map(|node| node.local).zip(0..);
        let edges = pattern.edges.iter().map(|edge| edge.element.local).zip(0..);
        let mut positions: FxHashMap<LocalId, usize> = nodes.chain(edges).collect();
        let mut declarations = Vec::new();

        let mut order = NodeOrder::default();

        for graphlet in syntax.syntax().children().filter_map(ast::Graphlet::cast) {
            let drawing = self.draw(&graphlet, Side::Left);
            for node in drawing.nodes {
                let position = *positions.entry(node.local).or_insert_with(|| {
                    pattern.nodes.push(self.first_mention(&node));
                    pattern.nodes.len() - 1
                });
                declarations.extend(node.decl.map(|decl| (decl, false, position)));
            }
            for link in drawing.links {
                order.add(&link);
                let position = *positions.entry(link.edge.local).or_insert_with(|| {
                    let element = self.first_mention(&link.edge);
                    pattern.edges.push(PatternEdge {
                        element,
                        source: None,
                        target: None,
                        either_way: false,
                    });
                    pattern.edges.len() - 1
                });
                self.left_link(&link, &mut pattern.edges[position]);
                declarations.extend(link.edge.decl.map(|decl| (decl, true, position)));
            }
        }

        let mut needs = Vec::new();
        for (decl, is_edge, position) in declarations {
            let element = if is_edge {
                &mut pattern.edges[position].element
            } else {
                &mut pattern.nodes[position]
            };
            needs.push((element.local, self.constrain(&decl, element)));
        }
        self.refuse_circular_bindings(&needs);
        pattern.nodes.sort_by_key(|node| order.key(node.local));
    }

    fn first_mention(&mut self, mention: &Mention) -> PatternElement {
        self.refuse_def(mention.local, mention.range);
        let binding = if self.is_outer(mention.local) { Binding::Outer } else { Binding::Search };
        element(mention.local, binding, mention.range)
    }

    fn left_link(&mut self, link: &Link, edge: &mut PatternEdge) {
        let (local, ends) = (link.edge.local, link.ends);
        let ty = self.type_of(local);
        if link.redirects != [false, false] {
            self.report(
                MISPLACED_CONSTRUCT,
                ends.range,
                "only a rewrite part can redirect an edge with `!`",
            );
        }
        if !self.check_arrow(ends.arrow, &ty, ends.range) {
            return;
        }
        let is_narrower = self
            .cx
            .scope
            .model
            .directedness(&ty)
            .is_some_and(|kind| kind != Directedness::Arbitrary);
        if link.edge.declares && ends.arrow == Direction::Arbitrary && is_narrower {
            let message = format!("`?--?` matches no more than `{}` allows", self.cx.show(&ty));
            self.cx.report(Diagnostic::new(NO_EFFECT, ends.range, message).hint(
                "draw a directed edge of either direction as `<-->`, and an undirected one as `--`",
            ));
        }

        let earlier =
            self.drawn.last().and_then(|own| own.get(&local)).copied().filter(Ends::has_node);
        match earlier {
            Some(earlier) if ends.has_node() => {
                self.report_drawn_twice(local, earlier.range, ends.range)
            }
            Some(_) => {}
            None => {
                self.redrawn(link).into_iter().for_each(|problem| self.cx.report(problem));
                [edge.source, edge.target] = ends.nodes;
                edge.either_way = ends.arrow != Direction::Forward;
                if let Some(own) = self.drawn.last_mut() {
                    own.insert(local, ends);
                }
            }
        }
    }
}
