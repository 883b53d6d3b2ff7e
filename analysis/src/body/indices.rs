//! Reading indices, by a function or by `{ascending(...)}` and its kin.

use std::ops::Bound;

use graphlet_syntax::{AstNode, ast};

use super::BodyCx;
use crate::builtins::{IndexBounds, IndexForm, IndexOutput, Shape};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{FUTILE_INDEX_JOIN, INDEX_BOUNDS, WRONG_KIND};
use crate::ir::{
    Expr, IndexAccess, IndexId, IndexKey, IndexKeys, IndexQuery, IndexRange, IndexResult, Loc, Type,
};
use crate::scope::{Definition, Namespace};

impl BodyCx<'_> {
    /// An argument that must name an index of the kind `shape`.
    pub(super) fn index_argument(&mut self, argument: &ast::Expr, shape: Shape) -> Option<IndexId> {
        match argument {
            ast::Expr::PathExpr(name) => self.index_named(&name.path()?, shape),
            ast::Expr::ErrorExpr(_) => None,
            _ => {
                self.error(WRONG_KIND, argument.range(), "expected the name of an index");
                None
            }
        }
    }

    fn index_named(&mut self, path: &ast::Path, shape: Shape) -> Option<IndexId> {
        let model = self.model();
        let fits = |definition: &Definition| {
            let &Definition::Index(id) = definition else { return false };
            let index = model.index(id);
            match shape {
                Shape::NodeIndex => matches!(model.class_type(index.class), Type::Node(_)),
                Shape::EdgeIndex => matches!(model.class_type(index.class), Type::Edge(_)),
                Shape::IncidenceIndex => matches!(index.key, IndexKey::IncidenceCount { .. }),
                _ => true,
            }
        };
        let found = self.resolve(Namespace::Index, path, "index", fits)?;
        let Definition::Index(id) = found else { return None };
        if !fits(&found) {
            let (expected, class) = (
                super::types::with_article(&shape.to_string()),
                &model.class(model.index(id).class).name,
            );
            let message = format!(
                "expected {expected}, but `{}` indexes an attribute or count of `{class}`",
                path.text()
            );
            self.report(
                Diagnostic::new(WRONG_KIND, path.range(), message).label(found, "declared here"),
            );
            return None;
        }
        Some(id)
    }

    /// The call of an index function. `values` are its arguments without the indices.
    pub(super) fn index_query(
        &mut self,
        form: IndexForm,
        indices: &[(IndexId, Loc)],
        values: Vec<Expr>,
    ) -> Option<IndexQuery> {
        let mut values = values.into_iter();
        let result = match form.output {
            IndexOutput::Set => IndexResult::Set,
            IndexOutput::Array | IndexOutput::Loop => IndexResult::Array,
            IndexOutput::Count => IndexResult::Count,
            IndexOutput::Contains => IndexResult::Contains(values.next()?),
            IndexOutput::First => IndexResult::First,
        };
        let mut ranges = Vec::new();
        for &(index, _) in indices {
            let mut bound = |end: Bound<()>| match end {
                Bound::Unbounded => Some(Bound::Unbounded),
                Bound::Included(()) => values.next().map(Bound::Included),
                Bound::Excluded(()) => values.next().map(Bound::Excluded),
            };
            let keys = match form.bounds {
                IndexBounds::Same => IndexKeys::Same(values.next()?),
                IndexBounds::Between { from, to } => match (bound(from)?, bound(to)?) {
                    (upper, lower) if form.descending => IndexKeys::Between(lower, upper),
                    (lower, upper) => IndexKeys::Between(lower, upper),
                },
            };
            ranges.push(IndexRange { index, keys });
        }
        self.check_join(indices);
        Some(IndexQuery { access: IndexAccess { ranges, descending: form.descending }, result })
    }

    /// `{index == key}`, `{ascending(...)}`, `{descending(...)}` or `{multiple(...)}`, which binds
    /// something of type `element`.
    pub(crate) fn index_access(
        &mut self,
        access: &ast::IndexAccess,
        element: &Type,
    ) -> Option<IndexAccess> {
        let shape = match element {
            Type::Node(_) => Shape::NodeIndex,
            Type::Edge(_) => Shape::EdgeIndex,
            _ => Shape::AnyIndex,
        };
        let bounds: Vec<_> = access.bounds().collect();
        let per_range = if access.is_multiple() { 2 } else { bounds.len().max(1) };
        let is_ordered = access.is_multiple() || access.is_ascending() || access.is_descending();
        let ranges: Vec<_> =
            bounds.chunks(per_range).map(|it| self.index_range(it, shape, is_ordered)).collect();
        let ranges: Vec<_> = ranges.into_iter().collect::<Option<_>>()?;
        let places: Vec<_> = ranges.iter().map(|(range, loc)| (range.index, *loc)).collect();
        self.check_join(&places);
        let ranges: Vec<_> = ranges.into_iter().map(|(range, _)| range).collect();
        (!ranges.is_empty()).then_some(IndexAccess { ranges, descending: access.is_descending() })
    }

    fn index_range(
        &mut self,
        bounds: &[ast::IndexBound],
        shape: Shape,
        is_ordered: bool,
    ) -> Option<(IndexRange, Loc)> {
        let first = bounds.first()?.index()?;
        let index = self.index_named(&first, shape)?;
        let key_type = self.model().key_type(index);
        let (mut lower, mut upper) = (Bound::Unbounded, Bound::Unbounded);
        for (position, bound) in bounds.iter().enumerate() {
            if position > 0 && self.index_named(&bound.index()?, Shape::AnyIndex)? != index {
                let crossed = Diagnostic::new(
                    INDEX_BOUNDS,
                    bound.range(),
                    "both bounds of a range must name the same index",
                );
                self.report(crossed.label(first.range(), "the first names this one"));
                return None;
            }
            let Some(op) = bound.op() else { continue };
            let key = self.expr_as(bound.value(), &key_type);
            let (end, side, key) = match (op, is_ordered) {
                (ast::BinaryOp::Eq, false) => {
                    return Some((IndexRange { index, keys: IndexKeys::Same(key) }, first.range()));
                }
                (ast::BinaryOp::Ge, true) => (&mut lower, "lower", Bound::Included(key)),
                (ast::BinaryOp::Gt, true) => (&mut lower, "lower", Bound::Excluded(key)),
                (ast::BinaryOp::Le, true) => (&mut upper, "upper", Bound::Included(key)),
                (ast::BinaryOp::Lt, true) => (&mut upper, "upper", Bound::Excluded(key)),
                _ => {
                    let expected = if is_ordered {
                        "`<`, `<=`, `>` or `>=`"
                    } else {
                        "`==`, or `ascending(...)` around the bound"
                    };
                    self.error(
                        INDEX_BOUNDS,
                        bound.range(),
                        format!("expected {expected}, found `{}`", op.text()),
                    );
                    return None;
                }
            };
            if std::mem::replace(end, key) != Bound::Unbounded {
                self.error(
                    INDEX_BOUNDS,
                    bound.range(),
                    format!("this range already has its {side} bound"),
                );
                return None;
            }
        }
        Some((IndexRange { index, keys: IndexKeys::Between(lower, upper) }, first.range()))
    }

    fn check_join(&mut self, indices: &[(IndexId, Loc)]) {
        let model = self.model();
        let class = |id| model.class_type(model.index(id).class);
        for (position, &(index, loc)) in indices.iter().enumerate() {
            let clashes = |&&(other, _): &&(IndexId, Loc)| {
                other == index || !self.may_overlap(&class(index), &class(other))
            };
            let Some(&(other, other_loc)) = indices[..position].iter().find(clashes) else {
                continue;
            };
            let (name, other_name) = (&model.index(index).name, &model.index(other).name);
            let message = if other == index {
                format!("`{name}` is joined with itself, where one range would do")
            } else {
                format!("no element is in both `{other_name}` and `{name}`, so the join is empty")
            };
            self.report(
                Diagnostic::new(FUTILE_INDEX_JOIN, loc, message)
                    .label(other_loc, "the other index"),
            );
        }
    }
}
