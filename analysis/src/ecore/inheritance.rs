//! Gives each class its ancestors and inherited features.

use rustc_hash::FxHashSet;
use text_size::TextSize;

use super::{EClassId, Metamodel};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::ecore::ECORE_INHERITANCE_CYCLE;

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    New,
    Open,
    Done,
}

/// A supertype that closes a cycle is reported and dropped.
pub(super) fn close(metamodel: &mut Metamodel) {
    let mut visits = vec![Visit::New; metamodel.classes.len()];
    for start in 0..visits.len() {
        let mut path = vec![start];
        while let Some(&class) = path.last() {
            if visits[class] == Visit::Done {
                path.pop();
                continue;
            }
            visits[class] = Visit::Open;
            let supertypes = &metamodel.classes[class].supertypes;
            match supertypes.iter().position(|id| visits[id.index()] != Visit::Done) {
                Some(next) if visits[supertypes[next].index()] == Visit::Open => {
                    let supertype = metamodel.classes[class].supertypes.remove(next);
                    report_cycle(metamodel, EClassId::new(class), supertype);
                }
                Some(next) => path.push(supertypes[next].index()),
                None => {
                    inherit(metamodel, EClassId::new(class));
                    visits[class] = Visit::Done;
                }
            }
        }
    }
}

fn inherit(metamodel: &mut Metamodel, id: EClassId) {
    let class = &metamodel[id];
    let supertypes = || class.supertypes.iter().map(|&supertype| &metamodel[supertype]);
    let mut ancestors: Vec<_> =
        supertypes().flat_map(|s| &s.ancestors).chain([&id]).copied().collect();
    ancestors.sort_unstable();
    ancestors.dedup();
    let mut seen = FxHashSet::default();
    let features = supertypes().flat_map(|s| &s.features).chain(&class.own_features);
    let features = features.copied().filter(|&feature| seen.insert(feature)).collect();
    let class = &mut metamodel.classes[id.index()];
    (class.ancestors, class.features) = (ancestors, features);
}

fn report_cycle(metamodel: &mut Metamodel, class: EClassId, supertype: EClassId) {
    let (class, supertype) = (&metamodel[class].named, &metamodel[supertype].named);
    let Some(place) = &class.place else { return };
    let message = format!("`{}` inherits from itself through `{}`", class.name, supertype.name);
    let diagnostic = Diagnostic::new(ECORE_INHERITANCE_CYCLE, place.range, message);
    let placed = diagnostic.place(&place.path, TextSize::new(0), |_| None);
    metamodel.diagnostics.push(placed);
}
