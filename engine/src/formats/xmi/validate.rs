//! Checks a graph against what its metamodel knows: end types, containment and bounds.

use graphlet_analysis::ecore::{FeatureId, Scalar};

use super::describe;
use super::extras::{Extras, object_of};
use super::links::Links;
use super::schema::{Holder, Schema};
use crate::graph::{Elem, GraphId, Store};

/// One line for each violation. A model with no `.ecore` has none.
pub(crate) fn validate(store: &Store, graph: GraphId) -> Vec<String> {
    let Some(schema) = Schema::of(store.model()) else { return Vec::new() };
    let none = Extras::default();
    let mut links = Links::of(store, graph, &schema, store.extras(graph).unwrap_or(&none));
    let mut violations = std::mem::take(&mut links.violations);
    for &node in &links.objects {
        let class = schema.class_of(node.class());
        let features = class.into_iter().flat_map(|class| &schema.metamodel[class].features);
        violations.extend(features.filter_map(|&feature| check_bounds(&links, node, feature)));
    }
    violations
}

fn check_bounds(links: &Links, node: Elem, id: FeatureId) -> Option<String> {
    let (metamodel, store) = (&links.schema.metamodel, links.store);
    let feature = &metamodel[id];
    let values = links.values(node, id);
    let count = match links.schema.holders[id.index()] {
        Holder::Edges { .. } => values.len(),
        Holder::Attribute(slot) => {
            let value = store.attribute(node, slot).ok()?;
            let written = object_of(store, node).and_then(|o| links.extras.written.get(&(o, id)));
            let is_text = feature.attribute()?.data.scalar == Scalar::String;
            match written.filter(|written| written.value == value) {
                Some(written) => written.texts.iter().flatten().count(),
                // A number or truth value is there even if it was never set.
                None => usize::from(!is_text || !value.is_null()),
            }
        }
        Holder::Nothing => return None,
    };
    // What EMF does not save is computed by code that a graph does not have.
    let is_computed = feature.is_derived
        || feature.is_transient && feature.reference().is_none_or(|r| r.opposite.is_none());
    let too_many = feature.upper.is_some_and(|upper| count > upper as usize);
    if too_many && !values.is_empty() {
        return Some(links.too_many(values));
    }
    (too_many || count < feature.lower as usize && !is_computed).then(|| {
        let (node, name) = (describe(store, node), metamodel.feature_name(id));
        let values = if count == 1 { "value" } else { "values" };
        format!("{node} has {count} {values} for `{name}`, whose bounds are {}", feature.bounds())
    })
}
