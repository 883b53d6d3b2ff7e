//! Enters the classes and enums of a metamodel, under both of their names.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::classes::ClassSource;
use super::{Builder, Site};
use crate::ecore::{
    AttributeDeclaration, Declaration, DeclarationKind, Literal, Metamodel, Origin, Scalar,
    Spelling,
};
use crate::files::FileRange;
use crate::ir::{
    AttrId, Attribute, ClassId, ClassKind, Const, Directedness, Enum, EnumId, Expr, ExprKind, Name,
    Type,
};
use crate::scope::{Definition, Namespace, qualify};

impl Builder<'_> {
    pub(super) fn declare_ecore(&mut self, metamodel: Arc<Metamodel>, spelling: Spelling) {
        let declarations = metamodel.declarations();
        self.model_mut().ecore = Some(metamodel);
        let types: Vec<_> =
            declarations.iter().map(|it| self.declare_generated(it, spelling)).collect();
        let by_origin: FxHashMap<_, _> =
            declarations.iter().map(|it| it.origin).zip(&types).collect();
        for (declaration, ty) in declarations.iter().zip(&types) {
            let Some(class) = ty.class() else { continue };
            match &declaration.kind {
                DeclarationKind::Node { supers, attributes, .. } => {
                    self.classes[class.index()].parents =
                        supers.iter().filter_map(|&it| types[it].class()).collect();
                    attributes.iter().for_each(|attribute| {
                        self.declare_generated_attribute(class, attribute, &by_origin)
                    });
                }
                DeclarationKind::Edge { ordered: true, .. } => {
                    let other =
                        if spelling == Spelling::Flat { Spelling::Package } else { Spelling::Flat };
                    let (name, alias) = (
                        spelling.position_attribute().into(),
                        Some(other.position_attribute().into()),
                    );
                    let position =
                        Attribute { name, alias, owner: class, ty: Type::Int, is_const: false };
                    self.add_generated_attribute(position, None, &declaration.place);
                }
                _ => {}
            }
        }
    }

    fn declare_generated(&mut self, declaration: &Declaration, spelling: Spelling) -> Type {
        let Declaration { package, flat, origin, place, .. } = declaration;
        let packaged = qualify(Some(package), &declaration.name);
        let name = if spelling == Spelling::Flat { flat } else { &packaged }.clone();
        let (ty, definition) = match declaration.kind {
            DeclarationKind::Enum { ref items } => {
                let id = EnumId::new(self.model().enums.len());
                for (position, (_, _, place)) in items.iter().enumerate() {
                    self.set_ecore_site(Definition::EnumItem(id, position), place);
                }
                let items = items.iter().map(|(name, value, _)| (name.clone(), *value)).collect();
                self.model_mut().enums.push(Enum { name, items, ecore: Some(*origin) });
                (Type::Enum(id), Definition::Enum(id))
            }
            DeclarationKind::Node { is_abstract, .. } => {
                let id = self.add_generated_class(name, ClassKind::Node, *origin);
                self.model_mut().classes[id.index()].is_abstract = is_abstract;
                (Type::Node(id), Definition::Class(id))
            }
            DeclarationKind::Edge { containment, .. } => {
                let id = self.add_generated_class(
                    name,
                    ClassKind::Edge(Directedness::Directed),
                    *origin,
                );
                let annotation = containment.then(|| ("containment".into(), "true".to_owned()));
                self.model_mut().classes[id.index()].annotations.extend(annotation);
                (Type::Edge(id), Definition::Class(id))
            }
        };
        self.set_ecore_site(definition, place);
        for name in [flat.clone(), packaged] {
            self.model_mut().types.entry(name).or_insert_with(|| ty.clone());
        }
        self.built.globals.declare(
            Namespace::Package,
            package.clone(),
            Definition::Package(package.clone()),
        );
        ty
    }

    fn add_generated_class(&mut self, name: Name, kind: ClassKind, origin: Origin) -> ClassId {
        let id = self.model_mut().add_class(name, kind);
        self.model_mut().classes[id.index()].ecore = Some(origin);
        self.classes.push(ClassSource::default());
        id
    }

    fn declare_generated_attribute(
        &mut self,
        owner: ClassId,
        declaration: &AttributeDeclaration,
        types: &FxHashMap<Origin, &Type>,
    ) {
        let ty = match declaration.ty {
            Scalar::Boolean => Type::Boolean,
            Scalar::Byte => Type::Byte,
            Scalar::Short => Type::Short,
            Scalar::Int => Type::Int,
            Scalar::Long => Type::Long,
            Scalar::Float => Type::Float,
            Scalar::Double => Type::Double,
            Scalar::String => Type::String,
            Scalar::Enum(id) => types[&Origin::Enum(id)].clone(),
        };
        let initial = declaration.initial.as_ref().and_then(|literal| constant(literal, &ty));
        let initial = initial.map(|value| Expr {
            kind: ExprKind::Const(value),
            ty: ty.clone(),
            loc: Default::default(),
        });
        let attribute =
            Attribute { name: declaration.name.clone(), alias: None, owner, ty, is_const: false };
        self.add_generated_attribute(attribute, initial, &declaration.place);
    }

    fn add_generated_attribute(
        &mut self,
        attribute: Attribute,
        initial: Option<Expr>,
        place: &Option<FileRange>,
    ) {
        let id = AttrId::new(self.model().attributes.len());
        self.classes[attribute.owner.index()].generated.push((id, initial));
        self.model_mut().attributes.push(attribute);
        self.set_ecore_site(Definition::Attribute(id), place);
    }

    fn set_ecore_site(&mut self, definition: Definition, place: &Option<FileRange>) {
        self.built.sites.extend(place.clone().map(|place| (definition, Site::Ecore(place))));
    }
}

fn constant(literal: &Literal, ty: &Type) -> Option<Const> {
    Some(match (literal, ty) {
        (&Literal::Boolean(value), Type::Boolean) => Const::Boolean(value),
        (&Literal::Integer(value), Type::Byte) => Const::Byte(value.try_into().ok()?),
        (&Literal::Integer(value), Type::Short) => Const::Short(value.try_into().ok()?),
        (&Literal::Integer(value), Type::Int) => Const::Int(value.try_into().ok()?),
        (&Literal::Integer(value), Type::Long) => Const::Long(value),
        (&Literal::Integer(value), &Type::Enum(id)) => Const::Enum(id, value.try_into().ok()?),
        (&Literal::Real(value), Type::Float) => Const::Float(value as f32),
        (&Literal::Real(value), Type::Double) => Const::Double(value),
        (Literal::String(value), Type::String) => Const::String(value.as_str().into()),
        _ => return None,
    })
}
