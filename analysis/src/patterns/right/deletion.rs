//! What a rewrite part deletes, and the uses of elements that are gone.

use graphlet_syntax::{AstNode, SyntaxNode, ast};
use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use super::statements::is_usage;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::rules::*;
use crate::ir::{LocalId, Pattern, Rewrite};
use crate::patterns::graphlets::{Drawing, END_NAMES};
use crate::patterns::{PatternCx, Role, keyword_range};

/// What the statements of a rewrite part ask to keep and to delete.
#[derive(Default)]
pub(super) struct Wishes {
    pub(super) drawing: Drawing,
    /// The arguments of subpattern rewrites, which `replace` keeps too.
    pub(super) passed: Vec<LocalId>,
    pub(super) kept_usages: FxHashSet<usize>,
    deleted: Vec<(LocalId, TextRange)>,
}

/// The elements that a rewrite part removes, by their identity.
#[derive(Default)]
pub(crate) struct Losses {
    /// With the text that deletes each.
    deleted: FxHashMap<LocalId, TextRange>,
    /// With what each becomes.
    retyped: FxHashMap<LocalId, LocalId>,
}

impl Losses {
    pub(crate) fn is_deleted(&self, element: LocalId) -> bool {
        self.deleted.contains_key(&element)
    }
}

impl PatternCx<'_> {
    pub(super) fn delete(
        &mut self,
        syntax: &ast::Delete,
        pattern: &Pattern,
        wishes: &mut Wishes,
        rewrite: &mut Rewrite,
    ) {
        if rewrite.is_replace {
            self.cx.report(
                Diagnostic::new(
                    MISPLACED_CONSTRUCT,
                    keyword_range(syntax),
                    "`delete` belongs in a `modify` part",
                )
                .hint("a `replace` part deletes all that it does not mention"),
            );
        }
        for name in syntax.elements() {
            if is_usage(&name) {
                let usage = self
                    .named_usage(&name, pattern)
                    .filter(|usage| !rewrite.deleted_usages.contains(usage));
                rewrite.deleted_usages.extend(usage);
            } else if let Some(local) = self.element(&name, None) {
                wishes.deleted.push((local, name.range()));
            }
        }
    }

    /// Fills the lists of deletions of `rewrite`.
    pub(super) fn settle_deletions(
        &mut self,
        pattern: &Pattern,
        wishes: &Wishes,
        rewrite: &mut Rewrite,
    ) -> Losses {
        let mut losses = Losses::default();
        for retyping in rewrite.retyped_nodes.iter().chain(&rewrite.retyped_edges) {
            for &old in std::iter::once(&retyping.old).chain(&retyping.merged) {
                losses.retyped.insert(self.identity(old), retyping.local);
            }
        }
        let doomed = match rewrite.is_replace {
            true => self.unmentioned(pattern, wishes, &losses, rewrite),
            false => wishes.deleted.clone(),
        };
        for (local, range) in doomed {
            let is_new = matches!(self.role(local), Role::Retyped(_));
            let key = if is_new { local } else { self.identity(local) };
            // A merge deletes the nodes that it takes in.
            let is_merged = rewrite.retyped_nodes.iter().any(|it| it.merged.contains(&local));
            if !is_merged && losses.deleted.insert(key, range).is_none() {
                let list = if self.is_edge(local) {
                    &mut rewrite.deleted_edges
                } else {
                    &mut rewrite.deleted_nodes
                };
                list.push(local);
            }
        }
        self.check_kept_elements(&wishes.drawing, &losses, rewrite);
        losses
    }

    /// What a `replace` deletes. It leaves the elements of enclosing patterns alone.
    fn unmentioned(
        &self,
        pattern: &Pattern,
        wishes: &Wishes,
        losses: &Losses,
        rewrite: &mut Rewrite,
    ) -> Vec<(LocalId, TextRange)> {
        rewrite.deleted_usages =
            (0..pattern.usages.len()).filter(|usage| !wishes.kept_usages.contains(usage)).collect();
        let nodes = wishes.drawing.nodes.iter().map(|node| node.local);
        let edges = wishes.drawing.links.iter().map(|link| link.edge.local);
        let mentioned = nodes.chain(edges).chain(wishes.passed.iter().copied());
        let kept: FxHashSet<_> = mentioned.map(|local| self.identity(local)).collect();
        let is_doomed = |&local: &LocalId| {
            let is_own = self.role(local) == Role::Matched
                && !self.is_outer(local)
                && !self.is_broken(local);
            is_own && !kept.contains(&local) && !losses.retyped.contains_key(&local)
        };
        pattern
            .elements()
            .map(|element| element.local)
            .filter(is_doomed)
            .map(|local| (local, rewrite.head))
            .collect()
    }

    /// Finds elements that are drawn although they or their ends are deleted.
    fn check_kept_elements(&mut self, drawing: &Drawing, losses: &Losses, rewrite: &Rewrite) {
        if losses.deleted.is_empty() {
            return;
        }
        let mentions = drawing.nodes.iter().chain(drawing.links.iter().map(|link| &link.edge));
        let mut warned = FxHashSet::default();
        for mention in mentions.filter(|mention| warned.insert(mention.local)) {
            if let Some(&deletion) = losses.deleted.get(&mention.local) {
                let message = format!("{} is both drawn and deleted", self.spelt(mention.local));
                self.cx.report(
                    Diagnostic::new(DOUBTFUL_DELETION, mention.range, message)
                        .label(deletion, "deleted here"),
                );
            }
        }
        for link in drawing.links.iter().filter(|link| !losses.is_deleted(link.edge.local)) {
            let Some((end, node)) = self.lost_end(link.edge.local, losses, rewrite) else {
                continue;
            };
            let (edge, name) = (self.spelt(self.identity(link.edge.local)), self.spelt(node));
            let message = format!("{edge} is kept, but its {} {name} is deleted", END_NAMES[end]);
            let problem = match rewrite.is_replace {
                true => Diagnostic::new(DANGLING_EDGE, link.ends.range, message)
                    .hint(format!("mention {name} in the `replace` part to keep it")),
                false if link.ends.nodes[end].is_some() => continue,
                false => Diagnostic::new(DOUBTFUL_DELETION, link.ends.range, message),
            };
            self.cx.report(problem.label(losses.deleted[&node], "deleted here"));
        }
    }

    /// The ends of an edge after the redirections.
    fn final_ends(&self, edge: LocalId, rewrite: &Rewrite) -> [Option<LocalId>; 2] {
        let new_edges = if self.role(edge) == Role::Created { &rewrite.new_edges[..] } else { &[] };
        if let Some(new) = new_edges.iter().find(|new| new.local == edge) {
            return [Some(new.source), Some(new.target)];
        }
        let [source, target] = self.matched_ends(edge).map_or([None, None], |ends| ends.nodes);
        let mut moves =
            rewrite.redirections.iter().filter(|it| self.identity(it.edge) == self.identity(edge));
        moves.by_ref().fold([source, target], |[source, target], it| {
            [it.source.or(source), it.target.or(target)]
        })
    }

    fn lost_end(
        &self,
        edge: LocalId,
        losses: &Losses,
        rewrite: &Rewrite,
    ) -> Option<(usize, LocalId)> {
        let ends = self.final_ends(edge, rewrite).into_iter().enumerate();
        ends.filter_map(|(end, node)| Some((end, self.identity(node?))))
            .find(|&(_, node)| losses.is_deleted(node))
    }

    /// `emit` and `exec` run after the deletions, and an `eval` cannot change what is retyped.
    pub(super) fn refuse_lost_elements(
        &mut self,
        syntax: &ast::Rewrite,
        pattern: &Pattern,
        rewrite: &Rewrite,
        losses: &Losses,
    ) {
        for statement in syntax.stmts() {
            match statement {
                ast::RewriteStmt::Emit(emit) if !emit.is_here() => {
                    self.refuse_deleted(emit.syntax(), "emitted", false, pattern, rewrite, losses);
                }
                ast::RewriteStmt::ExecStmt(exec) => {
                    self.refuse_deleted(
                        exec.syntax(),
                        "passed to `exec`",
                        false,
                        pattern,
                        rewrite,
                        losses,
                    );
                }
                ast::RewriteStmt::EvalBlock(block) if !block.is_here() => {
                    self.refuse_stale_writes(&block, losses)
                }
                _ => {}
            }
        }
    }

    /// Reports each element in `node` that is gone. Its attributes may still be read.
    /// `at_declaration` puts the error on the element and a label on its use.
    pub(crate) fn refuse_deleted(
        &mut self,
        node: &SyntaxNode,
        participle: &str,
        at_declaration: bool,
        pattern: &Pattern,
        rewrite: &Rewrite,
        losses: &Losses,
    ) {
        let mut seen = FxHashSet::default();
        for used in
            self.uses(node).into_iter().filter(|used| !used.is_receiver && seen.insert(used.local))
        {
            let Some((is_certain, cause, deletion)) =
                self.loss_of(used.local, pattern, rewrite, losses)
            else {
                continue;
            };
            let (name, declared) = (self.spelt(used.local), self.cx.local(used.local).loc);
            let message = format!(
                "{name} is {participle}, but {}{cause}",
                if is_certain { "it is deleted" } else { "may be deleted" }
            );
            let mut problem = match at_declaration {
                true => Diagnostic::new(DELETED_ELEMENT, declared, message)
                    .label(used.range, format!("{participle} here")),
                false => Diagnostic::new(DELETED_ELEMENT, used.range, message),
            };
            if !is_certain {
                problem =
                    problem.hint("if that cannot happen, add `[maybeDeleted]` after its name");
            } else if rewrite.is_replace {
                problem =
                    problem.hint("a `replace` part deletes all that its graphlets do not mention");
            }
            self.cx.report(problem.label(deletion, "deleted here"));
        }
    }

    /// Whether the element is deleted for certain, why, and where.
    fn loss_of(
        &self,
        local: LocalId,
        pattern: &Pattern,
        rewrite: &Rewrite,
        losses: &Losses,
    ) -> Option<(bool, String, TextRange)> {
        let element = self.identity(local);
        if let Some(&deletion) = losses.deleted.get(&local).or(losses.deleted.get(&element)) {
            return Some((true, String::new(), deletion));
        }
        if let Some((_, node)) =
            self.is_edge(local).then(|| self.lost_end(local, losses, rewrite)).flatten()
        {
            return Some((true, format!(" with {}", self.spelt(node)), losses.deleted[&node]));
        }
        if self.role(local) != Role::Matched || self.entities.get(&local)?.may_be_deleted {
            return None;
        }
        let mut twins = pattern.homomorphic_with(element).filter(|_| !self.identifies);
        if let Some(twin) = twins.find(|&twin| losses.is_deleted(twin)) {
            return Some((
                false,
                format!(", since it can be {}", self.spelt(twin)),
                losses.deleted[&twin],
            ));
        }
        let dangles = self.is_edge(local) && self.final_ends(local, rewrite).contains(&None);
        let node = rewrite.deleted_nodes.first().filter(|_| dangles)?;
        let deletion = losses.deleted.get(node).or(losses.deleted.get(&self.identity(*node)))?;
        Some((false, format!(", since it can end at {}", self.spelt(*node)), *deletion))
    }

    /// What a retyped element has become.
    pub(crate) fn retyped_as(&self, local: LocalId, losses: &Losses) -> Option<LocalId> {
        let is_old = !matches!(self.role(local), Role::Retyped(_));
        losses.retyped.get(&self.identity(local)).copied().filter(|_| is_old)
    }

    pub(crate) fn report_retyped(&mut self, old: LocalId, new: LocalId, range: TextRange) {
        let message = format!("{} no longer exists, since it is retyped", self.spelt(old));
        let crate::ir::Local { name, loc, .. } = self.cx.local(new).clone();
        let problem = Diagnostic::new(DELETED_ELEMENT, range, message).label(loc, "retyped here");
        self.cx.report(match name.is_empty() {
            true => problem,
            false => problem.hint(format!("use its new name `{name}`")).fix(
                format!("Change to `{name}`"),
                range,
                name,
            ),
        });
    }

    fn refuse_stale_writes(&mut self, block: &ast::EvalBlock, losses: &Losses) {
        let assignments = block.syntax().descendants().filter_map(ast::AssignStmt::cast);
        for target in assignments.flat_map(|assignment| assignment.targets()) {
            let Some(ast::Expr::FieldExpr(field)) = target.expr() else { continue };
            for used in
                self.uses(field.syntax()).into_iter().filter(|used| used.is_receiver).take(1)
            {
                if let Some(new) = self.retyped_as(used.local, losses) {
                    self.report_retyped(used.local, new, used.range);
                }
            }
        }
    }
}
