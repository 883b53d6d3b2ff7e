//! `hom`, `independent(x)`, `exact` and `induced`.

use graphlet_syntax::{AstNode, ast};
use text_size::TextRange;

use crate::diagnostics::codes::rules::*;
use crate::ir::{LocalId, Pattern};
use crate::patterns::PatternCx;
use crate::patterns::elements::ElementKind;

impl PatternCx<'_> {
    pub(super) fn constraints(&mut self, syntax: &ast::Pattern, pattern: &mut Pattern) {
        for statement in syntax.stmts() {
            match statement {
                ast::PatternStmt::Hom(hom) => self.hom(&hom, pattern),
                ast::PatternStmt::TotalHom(hom) => {
                    pattern.unconstrained.extend(self.total_hom(&hom))
                }
                ast::PatternStmt::PatternModifier(modifier) => self.modifier(&modifier, pattern),
                _ => {}
            }
        }
    }

    /// Resolves a list of elements of one kind: the given one, or else that of the first.
    fn element_list(
        &mut self,
        names: impl Iterator<Item = ast::NameRef>,
        mut kind: Option<ElementKind>,
    ) -> Vec<(LocalId, TextRange)> {
        let mut list: Vec<(LocalId, TextRange)> = Vec::new();
        for name in names {
            let Some(local) = self.element(&name, kind) else { continue };
            kind = ElementKind::of(&self.type_of(local));
            self.refuse_def(local, name.range());
            if list.iter().any(|&(earlier, _)| earlier == local) {
                self.report(NO_EFFECT, name.range(), format!("`{}` is listed twice", name.text()));
            } else {
                list.push((local, name.range()));
            }
        }
        list
    }

    fn hom(&mut self, syntax: &ast::Hom, pattern: &mut Pattern) {
        let list = self.element_list(syntax.elements(), None);
        let mut can_coincide = false;
        for (position, &(first, _)) in list.iter().enumerate() {
            for &(second, _) in &list[position + 1..] {
                can_coincide |= self.cx.may_overlap(&self.type_of(first), &self.type_of(second));
                pattern.homomorphic.push((first, second));
            }
        }
        if list.len() > 1 && !can_coincide {
            let message =
                "these can never be the same element, since their classes have no common subclass";
            self.report(NO_EFFECT, syntax.range(), message);
        }
    }

    fn total_hom(&mut self, syntax: &ast::TotalHom) -> Option<(LocalId, Vec<LocalId>)> {
        let local = self.element(&syntax.element()?, None)?;
        let names = syntax
            .exclusion()
            .into_iter()
            .flat_map(|list| list.types())
            .filter_map(|ty| ty.as_name_ref());
        let distinct = self.element_list(names, ElementKind::of(&self.type_of(local)));
        Some((local, distinct.into_iter().map(|(local, _)| local).collect()))
    }

    fn modifier(&mut self, syntax: &ast::PatternModifier, pattern: &mut Pattern) {
        let list = self.element_list(syntax.elements(), Some(ElementKind::Node));
        let word = if syntax.is_exact() { "exact" } else { "induced" };
        if syntax.token("(").is_some() && syntax.elements().next().is_none() {
            self.report(
                INVALID_MODIFIER,
                syntax.range(),
                format!("`{word}` needs at least one node"),
            );
        }
        let nodes: Vec<_> = list.iter().map(|&(local, _)| local).collect();
        if syntax.is_exact() {
            for (local, range) in list {
                self.make_exact(local, range, pattern);
            }
            return;
        }
        let overlap =
            |earlier: &Vec<LocalId>| nodes.iter().filter(|node| earlier.contains(node)).count();
        if pattern.induced.iter().any(|earlier| overlap(earlier) >= 2.min(earlier.len()).max(1)) {
            self.report(
                NO_EFFECT,
                syntax.range(),
                "an earlier `induced` already covers some of these nodes",
            );
        }
        pattern.induced.push(nodes);
    }

    /// `range` is the text that asks for it.
    pub(crate) fn make_exact(&mut self, node: LocalId, range: TextRange, pattern: &mut Pattern) {
        if pattern.exact.contains(&node) {
            self.report(
                NO_EFFECT,
                range,
                format!("{} is already matched exactly", self.spelt(node)),
            );
        } else {
            pattern.exact.push(node);
        }
    }
}
