//! Conditions that compare two plain numbers. A search decides these itself, on any thread.

use std::cmp::Ordering;

use graphlet_analysis::ir::{
    AttrId, BinaryOp, Builtin, Expr, ExprKind, GraphOp, Member, Name, Type, UnaryOp,
};

use crate::compute::Compiler;
use crate::fault::{Fault, Place};
use crate::machine::Slot;
use crate::value::Value;

/// `E` tells where an element is: in a slot, or in a register of the search.
#[derive(Clone)]
pub(in crate::rules) struct Comparison<E> {
    pub(in crate::rules) terms: [Term<E>; 2],
    /// Whether it holds if the first term is less, equal, greater, or either is NaN.
    holds: [bool; 4],
    /// Whether the words are the bits of doubles.
    is_real: bool,
    /// What each term reads of its element, for the fault if that is null.
    reads: [Name; 2],
    pub(in crate::rules) place: Place,
}

#[derive(Clone, Copy)]
pub(in crate::rules) enum Term<E> {
    Const(i64),
    Variable(Slot),
    Attribute(E, AttrId),
    UniqueId(E),
}

/// The comparison of an integer attribute with a constant, as a range that may wrap around.
pub(in crate::rules) struct Within<E> {
    pub(in crate::rules) owner: E,
    pub(in crate::rules) attribute: AttrId,
    first: i64,
    /// How far the last number lies from the first.
    span: u64,
}

impl<E> Within<E> {
    #[inline(always)]
    pub(in crate::rules) fn holds_for(&self, word: i64) -> bool {
        word.wrapping_sub(self.first) as u64 <= self.span
    }
}

impl Comparison<Slot> {
    pub(super) fn of(c: &mut Compiler, condition: &Expr) -> Option<Self> {
        let (op, left, right) = match &condition.kind {
            ExprKind::Binary(op, left, right) => (*op, &**left, Some(&**right)),
            ExprKind::Unary(UnaryOp::Not, inner) => (BinaryOp::Equal, &**inner, None),
            _ => (BinaryOp::NotEqual, condition, None),
        };
        let holds = match op {
            BinaryOp::Less => [true, false, false, false],
            BinaryOp::LessEqual => [true, true, false, false],
            BinaryOp::Equal => [false, true, false, false],
            BinaryOp::NotEqual => [true, false, true, true],
            BinaryOp::GreaterEqual => [false, true, true, false],
            BinaryOp::Greater => [false, false, true, false],
            _ => return None,
        };
        let is_real = Width::of(&left.ty)?.is_real();
        if right.is_some_and(|right| Width::of(&right.ty).map(Width::is_real) != Some(is_real)) {
            return None;
        }
        let terms = [term(c, left)?, right.map_or(Some(Term::Const(0)), |right| term(c, right))?];
        let reads = terms.map(|term| match term {
            Term::Attribute(_, attribute) => c.model().attribute(attribute).name.clone(),
            _ => "uniqueof".into(),
        });
        Some(Comparison { terms, holds, is_real, reads, place: c.place(condition.loc) })
    }

    /// The same comparison with its elements elsewhere. None if one of them is not to be had.
    pub(in crate::rules) fn relocated<E>(
        &self,
        locate: impl Fn(Slot) -> Option<E>,
    ) -> Option<Comparison<E>> {
        let [left, right] = self.terms.map(|term| {
            Some(match term {
                Term::Const(word) => Term::Const(word),
                Term::Variable(slot) => Term::Variable(slot),
                Term::Attribute(slot, attribute) => Term::Attribute(locate(slot)?, attribute),
                Term::UniqueId(slot) => Term::UniqueId(locate(slot)?),
            })
        });
        let Comparison { holds, is_real, reads, place, .. } = self.clone();
        Some(Comparison { terms: [left?, right?], holds, is_real, reads, place })
    }
}

impl<E: Copy> Comparison<E> {
    pub(in crate::rules) fn within(&self) -> Option<Within<E>> {
        let [Term::Attribute(owner, attribute), Term::Const(bound)] = self.terms else {
            return None;
        };
        let (first, last) = match self.holds {
            _ if self.is_real => return None,
            [true, false, true, _] => (bound.wrapping_add(1), bound.wrapping_sub(1)),
            [true, equal, false, _] => (i64::MIN, bound.checked_sub((!equal).into())?),
            [false, equal, true, _] => (bound.checked_add((!equal).into())?, i64::MAX),
            _ => (bound, bound),
        };
        Some(Within { owner, attribute, first, span: last.wrapping_sub(first) as u64 })
    }

    /// The fault for a term whose element is null.
    #[cold]
    pub(in crate::rules) fn null_fault(&self, term: usize) -> Fault {
        Fault::new(format!("cannot access `{}` of null", self.reads[term])).at(&self.place)
    }

    #[inline(always)]
    pub(in crate::rules) fn holds_for(&self, left: i64, right: i64) -> bool {
        let order = match self.is_real {
            true => f64::from_bits(left as u64).partial_cmp(&f64::from_bits(right as u64)),
            false => Some(left.cmp(&right)),
        };
        self.holds[order.map_or(3, |order: Ordering| (order as isize + 1) as usize)]
    }
}

impl Term<Slot> {
    /// A boolean or a number, coded as the store codes it.
    #[inline]
    pub(in crate::rules) fn word_of(value: &Value) -> i64 {
        match *value {
            Value::Int(number) => number.into(),
            Value::Bool(truth) => truth.into(),
            Value::Float(number) => f64::from(number).to_bits() as i64,
            Value::Double(number) => number.to_bits() as i64,
            _ => value.as_long().unwrap_or(0),
        }
    }
}

/// A cast up this list changes no word, unless it crosses from integers to fractions.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Width {
    Boolean,
    Byte,
    Short,
    Int,
    Long,
    Float,
    Double,
}

impl Width {
    fn of(ty: &Type) -> Option<Width> {
        Some(match ty {
            Type::Boolean => Width::Boolean,
            Type::Byte => Width::Byte,
            Type::Short => Width::Short,
            Type::Int | Type::Enum(_) => Width::Int,
            Type::Long => Width::Long,
            Type::Float => Width::Float,
            Type::Double => Width::Double,
            _ => return None,
        })
    }

    fn is_real(self) -> bool {
        self >= Width::Float
    }
}

fn term(c: &mut Compiler, mut expr: &Expr) -> Option<Term<Slot>> {
    while let ExprKind::Cast(inner) = &expr.kind {
        let (from, to) = (Width::of(&inner.ty)?, Width::of(&expr.ty)?);
        if from > to || from.is_real() != to.is_real() {
            return None;
        }
        expr = inner;
    }
    let mut element = |owner: &Expr| match (&owner.kind, &owner.ty) {
        (&ExprKind::Local(local), Type::Node(_) | Type::Edge(_)) => Some(c.slot(local)),
        _ => None,
    };
    Some(match &expr.kind {
        ExprKind::Const(constant) => Term::Const(Term::word_of(&constant.into())),
        ExprKind::Member(owner, Member::Attribute(attribute)) => {
            Term::Attribute(element(owner)?, *attribute)
        }
        ExprKind::Builtin(Builtin::Graph(GraphOp::UniqueOf), args) => {
            Term::UniqueId(element(args.first()?)?)
        }
        &ExprKind::Local(local) => Term::Variable(c.slot(local)),
        _ => return None,
    })
}
