//! A metamodel for a graph model that has no `.ecore`, made by undoing the mangling of names.

use std::sync::Arc;

use graphlet_analysis::ecore::{
    DataType, EAttribute, EClass, EClassId, EEnum, EEnumId, EReference, EnumLiteral, Feature,
    FeatureId, FeatureKind, GeneratedName, Metamodel, Named, Origin, Package, PackageId, Scalar,
};
use graphlet_analysis::ir::{Class, ClassId, ClassKind, Model, Type};

use super::schema::{Holder, Schema};

/// The package of the classes that are in none.
const UNNAMED_PACKAGE: &str = "model";

/// The class `Node`, which owns every reference.
const ROOT: EClassId = EClassId(0);

pub(super) fn improvise(model: &Model) -> Schema {
    let mut metamodel = Metamodel::default();
    let mut origins = vec![None; model.classes.len()];
    let mut holders = Vec::new();
    let with_ids = || model.classes.iter().enumerate().map(|(at, class)| (ClassId::new(at), class));
    let nodes: Vec<_> = with_ids().filter(|(_, class)| class.kind == ClassKind::Node).collect();

    for enumeration in &model.enums {
        let literals = enumeration.items.iter().map(|(item, value)| {
            let named = named(item);
            EnumLiteral { text: named.name.clone(), named, generated: item.clone(), value: *value }
        });
        let (package, named) =
            (package(&mut metamodel, &enumeration.name), named(&enumeration.name));
        let generated = GeneratedName::default();
        metamodel.enums.push(EEnum { named, package, generated, literals: literals.collect() });
    }
    for (id, class) in with_ids().filter(|(_, class)| matches!(class.kind, ClassKind::Edge(_))) {
        let owners = nodes.iter().filter_map(|(_, node)| class.name.strip_prefix(&*node.name));
        let name = owners.filter(|rest| rest.starts_with('_')).min_by_key(|rest| rest.len());
        let is_containment =
            class.annotations.iter().any(|(k, v)| k == "containment" && v == "true");
        let kind = FeatureKind::Reference(EReference { is_containment, ..EReference::default() });
        origins[id.index()] = Some(Origin::Reference(FeatureId::new(holders.len())));
        holders.push(Holder::edges(model, id));
        metamodel.features.push(feature(name.unwrap_or(&class.name), None, kind));
    }
    let references = 0..holders.len();
    for (position, &(id, class)) in nodes.iter().enumerate() {
        let first = holders.len();
        add_attributes(model, class, &mut metamodel, &mut holders);
        let class = EClass {
            named: named(&class.name),
            package: package(&mut metamodel, &class.name),
            generated: GeneratedName::default(),
            is_abstract: class.is_abstract,
            supertypes: Vec::new(),
            ancestors: vec![ROOT, EClassId::new(position)],
            own_features: Vec::new(),
            features: (first..holders.len())
                .chain(references.clone())
                .map(FeatureId::new)
                .collect(),
        };
        metamodel.classes.push(class);
        origins[id.index()] = Some(Origin::Class(EClassId::new(position)));
    }
    let classes = nodes.iter().map(|&(id, _)| id).collect();
    Schema { metamodel: Arc::new(metamodel), classes, holders, origins }
}

fn add_attributes(
    model: &Model,
    class: &Class,
    metamodel: &mut Metamodel,
    holders: &mut Vec<Holder>,
) {
    for &id in &class.attributes {
        let attribute = model.attribute(id);
        let scalar = match attribute.ty {
            Type::Boolean => Scalar::Boolean,
            Type::Byte => Scalar::Byte,
            Type::Short => Scalar::Short,
            Type::Int => Scalar::Int,
            Type::Long => Scalar::Long,
            Type::Float => Scalar::Float,
            Type::Double => Scalar::Double,
            Type::String => Scalar::String,
            Type::Enum(id) => Scalar::Enum(EEnumId(id.0)),
            _ => continue,
        };
        let data = DataType { scalar, is_nullable: scalar == Scalar::String, is_exact: true };
        let kind = EAttribute { data, default: None, is_id: false, is_unsettable: false };
        metamodel.features.push(feature(&attribute.name, Some(1), FeatureKind::Attribute(kind)));
        holders.push(Holder::Attribute(id));
    }
}

fn feature(name: &str, upper: Option<u32>, kind: FeatureKind) -> Feature {
    Feature {
        named: named(name),
        owner: ROOT,
        generated: GeneratedName::default(),
        xml_name: None,
        lower: 0,
        upper,
        is_ordered: true,
        is_transient: false,
        is_derived: false,
        kind,
    }
}

fn package(metamodel: &mut Metamodel, full_name: &str) -> PackageId {
    let named = named(full_name.split_once("::").map_or(UNNAMED_PACKAGE, |(package, _)| package));
    let known = metamodel.packages.iter().position(|package| package.named == named);
    PackageId::new(known.unwrap_or_else(|| {
        let (uri, prefix) = (named.name.to_string(), named.name.clone());
        metamodel.packages.push(Package { named, uri, prefix, ..Package::default() });
        metamodel.packages.len() - 1
    }))
}

/// A name without its package and its leading underscore.
fn named(mangled: &str) -> Named {
    let name = mangled.rsplit("::").next().unwrap_or(mangled);
    let plain = name.strip_prefix('_').filter(|plain| plain.starts_with(char::is_alphabetic));
    Named { name: plain.unwrap_or(name).into(), ..Named::default() }
}
