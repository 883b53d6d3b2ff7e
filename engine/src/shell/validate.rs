//! `validate`: the model's connection assertions, or a sequence on a copy of the graph.

use graphlet_analysis::ir::{ClassId, Connection, ConnectionEnd, Strictness, Validation};

use super::Shell;
use crate::fault::{Fault, Place};
use crate::formats::xmi;
use crate::graph::{Elem, GraphId, Side, Store};
use crate::sequence;

/// A longer list says nothing more.
const MAX_LISTED: usize = 100;

struct Violation {
    message: String,
    /// For a node with too many edges, those that run in the assertion's direction.
    surplus: Vec<Elem>,
}

impl From<String> for Violation {
    fn from(message: String) -> Self {
        Self { message, surplus: Vec::new() }
    }
}

impl Shell {
    pub(super) fn validate(&mut self, check: &Validation, place: &Place) -> Result<bool, Fault> {
        let m = &mut self.machine;
        let (is_valid, scope, violations) = match check {
            Validation::Connections(strictness) => {
                let mut violations = violations(&m.store, m.graph.id(), *strictness);
                violations
                    .extend(xmi::validate(&m.store, m.graph.id()).into_iter().map(Violation::from));
                (violations.is_empty(), "", violations)
            }
            Validation::Sequence(code) => {
                let (copy, _) = m.store.copy_graph(m.graph.id(), "clone");
                let original = std::mem::replace(&mut m.graph, copy);
                let result = sequence::run(m, code, place.clone());
                m.graph = original;
                (result?, " with respect to the given sequence", Vec::new())
            }
        };
        if is_valid {
            return m.print(&format!("The graph is valid{scope}.\n")).map(|()| true);
        }
        m.host.report(&format!("{place}: The graph is NOT valid{scope}."));
        for Violation { message, surplus } in violations.iter().take(MAX_LISTED) {
            m.host.report(&format!("  {message}"));
            // GrShell has these names among its result lines, so scripts that compare those need them.
            if !surplus.is_empty() {
                let names: Vec<_> =
                    surplus.iter().map(|&it| format!("\"{}\"", m.store.name(it))).collect();
                m.print(&(names.join(",") + "\n"))?;
            }
        }
        if violations.len() > MAX_LISTED {
            m.host.report(&format!("  and {} more", violations.len() - MAX_LISTED));
        }
        Ok(false)
    }
}

fn violations(store: &Store, graph: GraphId, strictness: Strictness) -> Vec<Violation> {
    let mut found = Vec::new();
    for &class in store.subclasses(ClassId::AEDGE) {
        let connections = &store.model().class(class).connections;
        for connection in connections {
            for side in Side::BOTH {
                let nodes = store.elements(graph, end(connection, side).class);
                found.extend(
                    nodes.filter_map(|node| wrong_count(store, node, class, connection, side)),
                );
            }
        }
        if strictness == Strictness::AllEdges
            || strictness == Strictness::SpecifiedEdges && !connections.is_empty()
        {
            let is_covered = |&edge: &Elem| connections.iter().any(|it| covers(store, it, edge));
            let edges = store.elements_exactly(graph, class).filter(|edge| !is_covered(edge));
            found.extend(edges.map(|edge| {
                let [edge, source, target] =
                    [edge, store.source(edge), store.target(edge)].map(|it| describe(store, it));
                format!("no connection assertion allows {edge} from {source} to {target}").into()
            }));
        }
    }
    found
}

fn end(connection: &Connection, side: Side) -> &ConnectionEnd {
    if side == Side::Source { &connection.source } else { &connection.target }
}

/// What is wrong with the number of edges of `class` for which `node` is at the connection's `side`.
fn wrong_count(
    store: &Store,
    node: Elem,
    class: ClassId,
    connection: &Connection,
    side: Side,
) -> Option<Violation> {
    let (own, other) = (end(connection, side), end(connection, side.opposite()));
    let edges_at = |side: Side| {
        let leads_to_other =
            move |edge| store.model().is_a(store.end(edge, side.opposite()).class(), other.class);
        store
            .edges_at(node, side)
            .filter(move |&edge| edge.class() == class && leads_to_other(edge))
    };
    // A loop counts once.
    let counts_too =
        |&edge: &Elem| connection.both_directions && store.source(edge) != store.target(edge);
    let count = edges_at(side).chain(edges_at(side.opposite()).filter(counts_too)).count() as u64;
    let (bound, surplus) = match own.max {
        _ if count < own.min => (format!("at least {}", own.min), Vec::new()),
        Some(max) if count > max => (format!("at most {max}"), edges_at(side).collect()),
        _ => return None,
    };
    let direction = match side {
        _ if connection.both_directions => "with",
        Side::Source => "to",
        Side::Target => "from",
    };
    let [class, other] = [class, other.class].map(|class| &store.model().class(class).name);
    let node = describe(store, node);
    let message =
        format!("{node} has {count} {class} edges {direction} {other} nodes, and needs {bound}");
    Some(Violation { message, surplus })
}

fn covers(store: &Store, connection: &Connection, edge: Elem) -> bool {
    let fits = |side: Side| {
        let is_at = |side, end: &ConnectionEnd| {
            store.model().is_a(store.end(edge, side).class(), end.class)
        };
        is_at(side, &connection.source) && is_at(side.opposite(), &connection.target)
    };
    fits(Side::Source) || connection.both_directions && fits(Side::Target)
}

fn describe(store: &Store, element: Elem) -> String {
    format!("{} \"{}\"", store.model().class(element.class()).name, store.name(element))
}
