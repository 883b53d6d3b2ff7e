//! The ways into the checker of expressions, and the expressions that are only a name.

use graphlet_syntax::{AstNode, ast};

use super::locals::Binding;
use super::{BodyCx, Call, Candidates, LocalKind, Region};
use crate::diagnostics::codes::exprs::{
    CONSTANT_CONDITION, IMPLICIT_GLOBAL, MISPLACED, NOT_CONSTANT, UNKNOWN_MEMBER, UNKNOWN_NAME,
    WRONG_KIND,
};
use crate::diagnostics::{Diagnostic, Severity};
use crate::ir::{self, Builtin, Const, EnumId, Expr, ExprKind, GraphOp, Loc, Name, Type};
use crate::scope::{Definition, Namespace, qualify};

impl BodyCx<'_> {
    pub(crate) fn expr(&mut self, expr: Option<ast::Expr>) -> Expr {
        self.expr_hinted(expr, None)
    }

    /// Checks an expression and converts it to `ty`.
    pub(crate) fn expr_as(&mut self, expr: Option<ast::Expr>, ty: &Type) -> Expr {
        let value = self.expr_hinted(expr, Some(ty.clone()));
        self.coerce(value, ty)
    }

    /// A pattern's condition.
    pub(crate) fn condition(&mut self, expr: Option<ast::Expr>) -> Expr {
        let condition = self.expr_as(expr, &Type::Boolean);
        if let Some(Const::Boolean(value)) = condition.as_const() {
            self.error(
                CONSTANT_CONDITION,
                condition.loc,
                format!("this condition is always {value}"),
            );
        }
        condition
    }

    /// Gives a constant of type `ty` or a container of constants, or else an error.
    pub(crate) fn constant(&mut self, expr: Option<ast::Expr>, ty: &Type) -> Expr {
        let value = self.with_region(Region::Constant, |cx| cx.expr_as(expr, ty));
        self.require_constant(value)
    }

    pub(crate) fn require_constant(&mut self, value: Expr) -> Expr {
        match first_non_constant(&value) {
            None => return value,
            Some(Expr { kind: ExprKind::Error, .. }) => {}
            Some(part) => {
                self.error(NOT_CONSTANT, part.loc, "this value cannot be computed before the run")
            }
        }
        Expr::error(value.loc)
    }

    /// `hint` guides completion and ambiguous names. It is not enforced.
    pub(super) fn expr_hinted(&mut self, expr: Option<ast::Expr>, hint: Option<Type>) -> Expr {
        let Some(expr) = expr else { return Expr::error(Loc::default()) };
        let outer = std::mem::replace(&mut self.expected, hint);
        let value = ir::with_stack(|| self.lower(&expr));
        self.expected = outer;
        self.facts.types.push((expr.range(), value.ty.clone()));
        value
    }

    fn lower(&mut self, expr: &ast::Expr) -> Expr {
        let loc = expr.range();
        let value = match expr {
            ast::Expr::Literal(literal) => Some(self.literal(literal)),
            ast::Expr::PathExpr(it) => it.path().map(|path| self.path_expr(&path)),
            ast::Expr::ParenExpr(it) => {
                let mut inner = self.expr_hinted(it.expr(), self.expected.clone());
                inner.loc = loc;
                Some(inner)
            }
            ast::Expr::PrefixExpr(it) => Some(self.prefix_expr(it)),
            ast::Expr::BinaryExpr(it) => Some(self.binary_expr(it)),
            ast::Expr::ConditionalExpr(it) => Some(self.conditional_expr(it)),
            ast::Expr::CastExpr(it) => Some(self.cast_expr(it)),
            ast::Expr::FieldExpr(it) => self.field_expr(it),
            ast::Expr::IndexExpr(it) => self.index_expr(it),
            ast::Expr::CallExpr(it) => Call::of(self, it).and_then(|call| self.call_value(call)),
            ast::Expr::ContainerExpr(it) => self.container_expr(it),
            ast::Expr::NewExpr(it) => self.new_expr(it),
            ast::Expr::ByNameExpr(it) => {
                self.only_in_sequence(loc, "`@(...)`").map(|()| self.by_name(it))
            }
            ast::Expr::RandomExpr(it) => {
                self.only_in_sequence(loc, "`$(...)`").map(|()| self.random(it))
            }
            ast::Expr::QueryExpr(it) if !self.in_sequence() => self.iterated_query(it),
            ast::Expr::QueryExpr(_) | ast::Expr::MappingExpr(_) => {
                self.only_in_sequence(loc, "a mapping").map(|()| self.query(expr))
            }
            ast::Expr::ErrorExpr(_) => None,
        };
        value.unwrap_or_else(|| Expr::error(loc))
    }

    pub(super) fn only_in_sequence(&mut self, range: Loc, what: &str) -> Option<()> {
        if !self.in_sequence() {
            self.error(MISPLACED, range, format!("{what} is allowed only in a sequence"));
        }
        self.in_sequence().then_some(())
    }

    fn by_name(&mut self, expr: &ast::ByNameExpr) -> Expr {
        let op = if expr.is_object() { GraphOp::ObjectByName } else { GraphOp::ElementByName };
        let name = self.expr_as(expr.expr(), &Type::String);
        Expr::new(ExprKind::Builtin(Builtin::Graph(op), vec![name]), Type::Dynamic, expr.range())
    }

    /// `$(6)` is a whole number below 6, and `$(1.0)` a fraction.
    fn random(&mut self, expr: &ast::RandomExpr) -> Expr {
        let limit = self.expr(expr.expr());
        let (args, ty) = match limit.as_const() {
            Some(Const::Double(1.0)) => (Vec::new(), Type::Double),
            _ => (vec![self.coerce(limit, &Type::Int)], Type::Int),
        };
        Expr::new(ExprKind::Builtin(Builtin::Random, args), ty, expr.range())
    }

    fn iterated_query(&mut self, query: &ast::QueryExpr) -> Option<Expr> {
        let call = query.calls().next()?;
        let is_plain =
            !query.is_multi() && call.arg_list().is_none() && call.filters().next().is_none();
        let name = call.path()?.as_single().filter(|_| is_plain);
        let is_rule =
            |name: &ast::NameRef| self.find_written(Namespace::Action, name.text()).is_some();
        let Some(name) = name.filter(|name| self.is_iterated(name.text()) || !is_rule(name)) else {
            self.only_in_sequence(query.range(), "a query of rules")?;
            return None;
        };
        let (id, matches) = self.resolve_iterated(&name)?;
        Some(Expr::new(
            ExprKind::IteratedMatches(id),
            Type::Array(Type::Match(matches).into()),
            query.range(),
        ))
    }

    /// A variable, `this`, an enum item or a class.
    pub(crate) fn path_expr(&mut self, path: &ast::Path) -> Expr {
        let (loc, written) = (path.range(), path.text());
        let value = if self.completes(loc, &written, |cx| cx.value_candidates(path)) {
            None
        } else if path.is_global() {
            self.global(path)
        } else if let Some(name) = path.as_single() {
            self.single_name(path, &name)
        } else {
            self.qualified_name(path, &written)
        };
        value.unwrap_or_else(|| Expr::error(loc))
    }

    fn single_name(&mut self, path: &ast::Path, name: &ast::NameRef) -> Option<Expr> {
        let (text, loc) = (name.text(), name.range());
        match self.locals.find(text).cloned() {
            Some((Binding::Constant(definition, mut value), _)) => {
                self.record(loc, definition);
                value.loc = loc;
                return Some(value);
            }
            Some(_) => return self.local_value(name),
            None if text == "this" => {
                return Some(Expr::new(ExprKind::CurrentGraph, Type::Graph, loc));
            }
            None => {}
        }
        if let Some(attribute) = self.own_attribute(name) {
            return Some(attribute);
        }
        if !self.in_sequence() && self.scope.variables.contains_key(text) {
            return self.global(path);
        }
        // In a sequence, a variable may have the name of a class.
        let wants_class = matches!(self.expected, None | Some(Type::Class | Type::Dynamic));
        if (wants_class || !self.in_sequence()) && self.find(Namespace::Type, path).is_some() {
            return self.class_value(path);
        }
        if self.in_sequence() {
            self.implicit_global(name);
            return self.global(path);
        }
        if let Some(index) = self.find(Namespace::Index, path) {
            self.record(loc, index.clone());
            let message = format!("`{text}` is an index, which only the index functions can read");
            self.report(Diagnostic::new(WRONG_KIND, loc, message).label(index, "declared here"));
        } else if self.expected != Some(Type::Class) || !self.scope.is_incomplete {
            let what = if self.expected == Some(Type::Class) { "class" } else { "name" };
            self.unknown(UNKNOWN_NAME, what, loc, text, self.suggestions(path));
        }
        None
    }

    /// In a method, an attribute's name alone means `this.name`.
    fn own_attribute(&mut self, name: &ast::NameRef) -> Option<Expr> {
        let this = self.find_local("this").filter(|_| !self.in_sequence())?;
        let owner = Expr::new(ExprKind::Local(this), self.local_type(this).clone(), name.range());
        self.model().attribute_named(owner.ty.class()?, name.text())?;
        let (member, ty) = self.member(&owner.ty, name)?;
        Some(Expr::new(ExprKind::Member(Box::new(owner), member), ty, name.range()))
    }

    fn local_value(&mut self, name: &ast::NameRef) -> Option<Expr> {
        let id = self.resolve_local(name)?;
        if self.region == Region::Condition && self.local_kind(id) == LocalKind::PatternDef {
            let message = format!(
                "`{}` is a `def` variable, which gets its value only after matching",
                name.text()
            );
            self.report(
                Diagnostic::new(MISPLACED, name.range(), message)
                    .label(self.local(id).loc, "declared here"),
            );
            return None;
        }
        Some(Expr::new(ExprKind::Local(id), self.local_type(id).clone(), name.range()))
    }

    /// Warns that a bare name in a sequence means a global. Older scripts know no other kind of variable.
    pub(crate) fn implicit_global(&mut self, name: &ast::NameRef) {
        let (text, range) = (name.text(), name.range());
        let message = format!("`{text}` is not declared, so it means the global `::{text}`");
        let severity = if self.is_script() { Severity::Hint } else { Severity::Warning };
        let diagnostic = Diagnostic::new(IMPLICIT_GLOBAL, range, message).severity(severity);
        self.report(diagnostic.fix(
            format!("Change to `::{text}`"),
            Loc::empty(range.start()),
            "::",
        ));
    }

    fn global(&mut self, path: &ast::Path) -> Option<Expr> {
        let name_ref = path.name_ref()?;
        let name = Name::from(name_ref.text());
        let declared = self.scope.variables.get(&name).cloned();
        let Some(ty) = self.in_sequence().then_some(Type::Dynamic).or(declared) else {
            self.unknown_global(UNKNOWN_NAME, "global variable", path, self.global_candidates());
            return None;
        };
        self.record(name_ref.range(), Definition::Global(name.clone()));
        Some(Expr::new(ExprKind::Global(name), ty, path.range()))
    }

    fn class_value(&mut self, path: &ast::Path) -> Option<Expr> {
        let class = self.class(path, super::ClassWanted::Any)?;
        Some(Expr::constant(Const::Class(class), path.range()))
    }

    fn qualified_name(&mut self, path: &ast::Path, written: &str) -> Option<Expr> {
        let (qualifier, item) = (written.rsplit_once("::")?.0, path.name_ref()?);
        if self.find(Namespace::Type, path).is_some() {
            return self.class_value(path);
        }
        let Some(Definition::Enum(id)) = self.find_written(Namespace::Type, qualifier) else {
            self.unknown_global(UNKNOWN_NAME, "enum item or class", path, self.suggestions(path));
            return None;
        };
        let items = &self.model().enumeration(id).items;
        let Some(position) = items.iter().position(|(name, _)| name == item.text()) else {
            let message = format!("the enum `{qualifier}` has no item `{}`", item.text());
            let diagnostic = Diagnostic::new(UNKNOWN_MEMBER, item.range(), message);
            let diagnostic = diagnostic.label(Definition::Enum(id), "the enum is declared here");
            self.report_unknown(diagnostic, item.text(), self.enum_items(id, None));
            return None;
        };
        self.record_path(path, Definition::EnumItem(id, position));
        Some(Expr::constant(Const::Enum(id, items[position].1), path.range()))
    }

    fn enum_items(&self, id: EnumId, qualifier: Option<&str>) -> Candidates {
        let items = self.model().enumeration(id).items.iter().enumerate();
        items
            .map(|(position, (name, _))| {
                (qualify(qualifier, name), Definition::EnumItem(id, position))
            })
            .collect()
    }

    pub(super) fn global_candidates(&self) -> Candidates {
        let globals = self.candidates(Namespace::Global).into_iter();
        globals.map(|(name, definition)| (qualify(Some(""), &name), definition)).collect()
    }

    /// What a misspelt value may have been meant as.
    fn suggestions(&self, path: &ast::Path) -> Candidates {
        let mut all =
            self.locals.candidates(|it| matches!(it, Binding::Local(_) | Binding::Constant(..)));
        all.extend(self.global_candidates());
        for (name, definition) in self.candidates(Namespace::Type) {
            match definition {
                Definition::Enum(id) => all.extend(self.enum_items(id, Some(&name))),
                _ if self.expected == Some(Type::Class) || path.as_single().is_none() => {
                    all.push((name, definition))
                }
                _ => {}
            }
        }
        all
    }

    fn value_candidates(&self, path: &ast::Path) -> Candidates {
        if path.is_global() {
            return self.global_candidates();
        }
        let mut all = self.suggestions(path);
        if self.region != Region::Constant && self.expected != Some(Type::Class) {
            all.extend(self.callable_candidates(false));
        }
        all
    }

    /// The most special class that a class expression is known to give.
    pub(super) fn static_class(&self, class: &Expr) -> Option<Type> {
        match &class.kind {
            ExprKind::Const(Const::Class(id)) => Some(self.model().class_type(*id)),
            ExprKind::Builtin(Builtin::ClassOf, args) => {
                Some(args.first()?.ty.clone()).filter(Type::is_element)
            }
            _ => None,
        }
    }
}

fn first_non_constant(value: &Expr) -> Option<&Expr> {
    match &value.kind {
        ExprKind::Const(_) => None,
        ExprKind::Cast(inner) if value.ty == Type::Any => first_non_constant(inner),
        ExprKind::Container(items) => items.iter().find_map(first_non_constant),
        ExprKind::Map(entries) => {
            entries.iter().flat_map(|(key, value)| [key, value]).find_map(first_non_constant)
        }
        ExprKind::Cast(inner) | ExprKind::Unary(_, inner) if inner.kind == ExprKind::Error => {
            Some(inner)
        }
        _ => Some(value),
    }
}
