//! The generated graph model as the text of a `.gm`.

use std::fmt::{self, Write};
use std::path::Path;

use super::{
    AttributeDeclaration, Declaration, DeclarationKind, Literal, Metamodel, Origin, Scalar,
    Spelling,
};
use crate::ir::Name;

impl Metamodel {
    /// The `.gm` for one of the files. The first file also gets what it uses of Ecore itself.
    pub fn to_gm(&self, file: &Path, spelling: Spelling) -> String {
        let all = self.declarations();
        let is_first = self.files.first().is_some_and(|first| **first == *file);
        let own = all.iter().filter(|d| d.place.as_ref().map_or(is_first, |p| *p.path == *file));
        let mut printer = Printer { metamodel: self, all: &all, spelling, text: String::new() };
        // Writing to a string cannot fail.
        _ = printer.file(file, &own.collect::<Vec<_>>());
        printer.text
    }
}

struct Printer<'a> {
    metamodel: &'a Metamodel,
    all: &'a [Declaration],
    spelling: Spelling,
    text: String,
}

impl Printer<'_> {
    fn file(&mut self, file: &Path, declarations: &[&Declaration]) -> fmt::Result {
        let name = file.file_name().unwrap_or_default().to_string_lossy();
        writeln!(self.text, "// Generated from {name}.")?;
        for package in declarations.chunk_by(|a, b| a.package == b.package) {
            let texts: Result<Vec<_>, _> = package.iter().map(|d| self.declaration(d)).collect();
            let body = texts?.join("\n");
            if self.spelling == Spelling::Flat {
                write!(self.text, "\n{body}")?;
                continue;
            }
            writeln!(self.text, "\npackage {} {{", package[0].package)?;
            for line in body.lines() {
                writeln!(self.text, "{}{line}", if line.is_empty() { "" } else { "\t" })?;
            }
            self.text.push_str("}\n");
        }
        Ok(())
    }

    fn declaration(&self, declaration: &Declaration) -> Result<String, fmt::Error> {
        let name = match self.spelling {
            Spelling::Flat => &declaration.flat,
            Spelling::Package => &declaration.name,
        };
        let mut text = String::new();
        let members = match &declaration.kind {
            DeclarationKind::Node { is_abstract, supers, attributes } => {
                write!(text, "{}node class {name}", if *is_abstract { "abstract " } else { "" })?;
                let supers: Vec<_> =
                    supers.iter().map(|&s| self.name(self.all[s].origin)).collect();
                if !supers.is_empty() {
                    write!(text, " extends {}", supers.join(", "))?;
                }
                attributes.iter().map(|attribute| self.attribute(attribute)).collect()
            }
            DeclarationKind::Edge { containment, ordered } => {
                let annotation = if *containment { "[containment=true]" } else { "" };
                write!(text, "edge class {name}{annotation}")?;
                let position = format!("{} : int;", self.spelling.position_attribute());
                Vec::from_iter(ordered.then_some(position))
            }
            DeclarationKind::Enum { items } => {
                let items: Vec<_> =
                    items.iter().map(|(item, n, _)| format!("{item} = {n}")).collect();
                return Ok(format!("enum {name} {{\n\t{}\n}}\n", items.join(",\n\t")));
            }
        };
        match members.as_slice() {
            [] => text.push_str(";\n"),
            _ => writeln!(text, " {{\n\t{}\n}}", members.join("\n\t"))?,
        }
        Ok(text)
    }

    fn attribute(&self, attribute: &AttributeDeclaration) -> String {
        let ty = match attribute.ty {
            Scalar::Boolean => "boolean".into(),
            Scalar::Byte => "byte".into(),
            Scalar::Short => "short".into(),
            Scalar::Int => "int".into(),
            Scalar::Long => "long".into(),
            Scalar::Float => "float".into(),
            Scalar::Double => "double".into(),
            Scalar::String => "string".into(),
            Scalar::Enum(id) => self.name(Origin::Enum(id)),
        };
        match attribute.initial.as_ref().and_then(|value| self.literal(value, attribute.ty)) {
            Some(value) => format!("{} : {ty} = {value};", attribute.name),
            None => format!("{} : {ty};", attribute.name),
        }
    }

    /// `None` for a number that the language cannot write.
    fn literal(&self, value: &Literal, ty: Scalar) -> Option<String> {
        Some(match (value, ty) {
            (Literal::Boolean(value), _) => value.to_string(),
            (&Literal::Integer(value), Scalar::Enum(id)) => {
                let mut literals = self.metamodel[id].literals.iter();
                let item = literals.find(|literal| i64::from(literal.value) == value)?;
                format!("{}::{}", self.name(Origin::Enum(id)), item.generated)
            }
            (Literal::Integer(value), Scalar::Byte) => format!("{value}Y"),
            (Literal::Integer(value), Scalar::Short) => format!("{value}S"),
            (Literal::Integer(value), Scalar::Long) => format!("{value}L"),
            (Literal::Integer(value), _) => value.to_string(),
            (Literal::Real(value), _) if !value.is_finite() => return None,
            (Literal::Real(value), _) => {
                let point = if value.fract() == 0.0 { ".0" } else { "" };
                format!("{value}{point}{}", if ty == Scalar::Float { "f" } else { "" })
            }
            (Literal::String(value), _) => {
                let quoted = value.replace('\\', r"\\").replace('"', "\\\"");
                format!(
                    "\"{}\"",
                    quoted.replace('\n', r"\n").replace('\r', r"\r").replace('\t', r"\t")
                )
            }
        })
    }

    fn name(&self, origin: Origin) -> Name {
        self.metamodel.generated(origin).spelt(self.spelling)
    }
}
