//! Code that changes a variable, a member or a container.

use graphlet_analysis::ir::{
    AttrId, BinaryOp, Combine, Expr, ExprKind, LocalId, Member, Target, Type, UpdateOp,
};
use smallvec::SmallVec;

use super::check::Check;
use super::convert::is_unboxed;
use super::{Assign, Compiler, Eval, Scalar, Source};
use crate::builtins::containers::{self, Undo, entry_type};
use crate::fault::Fault;
use crate::globals::Global;
use crate::graph::Elem;
use crate::machine::{Machine, Slot};
use crate::value::Value;

/// A local that is given values by a loop, a lambda or a call.
pub(crate) struct Variable {
    slot: Slot,
    /// None if every value that it gets is known to fit.
    check: Option<Check>,
}

impl Variable {
    #[inline(always)]
    pub(crate) fn set(&self, m: &mut Machine, value: Value) -> Result<(), Fault> {
        match &self.check {
            Some(check) if !check.surely_passes(&value) => {
                m.set_slot(self.slot, check.convert(m, value)?)
            }
            _ => m.set_slot(self.slot, value),
        }
        Ok(())
    }
}

/// Where a container is that is changed in place.
enum Holder {
    Member(Source, Member),
    Other(Source),
}

impl Holder {
    /// `undo` is asked before `edit`, if a transaction must be able to take the change back.
    #[inline(always)]
    fn edit<T>(
        &self,
        m: &mut Machine,
        undo: impl FnOnce(&Value) -> Undo,
        edit: impl FnOnce(&Machine, &Value) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        match self {
            Holder::Other(container) => container.lend(m, edit),
            Holder::Member(owner, member) => {
                let owner = owner.get(m)?;
                m.edit_member(&owner, member, |m, container, logged| {
                    let undo = logged.then(|| undo(container));
                    let result = edit(m, container)?;
                    undo.into_iter().for_each(|undo| m.store.log_undo(undo));
                    Ok(result)
                })
            }
        }
    }
}

/// The type of the values that `container[key]` reads.
fn range_type(container: &Type) -> &Type {
    if let Type::Map(_, range) = container { range } else { entry_type(container) }
}

/// Converts the arguments of `add` for a container whose type the checker did not know.
fn converted(
    m: &Machine,
    container: &Value,
    args: &[Value],
) -> Result<SmallVec<[Value; 2]>, Fault> {
    let ty = container.container_type().map_or(&Type::Dynamic, |ty| ty);
    let second = if let Type::Map(_, range) = ty { range } else { &Type::Int };
    args.iter().zip([entry_type(ty), second]).map(|(arg, ty)| m.convert(arg.share(), ty)).collect()
}

impl Compiler<'_> {
    /// For values of type `from`.
    pub(crate) fn variable(&mut self, local: LocalId, from: &Type) -> Variable {
        let ty = self.local_type(local);
        Variable {
            slot: self.slot(local),
            check: (!self.always_fits(from, ty)).then(|| Check::new(ty, self.model())),
        }
    }

    /// Converts the value to the target's type, or faults.
    pub(crate) fn assign(&mut self, target: &Target) -> Assign {
        match target {
            &Target::Local(local) => {
                let variable = self.variable(local, &Type::Dynamic);
                Box::new(move |m, value| variable.set(m, value))
            }
            Target::Global(name) => {
                let global = Global::new(name);
                Box::new(move |m, value| {
                    global.set(m, value);
                    Ok(())
                })
            }
            Target::Member(owner, member) => {
                let (owner, member) = (self.source(owner), member.clone());
                Box::new(move |m, value| {
                    owner.get(m).and_then(|owner| m.set_member(&owner, &member, value))
                })
            }
            Target::Indexed(container, key) => {
                let (holder, key) = (self.holder(container), self.source(key));
                Box::new(move |m, value| {
                    let key = key.get(m)?;
                    let undo = |container: &Value| containers::undo_of_entry(container, &key);
                    holder.edit(m, undo, |m, container| {
                        let ty =
                            container.container_type().map_or(&Type::Dynamic, |ty| range_type(ty));
                        containers::set_entry(container, key.share(), m.convert(value, ty)?)
                    })
                })
            }
            Target::Visited { element, flag } => {
                let (element, flag) = (self.operand::<Elem>(element), self.operand::<i32>(flag));
                Box::new(move |m, value| {
                    let (element, flag) = (element.get(m)?, flag.get(m)?);
                    m.store.set_visited(element, flag, bool::read(&value)?)
                })
            }
            Target::NameOf(owner) => {
                let owner = self.source(owner.as_ref().unwrap_or(&untyped(ExprKind::CurrentGraph)));
                Box::new(move |m, name| owner.get(m).and_then(|owner| m.set_name(&owner, &name)))
            }
        }
    }

    pub(super) fn assignment(&mut self, target: &Target, value: &Expr) -> Eval<()> {
        if let ExprKind::Member(owner, member) = &value.kind
            && self.in_sequence
            && !is_unboxed(&value.ty)
        {
            return self.copying_assignment(target, owner, member);
        }
        match target {
            &Target::Local(local) => {
                let (value, variable) = (self.source(value), self.variable(local, &value.ty));
                return match (value, variable) {
                    (Source::Int(code), Variable { slot, check: None }) => Box::new(move |m| {
                        code(m).map(|number| m.set_slot(slot, Value::Int(number)))
                    }),
                    (value, variable) => {
                        Box::new(move |m| value.get(m).and_then(|value| variable.set(m, value)))
                    }
                };
            }
            Target::Member(owner, Member::Attribute(attr))
                if let (&ExprKind::Local(local), Type::Node(_) | Type::Edge(_)) =
                    (&owner.kind, &owner.ty)
                    && self.model().attribute(*attr).ty == value.ty
                    && let Some(code) = self.scalar_assignment(local, *attr, value) =>
            {
                return code;
            }
            _ => {}
        }
        let (value, assign) = (self.source(value), self.assign(target));
        Box::new(move |m| value.get(m).and_then(|value| assign(m, value)))
    }

    /// A sequence takes a copy of an attribute's container, so that it cannot change the graph by it.
    fn copying_assignment(&mut self, target: &Target, owner: &Expr, member: &Member) -> Eval<()> {
        let (owner, member, assign) = (self.source(owner), member.clone(), self.assign(target));
        Box::new(move |m| {
            let value = owner.lend(m, |m, owner| {
                let value = m.member(owner, &member)?;
                Ok(if m.is_lasting(owner) { value.into_unshared() } else { value })
            })?;
            assign(m, value)
        })
    }

    fn scalar_assignment(
        &mut self,
        owner: LocalId,
        attr: AttrId,
        value: &Expr,
    ) -> Option<Eval<()>> {
        macro_rules! store {
            ($scalar:ty, $set:ident) => {{
                let (slot, value) = (self.slot(owner), self.operand::<$scalar>(value));
                Some(Box::new(move |m| {
                    let value = value.get(m)?;
                    m.store.$set(m.owner_in(slot, attr)?, attr, value.into())
                }))
            }};
        }
        match value.ty {
            Type::Boolean => store!(bool, set_integer),
            Type::Int | Type::Enum(_) => store!(i32, set_integer),
            Type::Long => store!(i64, set_integer),
            Type::Double => store!(f64, set_real),
            _ => None,
        }
    }

    pub(super) fn update(&mut self, container: &Target, op: UpdateOp, args: &[Expr]) -> Eval<()> {
        let unchecked = op == UpdateOp::Add && self.read_back(container).ty == Type::Dynamic;
        let holder = self.holder(container);
        if let (&Holder::Other(Source::Slot(slot)), UpdateOp::Add, [item], false) =
            (&holder, op, args, unchecked)
        {
            let item = self.source(item);
            return Box::new(move |m| {
                let item = item.get(m)?;
                containers::append(m.slot(slot), item)
            });
        }
        let args = self.sources(args);
        Box::new(move |m| {
            args.with(m, |m, args| {
                if op == UpdateOp::AddAll {
                    m.reserve(
                        args.iter().filter_map(Value::size).sum::<usize>() * size_of::<Value>(),
                    )?;
                }
                let undo = |container: &Value| containers::undo_of_update(container, op, args);
                holder.edit(m, undo, |m, container| match unchecked {
                    true => containers::update(container, op, &converted(m, container, args)?),
                    false => containers::update(container, op, args),
                })
            })
        })
    }

    pub(super) fn compound(
        &mut self,
        target: &Target,
        op: BinaryOp,
        value: &Expr,
        changed: Option<&(Combine, Target)>,
    ) -> Eval<()> {
        let (holder, value) = (self.holder(target), self.source(value));
        let changed = changed.map(|(combine, target)| (*combine, self.assign(target)));
        Box::new(move |m| {
            let value = value.get(m)?;
            m.reserve(value.size().unwrap_or(0) * size_of::<Value>())?;
            let has_changed = holder.edit(m, containers::undo_of_whole, |_, container| {
                containers::combine_in_place(op, container, &value)
            })?;
            match (&changed, has_changed) {
                (None, _) | (Some((Combine::Or, _)), false) | (Some((Combine::And, _)), true) => {
                    Ok(())
                }
                (Some((_, assign)), _) => assign(m, has_changed.into()),
            }
        })
    }

    fn holder(&mut self, target: &Target) -> Holder {
        match target {
            Target::Member(owner, member) => Holder::Member(self.source(owner), member.clone()),
            _ => Holder::Other(self.source(&self.read_back(target))),
        }
    }

    /// The expression that reads a target.
    fn read_back(&self, target: &Target) -> Expr {
        match target {
            &Target::Local(local) => Expr::new(
                ExprKind::Local(local),
                self.local_type(local).clone(),
                Default::default(),
            ),
            Target::Global(name) => untyped(ExprKind::Global(name.clone())),
            Target::Member(owner, member) => {
                let mut read = untyped(ExprKind::Member(owner.clone().into(), member.clone()));
                if let &Member::Attribute(attr) = member {
                    read.ty = self.model().attribute(attr).ty.clone();
                }
                read
            }
            Target::Indexed(container, key) => {
                untyped(ExprKind::Indexed(self.read_back(container).into(), key.clone().into()))
            }
            Target::Visited { .. } | Target::NameOf(_) => untyped(ExprKind::Error),
        }
    }
}

fn untyped(kind: ExprKind) -> Expr {
    Expr { kind, ty: Type::Dynamic, loc: Default::default() }
}
