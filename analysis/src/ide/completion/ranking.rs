//! Which candidates are the likeliest.

use graphlet_syntax::ast::Direction;
use graphlet_syntax::{AstNode, SyntaxNode, SyntaxToken, ast};

use crate::body::BodyCx;
use crate::ide::units::Unit;
use crate::ir::{ClassId, Model, Type};
use crate::scope::Definition;

/// The best comes first.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    /// It has the expected type, or its ends fit the graphlet.
    Fitting,
    /// It can be converted to the expected type, or it fits only for a subclass.
    Convertible,
    Plain,
    Keyword,
    /// There are hundreds of these.
    BuiltIn,
}

/// What a place asks of a candidate.
pub(super) struct Fit<'a> {
    unit: &'a Unit<'a>,
    expected: Option<Type>,
    ends: Ends,
}

enum Ends {
    Unknown,
    /// The candidate is an edge, with these source and target classes.
    OfEdge([Option<ClassId>; 2]),
    /// The candidate is a node, which its edges want to be of one of these classes.
    OfNode(Vec<ClassId>),
}

impl<'a> Fit<'a> {
    pub(super) fn new(unit: &'a Unit<'a>, word: &SyntaxToken, expected: Option<Type>) -> Self {
        Self { unit, expected, ends: ends(unit, word).unwrap_or(Ends::Unknown) }
    }

    pub(super) fn of(&self, definition: &Definition) -> Rank {
        let (unit, model) = (self.unit, &*self.unit.scope.model);
        let ty = unit.type_of(definition).or_else(|| unit.scope.declared_type(definition));
        let by_ends = ty.as_ref().and_then(Type::class).and_then(|class| match &self.ends {
            Ends::Unknown => None,
            Ends::OfNode(wanted) => {
                wanted.iter().filter_map(|&wanted| class_fit(model, class, wanted)).min()
            }
            Ends::OfEdge(found) => {
                let fit = |allowed: [ClassId; 2]| {
                    let mut known = found
                        .iter()
                        .zip(allowed)
                        .filter_map(|(&found, allowed)| Some((found?, allowed)));
                    known.try_fold(None, |worst, (found, allowed)| {
                        Some(worst.max(Some(class_fit(model, found, allowed)?)))
                    })?
                };
                allowed_ends(model, class).into_iter().filter_map(fit).min()
            }
        });
        let by_type =
            self.expected.as_ref().zip(unit.type_of(definition)).and_then(|(expected, ty)| {
                let cx = BodyCx::new(unit.scope, None);
                let is_telling = !matches!(ty, Type::Error | Type::Dynamic)
                    && !matches!(expected, Type::Error | Type::Dynamic);
                let rank =
                    if cx.is_subtype(&ty, expected) { Rank::Fitting } else { Rank::Convertible };
                (is_telling && cx.fits(&ty, expected)).then_some(rank)
            });
        let is_function = matches!(definition, Definition::Builtin(key) if !key.contains('.') && Type::from_keyword(key).is_none());
        by_ends.or(by_type).unwrap_or(if is_function { Rank::BuiltIn } else { Rank::Plain })
    }
}

fn class_fit(model: &Model, class: ClassId, wanted: ClassId) -> Option<Rank> {
    let overlaps = model.class(class).descendants.intersects(&model.class(wanted).descendants);
    overlaps.then(|| if model.is_a(class, wanted) { Rank::Fitting } else { Rank::Convertible })
}

/// The source and target classes that Ecore or the connection assertions give an edge class.
fn allowed_ends(model: &Model, edge: ClassId) -> Vec<[ClassId; 2]> {
    if let Some(ends) = model.reference_ends(edge) {
        return vec![ends];
    }
    let pairs = model.class(edge).connections.iter().flat_map(|it| {
        let (source, target) = (it.source.class, it.target.class);
        std::iter::once([source, target]).chain(it.both_directions.then_some([target, source]))
    });
    pairs.collect()
}

fn ends(unit: &Unit, word: &SyntaxToken) -> Option<Ends> {
    let holder = word.parent_ancestors().take(5).find_map(ast::GraphletPart::cast)?;
    let sibling = |node: Option<SyntaxNode>| node.and_then(ast::GraphletPart::cast);
    let [left, right] =
        [holder.syntax().prev_sibling(), holder.syntax().next_sibling()].map(sibling);
    let class = |part: Option<ast::GraphletPart>| class_of(unit, &part?);
    if let ast::GraphletPart::GraphletEdge(edge) = &holder {
        let is_backward = edge.direction() == Direction::Backward;
        return Some(Ends::OfEdge(
            if is_backward { [right, left] } else { [left, right] }.map(class),
        ));
    }
    let wanted = [(left, Direction::Forward), (right, Direction::Backward)].into_iter().filter_map(
        |(edge, incoming)| {
            let Some(ast::GraphletPart::GraphletEdge(arrow)) = &edge else { return None };
            let end = usize::from(arrow.direction() == incoming);
            Some(
                allowed_ends(&unit.scope.model, class(edge)?)
                    .into_iter()
                    .map(move |ends| ends[end]),
            )
        },
    );
    Some(Ends::OfNode(wanted.flatten().collect()))
}

fn class_of(unit: &Unit, part: &ast::GraphletPart) -> Option<ClassId> {
    let range = part.range().checked_sub(unit.range.start())?;
    let mut names = unit.facts.references.iter().filter(|(name, _)| range.contains_range(*name));
    names.find_map(|(_, definition)| match definition {
        Definition::Class(id) => Some(*id),
        _ => unit.type_of(definition)?.class(),
    })
}
