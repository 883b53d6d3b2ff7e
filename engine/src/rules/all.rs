//! Applying a rule to many matches at once, where nothing but the rewrite looks at them.

use std::rc::Rc;

use smallvec::SmallVec;

use super::matches::Match;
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
        let found = match self.part.is_plain {
            true => Found::Rows(Table::find(m, &self.part.problem, limit)?),
            false => Found::Trees(search::matches(m, &self.part, limit)?),
        };
        let count = match &found {
            Found::Rows(table) => table.len(),
            Found::Trees(matches) => matches.len(),
        };
        let rewritten = match (pick, &found) {
            (Pick::All, _) => self.rewrite_each(m, &found, 0..count)?,
            (Pick::Random(most), _) => {
                let chosen: SmallVec<[usize; 4]> = m.random.choose(count, most).collect();
                self.rewrite_each(m, &found, chosen)?
            }
            (Pick::Distinct, Found::Rows(table)) => {
                let chosen = symmetry::distinct_rows(m, table)?;
                self.rewrite_each(m, &found, chosen)?
            }
            (Pick::Distinct, Found::Trees(matches)) => {
                let chosen = symmetry::distinct(m, matches.iter().map(|found| &**found))?;
                self.rewrite_each(m, &found, chosen)?
            }
        };
        if let Found::Rows(table) = found {
            table.recycle(m);
        }
        Ok(Tally { found: count, rewritten })
    }

    #[inline]
    fn rewrite_each(
        &self,
        m: &mut Machine,
        found: &Found,
        positions: impl IntoIterator<Item = usize>,
    ) -> Result<usize, Fault> {
        positions
            .into_iter()
            .try_fold(0, |count, at| self.rewrite_one(m, found, at).map(|()| count + 1))
    }

    #[inline(never)]
    fn rewrite_one(&self, m: &mut Machine, found: &Found, at: usize) -> Result<(), Fault> {
        m.poll()?;
        match found {
            Found::Rows(table) => {
                table.load(m, at);
                self.rewrite(m, &[])
            }
            Found::Trees(matches) => self.rewrite_match(m, &matches[at]),
        }
    }
}
