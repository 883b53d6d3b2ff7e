//! The types that compiled code passes unboxed, and their arithmetic, which is C#'s.

use graphlet_analysis::ir::{AttrId, BinaryOp, Expr, Type};

use super::{Compiler, Eval};
use crate::builtins::expected;
use crate::fault::Fault;
use crate::graph::{Elem, Store};
use crate::value::Value;

pub(crate) trait Scalar: Copy + 'static {
    /// Widens a narrower number.
    fn read(value: &Value) -> Result<Self, Fault>;

    /// Whether [`Scalar::attribute`] reads attributes of this type.
    fn is_stored_as(ty: &Type) -> bool;

    fn attribute(store: &Store, owner: Elem, attr: AttrId) -> Result<Self, Fault>;

    /// Code for `expr` that never boxes its result, if there is such code.
    fn specialised(compiler: &mut Compiler, expr: &Expr) -> Option<Eval<Self>>;
}

pub(crate) trait Number: Scalar + PartialOrd + Into<Value> {
    const TYPE: Type;
    const ZERO: Self;
    const ONE: Self;
    const MIN: Self;
    const MAX: Self;

    fn add(self, other: Self) -> Self;
    fn multiply(self, other: Self) -> Self;
    fn negate(self) -> Self;

    /// Any arithmetic or bitwise operator. Inlined, so a constant `op` costs nothing.
    fn apply(op: BinaryOp, left: Self, right: Self) -> Result<Self, Fault>;

    /// An explicit cast from a number or enum item.
    fn cast(value: &Value) -> Option<Self>;
}

/// A comparison operator. None for any other.
#[inline(always)]
pub(super) fn compare<T: PartialOrd>(op: BinaryOp, left: T, right: T) -> Option<bool> {
    Some(match op {
        BinaryOp::Equal | BinaryOp::StructuralEqual => left == right,
        BinaryOp::NotEqual => left != right,
        BinaryOp::Less => left < right,
        BinaryOp::LessEqual => left <= right,
        BinaryOp::Greater => left > right,
        BinaryOp::GreaterEqual => left >= right,
        _ => return None,
    })
}

impl Scalar for bool {
    #[inline(always)]
    fn read(value: &Value) -> Result<bool, Fault> {
        if let &Value::Bool(truth) = value { Ok(truth) } else { Err(expected("a boolean", value)) }
    }

    fn is_stored_as(ty: &Type) -> bool {
        *ty == Type::Boolean
    }

    #[inline(always)]
    fn attribute(store: &Store, owner: Elem, attr: AttrId) -> Result<bool, Fault> {
        store.integer(owner, attr).map(|word| word != 0)
    }

    fn specialised(compiler: &mut Compiler, expr: &Expr) -> Option<Eval<bool>> {
        compiler.specialised_boolean(expr)
    }
}

impl Scalar for Elem {
    #[inline(always)]
    fn read(value: &Value) -> Result<Elem, Fault> {
        value.as_elem().ok_or_else(|| expected("a node or edge", value))
    }

    fn is_stored_as(ty: &Type) -> bool {
        matches!(ty, Type::Node(_) | Type::Edge(_))
    }

    fn attribute(store: &Store, owner: Elem, attr: AttrId) -> Result<Elem, Fault> {
        Elem::read(&store.attribute(owner, attr)?)
    }

    fn specialised(_: &mut Compiler, _: &Expr) -> Option<Eval<Elem>> {
        None
    }
}

macro_rules! scalar_number {
    ($number:ty, $variant:ident, $name:literal, $narrower:pat, $load:ident: $stored:pat, $compile:ident) => {
        impl Scalar for $number {
            #[inline(always)]
            fn read(value: &Value) -> Result<Self, Fault> {
                #[inline(never)]
                fn widen(value: &Value) -> Result<$number, Fault> {
                    use Value::*;
                    let number = <$number>::cast(value).filter(|_| matches!(value, $narrower));
                    number.ok_or_else(|| expected($name, value))
                }
                if let &Value::$variant(number) = value { Ok(number) } else { widen(value) }
            }

            fn is_stored_as(ty: &Type) -> bool {
                use Type::*;
                matches!(ty, $stored)
            }

            #[inline(always)]
            fn attribute(store: &Store, owner: Elem, attr: AttrId) -> Result<Self, Fault> {
                store.$load(owner, attr).map(|number| number as Self)
            }

            fn specialised(compiler: &mut Compiler, expr: &Expr) -> Option<Eval<Self>> {
                compiler.$compile(expr)
            }
        }
    };
}

scalar_number!(i32, Int, "an int", Byte(_) | Short(_) | Enum(..), integer: Byte | Short | Int | Enum(_), specialised_int);
scalar_number!(i64, Long, "a long", Byte(_) | Short(_) | Enum(..) | Int(_), integer: Long, specialised_number);
scalar_number!(f32, Float, "a float", Byte(_) | Short(_) | Enum(..) | Int(_) | Long(_), real: Float, specialised_number);
scalar_number!(f64, Double, "a number", Byte(_) | Short(_) | Enum(..) | Int(_) | Long(_) | Float(_), real: Float | Double, specialised_number);

macro_rules! integer {
    ($number:ty, $unsigned:ty, $variant:ident) => {
        impl Number for $number {
            const TYPE: Type = Type::$variant;
            const ZERO: Self = 0;
            const ONE: Self = 1;
            const MIN: Self = <$number>::MIN;
            const MAX: Self = <$number>::MAX;

            fn add(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            fn multiply(self, other: Self) -> Self {
                self.wrapping_mul(other)
            }

            fn negate(self) -> Self {
                self.wrapping_neg()
            }

            #[inline(always)]
            fn apply(op: BinaryOp, left: Self, right: Self) -> Result<Self, Fault> {
                Ok(match op {
                    BinaryOp::Add => left.add(right),
                    BinaryOp::Subtract => left.wrapping_sub(right),
                    BinaryOp::Multiply => left.multiply(right),
                    BinaryOp::Divide => {
                        left.checked_div(right).ok_or_else(|| bad_division(right == 0))?
                    }
                    BinaryOp::Remainder => {
                        left.checked_rem(right).ok_or_else(|| bad_division(right == 0))?
                    }
                    BinaryOp::And => left & right,
                    BinaryOp::Or => left | right,
                    BinaryOp::Xor => left ^ right,
                    BinaryOp::ShiftLeft => left.wrapping_shl(right as u32),
                    BinaryOp::ShiftRight => left.wrapping_shr(right as u32),
                    BinaryOp::UnsignedShiftRight => {
                        (left as $unsigned).wrapping_shr(right as u32) as Self
                    }
                    _ => return Err(Fault::new("this operator does not take integers")),
                })
            }

            /// A fraction that is out of range gives the smallest integer, as on .NET Framework.
            #[inline]
            fn cast(value: &Value) -> Option<Self> {
                value.as_long().map(|number| number as Self).or_else(|| {
                    let number = value.as_double()?;
                    let fits = number.abs() < -(<$number>::MIN as f64);
                    Some(if fits { number as Self } else { <$number>::MIN })
                })
            }
        }
    };
}

integer!(i32, u32, Int);
integer!(i64, u64, Long);

#[cold]
fn bad_division(by_zero: bool) -> Fault {
    Fault::new(if by_zero { "division by zero" } else { "the division overflows" })
}

macro_rules! fraction {
    ($number:ty, $variant:ident) => {
        impl Number for $number {
            const TYPE: Type = Type::$variant;
            const ZERO: Self = 0.0;
            const ONE: Self = 1.0;
            const MIN: Self = <$number>::MIN;
            const MAX: Self = <$number>::MAX;

            fn add(self, other: Self) -> Self {
                self + other
            }

            fn multiply(self, other: Self) -> Self {
                self * other
            }

            fn negate(self) -> Self {
                -self
            }

            #[inline(always)]
            fn apply(op: BinaryOp, left: Self, right: Self) -> Result<Self, Fault> {
                Ok(match op {
                    BinaryOp::Add => left + right,
                    BinaryOp::Subtract => left - right,
                    BinaryOp::Multiply => left * right,
                    BinaryOp::Divide => left / right,
                    BinaryOp::Remainder => left % right,
                    _ => return Err(Fault::new("this operator does not take fractions")),
                })
            }

            #[inline]
            fn cast(value: &Value) -> Option<Self> {
                value.as_double().map(|number| number as Self)
            }
        }
    };
}

fraction!(f32, Float);
fraction!(f64, Double);
