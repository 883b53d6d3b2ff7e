//! Ties a metamodel to the graph model that was generated from it.

use std::sync::Arc;

use graphlet_analysis::ecore::{EClassId, FeatureId, Metamodel, Origin, Spelling};
use graphlet_analysis::ir::{AttrId, ClassId, Model};

pub(super) struct Schema {
    pub(super) metamodel: Arc<Metamodel>,
    /// The node class of each Ecore class.
    pub(super) classes: Vec<ClassId>,
    /// Where each feature is held.
    pub(super) holders: Vec<Holder>,
    /// What each class of the graph model stands for: its own origin, or the nearest inherited.
    pub(super) origins: Vec<Option<Origin>>,
}

#[derive(Clone, Copy)]
pub(super) enum Holder {
    Attribute(AttrId),
    Edges {
        class: ClassId,
        position: Option<AttrId>,
    },
    /// A feature map, whose entries are held by the features that they belong to.
    Nothing,
}

impl Schema {
    /// `None` if no part of the model comes from an `.ecore`.
    pub(super) fn of(model: &Model) -> Option<Self> {
        let metamodel = model.ecore.clone()?;
        let mut classes = vec![ClassId::NODE; metamodel.classes.len()];
        let mut holders = vec![Holder::Nothing; metamodel.features.len()];
        for (index, class) in model.classes.iter().enumerate() {
            let id = ClassId::new(index);
            match class.ecore {
                Some(Origin::Class(origin)) => {
                    classes[origin.index()] = id;
                    for &feature in &metamodel[origin].own_features {
                        let attribute =
                            model.attribute_named(id, &metamodel[feature].generated.name);
                        if let Some(attribute) = metamodel[feature].attribute().and(attribute) {
                            holders[feature.index()] = Holder::Attribute(attribute);
                        }
                    }
                }
                Some(Origin::Reference(feature)) => {
                    holders[feature.index()] = Holder::edges(model, id)
                }
                _ => {}
            }
        }
        let origins = model.classes.iter().map(|class| {
            let generated = class.ancestors.iter().map(|id| model.class(id));
            let generated = generated.filter(|ancestor| ancestor.ecore.is_some());
            class.ecore.or_else(|| generated.max_by_key(|it| it.ancestors.iter().count())?.ecore)
        });
        Some(Self { metamodel, classes, holders, origins: origins.collect() })
    }

    pub(super) fn class_of(&self, class: ClassId) -> Option<EClassId> {
        match self.origins[class.index()]? {
            Origin::Class(id) => Some(id),
            _ => None,
        }
    }

    pub(super) fn reference_of(&self, class: ClassId) -> Option<FeatureId> {
        match self.origins[class.index()]? {
            Origin::Reference(id) => Some(id),
            _ => None,
        }
    }

    /// Whether a node of `class` is an instance of `wanted`, where `None` takes any.
    pub(super) fn fits(&self, class: ClassId, wanted: Option<EClassId>) -> bool {
        wanted.is_none_or(|wanted| {
            self.class_of(class).is_some_and(|c| self.metamodel.is_a(c, wanted))
        })
    }
}

impl Holder {
    pub(super) fn edges(model: &Model, class: ClassId) -> Self {
        let named =
            |spelling: Spelling| model.attribute_named(class, spelling.position_attribute());
        let position = named(Spelling::Package).or_else(|| named(Spelling::Flat));
        let is_int = |&id: &AttrId| model.attribute(id).ty == graphlet_analysis::ir::Type::Int;
        Self::Edges { class, position: position.filter(is_int) }
    }
}
