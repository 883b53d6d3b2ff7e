//! The matches of one call of a rule, in the cheapest form that the rule allows.

use std::rc::Rc;

use super::instance::Instance;
use super::matches::Match;
use super::packed::Packed;
use super::part::{Part, Rule};
use super::search::{self, Detail, Table};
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

pub(super) enum Found {
    Rows(Table),
    Packed(Packed),
    Trees(Vec<Rc<Match>>),
}

impl Found {
    /// The matches of a rule whose frame is the current one, with their yields done. `limit` is not 0.
    pub(super) fn search(m: &mut Machine, part: &Rc<Part>, limit: usize) -> Result<Found, Fault> {
        match part.is_plain {
            true => Table::find(m, &part.problem, limit, Detail::Whole).map(Found::Rows),
            false => Found::search_with_yields(m, part, limit),
        }
    }

    fn search_with_yields(m: &mut Machine, part: &Rc<Part>, limit: usize) -> Result<Found, Fault> {
        if part.children.is_empty() && !part.yields.has_independents() {
            let table = Table::find(m, &part.problem, limit, Detail::Whole)?;
            let mut packed = Packed::default();
            for row in 0..table.len() {
                m.poll()?;
                table.load(m, row);
                part.run_yields(m, Instance::Bare)?;
                packed.push(m, part, m.base, [0, 0]);
            }
            table.recycle(m);
            return Ok(Found::Packed(packed));
        }
        let packed = search::packed(m, part, limit)?;
        let has_yields = packed.has_yields;
        let found = match packed.needs_trees {
            true => Found::Trees(Found::Packed(packed).into_trees(m, part)?),
            false => Found::Packed(packed),
        };
        for at in 0..if has_yields { found.len() } else { 0 } {
            let instance = found.load(m, at)?;
            part.run_yields(m, instance)?;
            instance.store(m);
        }
        Ok(found)
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        match self {
            Found::Rows(table) => table.len(),
            Found::Packed(packed) => packed.len(),
            Found::Trees(matches) => matches.len(),
        }
    }

    /// Puts one match into the current frame.
    #[inline]
    fn load(&self, m: &mut Machine, at: usize) -> Result<Instance<'_>, Fault> {
        m.poll()?;
        let instance = match self {
            Found::Rows(table) => {
                table.load(m, at);
                Instance::Bare
            }
            Found::Packed(packed) => Instance::Packed(packed, packed.root(at)),
            Found::Trees(matches) => Instance::Tree(&matches[at]),
        };
        instance.load(m);
        Ok(instance)
    }

    pub(super) fn into_trees(self, m: &mut Machine, part: &Part) -> Result<Vec<Rc<Match>>, Fault> {
        let trees = match self {
            Found::Trees(matches) => return Ok(matches),
            Found::Packed(ref packed) => {
                (0..self.len()).map(|at| m.poll().map(|()| packed.tree(packed.root(at)))).collect()
            }
            Found::Rows(_) => (0..self.len())
                .map(|at| self.load(m, at).map(|_| Match::of_frame(m, part)))
                .collect(),
        };
        self.recycle(m);
        trees
    }

    #[inline]
    fn recycle(self, m: &mut Machine) {
        if let Found::Rows(table) = self {
            table.recycle(m);
        }
    }
}

impl Rule {
    /// Finds up to `limit` matches in the current frame, and then rewrites some.
    #[inline(always)]
    pub(super) fn apply(&self, m: &mut Machine, limit: usize, pick: Pick) -> Result<Tally, Fault> {
        match pick {
            Pick::All | Pick::Random(1) if self.part.is_plain => self.apply_rows(m, limit, pick),
            _ => self.apply_found(m, limit, pick),
        }
    }

    /// The common calls of a plain rule, which sequences make by the million.
    #[inline(never)]
    fn apply_rows(&self, m: &mut Machine, limit: usize, pick: Pick) -> Result<Tally, Fault> {
        let table = Table::find(m, &self.part.problem, limit, Detail::ForRewrite)?;
        let found = table.len();
        let chosen = match pick {
            Pick::Random(_) if found > 0 => {
                let row = m.random.below(found);
                row..row + 1
            }
            _ => 0..found,
        };
        let rewritten = chosen.len();
        for row in chosen {
            m.poll()?;
            table.load(m, row);
            self.rewrite(m, Instance::Bare)?;
        }
        table.recycle(m);
        Ok(Tally { found, rewritten })
    }

    #[inline(never)]
    fn apply_found(&self, m: &mut Machine, limit: usize, pick: Pick) -> Result<Tally, Fault> {
        let mut found = Found::search(m, &self.part, limit)?;
        let count = found.len();
        let chosen = match (pick, &found) {
            (Pick::All, _) => None,
            (Pick::Random(most), _) => Some(m.random.choose(count, most)),
            (Pick::Distinct, Found::Rows(table)) => Some(symmetry::distinct_rows(m, table)?),
            (Pick::Distinct, _) => {
                let trees = found.into_trees(m, &self.part)?;
                let chosen = symmetry::distinct(m, trees.iter().map(|tree| &**tree))?;
                found = Found::Trees(trees);
                Some(chosen)
            }
        };
        let rewritten = chosen.as_ref().map_or(count, |chosen| chosen.len());
        for at in 0..rewritten {
            let instance = found.load(m, chosen.as_ref().map_or(at, |chosen| chosen[at]))?;
            self.rewrite(m, instance)?;
        }
        found.recycle(m);
        Ok(Tally { found: count, rewritten })
    }
}
