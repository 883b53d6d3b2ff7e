//! The shell commands that change a graph or a variable. Exported graphs consist of them.

use super::{AttrId, ClassId, Const, EntityKind, EnumId, Model, Name, Type};

#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    NewNode {
        variable: Option<Name>,
        node: Construction,
    },
    NewEdge {
        variable: Option<Name>,
        edge: Construction,
        source: Reference,
        target: Reference,
    },
    NewObject(Construction),
    SetVariable(Name, Literal),
    SetAttribute(Reference, Name, AttributeChange),
    /// `element.$ = "name"`, which a recording needs for `nameof(element) = "name"`.
    Rename(Reference, Name),
    Retype(Reference, ClassId),
    Redirect {
        edge: Reference,
        at_source: bool,
        node: Reference,
    },
    Delete(EntityKind, Reference),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Construction {
    pub class: ClassId,
    /// The value of `$`, or of `%` for an object.
    pub name: Option<Name>,
    pub attributes: Vec<(AttrId, Literal)>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum AttributeChange {
    Assign(Literal),
    AssignAt(Literal, Literal),
    Add(Literal, Option<Literal>),
    Remove(Option<Literal>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reference {
    Variable(Name),
    /// `@("name")`
    Element(Name),
    /// `@@("%0")`
    Object(Name),
}

/// A value as it is written. What it means depends on the type of its place: `red` is an enum's
/// item, a string or a variable.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Null,
    Word(Name),
    Number(Name),
    Text(Name),
    Reference(Reference),
    Attribute(Box<(Reference, Name)>),
    /// A map's keys and values take turns.
    Container(Box<(Type, Vec<Literal>)>),
    Object(Box<Construction>),
}

impl Literal {
    /// The number, boolean, string or enum item that this stands for in a place of type `ty`.
    /// For `object` or an unknown type, the spelling decides.
    pub fn constant(&self, ty: &Type, model: &Model) -> Option<Const> {
        let (Self::Word(text) | Self::Number(text) | Self::Text(text)) = self else { return None };
        Some(match *ty {
            Type::Boolean if text.eq_ignore_ascii_case("true") => Const::Boolean(true),
            Type::Boolean if text.eq_ignore_ascii_case("false") => Const::Boolean(false),
            Type::Byte => Const::Byte(integer(text, 8)? as i8),
            Type::Short => Const::Short(integer(text, 16)? as i16),
            Type::Int => Const::Int(integer(text, 32)? as i32),
            Type::Long => Const::Long(integer(text, 64)?),
            Type::Float => Const::Float(real(text)?),
            Type::Double => Const::Double(real(text)?),
            Type::String => Const::String(text.as_str().into()),
            Type::Enum(id) => Const::Enum(id, enum_value(text, id, model)?),
            Type::Any | Type::Dynamic => return self.constant(&self.spelt_type(model)?, model),
            _ => return None,
        })
    }

    fn spelt_type(&self, model: &Model) -> Option<Type> {
        Some(match self {
            Self::Text(_) => Type::String,
            Self::Word(word) => match word.rsplit_once("::") {
                Some((name, _)) => Type::Enum(model.enum_named(name)?),
                None => Type::Boolean,
            },
            Self::Number(number) => match number.as_bytes().last()?.to_ascii_lowercase() {
                b'y' => Type::Byte,
                b's' => Type::Short,
                b'l' => Type::Long,
                _ if number.contains(['x', 'X']) => Type::Int,
                b'f' => Type::Float,
                b'd' => Type::Double,
                _ if number.contains(['.', 'e', 'E']) => Type::Double,
                _ => Type::Int,
            },
            _ => return None,
        })
    }
}

/// An integer that fits into `bits`. A hexadecimal one may use the sign's bit too.
fn integer(text: &str, bits: u32) -> Option<i64> {
    let text = text.strip_suffix(['y', 'Y', 's', 'S', 'l', 'L']).unwrap_or(text);
    let (sign, digits) = text.strip_prefix('-').map_or((1, text), |digits| (-1, digits));
    if let Some(hex) = digits.strip_prefix("0x").or_else(|| digits.strip_prefix("0X")) {
        let value = u64::from_str_radix(hex, 16).ok()?;
        return (u128::from(value) >> bits == 0).then_some((value as i64).wrapping_mul(sign));
    }
    text.parse().ok().filter(|value: &i64| matches!(value >> (bits - 1), 0 | -1))
}

fn real<T: std::str::FromStr>(text: &str) -> Option<T> {
    text.strip_suffix(['f', 'F', 'd', 'D']).unwrap_or(text).parse().ok()
}

fn enum_value(text: &str, id: EnumId, model: &Model) -> Option<i32> {
    let item = match text.rsplit_once("::") {
        Some((name, _)) if model.enum_named(name).is_some_and(|named| named != id) => return None,
        Some((_, item)) => item,
        None => text,
    };
    let named = model.enumeration(id).items.iter().find(|(name, _)| name == item);
    named.map(|&(_, value)| value).or_else(|| text.parse().ok())
}
