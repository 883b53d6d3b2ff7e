//! The values of commands: literals, containers, references and constructors.

use std::sync::Arc;

use text_size::TextRange;

use super::reader::{Read, Reader, problem, unknown};
use super::scanner::{Scanner, Word};
use crate::diagnostics::codes::script::{INVALID_VALUE, UNKNOWN_ARGUMENT};
use crate::ir::{ClassId, Const, Construction, EntityKind, Literal, Model, Reference, Type};
use crate::scope::Definition;

/// GrGen.NET exports an object inside the constructor of its holder, but only one level deep.
const MAX_NESTING: usize = 100;

pub(super) const ALL_KINDS: &[EntityKind] =
    &[EntityKind::Node, EntityKind::Edge, EntityKind::Object, EntityKind::Transient];
pub(super) const OBJECT_KINDS: &[EntityKind] = &[EntityKind::Object, EntityKind::Transient];

/// A variable, `@(name)` or `@@(name)`, with the word that is its name.
pub(super) fn reference<'a>(scanner: &mut Scanner<'a>) -> Option<(Reference, Word<'a>)> {
    if !scanner.eat("@") {
        return scanner.variable().map(|word| (Reference::Variable(word.name()), word));
    }
    let kind = if scanner.eat("@") { Reference::Object } else { Reference::Element };
    scanner.eat("(").then_some(())?;
    let word = persistent_name(scanner)?;
    scanner.eat(")").then(|| (kind(word.name()), word))
}

fn persistent_name<'a>(scanner: &mut Scanner<'a>) -> Option<Word<'a>> {
    scanner.text().or_else(|| scanner.number()).or_else(|| scanner.automatic_name())
}

impl Reader<'_> {
    pub(super) fn reference(&mut self) -> Read<Reference> {
        let (reference, word) = reference(&mut self.scanner)
            .ok_or_else(|| self.expected("a variable or `@(\"name\")`"))?;
        if let Reference::Variable(_) = reference {
            self.mention_variable(&word, self.scanner.at("="));
        }
        Ok(reference)
    }

    pub(super) fn literal(&mut self) -> Read<Literal> {
        if let Some(number) = self.scanner.number() {
            return Ok(Literal::Number(number.name()));
        }
        if let Some(name) = self.scanner.automatic_name() {
            return Ok(Literal::Reference(Reference::Element(name.name())));
        }
        if self.scanner.at("@") || self.scanner.at("::") {
            return Ok(Literal::Reference(self.reference()?));
        }
        if self.scanner.eat("-Infinity") {
            self.scanner.eat_keyword("f");
            return Ok(Literal::Word("-Infinity".into()));
        }
        let before = self.scanner.clone();
        let word = self.scanner.qualified().ok_or_else(|| self.expected("a value"))?;
        Ok(match &*word.text {
            _ if word.quoted => Literal::Text(word.name()),
            "null" => Literal::Null,
            "new" if !self.scanner.at_end() && self.scanner.clone().qualified().is_some() => {
                self.nested(|reader| {
                    if reader.at_container() {
                        return reader.container();
                    }
                    Ok(Literal::Object(Box::new(reader.object()?)))
                })?
            }
            "set" | "map" | "array" | "deque" if self.scanner.at("<") => {
                self.scanner = before;
                self.nested(Self::container)?
            }
            _ => Literal::Word(word.name()),
        })
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        if self.depth == MAX_NESTING {
            let message = format!("values are nested more than {MAX_NESTING} levels deep");
            return Err(problem(INVALID_VALUE, TextRange::empty(self.scanner.offset()), message));
        }
        self.depth += 1;
        let value = read(self);
        self.depth -= 1;
        value
    }

    fn at_container(&self) -> bool {
        ["set", "map", "array", "deque"].iter().any(|name| self.scanner.at_keyword(name))
    }

    fn container(&mut self) -> Read<Literal> {
        let ty = self.ty()?;
        let (open, close) = match ty {
            Type::Set(_) | Type::Map(..) => ("{", "}"),
            Type::Deque(_) if self.scanner.at("]") => ("]", "["),
            _ => ("[", "]"),
        };
        self.expect(open)?;
        let mut items = Vec::new();
        while !self.scanner.eat(close) {
            if !items.is_empty() && !self.scanner.eat(",") {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
            match &ty {
                Type::Map(key, value) => {
                    items.push(self.literal_for(key)?);
                    self.expect("->")?;
                    items.push(self.literal_for(value)?);
                }
                Type::Set(item) | Type::Array(item) | Type::Deque(item) => {
                    items.push(self.literal_for(item)?);
                }
                _ => return Err(self.expected("a container")),
            }
        }
        Ok(Literal::Container(Box::new((ty, items))))
    }

    pub(super) fn ty(&mut self) -> Read<Type> {
        let word = self.scanner.qualified().ok_or_else(|| self.expected("a type"))?;
        let argument = |reader: &mut Self, before| {
            reader.expect(before)?;
            reader.nested(Self::ty).map(Arc::new)
        };
        let container = match &*word.text {
            "set" => Type::Set(argument(self, "<")?),
            "array" => Type::Array(argument(self, "<")?),
            "deque" => Type::Deque(argument(self, "<")?),
            "map" => Type::Map(argument(self, "<")?, argument(self, ",")?),
            "boolean" => return Ok(Type::Boolean),
            "byte" => return Ok(Type::Byte),
            "short" => return Ok(Type::Short),
            "int" => return Ok(Type::Int),
            "long" => return Ok(Type::Long),
            "float" => return Ok(Type::Float),
            "double" => return Ok(Type::Double),
            "string" => return Ok(Type::String),
            "object" => return Ok(Type::Any),
            "graph" => return Ok(Type::Graph),
            name => {
                let model = self.model()?;
                let Some(id) = model.enum_named(name) else {
                    return Ok(model.class_type(self.class(&word, ALL_KINDS)?));
                };
                self.mention(&word, Definition::Enum(id));
                return Ok(Type::Enum(id));
            }
        };
        self.expect(">").map(|()| container)
    }

    /// A value that can stand in a place of type `ty`, as far as its spelling tells.
    pub(super) fn literal_for(&mut self, ty: &Type) -> Read<Literal> {
        let before = self.scanner.clone();
        let literal = self.literal()?;
        let model = self.model()?;
        // An import converts each value anyway, and need not do so twice.
        if self.facts.is_none() {
            return Ok(literal);
        }
        if may_fit(&literal, ty, model) {
            if let (Literal::Word(_), Some(word)) = (&literal, before.peek()) {
                match literal.constant(ty, model) {
                    Some(Const::Enum(id, _)) => self.mention_item(&word, id)?,
                    Some(_) => {}
                    None => self.mention_variable(&word, false),
                }
            }
            return Ok(literal);
        }
        if let (&Type::Enum(id), Some(word)) = (ty, before.peek()) {
            let enumeration = model.enumeration(id);
            let prefix = word.text.rsplit_once("::").map(|_| format!("{}::", enumeration.name));
            let prefix = prefix.unwrap_or_default();
            let items = enumeration.items.iter();
            let items = items.map(|(name, _)| (format!("{prefix}{name}"), None));
            let message = format!("`{}` has no item `{}`", enumeration.name, word.text);
            return Err(unknown(&word, message, items.collect()));
        }
        let range = self.scanner.range_from(before.offset());
        let written = &before.rest()[..range.len().into()];
        let message =
            format!("expected a value of type `{}`, found `{written}`", self.program()?.spell(ty));
        Err(problem(INVALID_VALUE, range, message))
    }

    /// `Class@(% = "%1", a = 1)`
    pub(super) fn object(&mut self) -> Read<Construction> {
        let class = self.concrete_class(OBJECT_KINDS)?;
        self.scanner.eat("@");
        self.constructor(class, "%")
    }

    pub(super) fn concrete_class(&mut self, kinds: &[EntityKind]) -> Read<ClassId> {
        let word = self.scanner.qualified().ok_or_else(|| self.expected("a class"))?;
        let class = self.class(&word, kinds)?;
        if self.model()?.class(class).is_abstract {
            let message = format!("`{}` is abstract, so nothing can have this class", word.text);
            return Err(problem(UNKNOWN_ARGUMENT, word.range, message));
        }
        Ok(class)
    }

    /// The parentheses after a class, if there are any. `name_sign` gives the persistent name.
    pub(super) fn constructor(&mut self, class: ClassId, name_sign: &str) -> Read<Construction> {
        let mut construction = Construction { class, name: None, attributes: Vec::new() };
        if !self.scanner.eat("(") || self.scanner.eat(")") {
            return Ok(construction);
        }
        loop {
            if self.scanner.eat(name_sign) {
                self.expect("=")?;
                let name = persistent_name(&mut self.scanner);
                construction.name = Some(name.ok_or_else(|| self.expected("a name"))?.name());
            } else {
                let word = self.scanner.text().ok_or_else(|| self.expected("an attribute"))?;
                let attribute = self.attribute(&word, class)?;
                self.expect("=")?;
                let value = self.literal_for(&self.model()?.attribute(attribute).ty)?;
                construction.attributes.push((attribute, value));
            }
            if self.scanner.eat(")") {
                return Ok(construction);
            }
            if !self.scanner.eat(",") {
                return Err(self.expected("`,` or `)`"));
            }
        }
    }
}

fn may_fit(literal: &Literal, ty: &Type, model: &Model) -> bool {
    let is_container = matches!(ty, Type::Set(_) | Type::Map(..) | Type::Array(_) | Type::Deque(_));
    let is_reference = is_container || ty.class().is_some() || *ty == Type::Graph;
    match literal {
        _ if matches!(ty, Type::Any | Type::Dynamic | Type::Error) => true,
        Literal::Reference(Reference::Variable(_)) | Literal::Attribute(_) => true,
        Literal::Reference(_) => ty.class().is_some(),
        Literal::Null => is_reference || *ty == Type::String,
        Literal::Word(_) | Literal::Text(_) if is_reference => true,
        Literal::Container(container) => {
            std::mem::discriminant(&container.0) == std::mem::discriminant(ty)
        }
        Literal::Object(object) => ty.class().is_some_and(|class| model.is_a(object.class, class)),
        _ => literal.constant(ty, model).is_some(),
    }
}
