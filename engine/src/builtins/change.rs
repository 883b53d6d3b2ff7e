//! Procedures that change graphs.

use graphlet_analysis::ir::{ChangeOp, ClassId, UpdateOp};

use super::args::{Args, count};
use super::containers::update;
use super::subgraph::Part;
use crate::compute::Scalar;
use crate::fault::{Fault, fail};
use crate::graph::{Elem, Mark, NewElement};
use crate::machine::Machine;
use crate::value::Value;

pub(super) fn apply(m: &mut Machine, op: ChangeOp, args: Args) -> Result<Value, Fault> {
    use ChangeOp::*;
    let graph = m.graph.id();
    let elem = || Elem::read(args.get(0));
    let mark = || args.int(0).map(|id| Mark(id as usize));
    match op {
        Add | AddCopy | AddClone => return add(m, op, args),
        Remove => m.store.remove(elem()?),
        Retype => {
            let root = if m.store.is_edge(elem()?) { ClassId::AEDGE } else { ClassId::NODE };
            let new = m.store.retype(elem()?, args.class(m.model(), 1, root)?)?;
            return Ok(m.store.value(new));
        }
        Clear => m.store.clear(graph),
        Merge => m.store.merge(args.node(0)?, args.node(1)?)?,
        RedirectSource => m.store.redirect(args.edge(0)?, [Some(args.node(1)?), None])?,
        RedirectTarget => m.store.redirect(args.edge(0)?, [None, Some(args.node(1)?)])?,
        RedirectSourceAndTarget => {
            m.store.redirect(args.edge(0)?, [Some(args.node(1)?), Some(args.node(2)?)])?
        }
        Insert => {
            let source = args.graph(0)?.id();
            if source == graph {
                fail!("a graph cannot be inserted into itself");
            }
            m.copy_part(&m.whole(source), graph)?;
            m.store.clear(source);
        }
        InsertCopy => return insert(m, m.whole(args.graph(0)?.id()), args),
        InsertInduced => return insert(m, m.induced_by(args.get(0), Some(args.node(1)?))?, args),
        InsertDefined => return insert(m, m.defined_by(args.get(0), Some(args.edge(1)?))?, args),
        GetEquivalentOrAdd | GetEquivalentStructurallyOrAdd => {
            let equivalent = m.equivalent(args, op == GetEquivalentOrAdd)?;
            if equivalent.is_null() {
                update(args.get(1), UpdateOp::Add, &args.0[..1])?;
            }
            return Ok(equivalent);
        }
        VisitedAlloc => return Ok(m.store.allocate_flag().into()),
        VisitedFree => {
            m.store.reset_flag(graph, args.int(0)?)?;
            m.store.free_flag(args.int(0)?)?;
        }
        VisitedFreeNonReset => m.store.free_flag(args.int(0)?)?,
        VisitedReset => m.store.reset_flag(graph, args.int(0)?)?,
        TransactionStart => return Ok(count(m.store.begin(&m.graph).0)),
        TransactionPause | TransactionResume => _ = m.store.set_paused(op == TransactionPause),
        TransactionCommit => m.store.commit(mark()?)?,
        TransactionRollback => m.store.rollback(mark()?)?,
    }
    Ok(Value::Null)
}

fn add(m: &mut Machine, op: ChangeOp, args: Args) -> Result<Value, Fault> {
    let ends = if args.len() > 1 { Some([args.node(1)?, args.node(2)?]) } else { None };
    let like = if op == ChangeOp::Add { None } else { Some(Elem::read(args.get(0))?) };
    let class = match like {
        Some(like) => like.class(),
        None => {
            args.class(m.model(), 0, if ends.is_some() { ClassId::AEDGE } else { ClassId::NODE })?
        }
    };
    let new = m.store.add(m.graph.id(), NewElement { class, ends, like, name: None })?;
    if op == ChangeOp::AddCopy {
        m.copy_objects_of(new)?;
    }
    Ok(m.store.value(new))
}

fn insert(m: &mut Machine, part: Part, args: Args) -> Result<Value, Fault> {
    let copies = m.copy_part(&part, m.graph.id())?;
    let copy = args.get(1).as_elem().and_then(|anchor| copies.get(&anchor));
    Ok(copy.map_or(Value::Null, |&copy| m.store.value(copy)))
}
