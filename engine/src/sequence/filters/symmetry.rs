//! The `auto` filter: of the matches that cover the same elements, only the first stays.
//!
//! Each match is reduced to a number that symmetric matches share, so no two are ever compared.

use graphlet_analysis::ir::Name;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::compute::with_stack;
use crate::fault::Fault;
use crate::graph::Index;
use crate::machine::Machine;
use crate::rules::{Match, PartKind};
use crate::value::Value;

pub(super) fn keep_distinct(m: &mut Machine, matches: &mut Vec<Value>) -> Result<(), Fault> {
    let (mut covers, mut seen) = (Covers::default(), FxHashSet::default());
    for value in std::mem::take(matches) {
        m.poll()?;
        if matches!(&value, Value::Match(found) if seen.insert(covers.number(found))) {
            matches.push(value);
        }
    }
    Ok(())
}

/// What a match covers, whichever pattern element covers it.
#[derive(PartialEq, Eq, Hash)]
struct Cover {
    pattern: Name,
    /// Sorted.
    elements: SmallVec<[Index; 8]>,
    /// The sorted covers of nested matches, each with its part. Subpatterns count as one part,
    /// since two usages of the same subpattern may trade places.
    nested: Vec<(Option<usize>, usize)>,
}

#[derive(Default)]
struct Covers(FxHashMap<Cover, usize>);

impl Covers {
    fn number(&mut self, found: &Match) -> usize {
        let mut elements: SmallVec<_> = found.elements().map(|(_, elem)| elem.index()).collect();
        elements.sort_unstable();
        let mut nested = Vec::new();
        for (position, (kind, _, matches)) in found.parts().into_iter().enumerate() {
            let part = (kind != PartKind::Subpattern).then_some(position);
            nested.extend(matches.iter().map(|inner| (part, with_stack(|| self.number(inner)))));
        }
        nested.sort_unstable();
        let next = self.0.len();
        *self.0.entry(Cover { pattern: found.name().clone(), elements, nested }).or_insert(next)
    }
}
