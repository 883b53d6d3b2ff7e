//! Written types to resolved ones, and back to text.

use std::sync::Arc;

use graphlet_syntax::{AstNode, ast};

use super::{BodyCx, Candidates};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{
    ARGUMENT_COUNT, DECLARATION_FORM, MISPLACED, UNKNOWN_NAME, UNKNOWN_TYPE, WRONG_KIND,
};
use crate::ir::{ClassId, ClassKind, Directedness, MatchType, PatternOwner, Type};
use crate::scope::{Definition, Globals, Namespace};

/// The classes that fit some place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ClassWanted {
    Node,
    Edge,
    NodeOrEdge,
    /// Transient or not.
    Object,
    Any,
}

impl ClassWanted {
    pub(crate) fn admits(self, ty: &Type) -> bool {
        match self {
            Self::Node => matches!(ty, Type::Node(_)),
            Self::Edge => matches!(ty, Type::Edge(_)),
            Self::NodeOrEdge => ty.is_element(),
            Self::Object => matches!(ty, Type::Object(_)),
            Self::Any => ty.class().is_some(),
        }
    }

    fn noun(self) -> &'static str {
        match self {
            Self::Node => "node class",
            Self::Edge => "edge class",
            Self::NodeOrEdge => "node or edge class",
            Self::Object => "object class",
            Self::Any => "class",
        }
    }
}

impl BodyCx<'_> {
    /// `typeof(x)` is no type here: patterns resolve it themselves.
    pub(crate) fn ty(&mut self, ty: Option<ast::Type>) -> Type {
        let resolved = ty.and_then(|ty| match ty {
            ast::Type::PathType(ty) => self.path_type(&ty.path()?),
            ast::Type::ContainerType(ty) => self.container_type(&ty),
            ast::Type::MatchType(ty) => self.match_type(&ty).map(Type::Match),
            ast::Type::TypeofType(ty) => {
                self.error(
                    MISPLACED,
                    ty.range(),
                    "only a node or edge of a pattern can take its type from `typeof`",
                );
                None
            }
        });
        resolved.unwrap_or(Type::Error)
    }

    /// A built-in type, a class or an enum.
    pub(crate) fn path_type(&mut self, path: &ast::Path) -> Option<Type> {
        let Some(definition) = self.find(Namespace::Type, path) else {
            if let Some(ty) = path.as_single().and_then(|name| Type::from_keyword(name.text())) {
                return Some(ty);
            }
            let keywords =
                Type::KEYWORDS.map(|(name, _)| (name.into(), Definition::Builtin(name.into())));
            let mut candidates = self.candidates(Namespace::Type);
            candidates.extend(keywords);
            self.unknown_global(UNKNOWN_TYPE, "type", path, candidates);
            return None;
        };
        self.record_path(path, definition.clone());
        self.scope.declared_type(&definition)
    }

    pub(crate) fn class(&mut self, path: &ast::Path, wanted: ClassWanted) -> Option<ClassId> {
        let is_keyword = Type::from_keyword(&path.text()).is_some();
        if !is_keyword && self.find(Namespace::Type, path).is_none() {
            let candidates = self.class_candidates(wanted);
            self.unknown_global(UNKNOWN_TYPE, wanted.noun(), path, candidates);
            return None;
        }
        let ty = self.path_type(path)?;
        if wanted.admits(&ty) {
            return ty.class();
        }
        let (expected, found) = (with_article(wanted.noun()), with_article(kind_of(&ty)));
        let message = format!("expected {expected}, but `{}` is {found}", path.text());
        let diagnostic = Diagnostic::new(WRONG_KIND, path.range(), message);
        self.report(label_type(diagnostic, &ty));
        None
    }

    pub(crate) fn class_candidates(&self, wanted: ClassWanted) -> Candidates {
        let mut candidates = self.candidates(Namespace::Type);
        candidates
            .retain(|(_, it)| self.scope.declared_type(it).is_some_and(|ty| wanted.admits(&ty)));
        candidates
    }

    pub(super) fn container_type(&mut self, ty: &ast::ContainerType) -> Option<Type> {
        let mut args = Vec::new();
        for written in ty.args() {
            let arg = self.ty(Some(written.clone()));
            if arg.is_container() {
                let nested = Diagnostic::new(
                    WRONG_KIND,
                    written.range(),
                    "a container cannot hold containers",
                );
                self.report(nested.hint("wrap the inner one in an object class"));
                return None;
            }
            args.push(Arc::new(arg));
        }
        if args.is_empty() || args.iter().any(|arg| **arg == Type::Error) {
            return None;
        }
        match (ty.kind(), args.as_slice()) {
            (ast::ContainerKind::Set, [entry]) => Some(Type::Set(entry.clone())),
            (ast::ContainerKind::Array, [entry]) => Some(Type::Array(entry.clone())),
            (ast::ContainerKind::Deque, [entry]) => Some(Type::Deque(entry.clone())),
            (ast::ContainerKind::Map, [key, value]) => Some(Type::Map(key.clone(), value.clone())),
            (kind, _) => {
                let expected = if kind == ast::ContainerKind::Map {
                    "a key and a value type"
                } else {
                    "one type"
                };
                let message =
                    format!("expected {expected} in the angle brackets, found {}", args.len());
                self.error(ARGUMENT_COUNT, ty.range(), message);
                None
            }
        }
    }

    pub(crate) fn match_type(&mut self, ty: &ast::MatchType) -> Option<MatchType> {
        let path = ty.path()?;
        let Some(iterated) = ty.iterated() else { return self.matches_of(&path, ty.is_class()) };
        let owner = match self.find(Namespace::Subpattern, &path) {
            Some(definition @ Definition::Subpattern(id))
                if self.find(Namespace::Action, &path).is_none() =>
            {
                self.record_path(&path, definition);
                PatternOwner::Subpattern(id)
            }
            _ => match self.matches_of(&path, false)? {
                MatchType::Rule(id) => PatternOwner::Rule(id),
                _ => return None,
            },
        };
        let member = |name: &str| {
            Definition::MatchMember(MatchType::Iterated(owner, name.into()), "".into())
        };
        let matches = MatchType::Iterated(owner, iterated.text().into());
        if self.scope.match_shape(&matches).is_some() {
            self.record(iterated.range(), member(iterated.text()));
            return Some(matches);
        }
        let candidates =
            self.scope.iterateds(owner).iter().map(|(name, _)| (name.clone(), member(name)));
        self.unknown(
            UNKNOWN_NAME,
            "iterated",
            iterated.range(),
            iterated.text(),
            candidates.collect(),
        );
        None
    }

    /// The matches of the rule or match class at `path`.
    pub(crate) fn matches_of(&mut self, path: &ast::Path, is_class: bool) -> Option<MatchType> {
        let (namespace, what) = if is_class {
            (Namespace::MatchClass, "match class")
        } else {
            (Namespace::Action, "rule")
        };
        match self.resolve(namespace, path, what, |it| !matches!(it, Definition::Sequence(_)))? {
            Definition::Rule(id) => Some(MatchType::Rule(id)),
            Definition::MatchClass(id) => Some(MatchType::Class(id)),
            other => {
                let message = format!("`{}` is a sequence, which has no matches", path.text());
                self.report(
                    Diagnostic::new(WRONG_KIND, path.range(), message)
                        .label(other, "declared here"),
                );
                None
            }
        }
    }

    /// The type of a variable or parameter. Outside sequences its form must fit that type.
    pub(crate) fn var_type(&mut self, decl: &ast::VarDecl) -> Type {
        let ty = self.ty(decl.ty());
        let keyword = decl.token("var").or_else(|| decl.token("ref"));
        let Some(name) = decl.name().filter(|_| !self.in_sequence() && ty != Type::Error) else {
            return ty;
        };
        let fits = match &keyword {
            Some(keyword) => ty.is_element() || keyword.text() == keyword_of(&ty),
            None if decl.direction().is_some() => matches!(ty, Type::Edge(_)),
            None => matches!(ty, Type::Node(_)),
        };
        if fits {
            return ty;
        }
        let shown = self.show(&ty);
        let name_written = format!("{}{}", if decl.is_global() { "::" } else { "" }, name.text());
        let form = self.scope.declaration(&name_written, &ty);
        let message =
            format!("`{shown}` is {}, so this must read `{form}`", with_article(kind_of(&ty)));
        let fixed = if decl.is_def() { format!("def {form}") } else { form.clone() };
        let diagnostic = Diagnostic::new(DECLARATION_FORM, name.range(), message);
        self.report(diagnostic.fix(format!("Change to `{form}`"), decl.range(), fixed));
        ty
    }
}

impl Globals {
    /// The type that a class or enum declares.
    pub(crate) fn declared_type(&self, definition: &Definition) -> Option<Type> {
        match *definition {
            Definition::Class(id) => Some(self.model.class_type(id)),
            Definition::Enum(id) => Some(Type::Enum(id)),
            _ => None,
        }
    }

    /// A variable or parameter as a rule declares it.
    pub(crate) fn declaration(&self, name: &str, ty: &Type) -> String {
        let plain = format!("{name}:{}", self.type_name(ty));
        match ty {
            Type::Node(_) => plain,
            Type::Edge(class) => match self.model.class(*class).kind {
                ClassKind::Edge(Directedness::Undirected) => format!("-{plain}-"),
                ClassKind::Edge(Directedness::Arbitrary) => format!("?-{plain}-?"),
                _ => format!("-{plain}->"),
            },
            _ => format!("{} {plain}", keyword_of(ty)),
        }
    }

    /// A type as the user would write it.
    pub(crate) fn type_name(&self, ty: &Type) -> String {
        let inner = |ty| self.type_name(ty);
        match ty {
            Type::Enum(id) => self.model.enumeration(*id).name.to_string(),
            Type::Node(id) | Type::Edge(id) | Type::Object(id) | Type::External(id) => {
                self.model.class(*id).name.to_string()
            }
            Type::Set(entry) => format!("set<{}>", inner(entry)),
            Type::Array(entry) => format!("array<{}>", inner(entry)),
            Type::Deque(entry) => format!("deque<{}>", inner(entry)),
            Type::Map(key, value) => format!("map<{},{}>", inner(key), inner(value)),
            Type::Match(MatchType::Rule(id)) => format!("match<{}>", self.rule(*id).signature.name),
            Type::Match(MatchType::Class(id)) => {
                format!("match<class {}>", self.match_class(*id).name)
            }
            Type::Match(MatchType::Iterated(PatternOwner::Rule(id), name)) => {
                format!("match<{}.{name}>", self.rule(*id).signature.name)
            }
            Type::Match(MatchType::Iterated(PatternOwner::Subpattern(id), name)) => {
                format!("match<{}.{name}>", self.subpattern(*id).name)
            }
            Type::Class => "class".to_owned(),
            Type::Null => "null".to_owned(),
            Type::Dynamic => "dynamic".to_owned(),
            _ => ty.keyword().unwrap_or("unknown").to_owned(),
        }
    }
}

/// Points at the declaration of a class or enum.
pub(super) fn label_type(diagnostic: Diagnostic, ty: &Type) -> Diagnostic {
    match (ty, ty.class()) {
        (Type::Enum(id), _) => diagnostic.label(Definition::Enum(*id), "the enum is declared here"),
        (_, Some(id)) => diagnostic.label(Definition::Class(id), "the class is declared here"),
        _ => diagnostic,
    }
}

fn keyword_of(ty: &Type) -> &'static str {
    if ty.is_container() || matches!(ty, Type::Object(_) | Type::Match(_)) { "ref" } else { "var" }
}

fn kind_of(ty: &Type) -> &'static str {
    match ty {
        Type::Node(_) => "node class",
        Type::Edge(_) => "edge class",
        Type::Object(_) => "object class",
        Type::External(_) => "external class",
        Type::Enum(_) => "enum",
        Type::Match(_) => "match type",
        _ if ty.is_container() => "container type",
        _ => "basic type",
    }
}

pub(super) fn with_article(noun: &str) -> String {
    format!("{} {noun}", if noun.starts_with(['a', 'e', 'i', 'o']) { "an" } else { "a" })
}
