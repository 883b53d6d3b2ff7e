//! Applying one rule: `r`, `[r]`, `count[r]` and `$[r]`.

use std::rc::Rc;

use graphlet_analysis::ir::{Const, Expr, Filter, FilterCall, RuleApplication, Selection};

use super::Step;
use super::passing::Columns;
use super::rule_call::{Call, holding_deleted};
use crate::compute::{Assign, Compiler, Eval};
use crate::fault::{Blame, Fault};
use crate::machine::Machine;
use crate::rules::{Match, Pick};

pub(super) struct Application {
    call: Call,
    choice: Choice,
}

enum Choice {
    First,
    All { count: Option<Assign> },
    Random { min: Option<Eval<i32>>, max: Option<Eval<i32>> },
}

pub(super) fn compile(c: &mut Compiler, application: &RuleApplication) -> Step {
    let pick = pick(application);
    let application = Application::compile(c, application);
    // Where nobody looks at the matches, none is built.
    match (&application.choice, pick) {
        _ if application.call.is_observed() => Box::new(move |m| application.run(m)),
        (Choice::First, _) if !application.call.has_filters() => application.call.into_first(),
        (_, Some(pick)) => application.call.into_all(pick),
        _ => Box::new(move |m| application.run(m)),
    }
}

/// The matches that are rewritten, if no code has a say in that.
fn pick(application: &RuleApplication) -> Option<Pick> {
    let constant = |expr: &Option<Expr>| match expr.as_ref()?.as_const()? {
        &Const::Int(number) => usize::try_from(number).ok(),
        _ => None,
    };
    match (&application.selection, &application.call.filters[..]) {
        _ if application.call.test_only => None,
        (Selection::All { count: None }, []) => Some(Pick::All),
        (Selection::All { count: None }, [FilterCall { filter: Filter::Symmetry, .. }]) => {
            Some(Pick::Distinct)
        }
        (Selection::Random { min, max }, []) if min.is_none() || constant(min) == Some(1) => {
            constant(max).map(Pick::Random)
        }
        _ => None,
    }
}

impl Application {
    pub(super) fn compile(c: &mut Compiler, application: &RuleApplication) -> Self {
        let choice = match &application.selection {
            Selection::First => Choice::First,
            Selection::All { count } => {
                Choice::All { count: count.as_ref().map(|target| c.assign(target)) }
            }
            Selection::Random { min, max } => Choice::Random {
                min: min.as_ref().map(|min| c.int(min)),
                max: max.as_ref().map(|max| c.int(max)),
            },
        };
        Self { call: Call::compile(c, &application.call), choice }
    }

    pub(super) fn is_random(&self) -> bool {
        matches!(self.choice, Choice::Random { .. })
    }

    #[inline(never)]
    fn run(&self, m: &mut Machine) -> Result<bool, Fault> {
        let matches = self.find(m)?;
        if matches.is_empty() {
            return Ok(false);
        }
        self.call.announce(m)?;
        let chosen = self.choose(m, matches)?;
        self.rewrite(m, &chosen).map(|()| true)
    }

    /// The matches to choose from. There are none if the application fails.
    pub(super) fn find(&self, m: &mut Machine) -> Result<Vec<Rc<Match>>, Fault> {
        let mut matches = match self.choice {
            Choice::First => self.call.find(m, 1)?,
            _ => self.call.find_all(m)?,
        };
        match &self.choice {
            Choice::All { count: Some(assign) } => {
                assign(m, (matches.len() as i32).into()).at(self.call.place())?;
            }
            Choice::Random { min: Some(min), .. } if (matches.len() as i64) < min(m)?.into() => {
                matches.clear();
            }
            _ => {}
        }
        Ok(matches)
    }

    /// The matches to rewrite, in order.
    pub(super) fn choose(
        &self,
        m: &mut Machine,
        matches: Vec<Rc<Match>>,
    ) -> Result<Vec<Rc<Match>>, Fault> {
        let Choice::Random { max, .. } = &self.choice else { return Ok(matches) };
        let max = max.as_ref().map(|max| max(m)).transpose()?;
        let most = max.map_or(usize::MAX, |max| max.max(0) as usize);
        Ok(m.random.choose(matches.len(), most).into_iter().map(|at| matches[at].clone()).collect())
    }

    pub(super) fn rewrite(&self, m: &mut Machine, matches: &[Rc<Match>]) -> Result<(), Fault> {
        let call = &self.call;
        if call.is_test_only() {
            return Ok(());
        }
        if matches!(self.choice, Choice::First) {
            return matches.iter().try_for_each(|found| call.rewrite_and_assign(m, found));
        }
        let mut columns = Columns::new(call.outputs());
        holding_deleted(m, |m| {
            let mut numbered = matches.iter().enumerate();
            numbered.try_for_each(|(position, found)| {
                call.rewrite_into(m, found, position, &mut columns)
            })
        })?;
        call.assign_columns(m, columns)
    }
}
