//! Match classes, and the rules that implement them.

use graphlet_syntax::{AstNode, ast};

use super::elements::ElementKind;
use super::{PatternCx, Side};
use crate::body::BodyFacts;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::rules::*;
use crate::ir::{MatchClassId, MatchType, Type};
use crate::scope::{Definition, MatchMember, MatchShape, Namespace, Scope};

pub(crate) fn match_class(
    scope: Scope,
    package: Option<&str>,
    id: MatchClassId,
    syntax: &ast::MatchClass,
) -> (MatchShape, BodyFacts) {
    let mut this = PatternCx::new(scope, package, None);
    let mut members = Vec::new();
    if let Some(pattern) = syntax.pattern() {
        this.declare_side(pattern.syntax(), Side::Left);
        pattern.stmts().for_each(|statement| this.class_members(statement, &mut members));
    }
    let shape = this.shape(&MatchType::Class(id), members, syntax.filters());
    (shape, this.cx.finish().1)
}

impl PatternCx<'_> {
    fn class_members(&mut self, statement: ast::PatternStmt, members: &mut Vec<MatchMember>) {
        let declaration = match &statement {
            ast::PatternStmt::Separator(_) => return,
            ast::PatternStmt::AutoMatchBody(body) => return self.merged_members(body, members),
            ast::PatternStmt::DefStmt(def) => def.decl().map(|decl| decl.range()),
            ast::PatternStmt::Graphlet(graphlet) if graphlet.parts().count() == 1 => graphlet
                .syntax()
                .descendants()
                .find_map(ast::ElementDecl::cast)
                .map(|decl| decl.range()),
            _ => None,
        };
        match declaration.and_then(|range| self.declared.get(&range)) {
            Some(&local) => members.extend(self.member(local)),
            None => self.report(
                MISPLACED_CONSTRUCT,
                statement.range(),
                "a match class holds only single nodes, edges and variables",
            ),
        }
    }

    /// `auto(match<a> | match<b>)`: the members of all, by name.
    fn merged_members(&mut self, body: &ast::AutoMatchBody, members: &mut Vec<MatchMember>) {
        for written in body.types() {
            let shape = match self.cx.ty(Some(written.clone())) {
                Type::Match(matches) => self.cx.scope.match_shape(&matches),
                Type::Error => None,
                other => {
                    let message =
                        format!("expected a match type, found `{}`", self.cx.show(&other));
                    self.report(MATCH_CLASS_MISMATCH, written.range(), message);
                    None
                }
            };
            for member in shape.iter().flat_map(|shape| &shape.members) {
                match members.iter().find(|known| known.name == member.name) {
                    None => members.push(member.clone()),
                    Some(known) if known.ty == member.ty => {}
                    Some(known) => {
                        let (before, now) = (self.cx.show(&known.ty), self.cx.show(&member.ty));
                        let message = format!(
                            "`{}` is `{now}` here, but `{before}` in an earlier match type",
                            member.name
                        );
                        self.report(MATCH_CLASS_MISMATCH, written.range(), message);
                    }
                }
            }
        }
    }

    pub(super) fn implements(
        &mut self,
        syntax: &ast::Action,
        own: &MatchShape,
    ) -> Vec<MatchClassId> {
        let mut classes = Vec::new();
        for path in syntax.match_classes() {
            let resolved = self.cx.resolve(Namespace::MatchClass, &path, "match class", |_| true);
            let Some(Definition::MatchClass(id)) = resolved else { continue };
            classes.push(id);
            for wanted in &self.cx.scope.globals().match_class(id).shape.members {
                let found = own.member(&wanted.name);
                let differs = |found: &MatchMember| {
                    found != wanted && ![&found.ty, &wanted.ty].contains(&&Type::Error)
                };
                let found = match found {
                    None => "the pattern has no such member".to_owned(),
                    Some(found) if differs(found) => {
                        format!("the pattern has `{}`", self.spelt_member(found))
                    }
                    Some(_) => continue,
                };
                let message = format!(
                    "`{}` requires `{}`, but {found}",
                    path.text(),
                    self.spelt_member(wanted)
                );
                let member = Definition::MatchMember(MatchType::Class(id), wanted.name.clone());
                self.cx.report(
                    Diagnostic::new(MATCH_CLASS_MISMATCH, path.range(), message)
                        .label(member, "required here"),
                );
            }
        }
        classes
    }

    fn spelt_member(&self, member: &MatchMember) -> String {
        let (def, name, ty) =
            (if member.is_def { "def " } else { "" }, &member.name, self.cx.show(&member.ty));
        match ElementKind::of(&member.ty) {
            Some(ElementKind::Edge) => format!("{def}-{name}:{ty}->"),
            _ => format!("{def}{name}:{ty}"),
        }
    }
}
