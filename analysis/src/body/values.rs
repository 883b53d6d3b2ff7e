//! Expressions that are only a name: variables, enum items and classes.

use graphlet_syntax::{AstNode, ast};

use super::locals::Binding;
use super::{BodyCx, Candidates, LocalKind, Region};
use crate::diagnostics::codes::exprs::{
    IMPLICIT_GLOBAL, MISPLACED, UNKNOWN_MEMBER, UNKNOWN_NAME, WRONG_KIND,
};
use crate::diagnostics::{Diagnostic, Severity};
use crate::ir::{Const, EnumId, Expr, ExprKind, Loc, Name, Type};
use crate::scope::{Definition, Namespace, qualify};

impl BodyCx<'_> {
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
                return Some(*value);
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
}
