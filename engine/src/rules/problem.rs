//! One pattern as a search problem: variables, the edges that link them, and checks.

use std::rc::Rc;

use graphlet_analysis::ir::{self, Binding, ClassId, ExprKind, Loc, LocalId, Model, Name};

use super::part::{Context, Part, Role, Title, elements};
use super::plan::Plans;
use crate::compute::{Compiler, Eval, IndexAccess, Source};
use crate::fault::Place;
use crate::machine::Slot;

/// A variable's position in its problem, and the register that holds its element in a search.
pub(super) type VarId = usize;

pub(super) struct Problem {
    pub(super) vars: Vec<Var>,
    pub(super) links: Vec<Link>,
    pub(super) checks: Vec<Check>,
    /// Whether only the existence of a match counts, so that any order of search will do.
    pub(super) is_guard: bool,
    /// Whether each match takes an element that no other part of the match can have.
    pub(super) consumes: bool,
    pub(super) plans: Plans,
}

pub(super) struct Var {
    pub(super) name: Name,
    pub(super) class: ClassId,
    pub(super) is_edge: bool,
    /// Whether it accepts each class.
    pub(super) accepts: Rc<[bool]>,
    /// None for a witness: an element of an `independent`, which only guides the search.
    pub(super) slot: Option<Slot>,
    pub(super) supply: Supply,
    pub(super) priority: Option<i32>,
    /// The variables that cannot have the same element.
    pub(super) distinct: Vec<VarId>,
    pub(super) isolation: Option<Rc<Isolation>>,
    /// Whether nested patterns must keep off its element.
    pub(super) locks: bool,
    pub(super) place: Place,
}

/// How a variable keeps off the elements of the enclosing patterns.
pub(super) enum Isolation {
    /// Off all that are locked, but for these.
    AllBut(Vec<Slot>),
    Only(Vec<Slot>),
}

/// Where a variable's candidates come from.
#[derive(Clone)]
pub(super) enum Supply {
    Graph,
    /// It is in its slot already.
    Given(IfNull),
    /// Computed from the variables listed.
    Computed(Rc<Candidates>, Vec<VarId>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum IfNull {
    Fault,
    Search,
    /// It has no edges.
    Ignore,
}

pub(super) enum Candidates {
    Storage(Source),
    MapEntry { map: Source, key: Source },
    Index(IndexAccess),
    Named(Source),
    Unique(Source),
    Value(Source),
}

/// An edge variable with the variables at its source and target.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) edge: VarId,
    pub(super) ends: [Option<VarId>; 2],
    pub(super) either_way: bool,
}

pub(super) struct Check {
    pub(super) test: Rc<Test>,
    /// The variables that must be bound first.
    pub(super) needs: Vec<VarId>,
    pub(super) place: Place,
}

pub(super) enum Test {
    Condition(Eval<bool>),
    SameClass(Slot, Slot),
    /// The node has no edges but these.
    Exact(VarId, Vec<VarId>),
    /// The nodes have no edges among them but these.
    Induced(Vec<VarId>, Vec<VarId>),
    Guard(Box<Guard>),
}

pub(super) struct Guard {
    pub(super) part: Rc<Part>,
    pub(super) negative: bool,
    pub(super) breaks: bool,
    pub(super) locks_path: bool,
    /// Elements that it locks beyond its own: its subpatterns' arguments, or the whole path's.
    pub(super) also_locks: Vec<Slot>,
    /// Keeps the match of an independent that yields.
    pub(super) result: Option<Slot>,
}

struct Builder<'a, 'c> {
    c: &'a mut Compiler<'c>,
    pattern: &'a ir::Pattern,
    context: &'a Context,
    /// The local of each variable but the witnesses.
    locals: Vec<LocalId>,
    vars: Vec<Var>,
    links: Vec<Link>,
    checks: Vec<Check>,
}

impl Problem {
    pub(super) fn compile(c: &mut Compiler, pattern: &ir::Pattern, context: &Context) -> Problem {
        let locals = elements(pattern).map(|element| element.local).collect();
        let (vars, links, checks) = Default::default();
        let mut builder = Builder { c, pattern, context, locals, vars, links, checks };
        builder.add_elements();
        builder.add_structure_checks();
        for condition in &pattern.conditions {
            builder.check(condition.loc, |c| Test::Condition(c.boolean(condition)));
        }
        for guard in &pattern.guards {
            builder.add_guard(guard);
        }
        let is_guard = matches!(context.role, Role::Guard { .. });
        let Builder { vars, links, checks, .. } = builder;
        let consumes = vars.iter().any(|var| var.locks && var.isolation.is_some());
        Problem { plans: Plans::new(&vars), vars, links, checks, is_guard, consumes }
    }

    /// The variables that a match consists of, with their slots.
    pub(super) fn slots(&self) -> impl Iterator<Item = (VarId, Slot)> {
        self.vars.iter().enumerate().filter_map(|(id, var)| Some((id, var.slot?)))
    }
}

impl Builder<'_, '_> {
    fn var_of(&self, local: LocalId) -> Option<VarId> {
        self.locals.iter().position(|&known| known == local)
    }

    fn vars_of(&self, locals: &[LocalId]) -> Vec<VarId> {
        locals.iter().filter_map(|&local| self.var_of(local)).collect()
    }

    fn add_elements(&mut self) {
        for element in elements(self.pattern) {
            let var = Var {
                slot: Some(self.c.slot(element.local)),
                supply: self.supply(element),
                isolation: self.isolation(element),
                locks: self.exceptions(element.local).is_none(),
                ..new_var(self.c, element)
            };
            self.vars.push(var);
        }
        let ids: Vec<_> = (0..self.vars.len()).collect();
        self.relate(self.pattern, &ids, |_| true);
    }

    /// Adds the pattern's links and distinct pairs. `ids` gives the variable of each element.
    fn relate(&mut self, pattern: &ir::Pattern, ids: &[VarId], is_new: impl Fn(VarId) -> bool) {
        let all: Vec<_> = elements(pattern).zip(ids.iter().copied()).collect();
        let id_of =
            |local| all.iter().find(|(element, _)| element.local == local).map(|&(_, id)| id);
        for (edge, &id) in pattern.edges.iter().zip(&ids[pattern.nodes.len()..]) {
            let ends = [edge.source, edge.target].map(|end| end.and_then(id_of));
            if is_new(id) && ends != [None, None] {
                let either_way = edge.either_way && ends[0] != ends[1];
                self.links.push(Link { edge: id, ends, either_way });
            }
        }
        let nested = self.context.role == Role::Nested && std::ptr::eq(pattern, self.pattern);
        for (position, &(first, a)) in all.iter().enumerate() {
            for &(second, b) in all[..position].iter().filter(|&&(_, b)| is_new(a) || is_new(b)) {
                let overlap =
                    self.vars[a].accepts.iter().zip(&*self.vars[b].accepts).any(|(x, y)| x & y);
                // A nested pattern takes what it is given as it comes.
                let both_given = nested && is_given(first) && is_given(second);
                if overlap && !both_given && !may_coincide(pattern, first, second) {
                    self.vars[a].distinct.push(b);
                    self.vars[b].distinct.push(a);
                }
            }
        }
    }

    fn supply(&mut self, element: &ir::PatternElement) -> Supply {
        let (candidates, used) = match &element.binding {
            Binding::Search => return Supply::Graph,
            Binding::Parameter { nullable: true } => return Supply::Given(IfNull::Search),
            Binding::Parameter { .. } if self.context.role == Role::Rule => {
                return Supply::Given(IfNull::Fault);
            }
            Binding::Outer | Binding::Parameter { .. } => return Supply::Given(IfNull::Ignore),
            Binding::Cast(other) => {
                self.c.track(|c| Candidates::Value(Source::Slot(c.slot(*other))))
            }
            Binding::Storage(storage) => self.c.track(|c| Candidates::Storage(c.source(storage))),
            Binding::MapEntry { map, key } => {
                self.c.track(|c| Candidates::MapEntry { map: c.source(map), key: c.source(key) })
            }
            Binding::Index(access) => self.c.track(|c| Candidates::Index(c.index_access(access))),
            Binding::Named(name) => self.c.track(|c| Candidates::Named(c.source(name))),
            Binding::Unique(id) => self.c.track(|c| Candidates::Unique(c.source(id))),
            Binding::Value(value) => self.c.track(|c| Candidates::Value(c.source(value))),
        };
        Supply::Computed(Rc::new(candidates), self.vars_of(&used))
    }

    /// For an `independent(x)`, the elements that it still differs from.
    fn exceptions(&self, local: LocalId) -> Option<&[LocalId]> {
        self.pattern
            .unconstrained
            .iter()
            .find(|(free, _)| *free == local)
            .map(|(_, apart)| &apart[..])
    }

    fn isolation(&mut self, element: &ir::PatternElement) -> Option<Rc<Isolation>> {
        let applies = matches!(self.context.role, Role::Nested | Role::Guard { locks_path: true });
        if !applies
            || is_given(element)
            || matches!(element.binding, Binding::Cast(_) | Binding::Value(_))
        {
            return None;
        }
        let partner = |&(a, b): &(LocalId, LocalId)| match element.local {
            local if local == a => Some(b),
            local => (local == b).then_some(a),
        };
        let exceptions = self.exceptions(element.local).map(<[_]>::to_vec);
        let partners = exceptions
            .clone()
            .unwrap_or_else(|| self.pattern.homomorphic.iter().filter_map(partner).collect());
        // The pattern's own elements are not locked yet, and their slots may hold an earlier try.
        let is_outer =
            |local: &LocalId| elements(self.pattern).all(|e| e.local != *local || is_given(e));
        let slots = partners.into_iter().filter(is_outer).map(|local| self.c.slot(local)).collect();
        Some(Rc::new(if exceptions.is_some() {
            Isolation::Only(slots)
        } else {
            Isolation::AllBut(slots)
        }))
    }

    fn check(&mut self, loc: Loc, compile: impl FnOnce(&mut Compiler) -> Test) {
        let (test, used) = self.c.track(compile);
        let mut needs = self.vars_of(&used);
        match &test {
            Test::Exact(node, edges) => needs.extend(edges.iter().chain([node])),
            Test::Induced(nodes, edges) => needs.extend(edges.iter().chain(nodes)),
            _ => {}
        }
        self.checks.push(Check { test: Rc::new(test), needs, place: self.c.place(loc) });
    }

    fn add_structure_checks(&mut self) {
        let pattern = self.pattern;
        for element in elements(pattern) {
            if let Some(other) = element.same_class_as {
                self.check(element.loc, |c| Test::SameClass(c.slot(element.local), c.slot(other)));
            }
        }
        for node in self.vars_of(&pattern.exact) {
            let edges = self.edges_that_may_touch(&[node]);
            self.check(pattern.loc, |_| Test::Exact(node, edges));
        }
        for nodes in &pattern.induced {
            let nodes = self.vars_of(nodes);
            let edges = self.edges_that_may_touch(&nodes);
            self.check(pattern.loc, |_| Test::Induced(nodes, edges));
        }
    }

    /// The edges at the nodes, or at nodes that may be the same.
    fn edges_that_may_touch(&self, nodes: &[VarId]) -> Vec<VarId> {
        let pattern_nodes = &self.pattern.nodes;
        let coincides = |end: VarId| {
            let same = |&node: &VarId| {
                node == end || may_coincide(self.pattern, &pattern_nodes[node], &pattern_nodes[end])
            };
            nodes.iter().any(same)
        };
        let touches = |link: &&Link| link.ends.into_iter().flatten().any(coincides);
        self.links.iter().filter(touches).map(|link| link.edge).collect()
    }

    fn add_guard(&mut self, guard: &ir::Guard) {
        let ir::Guard { negative, breaks, locks_path, ref pattern } = *guard;
        let context = self.context.inside(self.pattern, Role::Guard { locks_path });
        self.check(pattern.loc, |c| {
            let part = Part::compile(c, pattern, &context, Title::of(pattern));
            let arguments = pattern.usages.iter().flat_map(|usage| &usage.args);
            let mut locked: Vec<_> = arguments.filter_map(local_of).collect();
            if locks_path {
                locked.extend(&context.frame_elements);
            }
            Test::Guard(Box::new(Guard {
                result: (!negative && part.yields.is_needed).then(|| c.temp()),
                also_locks: locked.into_iter().map(|local| c.slot(local)).collect(),
                part: Rc::new(part),
                negative,
                breaks,
                locks_path,
            }))
        });
        if !negative && !breaks {
            self.add_witnesses(pattern);
        }
    }

    /// Lets the search walk through an independent, which may be all that joins the pattern.
    fn add_witnesses(&mut self, independent: &ir::Pattern) {
        let usable = |element: &ir::PatternElement| match element.binding {
            Binding::Search => true,
            Binding::Outer => self.var_of(element.local).is_some(),
            _ => false,
        };
        if !elements(independent).all(usable) {
            return;
        }
        let first_new = self.vars.len();
        let mut ids = Vec::new();
        for element in elements(independent) {
            ids.push(self.var_of(element.local).unwrap_or_else(|| {
                self.vars.push(new_var(self.c, element));
                self.vars.len() - 1
            }));
        }
        self.relate(independent, &ids, |id| id >= first_new);
    }
}

/// The local that an argument is, however it is converted.
fn local_of(argument: &ir::Expr) -> Option<LocalId> {
    match &argument.kind {
        ExprKind::Local(local) => Some(*local),
        ExprKind::Cast(inner) => local_of(inner),
        _ => None,
    }
}

fn is_given(element: &ir::PatternElement) -> bool {
    matches!(element.binding, Binding::Outer | Binding::Parameter { .. })
}

fn may_coincide(
    pattern: &ir::Pattern,
    first: &ir::PatternElement,
    second: &ir::PatternElement,
) -> bool {
    let permits = |element: &ir::PatternElement, other: LocalId| {
        let frees = |(free, apart): &(LocalId, Vec<LocalId>)| {
            *free == element.local && !apart.contains(&other)
        };
        matches!(element.binding, Binding::Cast(_))
            || pattern.homomorphic.contains(&(element.local, other))
            || pattern.unconstrained.iter().any(frees)
    };
    permits(first, second.local) || permits(second, first.local)
}

/// A variable that is searched in the graph and has no slot.
fn new_var(c: &Compiler, element: &ir::PatternElement) -> Var {
    let local = &c.locals[element.local.index()];
    let class = local.ty.class().unwrap_or(ClassId::NODE);
    Var {
        name: local.name.clone(),
        class,
        is_edge: matches!(local.ty, ir::Type::Edge(_)),
        accepts: accepted_classes(c.model(), class, &element.excluded),
        slot: None,
        supply: Supply::Graph,
        priority: element.priority,
        distinct: Vec::new(),
        isolation: None,
        locks: false,
        place: c.place(element.loc),
    }
}

fn accepted_classes(model: &Model, class: ClassId, excluded: &[ClassId]) -> Rc<[bool]> {
    let accepts =
        |id| model.is_a(id, class) && !excluded.iter().any(|&other| model.is_a(id, other));
    (0..model.classes.len()).map(ClassId::new).map(accepts).collect()
}
