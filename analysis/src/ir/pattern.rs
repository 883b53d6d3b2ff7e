//! Left-hand sides: what a rule, test or subpattern matches.

use super::{
    ClassId, Expr, FilterCall, IndexAccess, IteratedId, Loc, LocalId, Name, Rewrite, Stmt,
    SubpatternId,
};

/// One pattern: of a rule or subpattern, or nested in another. All lists are in source order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pattern {
    /// Empty if the user gave none.
    pub name: Name,
    pub loc: Loc,
    /// The name or keyword that stands for it in messages.
    pub head: Loc,
    /// Every node that this pattern declares or names in a graphlet, by first mention. The pattern
    /// of a rule or subpattern lists its node parameters first.
    pub nodes: Vec<PatternElement>,
    /// As `nodes`.
    pub edges: Vec<PatternEdge>,
    /// Pairs that may match the same element: those of this pattern's `hom` statements and of the
    /// enclosing patterns', less those that `identification` forbids.
    pub homomorphic: Vec<(LocalId, LocalId)>,
    /// `independent(x \ (a + b))`: `x` may coincide with anything but the elements listed.
    pub unconstrained: Vec<(LocalId, Vec<LocalId>)>,
    /// Nodes that have no edges beyond the pattern's: from `exact`, `dangling` and `dpo`.
    pub exact: Vec<LocalId>,
    /// Sets of nodes with no edges among them beyond the pattern's.
    pub induced: Vec<Vec<LocalId>>,
    pub conditions: Vec<Expr>,
    pub guards: Vec<Guard>,
    pub alternatives: Vec<Alternative>,
    pub iterateds: Vec<Iterated>,
    pub usages: Vec<Usage>,
    /// `def` nodes, edges and variables, which are set up before the nested patterns yield.
    pub defs: Vec<Def>,
    /// Run after the nested patterns have yielded.
    pub yields: Vec<YieldStep>,
    pub rewrite: Option<Rewrite>,
}

impl Pattern {
    /// The nodes, then the edges.
    pub fn elements(&self) -> impl Iterator<Item = &PatternElement> {
        self.nodes.iter().chain(self.edges.iter().map(|edge| &edge.element))
    }

    /// The elements that a `hom` lets `element` coincide with.
    pub(crate) fn homomorphic_with(&self, element: LocalId) -> impl Iterator<Item = LocalId> {
        let both_ways = self.homomorphic.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
        both_ways.filter(move |&(own, _)| own == element).map(|(_, twin)| twin)
    }

    /// The patterns directly inside this one.
    pub fn nested(&self) -> impl Iterator<Item = &Pattern> {
        let guards = self.guards.iter().map(|guard| &guard.pattern);
        let cases = self.alternatives.iter().flat_map(|alternative| &alternative.cases);
        guards.chain(cases).chain(self.iterateds.iter().map(|iterated| &iterated.pattern))
    }

    /// Visits this pattern and all that are nested in it.
    pub fn for_each(&self, visit: &mut impl FnMut(&Pattern)) {
        visit(self);
        self.nested().for_each(|nested| nested.for_each(visit));
    }

    pub(crate) fn for_each_mut(&mut self, visit: &mut impl FnMut(&mut Pattern)) {
        visit(self);
        let guards = self.guards.iter_mut().map(|guard| &mut guard.pattern);
        let cases = self.alternatives.iter_mut().flat_map(|alternative| &mut alternative.cases);
        let iterateds = self.iterateds.iter_mut().map(|iterated| &mut iterated.pattern);
        guards.chain(cases).chain(iterateds).for_each(|nested| nested.for_each_mut(visit));
    }
}

/// A node or edge of a pattern. Its class is the type of its local.
#[derive(Clone, Debug, PartialEq)]
pub struct PatternElement {
    pub local: LocalId,
    pub binding: Binding,
    /// `T \ (A + B)`
    pub excluded: Vec<ClassId>,
    /// `typeof(x)`
    pub same_class_as: Option<LocalId>,
    /// `[prio=N]`
    pub priority: Option<i32>,
    /// Its first mention in this pattern.
    pub loc: Loc,
}

/// Where a pattern element's candidates come from.
#[derive(Clone, Debug, PartialEq)]
pub enum Binding {
    Search,
    /// An enclosing pattern declares it.
    Outer,
    /// An argument, which may have a wider type and then fails to match.
    Parameter {
        /// `<null>`: a null argument means that it is searched.
        nullable: bool,
    },
    /// `x:T<other>`
    Cast(LocalId),
    /// `{container}`: each entry of a set, array or deque, or each key of a map.
    Storage(Expr),
    /// `{map[key]}`
    MapEntry {
        map: Expr,
        key: Expr,
    },
    Index(IndexAccess),
    /// `{@(name)}`
    Named(Expr),
    /// `{unique[id]}`
    Unique(Expr),
    /// The element that an expression gives, such as a `::global` named in a graphlet.
    Value(Expr),
}

#[derive(Clone, Debug, PartialEq)]
pub struct PatternEdge {
    pub element: PatternElement,
    /// `<--` is stored as `-->` with its ends swapped. An end that no graphlet of this pattern
    /// names is `None`, and may be any node.
    pub source: Option<LocalId>,
    pub target: Option<LocalId>,
    /// `--`, `<-->` and `?--?` also match with the ends swapped.
    pub either_way: bool,
}

/// A `negative` or `independent`.
#[derive(Clone, Debug, PartialEq)]
pub struct Guard {
    pub negative: bool,
    /// `break`: failing it fails the whole enclosing iterated.
    pub breaks: bool,
    /// `patternpath;`. For `pattern;` the enclosing pattern's elements are listed as `Outer`.
    pub locks_path: bool,
    pub pattern: Pattern,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Alternative {
    pub name: Name,
    pub loc: Loc,
    pub cases: Vec<Pattern>,
}

/// An `iterated`, `multiple`, `optional` or bounded repetition. Its name is its pattern's.
#[derive(Clone, Debug, PartialEq)]
pub struct Iterated {
    pub id: IteratedId,
    pub min: u32,
    pub max: Option<u32>,
    pub pattern: Pattern,
}

/// `name:Subpattern(args --- yield outputs);`
#[derive(Clone, Debug, PartialEq)]
pub struct Usage {
    pub name: Name,
    pub loc: Loc,
    pub subpattern: SubpatternId,
    pub args: Vec<Expr>,
    pub outputs: Vec<LocalId>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Def {
    pub local: LocalId,
    pub initial: Option<Expr>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum YieldStep {
    /// A `yield` block, or the assignment that `= yield(...)` stands for.
    Block(Vec<Stmt>),
    Filter(IteratedId, Vec<FilterCall>),
}
