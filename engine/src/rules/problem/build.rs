//! Turns a pattern into a search problem.

use std::rc::Rc;
use std::sync::Arc;

use graphlet_analysis::ir::{self, BinaryOp, Binding, ClassId, ExprKind, Loc, LocalId, Model};

use super::{
    Candidates, Check, Comparison, Guard, IfNull, Isolation, Link, Problem, Supply, Test, Var,
    VarId, conditions,
};
use crate::compute::{Compiler, Source};
use crate::rules::part::{Context, Part, Role, Title};
use crate::rules::plan::Plans;

pub(super) struct Builder<'a, 'c> {
    pub(super) c: &'a mut Compiler<'c>,
    pattern: &'a ir::Pattern,
    context: &'a Context,
    /// The local of each variable but the witnesses.
    locals: Vec<LocalId>,
    pub(super) vars: Vec<Var>,
    links: Vec<Link>,
    checks: Vec<Check>,
}

impl Problem {
    pub(in crate::rules) fn compile(
        c: &mut Compiler,
        pattern: &ir::Pattern,
        context: &Context,
    ) -> Problem {
        let locals = pattern.elements().map(|element| element.local).collect();
        let (vars, links, checks) = Default::default();
        let mut builder = Builder { c, pattern, context, locals, vars, links, checks };
        builder.add_elements();
        builder.add_structure_checks();
        let mut keys = Vec::new();
        for condition in pattern.conditions.iter().flat_map(conditions::split) {
            keys.extend(builder.keys_in(condition));
            builder.check(condition.loc, |c| {
                Test::Condition(c.boolean(condition), Comparison::of(c, condition))
            });
            if let (ExprKind::Binary(BinaryOp::Equal, ..), Some(check)) =
                (&condition.kind, builder.checks.last_mut())
            {
                check.passes = 0.05;
            }
        }
        for guard in &pattern.guards {
            builder.add_guard(guard);
        }
        for usage in &pattern.usages {
            builder.add_subpattern_witnesses(usage);
        }
        let is_guard = matches!(context.role, Role::Guard { .. });
        let is_locked = |&var: &VarId| builder.exceptions(builder.locals[var]).is_none();
        let locked: Vec<_> = (0..builder.locals.len()).filter(is_locked).collect();
        let Builder { vars, links, checks, .. } = builder;
        let consumes = locked.iter().any(|&var| vars[var].isolation.is_some());
        let (plans, required) = (Plans::new(&vars), Vec::new());
        Problem { vars, links, checks, keys, is_guard, locked, consumes, required, plans }
    }
}

impl Builder<'_, '_> {
    pub(super) fn var_of(&self, local: LocalId) -> Option<VarId> {
        self.locals.iter().position(|&known| known == local)
    }

    pub(super) fn vars_of(&self, locals: &[LocalId]) -> Vec<VarId> {
        locals.iter().filter_map(|&local| self.var_of(local)).collect()
    }

    fn add_elements(&mut self) {
        for element in self.pattern.elements() {
            let var = Var {
                slot: Some(self.c.slot(element.local)),
                supply: self.supply(element),
                isolation: self.isolation(element),
                ..new_var(self.c, self.c.locals, element)
            };
            self.vars.push(var);
        }
        let ids: Vec<_> = (0..self.vars.len()).collect();
        self.relate(self.pattern, &ids, |_| true);
    }

    /// Adds the pattern's links and distinct pairs. `ids` gives the variable of each element.
    pub(super) fn relate(
        &mut self,
        pattern: &ir::Pattern,
        ids: &[VarId],
        is_new: impl Fn(VarId) -> bool,
    ) {
        let all: Vec<_> = pattern.elements().zip(ids.iter().copied()).collect();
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

    fn isolation(&mut self, element: &ir::PatternElement) -> Option<Isolation> {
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
            |local: &LocalId| self.pattern.elements().all(|e| e.local != *local || is_given(e));
        let slots = partners.into_iter().filter(is_outer).map(|local| self.c.slot(local)).collect();
        Some(if exceptions.is_some() { Isolation::Only(slots) } else { Isolation::AllBut(slots) })
    }

    fn check(&mut self, loc: Loc, compile: impl FnOnce(&mut Compiler) -> Test) {
        let (test, used) = self.c.track(compile);
        let mut needs = self.vars_of(&used);
        match &test {
            Test::Exact(node, edges) => needs.extend(edges.iter().chain([node])),
            Test::Induced(nodes, edges) => needs.extend(edges.iter().chain(nodes)),
            _ => {}
        }
        self.checks.push(Check { test, passes: 0.5, needs, place: self.c.place(loc) });
    }

    fn add_structure_checks(&mut self) {
        let pattern = self.pattern;
        for element in pattern.elements() {
            if let Some(other) = element.same_class_as {
                self.check(element.loc, |c| Test::InstanceOf(c.slot(element.local), c.slot(other)));
            }
        }
        for node in self.vars_of(&pattern.exact) {
            let edges = self.edges_that_may_touch(&[node]);
            self.check(pattern.loc, |_| Test::Exact(node, edges));
        }
        for nodes in &pattern.induced {
            let nodes = self.vars_of(nodes);
            let mut edges = self.edges_that_may_touch(&nodes);
            edges.retain(|&edge| {
                self.links.iter().any(|link| link.edge == edge && !link.ends.contains(&None))
            });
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
        let witnesses = self.vars.len();
        let is_proved = !negative && !breaks && self.add_independent_witnesses(pattern);
        let proof = (is_proved && !locks_path).then_some(witnesses..self.vars.len());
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
                proof: proof.filter(|_| part.is_plain && part.problem.checks.is_empty()),
                part: Rc::new(part),
                negative,
                breaks,
                locks_path,
            }))
        });
    }
}

/// The local that an argument is, however it is converted.
pub(super) fn local_of(argument: &ir::Expr) -> Option<LocalId> {
    match &argument.kind {
        ExprKind::Local(local) => Some(*local),
        ExprKind::Cast(inner) => local_of(inner),
        _ => None,
    }
}

fn is_given(element: &ir::PatternElement) -> bool {
    matches!(element.binding, Binding::Outer | Binding::Parameter { .. })
}

pub(super) fn may_coincide(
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
pub(super) fn new_var(c: &Compiler, locals: &[ir::Local], element: &ir::PatternElement) -> Var {
    let local = &locals[element.local.index()];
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
        is_read_by_rewrite: true,
        place: c.place(element.loc),
    }
}

fn accepted_classes(model: &Model, class: ClassId, excluded: &[ClassId]) -> Arc<[bool]> {
    let accepts =
        |id| model.is_a(id, class) && !excluded.iter().any(|&other| model.is_a(id, other));
    (0..model.classes.len()).map(ClassId::new).map(accepts).collect()
}
