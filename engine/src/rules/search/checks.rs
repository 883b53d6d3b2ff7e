//! What a partial match must pass: conditions, negatives, independents and exactness.

use super::machine::Search;
use super::nested::{self, Goal};
use crate::fault::Fault;
use crate::graph::{Index, Side};
use crate::machine::Machine;
use crate::rules::matches::Match;
use crate::rules::problem::{Guard, Test, VarId};
use crate::value::Value;

impl Search<'_> {
    /// Whether the test passes. None if it fails and thereby breaks the enclosing iterated.
    #[inline(always)]
    pub(super) fn test(&mut self, test: &Test) -> Result<Option<bool>, Fault> {
        let m = &mut *self.m;
        Ok(Some(match test {
            Test::Condition(condition, _) => condition(m)?,
            Test::InstanceOf(first, second) => {
                let [first, second] =
                    [first, second].map(|&slot| m.slot(slot).as_elem().map(|elem| elem.class()));
                first.zip(second).is_some_and(|(first, second)| m.model().is_a(first, second))
            }
            Test::Exact(node, edges) => {
                Side::BOTH.into_iter().all(|side| self.covers(*node, side, edges, |_| true))
            }
            Test::Induced(nodes, edges) => {
                let is_inside = |target: Index| self.is_among(nodes, target);
                nodes.iter().all(|&node| self.covers(node, Side::Source, edges, is_inside))
            }
            Test::Guard(guard) => {
                let passes = has_match(m, guard)? != guard.negative;
                if !passes && guard.breaks {
                    m.rules.locks.is_broken = true;
                    return Ok(None);
                }
                passes
            }
        }))
    }

    fn is_among(&self, vars: &[VarId], index: Index) -> bool {
        vars.iter().any(|&var| self.registers[var] == index)
    }

    /// Whether `edges` hold all of the node's edges at `side` whose far end counts.
    fn covers(
        &self,
        node: VarId,
        side: Side,
        edges: &[VarId],
        counts: impl Fn(Index) -> bool,
    ) -> bool {
        let m = &*self.m;
        m.store.edges_at(m.store.elem_at(self.registers[node]), side).all(|edge| {
            !counts(m.store.reading().end_index(edge.index(), side.opposite()))
                || self.is_among(edges, edge.index())
        })
    }
}

#[inline(never)]
fn has_match(m: &mut Machine, guard: &Guard) -> Result<bool, Fault> {
    let part = &guard.part;
    if part.children.is_empty() && !guard.locks_path {
        let found = super::first(m, &part.problem, false)?;
        if let Some(slot) = guard.result.filter(|_| found) {
            m.set_slot(slot, Value::Match(Match::new(part.shape.clone(), [].into(), Vec::new())));
        }
        return Ok(found);
    }
    let goal = Goal::Guard { keeps_match: guard.result.is_some(), locks_path: guard.locks_path };
    let (count, found) = m.nested(|m| nested::matches(m, part, goal, &guard.also_locks))?;
    if let Some(slot) = guard.result.filter(|_| count > 0) {
        m.set_slot(slot, Value::Match(found.tree(0)));
    }
    Ok(count > 0)
}
