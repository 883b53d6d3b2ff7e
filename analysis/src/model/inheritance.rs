//! The class hierarchy.

use graphlet_syntax::{AstNode, ast};
use rustc_hash::FxHashMap;
use text_size::TextRange;

use super::Builder;
use crate::body::{BodyCx, ClassWanted};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::model::{INHERITANCE_CYCLE, INVALID_SUPERCLASS};
use crate::ir::{ClassId, ClassKind, Directedness};
use crate::scope::Definition;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    New,
    Open,
    Done,
}

impl Builder<'_> {
    /// Resolves all `extends`, and lists the user's classes with each after its superclasses.
    pub(super) fn link_classes(&mut self) -> Vec<ClassId> {
        let mut written = FxHashMap::default();
        for index in 0..self.classes.len() {
            let Some((item, syntax)) = self.classes[index].syntax.clone() else { continue };
            let id = ClassId::new(index);
            for path in syntax.supertypes() {
                let Some(parent) = self.check(item, |cx| superclass(cx, id, &path)) else {
                    continue;
                };
                if written.insert((id, parent), (item, path.range())).is_none() {
                    self.classes[index].parents.push(parent);
                }
            }
        }
        let order = self.sort_classes(&written);
        for &id in &order {
            for parent in self.classes[id.index()].parents.clone() {
                self.model_mut().inherit(id, parent);
            }
            if let Some(root) =
                self.model().class(id).kind.root().filter(|&root| !self.model().is_a(id, root))
            {
                self.model_mut().inherit(id, root);
            }
        }
        order
    }

    /// A walk in depth, with a stack of its own since chains of classes may be long.
    /// It drops each `extends` that closes a cycle.
    fn sort_classes(
        &mut self,
        written: &FxHashMap<(ClassId, ClassId), (usize, TextRange)>,
    ) -> Vec<ClassId> {
        let mut visits = vec![Visit::New; self.classes.len()];
        visits[..=ClassId::TRANSIENT_OBJECT.index()].fill(Visit::Done);
        let mut order = Vec::new();
        for start in (0..visits.len()).map(ClassId::new) {
            let mut stack =
                Vec::from_iter((visits[start.index()] == Visit::New).then_some((start, 0)));
            while let Some((id, next)) = stack.pop() {
                visits[id.index()] = Visit::Open;
                let Some(&parent) = self.classes[id.index()].parents.get(next) else {
                    visits[id.index()] = Visit::Done;
                    order.push(id);
                    continue;
                };
                if visits[parent.index()] == Visit::Open {
                    self.classes[id.index()].parents.remove(next);
                    self.report_cycle(id, parent, written.get(&(id, parent)).copied());
                    stack.push((id, next));
                    continue;
                }
                stack.push((id, next + 1));
                stack.extend((visits[parent.index()] == Visit::New).then_some((parent, 0)));
            }
        }
        order
    }

    fn report_cycle(&mut self, id: ClassId, parent: ClassId, place: Option<(usize, TextRange)>) {
        let Some((item, range)) = place else { return };
        let (name, other) = (&self.model().class(id).name, &self.model().class(parent).name);
        let problem = match id == parent {
            true => {
                Diagnostic::new(INHERITANCE_CYCLE, range, format!("`{name}` cannot extend itself"))
            }
            false => Diagnostic::new(
                INHERITANCE_CYCLE,
                range,
                format!("`{name}` cannot extend `{other}`, which inherits from `{name}`"),
            )
            .label(Definition::Class(parent), "declared here"),
        };
        self.report(item, problem);
    }
}

fn superclass(cx: &mut BodyCx, class: ClassId, path: &ast::Path) -> Option<ClassId> {
    let own = cx.model().class(class);
    let wanted = match own.kind {
        ClassKind::Node => ClassWanted::Node,
        ClassKind::Edge(_) => ClassWanted::Edge,
        ClassKind::Object | ClassKind::Transient => ClassWanted::Object,
        ClassKind::External => ClassWanted::Any,
    };
    let parent = cx.class(path, wanted)?;
    let kind = cx.model().class(parent).kind;
    if kind == own.kind
        || kind == ClassKind::Edge(Directedness::Arbitrary) && wanted == ClassWanted::Edge
    {
        return Some(parent);
    }
    let message = format!(
        "the {} `{}` cannot extend the {} `{}`",
        describe(own.kind),
        own.name,
        describe(kind),
        path.text()
    );
    cx.report(
        Diagnostic::new(INVALID_SUPERCLASS, path.range(), message)
            .label(Definition::Class(parent), "declared here")
            .hint(format!("declare it as `{} {}`", describe(kind), own.name)),
    );
    None
}

/// The keywords that declare a class of this kind.
fn describe(kind: ClassKind) -> &'static str {
    match kind {
        ClassKind::Node => "node class",
        ClassKind::Edge(Directedness::Directed) => "directed edge class",
        ClassKind::Edge(Directedness::Undirected) => "undirected edge class",
        ClassKind::Edge(Directedness::Arbitrary) => "arbitrary edge class",
        ClassKind::Object => "class",
        ClassKind::Transient => "transient class",
        ClassKind::External => "external class",
    }
}
