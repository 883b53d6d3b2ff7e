//! Attributes, members of matches, entries of containers and visited flags.

use graphlet_syntax::{AstNode, ast};

use super::{BodyCx, Candidates};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{
    INVALID_OPERANDS, OLD_EXPRESSION, TYPE_MISMATCH, UNKNOWN_MEMBER,
};
use crate::ir::{AttrId, Builtin, ClassId, Const, Expr, ExprKind, Loc, MatchType, Member, Type};
use crate::scope::{Definition, Namespace};

const VISITED: &str = "visited";

impl BodyCx<'_> {
    pub(super) fn field_expr(&mut self, field: &ast::FieldExpr) -> Option<Expr> {
        let (receiver, name) = (self.receiver(field.receiver()), field.name_ref()?);
        self.field(receiver, &name, field.range())
    }

    /// What stands before a dot or an index.
    pub(super) fn receiver(&mut self, receiver: Option<ast::Expr>) -> Expr {
        self.expr_hinted(receiver, Some(Type::Any))
    }

    fn field(&mut self, receiver: Expr, name: &ast::NameRef, loc: Loc) -> Option<Expr> {
        if self.is_visited_flag(&receiver, name) {
            return self.visited(receiver, Expr::constant(Const::Int(0), loc), loc);
        }
        if self.completes(name.range(), name.text(), |cx| cx.candidates_after_dot(&receiver.ty)) {
            return None;
        }
        let (member, ty) = self.member(&receiver.ty, name)?;
        Some(Expr::new(ExprKind::Member(Box::new(receiver), member), ty, loc))
    }

    fn is_visited_flag(&self, receiver: &Expr, name: &ast::NameRef) -> bool {
        let has_attribute = |class| self.model().attribute_named(class, VISITED).is_some();
        name.text() == VISITED
            && !receiver.ty.class().is_some_and(has_attribute)
            && !matches!(receiver.ty, Type::Match(_))
    }

    pub(super) fn visited(&mut self, element: Expr, flag: Expr, loc: Loc) -> Option<Expr> {
        if !element.ty.is_element() && element.ty != Type::Dynamic {
            if element.ty != Type::Error {
                let message = format!(
                    "only nodes and edges have visited flags, but this is `{}`",
                    self.show(&element.ty)
                );
                self.error(TYPE_MISMATCH, element.loc, message);
            }
            return None;
        }
        Some(Expr::new(
            ExprKind::Visited { element: Box::new(element), flag: Box::new(flag) },
            Type::Boolean,
            loc,
        ))
    }

    /// The attribute or match member `name` of a value of type `owner`.
    pub(crate) fn member(&mut self, owner: &Type, name: &ast::NameRef) -> Option<(Member, Type)> {
        if let Some(class) = owner.class() {
            if self.model().class(class).abstract_attributes.iter().any(|it| it == name.text()) {
                return Some((Member::Named(name.text().into()), Type::Dynamic));
            }
            let id = self.attribute(class, name)?;
            return Some((Member::Attribute(id), self.model().attribute(id).ty.clone()));
        }
        let ty = match owner {
            Type::Match(matches) => self.match_member(matches, name)?,
            Type::Dynamic => Type::Dynamic,
            Type::Error => return None,
            _ => {
                let message = format!(
                    "`{}` has no attributes, and so none called `{}`",
                    self.show(owner),
                    name.text()
                );
                let mut diagnostic = Diagnostic::new(UNKNOWN_MEMBER, name.range(), message);
                if self
                    .method_candidates(owner, None)
                    .iter()
                    .any(|(method, _)| method == name.text())
                {
                    diagnostic =
                        diagnostic.hint("there is a method of that name: call it with parentheses");
                }
                self.report(diagnostic);
                return None;
            }
        };
        Some((Member::Named(name.text().into()), ty))
    }

    pub(crate) fn attribute(&mut self, class: ClassId, name: &ast::NameRef) -> Option<AttrId> {
        let (model, text) = (self.model(), name.text());
        if let Some(id) = model.attribute_named(class, text) {
            self.record(name.range(), Definition::Attribute(id));
            return Some(id);
        }
        let candidates = self.member_candidates(&model.class_type(class));
        let message = format!("`{}` has no attribute `{text}`", model.class(class).name);
        let diagnostic = Diagnostic::new(UNKNOWN_MEMBER, name.range(), message);
        let diagnostic = diagnostic.label(Definition::Class(class), "the class is declared here");
        let subclass = model
            .class(class)
            .descendants
            .iter()
            .find(|&it| model.attribute_named(it, text).is_some());
        match subclass {
            Some(it) => self.report(
                diagnostic.hint(format!("its subclass `{}` has one", model.class(it).name)),
            ),
            None => self.report_unknown(
                with_choices(diagnostic, "attributes", &candidates),
                text,
                candidates,
            ),
        }
        None
    }

    fn match_member(&mut self, matches: &MatchType, name: &ast::NameRef) -> Option<Type> {
        if let Some(member) = self.scope.match_shape(matches)?.member(name.text()) {
            self.record(
                name.range(),
                Definition::MatchMember(matches.clone(), member.name.clone()),
            );
            return Some(member.ty.clone());
        }
        let owner = Type::Match(matches.clone());
        let candidates = self.member_candidates(&owner);
        let message = format!("`{}` has no member `{}`", self.show(&owner), name.text());
        let diagnostic = Diagnostic::new(UNKNOWN_MEMBER, name.range(), message);
        self.report_unknown(
            with_choices(diagnostic, "members", &candidates),
            name.text(),
            candidates,
        );
        None
    }

    fn member_candidates(&self, owner: &Type) -> Candidates {
        let model = self.model();
        let attribute = |id| (model.attribute(id).name.clone(), Definition::Attribute(id));
        match (owner, owner.class()) {
            (_, Some(class)) => {
                model.class(class).attributes.iter().copied().map(attribute).collect()
            }
            (Type::Dynamic, _) => {
                (0..model.attributes.len()).map(AttrId::new).map(attribute).collect()
            }
            (Type::Match(matches), _) => {
                let members =
                    self.scope.match_shape(matches).into_iter().flat_map(|shape| &shape.members);
                members
                    .map(|it| {
                        (it.name.clone(), Definition::MatchMember(matches.clone(), it.name.clone()))
                    })
                    .collect()
            }
            _ => Candidates::new(),
        }
    }

    pub(super) fn candidates_after_dot(&self, owner: &Type) -> Candidates {
        let mut all = self.member_candidates(owner);
        all.extend(self.method_candidates(owner, None));
        if owner.is_element() {
            all.push((VISITED.into(), Definition::Builtin(VISITED.into())));
        }
        all
    }

    pub(super) fn index_expr(&mut self, expr: &ast::IndexExpr) -> Option<Expr> {
        let loc = expr.range();
        let container = match expr.receiver()? {
            ast::Expr::FieldExpr(field) => {
                let (receiver, name) = (self.receiver(field.receiver()), field.name_ref()?);
                if self.is_visited_flag(&receiver, &name) {
                    let flag = self.expr_as(expr.index(), &Type::Int);
                    return self.visited(receiver, flag, loc);
                }
                let container =
                    self.field(receiver, &name, field.range()).unwrap_or_else(|| Expr::error(loc));
                self.facts.types.push((field.range(), container.ty.clone()));
                container
            }
            ast::Expr::PathExpr(name) if self.is_index_name(&name) => {
                return self.old_incidence_count(expr);
            }
            other => self.receiver(Some(other)),
        };
        let (key, entry) = match &container.ty {
            Type::Map(key, value) => (&**key, &**value),
            Type::Array(entry) | Type::Deque(entry) => (&Type::Int, &**entry),
            ty @ (Type::Dynamic | Type::Error) => (ty, ty),
            ty => {
                let message = format!(
                    "`{}` cannot be indexed: only maps, arrays and deques can",
                    self.show(ty)
                );
                self.error(INVALID_OPERANDS, container.loc, message);
                (&Type::Error, &Type::Error)
            }
        };
        let (key, entry) = (self.expr_as(expr.index(), key), entry.clone());
        (entry != Type::Error)
            .then(|| Expr::new(ExprKind::Indexed(Box::new(container), Box::new(key)), entry, loc))
    }

    fn is_index_name(&self, name: &ast::PathExpr) -> bool {
        name.path().is_some_and(|path| {
            self.locals.find(&path.text()).is_none() && self.find(Namespace::Index, &path).is_some()
        })
    }

    /// `index[node]`
    fn old_incidence_count(&mut self, expr: &ast::IndexExpr) -> Option<Expr> {
        let index = self.index_argument(&expr.receiver()?, crate::builtins::Shape::IncidenceIndex);
        let node = self.expr_as(expr.index(), &Type::Node(ClassId::NODE));
        let old = Diagnostic::new(
            OLD_EXPRESSION,
            expr.range(),
            "brackets are the older way to read an index",
        );
        self.report(old.hint("write `countFromIndex(index, node)`"));
        Some(Expr::new(
            ExprKind::Builtin(Builtin::IncidenceCount(index?), vec![node]),
            Type::Int,
            expr.range(),
        ))
    }
}

/// Lists a few candidates in the hint. A suggestion later takes its place.
fn with_choices(diagnostic: Diagnostic, what: &str, candidates: &Candidates) -> Diagnostic {
    if !(1..=8).contains(&candidates.len()) {
        return diagnostic;
    }
    let names: Vec<_> = candidates.iter().map(|(name, _)| format!("`{name}`")).collect();
    diagnostic.hint(format!("its {what} are {}", names.join(", ")))
}
