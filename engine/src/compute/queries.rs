//! Code for the graph functions that conditions and loops call most.

use std::rc::Rc;

use graphlet_analysis::ir::{
    Builtin, ChangeOp, ClassId, Const, Expr, ExprKind, GraphOp, Neighbours, NeighboursResult,
    Reach, Type,
};

use super::operand::Sources;
use super::{Compiler, Eval, Operand};
use crate::builtins::{Args, Walk};
use crate::fault::{Blame, Fault};
use crate::graph::{Elem, Side};
use crate::machine::Machine;
use crate::value::Value;

/// The arguments of a neighbourhood function.
pub(super) enum WalkArgs {
    /// A typed start, and constant classes.
    Plain(Neighbours, Operand<Elem>, [ClassId; 2]),
    General(Neighbours, Sources),
}

impl WalkArgs {
    #[inline(always)]
    pub(super) fn get(&self, m: &mut Machine) -> Result<Walk, Fault> {
        match self {
            WalkArgs::Plain(kind, start, classes) => {
                let start = start.get(m)?;
                Walk::from_node(m, *kind, start, *classes)
            }
            WalkArgs::General(kind, args) => {
                args.with(m, |m, args| Walk::new(m, *kind, Args(args)))
            }
        }
    }
}

impl Compiler<'_> {
    pub(super) fn walk_args(&mut self, kind: Neighbours, args: &[Expr]) -> WalkArgs {
        let class = |at: usize, root| match args.get(at).map(|arg| &arg.kind) {
            None => Some(root),
            Some(&ExprKind::Const(Const::Class(class))) => Some(class),
            _ => None,
        };
        match (args.first(), class(1, ClassId::AEDGE), class(2, ClassId::NODE)) {
            (Some(start @ Expr { ty: Type::Node(_), .. }), Some(edge), Some(node))
                if kind.reach != Reach::Bounded && kind.result != NeighboursResult::Contains =>
            {
                WalkArgs::Plain(kind, self.operand(start), [edge, node])
            }
            _ => WalkArgs::General(kind, self.sources(args)),
        }
    }

    /// `add` of an edge whose class is known.
    pub(super) fn edge_addition(&mut self, op: &Builtin, args: &[Expr]) -> Option<Eval<Value>> {
        let (Builtin::Change(ChangeOp::Add), [class, source, target]) = (op, args) else {
            return None;
        };
        let &Const::Class(class) = class.as_const()? else { return None };
        let is_node = |end: &Expr| matches!(end.ty, Type::Node(_));
        let is_concrete = !self.model().class(class).is_abstract;
        if !(is_concrete
            && self.model().is_a(class, ClassId::AEDGE)
            && is_node(source)
            && is_node(target))
        {
            return None;
        }
        let (source, target) = (self.source(source), self.source(target));
        Some(Box::new(move |m| {
            let read = |_: &Machine, end: &Value| Args(std::slice::from_ref(end)).node(0);
            let (source, target) = (source.lend(m, read)?, target.lend(m, read)?);
            m.store.add_edge(class, source, target).map(Value::Edge)
        }))
    }

    /// A graph function that gives an `int`.
    pub(super) fn counting_query(&mut self, expr: &Expr) -> Option<Eval<i32>> {
        let ExprKind::Builtin(op, args) = &expr.kind else { return None };
        let place = self.place(expr.loc);
        Some(match (op, &args[..]) {
            (&Builtin::IncidenceCount(index), [node @ Expr { ty: Type::Node(_), .. }]) => {
                let node = self.operand::<Elem>(node);
                Box::new(move |m| node.get(m).map(|node| m.store.incidence_count(index, node)))
            }
            (
                Builtin::Graph(GraphOp::UniqueOf),
                [elem @ Expr { ty: Type::Node(_) | Type::Edge(_), .. }],
            ) => {
                let elem = self.operand::<Elem>(elem);
                Box::new(move |m| elem.get(m).map(|elem| m.unique_of(elem)))
            }
            (&Builtin::Neighbours(kind), _) if kind.result == NeighboursResult::Count => {
                let args = self.walk_args(kind, args);
                Box::new(move |m| Ok(args.get(m).at(&place)?.count(&m.store) as i32))
            }
            _ => return None,
        })
    }

    /// A graph function that gives a node or a set.
    pub(super) fn finding_query(&mut self, expr: &Expr, ty: &Rc<Type>) -> Option<Eval<Value>> {
        let ExprKind::Builtin(op, args) = &expr.kind else { return None };
        let place = self.place(expr.loc);
        Some(match (op, &args[..]) {
            (
                Builtin::Graph(op @ (GraphOp::Source | GraphOp::Target)),
                [edge @ Expr { ty: Type::Edge(_), .. }],
            ) => {
                let side = if *op == GraphOp::Source { Side::Source } else { Side::Target };
                let edge = self.operand::<Elem>(edge);
                Box::new(move |m| {
                    let edge = edge.get(m)?;
                    m.store.checked_end(edge, side).map(Value::Node).at(&place)
                })
            }
            (&Builtin::Neighbours(kind), _) if kind.result == NeighboursResult::Set => {
                let (args, ty) = (self.walk_args(kind, args), ty.clone());
                Box::new(move |m| Ok(args.get(m).at(&place)?.set(&m.store, &ty)))
            }
            _ => return None,
        })
    }
}
