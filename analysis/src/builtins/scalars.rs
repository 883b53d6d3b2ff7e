//! Built-ins on numbers, strings and values of any type.

use std::f64::consts;

use super::{Op, Receiver, Shape::*, Table};
use crate::ir::{Builtin, Const, ContainerOp, MathOp, StringOp};

pub(super) fn declare(table: &mut Table) {
    math(table);
    constants(table);
    strings(table);
    values(table);
}

fn math(table: &mut Table) {
    for (name, op, doc) in [
        ("Math::min", MathOp::Min, "The smaller of two numbers."),
        ("Math::max", MathOp::Max, "The greater of two numbers."),
    ] {
        table.function(name, op, SameAs(0)).param("a", Number).param("b", Number).doc(doc);
    }
    table
        .function("Math::abs", MathOp::Abs, SameAs(0))
        .param("x", Number)
        .doc("`x` without its sign.");
    for (name, op, doc) in [
        ("Math::ceil", MathOp::Ceil, "`x` rounded up to a whole number."),
        ("Math::floor", MathOp::Floor, "`x` rounded down to a whole number."),
        (
            "Math::round",
            MathOp::Round,
            "The whole number nearest to `x`. A tie goes to the even one.",
        ),
        ("Math::truncate", MathOp::Truncate, "`x` without its fraction."),
        ("Math::sqr", MathOp::Sqr, "`x` times itself."),
        ("Math::sqrt", MathOp::Sqrt, "The square root of `x`."),
        ("Math::pow", MathOp::Pow, "Euler's number raised to `x`."),
        ("Math::log", MathOp::Log, "The natural logarithm of `x`."),
        ("Math::sgn", MathOp::Sgn, "-1, 0 or 1, as `x` is below, at or above zero."),
        ("Math::sin", MathOp::Sin, "The sine of an angle in radians."),
        ("Math::cos", MathOp::Cos, "The cosine of an angle in radians."),
        ("Math::tan", MathOp::Tan, "The tangent of an angle in radians."),
        ("Math::arcsin", MathOp::Arcsin, "The angle, in radians, whose sine is `x`."),
        ("Math::arccos", MathOp::Arccos, "The angle, in radians, whose cosine is `x`."),
        ("Math::arctan", MathOp::Arctan, "The angle, in radians, whose tangent is `x`."),
    ] {
        table.function(name, op, Double).param("x", Double).doc(doc);
    }
    let pow = table.function("Math::pow", MathOp::Pow, Double);
    pow.param("base", Double).param("exponent", Double).doc("`base` raised to `exponent`.");
    let log = table.function("Math::log", MathOp::Log, Double);
    log.param("x", Double).param("base", Double).doc("The logarithm of `x` to `base`.");

    let fraction = table.function("random", Builtin::Random, Double);
    fraction.doc("A random number from 0 up to, but not including, 1.");
    let whole = table.function("random", Builtin::Random, Int).param("limit", Int);
    whole.doc("A random whole number from 0 up to, but not including, `limit`.");
}

fn constants(table: &mut Table) {
    let pi = table.function("Math::pi", Const::Double(consts::PI), Given);
    pi.doc("The ratio of a circle's circumference to its diameter.");
    table.function("Math::e", Const::Double(consts::E), Given).doc("Euler's number.");
    for (ty, least, greatest) in [
        ("byte", Const::Byte(i8::MIN), Const::Byte(i8::MAX)),
        ("short", Const::Short(i16::MIN), Const::Short(i16::MAX)),
        ("int", Const::Int(i32::MIN), Const::Int(i32::MAX)),
        ("long", Const::Long(i64::MIN), Const::Long(i64::MAX)),
        ("float", Const::Float(f32::MIN), Const::Float(f32::MAX)),
        ("double", Const::Double(f64::MIN), Const::Double(f64::MAX)),
    ] {
        table.function(&format!("Math::{ty}Min"), least, Given).doc(format!("The lowest `{ty}`."));
        table
            .function(&format!("Math::{ty}Max"), greatest, Given)
            .doc(format!("The highest `{ty}`."));
    }
}

fn strings(table: &mut Table) {
    let text = Receiver::String;
    table.method(text, "length", StringOp::Length, Int).doc("The number of UTF-16 code units.");
    for (name, op, doc) in [
        ("startsWith", StringOp::StartsWith, "Whether the string begins with `part`."),
        ("endsWith", StringOp::EndsWith, "Whether the string ends in `part`."),
    ] {
        table.method(text, name, op, Boolean).param("part", String).doc(doc);
    }
    for (name, op, doc) in [
        ("indexOf", ContainerOp::IndexOf, "Where `part` first occurs, from `start` on, or -1."),
        (
            "lastIndexOf",
            ContainerOp::LastIndexOf,
            "Where `part` last occurs, up to `start`, or -1.",
        ),
    ] {
        table.method(text, name, op, Int).param("part", String).optional("start", Int).doc(doc);
    }
    table
        .method(text, "substring", StringOp::Substring, String)
        .param("start", Int)
        .optional("length", Int)
        .doc("The `length` characters from `start` on, or all the rest.");
    table
        .method(text, "replace", StringOp::Replace, String)
        .param("start", Int)
        .param("length", Int)
        .param("replacement", String)
        .doc(
            "A new string with `replacement` in place of the `length` characters from `start` on.",
        );
    table.method(text, "toLower", StringOp::ToLower, String).doc("The string in small letters.");
    table.method(text, "toUpper", StringOp::ToUpper, String).doc("The string in capitals.");
    table
        .method(text, "asArray", ContainerOp::AsArray, Array(&String))
        .param("separator", String)
        .doc("The pieces between the separators. An empty separator gives the single characters.");
}

fn values(table: &mut Table) {
    table
        .function("copy", Builtin::Copy, SameAs(0))
        .param("original", Copyable)
        .doc("A deep copy of a graph, container or object: the objects in it are copied too.");
    table
        .function("clone", Builtin::Clone, SameAs(0))
        .param("original", Cloneable)
        .doc("A shallow copy of a container, object or match: it refers to the same objects.");
    table
        .function("scan", Op::Scan, Given)
        .param("text", String)
        .doc("Reads a value of type `R` from `text`. The run fails if `text` holds none.");
    table
        .function("tryscan", Op::TryScan, Boolean)
        .param("text", String)
        .doc("Whether `scan<R>` could read `text`.");
    table.function("typeof", Op::TypeOf, String).param("value", Any).doc(
        "The class that a node or edge really has. In a sequence: the name of any value's type.",
    );
    table
        .function("def", Builtin::Defined, Boolean)
        .param("value", Any)
        .repeat_last(1)
        .doc("Whether none of the values is `null`.");
    table
        .function("count", Op::IteratedCount, Int)
        .param("pattern", Iterated)
        .doc("How often a named `iterated`, `multiple` or `optional` has matched.");
    table
        .function("Time::now", Builtin::Now, Long)
        .doc("The time in UTC, as steps of 100 nanoseconds since the year 1601 began.");
}
