//! The graphlets of a rewrite part: what it keeps, creates, retypes and redirects.

use graphlet_syntax::ast::Direction;
use graphlet_syntax::{AstNode, ast};
use rustc_hash::FxHashMap;
use text_size::TextRange;

use crate::body::Region;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::rules::*;
use crate::ir::{
    ClassId, LocalId, NewClass, NewEdge, NewNode, Redirection, Retyping, Rewrite, StmtKind, Target,
};
use crate::patterns::elements::ElementKind;
use crate::patterns::graphlets::{Drawing, END_NAMES, Link, Mention, NodeOrder, arrow_text};
use crate::patterns::{PatternCx, Role, Side};
use crate::scope::Definition;

const HOW_TO_REDIRECT: &str = "to move an end, put `!` at that end of the arrow";

impl PatternCx<'_> {
    /// Nodes come first, since an edge may end at a node that a later graphlet retypes.
    pub(super) fn right_graph(&mut self, drawing: &Drawing, rewrite: &mut Rewrite) {
        let mut order = NodeOrder::default();
        drawing.links.iter().for_each(|link| order.add(link));
        let mut nodes: Vec<_> = drawing.nodes.iter().filter(|node| node.declares).collect();
        nodes.sort_by_key(|node| order.key(node.local));
        for node in nodes {
            let class = self.new_class(node, rewrite);
            match (self.originals(node).split_first(), class) {
                (Some((&old, merged)), Some(class)) => {
                    rewrite.retyped_nodes.push(Retyping {
                        local: node.local,
                        class,
                        old,
                        merged: merged.to_vec(),
                    });
                }
                (None, Some(class)) => rewrite.new_nodes.push(NewNode { local: node.local, class }),
                (_, None) => {}
            }
        }
        let (declared, repeated): (Vec<_>, Vec<_>) =
            drawing.links.iter().partition(|link| link.edge.declares);
        declared.into_iter().for_each(|link| self.declared_edge(link, rewrite));
        repeated.into_iter().for_each(|link| self.repeated_edge(link, rewrite));
        let mut drawn = FxHashMap::default();
        for link in drawing.links.iter().filter(|link| link.ends.has_node()) {
            if let Some(earlier) = drawn.insert(link.edge.local, link.ends.range) {
                self.report_drawn_twice(link.edge.local, earlier, link.ends.range);
            }
        }
    }

    /// The class of an element that the rewrite part declares. Its initialisers go to `rewrite`.
    fn new_class(&mut self, mention: &Mention, rewrite: &mut Rewrite) -> Option<NewClass> {
        let class = self.type_of(mention.local).class();
        let Some(decl) = &mention.decl else { return class.map(NewClass::Fixed) };
        let misplaced = decl.exclusion().map(|it| (it.range(), "exclude classes"));
        for (range, action) in
            misplaced.into_iter().chain(decl.source().map(|it| (it.range(), "look an element up")))
        {
            self.report(
                MISPLACED_CONSTRUCT,
                range,
                format!("only a pattern can {action}, not a rewrite part"),
            );
        }
        let class = class?;
        if let Some(inits) = decl.inits() {
            self.initialise(mention.local, class, decl, &inits, rewrite);
        }
        let Some(model) = self.models.get(&mention.local).copied() else {
            self.refuse_abstract(mention);
            return Some(NewClass::Fixed(class));
        };
        Some(match decl.copy() {
            Some(copy) if copy.is_clone() => NewClass::Clone(model),
            Some(_) => NewClass::Copy(model),
            None => self.class_of(model, decl.range()),
        })
    }

    fn initialise(
        &mut self,
        local: LocalId,
        class: ClassId,
        decl: &ast::ElementDecl,
        inits: &ast::InitList,
        rewrite: &mut Rewrite,
    ) {
        // A name that is known before anything is created saves the element an automatic one.
        let is_plain = decl.retype().is_none() && !self.models.contains_key(&local);
        let mut uses = inits
            .items()
            .filter(ast::AttributeInit::is_name)
            .flat_map(|name| self.uses(name.syntax()));
        let is_early = is_plain
            && uses.all(|used| {
                matches!(
                    self.role(used.local),
                    Role::Matched | Role::Cast(_) | Role::Def(Side::Left) | Role::RewriteParam
                )
            });
        drop(uses);
        for statement in
            self.cx.with_region(Region::Eval, |cx| cx.element_inits(local, class, inits))
        {
            match &statement.kind {
                StmtKind::Assign(Target::NameOf(_), name) if is_early => {
                    rewrite.names.push((local, name.clone()))
                }
                _ => rewrite.evals.push(statement),
            }
        }
    }

    /// `typeof(model)`. An element that this rewrite part declares may not exist yet when the class
    /// is needed, so its own declaration answers.
    fn class_of(&mut self, mut model: LocalId, range: TextRange) -> NewClass {
        let is_new = |this: &Self, local| {
            !this.is_outer(local) && matches!(this.role(local), Role::Created | Role::Retyped(_))
        };
        if is_new(self, model) {
            let message = format!(
                "the class of {} is already known, so `typeof` is not needed",
                self.spelt(model)
            );
            self.report(NO_EFFECT, range, message);
        }
        while is_new(self, model) {
            match (self.models.get(&model), self.type_of(model).class()) {
                (Some(&next), _) => model = next,
                (None, Some(class)) => return NewClass::Fixed(class),
                (None, None) => break,
            }
        }
        NewClass::ClassOf(model)
    }

    fn refuse_abstract(&mut self, mention: &Mention) {
        let ty = self.type_of(mention.local);
        let Some(class) = ty.class().filter(|&class| self.cx.scope.model.class(class).is_abstract)
        else {
            return;
        };
        let message =
            format!("cannot create an element of the abstract class `{}`", self.cx.show(&ty));
        self.cx.report(
            Diagnostic::new(ABSTRACT_ELEMENT, mention.range, message)
                .label(Definition::Class(class), "declared here"),
        );
    }

    /// The elements in the angle brackets of `new:T<old, merged>`.
    fn originals(&mut self, mention: &Mention) -> Vec<LocalId> {
        let kind = ElementKind::of(&self.type_of(mention.local));
        let names = mention
            .decl
            .as_ref()
            .and_then(ast::ElementDecl::retype)
            .into_iter()
            .flat_map(|it| it.originals());
        let mut originals = Vec::new();
        for name in names {
            let Some(old) = self.element(&name, kind) else { continue };
            if kind == Some(ElementKind::Edge) && !originals.is_empty() {
                self.report(WRONG_ELEMENT_KIND, name.range(), "only nodes can be merged");
            } else if self.is_matched(old, name.range(), "retype") && !originals.contains(&old) {
                originals.push(old);
            }
        }
        if let Some(&old) = originals.first() {
            self.set_role(mention.local, Role::Retyped(old));
        }
        originals
    }

    fn is_matched(&mut self, local: LocalId, range: TextRange, verb: &str) -> bool {
        let is_new =
            matches!(self.role(local), Role::Created | Role::Retyped(_) | Role::RewriteParam);
        if is_new {
            let message = format!("cannot {verb} {}, which was not matched", self.spelt(local));
            let declared = self.cx.local(local).loc;
            self.cx.report(
                Diagnostic::new(UNMATCHED_ELEMENT, range, message)
                    .label(declared, "declared for the rewrite part here"),
            );
        }
        !is_new
    }

    fn declared_edge(&mut self, link: &Link, rewrite: &mut Rewrite) {
        let local = link.edge.local;
        let fits = self.check_arrow(link.ends.arrow, &self.type_of(local), link.ends.range);
        let is_retyping = link.edge.decl.as_ref().is_some_and(|decl| decl.retype().is_some());
        if fits && matches!(link.ends.arrow, Direction::Either | Direction::Arbitrary) {
            let message = format!(
                "a new or retyped edge needs a definite direction, not `{}`",
                arrow_text(link.ends.arrow)
            );
            return self.report(ARROW_MISMATCH, link.ends.range, message);
        }
        let originals = self.originals(&link.edge);
        let Some(class) = self.new_class(&link.edge, rewrite).filter(|_| fits) else { return };
        if let Some(&old) = originals.first() {
            rewrite.retyped_edges.push(Retyping { local, class, old, merged: Vec::new() });
            self.kept_edge(link, old, rewrite);
        }
        if is_retyping {
            return;
        }
        if link.redirects != [false, false] {
            self.report(UNMATCHED_ELEMENT, link.ends.range, "a new edge cannot be redirected");
        } else if let [Some(source), Some(target)] = link.ends.nodes {
            let [source, target] = [source, target].map(|node| successor(node, rewrite));
            rewrite.new_edges.push(NewEdge { local, class, source, target });
        } else {
            self.report(DANGLING_EDGE, link.ends.range, "a new edge needs a node at each end");
        }
    }

    fn repeated_edge(&mut self, link: &Link, rewrite: &mut Rewrite) {
        let local = link.edge.local;
        if self.is_broken(local)
            || !self.check_arrow(link.ends.arrow, &self.type_of(local), link.ends.range)
        {
            return;
        }
        match self.role(local) {
            Role::Created | Role::Retyped(_) if self.is_outer(local) => {
                let message = format!(
                    "{} does not exist yet when a nested pattern is rewritten",
                    self.spelt(local)
                );
                self.cx.report(
                    Diagnostic::new(UNMATCHED_ELEMENT, self.cx.local(local).loc, message)
                        .label(link.ends.range, "used here"),
                );
            }
            Role::Created => {}
            Role::Retyped(old) => self.kept_edge(link, old, rewrite),
            _ => self.kept_edge(link, local, rewrite),
        }
    }

    /// Checks the link against the way that `edge` was matched, and enters its redirection.
    fn kept_edge(&mut self, link: &Link, edge: LocalId, rewrite: &mut Rewrite) {
        let range = link.ends.range;
        let before = self.matched_ends(edge).map_or([None, None], |matched| matched.nodes);
        if let Some(problem) = self.redrawn(link) {
            return self.cx.report(if problem.code == CONFLICTING_ENDS {
                problem.hint(HOW_TO_REDIRECT)
            } else {
                problem
            });
        }
        let mut moved = [None, None];
        for (end, name) in END_NAMES.into_iter().enumerate() {
            match (link.redirects[end], link.ends.nodes[end], before[end]) {
                (true, None, _) => {
                    return self.report(
                        DANGLING_EDGE,
                        range,
                        format!("the `!` needs a node as the new {name}"),
                    );
                }
                (false, Some(node), None) if !self.is_broken(node) => {
                    let message = format!(
                        "the pattern does not say that {} is the {name} of {}",
                        self.spelt(node),
                        self.spelt(edge)
                    );
                    return self.cx.report(
                        Diagnostic::new(CONFLICTING_ENDS, range, message).hint(HOW_TO_REDIRECT),
                    );
                }
                (true, Some(node), old) => {
                    if old.is_some() && !self.differ(Some(node), old) {
                        self.report(
                            NO_EFFECT,
                            range,
                            format!(
                                "{} is already the {name} of {}",
                                self.spelt(node),
                                self.spelt(edge)
                            ),
                        );
                    }
                    // Redirection comes before retyping.
                    let is_retyped_here =
                        !self.is_outer(node) && matches!(self.role(node), Role::Retyped(_));
                    moved[end] = Some(if is_retyped_here { self.identity(node) } else { node });
                }
                _ => {}
            }
        }
        if moved == [None, None] {
            return;
        }
        if link.ends.arrow != Direction::Forward {
            return self.report(
                ARROW_MISMATCH,
                range,
                "only an edge that is matched as `-->` can be redirected",
            );
        }
        rewrite.redirections.push(Redirection { edge, source: moved[0], target: moved[1] });
    }
}

/// The node that stands for `node` once the rewrite has retyped and merged.
fn successor(node: LocalId, rewrite: &Rewrite) -> LocalId {
    let retyping =
        rewrite.retyped_nodes.iter().find(|it| it.old == node || it.merged.contains(&node));
    retyping.map_or(node, |retyping| retyping.local)
}
