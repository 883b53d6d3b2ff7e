//! One call of a rule: finding its matches, rewriting them, and counting both.

use std::rc::Rc;

use graphlet_analysis::ir::{Expr, ExprKind, MatchType, RuleCall, RuleId, Target, Type};

use super::passing::{Arguments, Columns, Outputs};
use super::{Filters, Step, print};
use crate::compute::Compiler;
use crate::debug;
use crate::fault::{Blame, Fault, Place};
use crate::machine::Machine;
use crate::rules::{self, Match, Pick};

pub(super) struct Call {
    rule: RuleId,
    args: Arguments,
    filters: Filters,
    outputs: Outputs,
    return_types: Vec<Type>,
    test_only: bool,
    /// Whether the matches are printed.
    marked: bool,
    has_probes: bool,
    place: Place,
}

/// Rewrites matches that were found together, so that each may still read what another deletes.
pub(super) fn holding_deleted<T>(m: &mut Machine, rewrite: impl FnOnce(&mut Machine) -> T) -> T {
    m.store.hold_deleted();
    let result = rewrite(m);
    m.store.release_deleted();
    result
}

/// The types of the entries of the arrays that the outputs receive. As in GrGen.NET, an untyped
/// output takes the class of the element returned, which may be narrower than the declared one.
fn entry_types(c: &Compiler, call: &RuleCall) -> Vec<Type> {
    let returned = c.program.rule(call.rule).body.returns.iter();
    let entry_type = |((output, declared), mut value): ((&Target, &Type), &Expr)| {
        if let ExprKind::Cast(inner) = &value.kind
            && c.always_fits(&inner.ty, declared)
        {
            value = inner;
        }
        let is_narrowed = matches!(output, Target::Global(_)) && value.ty.is_element();
        if is_narrowed { &value.ty } else { declared }.clone()
    };
    call.outputs.iter().zip(&call.returns).zip(returned).map(entry_type).collect()
}

impl Call {
    pub(super) fn compile(c: &mut Compiler, call: &RuleCall) -> Self {
        Self {
            rule: call.rule,
            args: Arguments::compile(c, &call.args),
            filters: Filters::compile(c, &call.filters),
            outputs: Outputs::compile(c, &call.outputs, &call.returns),
            return_types: entry_types(c, call),
            test_only: call.test_only,
            marked: call.marked && !c.has_probes(),
            has_probes: c.has_probes(),
            place: c.place(call.loc),
        }
    }

    /// Whether a user or a debugger looks at the matches.
    pub(super) fn is_observed(&self) -> bool {
        self.marked || self.has_probes
    }

    pub(super) fn has_filters(&self) -> bool {
        !self.filters.is_empty()
    }

    pub(super) fn is_test_only(&self) -> bool {
        self.test_only
    }

    pub(super) fn outputs(&self) -> &Outputs {
        &self.outputs
    }

    pub(super) fn place(&self) -> &Place {
        &self.place
    }

    pub(super) fn can_rewrite(&self, found: &Match) -> bool {
        found.match_type() == Some(&MatchType::Rule(self.rule))
    }

    /// A plain call for the first match.
    pub(super) fn into_first(self) -> Step {
        if !self.args.are_variables() {
            return Box::new(move |m| self.first_in_frame(m).at(&self.place));
        }
        Box::new(move |m| {
            let receiver = (!self.test_only).then_some(&self.outputs);
            let found = match rules::first_directly(m, self.rule, self.args.sources(), receiver) {
                Ok(Some(found)) => Ok(self.count_first(m, found)),
                Ok(None) => self.first_in_frame(m),
                Err(fault) => Err(fault),
            };
            found.at(&self.place)
        })
    }

    #[inline(never)]
    fn first_in_frame(&self, m: &mut Machine) -> Result<bool, Fault> {
        let start = self.args.push(m)?;
        let call = if self.test_only { rules::has_match } else { rules::apply_first };
        let found = call(m, self.rule, start)?;
        self.count_first(m, found);
        self.outputs.take(m, start).map(|()| found)
    }

    #[inline(always)]
    fn count_first(&self, m: &mut Machine, found: bool) -> bool {
        if found {
            m.matches_found += 1;
            m.rewrites_performed += u64::from(!self.test_only);
        }
        found
    }

    /// A plain call for all matches. `pick` stands for its filters.
    pub(super) fn into_all(self, pick: Pick) -> Step {
        Box::new(move |m| {
            let start = self.args.push(m)?;
            let tally = rules::apply_all(m, self.rule, start, pick).at(&self.place)?;
            m.matches_found += tally.found as u64;
            m.rewrites_performed += tally.rewritten as u64;
            if tally.found == 0 || self.outputs.len() == 0 {
                m.unwind_to(start);
                return Ok(tally.found > 0);
            }
            let mut columns = Columns::new(&self.outputs);
            columns.take(m, start);
            self.assign_columns(m, columns).map(|()| true)
        })
    }

    pub(super) fn find_all(&self, m: &mut Machine) -> Result<Vec<Rc<Match>>, Fault> {
        self.find(m, m.match_limit())
    }

    /// Finds up to `limit` matches, and filters them.
    pub(super) fn find(&self, m: &mut Machine, limit: usize) -> Result<Vec<Rc<Match>>, Fault> {
        let start = self.args.push(m)?;
        let mut matches = rules::find(m, self.rule, start, limit).at(&self.place)?;
        m.matches_found += matches.len() as u64;
        self.filters.apply(m, &mut matches)?;
        Ok(matches)
    }

    /// Says that a rule marked with `%` has matched.
    pub(super) fn announce(&self, m: &mut Machine) -> Result<(), Fault> {
        if self.marked { print::heading(m, self.rule) } else { Ok(()) }
    }

    pub(super) fn rewrite_and_assign(
        &self,
        m: &mut Machine,
        found: &Rc<Match>,
    ) -> Result<(), Fault> {
        let start = self.rewrite(m, found, 0)?;
        self.outputs.take(m, start).at(&self.place)
    }

    /// `position` is that of the match among those that this call rewrites together.
    pub(super) fn rewrite_into(
        &self,
        m: &mut Machine,
        found: &Rc<Match>,
        position: usize,
        columns: &mut Columns,
    ) -> Result<(), Fault> {
        let start = self.rewrite(m, found, position)?;
        columns.take(m, start);
        Ok(())
    }

    pub(super) fn assign_columns(&self, m: &mut Machine, columns: Columns) -> Result<(), Fault> {
        self.outputs.assign(m, columns.into_arrays(&self.return_types)).at(&self.place)
    }

    /// Leaves the rule's results on the stack, and returns its height below them.
    fn rewrite(&self, m: &mut Machine, found: &Rc<Match>, position: usize) -> Result<usize, Fault> {
        m.poll()?;
        if self.marked {
            print::elements(m, found, position)?;
        }
        let start = m.stack.len();
        debug::rewrite(m, found).at(&self.place)?;
        m.rewrites_performed += 1;
        Ok(start)
    }
}
