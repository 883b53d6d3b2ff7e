//! What the store derives from the model: above all, where each attribute lives.

use graphlet_analysis::ir::{AttrId, ClassId, ClassKind, EnumId, Model, Type};

use crate::value::Value;

pub(super) struct Layout {
    classes: Vec<ClassLayout>,
    pub(super) attributes: Vec<AttrLayout>,
}

pub(super) struct ClassLayout {
    pub(super) is_edge: bool,
    pub(super) subclasses: Vec<ClassId>,
    /// The words of a new element, less its boxed values.
    pub(super) template: Vec<u64>,
    /// The positions of its boxed attributes.
    pub(super) boxed: Vec<u32>,
    /// The boxed attributes that start with a value.
    pub(super) boxed_defaults: Vec<(u32, Value)>,
}

/// An attribute has the same position in every class that has it, so reading it needs no dispatch.
#[derive(Clone, Copy)]
pub(super) struct AttrLayout {
    pub(super) position: u32,
    pub(super) coding: Coding,
}

/// How a value is kept in a word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Coding {
    Bool,
    Byte,
    Short,
    Int,
    Long,
    Float,
    Double,
    Enum(EnumId),
    Node,
    Edge,
    /// The position of the value in a table, or 0 for null.
    Boxed,
}

impl Coding {
    fn of(ty: &Type) -> Coding {
        match *ty {
            Type::Boolean => Coding::Bool,
            Type::Byte => Coding::Byte,
            Type::Short => Coding::Short,
            Type::Int => Coding::Int,
            Type::Long => Coding::Long,
            Type::Float => Coding::Float,
            Type::Double => Coding::Double,
            Type::Enum(id) => Coding::Enum(id),
            Type::Node(_) => Coding::Node,
            Type::Edge(_) => Coding::Edge,
            _ => Coding::Boxed,
        }
    }

    /// The word of a value that is not boxed.
    #[inline]
    pub(super) fn encode(self, value: &Value) -> u64 {
        match (self, value) {
            (_, &Value::Bool(truth)) => truth.into(),
            (_, Value::Node(elem) | Value::Edge(elem)) => elem.to_word(),
            (Coding::Float | Coding::Double, _) => value.as_double().unwrap_or(0.0).to_bits(),
            _ => value.as_long().unwrap_or(0) as u64,
        }
    }

    /// The value of a word that is not boxed.
    #[inline]
    pub(super) fn decode(self, word: u64) -> Value {
        let elem = super::Elem::from_word(word);
        match self {
            Coding::Bool => Value::Bool(word != 0),
            Coding::Byte => Value::Byte(word as i8),
            Coding::Short => Value::Short(word as i16),
            Coding::Int => Value::Int(word as i32),
            Coding::Long => Value::Long(word as i64),
            Coding::Float => Value::Float(f64::from_bits(word) as f32),
            Coding::Double => Value::Double(f64::from_bits(word)),
            Coding::Enum(id) => Value::Enum(id, word as i32),
            Coding::Node => elem.map_or(Value::Null, Value::Node),
            Coding::Edge => elem.map_or(Value::Null, Value::Edge),
            Coding::Boxed => Value::Null,
        }
    }
}

impl Layout {
    pub(super) fn new(model: &Model) -> Layout {
        let attributes = place_attributes(model);
        let classes = (0..model.classes.len())
            .map(|class| lay_out_class(model, &attributes, ClassId::new(class)))
            .collect();
        Layout { classes, attributes }
    }

    #[inline(always)]
    pub(super) fn class(&self, class: ClassId) -> &ClassLayout {
        &self.classes[class.index()]
    }

    #[inline(always)]
    pub(super) fn attribute(&self, attribute: AttrId) -> AttrLayout {
        self.attributes[attribute.index()]
    }
}

/// Gives each attribute the first position that is free in all classes that have it. Those of
/// general classes go first, so only multiple inheritance leaves holes.
fn place_attributes(model: &Model) -> Vec<AttrLayout> {
    let mut layouts: Vec<_> = (model.attributes.iter())
        .map(|attribute| AttrLayout { position: 0, coding: Coding::of(&attribute.ty) })
        .collect();
    let mut order: Vec<usize> = (0..layouts.len()).collect();
    order
        .sort_by_cached_key(|&id| model.class(model.attributes[id].owner).ancestors.iter().count());
    let mut taken: Vec<Vec<u32>> = vec![Vec::new(); model.classes.len()];
    for id in order {
        let holders: Vec<_> = model.class(model.attributes[id].owner).descendants.iter().collect();
        let is_free = |position: &u32| holders.iter().all(|c| !taken[c.index()].contains(position));
        let position = (0..).find(is_free).unwrap_or_default();
        holders.iter().for_each(|class| taken[class.index()].push(position));
        layouts[id].position = position;
    }
    layouts
}

fn lay_out_class(model: &Model, attributes: &[AttrLayout], id: ClassId) -> ClassLayout {
    let class = model.class(id);
    let size = class.attributes.iter().map(|id| attributes[id.index()].position + 1).max();
    let mut layout = ClassLayout {
        is_edge: matches!(class.kind, ClassKind::Edge(_)),
        subclasses: [id].into_iter().chain(class.descendants.iter().filter(|&c| c != id)).collect(),
        template: vec![0; size.unwrap_or(0) as usize],
        boxed: Vec::new(),
        boxed_defaults: Vec::new(),
    };
    for &attribute in &class.attributes {
        let AttrLayout { position, coding } = attributes[attribute.index()];
        let value = initial_value(model, id, attribute);
        if coding != Coding::Boxed {
            layout.template[position as usize] = coding.encode(&value);
            continue;
        }
        layout.boxed.push(position);
        if !value.is_null() {
            layout.boxed_defaults.push((position, value));
        }
    }
    layout
}

/// What the attribute holds in a new element or object of `class`.
pub(crate) fn initial_value(model: &Model, class: ClassId, attribute: AttrId) -> Value {
    let declared = model.class(class).initial_values.iter().rfind(|(id, _)| *id == attribute);
    (declared.and_then(|(_, expr)| Value::constant(expr)))
        .unwrap_or_else(|| Value::attribute_default(&model.attribute(attribute).ty, model))
}
