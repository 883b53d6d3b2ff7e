//! Declares the nodes, edges and `def` entities of one side of a pattern, and resolves their names.

use graphlet_syntax::{AstNode, SyntaxKind, SyntaxNode, ast};
use text_size::TextRange;

use super::PatternCx;
use crate::body::{ClassWanted, LocalKind};
use crate::clauses::annotations;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::rules::*;
use crate::ir::{ClassId, Directedness, LocalId, Type};
use crate::scope::Definition;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Also a parameter of the pattern.
    Matched,
    /// `x:T<other>` on the left side: another name for the same element.
    Cast(LocalId),
    Def(Side),
    Created,
    /// With the element that it was.
    Retyped(LocalId),
    RewriteParam,
}

/// What the pattern checker knows of a local beyond its name and type.
#[derive(Debug, Clone, Copy)]
pub(super) struct Entity {
    pub(super) role: Role,
    /// That of the pattern that declares it.
    pub(super) level: usize,
    /// `[maybeDeleted]`
    pub(super) may_be_deleted: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum ElementKind {
    Node,
    Edge,
}

impl ElementKind {
    pub(super) fn of(ty: &Type) -> Option<Self> {
        match ty {
            Type::Node(_) => Some(Self::Node),
            Type::Edge(_) => Some(Self::Edge),
            _ => None,
        }
    }

    fn word(self) -> &'static str {
        match self {
            Self::Node => "node",
            Self::Edge => "edge",
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Node => "a node",
            Self::Edge => "an edge",
        }
    }
}

/// A local that an expression or a sequence names.
pub(super) struct Use {
    pub(super) local: LocalId,
    pub(super) range: TextRange,
    /// Only an attribute of it is used.
    pub(super) is_receiver: bool,
}

impl PatternCx<'_> {
    pub(super) fn role(&self, local: LocalId) -> Role {
        self.entities.get(&local).map_or(Role::Matched, |entity| entity.role)
    }

    pub(super) fn set_role(&mut self, local: LocalId, role: Role) {
        self.entities.entry(local).and_modify(|entity| entity.role = role);
    }

    /// Whether an enclosing pattern declares it.
    pub(super) fn is_outer(&self, local: LocalId) -> bool {
        self.entities.get(&local).is_some_and(|entity| entity.level < self.level)
    }

    /// The local, then what it is a cast or a retyping of, and so on.
    pub(super) fn aliases(&self, local: LocalId) -> impl Iterator<Item = LocalId> {
        let behind = |&local: &LocalId| match self.role(local) {
            Role::Cast(other) | Role::Retyped(other) => Some(other),
            _ => None,
        };
        // A cycle is reported elsewhere, and must only end here.
        std::iter::successors(Some(local), behind).take(self.entities.len() + 1)
    }

    /// The matched element behind casts and retypings.
    pub(super) fn identity(&self, local: LocalId) -> LocalId {
        self.aliases(local).last().unwrap_or(local)
    }

    pub(super) fn declare_entity(
        &mut self,
        name: Option<ast::Name>,
        marks: Option<ast::Annotations>,
        range: TextRange,
        ty: Type,
        role: Role,
    ) -> LocalId {
        let kind = match role {
            Role::Def(Side::Left) => LocalKind::PatternDef,
            Role::Def(Side::Right) => LocalKind::RewriteDef,
            _ if ElementKind::of(&ty).is_some() => LocalKind::Element,
            _ => LocalKind::Parameter,
        };
        let local = match name {
            Some(name) => self.cx.declare(&name, ty, kind),
            None => self.cx.anonymous(ty, kind, range),
        };
        let may_be_deleted =
            annotations(marks).iter().any(|(key, value)| key == "maybeDeleted" && value == "true");
        self.entities.insert(local, Entity { role, level: self.level, may_be_deleted });
        local
    }

    /// Declares a parameter or a `def` entity.
    pub(super) fn declare_variable(&mut self, decl: &ast::VarDecl, role: Role) -> LocalId {
        let ty = self.cx.var_type(decl);
        if let Some(arrow) = decl.direction() {
            self.check_arrow(arrow, &ty, decl.range());
        }
        let local = self.declare_entity(decl.name(), decl.annotations(), decl.range(), ty, role);
        self.declared.insert(decl.range(), local);
        local
    }

    /// Declares all that the statements of a pattern or a rewrite part declare.
    pub(super) fn declare_side(&mut self, statements: &SyntaxNode, side: Side) {
        let mut waiting = Vec::new();
        for statement in statements.children() {
            if let Some(decl) = ast::DefStmt::cast(statement.clone()).and_then(|def| def.decl()) {
                let role = if decl.is_def() { Role::Def(side) } else { Role::Matched };
                self.declare_variable(&decl, role);
            }
            for part in ast::Graphlet::cast(statement).iter().flat_map(ast::Graphlet::parts) {
                let (decl, kind) = match part {
                    ast::GraphletPart::GraphletNode(node) => (node.decl(), ElementKind::Node),
                    ast::GraphletPart::GraphletEdge(edge) => (edge.decl(), ElementKind::Edge),
                };
                match decl {
                    Some(decl) if self.awaits_model(&decl) => waiting.push((decl, kind)),
                    Some(decl) => self.declare_element(&decl, kind, side),
                    None => {}
                }
            }
        }
        while let Some(ready) = waiting.iter().position(|(decl, _)| !self.awaits_model(decl)) {
            let (decl, kind) = waiting.remove(ready);
            self.declare_element(&decl, kind, side);
        }
        self.declare_leftovers(waiting, side);
    }

    /// Whether the element takes its type from one that is not declared yet.
    fn awaits_model(&self, decl: &ast::ElementDecl) -> bool {
        model_of(decl).is_some_and(|name| self.cx.find_local(name.text()).is_none())
    }

    /// Declares elements whose types come from an unknown name, or from each other.
    fn declare_leftovers(&mut self, mut waiting: Vec<(ast::ElementDecl, ElementKind)>, side: Side) {
        while !waiting.is_empty() {
            let is_waiting = |name: &ast::NameRef| {
                waiting
                    .iter()
                    .any(|(decl, _)| decl.name().is_some_and(|own| own.text() == name.text()))
            };
            let next = waiting
                .iter()
                .position(|(decl, _)| !model_of(decl).as_ref().is_some_and(is_waiting));
            let (decl, kind) = waiting.remove(next.unwrap_or(0));
            if next.is_some() {
                self.declare_element(&decl, kind, side);
                continue;
            }
            let local = self.declare_typed(&decl, Type::Error, side);
            let message = format!("the type of {} depends on itself", self.spelt(local));
            self.report(CIRCULAR_ELEMENTS, decl.range(), message);
        }
    }

    fn declare_element(&mut self, decl: &ast::ElementDecl, kind: ElementKind, side: Side) {
        let model = model_of(decl).map(|name| self.element(&name, Some(kind)));
        let ty = match (model, decl.ty()) {
            (Some(model), _) => model.map(|model| self.type_of(model)),
            (None, Some(ty)) => {
                self.class_of_kind(&ty, kind).map(|id| self.cx.scope.model.class_type(id))
            }
            (None, None) => None,
        };
        let local = self.declare_typed(decl, ty.unwrap_or(Type::Error), side);
        self.models.extend(model.flatten().map(|model| (local, model)));
    }

    fn declare_typed(&mut self, decl: &ast::ElementDecl, ty: Type, side: Side) -> LocalId {
        let role = if side == Side::Left { Role::Matched } else { Role::Created };
        let local = self.declare_entity(decl.name(), decl.annotations(), decl.range(), ty, role);
        self.declared.insert(decl.range(), local);
        local
    }

    pub(super) fn class_of_kind(&mut self, ty: &ast::Type, kind: ElementKind) -> Option<ClassId> {
        let wanted = if kind == ElementKind::Node { ClassWanted::Node } else { ClassWanted::Edge };
        if let ast::Type::PathType(ty) = ty {
            return self.cx.class(&ty.path()?, wanted);
        }
        let message = format!("expected the class of {}, found `{}`", kind.noun(), ty.syntax());
        self.report(WRONG_ELEMENT_KIND, ty.range(), message);
        None
    }

    /// Resolves the name of a node or an edge. `None` if something is wrong with it.
    pub(super) fn element(
        &mut self,
        name: &ast::NameRef,
        kind: Option<ElementKind>,
    ) -> Option<LocalId> {
        let expected = kind.map_or("a node or an edge", ElementKind::noun);
        let text = name.text();
        let is_offered =
            |ty: &Type| ty.is_element() && kind.is_none_or(|_| ElementKind::of(ty) == kind);
        let local = self.cx.resolve_local_among(
            name,
            kind.map_or("node or edge", ElementKind::word),
            is_offered,
        )?;
        let found = ElementKind::of(&self.cx.local(local).ty);
        if found.is_some() && (kind.is_none() || kind == found) {
            return Some(local);
        }
        if !self.is_broken(local) {
            let found = found.map_or("a variable", ElementKind::noun);
            let message = format!("expected {expected}, but `{text}` is {found}");
            let declared = self.cx.local(local).loc;
            self.cx.report(
                Diagnostic::new(WRONG_ELEMENT_KIND, name.range(), message)
                    .label(declared, "declared here"),
            );
        }
        None
    }

    /// The locals in scope that the text of `node` names.
    pub(super) fn uses(&self, node: &SyntaxNode) -> Vec<Use> {
        let exprs = node.descendants().filter(|node| node.kind() == SyntaxKind::PathExpr);
        let uses = exprs.filter_map(|expr| {
            let name = ast::Expr::cast(expr.clone())?.as_name_ref()?;
            let field = expr.parent().and_then(ast::FieldExpr::cast);
            let is_receiver =
                field.and_then(|field| field.name_ref()).is_some_and(|it| it.text() != "visited");
            Some(Use { local: self.cx.find_local(name.text())?, range: name.range(), is_receiver })
        });
        uses.collect()
    }

    /// Refuses a `def` entity at a place that is evaluated during matching.
    pub(super) fn refuse_def(&mut self, local: LocalId, range: TextRange) {
        if self.role(local) == Role::Def(Side::Left) {
            let message =
                format!("{} has no value until the pattern has matched", self.spelt(local));
            let declared = self.cx.local(local).loc;
            self.cx.report(
                Diagnostic::new(DEF_MISUSE, range, message)
                    .label(declared, "declared as `def` here"),
            );
        }
    }

    /// Whether the arrow suits an edge of this type.
    pub(super) fn check_arrow(
        &mut self,
        arrow: ast::Direction,
        ty: &Type,
        range: TextRange,
    ) -> bool {
        let (Some(class), Some(directedness)) = (ty.class(), self.cx.scope.model.directedness(ty))
        else {
            return true;
        };
        let drawn = super::graphlets::directedness_of(arrow);
        if drawn == directedness || drawn == Directedness::Arbitrary {
            return true;
        }
        let (adjective, fitting) = match directedness {
            Directedness::Directed => ("directed", "`-->`, `<--` or `<-->`"),
            Directedness::Undirected => ("undirected", "`--`"),
            Directedness::Arbitrary => ("neither directed nor undirected", "`?--?`"),
        };
        let (name, arrow) = (self.cx.show(ty), super::graphlets::arrow_text(arrow));
        let message = format!("`{name}` is {adjective}, but the arrow is `{arrow}`");
        self.cx.report(
            Diagnostic::new(ARROW_MISMATCH, range, message)
                .label(Definition::Class(class), "declared here")
                .hint(format!("draw it as {fitting}")),
        );
        false
    }
}

/// The name in `typeof(x)`, `copy<x>` or `clone<x>`.
fn model_of(decl: &ast::ElementDecl) -> Option<ast::NameRef> {
    match (decl.copy(), decl.ty()) {
        (Some(copy), _) => copy.original(),
        (_, Some(ast::Type::TypeofType(ty))) => ty.path()?.name_ref(),
        _ => None,
    }
}
