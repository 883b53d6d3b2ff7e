//! The `incident`, `adjacent` and `reachable` functions, whose names follow one scheme.

use super::{Shape::*, Table, prefixed};
use crate::ir::{Direction, Neighbours, NeighboursResult, Reach};

pub(super) fn declare(table: &mut Table) {
    use NeighboursResult::{Contains, Count, RemainingDepths, Set};
    for reach in [Reach::OneStep, Reach::Unbounded, Reach::Bounded] {
        for direction in [Direction::Both, Direction::Incoming, Direction::Outgoing] {
            for edges in [false, true] {
                let has_depths = reach == Reach::Bounded && !edges;
                for result in
                    [Set, Count, Contains].into_iter().chain(has_depths.then_some(RemainingDepths))
                {
                    declare_one(table, Neighbours { reach, direction, edges, result });
                }
            }
        }
    }
}

fn declare_one(table: &mut Table, op: Neighbours) {
    let result = match op.result {
        NeighboursResult::Set if !op.edges => Set(&Node),
        NeighboursResult::Set if op.reach == Reach::Bounded => Set(&EdgeRootOf(2)),
        NeighboursResult::Set => Set(&EdgeRootOf(1)),
        NeighboursResult::Count => Int,
        NeighboursResult::Contains => Boolean,
        NeighboursResult::RemainingDepths => Map(&Node, &Int),
    };
    let function = table.function(&name(op), op, result).param("start", Node);
    if op.result == NeighboursResult::Contains {
        function.param("candidate", if op.edges { Edge } else { Node });
    }
    if op.reach == Reach::Bounded {
        function.param("depth", Int);
    }
    function.optional("edgeClass", EdgeClass).optional("nodeClass", NodeClass).doc(doc(op));
}

fn name(op: Neighbours) -> std::string::String {
    let direction = match op.direction {
        Direction::Both => "",
        Direction::Incoming => "Incoming",
        Direction::Outgoing => "Outgoing",
    };
    let found = match op.result {
        NeighboursResult::RemainingDepths => "WithRemainingDepth",
        _ if op.edges => "Edges",
        _ => "",
    };
    let base = match op.reach {
        Reach::OneStep if !op.edges => format!("adjacent{direction}"),
        Reach::OneStep if op.direction == Direction::Both => "incident".to_owned(),
        Reach::OneStep => direction.to_ascii_lowercase(),
        Reach::Unbounded => format!("reachable{found}{direction}"),
        Reach::Bounded => format!("boundedReachable{found}{direction}"),
    };
    match op.result {
        NeighboursResult::Count => prefixed("count", &base),
        NeighboursResult::Contains => prefixed("is", &base),
        NeighboursResult::Set | NeighboursResult::RemainingDepths => base,
    }
}

fn doc(op: Neighbours) -> std::string::String {
    let (lead, tail) = match op.result {
        NeighboursResult::Set => ("The", ""),
        NeighboursResult::Count => ("The number of", ""),
        NeighboursResult::Contains => ("Whether `candidate` is among the", ""),
        NeighboursResult::RemainingDepths => ("The", ", each with the steps left on arrival"),
    };
    let found = if op.edges { "edges walked" } else { "nodes reached" };
    let steps = match op.reach {
        Reach::OneStep => "one step",
        Reach::Bounded => "up to `depth` steps",
        Reach::Unbounded => "any number of steps",
    };
    let way = match op.direction {
        Direction::Both => "in either direction",
        Direction::Incoming => "over incoming edges",
        Direction::Outgoing => "over outgoing edges",
    };
    format!(
        "{lead} {found} from `start` in {steps} {way}{tail}. \
         Only edges of `edgeClass` that lead to nodes of `nodeClass` count."
    )
}
