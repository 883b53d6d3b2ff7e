//! Class heads and connection assertions.

use graphlet_syntax::ast::Direction;
use graphlet_syntax::{AstNode, ast};

use super::Builder;
use super::attributes::Slot;
use crate::body::{BodyCx, ClassWanted};
use crate::clauses::{annotations, bounds};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::rules::{ARROW_MISMATCH, INVALID_MODIFIER};
use crate::ir::{AttrId, ClassId, ClassKind, Connection, ConnectionEnd, Directedness, Expr};
use crate::scope::{Definition, Namespace};

/// What the builder knows of a class beyond its [`Class`](crate::ir::Class).
#[derive(Default)]
pub(super) struct ClassSource {
    /// Its item, unless it is built in or comes from Ecore.
    pub(super) syntax: Option<(usize, ast::Class)>,
    pub(super) parents: Vec<ClassId>,
    /// The attributes that Ecore gives it, with their default values.
    pub(super) generated: Vec<(AttrId, Option<Expr>)>,
    /// Its own and inherited attributes, the abstract ones too.
    pub(super) slots: Vec<Slot>,
    /// The classes whose initialisers run for it, in that order. It comes last itself.
    pub(super) lineage: Vec<ClassId>,
}

impl Builder<'_> {
    pub(super) fn declare_class(&mut self, item: usize, syntax: &ast::Class) {
        let Some(name) = syntax.name() else { return };
        let kind = match syntax.kind() {
            ast::ClassKind::Node => ClassKind::Node,
            ast::ClassKind::Edge if syntax.is_arbitrary() => {
                ClassKind::Edge(Directedness::Arbitrary)
            }
            ast::ClassKind::Edge if syntax.is_undirected() => {
                ClassKind::Edge(Directedness::Undirected)
            }
            ast::ClassKind::Edge => ClassKind::Edge(Directedness::Directed),
            ast::ClassKind::Object => ClassKind::Object,
            ast::ClassKind::Transient => ClassKind::Transient,
            ast::ClassKind::External => ClassKind::External,
        };
        let mut directions = syntax
            .tokens()
            .filter(|it| matches!(it.text(), "arbitrary" | "directed" | "undirected"));
        if let Some(extra) = directions.nth(matches!(kind, ClassKind::Edge(_)).into()) {
            let message = "only an edge class has a direction, and only one";
            self.report(item, Diagnostic::new(INVALID_MODIFIER, extra.text_range(), message));
        }

        let full_name = self.full_name(item, &name);
        let id = self.model_mut().add_class(full_name.clone(), kind);
        let class = &mut self.model_mut().classes[id.index()];
        class.is_abstract =
            syntax.is_abstract() || kind == ClassKind::Edge(Directedness::Arbitrary);
        class.is_const = syntax.is_const();
        class.annotations = annotations(syntax.annotations());
        self.classes
            .push(ClassSource { syntax: Some((item, syntax.clone())), ..ClassSource::default() });
        if self.claim(item, Namespace::Type, &name, Definition::Class(id)) {
            let ty = self.model().class_type(id);
            self.model_mut().types.insert(full_name, ty);
        }
    }

    /// Fills in a class whose superclasses are complete.
    pub(super) fn define_class(&mut self, id: ClassId) {
        self.define_attributes(id);
        self.define_methods(id);
        let Some((item, syntax)) = self.classes[id.index()].syntax.clone() else { return };
        self.check(item, |cx| super::constructors::check(cx, id, &syntax));
        let mut connections = Vec::new();
        for written in syntax.connections() {
            if written.is_copy_extends() {
                let parents = self.model().class(id).parents.iter();
                connections.extend(
                    parents.flat_map(|&parent| self.model().class(parent).connections.clone()),
                );
            } else {
                connections.extend(self.check(item, |cx| connection(cx, id, &written)));
            }
        }
        self.model_mut().classes[id.index()].connections = connections;
    }
}

fn connection(cx: &mut BodyCx, class: ClassId, syntax: &ast::Connection) -> Option<Connection> {
    let mut end = |end: Option<ast::ConnectionEnd>| {
        let (min, max) = end.as_ref()?.bounds().map_or((0, None), |counts| bounds(cx, &counts));
        Some(ConnectionEnd { class: cx.class(&end?.path()?, ClassWanted::Node)?, min, max })
    };
    let (left, right) = (end(syntax.left()), end(syntax.right()));
    let ClassKind::Edge(_) = cx.model().class(class).kind else {
        cx.error(ARROW_MISMATCH, syntax.range(), "only an edge class can connect nodes");
        return None;
    };
    let (source, target) =
        if syntax.direction() == Direction::Backward { (right?, left?) } else { (left?, right?) };
    let both_directions = !matches!(syntax.direction(), Direction::Forward | Direction::Backward);
    Some(Connection { source, target, both_directions })
}
