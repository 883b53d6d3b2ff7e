//! Expressions that match rules.

use std::rc::Rc;

use graphlet_analysis::ir::{SequenceQuery, Type};

use super::graphs::within;
use super::group::Group;
use crate::compute::{Compiler, Eval};
use crate::fault::Fault;
use crate::machine::Machine;
use crate::value::Value;

/// `ty` is the type of the array that the query gives.
pub(crate) fn query(c: &mut Compiler, query: &SequenceQuery, ty: &Type) -> Eval<Value> {
    let ty = Rc::new(ty.clone());
    match query {
        SequenceQuery::Matches(group) => {
            let group = Group::compile(c, group);
            Box::new(move |m| {
                let matches = group.find(m)?.into_iter().map(|(_, found)| Value::Match(found));
                Ok(Value::collection(ty.clone(), matches))
            })
        }
        SequenceQuery::Mapping(group) => {
            let group = Group::compile(c, group);
            Box::new(move |m| Ok(Value::collection(ty.clone(), successors(m, &group)?)))
        }
    }
}

/// For each match a copy of the graph with that match rewritten, if its continuation succeeds there.
fn successors(m: &mut Machine, group: &Group) -> Result<Vec<Value>, Fault> {
    let (name, mut graphs) = (m.store.graph_name(m.graph.id()).to_owned(), Vec::new());
    for (position, found) in group.find(m)? {
        let (copy, counterparts) = m.store.copy_graph(m.graph.id(), &name);
        let entry = (position, found.mapped(&counterparts));
        if within(m, copy.clone(), |m| group.proceed(m, &entry, None))? {
            graphs.push(Value::Graph(copy));
        }
    }
    Ok(graphs)
}
