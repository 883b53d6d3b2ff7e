//! Puts a rewrite part's operations in the order in which they take effect.

use std::rc::Rc;
use std::slice;

use graphlet_analysis::ir::{self, ClassId, LocalId, NewClass, RewriteStep, StmtKind};

use super::{Class, Creation, Effect, Likeness, Op, Rare, Rewrite, add_between};
use crate::compute::{Compiler, Eval};
use crate::fault::Place;
use crate::graph::NewElement;
use crate::machine::Slot;
use crate::rules::yields::compile_defs;
use crate::value::Value;

struct Builder<'a, 'c> {
    c: &'a mut Compiler<'c>,
    pattern: &'a ir::Pattern,
    rewrite: &'a ir::Rewrite,
    changes: Vec<(Op, Place)>,
}

impl Rewrite {
    /// None if the pattern has no rewrite part.
    pub(in crate::rules) fn compile(
        c: &mut Compiler,
        pattern: &ir::Pattern,
        is_nested: bool,
    ) -> Option<Rewrite> {
        let rewrite = pattern.rewrite.as_ref()?;
        let ((changes, effects), locals) = c.track(|c| {
            let mut builder = Builder { c, pattern, rewrite, changes: Vec::new() };
            builder.add_changes();
            let effects = builder.effects(is_nested);
            (builder.changes, effects)
        });
        Some(Rewrite { changes: changes.into(), effects: effects.into(), locals })
    }
}

impl Builder<'_, '_> {
    /// Those of a nested pattern join its changes.
    fn effects(&mut self, is_nested: bool) -> Vec<Effect> {
        let mut effects = Vec::new();
        for effect in &self.rewrite.effects {
            let code = self.c.block(slice::from_ref(effect));
            match (matches!(effect.kind, StmtKind::Exec(_)), is_nested) {
                (true, true) => self.push(Rare::Defer(Rc::new(code))),
                (false, true) => self.push(Op::Run(code)),
                (true, false) => effects.push(Effect::Exec(code)),
                (false, false) => effects.push(Effect::Emit(code)),
            }
        }
        effects
    }

    fn push(&mut self, op: impl Into<Op>) {
        self.changes.push((op.into(), self.c.place(self.rewrite.loc)));
    }

    /// Adds an operation that is blamed on the declaration of `local`.
    fn push_for<O: Into<Op>>(&mut self, local: LocalId, op: impl FnOnce(&mut Compiler, Slot) -> O) {
        let (slot, place) = (self.c.slot(local), self.c.place(self.c.locals[local.index()].loc));
        self.changes.push((op(self.c, slot).into(), place));
    }

    fn run(&mut self, statements: &[ir::Stmt]) {
        let parts = self.c.block_in_parts(statements);
        self.changes.extend(parts.into_iter().map(|(code, place)| (Op::Run(code), place)));
    }

    fn add_changes(&mut self) {
        let rewrite = self.rewrite;
        // A first value that needs no new element is there for the nested rewrites too.
        let is_new = |local: &LocalId| {
            let retyped =
                rewrite.retyped_nodes.iter().chain(&rewrite.retyped_edges).map(|new| new.local);
            rewrite.new_edges.iter().map(|new| new.local).chain(retyped).any(|new| new == *local)
        };
        let mut late_defs = Vec::new();
        rewrite.new_nodes.iter().for_each(|node| self.add_element(node.local, node.class, None));
        for def in &rewrite.defs {
            let (code, used) = self.c.track(|c| compile_defs(c, slice::from_ref(def)));
            if used.iter().any(is_new) || !late_defs.is_empty() && def.initial.is_some() {
                late_defs.push(code);
            } else {
                self.push(Op::Run(code));
            }
        }
        self.add_nested_rewrites();
        for redirection in &rewrite.redirections {
            let ends = [redirection.source, redirection.target];
            self.push_for(redirection.edge, |c, edge| {
                Rare::Redirect(edge, ends.map(|end| end.map(|end| c.slot(end))))
            });
        }
        rewrite.retyped_nodes.iter().for_each(|retyping| self.add_retyping(retyping));
        for edge in &rewrite.new_edges {
            self.add_element(edge.local, edge.class, Some([edge.source, edge.target]));
        }
        rewrite.retyped_edges.iter().for_each(|retyping| self.add_retyping(retyping));
        for new in &rewrite.new_subpatterns {
            let creation = Creation::compile(self.c, new.subpattern, &new.args);
            self.push(Rare::AddSubpattern(creation));
        }
        late_defs.into_iter().for_each(|code| self.push(Op::Run(code)));
        self.run(&rewrite.evals);
        rewrite
            .deleted_edges
            .iter()
            .for_each(|&edge| self.push_for(edge, |_, slot| Op::RemoveEdge(slot)));
        rewrite
            .deleted_nodes
            .iter()
            .for_each(|&node| self.push_for(node, |_, slot| Op::RemoveNode(slot)));
        let first_usage = self.pattern.iterateds.len() + self.pattern.alternatives.len();
        rewrite
            .deleted_usages
            .iter()
            .for_each(|usage| self.push(Rare::RemoveSubpattern(first_usage + usage)));
    }

    fn add_element(&mut self, local: LocalId, class: NewClass, ends: Option<[LocalId; 2]>) {
        let name = self.rewrite.names.iter().rfind(|(named, _)| *named == local);
        self.push_for(local, |c, slot| {
            let ends = ends.map(|ends| ends.map(|end| c.slot(end)));
            if let (NewClass::Fixed(class), Some((_, name))) = (class, name) {
                return Op::Run(add_named(slot, class, ends, c.value(name)));
            }
            match (class, ends) {
                (NewClass::Fixed(class), None) => Op::AddNode(slot, class),
                (NewClass::Fixed(class), Some(ends)) => Op::AddEdge(slot, class, ends),
                (NewClass::ClassOf(like), _) => {
                    Rare::AddLike(slot, Likeness::ClassOf(c.slot(like)), ends).into()
                }
                (NewClass::Clone(like), _) => {
                    Rare::AddLike(slot, Likeness::Clone(c.slot(like)), ends).into()
                }
                (NewClass::Copy(like), _) => {
                    Rare::AddLike(slot, Likeness::Copy(c.slot(like)), ends).into()
                }
            }
        });
    }

    fn add_retyping(&mut self, retyping: &ir::Retyping) {
        self.push_for(retyping.local, |c, new| Rare::Retype {
            new,
            class: match retyping.class {
                NewClass::Fixed(class) => Class::Fixed(class),
                NewClass::ClassOf(like) | NewClass::Clone(like) | NewClass::Copy(like) => {
                    Class::Of(c.slot(like))
                }
            },
            old: c.slot(retyping.old),
            merged: retyping.merged.iter().map(|&other| c.slot(other)).collect(),
        });
    }

    /// The ordered steps, then the iterateds and alternatives that they do not name.
    fn add_nested_rewrites(&mut self) {
        let first_alternative = self.pattern.iterateds.len();
        let first_usage = first_alternative + self.pattern.alternatives.len();
        let mut unnamed: Vec<usize> = (0..first_usage).collect();
        for step in &self.rewrite.steps {
            let child = match step {
                RewriteStep::Here(statements) => {
                    self.run(statements);
                    continue;
                }
                RewriteStep::Usage { usage, args, outputs } => {
                    let args = args.iter().map(|arg| self.c.source(arg)).collect();
                    let outputs = outputs.iter().map(|&output| self.c.slot(output)).collect();
                    self.push(Rare::Usage { child: first_usage + usage, args, outputs });
                    continue;
                }
                RewriteStep::Iterated(iterated) => *iterated,
                RewriteStep::Alternative(alternative) => first_alternative + alternative,
            };
            unnamed.retain(|&other| other != child);
            self.push(Rare::Nested(child));
        }
        unnamed.into_iter().for_each(|child| self.push(Rare::Nested(child)));
    }
}

/// Creates a node or an edge under a name of the user's.
fn add_named(slot: Slot, class: ClassId, ends: Option<[Slot; 2]>, name: Eval<Value>) -> Eval<()> {
    Box::new(move |m| {
        let name = name(m)?;
        let element =
            add_between(m, NewElement { name: name.as_str(), ..NewElement::of(class) }, ends)?;
        m.set_slot(slot, m.store.value(element));
        Ok(())
    })
}
