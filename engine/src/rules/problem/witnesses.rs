//! Lets a search walk through an independent or a subpattern, which may be all that joins a pattern.
//!
//! Their elements become witnesses: any match has some, so following them loses no match. The
//! independent or subpattern is still matched in full afterwards, unless they have proved it.

use graphlet_analysis::ir::{self, Binding, LocalId};

use super::VarId;
use super::build::{Builder, local_of, may_coincide, new_var};

impl Builder<'_, '_> {
    /// Tells whether the witnesses stand for all of the independent's graphlets.
    pub(super) fn add_independent_witnesses(&mut self, independent: &ir::Pattern) -> bool {
        let is_outer = |element: &&ir::PatternElement| element.binding == Binding::Outer;
        let outer: Vec<_> = independent.elements().filter(is_outer).collect();
        let shared: Vec<_> =
            outer.iter().map(|element| (element.local, self.var_of(element.local))).collect();
        let asks_more = |at: usize| {
            let is_apart = |other: usize| {
                let vars = shared[at].1.zip(shared[other].1);
                may_coincide(independent, outer[at], outer[other])
                    || vars.is_some_and(|(a, b)| self.vars[a].distinct.contains(&b))
            };
            shared[at].1.is_none_or(|var| self.vars[var].is_edge)
                || !outer[at].excluded.is_empty()
                || !(0..at).all(is_apart)
        };
        let is_whole = !(0..outer.len()).any(asks_more);
        self.add_witnesses(independent, self.c.locals, &shared) && is_whole
    }

    pub(super) fn add_subpattern_witnesses(&mut self, usage: &ir::Usage) {
        let body = &self.c.program.subpattern(usage.subpattern).body;
        let vars = usage.args.iter().map(|arg| local_of(arg).and_then(|local| self.var_of(local)));
        let shared: Vec<_> = body.params.iter().copied().zip(vars).collect();
        self.add_witnesses(&body.pattern, &body.locals, &shared);
    }

    /// `shared` gives the variables that the inner pattern's given elements stand for.
    /// Tells whether the pattern can have witnesses.
    fn add_witnesses(
        &mut self,
        inner: &ir::Pattern,
        locals: &[ir::Local],
        shared: &[(LocalId, Option<VarId>)],
    ) -> bool {
        let var_for =
            |local| shared.iter().find(|(given, _)| *given == local).and_then(|&(_, var)| var);
        if !inner
            .elements()
            .all(|element| element.binding == Binding::Search || var_for(element.local).is_some())
        {
            return false;
        }
        let first_new = self.vars.len();
        let mut ids = Vec::new();
        for element in inner.elements() {
            ids.push(var_for(element.local).unwrap_or_else(|| {
                self.vars.push(new_var(self.c, locals, element));
                self.vars.len() - 1
            }));
        }
        self.relate(inner, &ids, |id| id >= first_new);
        true
    }
}
