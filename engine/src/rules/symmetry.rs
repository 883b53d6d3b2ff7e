//! The `auto` filter: of the matches that cover the same elements, only the first stays.
//!
//! Each match is reduced to a number that symmetric matches share, so no two are ever compared.

use std::hash::Hash;

use graphlet_analysis::ir::Name;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::matches::{Match, PartKind};
use super::search::Table;
use crate::compute::with_stack;
use crate::fault::Fault;
use crate::graph::Index;
use crate::machine::Machine;

/// The positions of the matches that stay.
pub(crate) fn distinct<'a>(
    m: &mut Machine,
    matches: impl Iterator<Item = &'a Match>,
) -> Result<Vec<usize>, Fault> {
    let mut covers = Covers::default();
    firsts(m, matches.map(|found| covers.number(found)))
}

pub(super) fn distinct_rows(m: &mut Machine, table: &Table) -> Result<Vec<usize>, Fault> {
    let cover = |row| {
        let mut cover: SmallVec<[Index; 4]> = table.row(row).iter().map(|it| it.index()).collect();
        cover.sort_unstable();
        cover
    };
    firsts(m, (0..table.len()).map(cover))
}

fn firsts<K: Hash + Eq>(
    m: &mut Machine,
    keys: impl Iterator<Item = K>,
) -> Result<Vec<usize>, Fault> {
    let (mut seen, mut firsts) = (FxHashSet::default(), Vec::new());
    for (position, key) in keys.enumerate() {
        m.poll()?;
        firsts.extend(seen.insert(key).then_some(position));
    }
    Ok(firsts)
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
