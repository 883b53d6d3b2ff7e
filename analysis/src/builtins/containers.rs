//! Methods of sets, maps, arrays and deques.

use super::Shape::{self, *};
use super::{Entries, Op, Receiver, Table};
use crate::ir::{AccumulateOp, ByMember, ContainerOp, UpdateOp};

const SET: Receiver = Receiver::Set(Entries::Any);
const MAP: Receiver = Receiver::Map(Entries::Any);
const ARRAY: Receiver = Receiver::Array(Entries::Any);
const ORDERED: Receiver = Receiver::Array(Entries::Ordered);
const COMPARABLE: Receiver = Receiver::Array(Entries::Comparable);
const DEQUE: Receiver = Receiver::Deque;

pub(super) fn declare(table: &mut Table) {
    queries(table);
    conversions(table);
    arrangements(table);
    accumulations(table);
    by_member(table);
    updates(table);
}

fn queries(table: &mut Table) {
    for receiver in [SET, MAP, ARRAY, DEQUE] {
        table.method(receiver, "size", ContainerOp::Size, Int).doc("The number of entries.");
        table
            .method(receiver, "empty", ContainerOp::Empty, Boolean)
            .doc("Whether it has no entry.");
    }
    for (receiver, doc) in [
        (SET, "The entry at `position` in the order of iteration."),
        (MAP, "The key at `position` in the order of iteration."),
    ] {
        table.method(receiver, "peek", ContainerOp::Peek, Entry).param("position", Int).doc(doc);
    }
    for (receiver, doc) in [
        (ARRAY, "The entry at `position`, or else the last one."),
        (DEQUE, "The entry at `position`, or else the first one."),
    ] {
        table.method(receiver, "peek", ContainerOp::Peek, Entry).optional("position", Int).doc(doc);
        for (name, op, doc) in [
            (
                "indexOf",
                ContainerOp::IndexOf,
                "The first position of `value` from `start` on, or -1.",
            ),
            (
                "lastIndexOf",
                ContainerOp::LastIndexOf,
                "The last position of `value` up to `start`, or -1.",
            ),
        ] {
            table
                .method(receiver, name, op, Int)
                .param("value", Entry)
                .optional("start", Int)
                .doc(doc);
        }
    }
    table
        .method(ORDERED, "indexOfOrdered", ContainerOp::IndexOfOrdered, Int)
        .param("value", Entry)
        .doc(
            "A position of `value`, or -1, by binary search. The array must be in ascending order.",
        );
    for (receiver, name, op) in
        [(ARRAY, "subarray", ContainerOp::Subarray), (DEQUE, "subdeque", ContainerOp::Subdeque)]
    {
        let method = table.method(receiver, name, op, Shape::Receiver);
        method
            .param("start", Int)
            .param("length", Int)
            .doc("The `length` entries from `start` on.");
    }
}

fn conversions(table: &mut Table) {
    use ContainerOp::{AsArray, AsDeque, AsMap, AsSet, Domain, Range};
    let by_position = Receiver::Map(Entries::Ints);
    for (receiver, name, op, result, doc) in [
        (MAP, "domain", Domain, Set(&Entry), "The set of the keys."),
        (MAP, "range", Range, Set(&MapValue), "The set of the values."),
        (SET, "asArray", AsArray, Array(&Entry), "The entries in the order of iteration."),
        (ARRAY, "asArray", AsArray, Array(&Entry), "An array with the same entries."),
        (DEQUE, "asArray", AsArray, Array(&Entry), "The entries from front to back."),
        (
            by_position,
            "asArray",
            AsArray,
            Array(&MapValue),
            "Each value at its key's position. Gaps hold the default value.",
        ),
        (ARRAY, "asDeque", AsDeque, Deque(&Entry), "A deque with the same entries."),
        (ARRAY, "asSet", AsSet, Set(&Entry), "The set of the entries."),
        (DEQUE, "asSet", AsSet, Set(&Entry), "The set of the entries."),
        (ARRAY, "asMap", AsMap, Map(&Int, &Entry), "A map from each position to its entry."),
    ] {
        table.method(receiver, name, op, result).doc(doc);
    }
    table
        .method(Receiver::Array(Entries::Strings), "asString", ContainerOp::AsString, String)
        .param("separator", String)
        .doc("The entries in one string, with `separator` between them.");
}

fn arrangements(table: &mut Table) {
    use ContainerOp::{Group, KeepOneForEach, OrderAscending, OrderDescending, Reverse, Shuffle};
    for (receiver, name, op, doc) in [
        (ORDERED, "orderAscending", OrderAscending, "A new array, sorted from low to high."),
        (ORDERED, "orderDescending", OrderDescending, "A new array, sorted from high to low."),
        (COMPARABLE, "group", Group, "A new array in which equal entries stand together."),
        (COMPARABLE, "keepOneForEach", KeepOneForEach, "A new array without repeated entries."),
        (ARRAY, "reverse", Reverse, "A new array, from last to first."),
        (ARRAY, "shuffle", Shuffle, "A new array in random order."),
    ] {
        table.method(receiver, name, op, Shape::Receiver).doc(doc);
    }
    table.method(ARRAY, "map", Op::Map, Array(&Given)).doc(
        "A new array of the expression's value for each entry. `i:int ->` before the entry names \
         its position, and `all:array<T>;` the array. With \
         `StartWith{first}AccumulateBy{previous:R, entry:T -> expression}` each step also sees \
         the value of the one before.",
    );
    table.method(ARRAY, "removeIf", Op::RemoveIf, Shape::Receiver).doc(
        "A new array without the entries for which the expression is true. `i:int ->` before the \
         entry names its position, and `all:array<T>;` the array.",
    );
}

fn accumulations(table: &mut Table) {
    let numbers = Receiver::Array(Entries::Numbers);
    let booleans = Receiver::Array(Entries::Booleans);
    let set = Receiver::Set(Entries::Numbers);
    for (receiver, name, op, result, doc) in [
        (numbers, "sum", AccumulateOp::Sum, Total, "The sum of the entries."),
        (numbers, "prod", AccumulateOp::Prod, Total, "The product of the entries."),
        (numbers, "min", AccumulateOp::Min, Total, "The lowest entry."),
        (numbers, "max", AccumulateOp::Max, Total, "The highest entry."),
        (set, "min", AccumulateOp::Min, Total, "The lowest entry."),
        (set, "max", AccumulateOp::Max, Total, "The highest entry."),
        (numbers, "avg", AccumulateOp::Avg, Double, "The arithmetic mean."),
        (
            numbers,
            "med",
            AccumulateOp::Med,
            Double,
            "The median of an array that is already sorted.",
        ),
        (numbers, "medUnordered", AccumulateOp::MedUnordered, Double, "The median, in any order."),
        (numbers, "var", AccumulateOp::Var, Double, "The variance."),
        (numbers, "dev", AccumulateOp::Dev, Double, "The standard deviation."),
        (booleans, "and", AccumulateOp::And, Boolean, "Whether no entry is false."),
        (booleans, "or", AccumulateOp::Or, Boolean, "Whether some entry is true."),
    ] {
        table.method(receiver, name, op, result).doc(doc);
    }
}

/// The `Entries` of these receivers speak of the member.
fn by_member(table: &mut Table) {
    let extract = table.method(ARRAY, "extract", ByMember::Extract, Array(&Member));
    extract.doc("An array of each entry's `member`.");
    for (receiver, name, op, doc) in [
        (
            ORDERED,
            "orderAscendingBy",
            ByMember::OrderAscending,
            "A new array, sorted by `member` from low to high.",
        ),
        (
            ORDERED,
            "orderDescendingBy",
            ByMember::OrderDescending,
            "A new array, sorted by `member` from high to low.",
        ),
        (
            COMPARABLE,
            "groupBy",
            ByMember::Group,
            "A new array in which entries with an equal `member` stand together.",
        ),
        (
            COMPARABLE,
            "keepOneForEach",
            ByMember::KeepOneForEach,
            "A new array with the first entry for each value of `member`.",
        ),
    ] {
        table.method(receiver, name, op, Shape::Receiver).doc(doc);
    }
    for (name, op, doc) in [
        (
            "indexOfBy",
            ByMember::IndexOf,
            "The first position from `start` on whose `member` is `value`, or -1.",
        ),
        (
            "lastIndexOfBy",
            ByMember::LastIndexOf,
            "The last position up to `start` whose `member` is `value`, or -1.",
        ),
    ] {
        table.method(ARRAY, name, op, Int).param("value", Member).optional("start", Int).doc(doc);
    }
    table
        .method(ORDERED, "indexOfOrderedBy", ByMember::IndexOfOrdered, Int)
        .param("value", Member)
        .doc(
            "A position whose `member` is `value`, or -1, by binary search. The array must be in \
         ascending order of `member`.",
        );
}

fn updates(table: &mut Table) {
    table.update(SET, "add", UpdateOp::Add).param("value", Entry).doc("Puts `value` into the set.");
    let add = table.update(MAP, "add", UpdateOp::Add).param("key", Entry).param("value", MapValue);
    add.doc("Maps `key` to `value`, in place of any earlier value.");
    for receiver in [ARRAY, DEQUE] {
        let add = table.update(receiver, "add", UpdateOp::Add).param("value", Entry);
        add.optional("position", Int).doc("Inserts `value` at `position`, or else at the end.");
    }
    table
        .update(SET, "rem", UpdateOp::Remove)
        .param("value", Entry)
        .doc("Takes `value` out of the set.");
    table
        .update(MAP, "rem", UpdateOp::Remove)
        .param("key", Entry)
        .doc("Drops `key` and its value.");
    for (receiver, doc) in [
        (ARRAY, "Removes the entry at `position`, or else the last one."),
        (DEQUE, "Removes the entry at `position`, or else the first one."),
    ] {
        table.update(receiver, "rem", UpdateOp::Remove).optional("position", Int).doc(doc);
    }
    for receiver in [SET, ARRAY] {
        let add_all = table.update(receiver, "addAll", UpdateOp::AddAll);
        add_all.param("other", Shape::Receiver).doc("Adds each entry of `other`.");
    }
    for receiver in [SET, MAP, ARRAY, DEQUE] {
        table.update(receiver, "clear", UpdateOp::Clear).doc("Removes all entries.");
    }
}
