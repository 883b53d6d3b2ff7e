//! Warns of edges whose ends do not fit the Ecore reference that their class stands for.
//!
//! A migration by retyping mixes two metamodels on purpose. So a node counts as every class that
//! the project's retypings connect it with, and an edge may have the ends of those it came from.

use text_size::TextRange;

use super::{Bodies, Body, Findings};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::ecore::{REVERSED_REFERENCE, UNFIT_REFERENCE};
use crate::ecore::Origin;
use crate::ir::{ClassId, ClassSet, LocalId, Model, NewClass, Pattern};
use crate::scope::Definition;

struct Ends<'a> {
    model: &'a Model,
    /// The old and the new class of each retyping, of nodes and edges alike.
    retypings: Vec<(ClassId, ClassId)>,
}

/// An edge as a rule draws it.
struct Drawn {
    edge: LocalId,
    nodes: [Option<LocalId>; 2],
    range: TextRange,
    is_created: bool,
    either_way: bool,
}

pub(super) fn check(bodies: &Bodies, findings: &mut Findings) {
    if bodies.model.ecore.is_none() {
        return;
    }
    let mut ends = Ends { model: bodies.model, retypings: Vec::new() };
    for body in bodies.all() {
        body.pattern.for_each(&mut |pattern| {
            let rewrite = pattern.rewrite.iter();
            let retypings = rewrite.flat_map(|it| it.retyped_nodes.iter().chain(&it.retyped_edges));
            let olds = retypings
                .flat_map(|it| it.merged.iter().chain([&it.old]).map(|&old| (old, it.local)));
            ends.retypings
                .extend(olds.filter_map(|(old, new)| body.class(old).zip(body.class(new))));
        });
    }
    for body in bodies.all() {
        body.pattern.for_each(&mut |pattern| {
            let found =
                drawn_edges(body, pattern).into_iter().filter_map(|drawn| ends.check(body, &drawn));
            findings.extend(found.map(|diagnostic| (body.owner, diagnostic)));
        });
    }
}

impl Body<'_> {
    fn class(&self, local: LocalId) -> Option<ClassId> {
        self.locals[local.index()].ty.class()
    }
}

fn drawn_edges(body: Body, pattern: &Pattern) -> Vec<Drawn> {
    let matched = pattern.edges.iter().map(|edge| Drawn {
        edge: edge.element.local,
        nodes: [edge.source, edge.target],
        range: edge.element.loc,
        is_created: false,
        either_way: edge.either_way,
    });
    let new_edges = pattern.rewrite.iter().flat_map(|rewrite| &rewrite.new_edges);
    let created =
        new_edges.filter(|new| matches!(new.class, NewClass::Fixed(_))).map(|new| Drawn {
            edge: new.local,
            nodes: [Some(new.source), Some(new.target)],
            range: body.locals[new.local.index()].loc,
            is_created: true,
            either_way: false,
        });
    matched.chain(created).collect()
}

impl Ends<'_> {
    fn check(&self, body: Body, drawn: &Drawn) -> Option<Diagnostic> {
        let (model, edge) = (self.model, body.class(drawn.edge)?);
        let (wanted, metamodel) = (model.reference_ends(edge)?, model.ecore.as_ref()?);
        let Origin::Reference(feature) = model.class(edge).ecore? else { return None };
        let found = drawn.nodes.map(|node| body.class(node?));
        let misfit = |found: [Option<ClassId>; 2], wanted: [ClassId; 2]| {
            (0..2).find(|&end| found[end].is_some_and(|class| !self.may_be(class, wanted[end])))
        };
        let end = misfit(found, wanted)?;
        let fits_reversed = misfit([found[1], found[0]], wanted).is_none();
        let mut earlier = self.retypings.iter().filter(|&&(_, new)| model.is_a(new, edge));
        let has_other_ends = earlier.any(|&(old, _)| {
            model.reference_ends(old).is_none_or(|ends| misfit(found, ends).is_none())
        });
        if drawn.either_way && fits_reversed || has_other_ends {
            return None;
        }

        let [source, target] = wanted.map(|class| &model.class(class).name);
        let reference =
            format!("`{}` leads from `{source}` to `{target}`", metamodel.feature_name(feature));
        let outcome = if drawn.is_created { "is created ill-typed" } else { "can never match" };
        let diagnostic = if fits_reversed {
            let message = format!("this edge is reversed and {outcome}: {reference}");
            Diagnostic::new(REVERSED_REFERENCE, drawn.range, message).hint("turn the arrow around")
        } else {
            let (verb, class) = (["starts", "ends"][end], &model.class(found[end]?).name);
            let message = format!("this edge {verb} at a `{class}` and {outcome}: {reference}");
            Diagnostic::new(UNFIT_REFERENCE, drawn.range, message)
        };
        Some(diagnostic.label(Definition::Class(edge), "the reference is declared here"))
    }

    /// Whether a node that a rule calls a `class` can be at an end that Ecore wants to be `wanted`.
    fn may_be(&self, class: ClassId, wanted: ClassId) -> bool {
        let model = self.model;
        let wanted = &model.class(wanted).descendants;
        let mut reached = model.class(class).descendants.clone();
        while !reached.intersects(wanted) {
            let retyped = self.retypings.iter().flat_map(|&(old, new)| {
                let olds = &model.class(old).descendants;
                let before = reached.contains(new).then(|| olds.iter()).into_iter().flatten();
                before.chain(reached.intersects(olds).then_some(new))
            });
            let next: ClassSet = reached.iter().chain(retyped).collect();
            if next == reached {
                return self.have_namesakes(&reached, wanted);
            }
            reached = next;
        }
        true
    }

    /// Classes of one name in two metamodels are versions of each other, wherever they are retyped.
    fn have_namesakes(&self, ours: &ClassSet, theirs: &ClassSet) -> bool {
        let name =
            |class| Some(&self.model.ecore.as_ref()?.named(self.model.class(class).ecore?).name);
        let names: Vec<_> = ours.iter().filter_map(name).collect();
        theirs.iter().filter_map(name).any(|name| names.contains(&name))
    }
}
