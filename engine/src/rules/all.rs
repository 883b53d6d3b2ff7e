//! Applying a rule to many matches at once, where nothing but the rewrite looks at them.

use std::rc::Rc;

use smallvec::SmallVec;

use super::matches::Match;
use super::packed::Packed;
use super::part::Rule;
use super::search::{self, Table};
use super::symmetry;
use crate::fault::Fault;
use crate::machine::Machine;

/// Which of the matches are rewritten.
#[derive(Clone, Copy)]
pub(crate) enum Pick {
    All,
    /// One of those that cover the same elements.
    Distinct,
    /// Up to this many, by chance.
    Random(usize),
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Tally {
    pub(crate) found: usize,
    pub(crate) rewritten: usize,
}

enum Found {
    Rows(Table),
    Packed(Packed),
    Trees(Vec<Rc<Match>>),
}

impl Rule {
    /// Finds up to `limit` matches in the current frame, and then rewrites some.
    #[inline]
    pub(super) fn apply_all(
        &self,
        m: &mut Machine,
        limit: usize,
        pick: Pick,
    ) -> Result<Tally, Fault> {
        let mut found = self.find(m, limit, pick)?;
        let count = match &found {
            Found::Rows(table) => table.len(),
            Found::Packed(packed) => packed.len(),
            Found::Trees(matches) => matches.len(),
        };
        let chosen: Option<SmallVec<[usize; 4]>> = match (pick, &found) {
            _ if count == 0 => None,
            (Pick::Random(most), _) => Some(m.random.choose(count, most).collect()),
            (Pick::Distinct, Found::Rows(table)) => Some(symmetry::distinct_rows(m, table)?.into()),
            (Pick::Distinct, Found::Trees(matches)) => {
                Some(symmetry::distinct(m, matches.iter().map(|found| &**found))?.into())
            }
            _ => None,
        };
        let rewritten = chosen.as_ref().map_or(count, |chosen| chosen.len());
        for at in 0..rewritten {
            self.rewrite_one(m, &mut found, chosen.as_ref().map_or(at, |chosen| chosen[at]))?;
        }
        if let Found::Rows(table) = found {
            table.recycle(m);
        }
        Ok(Tally { found: count, rewritten })
    }

    /// The matches, in the least memory that their yields and `pick` allow.
    #[inline]
    fn find(&self, m: &mut Machine, limit: usize, pick: Pick) -> Result<Found, Fault> {
        if self.part.is_plain {
            return Table::find(m, &self.part.problem, limit).map(Found::Rows);
        }
        let packed = search::packed(m, &self.part, limit)?;
        if packed.has_yields || matches!(pick, Pick::Distinct) {
            return search::trees(m, &self.part, packed).map(Found::Trees);
        }
        Ok(Found::Packed(packed))
    }

    #[inline(never)]
    fn rewrite_one(&self, m: &mut Machine, found: &mut Found, at: usize) -> Result<(), Fault> {
        m.poll()?;
        match found {
            Found::Rows(table) => {
                table.load(m, at);
                self.rewrite(m, &[])
            }
            Found::Packed(packed) if self.part.children.is_empty() => {
                packed.load(m, at);
                self.rewrite(m, &[])
            }
            Found::Packed(packed) => self.rewrite_match(m, &packed.take(at)),
            Found::Trees(matches) => self.rewrite_match(m, &matches[at]),
        }
    }
}
