//! Ecore's data types, and the text of their values.

use super::{EEnumId, Metamodel};

/// The attribute types that Ecore's data types map to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scalar {
    Boolean,
    Byte,
    Short,
    Int,
    Long,
    Float,
    Double,
    String,
    Enum(EEnumId),
}

/// How the values of an attribute are held.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct DataType {
    pub scalar: Scalar,
    /// EMF tells an unset value (`null`) from zero, `false` or the empty string.
    pub is_nullable: bool,
    /// The scalar holds every value of the type, so other text is a fault. This is not so for
    /// `EBigDecimal`, or for a type whose values are parsed by Java code of its own.
    pub is_exact: bool,
}

/// A value of an attribute.
#[derive(Debug, Clone, PartialEq)]
pub enum Literal {
    Boolean(bool),
    /// Of any width, or the value of an enum literal.
    Integer(i64),
    Real(f64),
    String(String),
}

impl DataType {
    pub(super) const TEXT: Self =
        Self { scalar: Scalar::String, is_nullable: true, is_exact: true };

    pub(super) fn of_enum(id: EEnumId) -> Self {
        Self { scalar: Scalar::Enum(id), is_nullable: false, is_exact: true }
    }

    /// A data type of Ecore or of XML Schema, such as `EInt` or `IntObject`.
    pub(super) fn builtin(name: &str) -> Self {
        let name = name.strip_prefix('E').unwrap_or(name);
        let boxed = name.strip_suffix("Object");
        let scalar = Scalar::named(boxed.unwrap_or(name));
        let is_exact = !matches!(name, "BigDecimal" | "BigInteger" | "Integer");
        let is_nullable = boxed.is_some() || !is_exact || scalar == Scalar::String;
        Self { scalar, is_nullable, is_exact }
    }

    /// A data type that a metamodel declares, told by its Java class or else by its name.
    pub(super) fn declared(name: &str, java_class: Option<&str>) -> Self {
        let by_class =
            java_class.map(|class| Scalar::named(class.rsplit('.').next().unwrap_or("")));
        let by_name = Scalar::named(name.strip_prefix('E').unwrap_or(name));
        let scalar = by_class.filter(|&scalar| scalar != Scalar::String).unwrap_or(by_name);
        let is_primitive = java_class.is_some_and(|class| !class.contains('.'));
        Self {
            scalar,
            is_nullable: !is_primitive || scalar == Scalar::String,
            is_exact: scalar == Scalar::String,
        }
    }
}

impl Scalar {
    fn named(name: &str) -> Self {
        match name.to_ascii_lowercase().as_str() {
            "boolean" => Self::Boolean,
            "byte" => Self::Byte,
            "short" | "unsignedbyte" => Self::Short,
            "int" | "integer" | "unlimitednatural" | "unsignedshort" => Self::Int,
            "long" | "biginteger" | "bigdecimal" | "unsignedint" => Self::Long,
            "float" => Self::Float,
            "double" | "real" => Self::Double,
            _ => Self::String,
        }
    }

    /// Reads a value as EMF writes it.
    pub fn parse(self, text: &str, metamodel: &Metamodel) -> Option<Literal> {
        let word = text.trim();
        Some(match self {
            Self::Boolean if word.eq_ignore_ascii_case("true") || word == "1" => {
                Literal::Boolean(true)
            }
            Self::Boolean if word.eq_ignore_ascii_case("false") || word == "0" => {
                Literal::Boolean(false)
            }
            Self::Boolean => return None,
            Self::Byte => Literal::Integer(word.parse::<i8>().ok()?.into()),
            Self::Short => Literal::Integer(word.parse::<i16>().ok()?.into()),
            Self::Int => Literal::Integer(word.parse::<i32>().ok()?.into()),
            Self::Long => Literal::Integer(word.parse().ok()?),
            Self::Float | Self::Double => {
                // Java takes a type suffix, as in `1.5f`.
                let number =
                    word.parse().or_else(|_| word.trim_end_matches(['f', 'F', 'd', 'D']).parse());
                Literal::Real(number.ok()?)
            }
            Self::String => Literal::String(text.to_owned()),
            Self::Enum(id) => {
                let literals = &metamodel[id].literals;
                let by_text = literals.iter().find(|literal| literal.text == text);
                let by_name = || literals.iter().find(|literal| literal.named.name == word);
                Literal::Integer(by_text.or_else(by_name)?.value.into())
            }
        })
    }

    /// The nearest value to text that [`Self::parse`] refuses, such as 3 for `3.14`.
    pub fn approximate(self, text: &str) -> Option<Literal> {
        let number = if text.trim() == "*" { -1.0 } else { text.trim().parse::<f64>().ok()? };
        match self {
            Self::Int => Some(Literal::Integer((number as i32).into())),
            Self::Long => Some(Literal::Integer(number as i64)),
            _ => None,
        }
    }

    /// What a message says that a value must be.
    pub fn expectation(self, metamodel: &Metamodel) -> String {
        match self {
            Self::Boolean => "`true` or `false`".to_owned(),
            Self::Byte => "an integer of 8 bits".to_owned(),
            Self::Short => "an integer of 16 bits".to_owned(),
            Self::Int => "an integer of 32 bits".to_owned(),
            Self::Long => "an integer of 64 bits".to_owned(),
            Self::Float | Self::Double => "a number".to_owned(),
            Self::String => "text".to_owned(),
            Self::Enum(id) => {
                let texts: Vec<_> = metamodel[id].literals.iter().map(|l| &*l.text).collect();
                format!("a literal of `{}` ({})", metamodel[id].named.name, texts.join(", "))
            }
        }
    }
}

impl Literal {
    pub(super) fn is_zero(&self) -> bool {
        match self {
            Self::Boolean(value) => !value,
            Self::Integer(value) => *value == 0,
            Self::Real(value) => *value == 0.0,
            Self::String(value) => value.is_empty(),
        }
    }
}
