//! Compares every kind of plan with a brute-force matcher, on random graphs and patterns.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::rc::Rc;

use fastrand::Rng;
use graphlet_analysis::ir::RuleId;

use super::plan::code::{Instruction, Op};
use super::plan::{Move, Task};
use super::problem::{Problem, Test};
use super::search::Sharing;
use crate::graph::Elem;
use crate::machine::Machine;
use crate::{MemoryHost, Shell};

const MODEL: &str = "node class A { i:int; } node class B extends A; node class C extends A;
    index OfB { B.i }
    edge class E; edge class F extends E; undirected edge class U;";

type Condition = (&'static str, fn(i32, i32) -> bool);

/// One that a search decides itself, one that is a key, and one that needs code.
const CONDITIONS: [Condition; 3] =
    [("<=", |a, b| a <= b), ("==", |a, b| a == b), ("+ 1 !=", |a, b| a + 1 != b)];

fn is_a(class: &str, ancestor: &str) -> bool {
    class == ancestor || matches!((class, ancestor), ("B" | "C", "A") | ("F", "E") | (_, "AEdge"))
}

#[derive(Clone, Copy)]
struct Edge {
    class: &'static str,
    ends: [usize; 2],
    either_way: bool,
}

struct Graph {
    nodes: Vec<(&'static str, i32)>,
    edges: Vec<Edge>,
}

/// Nodes are numbered on from those of the enclosing pattern, whose nodes it may use.
#[derive(Default)]
struct Pattern {
    first: usize,
    nodes: Vec<&'static str>,
    edges: Vec<Edge>,
    hom: Vec<[usize; 2]>,
    /// A condition: one of the `CONDITIONS`, and its two nodes.
    condition: Option<(usize, [usize; 2])>,
    guards: Vec<(bool, Pattern)>,
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}

fn random_graph(rng: &mut Rng, size: std::ops::Range<usize>) -> Graph {
    let nodes: Vec<_> =
        (0..rng.usize(size)).map(|_| (pick(rng, &["A", "B", "C"]), rng.i32(0..3))).collect();
    let edge = |_| {
        let ends = [rng.usize(..nodes.len()), rng.usize(..nodes.len())];
        Edge { class: pick(rng, &["E", "E", "F", "U"]), ends, either_way: false }
    };
    Graph { edges: (0..3 * nodes.len()).map(edge).collect(), nodes }
}

fn random_pattern(rng: &mut Rng, first: usize, depth: usize) -> Pattern {
    let count = if first == 0 { rng.usize(1..4) } else { rng.usize(0..2) };
    let total = first + count;
    let mut pattern = Pattern {
        first,
        nodes: (0..count).map(|_| pick(rng, &["A", "A", "A", "B"])).collect(),
        ..Pattern::default()
    };
    for _ in 0..rng.usize(usize::from(first > 0)..3) {
        let class = pick(rng, &["E", "E", "F", "U", "AEdge"]);
        let either_way = matches!(class, "U" | "AEdge") || rng.u8(..5) == 0;
        pattern.edges.push(Edge {
            class,
            ends: [rng.usize(..total), rng.usize(..total)],
            either_way,
        });
    }
    let used = pattern.used();
    if used.len() > 1 && rng.bool() {
        pattern.hom.push([used[0], used[used.len() - 1]]);
    }
    let condition = |rng: &mut Rng| (rng.usize(..3), [rng.usize(..total), rng.usize(..total)]);
    pattern.condition = rng.bool().then(|| condition(rng));
    for _ in 0..if depth < 2 { rng.usize(0..3 - depth) } else { 0 } {
        pattern.guards.push((rng.bool(), random_pattern(rng, total, depth + 1)));
    }
    pattern
}

impl Pattern {
    /// Its own nodes, and those of the enclosing patterns that it names.
    fn used(&self) -> Vec<usize> {
        let own = self.first..self.first + self.nodes.len();
        self.edges
            .iter()
            .flat_map(|edge| edge.ends)
            .chain(own)
            .collect::<BTreeSet<_>>()
            .into_iter()
            .collect()
    }

    fn write(&self, out: &mut String, depth: usize) -> std::fmt::Result {
        for (node, class) in (self.first..).zip(&self.nodes) {
            write!(out, "n{node}:{class}; ")?;
        }
        for (id, Edge { class, ends: [source, target], either_way }) in
            self.edges.iter().enumerate()
        {
            let (back, forth) = match (*class, either_way) {
                ("U", _) => ("", ""),
                ("AEdge", _) => ("?", "?"),
                (_, true) => ("<", ">"),
                _ => ("", ">"),
            };
            write!(out, "n{source} {back}-e{depth}{id}:{class}-{forth} n{target}; ")?;
        }
        self.hom.iter().try_for_each(|[a, b]| write!(out, "hom(n{a}, n{b}); "))?;
        if let Some((kind, [a, b])) = self.condition {
            write!(out, "if {{ n{a}.i {} n{b}.i; }} ", CONDITIONS[kind].0)?;
        }
        for (negative, guard) in &self.guards {
            out.push_str(if *negative { "negative { " } else { "independent { " });
            guard.write(out, depth + 1)?;
            out.push_str("} ");
        }
        Ok(())
    }

    /// Each match as its nodes and its edges, by trying all tuples.
    fn matches(
        &self,
        graph: &Graph,
        outer: &[usize],
        outer_hom: &[[usize; 2]],
    ) -> Vec<[Vec<usize>; 2]> {
        let (hom, used) = ([outer_hom, &self.hom].concat(), self.used());
        let fits = |(class, node): (&&str, &usize)| is_a(graph.nodes[*node].0, class);
        let mut found = Vec::new();
        for own in tuples(vec![(0..graph.nodes.len()).collect(); self.nodes.len()]) {
            let nodes = [outer, &own].concat();
            let may_pair =
                |a: usize, b: usize| a >= b || nodes[a] != nodes[b] || hom.contains(&[a, b]);
            let passes = |(negative, guard): &(bool, Pattern)| {
                guard.matches(graph, &nodes, &hom).is_empty() == *negative
            };
            if !self.nodes.iter().zip(&own).all(fits)
                || !used.iter().all(|&a| used.iter().all(|&b| may_pair(a, b)))
                || self.condition.is_some_and(|(kind, [a, b])| {
                    !CONDITIONS[kind].1(graph.nodes[nodes[a]].1, graph.nodes[nodes[b]].1)
                })
                || !self.guards.iter().all(passes)
            {
                continue;
            }
            let candidates = |wanted: &Edge| {
                let [source, target] = wanted.ends.map(|end| nodes[end]);
                let joins = |edge: &Edge| {
                    edge.ends == [source, target]
                        || wanted.either_way && edge.ends == [target, source]
                };
                (0..graph.edges.len())
                    .filter(|&id| {
                        is_a(graph.edges[id].class, wanted.class) && joins(&graph.edges[id])
                    })
                    .collect()
            };
            let are_distinct =
                |edges: &Vec<usize>| edges.iter().collect::<BTreeSet<_>>().len() == edges.len();
            let edges = tuples(self.edges.iter().map(candidates).collect());
            found.extend(edges.into_iter().filter(are_distinct).map(|edges| [own.clone(), edges]));
        }
        found
    }
}

fn tuples(choices: Vec<Vec<usize>>) -> Vec<Vec<usize>> {
    choices.iter().fold(vec![Vec::new()], |tuples, choice| {
        tuples
            .iter()
            .flat_map(|tuple| choice.iter().map(|&next| [&tuple[..], &[next]].concat()))
            .collect()
    })
}

fn load(graph: &Graph, patterns: &[Pattern]) -> Shell {
    let mut rules = String::from("#using \"m.gm\"\n");
    for (id, pattern) in patterns.iter().enumerate() {
        rules += &format!("test t{id} {{ ");
        pattern.write(&mut rules, 0).unwrap();
        rules += "}\n";
    }
    let mut script = String::from("new graph r.grg\n");
    for (id, (class, i)) in graph.nodes.iter().enumerate() {
        script += &format!("new :{class}($=n{id}, i={i})\n");
    }
    for (id, Edge { class, ends: [source, target], .. }) in graph.edges.iter().enumerate() {
        let tip = if *class == "U" { "" } else { ">" };
        script += &format!("new @(n{source}) -:{class}($=e{id})-{tip} @(n{target})\n");
    }
    let host = MemoryHost::default();
    host.set_file("m.gm", MODEL);
    host.set_file("r.grg", rules);
    let mut shell = Shell::new(host);
    shell.run_commands(&script).unwrap();
    shell
}

/// Its guards come first, since its own plan takes theirs in.
fn adopt_random_plans(rng: &mut Rng, problem: &Problem) {
    for check in &problem.checks {
        if let Test::Guard(guard) = &check.test {
            adopt_random_plans(rng, &guard.part.problem);
        }
    }
    let task = Task::new(problem, 0);
    let (mut moves, mut bound) = (Vec::new(), vec![false; problem.vars.len()]);
    for given in (0..bound.len()).filter(|&var| task.is_given(var)).map(Move::Take) {
        task.bind(given, &mut bound);
        moves.push(given);
    }
    while let Some(chosen) = rng.choice(task.options(&bound)) {
        task.bind(chosen, &mut bound);
        moves.push(chosen);
    }
    problem.adopt(&task, moves);
}

fn pool(threads: usize) -> Rc<rayon::ThreadPool> {
    Rc::new(rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap())
}

fn elements(matches: &[Rc<super::Match>]) -> Vec<Vec<Elem>> {
    matches.iter().map(|found| found.elements().map(|(_, elem)| elem).collect()).collect()
}

/// All matches of a rule, with threads from the first seed on.
fn shared_matches(
    m: &mut Machine,
    rule: usize,
    pool: &Rc<rayon::ThreadPool>,
    least_work_per_row: u64,
) -> Vec<Vec<Elem>> {
    let pool = Some(pool.clone());
    let eager = Sharing { least_seeds: 0, work_alone: 0, least_work_per_row, pool };
    let before = std::mem::replace(&mut m.rules.sharing, eager);
    let matches = super::find(m, RuleId::new(rule), m.stack.len(), usize::MAX).unwrap();
    m.rules.sharing = before;
    elements(&matches)
}

/// The graph gives several batches of seeds, after which the machine may go on alone.
#[test]
fn threads_keep_the_order_of_one_thread() {
    let (mut rng, pool, mut total) = (Rng::with_seed(2014), pool(3), 0);
    let graph = random_graph(&mut rng, 400..401);
    let patterns: Vec<_> = (0..150).map(|_| random_pattern(&mut rng, 0, 0)).collect();
    let mut shell = load(&graph, &patterns);
    let m = &mut shell.machine;
    m.rules.sharing.least_seeds = u32::MAX;
    for id in 0..patterns.len() {
        let rule = super::rule(m, RuleId::new(id));
        let (problem, task) = (&rule.part.problem, Task::new(&rule.part.problem, 0));
        problem.adopt(&task, task.live_moves(m));
        if !has_one_lookup(problem, true) {
            continue;
        }
        problem.plans.account.unmeasured(|| {
            let alone = super::find(m, RuleId::new(id), m.stack.len(), usize::MAX).unwrap();
            for least_work_per_row in [0, 1000] {
                assert_eq!(shared_matches(m, id, &pool, least_work_per_row), elements(&alone));
            }
            total += alone.len();
        });
    }
    assert!(total > 5000, "the patterns hardly match: {total}");
}

/// Whether a search follows edges alone, after the one look-up that a rule needs.
fn has_one_lookup(problem: &Problem, is_rule: bool) -> bool {
    let (plan, task) = (problem.plan_for(0), Task::new(problem, 0));
    let is_lookup =
        |&&it: &&Move| !matches!(it, Move::Follow { .. }) && !task.is_given(task.subject(it));
    plan.moves.iter().filter(is_lookup).count() == usize::from(is_rule)
        && problem.checks.iter().all(|check| match &check.test {
            Test::Guard(guard) => has_one_lookup(&guard.part.problem, false),
            _ => true,
        })
}

#[test]
fn every_plan_finds_what_brute_force_finds() {
    let (matches, _) = compare(Rng::with_seed(2011), 12, 2..6, |rng| random_pattern(rng, 0, 0));
    assert!(matches > 1000, "the patterns hardly match: {matches}");
}

#[test]
fn a_bridge_loses_no_cycle() {
    let (matches, bridged) = compare(Rng::with_seed(1736), 2, 6..8, random_cycle);
    assert!(matches > 1000 && bridged > 100, "too few cases: {matches} and {bridged}");
}

/// A ring of three or four nodes, whose last edge may be left to a negative or an independent.
fn random_cycle(rng: &mut Rng) -> Pattern {
    let size = rng.usize(3..5);
    let mut pattern = Pattern { nodes: vec!["A"; size], ..Pattern::default() };
    for node in 0..size {
        let (class, mut ends) =
            (pick(rng, &["E", "E", "E", "U", "AEdge"]), [node, (node + 1) % size]);
        rng.shuffle(&mut ends);
        pattern.edges.push(Edge { class, ends, either_way: class != "E" });
    }
    if rng.bool() {
        let edges = pattern.edges.split_off(size - 1);
        pattern.guards.push((rng.bool(), Pattern { first: size, edges, ..Pattern::default() }));
    }
    pattern
}

/// Gives the number of matches, and of plans with a bridge.
fn compare(
    mut rng: Rng,
    graphs: usize,
    size: std::ops::Range<usize>,
    pattern: fn(&mut Rng) -> Pattern,
) -> (usize, usize) {
    let (pools, mut total, mut bridged) = ([1, 2, 5].map(pool), 0, 0);
    for _ in 0..graphs {
        let graph = random_graph(&mut rng, size.clone());
        let patterns: Vec<_> = (0..40).map(|_| pattern(&mut rng)).collect();
        let mut shell = load(&graph, &patterns);
        let m = &mut shell.machine;
        for (id, pattern) in patterns.iter().enumerate() {
            let names = |[nodes, edges]: [Vec<usize>; 2]| -> Vec<String> {
                nodes
                    .iter()
                    .map(|id| format!("n{id}"))
                    .chain(edges.iter().map(|id| format!("e{id}")))
                    .collect()
            };
            let expected: BTreeSet<_> =
                pattern.matches(&graph, &[], &[]).into_iter().map(names).collect();
            total += expected.len();
            let rule = super::rule(m, RuleId::new(id));
            let (problem, task) = (&rule.part.problem, Task::new(&rule.part.problem, 0));
            for round in 0..5 {
                match round {
                    0 => {}
                    1 => problem.adopt(&task, task.live_moves(m)),
                    _ => adopt_random_plans(&mut rng, problem),
                }
                let is_bridge = |it: &Instruction| matches!(it.op, Op::Bridge(_));
                bridged += usize::from(problem.plan_for(0).code.instructions.iter().any(is_bridge));
                let matches = super::find(m, RuleId::new(id), m.stack.len(), usize::MAX).unwrap();
                let names = |found: &super::Match| -> Vec<_> {
                    let mut elements: Vec<_> = found.elements().collect();
                    elements.sort_by_key(|(member, elem)| {
                        (m.store.is_edge(*elem), member.name.clone())
                    });
                    elements.iter().map(|&(_, elem)| m.store.name(elem).to_string()).collect()
                };
                let actual: BTreeSet<_> = matches.iter().map(|found| names(found)).collect();
                for pool in &pools {
                    assert_eq!(shared_matches(m, id, pool, 0), elements(&matches));
                }
                let mut text = String::new();
                pattern.write(&mut text, 0).unwrap();
                assert_eq!(
                    actual,
                    expected,
                    "{text}\n{}",
                    super::explain(m, RuleId::new(id)).join("\n")
                );
                // As in GrGen.NET, a loop counts twice for an edge that may lie either way.
                if pattern.edges.iter().all(|edge| !edge.either_way) {
                    assert_eq!(matches.len(), expected.len(), "repeats in {text}");
                }
                assert_eq!(
                    super::has_match(m, RuleId::new(id), m.stack.len()).unwrap(),
                    !expected.is_empty()
                );
            }
        }
    }
    (total, bridged)
}
