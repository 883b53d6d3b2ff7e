//! The matches of a rule marked with `%`, as GrShell prints them.

use graphlet_analysis::ir::RuleId;

use crate::compute::with_stack;
use crate::fault::Fault;
use crate::machine::Machine;
use crate::rules::{Match, PartKind};

pub(super) fn heading(m: &mut Machine, rule: RuleId) -> Result<(), Fault> {
    let name = &m.program.rule(rule).name;
    m.print(&format!("Matched {} rule:\n", name.rsplit("::").next().unwrap_or(name)))
}

pub(super) fn elements(m: &mut Machine, found: &Match, position: usize) -> Result<(), Fault> {
    m.print(&format!(" - {position}. match:\n"))?;
    pattern(m, found, 3)
}

fn pattern(m: &mut Machine, found: &Match, indent: usize) -> Result<(), Fault> {
    let margin = " ".repeat(indent);
    let (mut nodes, mut edges) = (0.., 0..);
    for (member, elem) in found.elements() {
        let label = match (member.name.is_empty(), m.store.is_edge(elem)) {
            (false, _) => member.name.to_string(),
            (true, false) => format!("_node{}", nodes.next().unwrap_or_default()),
            (true, true) => format!("_edge{}", edges.next().unwrap_or_default()),
        };
        m.print(&format!("{margin}{label}: {}\n", m.store.name(elem)))?;
    }
    let parts = found.parts();
    for (kind, unnamed) in [
        (PartKind::Subpattern, "sub"),
        (PartKind::Iterated, "iter"),
        (PartKind::Alternative, "alt"),
    ] {
        for (number, (_, _, matches)) in parts.iter().filter(|part| part.0 == kind).enumerate() {
            for inner in matches {
                m.print(&match inner.name().as_str() {
                    "" => format!("{margin}{unnamed}_{number}:\n"),
                    name => format!("{margin}{name}:\n"),
                })?;
                with_stack(|| pattern(m, inner, indent + 2))?;
            }
        }
    }
    Ok(())
}
