//! Compiled patterns. Each alternative case, iterated and subpattern has a frame of its own, into
//! which it copies what it uses of the enclosing one. Negatives and independents share their frame.

use std::rc::Rc;
use std::sync::Arc;

use graphlet_analysis::ir::{
    self, Binding, IteratedId, LocalId, MatchType, Name, PatternOwner, Program, RuleId,
    SubpatternId, Type,
};
use rustc_hash::FxHashSet;

use super::direct::Shortcut;
use super::matches::{MatchMember, PartKind, Shape};
use super::problem::{Problem, Test};
use super::rewrite::Rewrite;
use super::yields::Yields;
use crate::compute::{Compiler, IteratedUse, Source, with_stack};
use crate::debug;
use crate::fault::Place;
use crate::machine::{Machine, Slot};

pub(super) struct Rule {
    pub(super) part: Rc<Part>,
    pub(super) returns: Box<[Source]>,
    /// Present if a call can take the short way to its first match.
    pub(super) shortcut: Option<Shortcut>,
}

pub(super) struct Part {
    pub(super) shape: Rc<Shape>,
    pub(super) frame_size: usize,
    pub(super) problem: Problem,
    /// In the order in which they are matched: iterateds, alternatives, subpatterns.
    pub(super) children: Vec<Child>,
    pub(super) child_places: Vec<Place>,
    pub(super) captures: Vec<Capture>,
    /// The slots that a match must keep: all but the captures, and but those that only its rewrite
    /// fills. None for a negative or independent, whose frame is not its own.
    pub(super) own_slots: Vec<Slot>,
    pub(super) yields: Yields,
    pub(super) rewrite: Option<Rewrite>,
    /// Whether its elements are all there is to a match.
    pub(super) is_plain: bool,
    /// Whether neither it nor a guard in it has a nested part or a `break`.
    pub(super) is_leaf: bool,
    /// For a subpattern, where its outputs, rewrite parameters and rewrite outputs start.
    pub(super) signature: [u32; 3],
}

pub(super) enum Child {
    Iterated { min: u32, max: u32, part: Rc<Part> },
    Alternative(Vec<Rc<Part>>),
    Usage(Usage),
}

pub(super) struct Usage {
    pub(super) subpattern: SubpatternId,
    pub(super) args: Box<[Source]>,
    pub(super) outputs: Box<[Slot]>,
}

/// A variable of the enclosing frame.
#[derive(Clone, Copy)]
pub(super) struct Capture {
    pub(super) outer: Slot,
    pub(super) inner: Slot,
    /// Whether it is a `def`, whose value goes back.
    pub(super) is_def: bool,
}

/// What a pattern's place in its rule or subpattern tells about it.
#[derive(Clone)]
pub(super) struct Context {
    pub(super) owner: PatternOwner,
    /// The locals of enclosing patterns, each with whether it is a `def`.
    outer: Vec<(LocalId, bool)>,
    outer_iterateds: Vec<IteratedId>,
    /// The elements of the enclosing patterns that share its frame.
    pub(super) frame_elements: Vec<LocalId>,
    pub(super) role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Rule,
    /// Matched after its enclosing patterns, and apart from all that they hold.
    Nested,
    Guard {
        locks_path: bool,
    },
}

impl Context {
    fn new(owner: PatternOwner, role: Role, params: &[LocalId], defs: &[LocalId]) -> Context {
        let outer = params.iter().map(|&param| (param, false));
        Context {
            owner,
            outer: outer.chain(defs.iter().map(|&def| (def, true))).collect(),
            outer_iterateds: Vec::new(),
            frame_elements: Vec::new(),
            role,
        }
    }

    /// The context of a pattern directly inside `pattern`.
    pub(super) fn inside(&self, pattern: &ir::Pattern, role: Role) -> Context {
        let mut inner = Context { role, ..self.clone() };
        let elements: Vec<_> = pattern.elements().map(|element| element.local).collect();
        inner.outer.extend(elements.iter().map(|&local| (local, false)));
        inner.outer.extend(pattern.defs.iter().map(|def| (def.local, true)));
        if let Some(rewrite) = &pattern.rewrite {
            inner.outer.extend(created_locals(rewrite).map(|local| (local, false)));
            inner.outer.extend(rewrite.defs.iter().map(|def| (def.local, true)));
        }
        inner.outer_iterateds.extend(pattern.iterateds.iter().map(|iterated| iterated.id));
        if role == Role::Nested {
            inner.frame_elements.clear();
        } else {
            inner.frame_elements.extend(elements);
        }
        inner
    }
}

/// The nodes and edges that a rewrite part makes.
fn created_locals(rewrite: &ir::Rewrite) -> impl Iterator<Item = LocalId> {
    let retyped = rewrite.retyped_nodes.iter().chain(&rewrite.retyped_edges);
    (rewrite.new_nodes.iter().map(|node| node.local))
        .chain(rewrite.new_edges.iter().map(|edge| edge.local))
        .chain(retyped.map(|retyping| retyping.local))
}

impl Rule {
    pub(super) fn compile(program: &Arc<Program>, debug: &debug::State, id: RuleId) -> Rule {
        let item = program.rule(id);
        let rule = &*item.body;
        let c = &mut Compiler::new(program, &rule.locals, item.origin)
            .probing(debug, "rule", &item.name);
        rule.params.iter().for_each(|&param| _ = c.slot(param));
        let (returns, mut read): (Box<[_]>, _) =
            c.track(|c| rule.returns.iter().map(|value| c.source(value)).collect());
        let context = Context::new(PatternOwner::Rule(id), Role::Rule, &rule.params, &[]);
        let title = Title {
            name: item.name.clone(),
            ty: Some(MatchType::Rule(id)),
            case: 0,
            params: &rule.params,
        };
        let mut part = Part::compile(c, &rule.pattern, &context, title);
        read.extend(part.rewrite.iter().flat_map(|rewrite| &rewrite.locals));
        let read: FxHashSet<_> = read.into_iter().map(|local| c.slot(local)).collect();
        // A debugger shows all of a match.
        for var in part.problem.vars.iter_mut().filter(|_| !c.has_probes()) {
            var.is_read_by_rewrite = var.slot.is_some_and(|slot| read.contains(&slot));
        }
        let shortcut = Shortcut::of(&part, rule.params.len(), &returns);
        Rule { part: Rc::new(part), returns, shortcut }
    }
}

/// What a pattern's matches say of themselves.
pub(super) struct Title<'a> {
    name: Name,
    ty: Option<MatchType>,
    case: usize,
    params: &'a [LocalId],
}

impl Title<'_> {
    pub(super) fn of(pattern: &ir::Pattern) -> Title<'static> {
        Title { name: pattern.name.clone(), ty: None, case: 0, params: &[] }
    }
}

impl Part {
    pub(super) fn of_subpattern(
        program: &Arc<Program>,
        debug: &debug::State,
        id: SubpatternId,
    ) -> Part {
        let item = program.subpattern(id);
        let body = &*item.body;
        let c = &mut Compiler::new(program, &body.locals, item.origin)
            .probing(debug, "pattern", &item.name);
        let lists = [&body.params, &body.outputs, &body.rewrite_params, &body.rewrite_outputs];
        let starts = lists.map(|locals| {
            let start = c.frame_size() as u32;
            locals.iter().for_each(|&local| _ = c.slot(local));
            start
        });
        let inputs = [&body.params[..], &body.rewrite_params].concat();
        let outputs = [&body.outputs[..], &body.rewrite_outputs].concat();
        let context = Context::new(PatternOwner::Subpattern(id), Role::Nested, &inputs, &outputs);
        let params = [&body.params[..], &body.outputs].concat();
        let title = Title { name: item.name.clone(), ty: None, case: 0, params: &params };
        let part = Part::compile(c, &body.pattern, &context, title);
        Part { signature: [starts[1], starts[2], starts[3]], ..part }
    }

    /// Compiles a pattern into the compiler's frame.
    pub(super) fn compile(
        c: &mut Compiler,
        pattern: &ir::Pattern,
        context: &Context,
        title: Title,
    ) -> Part {
        let ((problem, children, rewrite, yields), used) = c.track(|c| {
            let mut problem = Problem::compile(c, pattern, context);
            let children =
                with_stack(|| children(c, pattern, &context.inside(pattern, Role::Nested)));
            if context.role == Role::Rule {
                problem.required = children.iter().filter_map(Child::required).collect();
            }
            let rewrite = Rewrite::compile(c, pattern, context.role == Role::Nested);
            let yields = Yields::compile(c, pattern, context.owner, &problem, &children);
            (problem, children, rewrite, yields)
        });
        let shape = Rc::new(shape(c, pattern, title, &used));
        let created = pattern.rewrite.iter().flat_map(created_locals);
        let defs = pattern.rewrite.iter().flat_map(|it| &it.defs).map(|def| def.local);
        let mut rewrite_slots: Vec<_> = created.chain(defs).map(|local| c.slot(local)).collect();
        rewrite_slots.extend(yields.counts.iter().map(|&(_, slot)| slot));
        let child_locs = (pattern.iterateds.iter().map(|iterated| iterated.pattern.loc))
            .chain(pattern.alternatives.iter().map(|alternative| alternative.loc))
            .chain(pattern.usages.iter().map(|usage| usage.loc));
        let is_own = |&slot: &Slot| !rewrite_slots.contains(&slot);
        let own_slots = match context.role {
            Role::Guard { .. } => Vec::new(),
            _ => (0..c.frame_size() as u32).map(Slot).filter(is_own).collect(),
        };
        let is_leaf = children.is_empty()
            && problem.checks.iter().all(|check| match &check.test {
                Test::Guard(guard) => !guard.breaks && guard.part.is_leaf,
                _ => true,
            });
        Part {
            is_leaf,
            own_slots,
            child_places: child_locs.map(|loc| c.place(loc)).collect(),
            shape,
            frame_size: c.frame_size(),
            is_plain: children.is_empty() && !yields.is_needed,
            problem,
            children,
            captures: Vec::new(),
            yields,
            rewrite,
            signature: [0; 3],
        }
    }

    /// Compiles a pattern into a frame of its own.
    fn nested(
        outer: &mut Compiler,
        pattern: &ir::Pattern,
        context: &Context,
        title: Title,
    ) -> Rc<Part> {
        let c = &mut outer.sibling();
        let mut part = Part::compile(c, pattern, context, title);
        for &(local, inner) in c.used_locals() {
            if let Some(&(_, is_def)) = context.outer.iter().find(|(known, _)| *known == local) {
                part.captures.push(Capture { outer: outer.slot(local), inner, is_def });
            }
        }
        for &(iterated, inner) in c.used_iterateds() {
            let (IteratedUse::Matches(id) | IteratedUse::Count(id)) = iterated;
            if context.outer_iterateds.contains(&id) {
                part.captures.push(Capture {
                    outer: outer.iterated_slot(iterated),
                    inner,
                    is_def: false,
                });
            }
        }
        let captures = &part.captures;
        part.own_slots.retain(|&slot| captures.iter().all(|capture| capture.inner != slot));
        Rc::new(part)
    }
}

fn children(c: &mut Compiler, pattern: &ir::Pattern, context: &Context) -> Vec<Child> {
    let mut children = Vec::new();
    for iterated in &pattern.iterateds {
        let ty = Some(MatchType::Iterated(context.owner, iterated.pattern.name.clone()));
        let part = Part::nested(
            c,
            &iterated.pattern,
            context,
            Title { ty, ..Title::of(&iterated.pattern) },
        );
        children.push(Child::Iterated {
            min: iterated.min,
            max: iterated.max.unwrap_or(u32::MAX),
            part,
        });
    }
    for alternative in &pattern.alternatives {
        let case = |(case, pattern)| {
            Part::nested(c, pattern, context, Title { case, ..Title::of(pattern) })
        };
        children.push(Child::Alternative(alternative.cases.iter().enumerate().map(case).collect()));
    }
    for usage in &pattern.usages {
        children.push(Child::Usage(Usage {
            subpattern: usage.subpattern,
            args: usage.args.iter().map(|arg| c.source(arg)).collect(),
            outputs: usage.outputs.iter().map(|&output| c.slot(output)).collect(),
        }));
    }
    children
}

/// `used` lists the locals as the code asks for them, which is how GrShell orders parameters.
fn shape(c: &mut Compiler, pattern: &ir::Pattern, title: Title, used: &[LocalId]) -> Shape {
    let mut locals: Vec<_> = pattern.elements().map(|element| (element.local, true)).collect();
    let mut params = title.params.to_vec();
    params.sort_by_key(|param| used.iter().position(|local| local == param).unwrap_or(usize::MAX));
    for local in pattern.defs.iter().map(|def| def.local).chain(params) {
        if !locals.contains(&(local, true)) {
            locals.push((local, false));
        }
    }
    let rank = |ty: &Type| [matches!(ty, Type::Node(_)), matches!(ty, Type::Edge(_))].map(|is| !is);
    locals.sort_by_key(|&(local, _)| rank(c.local_type(local)));
    let declares = |local| {
        pattern.elements().any(|e| {
            e.local == local
                && !matches!(
                    e.binding,
                    Binding::Outer | Binding::Parameter { .. } | Binding::Value(_)
                )
        })
    };
    let member = |(local, is_matched): (LocalId, bool)| {
        let ir::Local { name, ty, .. } = c.locals[local.index()].clone();
        MatchMember { name, ty, is_matched, is_own: declares(local), slot: c.slot(local) }
    };
    let parts = (pattern.iterateds.iter().map(|it| (PartKind::Iterated, it.pattern.name.clone())))
        .chain(pattern.alternatives.iter().map(|alt| (PartKind::Alternative, alt.name.clone())))
        .chain(pattern.usages.iter().map(|usage| (PartKind::Subpattern, usage.name.clone())));
    Shape {
        ty: title.ty,
        name: title.name,
        members: locals.into_iter().map(member).collect(),
        parts: parts.collect(),
        case: title.case,
    }
}

impl Child {
    /// The patterns of which one must match, as far as they are known here.
    fn required(&self) -> Option<Vec<Rc<Part>>> {
        match self {
            Child::Iterated { min: 1.., part, .. } => Some(vec![part.clone()]),
            Child::Alternative(cases) => Some(cases.clone()),
            _ => None,
        }
    }

    pub(super) fn case(&self, m: &mut Machine, case: usize) -> Rc<Part> {
        match self {
            Child::Iterated { part, .. } => part.clone(),
            Child::Alternative(cases) => cases[case].clone(),
            Child::Usage(usage) => super::subpattern(m, usage.subpattern),
        }
    }
}
