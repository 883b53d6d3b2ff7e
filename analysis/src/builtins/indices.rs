//! The functions that read indices, whose names follow one scheme.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use super::{IndexBounds, IndexForm, IndexOutput, Op, Shape, Table, prefixed};

const WHOLE: IndexBounds = IndexBounds::Between { from: Unbounded, to: Unbounded };

/// Nodes or edges.
struct Kind {
    plural: &'static str,
    singular: &'static str,
    element: &'static Shape,
    index: Shape,
}

pub(super) fn declare(table: &mut Table) {
    let nodes =
        Kind { plural: "nodes", singular: "Node", element: &Shape::Node, index: Shape::NodeIndex };
    let edges =
        Kind { plural: "edges", singular: "Edge", element: &Shape::Edge, index: Shape::EdgeIndex };
    for kind in [nodes, edges] {
        family(table, &kind, IndexBounds::Same);
        for from in [Unbounded, Included(()), Excluded(())] {
            for to in [Unbounded, Included(()), Excluded(())] {
                family(table, &kind, IndexBounds::Between { from, to });
            }
        }
        extremes(table, &kind);
        join(table, &kind);
    }
    let size = IndexForm { bounds: WHOLE, descending: false, output: IndexOutput::Count };
    let size = table.function("indexSize", size, Shape::Int).param("index", Shape::AnyIndex);
    size.doc("The number of elements in `index`.");
    table
        .function("countFromIndex", Op::IncidenceCount, Shape::Int)
        .param("index", Shape::IncidenceIndex)
        .param("node", Shape::Node)
        .doc("The number of edges that `index` has counted for `node`.");
}

/// All the ways to read one kind of range.
fn family(table: &mut Table, kind: &Kind, bounds: IndexBounds) {
    let (range, keys) = describe(bounds);
    let base = format!("{}FromIndex{range}", kind.plural);
    let found = format!("{} in `index`{keys}", kind.plural);
    let mut declare = |name: &str, output, descending, doc: String| {
        let result = match output {
            IndexOutput::Set => Shape::Set(kind.element),
            IndexOutput::Array | IndexOutput::Loop => Shape::Array(kind.element),
            IndexOutput::Count => Shape::Int,
            IndexOutput::Contains => Shape::Boolean,
            IndexOutput::First => *kind.element,
        };
        let function = table.function(name, IndexForm { bounds, descending, output }, result);
        if output == IndexOutput::Contains {
            function.param("candidate", *kind.element);
        }
        function.param("index", kind.index);
        let keys = match bounds {
            IndexBounds::Same => [Some("key"), None],
            IndexBounds::Between { from, to } => {
                [(from != Unbounded).then_some("from"), (to != Unbounded).then_some("to")]
            }
        };
        for key in keys.into_iter().flatten() {
            function.param(key, Shape::IndexKey);
        }
        function.doc(doc);
    };
    declare(&base, IndexOutput::Set, false, format!("The {found}."));
    declare(
        &prefixed("count", &base),
        IndexOutput::Count,
        false,
        format!("The number of {found}."),
    );
    let contains = format!("Whether `candidate` is among the {found}.");
    declare(&prefixed("isIn", &base), IndexOutput::Contains, false, contains);
    if bounds == IndexBounds::Same {
        return declare(
            &format!("{base}AsArray"),
            IndexOutput::Array,
            false,
            format!("The {found}."),
        );
    }
    for (order, descending, way) in
        [("Ascending", false, "low to high"), ("Descending", true, "high to low")]
    {
        let doc = format!("The {found}, going from {way}.");
        declare(&format!("{base}AsArray{order}"), IndexOutput::Array, descending, doc);
        let doc = format!("For the head of a `for` loop: the {found}, going from {way}.");
        declare(&format!("{base}{order}"), IndexOutput::Loop, descending, doc);
    }
}

/// The part of the name for a range, and its part of the documentation.
fn describe(bounds: IndexBounds) -> (String, String) {
    let IndexBounds::Between { from, to } = bounds else {
        return ("Same".to_owned(), " whose key equals `key`".to_owned());
    };
    let end = |bound: Bound<()>, included, excluded| match bound {
        Unbounded => ("", ""),
        Included(()) => included,
        Excluded(()) => excluded,
    };
    let from =
        end(from, ("From", ", starting at `from`"), ("FromExclusive", ", starting after `from`"));
    let to = end(to, ("To", ", ending at `to`"), ("ToExclusive", ", ending before `to`"));
    ([from.0, to.0].concat(), [from.1, to.1].concat())
}

fn extremes(table: &mut Table, kind: &Kind) {
    for (prefix, descending, extreme) in [("min", false, "lowest"), ("max", true, "highest")] {
        let form = IndexForm { bounds: WHOLE, descending, output: IndexOutput::First };
        table
            .function(&format!("{prefix}{}FromIndex", kind.singular), form, *kind.element)
            .param("index", kind.index)
            .doc(format!("An element with the {extreme} key, or `null` if `index` is empty."));
    }
}

fn join(table: &mut Table, kind: &Kind) {
    let bounds = IndexBounds::Between { from: Included(()), to: Included(()) };
    let form = IndexForm { bounds, descending: false, output: IndexOutput::Set };
    table
        .function(
            &format!("{}FromIndexMultipleFromTo", kind.plural),
            form,
            Shape::Set(kind.element),
        )
        .param("index", kind.index)
        .param("from", Shape::IndexKey)
        .param("to", Shape::IndexKey)
        .repeat_last(3)
        .doc(format!(
            "The {} that lie between `from` and `to` in each of the indices.",
            kind.plural
        ));
}
