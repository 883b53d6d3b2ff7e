//! The members of a match, and the filters that are declared for it.

use graphlet_syntax::{AstNode, ast};

use text_size::TextRange;

use super::{PatternCx, Role};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::UNKNOWN_MEMBER;
use crate::diagnostics::codes::rules::INVALID_FILTER_DECLARATION;
use crate::ir::{LocalId, MatchType, Name, Pattern, Type};
use crate::scope::{
    Definition, GeneratedFilter, GeneratedFilterKind as Kind, MatchMember, MatchShape,
};

impl PatternCx<'_> {
    /// The members of the matches of a pattern.
    pub(super) fn members(&self, params: &[LocalId], pattern: &Pattern) -> Vec<MatchMember> {
        let elements =
            pattern.elements().map(|element| element.local).filter(|local| !params.contains(local));
        let locals =
            params.iter().copied().chain(elements).chain(pattern.defs.iter().map(|def| def.local));
        locals.filter_map(|local| self.member(local)).collect()
    }

    pub(super) fn member(&self, local: LocalId) -> Option<MatchMember> {
        let crate::ir::Local { name, ty, .. } = self.cx.local(local).clone();
        (!name.is_empty()).then(|| MatchMember {
            name,
            ty,
            is_def: matches!(self.role(local), Role::Def(_)),
        })
    }

    /// Checks the filters that are declared for matches of type `matches` with these members.
    pub(super) fn shape(
        &mut self,
        matches: &MatchType,
        members: Vec<MatchMember>,
        declared: impl Iterator<Item = ast::Filter>,
    ) -> MatchShape {
        let mut shape = MatchShape { members, filters: Vec::new() };
        for syntax in declared {
            let Some(filter) = self.filter(matches, &shape, &syntax) else { continue };
            if shape.filters.contains(&filter) {
                self.report(
                    INVALID_FILTER_DECLARATION,
                    written_range(&syntax),
                    "this filter is already declared",
                );
            }
            shape.filters.push(filter);
        }
        shape
    }

    fn filter(
        &mut self,
        matches: &MatchType,
        shape: &MatchShape,
        syntax: &ast::Filter,
    ) -> Option<GeneratedFilter> {
        let path = syntax.path()?;
        let written = path.text();
        let Some(mut kind) = Kind::named(&written) else {
            let message = format!("`{written}` is no filter that can be generated");
            let candidates =
                Kind::NAMES.map(|(name, _)| (name.into(), Definition::Builtin(name.into())));
            self.cx.report_unknown(
                Diagnostic::new(INVALID_FILTER_DECLARATION, path.range(), message),
                &written,
                candidates.into(),
            );
            return None;
        };
        self.cx.record(path.range(), Definition::Builtin(written.as_str().into()));
        let names_in = |args: Option<ast::GenericArgs>| {
            args.into_iter().flat_map(|it| it.args()).filter_map(|it| it.as_name_ref())
        };
        let mut names: Vec<_> = names_in(syntax.generic_args()).collect();
        let clauses: Vec<_> = syntax.clauses().filter_map(|clause| clause.keyword()).collect();
        let is_accumulation = clauses.iter().map(ast::NameRef::text).eq(["Accumulate", "By"]);
        let keys = names.len();
        names.extend(syntax.clauses().flat_map(|clause| names_in(clause.generic_args())));
        if kind == Kind::KeepOneForEach && is_accumulation {
            kind = Kind::KeepOneForEachAccumulateBy;
        }
        let (fits, form) = match kind {
            Kind::Auto => (
                names.is_empty() && matches!(matches, MatchType::Rule(_)),
                "`auto`, after a rule or test".to_owned(),
            ),
            Kind::OrderAscendingBy | Kind::OrderDescendingBy => {
                (keys > 0 && clauses.is_empty(), format!("`{written}<a, b>`"))
            }
            Kind::KeepOneForEachAccumulateBy => (
                keys == 1 && names.len() == 3,
                "`keepOneForEach<a>Accumulate<b>By<sum>`".to_owned(),
            ),
            _ => (keys == 1 && clauses.is_empty(), format!("`{written}<a>`")),
        };
        if !fits
            || syntax.arg_list().is_some()
            || syntax.lambda().is_some()
            || syntax.class().is_some()
        {
            self.report(
                INVALID_FILTER_DECLARATION,
                written_range(syntax),
                format!("this filter is declared as {form}"),
            );
            return None;
        }
        for name in &names[..keys] {
            self.filter_key(kind, matches, shape, name);
        }
        if let [key, target, method] = &names[..]
            && kind == Kind::KeepOneForEachAccumulateBy
        {
            self.accumulation(matches, shape, key, target, method);
        }
        Some(GeneratedFilter {
            kind,
            arguments: names.iter().map(|name| Name::from(name.text())).collect(),
        })
    }

    fn member_type(
        &mut self,
        matches: &MatchType,
        shape: &MatchShape,
        name: &ast::NameRef,
    ) -> Option<Type> {
        let definition = |name: &str| Definition::MatchMember(matches.clone(), name.into());
        let Some(member) = shape.member(name.text()) else {
            let candidates =
                shape.members.iter().map(|member| (member.name.clone(), definition(&member.name)));
            self.cx.unknown(
                UNKNOWN_MEMBER,
                "match member",
                name.range(),
                name.text(),
                candidates.collect(),
            );
            return None;
        };
        self.cx.record(name.range(), definition(name.text()));
        Some(member.ty.clone()).filter(|ty| *ty != Type::Error)
    }

    fn filter_key(
        &mut self,
        kind: Kind,
        matches: &MatchType,
        shape: &MatchShape,
        name: &ast::NameRef,
    ) {
        let Some(ty) = self.member_type(matches, shape, name) else { return };
        let is_ordered =
            ty.is_number() || matches!(ty, Type::String | Type::Boolean | Type::Enum(_));
        let verb = match kind {
            Kind::OrderAscendingBy | Kind::OrderDescendingBy if !is_ordered => "order",
            _ if !is_ordered && ty.class().is_none() => "compare",
            _ => return,
        };
        let message = format!(
            "a filter cannot {verb} matches by `{}`, which is `{}`",
            name.text(),
            self.cx.show(&ty)
        );
        self.report(INVALID_FILTER_DECLARATION, name.range(), message);
    }

    fn accumulation(
        &mut self,
        matches: &MatchType,
        shape: &MatchShape,
        key: &ast::NameRef,
        target: &ast::NameRef,
        method: &ast::NameRef,
    ) {
        if key.text() == target.text() {
            return self.report(
                INVALID_FILTER_DECLARATION,
                target.range(),
                "the key cannot be accumulated itself",
            );
        }
        if let Some(ty) = self.member_type(matches, shape, target) {
            self.cx.accumulation(method, &ty);
        }
    }
}

/// A filter without the separator before it.
fn written_range(filter: &ast::Filter) -> TextRange {
    let start =
        filter.syntax().first_child().map_or(filter.range(), |first| first.text_range()).start();
    TextRange::new(start, filter.range().end())
}
