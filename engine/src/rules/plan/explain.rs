//! A rule's current plans, in the rule's own names.

use graphlet_analysis::ir::{RuleId, SubpatternId};

use super::steps::{self, Bind, Bridge, End, Ends, Follow, Inlined, Step};
use crate::graph::Side;
use crate::machine::Machine;
use crate::rules::part::{Child, Part};
use crate::rules::problem::{Candidates, Check, Problem, Test, VarId};

/// The plan of the rule, then those of the subpatterns that it uses.
pub(crate) fn explain(m: &mut Machine, id: RuleId) -> Vec<String> {
    let mut printer = Printer { lines: Vec::new(), subpatterns: Vec::new() };
    let rule = crate::rules::rule(m, id);
    printer.block(m, 0, &format!("rule {}", rule.part.shape.name), &rule.part);
    let mut printed = 0;
    while let Some(&id) = printer.subpatterns.get(printed) {
        let part = crate::rules::subpattern(m, id);
        printer.block(m, 0, &format!("pattern {}", part.shape.name), &part);
        printed += 1;
    }
    printer.lines
}

struct Printer {
    lines: Vec<String>,
    subpatterns: Vec<SubpatternId>,
}

impl Printer {
    fn line(&mut self, depth: usize, text: &str) {
        self.lines.push(format!("{}{}", "  ".repeat(depth), text.trim_end()));
    }

    fn block(&mut self, m: &Machine, depth: usize, title: &str, part: &Part) {
        self.line(depth, title);
        let depth = depth + 1;
        for step in &part.problem.plan_for(0).steps {
            match step {
                Step::Check(steps::Check { id, .. })
                | Step::Inlined(Inlined { check: Some(id), .. })
                    if let Test::Guard(guard) = &part.problem.checks[*id].test =>
                {
                    let title = if guard.negative { "negative" } else { "independent" };
                    self.block(m, depth, title, &guard.part);
                }
                _ => describe(m, &part.problem, step).iter().for_each(|it| self.line(depth, it)),
            }
        }
        for (child, (_, name)) in part.children.iter().zip(&part.shape.parts) {
            match child {
                Child::Iterated { part, .. } => {
                    self.block(m, depth, &format!("iterated {name}"), part)
                }
                Child::Alternative(cases) => {
                    self.line(depth, &format!("alternative {name}"));
                    for case in cases {
                        self.block(m, depth + 1, &format!("case {}", case.shape.name), case);
                    }
                }
                Child::Usage(usage) => {
                    self.line(
                        depth,
                        &format!("match {name}:{}", m.program.subpattern(usage.subpattern).name),
                    );
                    if !self.subpatterns.contains(&usage.subpattern) {
                        self.subpatterns.push(usage.subpattern);
                    }
                }
            }
        }
    }
}

impl Problem {
    /// The variable as a graphlet declares it, without an edge's arrow.
    pub(in crate::rules) fn declaration(&self, m: &Machine, var: VarId) -> String {
        format!("{}:{}", self.vars[var].name, m.model().class(self.vars[var].class).name)
    }

    /// The variable as a graphlet refers to it.
    pub(in crate::rules) fn mention(&self, m: &Machine, var: VarId) -> String {
        match &self.vars[var].name {
            name if name.is_empty() => self.declaration(m, var),
            name => name.to_string(),
        }
    }
}

fn describe(m: &Machine, problem: &Problem, step: &Step) -> Vec<String> {
    let mention = |var: VarId| problem.mention(m, var);
    let list = |vars: &[VarId]| vars.iter().map(|&var| mention(var)).collect::<Vec<_>>().join(", ");
    let bound = |bind: &Bind| match problem.declaration(m, bind.register) {
        edge if problem.vars[bind.register].is_edge => format!("-{edge}-"),
        node => node,
    };
    let end = |end: &End| match end {
        End::Any => String::new(),
        End::Is(node) => mention(*node),
        End::Takes(node) => bound(node),
    };
    vec![match step {
        Step::Given(all) => {
            let names = all.iter().map(|given| mention(given.check.bind.register));
            return names.map(|name| format!("given {name}")).collect();
        }
        Step::Lookup(lookup) => format!("look up {}", bound(&lookup.bind)),
        Step::Follow(Follow { from, sides, edge, far, .. }) => {
            let (back, forth) = match sides {
                [Side::Source] => ("", ">"),
                [Side::Target] => ("<", ""),
                _ => ("", ""),
            };
            format!("follow {} {back}{}{forth} {}", mention(*from), bound(edge), end(far))
        }
        Step::Ends(Ends { edge, ends, either_way, .. }) => {
            let tip = if *either_way { "" } else { ">" };
            format!("take the ends {} -{}-{tip} {}", end(&ends[0]), mention(*edge), end(&ends[1]))
        }
        Step::Computed(computed) => {
            let bind = &computed.check.bind;
            if let Some(key) = computed.key {
                let attribute = &m.model().attribute(problem.keys[key].attribute).name;
                return vec![format!("look up {} by its {attribute}", bound(bind))];
            }
            let source = match problem.candidates(bind.register) {
                Some(Candidates::Storage(_) | Candidates::MapEntry { .. }) => "its storage",
                Some(Candidates::Index(_)) => "its index",
                Some(Candidates::Named(_)) => "its name",
                Some(Candidates::Unique(_)) => "its unique id",
                _ => "its value",
            };
            format!("take {} by {source}", bound(bind))
        }
        Step::Compare(comparison) => {
            format!("check the condition in line {}", comparison.place.line())
        }
        Step::Check(check) => {
            let Check { test, place, .. } = &problem.checks[check.id];
            match test {
                Test::Exact(node, _) => format!("check that {} has no other edges", mention(*node)),
                Test::Induced(nodes, _) => {
                    format!("check that no other edges join {}", list(nodes))
                }
                Test::InstanceOf(..) => format!("check the typeof in line {}", place.line()),
                _ => format!("check the condition in line {}", place.line()),
            }
        }
        Step::Unseen(unseen) => {
            format!("skip repeats of {}", list(&[&*unseen.scope, &*unseen.registers].concat()))
        }
        Step::Bridge(Bridge { anchor, node, .. }) => {
            format!("check that {} is within reach of {}", mention(*node), mention(*anchor))
        }
        Step::Inlined(_) | Step::Recheck(_) => return Vec::new(),
    }]
}
