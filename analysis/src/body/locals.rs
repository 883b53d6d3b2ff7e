//! The names that a body declares, in nested scopes.

use graphlet_syntax::{AstNode, ast};
use rustc_hash::FxHashMap;

use super::{BodyCx, Candidates, Region};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{DUPLICATE_LOCAL, MISPLACED, UNKNOWN_NAME, WRONG_KIND};
use crate::ir::{self, IteratedId, Loc, LocalId, MatchType, Name, Type};
use crate::scope::Definition;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LocalKind {
    /// A node or edge that is matched or created.
    Element,
    /// An input. One that is a node or edge cannot be assigned to, but in a sequence.
    Parameter,
    /// A `def` variable or `def` parameter of a pattern.
    PatternDef,
    /// A `def` variable or `def` parameter of a rewrite part.
    RewriteDef,
    /// Declared by a statement, a loop or a lambda expression.
    Variable,
    /// Declared in a sequence. It may hide an outer name, but in a rule file none of its own kind.
    SequenceVariable,
    This,
}

#[derive(Clone, Debug)]
pub(super) enum Binding {
    Local(LocalId),
    /// A subpattern usage.
    Part,
    Constant(Definition, Box<ir::Expr>),
}

#[derive(Default)]
pub(super) struct Locals {
    all: Vec<ir::Local>,
    kinds: Vec<LocalKind>,
    /// The innermost comes last.
    scopes: Vec<LocalScope>,
}

/// The names of one block or pattern.
#[derive(Clone, Debug, Default)]
pub(crate) struct LocalScope {
    names: FxHashMap<Name, (Binding, Loc)>,
    /// They have a namespace of their own, so an element may be named like its iterated.
    iterateds: Vec<(Name, IteratedId, MatchType, Loc)>,
    is_pattern: bool,
}

impl Locals {
    pub(super) fn finish(self) -> (Vec<ir::Local>, Vec<LocalKind>) {
        (self.all, self.kinds)
    }

    pub(super) fn find(&self, name: &str) -> Option<&(Binding, Loc)> {
        self.scopes.iter().rev().find_map(|scope| scope.names.get(name))
    }

    /// How many patterns enclose this place.
    pub(super) fn pattern_depth(&self) -> usize {
        self.scopes.iter().filter(|scope| scope.is_pattern).count()
    }

    /// The visible iterateds, innermost first, each with whether the current pattern holds it.
    fn iterateds(&self) -> impl Iterator<Item = (&(Name, IteratedId, MatchType, Loc), bool)> {
        let patterns = self.scopes.iter().rev().filter(|scope| scope.is_pattern).enumerate();
        patterns
            .flat_map(|(distance, scope)| scope.iterateds.iter().map(move |it| (it, distance == 0)))
    }

    fn innermost(&mut self) -> &mut FxHashMap<Name, (Binding, Loc)> {
        if self.scopes.is_empty() {
            self.scopes.push(LocalScope::default());
        }
        let last = self.scopes.len() - 1;
        &mut self.scopes[last].names
    }

    /// The visible names whose binding passes `wanted`, from the innermost scope outwards.
    pub(super) fn candidates(&self, wanted: impl Fn(&Binding) -> bool) -> Candidates {
        let mut all = Candidates::new();
        for scope in self.scopes.iter().rev() {
            let start = all.len();
            let visible = scope.names.iter().filter(|(name, (binding, loc))| {
                wanted(binding) && self.find(name).is_some_and(|(_, found)| found == loc)
            });
            all.extend(
                visible.map(|(name, (binding, loc))| (name.clone(), binding.definition(*loc))),
            );
            all[start..].sort_by(|(a, _), (b, _)| a.cmp(b));
        }
        all
    }
}

impl Binding {
    pub(super) fn definition(&self, declared_at: Loc) -> Definition {
        match self {
            Self::Local(id) => Definition::Local(*id),
            Self::Part => Definition::Part(declared_at),
            Self::Constant(definition, _) => definition.clone(),
        }
    }
}

impl BodyCx<'_> {
    pub(crate) fn push_scope(&mut self) {
        self.reopen_scope(LocalScope::default());
    }

    /// Opens the scope of a pattern, top-level or nested. That of its rewrite part lies inside it.
    pub(crate) fn push_pattern_scope(&mut self) {
        self.reopen_scope(LocalScope { is_pattern: true, ..LocalScope::default() });
    }

    pub(crate) fn pop_scope(&mut self) -> LocalScope {
        self.locals.scopes.pop().unwrap_or_default()
    }

    pub(crate) fn reopen_scope(&mut self, scope: LocalScope) {
        self.locals.scopes.push(scope);
    }

    pub(crate) fn scoped<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.push_scope();
        let result = check(self);
        self.pop_scope();
        result
    }

    /// A local with no name, which nothing can refer to.
    pub(crate) fn anonymous(&mut self, ty: Type, kind: LocalKind, loc: Loc) -> LocalId {
        self.locals.all.push(ir::Local { name: Name::default(), ty, loc });
        self.locals.kinds.push(kind);
        LocalId::new(self.locals.all.len() - 1)
    }

    pub(crate) fn declare(&mut self, name: &ast::Name, ty: Type, kind: LocalKind) -> LocalId {
        let id = self.anonymous(ty, kind, name.range());
        self.locals.all[id.index()].name = name.text().into();
        let hidden = self.find_local(name.text()).map(|outer| self.local_kind(outer));
        let may_hide =
            kind == LocalKind::SequenceVariable && (self.is_script() || hidden != Some(kind));
        if !self.bind(name, Binding::Local(id), may_hide) {
            // Which of the two a later use means is a guess, so it gets no second message.
            let earlier = self.find_local(name.text());
            if let Some(earlier) = earlier.filter(|&it| self.local_type(it) != self.local_type(id))
            {
                self.declare_alias(
                    name.text(),
                    Type::Error,
                    self.local_kind(earlier),
                    name.range(),
                );
            }
        }
        id
    }

    /// Declares a variable or parameter, and checks that its form fits its type.
    pub(crate) fn declare_var(&mut self, decl: &ast::VarDecl, kind: LocalKind) -> LocalId {
        let ty = self.var_type(decl);
        self.declare_typed(decl, ty, kind)
    }

    /// Declares a variable whose type is already resolved.
    pub(crate) fn declare_typed(
        &mut self,
        decl: &ast::VarDecl,
        ty: Type,
        kind: LocalKind,
    ) -> LocalId {
        match decl.name() {
            Some(name) => self.declare(&name, ty, kind),
            None => self.anonymous(ty, kind, decl.range()),
        }
    }

    /// Declares a local that no declaration spells out, in place of any other of its name.
    pub(crate) fn declare_alias(
        &mut self,
        name: &str,
        ty: Type,
        kind: LocalKind,
        loc: Loc,
    ) -> LocalId {
        let id = self.anonymous(ty, kind, loc);
        self.locals.all[id.index()].name = name.into();
        self.locals.innermost().insert(name.into(), (Binding::Local(id), loc));
        id
    }

    /// Makes an iterated known to `count(it)`, `[?it]` and `for(x in it)` of the current pattern.
    pub(crate) fn declare_iterated(
        &mut self,
        name: &ast::Name,
        id: IteratedId,
        matches: MatchType,
    ) {
        if let Some(scope) = self.locals.scopes.last_mut() {
            scope.iterateds.push((name.text().into(), id, matches, name.range()));
        }
    }

    /// Reserves the name of a subpattern usage.
    pub(crate) fn declare_part(&mut self, name: &ast::Name) {
        self.bind(name, Binding::Part, false);
    }

    /// Lets `name` stand for `value`, in place of any earlier meaning in this scope.
    pub(crate) fn declare_constant(&mut self, name: &str, definition: Definition, value: ir::Expr) {
        let loc = value.loc;
        self.locals
            .innermost()
            .insert(name.into(), (Binding::Constant(definition, Box::new(value)), loc));
    }

    /// Returns false if the name is taken.
    fn bind(&mut self, name: &ast::Name, binding: Binding, may_hide: bool) -> bool {
        let (text, range) = (name.text(), name.range());
        self.record(range, binding.definition(range));
        let same_scope = self.locals.innermost().get(text).map(|&(_, loc)| loc);
        // An outer name that is declared further down may be hidden.
        let outer = self.locals.find(text).map(|&(_, loc)| loc);
        let outer = outer.filter(|loc| !may_hide && loc.start() < range.start());
        let Some(other) = same_scope.or(outer) else {
            self.locals.innermost().insert(text.into(), (binding, range));
            return true;
        };
        let (first, second) =
            if other.start() < range.start() { (other, range) } else { (range, other) };
        let duplicate =
            Diagnostic::new(DUPLICATE_LOCAL, second, format!("`{text}` is already declared"));
        self.report(duplicate.label(first, "first declared here"));
        false
    }

    pub(crate) fn local(&self, id: LocalId) -> &ir::Local {
        &self.locals.all[id.index()]
    }

    pub(crate) fn local_type(&self, id: LocalId) -> &Type {
        &self.local(id).ty
    }

    pub(crate) fn local_kind(&self, id: LocalId) -> LocalKind {
        self.locals.kinds[id.index()]
    }

    /// The kind of what a statement or an expression declares at this place.
    pub(super) fn variable_kind(&self) -> LocalKind {
        if self.in_sequence() { LocalKind::SequenceVariable } else { LocalKind::Variable }
    }

    /// Looks a name up, and neither records nor reports.
    pub(crate) fn find_local(&self, name: &str) -> Option<LocalId> {
        match self.locals.find(name)? {
            (Binding::Local(id), _) => Some(*id),
            _ => None,
        }
    }

    /// The visible locals whose type passes `wanted`.
    pub(crate) fn local_candidates(&self, wanted: impl Fn(&Type) -> bool) -> Candidates {
        self.locals
            .candidates(|it| matches!(it, Binding::Local(id) if wanted(self.local_type(*id))))
    }

    pub(crate) fn resolve_local(&mut self, name: &ast::NameRef) -> Option<LocalId> {
        self.resolve_local_among(name, "variable or element", |_| true)
    }

    /// If the name is unknown, calls it a `what` and offers the locals whose type passes `offered`.
    pub(crate) fn resolve_local_among(
        &mut self,
        name: &ast::NameRef,
        what: &str,
        offered: impl Fn(&Type) -> bool,
    ) -> Option<LocalId> {
        let Some((binding, declared_at)) = self.locals.find(name.text()).cloned() else {
            let candidates = self.local_candidates(offered);
            self.unknown(UNKNOWN_NAME, what, name.range(), name.text(), candidates);
            return None;
        };
        self.record(name.range(), binding.definition(declared_at));
        if let Binding::Local(id) = binding {
            return Some(id);
        }
        let message = format!("expected a {what}, but `{}` is a part of the pattern", name.text());
        self.report(
            Diagnostic::new(WRONG_KIND, name.range(), message).label(declared_at, "declared here"),
        );
        None
    }

    pub(super) fn is_iterated(&self, name: &str) -> bool {
        self.locals.iterateds().any(|((own, ..), _)| own == name)
    }

    /// An iterated of the current pattern, at a place where its matches are known.
    pub(crate) fn resolve_iterated(
        &mut self,
        name: &ast::NameRef,
    ) -> Option<(IteratedId, MatchType)> {
        let (text, range) = (name.text(), name.range());
        let found = self.locals.iterateds().find(|((own, ..), _)| own == text);
        let Some(((_, id, matches, declared_at), is_own)) =
            found.map(|(it, is_own)| (it.clone(), is_own))
        else {
            let own = self.locals.iterateds().filter(|&(_, is_own)| is_own);
            let candidates =
                own.map(|((name, .., loc), _)| (name.clone(), Definition::Part(*loc))).collect();
            self.unknown(UNKNOWN_NAME, "iterated", range, text, candidates);
            return None;
        };
        self.record(range, Definition::Part(declared_at));
        let problem = if !is_own {
            let message = format!(
                "the matches of `{text}` are known only to the pattern that directly holds it"
            );
            Diagnostic::new(MISPLACED, range, message).label(declared_at, "declared here")
        } else if matches!(self.region, Region::Condition | Region::DefInit) {
            Diagnostic::new(
                MISPLACED,
                range,
                format!("the matches of `{text}` are not yet known here"),
            )
            .hint("use them in a `yield` block, in `= yield(...)` or in the rewrite part")
        } else {
            return Some((id, matches));
        };
        self.report(problem);
        None
    }

    /// Runs `check`, and lists each mention of a local in it.
    pub(crate) fn with_uses<T>(
        &mut self,
        check: impl FnOnce(&mut Self) -> T,
    ) -> (T, Vec<(LocalId, Loc)>) {
        let start = self.facts.references.len();
        let result = check(self);
        let uses =
            self.facts.references[start..].iter().filter_map(
                |(loc, definition)| match definition {
                    Definition::Local(id) => Some((*id, *loc)),
                    _ => None,
                },
            );
        (result, uses.collect())
    }
}
