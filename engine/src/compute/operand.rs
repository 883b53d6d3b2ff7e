//! The inputs of compiled code. Constants, variables and attributes are read without a call.

use graphlet_analysis::ir::{AttrId, Expr, ExprKind, Member, Type};
use smallvec::SmallVec;

use super::check::GlobalRead;
use super::{Compiler, Eval, Scalar};
use crate::fault::{Blame, Fault, Place};
use crate::graph::Elem;
use crate::machine::{Machine, Slot};
use crate::value::Value;

/// An unboxed input.
pub(crate) enum Operand<T> {
    Const(T),
    Slot(Slot, Place),
    /// An attribute of the node or edge in a slot.
    Attribute(Slot, AttrId, Place),
    Code(Eval<T>),
}

impl<T: Scalar> Operand<T> {
    #[inline(always)]
    pub(crate) fn get(&self, m: &mut Machine) -> Result<T, Fault> {
        match self {
            Operand::Const(constant) => Ok(*constant),
            Operand::Slot(slot, place) => T::read(m.slot(*slot)).at(place),
            Operand::Attribute(slot, attr, place) => m.scalar_attribute(*slot, *attr).at(place),
            Operand::Code(code) => code(m),
        }
    }

    pub(super) fn into_code(self) -> Eval<T> {
        match self {
            Operand::Code(code) => code,
            operand => Box::new(move |m| operand.get(m)),
        }
    }
}

/// An input of any type.
pub(crate) enum Source {
    Const(Value),
    Slot(Slot),
    Global(Box<GlobalRead>),
    Int(Eval<i32>),
    Code(Eval<Value>),
}

impl Source {
    #[inline(always)]
    pub(crate) fn get(&self, m: &mut Machine) -> Result<Value, Fault> {
        match self {
            Source::Const(constant) => Ok(constant.share()),
            Source::Slot(slot) => Ok(m.slot(*slot).share()),
            Source::Global(global) => global.get(m),
            Source::Int(code) => code(m).map(Value::Int),
            Source::Code(code) => code(m),
        }
    }

    /// Whether reading it has no effect, and no fault unless [`Source::peek`] gives nothing that fits.
    pub(crate) fn is_variable(&self) -> bool {
        match self {
            Source::Global(global) => global.is_of_element(),
            _ => matches!(self, Source::Const(_) | Source::Slot(_)),
        }
    }

    /// The element that a variable holds, whatever its class, and even if it is deleted. A global
    /// gives none before this code has first read it.
    #[inline(always)]
    pub(crate) fn peek(&self, m: &Machine) -> Option<Elem> {
        match self {
            &Source::Slot(slot) => m.slot(slot).as_elem(),
            Source::Global(global) => global.peek(m),
            _ => None,
        }
    }

    /// Puts the value on the stack. A node or an `int` goes there straight from a register.
    #[inline(always)]
    pub(crate) fn push(&self, m: &mut Machine) -> Result<(), Fault> {
        let node = match self {
            &Source::Slot(slot) if let &Value::Node(node) = m.slot(slot) => Some(node),
            Source::Global(global) => global.node(m),
            Source::Int(code) => {
                let number = code(m)?;
                m.stack.extend([number].into_iter().map(Value::Int));
                return Ok(());
            }
            _ => None,
        };
        match node {
            Some(node) => m.stack.extend([node].into_iter().map(Value::Node)),
            None => {
                let value = self.get(m)?;
                m.stack.push(value);
            }
        }
        Ok(())
    }

    /// Lends the value to `read`, which spares a variable's container the counting of references.
    #[inline(always)]
    pub(super) fn lend<T>(
        &self,
        m: &mut Machine,
        read: impl FnOnce(&Machine, &Value) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let computed;
        let value = match self {
            Source::Const(constant) => constant,
            Source::Slot(slot) => m.slot(*slot),
            _ => {
                computed = self.get(m)?;
                &computed
            }
        };
        read(m, value)
    }

    pub(super) fn into_code(self) -> Eval<Value> {
        match self {
            Source::Code(code) => code,
            source => Box::new(move |m| source.get(m)),
        }
    }
}

/// The arguments of a call.
pub(super) struct Sources(pub(super) Box<[Source]>);

impl Sources {
    /// Evaluates them from left to right for `call`.
    #[inline(always)]
    pub(super) fn with<T>(
        &self,
        m: &mut Machine,
        call: impl FnOnce(&mut Machine, &[Value]) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let mut values = SmallVec::<[Value; 4]>::new();
        for source in &self.0 {
            values.push(source.get(m)?);
        }
        let result = call(m, &values);
        while let Some(value) = values.pop() {
            value.discard();
        }
        result
    }
}

impl Compiler<'_> {
    pub(crate) fn operand<T: Scalar>(&mut self, expr: &Expr) -> Operand<T> {
        let place = self.place(expr.loc);
        match &expr.kind {
            ExprKind::Const(constant) if let Ok(constant) = T::read(&constant.into()) => {
                Operand::Const(constant)
            }
            &ExprKind::Local(local) => Operand::Slot(self.slot(local), place),
            ExprKind::Member(owner, Member::Attribute(attr))
                if let (ExprKind::Local(local), Type::Node(_) | Type::Edge(_)) =
                    (&owner.kind, &owner.ty)
                    && T::is_stored_as(&expr.ty) =>
            {
                Operand::Attribute(self.slot(*local), *attr, place)
            }
            _ => Operand::Code(self.descend(|c| {
                T::specialised(c, expr).unwrap_or_else(|| {
                    let code = c.general(expr);
                    Box::new(move |m| {
                        let value = code(m)?;
                        let scalar = T::read(&value).at(&place);
                        value.discard();
                        scalar
                    })
                })
            })),
        }
    }

    pub(crate) fn source(&mut self, expr: &Expr) -> Source {
        fn boxed<T: Scalar + Into<Value>>(c: &mut Compiler, expr: &Expr) -> Option<Eval<Value>> {
            let code = T::specialised(c, expr)?;
            Some(Box::new(move |m| code(m).map(T::into)))
        }
        match (&expr.kind, &expr.ty) {
            (ExprKind::Const(constant), _) => Source::Const(constant.into()),
            (&ExprKind::Local(local), _) => Source::Slot(self.slot(local)),
            (ExprKind::Cast(inner), ty) if ty.is_element() && self.always_fits(&inner.ty, ty) => {
                self.source(inner)
            }
            _ if let Some(global) = self.global_read(expr) => Source::Global(global.into()),
            (_, Type::Int) => Source::Int(self.int(expr)),
            (_, ty) => Source::Code(self.descend(|c| {
                let specialised = match ty {
                    Type::Boolean => boxed::<bool>(c, expr),
                    Type::Long => boxed::<i64>(c, expr),
                    Type::Float => boxed::<f32>(c, expr),
                    Type::Double => boxed::<f64>(c, expr),
                    _ => None,
                };
                specialised.unwrap_or_else(|| c.general(expr))
            })),
        }
    }

    pub(super) fn sources<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Sources {
        Sources(exprs.into_iter().map(|expr| self.source(expr)).collect())
    }
}
