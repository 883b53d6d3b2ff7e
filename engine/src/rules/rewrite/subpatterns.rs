//! Creating and deleting a subpattern as a whole.

use graphlet_analysis::ir::{Binding, ClassId, PatternElement, SubpatternId};

use crate::compute::{Compiler, with_stack};
use crate::fault::{Fault, fail};
use crate::graph::NewElement;
use crate::machine::Machine;
use crate::rules::matches::Match;
use crate::value::Value;

/// Creates the subpattern's own nodes and edges, and the subpatterns that it uses outright.
pub(super) fn add(m: &mut Machine, id: SubpatternId, args: Vec<Value>) -> Result<(), Fault> {
    let program = m.program.clone();
    let item = program.subpattern(id);
    let (body, pattern) = (&item.body, &item.body.pattern);
    let c = &mut Compiler::new(&program, &body.locals, item.origin);
    for local in body.params.iter().copied().chain(pattern.elements().map(|element| element.local))
    {
        c.slot(local);
    }
    let usages: Vec<Vec<_>> = pattern
        .usages
        .iter()
        .map(|usage| usage.args.iter().map(|arg| c.source(arg)).collect())
        .collect();

    let start = m.stack.len();
    m.stack.extend(args);
    let saved = m.push_frame_from(start, c.frame_size());
    let mut create = |m: &mut Machine, element: &PatternElement, ends: Option<[Option<_>; 2]>| {
        if element.binding != Binding::Search {
            return Ok(());
        }
        let ends = ends.map(|ends| {
            ends.map(|end| m.slot(c.slot(end?)).as_elem().and_then(|end| m.store.successor(end)))
        });
        let ends = match ends {
            Some([Some(source), Some(target)]) => Some([source, target]),
            Some(_) => fail!("an edge of `{}` cannot be created, since it lacks an end", item.name),
            None => None,
        };
        let class = body.locals[element.local.index()].ty.class().unwrap_or(ClassId::NODE);
        let elem = m.store.add(m.graph.id(), NewElement { class, ends, like: None, name: None })?;
        m.set_slot(c.slot(element.local), m.store.value(elem));
        Ok(())
    };
    let result = m.nested(|m| {
        pattern.nodes.iter().try_for_each(|node| create(m, node, None))?;
        pattern
            .edges
            .iter()
            .try_for_each(|edge| create(m, &edge.element, Some([edge.source, edge.target])))?;
        pattern.usages.iter().zip(&usages).try_for_each(|(usage, args)| {
            let args = args.iter().map(|arg| arg.get(m)).collect::<Result<_, _>>()?;
            add(m, usage.subpattern, args)
        })
    });
    m.pop_frame(saved);
    result.map_err(|fault| fault.inside("pattern", &item.name))
}

/// Removes all that the match and the matches inside it have found.
pub(super) fn remove(m: &mut Machine, found: &Match) {
    let own: Vec<_> =
        found.elements().filter(|(member, _)| member.is_own).map(|(_, elem)| elem).collect();
    with_stack(|| found.parts.borrow().iter().flatten().for_each(|inner| remove(m, inner)));
    for is_edge in [true, false] {
        for &elem in &own {
            if let Some(elem) =
                m.store.successor(elem).filter(|&elem| m.store.is_edge(elem) == is_edge)
            {
                m.store.remove(elem);
            }
        }
    }
}
