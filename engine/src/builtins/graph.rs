//! Functions that read graphs.

use std::rc::Rc;

use graphlet_analysis::ir::{ClassId, GraphOp, Model, Type};

use super::args::{Args, count};
use super::isomorphism::canonize;
use crate::compute::Scalar;
use crate::fault::{Fault, fail};
use crate::graph::{Elem, Side};
use crate::machine::Machine;
use crate::objects::object_id;
use crate::value::Value;

pub(super) fn apply(
    m: &mut Machine,
    op: GraphOp,
    args: Args,
    ty: &Rc<Type>,
) -> Result<Value, Fault> {
    use GraphOp::*;
    let graph = m.graph.id();
    let root = match op {
        Edges | CountEdges | EdgeByName | EdgeByUnique => ClassId::AEDGE,
        _ => ClassId::NODE,
    };
    Ok(match op {
        Nodes | Edges => {
            let class = args.class(m.model(), 0, root)?;
            let elements = m.store.elements(graph, class).map(|elem| m.store.value(elem));
            Value::collection(set_type(m.model(), ty, class), elements)
        }
        CountNodes | CountEdges => count(m.store.count(graph, args.class(m.model(), 0, root)?)),
        Size => count(m.store.count(graph, ClassId::NODE) + m.store.count(graph, ClassId::AEDGE)),
        Empty => (m.store.count(graph, ClassId::NODE) == 0).into(),
        Source => Value::Node(m.store.checked_end(args.edge(0)?, Side::Source)?),
        Target => Value::Node(m.store.checked_end(args.edge(0)?, Side::Target)?),
        Opposite => {
            let (edge, node) = (args.edge(0)?, args.node(1)?);
            let source = m.store.checked_end(edge, Side::Source)?;
            Value::Node(if source == node {
                m.store.checked_end(edge, Side::Target)?
            } else {
                source
            })
        }
        NameOf => match args.0.first() {
            None => m.store.graph_name(graph).into(),
            Some(Value::Graph(graph)) => m.store.graph_name(graph.id()).into(),
            Some(other) => m.store.name(Elem::read(other)?).to_string().into(),
        },
        UniqueOf => match args.0.first() {
            None => Value::Int(m.store.graph_number(graph) as i32),
            Some(Value::Graph(graph)) => Value::Int(m.store.graph_number(graph.id()) as i32),
            Some(Value::Object(object)) => Value::Long(object.id()),
            Some(other) => m.unique_of(Elem::read(other)?).into(),
        },
        GraphOf => m.store.graph_of(Elem::read(args.get(0))?).map_or(Value::Null, Value::Graph),
        NodeByName | EdgeByName => {
            let found = m.store.element_named(graph, args.string(0)?);
            of_class(m, found, args.class(m.model(), 1, root)?)
        }
        ElementByName => match m.store.element_named(graph, args.string(0)?) {
            Some(elem) => m.store.value(elem),
            None => fail!("the graph has no element named `{}`", args.string(0)?),
        },
        ObjectByName => match object_id(args.string(0)?).and_then(|id| m.object_with_id(id)) {
            Some(object) => Value::Object(object),
            None => fail!("there is no object named `{}`", args.string(0)?),
        },
        NodeByUnique | EdgeByUnique => {
            let found = m.store.element_with_unique_id(graph, i64::read(args.get(0))?);
            of_class(m, found, args.class(m.model(), 1, root)?)
        }
        InducedSubgraph | DefinedSubgraph => {
            let prefix = if op == InducedSubgraph { "induced" } else { "defined" };
            let part = if op == InducedSubgraph {
                m.induced_by(args.get(0), None)?
            } else {
                m.defined_by(args.get(0), None)?
            };
            let subgraph =
                m.store.new_graph(&format!("{prefix}_from_{}", m.store.graph_name(graph)));
            m.copy_part(&part, subgraph.id())?;
            subgraph.into()
        }
        EqualsAny | EqualsAnyStructurally => {
            (!m.equivalent(args, op == EqualsAny)?.is_null()).into()
        }
        GetEquivalent | GetEquivalentStructurally => m.equivalent(args, op == GetEquivalent)?,
        Canonize => canonize(m, args.graph(0)?.id())?.into(),
        FileImport => crate::formats::import_graph(m, args.string(0)?)?.into(),
        FileExists => m.find_file(args.string(0)?).is_some().into(),
    })
}

impl Machine {
    /// -1 unless the model has unique ids.
    #[inline]
    pub(crate) fn unique_of(&self, elem: Elem) -> i32 {
        self.store.unique_id(elem).map_or(-1, |id| id as i32)
    }
}

fn of_class(m: &Machine, found: Option<Elem>, class: ClassId) -> Value {
    found
        .filter(|elem| m.model().is_a(elem.class(), class))
        .map_or(Value::Null, |elem| m.store.value(elem))
}

/// The type of a query's set: the checker's, or else a set of the root class above `class`.
#[inline]
pub(super) fn set_type(model: &Model, checked: &Rc<Type>, class: ClassId) -> Rc<Type> {
    if matches!(**checked, Type::Set(_)) {
        return checked.clone();
    }
    let roots = [ClassId::NODE, ClassId::EDGE, ClassId::UEDGE];
    let root = roots.into_iter().find(|&root| model.is_a(class, root)).unwrap_or(ClassId::AEDGE);
    Rc::new(Type::Set(model.class_type(root).into()))
}
