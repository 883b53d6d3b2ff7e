//! What a declaration on the left side says about the candidates of its element.

use graphlet_syntax::{AstNode, ast};
use rustc_hash::{FxHashMap, FxHashSet};
use text_size::TextRange;

use crate::clauses::annotations;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::MISSING_MODEL_OPTION;
use crate::diagnostics::codes::rules::*;
use crate::ir::{Binding, Expr, ExprKind, LocalId, PatternElement, Type};
use crate::patterns::elements::ElementKind;
use crate::patterns::{PatternCx, Role};

/// The `prio` annotation.
pub(crate) fn priority(marks: Option<ast::Annotations>) -> Option<i32> {
    annotations(marks).iter().find(|(key, _)| key == "prio")?.1.parse().ok()
}

impl PatternCx<'_> {
    /// Fills in `element`, and returns the elements of its pattern that must be matched before it.
    pub(super) fn constrain(
        &mut self,
        decl: &ast::ElementDecl,
        element: &mut PatternElement,
    ) -> Vec<LocalId> {
        let local = element.local;
        let kind = ElementKind::of(&self.type_of(local));
        element.priority = priority(decl.annotations());
        element.same_class_as = self.models.get(&local).copied();
        if let Some(model) = element.same_class_as {
            self.refuse_def(model, decl.range());
        }
        if let Some(copy) = decl.copy() {
            self.only_in_rewrite(copy.range(), "copy an element");
        }
        if let Some(inits) = decl.inits() {
            self.only_in_rewrite(inits.range(), "set attributes");
        }
        if let (Some(exclusion), Some(kind)) = (decl.exclusion(), kind) {
            self.exclude(&exclusion, kind, element);
        }

        let mut needs = Vec::new();
        if let Some(retype) = decl.retype() {
            if retype.originals().nth(1).is_some() {
                self.only_in_rewrite(retype.range(), "merge nodes");
            }
            if let Some(original) =
                retype.originals().next().and_then(|name| self.element(&name, kind))
            {
                self.refuse_def(original, retype.range());
                self.set_role(local, Role::Cast(original));
                element.binding = Binding::Cast(original);
                needs.push(original);
            }
        }
        if let Some(source) = decl.source() {
            needs.extend(self.needs_of(&source));
            element.binding = self.source(&source, local).unwrap_or(Binding::Search);
        }
        needs
    }

    fn only_in_rewrite(&mut self, range: TextRange, action: &str) {
        self.report(MISPLACED_CONSTRUCT, range, format!("only a rewrite part can {action}"));
    }

    pub(crate) fn exclude(
        &mut self,
        exclusion: &ast::Exclusion,
        kind: ElementKind,
        element: &mut PatternElement,
    ) {
        let own = self.type_of(element.local);
        for ty in exclusion.types() {
            let Some(class) = self.class_of_kind(&ty, kind) else { continue };
            if own.class() == Some(class) && element.same_class_as.is_none() {
                let message =
                    format!("excluding `{}` leaves no class to match", self.cx.show(&own));
                self.report(EXCLUDED_OWN_CLASS, ty.range(), message);
            }
            element.excluded.push(class);
        }
    }

    /// The searched elements of this pattern that a source reads.
    fn needs_of(&mut self, source: &ast::ElementSource) -> Vec<LocalId> {
        let mut needs: Vec<_> = self.uses(source.syntax()).iter().map(|used| used.local).collect();
        needs.retain(|&local| self.is_searched(local));
        needs.sort_unstable();
        needs.dedup();
        if let [first, second, ..] = needs[..] {
            let (first, second) = (self.spelt(first), self.spelt(second));
            let message = format!(
                "a lookup can start from one element of its pattern, but this reads {first} and {second}"
            );
            self.cx.report(
                Diagnostic::new(INVALID_SOURCE, source.range(), message)
                    .hint("move part of it into an `if`"),
            );
        }
        needs
    }

    fn is_searched(&self, local: LocalId) -> bool {
        let is_element = ElementKind::of(&self.cx.local(local).ty).is_some();
        is_element
            && !self.is_outer(local)
            && !self.parameters.contains(&local)
            && matches!(self.role(local), Role::Matched | Role::Cast(_))
    }

    fn source(&mut self, source: &ast::ElementSource, local: LocalId) -> Option<Binding> {
        let ty = self.type_of(local);
        match source {
            ast::ElementSource::StorageAccess(access) => {
                let storage = self.cx.expr(access.expr());
                self.storage(storage, local)
            }
            ast::ElementSource::IndexAccess(access) => self.index(access, &ty),
            ast::ElementSource::NameAccess(access) => {
                Some(Binding::Named(self.cx.expr_as(access.expr(), &Type::String)))
            }
            ast::ElementSource::UniqueAccess(access) => {
                if !self.cx.model().unique_index && !self.cx.scope.is_incomplete {
                    self.cx.report(
                        Diagnostic::new(
                            MISSING_MODEL_OPTION,
                            access.range(),
                            "the model has no index of unique ids",
                        )
                        .hint("add `index unique;` to the model"),
                    );
                }
                Some(Binding::Unique(self.cx.expr_as(access.expr(), &Type::Int)))
            }
        }
    }

    fn index(&mut self, syntax: &ast::IndexAccess, ty: &Type) -> Option<Binding> {
        let access = self.cx.index_access(syntax, ty)?;
        let model = self.cx.model();
        let indexed = model.class_type(model.index(access.ranges.first()?.index).class);
        if access.ranges.len() == 1
            && !self.cx.is_subtype(ty, &indexed)
            && !self.cx.is_subtype(&indexed, ty)
        {
            let (indexed, own) = (self.cx.show(&indexed), self.cx.show(ty));
            self.report(
                INVALID_SOURCE,
                syntax.range(),
                format!("the index holds `{indexed}`, which is unrelated to `{own}`"),
            );
        }
        Some(Binding::Index(access))
    }

    fn storage(&mut self, storage: Expr, local: LocalId) -> Option<Binding> {
        let range = storage.loc;
        let (entry, binding) = match (storage.ty.clone(), &storage.kind) {
            (Type::Error, _) => return None,
            (
                Type::Set(entry) | Type::Array(entry) | Type::Deque(entry) | Type::Map(entry, _),
                _,
            ) => (Type::clone(&entry), Binding::Storage(storage)),
            (entry, ExprKind::Indexed(map, key)) if matches!(map.ty, Type::Map(..)) => {
                (entry, Binding::MapEntry { map: Expr::clone(map), key: Expr::clone(key) })
            }
            (entry, _) => (entry, Binding::Value(storage)),
        };
        let ty = self.type_of(local);
        if ty != Type::Error
            && !(ElementKind::of(&entry).is_some() && self.cx.is_subtype(&ty, &entry))
        {
            let (own, entry) = (self.cx.show(&ty), self.cx.show(&entry));
            let message =
                format!("this gives `{entry}`, which is not `{own}` or a superclass of it");
            self.report(INVALID_SOURCE, range, message);
        }
        Some(binding)
    }

    pub(super) fn refuse_circular_bindings(&mut self, needs: &[(LocalId, Vec<LocalId>)]) {
        let first_need: FxHashMap<_, _> =
            needs.iter().filter_map(|(local, needs)| Some((*local, *needs.first()?))).collect();
        let mut done = FxHashSet::default();
        for &(start, _) in needs {
            let mut path = Vec::new();
            let mut next = Some(start);
            while let Some(local) = next.filter(|&local| done.insert(local)) {
                path.push(local);
                next = first_need.get(&local).copied();
            }
            if let Some(local) = next.filter(|local| path.contains(local)) {
                let message = format!("the candidates of {} depend on itself", self.spelt(local));
                self.report(CIRCULAR_ELEMENTS, self.cx.local(local).loc, message);
            }
        }
    }
}
