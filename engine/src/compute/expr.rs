//! Code for any expression, giving a boxed value.

use std::rc::Rc;

use graphlet_analysis::ir::{
    AttrId, BinaryOp, Builtin, ClassId, ContainerOp, Expr, ExprKind, Loc, Member, Type,
};

use super::check::Check;
use super::operators::unary;
use super::{Compiler, Eval, IteratedUse, Source};
use crate::builtins::containers::shuffled;
use crate::builtins::{self, Args, entry, entry_type, expected};
use crate::fault::{Blame, Fault};
use crate::machine::Machine;
use crate::value::Value;

impl Compiler<'_> {
    /// The fallback of [`Compiler::source`] and [`Compiler::operand`].
    pub(super) fn general(&mut self, expr: &Expr) -> Eval<Value> {
        let place = self.place(expr.loc);
        match &expr.kind {
            ExprKind::Const(_) | ExprKind::Local(_) | ExprKind::Global(_) => self.value(expr),
            ExprKind::CurrentGraph => Box::new(|m| Ok(m.graph.clone().into())),
            ExprKind::Member(owner, member) => {
                let (owner, member) = (self.source(owner), member.clone());
                Box::new(move |m| owner.lend(m, |m, owner| m.member(owner, &member).at(&place)))
            }
            ExprKind::Indexed(container, key) => {
                let (container, key) = (self.source(container), self.source(key));
                Box::new(move |m| {
                    let key = key.get(m)?;
                    let value =
                        container.lend(m, |m, container| entry(m, container, &key).at(&place));
                    key.discard();
                    value
                })
            }
            ExprKind::Visited { .. }
            | ExprKind::Binary(BinaryOp::LazyAnd | BinaryOp::LazyOr, ..) => {
                let truth = self.boolean(expr);
                Box::new(move |m| truth(m).map(Value::Bool))
            }
            &ExprKind::Unary(op, ref inner) => {
                let inner = self.source(inner);
                Box::new(move |m| inner.lend(m, |_, value| unary(op, value).at(&place)))
            }
            ExprKind::Binary(BinaryOp::Add, ..) if expr.ty == Type::String => {
                let text = self.text(std::slice::from_ref(expr));
                Box::new(move |m| text.with(m, |m, text| m.new_string(text).at(&place)))
            }
            &ExprKind::Binary(op, ref left, ref right) => {
                let (left, right) = (self.source(left), self.source(right));
                Box::new(move |m| {
                    let (left, right) = (left.get(m)?, right.get(m)?);
                    m.binary(op, &left, &right).at(&place)
                })
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                let condition = self.operand::<bool>(condition);
                let (then, otherwise) = (self.source(then), self.source(otherwise));
                Box::new(move |m| if condition.get(m)? { &then } else { &otherwise }.get(m))
            }
            ExprKind::Cast(_) if let Some(global) = self.global_read(expr) => {
                Box::new(move |m| global.get(m))
            }
            ExprKind::Cast(inner) if self.always_fits(&inner.ty, &expr.ty) => self.value(inner),
            ExprKind::Cast(inner) => {
                let (inner, ty) = (self.source(inner), expr.ty.clone());
                let check = Check::new(&ty, self.model());
                Box::new(move |m| match inner.get(m)? {
                    value if check.surely_passes(&value) => Ok(value),
                    value => m.cast(value, &ty).at(&place),
                })
            }
            ExprKind::Builtin(Builtin::Container(ContainerOp::Shuffle), args)
                if self.in_script() =>
            {
                let args = self.sources(args);
                let shuffle = |m: &mut Machine, args: &[Value]| {
                    shuffled(Args(args).get(0), |items| m.random.shuffle_as_script(items))
                };
                Box::new(move |m| args.with(m, shuffle).at(&place))
            }
            ExprKind::Builtin(op, args) => {
                let ty = Rc::new(self.result_type(op, &expr.ty));
                self.finding_query(expr, &ty)
                    .unwrap_or_else(|| self.builtin(op, args, &ty, expr.loc))
            }
            ExprKind::Call(callee, args) => self.function_call(callee, args, expr.loc),
            ExprKind::Container(items) => {
                let (items, ty) = (self.sources(items), Rc::new(expr.ty.clone()));
                Box::new(move |m| {
                    items.with(m, |_, items| {
                        Ok(Value::collection(ty.clone(), items.iter().cloned()))
                    })
                })
            }
            ExprKind::Map(entries) => {
                let parts = self.sources(entries.iter().flat_map(|(key, value)| [key, value]));
                let ty = Rc::new(expr.ty.clone());
                Box::new(move |m| {
                    parts.with(m, |_, parts| {
                        let entries =
                            parts.as_chunks().0.iter().cloned().map(<(Value, Value)>::from);
                        Ok(Value::map(ty.clone(), entries))
                    })
                })
            }
            ExprKind::ContainerFrom(other) => {
                let (other, ty) = (self.source(other), Rc::new(expr.ty.clone()));
                Box::new(move |m| {
                    other.lend(m, |m, other| fitting_entries(m, other, &ty).at(&place))
                })
            }
            ExprKind::NewObject(class, values) => self.new_object(*class, values),
            &ExprKind::NewMatch(class) => Box::new(move |m| Ok(m.new_match(class))),
            ExprKind::ByMember { op, array, member, args } => {
                let args = self.sources([&**array].into_iter().chain(args));
                let (op, member, ty) = (op.clone(), member.clone(), Rc::new(expr.ty.clone()));
                Box::new(move |m| {
                    let result =
                        args.with(m, |m, args| m.by_member(&op, &args[0], &member, &args[1..]));
                    Ok(result.at(&place)?.with_type(&ty))
                })
            }
            ExprKind::ArrayMap(array, lambda) => self.array_map(array, lambda, &expr.ty),
            ExprKind::ArrayRemoveIf(array, lambda) => self.array_remove_if(array, lambda),
            ExprKind::IndexQuery(query) => self.index_query(query, &expr.ty, expr.loc),
            &ExprKind::Join { natural, ref left, ref right } => {
                let (sides, ty) = (self.sources([&**left, right]), Rc::new(expr.ty.clone()));
                Box::new(move |m| sides.with(m, |m, sides| m.join(natural, sides, &ty)).at(&place))
            }
            &ExprKind::IteratedMatches(iterated) => {
                Source::Slot(self.iterated_slot(IteratedUse::Matches(iterated))).into_code()
            }
            &ExprKind::IteratedCount(iterated) => {
                let slot = self.iterated_slot(IteratedUse::Count(iterated));
                Box::new(move |m| Ok(Value::Int(m.slot(slot).as_long().unwrap_or(0) as i32)))
            }
            ExprKind::Query(query) => crate::sequence::query(self, query, &expr.ty),
            ExprKind::Error => {
                Box::new(move |_| Err(Fault::new("this expression has errors").at(&place)))
            }
        }
    }

    /// Whether every value of type `from` is one of type `to`.
    pub(crate) fn always_fits(&self, from: &Type, to: &Type) -> bool {
        match (from.class(), to.class()) {
            (Some(from), Some(to)) => self.model().is_a(from, to),
            _ => from == to || matches!(to, Type::Any | Type::Dynamic),
        }
    }

    /// GrShell shows the directed edges that a script finds as a set of any edges.
    fn result_type(&self, op: &Builtin, checked: &Type) -> Type {
        let edges = |class| Type::Set(Type::Edge(class).into());
        let is_query = matches!(op, Builtin::Graph(_) | Builtin::Neighbours(_));
        if is_query && *checked == edges(ClassId::EDGE) && self.in_script() {
            edges(ClassId::AEDGE)
        } else {
            checked.clone()
        }
    }

    /// A built-in function or procedure. A procedure without a result gives null.
    pub(super) fn builtin(
        &mut self,
        op: &Builtin,
        args: &[Expr],
        ty: &Type,
        loc: Loc,
    ) -> Eval<Value> {
        let (args, place) = (self.sources(args), self.place(loc));
        let (op, ty) = (op.clone(), Rc::new(ty.clone()));
        Box::new(move |m| args.with(m, |m, args| builtins::apply(m, &op, args, &ty).at(&place)))
    }

    fn new_object(&mut self, class: ClassId, values: &[(AttrId, Expr)]) -> Eval<Value> {
        let values: Vec<_> = values
            .iter()
            .map(|(attr, value)| (Member::Attribute(*attr), self.source(value)))
            .collect();
        Box::new(move |m| {
            let object = Value::Object(m.new_object(class));
            for (member, value) in &values {
                let value = value.get(m)?;
                m.set_member(&object, member, value)?;
            }
            Ok(object)
        })
    }
}

/// A container of type `ty` with those entries of `other` that fit it.
fn fitting_entries(m: &Machine, other: &Value, ty: &Rc<Type>) -> Result<Value, Fault> {
    if let (Value::Map(map), Type::Map(domain, range)) = (other, &**ty) {
        let entries = map.items();
        let fitting =
            entries.iter().filter(|(key, value)| m.fits(key, domain) && m.fits(value, range));
        return Ok(Value::map(
            ty.clone(),
            fitting.map(|(key, value)| (key.share(), value.share())),
        ));
    }
    let items = other.to_vec().ok_or_else(|| expected("a container", other))?;
    Ok(Value::collection(ty.clone(), items.into_iter().filter(|item| m.fits(item, entry_type(ty)))))
}
