//! Functions that read graphs, and procedures that change them.

use super::{ModelFeature, Shape::*, Table};
use crate::ir::{ChangeOp, GraphOp};

pub(super) fn declare(table: &mut Table) {
    elements(table);
    identities(table);
    subgraphs(table);
    changes(table);
    insertions(table);
    visited_flags(table);
    transactions(table);
}

fn elements(table: &mut Table) {
    for (name, op, result, class, doc) in [
        (
            "nodes",
            GraphOp::Nodes,
            Set(&Node),
            NodeClass,
            "All nodes, or those of `class` and its subclasses.",
        ),
        (
            "edges",
            GraphOp::Edges,
            Set(&EdgeRootOf(0)),
            EdgeClass,
            "All edges, or those of `class` and its subclasses.",
        ),
        (
            "countNodes",
            GraphOp::CountNodes,
            Int,
            NodeClass,
            "The number of nodes, or of those of `class` and its subclasses.",
        ),
        (
            "countEdges",
            GraphOp::CountEdges,
            Int,
            EdgeClass,
            "The number of edges, or of those of `class` and its subclasses.",
        ),
    ] {
        table.function(name, op, result).optional("class", class).doc(doc);
    }
    table.function("size", GraphOp::Size, Int).doc("The number of nodes and edges in the graph.");
    table.function("empty", GraphOp::Empty, Boolean).doc("Whether the graph has no element.");
    table
        .function("source", GraphOp::Source, Node)
        .param("edge", Edge)
        .doc("The node where `edge` starts.");
    table
        .function("target", GraphOp::Target, Node)
        .param("edge", Edge)
        .doc("The node where `edge` ends.");
    let opposite = table.function("opposite", GraphOp::Opposite, Node);
    opposite.param("edge", Edge).param("node", Node).doc("The end of `edge` that is not `node`.");
}

fn identities(table: &mut Table) {
    let name = table.function("nameof", GraphOp::NameOf, String).param("element", NodeOrEdge);
    name.doc("The persistent name of a node or edge. It can be assigned to.");
    let name = table.function("nameof", GraphOp::NameOf, String).optional("graph", Graph);
    name.doc("The name of a graph, by default the current one. It can be assigned to.");

    let id = table.function("uniqueof", GraphOp::UniqueOf, Int).param("element", NodeOrEdge);
    id.needs(ModelFeature::UniqueIds)
        .doc("The number that identifies a node or edge in its graph.");
    let id = table.function("uniqueof", GraphOp::UniqueOf, Long).param("object", Object);
    id.needs(ModelFeature::UniqueObjects).doc("The number that identifies an object.");
    let id = table.function("uniqueof", GraphOp::UniqueOf, Int).optional("graph", Graph);
    id.doc("The number that identifies a graph, by default the current one.");

    let graph = table.function("graphof", GraphOp::GraphOf, Graph).param("element", NodeOrEdge);
    graph.needs(ModelFeature::GraphOf).doc("The graph that holds `element`.");

    for (kind, by_name, by_id, result, class) in [
        ("node", GraphOp::NodeByName, GraphOp::NodeByUnique, NodeOf(1), NodeClass),
        ("edge", GraphOp::EdgeByName, GraphOp::EdgeByUnique, EdgeOf(1), EdgeClass),
    ] {
        table
            .function(&format!("{kind}ByName"), by_name, result)
            .param("name", String)
            .optional("class", class)
            .doc(format!("The {kind} with this name, or `null` if there is none of `class`."));
        table
            .function(&format!("{kind}ByUnique"), by_id, result)
            .param("id", Int)
            .optional("class", class)
            .needs(ModelFeature::UniqueIndex)
            .doc(format!("The {kind} with this unique id, or `null` if there is none of `class`."));
    }
}

fn subgraphs(table: &mut Table) {
    let induced = table.function("inducedSubgraph", GraphOp::InducedSubgraph, Graph);
    induced
        .param("nodes", Set(&Node))
        .doc("A new graph with copies of `nodes` and of all edges between them.");
    let defined = table.function("definedSubgraph", GraphOp::DefinedSubgraph, Graph);
    defined.param("edges", Set(&Edge)).doc("A new graph with copies of `edges` and of their ends.");
    for (name, op, result, doc) in [
        (
            "equalsAny",
            GraphOp::EqualsAny,
            Boolean,
            "Whether one of `others` is isomorphic to `graph`, attributes included.",
        ),
        (
            "equalsAnyStructurally",
            GraphOp::EqualsAnyStructurally,
            Boolean,
            "Whether one of `others` is isomorphic to `graph`, attributes aside.",
        ),
        (
            "getEquivalent",
            GraphOp::GetEquivalent,
            Graph,
            "The one of `others` that is isomorphic to `graph`, attributes included, or `null`.",
        ),
        (
            "getEquivalentStructurally",
            GraphOp::GetEquivalentStructurally,
            Graph,
            "The one of `others` that is isomorphic to `graph`, attributes aside, or `null`.",
        ),
    ] {
        table
            .function(name, op, result)
            .param("graph", Graph)
            .param("others", Set(&Graph))
            .doc(doc);
    }
    for (name, op, attributes) in [
        ("getEquivalentOrAdd", ChangeOp::GetEquivalentOrAdd, "included"),
        ("getEquivalentStructurallyOrAdd", ChangeOp::GetEquivalentStructurallyOrAdd, "aside"),
    ] {
        let procedure =
            table.procedure(name, op).param("graph", Graph).param("known", Array(&Graph));
        procedure.output(Graph).doc(format!(
            "Gives the one of `known` that is isomorphic to `graph`, attributes {attributes}. \
             If there is none, appends `graph` and gives `null`."
        ));
    }
    let canonize = table.function("canonize", GraphOp::Canonize, String).param("graph", Graph);
    canonize.doc("A string for comparing graphs, which is the same for most isomorphic ones.");
    let import = table.function("File::import", GraphOp::FileImport, Graph).param("path", String);
    import.doc("The graph in a file. The current graph stays as it is.");
    let exists = table.function("File::exists", GraphOp::FileExists, Boolean).param("path", String);
    exists.doc("Whether there is a file at `path`.");
}

fn changes(table: &mut Table) {
    for (name, op, node, edge, made) in [
        ("add", ChangeOp::Add, ("class", NodeClass), ("class", EdgeClass), "of `class`"),
        (
            "addCopy",
            ChangeOp::AddCopy,
            ("original", Node),
            ("original", Edge),
            "as a deep copy of `original`",
        ),
        (
            "addClone",
            ChangeOp::AddClone,
            ("original", Node),
            ("original", Edge),
            "as a shallow copy of `original`",
        ),
    ] {
        let procedure = table.procedure(name, op).param(node.0, node.1);
        procedure.output(NodeOf(0)).doc(format!("Creates a node {made}."));
        let procedure = table.procedure(name, op).param(edge.0, edge.1);
        procedure.param("source", Node).param("target", Node);
        procedure.output(EdgeOf(0)).doc(format!("Creates an edge {made}."));
    }
    let remove = table.procedure("rem", ChangeOp::Remove).param("element", NodeOrEdge);
    remove.doc("Deletes an edge, or a node with all its edges.");
    for (name, element, class, result) in
        [("node", Node, NodeClass, NodeOf(1)), ("edge", Edge, EdgeClass, EdgeOf(1))]
    {
        let retype = table.procedure("retype", ChangeOp::Retype).param(name, element);
        retype.param("class", class).output(result).doc(format!(
            "Replaces `{name}` by one of `class`, which keeps its place and the attributes they share."
        ));
    }
    table.procedure("clear", ChangeOp::Clear).doc("Deletes all nodes and edges.");
    table
        .procedure("merge", ChangeOp::Merge)
        .param("target", Node)
        .param("source", Node)
        .optional("sourceName", String)
        .doc("Moves the edges of `source` to `target`, then deletes `source`.");
    for (name, op, end) in [
        ("redirectSource", ChangeOp::RedirectSource, "source"),
        ("redirectTarget", ChangeOp::RedirectTarget, "target"),
    ] {
        let redirect = table.procedure(name, op).param("edge", Edge).param(end, Node);
        redirect.optional("oldName", String).doc(format!("Gives `edge` another {end}."));
    }
    table
        .procedure("redirectSourceAndTarget", ChangeOp::RedirectSourceAndTarget)
        .param("edge", Edge)
        .param("source", Node)
        .param("target", Node)
        .optional("oldSourceName", String)
        .optional("oldTargetName", String)
        .doc("Gives `edge` two other ends.");
}

fn insertions(table: &mut Table) {
    let insert = table.procedure("insert", ChangeOp::Insert).param("graph", Graph);
    insert.doc("Moves all elements of `graph` into the current graph, which uses `graph` up.");
    table
        .procedure("insertCopy", ChangeOp::InsertCopy)
        .param("graph", Graph)
        .param("anchor", Node)
        .output(NodeOf(1))
        .doc("Adds a copy of `graph` to the current graph, and gives the copy of `anchor`.");
    table
        .procedure("insertInduced", ChangeOp::InsertInduced)
        .param("nodes", Set(&Node))
        .param("anchor", Node)
        .output(NodeOf(1))
        .doc(
            "Adds copies of `nodes` and of all edges between them, and gives the copy of `anchor`.",
        );
    table
        .procedure("insertDefined", ChangeOp::InsertDefined)
        .param("edges", Set(&Edge))
        .param("anchor", Edge)
        .output(EdgeOf(1))
        .doc("Adds copies of `edges` and of their ends, and gives the copy of `anchor`.");
}

fn visited_flags(table: &mut Table) {
    let allocate = table.procedure("valloc", ChangeOp::VisitedAlloc).output(Int);
    allocate.doc("Reserves a flag for `element.visited[flag]`, and gives its number.");
    for (name, op, doc) in [
        ("vfree", ChangeOp::VisitedFree, "Clears a visited flag in all elements and releases it."),
        (
            "vfreenonreset",
            ChangeOp::VisitedFreeNonReset,
            "Releases a visited flag that is already clear in all elements.",
        ),
        ("vreset", ChangeOp::VisitedReset, "Clears a visited flag in all elements."),
    ] {
        table.procedure(name, op).param("flag", Int).doc(doc);
    }
}

fn transactions(table: &mut Table) {
    let start = table.procedure("Transaction::start", ChangeOp::TransactionStart).output(Int);
    start.doc(
        "Starts recording changes so that they can be undone, and gives the transaction's number.",
    );
    let pause = table.procedure("Transaction::pause", ChangeOp::TransactionPause);
    pause.doc("Stops recording: the changes that follow outlive a rollback.");
    table.procedure("Transaction::resume", ChangeOp::TransactionResume).doc("Ends a pause.");
    for (name, op, doc) in [
        (
            "Transaction::commit",
            ChangeOp::TransactionCommit,
            "Ends a transaction and keeps its changes.",
        ),
        (
            "Transaction::rollback",
            ChangeOp::TransactionRollback,
            "Ends a transaction and undoes its changes.",
        ),
    ] {
        table.procedure(name, op).param("transaction", Int).doc(doc);
    }
}
