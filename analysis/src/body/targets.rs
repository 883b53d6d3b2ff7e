//! What can be assigned to, and where.

use graphlet_syntax::{AstNode, ast};

use super::{BodyCx, LocalKind, Region};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{NOT_ASSIGNABLE, YIELD_MISMATCH};
use crate::ir::{
    AttrId, Builtin, ClassKind, Expr, ExprKind, GraphOp, Loc, LocalId, Member, Target, Type,
};
use crate::scope::Definition;

impl BodyCx<'_> {
    /// Something that gets a new value as a whole. A declaration takes effect at once.
    pub(crate) fn target(&mut self, target: &ast::Target) -> Option<(Target, Type)> {
        if let Some(decl) = target.decl() {
            let ty = self.var_type(&decl);
            return Some((self.declared_target(&decl, ty.clone()), ty));
        }
        let (place, ty, range) = self.place(target)?;
        match &place {
            Target::Local(id) => self.check_assigned_local(*id, target, range),
            Target::Global(name) if self.region == Region::Yield => {
                self.refuse_side_effect(range, &format!("assign to the global `::{name}`"));
            }
            Target::Visited { .. } => self.refuse_side_effect(range, "set a visited flag"),
            Target::NameOf(_) => self.refuse_side_effect(range, "rename an element"),
            _ => self.refuse_attribute_change(&place, range),
        }
        Some((place, ty))
    }

    /// In a sequence, `::x:T` still names the global.
    pub(super) fn declared_target(&mut self, decl: &ast::VarDecl, ty: Type) -> Target {
        match decl.name().filter(|_| decl.is_global()) {
            Some(name) => {
                self.record(name.range(), Definition::Global(name.text().into()));
                Target::Global(name.text().into())
            }
            None => Target::Local(self.declare_typed(decl, ty, self.variable_kind())),
        }
    }

    /// A target with no check of where it is written to.
    pub(super) fn place(&mut self, target: &ast::Target) -> Option<(Target, Type, Loc)> {
        let value = self.receiver(target.expr());
        let (ty, range) = (value.ty.clone(), value.loc);
        Some((self.written_place(value)?, ty, range))
    }

    /// The receiver of `add`, `rem` or `clear`.
    pub(super) fn updated_container(&mut self, receiver: Expr) -> Option<Target> {
        let range = receiver.loc;
        let target = self.written_place(receiver)?;
        self.refuse_attribute_change(&target, range);
        Some(target)
    }

    fn written_place(&mut self, value: Expr) -> Option<Target> {
        let range = value.loc;
        self.facts.writes.push(range);
        Some(match value.into_kind() {
            ExprKind::Local(id) => Target::Local(id),
            ExprKind::Global(name) => Target::Global(name),
            ExprKind::Member(owner, member) => {
                if let Member::Attribute(id) = member {
                    self.refuse_constant(id, &owner.ty, range);
                }
                Target::Member(*owner, member)
            }
            ExprKind::Indexed(container, key) => {
                Target::Indexed(Box::new(self.written_place(*container)?), *key)
            }
            ExprKind::Visited { element, flag } => {
                Target::Visited { element: *element, flag: *flag }
            }
            ExprKind::Builtin(Builtin::Graph(GraphOp::NameOf), mut args) => {
                Target::NameOf(args.pop())
            }
            ExprKind::Error => return None,
            _ => {
                self.error(
                    NOT_ASSIGNABLE,
                    range,
                    "only a variable, an attribute, an entry or a visited flag can be changed",
                );
                return None;
            }
        })
    }

    fn refuse_constant(&mut self, id: AttrId, owner: &Type, range: Loc) {
        let attribute = self.model().attribute(id);
        let class = self.model().class(attribute.owner);
        let (message, declaration) = match (class.is_const, attribute.is_const) {
            // A class does not hand its `const` down, and it binds rules alone.
            (true, _) if owner.class() == Some(attribute.owner) && !self.is_script() => (
                format!("the attributes of `{}` are constant", class.name),
                Definition::Class(attribute.owner),
            ),
            (false, true) => {
                (format!("`{}` is constant", attribute.name), Definition::Attribute(id))
            }
            _ => return,
        };
        self.report(
            Diagnostic::new(NOT_ASSIGNABLE, range, message)
                .label(declaration, "declared `const` here"),
        );
    }

    /// Transient objects and matches are no part of the graph.
    pub(super) fn refuse_attribute_change(&mut self, target: &Target, range: Loc) {
        match target {
            Target::Indexed(container, _) => self.refuse_attribute_change(container, range),
            Target::Member(_, Member::Attribute(id)) => {
                let attribute = self.model().attribute(*id);
                if self.model().class(attribute.owner).kind != ClassKind::Transient {
                    self.refuse_side_effect(
                        range,
                        &format!("change the attribute `{}`", attribute.name),
                    );
                }
            }
            _ => {}
        }
    }

    fn check_assigned_local(&mut self, id: LocalId, target: &ast::Target, range: Loc) {
        let (local, kind) = (self.local(id), self.local_kind(id));
        let (name, keyword) = (&local.name, target.token("yield"));
        let is_def = matches!(kind, LocalKind::PatternDef | LocalKind::RewriteDef);
        let is_fixed = match kind {
            LocalKind::Element => true,
            LocalKind::Parameter => local.ty.is_element(),
            LocalKind::This => self.region != Region::Filter,
            _ => false,
        };
        // An `exec` yields to the variables of the statements around it too.
        let may_yield = is_def || self.in_sequence() && kind == LocalKind::Variable;
        let diagnostic = match keyword {
            _ if local.ty == Type::Error => return,
            _ if is_fixed => {
                let fixed = Diagnostic::new(
                    NOT_ASSIGNABLE,
                    range,
                    format!("`{name}` cannot be bound to another value"),
                );
                fixed.hint("only a variable declared with `def` can")
            }
            _ if kind == LocalKind::PatternDef && self.region == Region::Eval => {
                let message = format!(
                    "`{name}` belongs to the pattern, so it is fixed once that has matched"
                );
                Diagnostic::new(NOT_ASSIGNABLE, range, message)
                    .hint("declare it in the rewrite part instead")
            }
            Some(keyword) if !may_yield => {
                let message = format!(
                    "`{name}` is no `def` variable of a pattern or rewrite part, so it cannot be yielded to"
                );
                let keyword = Loc::new(keyword.text_range().start(), range.start());
                Diagnostic::new(YIELD_MISMATCH, target.range(), message).fix(
                    "Remove `yield`",
                    keyword,
                    "",
                )
            }
            None if is_def && !self.in_sequence() => {
                let message = format!("an assignment to the `def` variable `{name}` needs `yield`");
                Diagnostic::new(YIELD_MISMATCH, range, message).fix(
                    "Add `yield`",
                    Loc::empty(range.start()),
                    "yield ",
                )
            }
            _ => return,
        };
        self.report(diagnostic.label(local.loc, "declared here"));
    }
}
