//! Conversions to a type that is known in advance, with the common case of "it fits" made cheap.

use std::mem::{Discriminant, discriminant};

use graphlet_analysis::ir::{ClassId, ClassSet, Expr, ExprKind, Model, Type};

use super::Compiler;
use super::convert::is_unboxed;
use crate::fault::{Blame, Fault, Place};
use crate::globals::Global;
use crate::graph::Elem;
use crate::machine::Machine;
use crate::value::Value;

pub(super) struct Check {
    ty: Type,
    /// The classes of the nodes and edges that fit.
    classes: ClassSet,
    /// The variant of [`Value`] that always fits, if there is one.
    variant: Option<Discriminant<Value>>,
}

impl Check {
    pub(super) fn new(ty: &Type, model: &Model) -> Check {
        let classes = match *ty {
            Type::Node(class) | Type::Edge(class) => model.class(class).descendants.clone(),
            Type::Any | Type::Dynamic => (0..model.classes.len()).map(ClassId::new).collect(),
            _ => ClassSet::default(),
        };
        let variant =
            (!matches!(ty, Type::Enum(_))).then(|| discriminant(&Value::default_of(ty, model)));
        Check { ty: ty.clone(), classes, variant }
    }

    /// False if only [`Check::convert`] can tell.
    #[inline(always)]
    pub(super) fn surely_passes(&self, value: &Value) -> bool {
        match value {
            Value::Node(elem) | Value::Edge(elem) => self.classes.contains(elem.class()),
            _ => self.variant == Some(discriminant(value)) || matches!(self.ty, Type::Dynamic),
        }
    }

    #[inline(never)]
    pub(super) fn convert(&self, m: &Machine, value: Value) -> Result<Value, Fault> {
        m.convert(value, &self.ty)
    }
}

/// A read of a global, which gives a value of the type that the reader expects.
pub(crate) struct GlobalRead {
    global: Global,
    check: Check,
    /// What it gives while the global is null.
    unset: Option<Value>,
    place: Place,
}

impl GlobalRead {
    pub(super) fn is_of_element(&self) -> bool {
        self.check.ty.is_element()
    }

    #[inline(always)]
    pub(super) fn peek(&self, m: &Machine) -> Option<Elem> {
        self.global.peek(&m.globals)?.as_elem()
    }

    /// The global's node, in the common case that it holds a living one that fits.
    #[inline(always)]
    pub(super) fn node(&self, m: &Machine) -> Option<Elem> {
        let &Value::Node(node) = self.global.peek(&m.globals)? else { return None };
        (self.check.classes.contains(node.class()) && m.store.is_alive(node)).then_some(node)
    }

    #[inline(never)]
    pub(super) fn get(&self, m: &mut Machine) -> Result<Value, Fault> {
        let id = self.global.id(&mut m.globals);
        let held = m.globals.value(id);
        if held.as_elem().is_none() && !held.is_null() && self.check.surely_passes(held) {
            return Ok(held.share());
        }
        match (m.global(id), &self.unset) {
            (Value::Null, Some(unset)) => Ok(unset.share()),
            (value, _) => self.check.convert(m, value).at(&self.place),
        }
    }
}

impl Compiler<'_> {
    /// For a global, or the cast of an untyped one.
    pub(super) fn global_read(&self, expr: &Expr) -> Option<GlobalRead> {
        let (name, unset) = match &expr.kind {
            ExprKind::Global(name) => {
                (name, is_unboxed(&expr.ty).then(|| Value::default_of(&expr.ty, self.model())))
            }
            ExprKind::Cast(inner) if inner.ty == Type::Dynamic && expr.ty != Type::String => {
                let ExprKind::Global(name) = &inner.kind else { return None };
                // As a condition, a global that is not set is false.
                (name, (expr.ty == Type::Boolean).then_some(Value::Bool(false)))
            }
            _ => return None,
        };
        let check = Check::new(&expr.ty, self.model());
        Some(GlobalRead { global: Global::new(name), check, unset, place: self.place(expr.loc) })
    }
}
