//! The lookup of global names, and what happens when a lookup fails.

use graphlet_syntax::{AstNode, ast};

use super::{BodyCx, COMPLETION_MARKER, Candidates, Completion};
use crate::diagnostics::codes::exprs::UNKNOWN_NAME;
use crate::diagnostics::{Code, Diagnostic};
use crate::ir::Loc;
use crate::scope::{Definition, Namespace};

impl BodyCx<'_> {
    /// Looks a path up, and neither records nor reports.
    pub(crate) fn find(&self, namespace: Namespace, path: &ast::Path) -> Option<Definition> {
        match path.as_single() {
            Some(name) => self.find_written(namespace, name.text()),
            None => self.find_written(namespace, &path.text()),
        }
    }

    pub(super) fn find_written(&self, namespace: Namespace, written: &str) -> Option<Definition> {
        let (qualifier, name) = match written.rsplit_once("::") {
            Some((qualifier, name)) => (Some(qualifier), name),
            None => (None, written),
        };
        self.scope.lookup(namespace, qualifier, name, self.package.as_deref())
    }

    /// Looks a path up and records it. If it is unknown, reports it as a `what` and offers the
    /// names that pass `offered`.
    pub(crate) fn resolve(
        &mut self,
        namespace: Namespace,
        path: &ast::Path,
        what: &str,
        offered: impl Fn(&Definition) -> bool,
    ) -> Option<Definition> {
        let found = self.find(namespace, path);
        match &found {
            Some(definition) => self.record_path(path, definition.clone()),
            None => {
                let mut candidates = self.candidates(namespace);
                candidates.retain(|(_, definition)| offered(definition));
                self.unknown_global(UNKNOWN_NAME, what, path, candidates);
            }
        }
        found
    }

    /// Where this body has named the global `::name` so far, with or without the colons.
    pub(crate) fn mentions_of_global(&self, name: &str) -> impl Iterator<Item = Loc> {
        let is_named =
            move |it: &Definition| matches!(it, Definition::Global(known) if known == name);
        self.facts.references.iter().filter(move |(_, it)| is_named(it)).map(|&(loc, _)| loc)
    }

    pub(crate) fn candidates(&self, namespace: Namespace) -> Candidates {
        self.scope.candidates(namespace, self.package.as_deref())
    }

    /// Records the last segment as `definition`, and those before it as its enum and package.
    pub(crate) fn record_path(&mut self, path: &ast::Path, definition: Definition) {
        let mut segments: Vec<_> = path.segments().collect();
        let Some(last) = segments.pop() else { return };
        if let Definition::EnumItem(id, _) = definition
            && let Some(name) = segments.pop()
        {
            self.record(name.range(), Definition::Enum(id));
        }
        for package in segments.iter().filter(|package| package.text() != "global") {
            self.record(package.range(), Definition::Package(package.text().into()));
        }
        self.record(last.range(), definition);
    }

    /// Whether completion is asked for at this name. If so, `candidates` join the answer.
    pub(crate) fn completes(
        &mut self,
        range: Loc,
        written: &str,
        candidates: impl FnOnce(&Self) -> Candidates,
    ) -> bool {
        if !written.contains(COMPLETION_MARKER) {
            return false;
        }
        let (candidates, expected) = (candidates(self), self.expected.clone());
        let completion = Completion { range, candidates: Candidates::new(), expected };
        self.facts.completion.get_or_insert(completion).candidates.extend(candidates);
        true
    }

    /// Reports that the `what` called `written` is none of `candidates`, or else completes it.
    pub(crate) fn unknown(
        &mut self,
        code: &'static Code,
        what: &str,
        range: Loc,
        written: &str,
        candidates: Candidates,
    ) {
        let diagnostic = Diagnostic::new(code, range, format!("unknown {what} `{written}`"));
        self.report_unknown(diagnostic, written, candidates);
    }

    /// Like [`Self::unknown`], for a name that a file which could not be loaded might declare.
    pub(crate) fn unknown_global(
        &mut self,
        code: &'static Code,
        what: &str,
        path: &ast::Path,
        candidates: Candidates,
    ) {
        let written = path.text();
        let is_cut_off = path.syntax().last_token().is_none_or(|last| last.text() == "::");
        if written.contains(COMPLETION_MARKER) || !(self.scope.is_incomplete || is_cut_off) {
            self.unknown(code, what, path.range(), &written, candidates);
        }
    }

    /// Like [`Self::unknown`], with a diagnostic of the caller's whose range is that of `written`.
    pub(crate) fn report_unknown(
        &mut self,
        diagnostic: Diagnostic,
        written: &str,
        candidates: Candidates,
    ) {
        if !self.completes(diagnostic.range, written, |_| candidates.clone()) {
            self.report(diagnostic.suggest(written, candidates.iter().map(|(name, _)| name)));
        }
    }
}
