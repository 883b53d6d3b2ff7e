//! Why a rule has no match: the largest part of its pattern that has one, and what stops the rest.

use std::fmt;
use std::rc::Rc;

use graphlet_analysis::ir::RuleId;

use super::matches::PartKind;
use super::part::Part;
use super::plan::{Move, Task};
use super::problem::{Candidates, Problem, Supply, Test, VarId};
use super::search;
use crate::fault::{Fault, FaultKind, Place};
use crate::graph::Side;
use crate::machine::Machine;

/// Partial matches are counted up to here.
const COUNT_LIMIT: usize = 1000;

/// Why a rule has no match.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    pub rule: String,
    /// The largest part of the pattern that matches, as graphlets. Empty if none does.
    pub matching_part: String,
    /// How often that part matches, counted up to 1000.
    pub candidates: usize,
    /// What all of those matches fail at.
    pub obstacle: String,
    /// Where that is written.
    pub place: Place,
}

impl fmt::Display for Explanation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "`{}` has no match: ", self.rule)?;
        if !self.matching_part.is_empty() {
            let times = match self.candidates {
                1 => "once".into(),
                COUNT_LIMIT => format!("{COUNT_LIMIT} times or more"),
                count => format!("{count} times"),
            };
            write!(out, "`{}` matches {times}, but ", self.matching_part)?;
        }
        out.write_str(&self.obstacle)
    }
}

/// None if the rule has a match. It takes its arguments like any call, and changes nothing.
pub(crate) fn why_not(
    m: &mut Machine,
    id: RuleId,
    start: usize,
) -> Result<Option<Explanation>, Fault> {
    let (rule, random, steps) = (super::rule(m, id), m.random.clone(), m.rules.watch.steps);
    let explanation = super::in_frame(m, &rule, start, |m| {
        let problem = &rule.part.problem;
        let task = Task::new(problem, problem.null_parameters(m));
        let inquiry = Inquiry { task, part: &rule.part };
        let explanation = problem.plans.account.unmeasured(|| inquiry.explain(m));
        let is_cancelled = matches!(&explanation, Err(it) if it.kind() == FaultKind::Cancelled);
        if is_cancelled || !m.rules.watch.is_over_budget() {
            return explanation;
        }
        let rule = rule.part.shape.name.to_string();
        Ok(Some(Explanation {
            obstacle: "the reason takes long to find; the command `why` searches to the end".into(),
            place: Place::of_origin(&m.program, m.program.rule(id).origin),
            rule,
            matching_part: String::new(),
            candidates: 0,
        }))
    });
    (m.random, m.rules.watch.steps) = (random, steps);
    explanation
}

struct Inquiry<'a> {
    task: Task<'a>,
    part: &'a Rc<Part>,
}

/// A part of the pattern that matches, and the first move that could not be added to it.
#[derive(Clone, Default)]
struct Growth {
    moves: Vec<Move>,
    bound: Vec<bool>,
    blocked: Vec<Move>,
}

impl Inquiry<'_> {
    fn problem(&self) -> &Problem {
        &self.part.problem
    }

    fn explain(&self, m: &mut Machine) -> Result<Option<Explanation>, Fault> {
        let problem = self.problem();
        let growth = self.largest_part(m)?;
        let explanation = |m: &mut Machine, checks: &[usize], obstacle: String, place: &Place| {
            Ok(Some(Explanation {
                rule: self.part.shape.name.to_string(),
                matching_part: self.graphlets(m, &growth),
                candidates: self.count(m, &growth.moves, checks, COUNT_LIMIT)?,
                obstacle,
                place: place.clone(),
            }))
        };
        let is_open = |&&chosen: &&Move| !growth.bound[self.task.subject(chosen)];
        if let Some(&blocked) = growth.blocked.iter().find(is_open) {
            let obstacle = self.missing(m, &growth, blocked);
            return explanation(m, &[], obstacle, &problem.vars[self.task.subject(blocked)].place);
        }

        let mut checks: Vec<usize> = (0..problem.checks.len()).collect();
        checks.sort_by_key(|&check| problem.checks[check].place.range().start);
        for passed in 0..checks.len() {
            if self.count(m, &growth.moves, &checks[..=passed], 1)? == 0 {
                let check = &problem.checks[checks[passed]];
                let after =
                    if passed > 0 { ", of those that pass the checks before it" } else { "" };
                let obstacle = format!("{}{after}", self.failure(m, &check.test));
                return explanation(m, &[], obstacle, &check.place);
            }
        }
        for (child, (kind, name)) in self.part.shape.parts.iter().enumerate() {
            if !search::has_match_with(m, self.part, child + 1)? {
                let name = if name.is_empty() { String::new() } else { format!(" `{name}`") };
                let obstacle = match kind {
                    PartKind::Iterated => {
                        format!("the repeated pattern{name} has too few matches, or is broken off")
                    }
                    PartKind::Alternative => format!("no case of the alternative{name} matches"),
                    PartKind::Subpattern => format!("the subpattern{name} does not match"),
                };
                return explanation(m, &checks, obstacle, &self.part.child_places[child]);
            }
        }
        Ok(None)
    }

    /// The matches of a part of the pattern, up to `limit`. A fault in a check counts as none.
    fn count(
        &self,
        m: &mut Machine,
        moves: &[Move],
        checks: &[usize],
        limit: usize,
    ) -> Result<usize, Fault> {
        let plan = self.task.partial_plan(moves.to_vec(), |check| checks.contains(&check));
        match search::count(m, self.problem(), &plan, limit) {
            Err(fault) if fault.kind() != FaultKind::Cancelled => Ok(0),
            counted => counted,
        }
    }

    /// Grows a part from each place where a search could start, and keeps the largest.
    fn largest_part(&self, m: &mut Machine) -> Result<Growth, Fault> {
        let mut start =
            Growth { bound: vec![false; self.problem().vars.len()], ..Growth::default() };
        for (var, _) in self.problem().slots().filter(|&(var, _)| self.task.is_given(var)) {
            self.try_move(m, &mut start, Move::Take(var))?;
        }
        // An element that is merely looked up, joined to nothing, does not make a part larger.
        let size = |growth: &Growth| {
            let lookups = growth.moves.iter().filter(|chosen| matches!(chosen, Move::Take(_)));
            growth.bound.iter().filter(|&&bound| bound).count() - lookups.count()
        };
        let mut best = start.clone();
        for (tried, first) in self.options(&start).into_iter().enumerate() {
            if tried > 0 && self.task.is_complete(&best.bound) {
                break;
            }
            let mut growth = start.clone();
            let mut next = Some(first);
            while let Some(chosen) = next {
                self.try_move(m, &mut growth, chosen)?;
                next = self.options(&growth).first().copied();
            }
            if tried == 0 || size(&growth) > size(&best) || self.task.is_complete(&growth.bound) {
                best = growth;
            }
        }
        Ok(best)
    }

    /// The moves left to try: along edges first, then nodes that no missing edge leads to.
    fn options(&self, growth: &Growth) -> Vec<Move> {
        let is_tried =
            |var| growth.blocked.iter().any(|&blocked| self.task.subject(blocked) == var);
        let is_cut_off = |var| {
            let mut links = self.problem().links.iter();
            links.any(|link| is_tried(link.edge) && link.ends.contains(&Some(var)))
        };
        let mut options = self.task.options(&growth.bound);
        options.retain(|&chosen| {
            let var = self.task.subject(chosen);
            let ends = self.task.link_of(var).into_iter().flat_map(|link| link.ends).flatten();
            let is_stranded = ends.chain([var]).any(|end| !growth.bound[end] && is_cut_off(end));
            !self.task.is_witness(var)
                && !matches!(chosen, Move::ByKey(_))
                && !is_tried(var)
                && (matches!(chosen, Move::Follow { .. }) || !is_stranded)
        });
        options.sort_by_key(|chosen| matches!(chosen, Move::Take(_)));
        options
    }

    fn try_move(&self, m: &mut Machine, growth: &mut Growth, chosen: Move) -> Result<(), Fault> {
        growth.moves.push(chosen);
        // The piece that grows is searched first, so that it does not fail once for each match of
        // the pieces that it is not joined to. Only a computed element may depend on those.
        let mut moves = growth.moves.clone();
        let supply = |chosen: &Move| &self.problem().vars[self.task.subject(*chosen)].supply;
        let given = moves
            .iter()
            .take_while(|&&chosen| self.task.is_given(self.task.subject(chosen)))
            .count();
        let piece = moves.iter().rposition(|chosen| matches!(chosen, Move::Take(_))).unwrap_or(0);
        if piece > given
            && !moves.iter().any(|chosen| matches!(supply(chosen), Supply::Computed(..)))
        {
            moves[given..].rotate_left(piece - given);
        }
        if self.count(m, &moves, &[], 1)? > 0 {
            self.task.bind(chosen, &mut growth.bound);
        } else {
            growth.blocked.extend(growth.moves.pop());
        }
        Ok(())
    }

    fn graphlets(&self, m: &Machine, growth: &Growth) -> String {
        let mut declared = vec![false; growth.bound.len()];
        let mut graphlets = Vec::new();
        for link in self.problem().links.iter().filter(|link| growth.bound[link.edge]) {
            graphlets.push(self.graphlet(m, link.edge, &mut declared));
        }
        for var in 0..growth.bound.len() {
            if growth.bound[var] && !declared[var] {
                graphlets.push(self.graphlet(m, var, &mut declared));
            }
        }
        graphlets.join("; ")
    }

    /// A node, or an edge with its ends. Elements are declared at their first mention.
    fn graphlet(&self, m: &Machine, var: VarId, declared: &mut [bool]) -> String {
        let problem = self.problem();
        let mut spell = |var: VarId| match std::mem::replace(&mut declared[var], true) {
            true => problem.mention(m, var),
            false => problem.declaration(m, var),
        };
        if !problem.vars[var].is_edge {
            return spell(var);
        }
        let link = self.task.link_of(var);
        let [source, target] = link
            .map(|link| link.ends)
            .unwrap_or_default()
            .map(|end| end.map(&mut spell).unwrap_or_default());
        let tip = if link.is_some_and(|link| link.either_way) { "" } else { ">" };
        format!("{source} -{}-{tip} {target}", spell(var)).trim().into()
    }

    fn missing(&self, m: &Machine, growth: &Growth, blocked: Move) -> String {
        let (problem, id) = (self.problem(), self.task.subject(blocked));
        let var = &problem.vars[id];
        let wanted = self.graphlet(m, id, &mut growth.bound.clone());
        match &var.supply {
            Supply::Given(_) if self.task.is_given(id) => {
                return format!(
                    "the argument for `{wanted}` is null or of another type, or is another parameter's too"
                );
            }
            Supply::Computed(how, _) => {
                let source = if let Candidates::Index(_) = **how {
                    "index"
                } else {
                    "storage or expression"
                };
                return format!("its {source} gives nothing that fits `{wanted}`");
            }
            _ => {}
        }
        let census = |var: VarId| {
            let (class, kind) =
                (problem.vars[var].class, if problem.vars[var].is_edge { "edge" } else { "node" });
            let count = m.store.count(m.graph.id(), class);
            format!(
                "{count} `{}` {kind}{}",
                m.model().class(class).name,
                if count == 1 { "" } else { "s" }
            )
        };
        let link = self.task.link_of(id);
        let new_ends =
            link.into_iter().flat_map(|link| link.ends).flatten().filter(|&end| !growth.bound[end]);
        let counts: Vec<_> = [id].into_iter().chain(new_ends).map(census).collect();
        let mut text = format!(
            "there is no `{wanted}`{}; the graph has {}",
            if growth.moves.is_empty() { "" } else { " for it" },
            counts.join(" and ")
        );
        if let Some(link) = link.filter(|link| !link.either_way) {
            let fits = |edge, sides: [Side; 2]| {
                let accepts = |end: Option<VarId>, side| {
                    end.is_none_or(|end| {
                        problem.vars[end].accepts[m.store.end(edge, side).class().index()]
                    })
                };
                accepts(link.ends[0], sides[0]) && accepts(link.ends[1], sides[1])
            };
            let edges = || m.store.elements(m.graph.id(), var.class);
            if !edges().any(|edge| fits(edge, Side::BOTH))
                && edges().any(|edge| fits(edge, [Side::Target, Side::Source]))
            {
                text += ", and such edges run the other way";
            }
        }
        text
    }

    fn failure(&self, m: &Machine, test: &Test) -> String {
        match test {
            Test::Condition(..) => "this condition holds for none".into(),
            Test::InstanceOf(..) => "this `typeof` holds for none".into(),
            Test::Exact(node, _) => {
                format!("`{}` has further edges in each", self.problem().mention(m, *node))
            }
            Test::Induced(..) => "further edges join the induced nodes in each".into(),
            Test::Guard(guard) if guard.negative => "this `negative` rules out each".into(),
            Test::Guard(_) => "this `independent` matches for none".into(),
        }
    }
}
