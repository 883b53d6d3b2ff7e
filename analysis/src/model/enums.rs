//! Enums and the values of their items.

use graphlet_syntax::{AstNode, ast};
use rustc_hash::FxHashMap;

use super::Builder;
use crate::body::BodyCx;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::model::{DUPLICATE_DECLARATION, EMPTY_ENUM};
use crate::ir::{Const, Enum, EnumId, Expr, ExprKind, Type};
use crate::scope::{Definition, Namespace};

impl Builder<'_> {
    pub(super) fn declare_enum(&mut self, item: usize, syntax: &ast::Enum) {
        let Some(name) = syntax.name() else { return };
        let (id, full_name) = (EnumId::new(self.model().enums.len()), self.full_name(item, &name));
        self.model_mut().enums.push(Enum {
            name: full_name.clone(),
            items: Vec::new(),
            ecore: None,
        });
        self.enums.push((item, id, syntax.clone()));
        if self.claim(item, Namespace::Type, &name, Definition::Enum(id)) {
            self.model_mut().types.insert(full_name, Type::Enum(id));
        }
        if syntax.items().next().is_none() {
            self.report(
                item,
                Diagnostic::new(
                    EMPTY_ENUM,
                    name.range(),
                    format!("`{}` has no items", name.text()),
                ),
            );
        }
    }

    /// Items get their values in source order, so a value can use only the items above it.
    pub(super) fn define_enums(&mut self) {
        let mut enums = std::mem::take(&mut self.enums);
        enums.sort_by_key(|&(item, ..)| item);
        for (item, id, syntax) in enums {
            let mut seen = FxHashMap::default();
            let mut next = 0i32;
            for written in syntax.items() {
                let Some(name) = written.name() else { continue };
                let value = written
                    .value()
                    .and_then(|value| self.check(item, |cx| item_value(cx, id, value)));
                let value = value.unwrap_or(next);
                next = value.wrapping_add(1);
                if let Some(earlier) = seen.insert(name.text().to_owned(), name.range()) {
                    let message = format!("the enum already has an item `{}`", name.text());
                    let problem = Diagnostic::new(DUPLICATE_DECLARATION, name.range(), message);
                    self.report(item, problem.label(earlier, "first declared here"));
                    continue;
                }
                let items = &mut self.model_mut().enums[id.index()].items;
                items.push((name.text().into(), value));
                let position = items.len() - 1;
                self.set_site(item, &name, Definition::EnumItem(id, position));
            }
        }
    }
}

fn item_value(cx: &mut BodyCx, id: EnumId, syntax: ast::Expr) -> Option<i32> {
    if !matches!(syntax, ast::Expr::Literal(_)) {
        for (position, (name, value)) in cx.model().enumeration(id).items.iter().enumerate() {
            let value = Expr {
                kind: ExprKind::Const(Const::Enum(id, *value)),
                ty: Type::Enum(id),
                loc: syntax.range(),
            };
            cx.declare_constant(name, Definition::EnumItem(id, position), value);
        }
    }
    match *cx.constant(Some(syntax), &Type::Int).as_const()? {
        Const::Int(value) => Some(value),
        _ => None,
    }
}
