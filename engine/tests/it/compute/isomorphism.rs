use super::{check_values, output};

/// Each node's attribute, then edges as (source, target, kind).
#[derive(Clone)]
struct Sketch(Vec<u8>, Vec<(usize, usize, u8)>);

const UNDIRECTED: u8 = 2;

impl Sketch {
    fn random(random: &mut fastrand::Rng, nodes: usize, edges: usize) -> Sketch {
        let attributes = (0..nodes).map(|_| random.u8(..4) / 3).collect();
        let edge = |_| (random.usize(..nodes), random.usize(..nodes), random.u8(..=UNDIRECTED));
        Sketch(attributes, (0..edges).map(edge).collect())
    }

    fn ring(sizes: &[usize]) -> Sketch {
        let mut sketch = Sketch(Vec::new(), Vec::new());
        for &size in sizes {
            let first = sketch.0.len();
            sketch.0.extend(vec![0; size]);
            sketch.1.extend((0..size).map(|at| (first + at, first + (at + 1) % size, UNDIRECTED)));
        }
        sketch
    }

    /// With node `at` renamed to `order[at]`, in a normal form.
    fn renamed(&self, order: &[usize]) -> Sketch {
        let mut attributes = self.0.clone();
        order.iter().zip(&self.0).for_each(|(&at, &value)| attributes[at] = value);
        let rename =
            |&(source, target, kind): &(usize, usize, u8)| match (order[source], order[target]) {
                (source, target) if kind == UNDIRECTED => {
                    (source.min(target), source.max(target), kind)
                }
                (source, target) => (source, target, kind),
            };
        let mut edges: Vec<_> = self.1.iter().map(rename).collect();
        edges.sort();
        Sketch(attributes, edges)
    }

    /// Tries every renaming.
    fn is_isomorphic(&self, other: &Sketch, order: &mut Vec<usize>) -> bool {
        let size = self.0.len();
        if order.len() == size {
            let (ours, theirs) = (self.renamed(order), other.renamed(&Vec::from_iter(0..size)));
            return (ours.0, ours.1) == (theirs.0, theirs.1);
        }
        (0..size).any(|next| {
            !order.contains(&next) && {
                order.push(next);
                let found = self.is_isomorphic(other, order);
                order.pop();
                found
            }
        })
    }

    /// A call of `build`, into the variable `name`.
    fn code(&self, name: &str) -> String {
        let edges: Vec<_> = self
            .1
            .iter()
            .flat_map(|&(source, target, kind)| [source, target, kind.into()])
            .collect();
        format!("({name}) = build(array<int>{:?}, array<int>{edges:?});", self.0)
    }
}

const BUILD: &str = "
    procedure build(ref values: array<int>, ref ends: array<int>): (graph) {
        clear();
        def ref all: array<N> = array<N>[];
        for(value: int in values) { (def n: N) = add(N); n.i = value; all.add(n); }
        def var at: int = 0;
        while(at < ends.size()) {
            def s: N = all[ends[at]]; def t: N = all[ends[at + 1]];
            if(ends[at + 2] == 2) { add(U, s, t); } else { (def -e: E->) = add(E, s, t); e.w = ends[at + 2]; }
            at = at + 3;
        }
        return (copy(this));
    }";

/// For each pair, whether it is equal and whether its canonical strings are.
fn verdicts(pairs: &[(Sketch, Sketch)]) -> String {
    let compare = r#"emit(g == h, " ", canonize(g) == canonize(h), "\n");"#;
    let code = pairs
        .iter()
        .map(|(left, right)| format!("{} {} {compare}\n", left.code("g"), right.code("h")));
    output(BUILD, &format!("def var g: graph; def var h: graph; {}", code.collect::<String>()))
}

#[test]
fn agrees_with_trying_every_renaming() {
    let mut random = fastrand::Rng::with_seed(3);
    let pairs: Vec<_> = (0..200)
        .map(|round| {
            let (nodes, edges) = (random.usize(1..6), random.usize(1..8));
            let left = Sketch::random(&mut random, nodes, edges);
            let mut order = Vec::from_iter(0..nodes);
            random.shuffle(&mut order);
            let mut right = left.renamed(&order);
            if round % 2 == 1 {
                right.1[random.usize(..edges)].1 = random.usize(..nodes);
            }
            (left, right)
        })
        .collect();
    let expected =
        pairs.iter().map(|(left, right)| match left.is_isomorphic(right, &mut Vec::new()) {
            true => "True True\n",
            false => "False False\n",
        });
    assert_eq!(verdicts(&pairs), expected.collect::<String>());
}

#[test]
fn the_search_decides_what_hashes_cannot() {
    let pairs = [
        (Sketch::ring(&[6]), Sketch::ring(&[3, 3])),
        (Sketch::ring(&[3, 4, 3]), Sketch::ring(&[4, 3, 3])),
    ];
    let verdicts = verdicts(&pairs);
    let equal: Vec<_> = verdicts.lines().filter_map(|line| line.split(' ').next()).collect();
    assert_eq!(equal, ["False", "True"], "{verdicts}");
}

#[test]
fn structural_comparison_ignores_attributes() {
    check_values(
        "(def n: N) = add(N); def var before: graph = copy(this); n.bag.add(1); def var after: graph = copy(this);
        def ref known: array<graph> = array<graph>[before];
        (def var first: graph) = getEquivalentOrAdd(after, known); (def var second: graph) = getEquivalentOrAdd(this, known);",
        &[
            ("before == after", "False"),
            ("before ~~ after", "True"),
            ("equalsAny(this, set<graph>{before})", "False"),
            ("equalsAnyStructurally(this, set<graph>{before})", "True"),
            ("uniqueof(getEquivalent(this, set<graph>{before, after}))", "2"),
            ("known.size() + \" \" + (first == null) + \" \" + uniqueof(second)", "2 True 2"),
        ],
    );
}

#[test]
fn canonical_strings_mark_branches_and_rings() {
    check_values(
        "(def a: M) = add(M); (def b: M) = add(M); add(Edge, a, b); add(U, b, b);",
        &[("canonize(this)", "(M:Node,1){|-(U:Edge)-|(1)}|<-(Edge:Edge)-|(M:Node)")],
    );
}
