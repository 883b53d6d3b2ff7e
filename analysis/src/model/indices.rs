//! Attribute indices and incidence count indices.

use graphlet_syntax::{AstNode, ast};

use super::Builder;
use crate::body::{BodyCx, ClassWanted};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::model::INVALID_INDEX;
use crate::ir::{ClassId, Direction, Index, IndexId, IndexKey, Type};
use crate::scope::{Definition, Namespace};

const COUNTS: [(&str, Direction); 3] = [
    ("countIncident", Direction::Both),
    ("countIncoming", Direction::Incoming),
    ("countOutgoing", Direction::Outgoing),
];

impl Builder<'_> {
    pub(super) fn define_indices(&mut self) {
        for (item, syntax) in self.all::<ast::Index>() {
            let Some(name) = syntax.name() else { continue };
            let Some((class, key)) = self.check(item, |cx| key(cx, &syntax.key()?)) else {
                // Its uses would be reported as unknown names.
                self.built.globals.is_incomplete = true;
                continue;
            };
            let (id, index) = (
                IndexId::new(self.model().indices.len()),
                Index { name: self.full_name(item, &name), class, key },
            );
            self.model_mut().indices.push(index);
            self.model_mut().unique_ids = true;
            self.claim(item, Namespace::Index, &name, Definition::Index(id));
        }
    }
}

fn key(cx: &mut BodyCx, syntax: &ast::Expr) -> Option<(ClassId, IndexKey)> {
    match syntax {
        ast::Expr::FieldExpr(field) => attribute_key(cx, field),
        ast::Expr::CallExpr(call) if call.receiver().is_none() => count_key(cx, call),
        ast::Expr::ErrorExpr(_) => None,
        _ => {
            let message = "expected an attribute such as `City.size`, or a count such as `countIncoming(City)`";
            cx.error(INVALID_INDEX, syntax.range(), message);
            None
        }
    }
}

fn attribute_key(cx: &mut BodyCx, field: &ast::FieldExpr) -> Option<(ClassId, IndexKey)> {
    let class = class(cx, &field.receiver()?, ClassWanted::NodeOrEdge)?;
    let name = field.name_ref()?;
    let attribute = cx.attribute(class, &name)?;
    let ty = &cx.model().attribute(attribute).ty;
    if ty.is_container()
        || matches!(ty, Type::Node(_) | Type::Edge(_) | Type::Object(_) | Type::Graph)
    {
        let message = format!("`{}` has no order, so it cannot be indexed", cx.show(ty));
        cx.report(
            Diagnostic::new(INVALID_INDEX, name.range(), message)
                .label(Definition::Attribute(attribute), "declared here"),
        );
    }
    Some((class, IndexKey::Attribute(attribute)))
}

fn count_key(cx: &mut BodyCx, call: &ast::CallExpr) -> Option<(ClassId, IndexKey)> {
    let (path, list) = (call.path()?, call.arg_list()?);
    let written = path.text();
    let Some(&(_, direction)) = COUNTS.iter().find(|(name, _)| *name == written) else {
        let message = format!(
            "expected `countIncident`, `countIncoming` or `countOutgoing`, found `{written}`"
        );
        let candidates = COUNTS.map(|(name, _)| (name.into(), Definition::Builtin(name.into())));
        cx.report_unknown(
            Diagnostic::new(INVALID_INDEX, path.range(), message),
            &written,
            candidates.into(),
        );
        return None;
    };
    if !(1..=3).contains(&list.args().count()) {
        cx.error(
            INVALID_INDEX,
            list.range(),
            "expected a node class, then optionally an edge class and a second node class",
        );
        return None;
    }
    let mut classes = [Some(ClassId::NODE), Some(ClassId::AEDGE), Some(ClassId::NODE)];
    for ((slot, wanted), arg) in classes
        .iter_mut()
        .zip([ClassWanted::Node, ClassWanted::Edge, ClassWanted::Node])
        .zip(list.args())
    {
        *slot = class(cx, &arg, wanted);
    }
    let [class, edge, adjacent] = classes;
    Some((class?, IndexKey::IncidenceCount { direction, edge: edge?, adjacent: adjacent? }))
}

fn class(cx: &mut BodyCx, syntax: &ast::Expr, wanted: ClassWanted) -> Option<ClassId> {
    match syntax {
        ast::Expr::PathExpr(expr) => cx.class(&expr.path()?, wanted),
        ast::Expr::ErrorExpr(_) => None,
        _ => {
            cx.error(INVALID_INDEX, syntax.range(), "expected the name of a class");
            None
        }
    }
}
