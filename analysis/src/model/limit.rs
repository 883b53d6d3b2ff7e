//! The limit on the number of classes.

use graphlet_syntax::SyntaxKind;

use super::{BuiltModel, ModelItem};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::model::TOO_MANY_CLASSES;
use crate::ecore::{DeclarationKind, Metamodel};
use crate::items::name_range;

/// Subtype tests need memory that grows with the square of this, and a class id has 16 bits.
const MAX_CLASSES: usize = 20_000;

/// Reports the first class past the limit, and tells whether there is one.
pub(super) fn refuse_excess(
    items: &[ModelItem],
    metamodel: Option<&Metamodel>,
    built: &mut BuiltModel,
) -> bool {
    let problem = |range| {
        Diagnostic::new(
            TOO_MANY_CLASSES,
            range,
            format!("the model has more than {MAX_CLASSES} classes"),
        )
    };
    let mut generated = metamodel.map(Metamodel::declarations).unwrap_or_default();
    generated.retain(|it| !matches!(it.kind, DeclarationKind::Enum { .. }));
    let Some(room) = MAX_CLASSES.checked_sub(generated.len()) else {
        let place = generated[..=MAX_CLASSES].iter().rev().find_map(|it| it.place.as_ref());
        built.ecore_refusal = place.map(|at| problem(at.range).place(&at.path, 0.into(), |_| None));
        return true;
    };
    let mut classes =
        items.iter().enumerate().filter(|(_, it)| it.syntax.kind() == SyntaxKind::Class);
    let Some((position, item)) = classes.nth(room) else { return false };
    built.facts[position].diagnostics.push(problem(name_range(&item.syntax)));
    true
}
