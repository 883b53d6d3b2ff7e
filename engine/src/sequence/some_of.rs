//! `{<r, [s]>}` and `${<r, [s]>}`: rules that are all matched before any is rewritten.

use std::rc::Rc;

use graphlet_analysis::ir::{RuleApplication, SetChoice};

use super::Step;
use super::application::Application;
use super::rule_call::holding_deleted;
use crate::compute::Compiler;
use crate::fault::Fault;
use crate::machine::Machine;
use crate::rules::Match;

type Applicable<'a> = (&'a Application, Vec<Rc<Match>>);

pub(super) fn compile(c: &mut Compiler, choice: SetChoice, rules: &[RuleApplication]) -> Step {
    let rules: Vec<_> = rules.iter().map(|rule| Application::compile(c, rule)).collect();
    Box::new(move |m| {
        let mut applicable = Vec::new();
        for rule in &rules {
            let matches = rule.find(m)?;
            if !matches.is_empty() {
                applicable.push((rule, matches));
            }
        }
        if applicable.is_empty() {
            return Ok(false);
        }
        match choice {
            SetChoice::All => {
                holding_deleted(m, |m| applicable.into_iter().try_for_each(|each| apply(m, each)))?;
            }
            SetChoice::OneRule => apply_one_rule(m, applicable)?,
            SetChoice::OneMatch => apply_one_match(m, &applicable)?,
        }
        Ok(true)
    })
}

fn apply(m: &mut Machine, (rule, matches): Applicable) -> Result<(), Fault> {
    let chosen = rule.choose(m, matches)?;
    rule.rewrite(m, &chosen)
}

fn apply_one_rule(m: &mut Machine, mut applicable: Vec<Applicable>) -> Result<(), Fault> {
    let lots = applicable.iter().enumerate().flat_map(|(position, (rule, matches))| {
        std::iter::repeat_n(position, if rule.is_random() { 1 } else { matches.len() })
    });
    let lots: Vec<_> = lots.collect();
    let chosen = applicable.swap_remove(lots[m.random.below(lots.len())]);
    apply(m, chosen)
}

fn apply_one_match(m: &mut Machine, applicable: &[Applicable]) -> Result<(), Fault> {
    let options = applicable.iter().flat_map(|(rule, matches)| {
        let size = if rule.is_random() { 1 } else { matches.len() };
        matches.chunks(size).map(move |matches| (rule, matches))
    });
    let options: Vec<_> = options.collect();
    let (rule, matches) = options[m.random.below(options.len())];
    rule.rewrite(m, matches)
}
