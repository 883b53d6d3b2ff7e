//! Decides which values of an object are written.

use graphlet_analysis::ecore::FeatureId;
use graphlet_analysis::ir::Name;
use smallvec::{SmallVec, smallvec};

use crate::formats::xmi::extras::object_of;
use crate::formats::xmi::links::Links;
use crate::formats::xmi::schema::Holder;
use crate::formats::xmi::values::{is_default, text_of};
use crate::graph::Elem;

/// The texts of a feature's values, where `None` is `xsi:nil`. An unset feature has none.
pub(super) type Texts = SmallVec<[Option<Name>; 1]>;

/// Of a reference this gives only the nil that was imported, while it has no edge.
pub(super) fn attribute_texts(links: &Links, node: Elem, id: FeatureId) -> Texts {
    let (store, metamodel) = (links.store, &*links.schema.metamodel);
    let written = object_of(store, node).and_then(|object| links.extras.written.get(&(object, id)));
    let as_written =
        || written.iter().flat_map(|w| &w.texts).map(|text| text.as_deref().map(Name::new));
    let (feature, holder) = (&metamodel[id], links.schema.holders[id.index()]);
    let (Some(attribute), Holder::Attribute(slot)) = (feature.attribute(), holder) else {
        return as_written().filter(|_| links.values(node, id).is_empty()).collect();
    };
    let value = store.attribute(node, slot).unwrap_or_default();
    let text = || text_of(&value, attribute.data.scalar, metamodel).map(Name::new);
    match written {
        Some(written) if written.value == value => as_written().collect(),
        Some(written) if written.is_joined => {
            let words = value.as_str().unwrap_or_default().split_ascii_whitespace();
            words.map(|word| Some(word.into())).collect()
        }
        // The attribute stands for the last value.
        Some(written) if feature.is_many() => {
            as_written().take(written.texts.len() - 1).chain(text().map(Some)).collect()
        }
        Some(_) => smallvec![text()],
        None if !is_default(&value, attribute, &store.model().attribute(slot).ty) => {
            smallvec![text()]
        }
        // To EMF an absent value would be null, which a new object must not have here.
        None if feature.lower > 0
            && attribute.data.is_nullable
            && object_of(store, node).is_none() =>
        {
            text().map(Some).into_iter().collect()
        }
        None => Texts::new(),
    }
}

/// The targets that are written for a reference.
pub(super) fn reference_targets<'a>(
    links: &'a Links,
    node: Elem,
    id: FeatureId,
) -> impl Iterator<Item = Elem> + Clone + 'a {
    let metamodel = &links.schema.metamodel;
    let feature = &metamodel[id];
    let opposite = feature.reference().and_then(|reference| reference.opposite);
    let leads_to_container = metamodel.containment_behind(id).is_some();
    let is_saved_opposite = opposite.is_some_and(|opposite| !metamodel[opposite].is_transient);
    let written = links.values(node, id).iter().filter(move |link| {
        let is_new = links.store.tag(link.edge) == 0;
        match link.is_implied {
            _ if links.is_stub(link.target) || feature.is_containment() => true,
            // The nesting of elements says it.
            _ if leads_to_container => false,
            // A file that gave one direction is written as it was.
            true => is_new && !(feature.is_transient && is_saved_opposite),
            false => !(is_new && feature.is_transient && is_saved_opposite),
        }
    });
    written.map(|link| link.target)
}
