//! Subpatterns that a pattern matches, rewrites or creates.

use graphlet_syntax::{AstNode, ast};

use super::{PatternCx, Role, Side};
use crate::body::{Region, counted};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::{ARGUMENT_COUNT, TYPE_MISMATCH};
use crate::diagnostics::codes::rules::*;
use crate::ir::{Expr, LocalId, NewSubpattern, RewriteStep, SubpatternId, Type, Usage};
use crate::scope::{Definition, Namespace, Param};

impl PatternCx<'_> {
    /// `name:Subpattern(args);` on the left side.
    pub(super) fn usage(&mut self, syntax: &ast::SubpatternUse) -> Option<Usage> {
        let (subpattern, list) = self.used_subpattern(syntax)?;
        let signature = self.cx.scope.globals().subpattern(subpattern);
        let args = self.inputs(&list, subpattern, &signature.params, Region::Condition);
        let outputs = self.outputs(&list, subpattern, &signature.outputs, Side::Left);
        let name = syntax.name().map(|name| name.text().into()).unwrap_or_default();
        Some(Usage { name, loc: syntax.range(), subpattern, args, outputs })
    }

    /// `:Subpattern(args);` on the right side.
    pub(super) fn new_subpattern(&mut self, syntax: &ast::SubpatternUse) -> Option<NewSubpattern> {
        let (subpattern, list) = self.used_subpattern(syntax)?;
        let signature = self.cx.scope.globals().subpattern(subpattern);
        let args = self.inputs(&list, subpattern, &signature.params, Region::Eval);
        self.outputs(&list, subpattern, &[], Side::Right);
        Some(NewSubpattern { subpattern, args, loc: syntax.range() })
    }

    /// `name(args);` on the right side, for the usage at position `usage`.
    pub(super) fn usage_rewrite(
        &mut self,
        list: &ast::ArgList,
        usage: usize,
        subpattern: SubpatternId,
    ) -> RewriteStep {
        let signature = self.cx.scope.globals().subpattern(subpattern);
        let args = self.inputs(list, subpattern, &signature.rewrite_params, Region::Eval);
        let outputs = self.outputs(list, subpattern, &signature.rewrite_outputs, Side::Right);
        RewriteStep::Usage { usage, args, outputs }
    }

    fn used_subpattern(
        &mut self,
        syntax: &ast::SubpatternUse,
    ) -> Option<(SubpatternId, ast::ArgList)> {
        let resolved =
            self.cx.resolve(Namespace::Subpattern, &syntax.path()?, "subpattern", |_| true);
        let list = syntax.arg_list()?;
        let Some(Definition::Subpattern(id)) = resolved else {
            self.loose_arguments(&list);
            return None;
        };
        Some((id, list))
    }

    /// Checks the arguments of an unknown callee, so that their names still resolve.
    pub(super) fn loose_arguments(&mut self, list: &ast::ArgList) {
        self.cx
            .with_region(Region::Eval, |cx| list.args().for_each(|arg| drop(cx.expr(Some(arg)))));
    }

    fn inputs(
        &mut self,
        list: &ast::ArgList,
        subpattern: SubpatternId,
        params: &[Param],
        region: Region,
    ) -> Vec<Expr> {
        let name = &self.cx.scope.globals().subpattern(subpattern).name;
        let callee = Definition::Subpattern(subpattern);
        self.cx.with_region(region, |cx| {
            cx.arguments(list.args().collect(), params, name, list.range(), callee)
        })
    }

    fn outputs(
        &mut self,
        list: &ast::ArgList,
        subpattern: SubpatternId,
        params: &[Param],
        side: Side,
    ) -> Vec<LocalId> {
        let count = list.yields().count();
        if count != params.len() {
            let name = &self.cx.scope.subpattern(subpattern).name;
            let message = format!(
                "`{name}` yields {} here, but {count} are taken",
                counted(params.len(), "value")
            );
            let problem = Diagnostic::new(ARGUMENT_COUNT, list.range(), message);
            self.cx.report(problem.label(Definition::Subpattern(subpattern), "declared here"));
        }
        let types = params.iter().map(|param| &param.ty).filter(|_| count == params.len());
        let pairs = list.yields().zip(types.chain(std::iter::repeat(&Type::Error)));
        pairs.filter_map(|(target, ty)| self.output(&target, ty, side)).collect()
    }

    fn output(&mut self, target: &ast::Target, yielded: &Type, side: Side) -> Option<LocalId> {
        let Some(name) = target.expr().and_then(|expr| expr.as_name_ref()) else {
            if !target.has_error() {
                self.report(DEF_MISUSE, target.range(), "expected the name of a `def` entity");
            }
            return None;
        };
        let local = self.cx.resolve_local(&name)?;
        let (ty, declared) = (self.type_of(local), self.cx.local(local).loc);
        let problem = if self.role(local) != Role::Def(side) {
            let part = if side == Side::Left { "pattern" } else { "rewrite part" };
            let message = format!(
                "cannot yield to `{}`, which is no `def` entity of the {part}",
                name.text()
            );
            Diagnostic::new(DEF_MISUSE, name.range(), message)
        } else if !self.cx.is_subtype(yielded, &ty) {
            let (yielded, ty) = (self.cx.show(yielded), self.cx.show(&ty));
            let message =
                format!("the subpattern yields `{yielded}`, but `{}` is `{ty}`", name.text());
            Diagnostic::new(TYPE_MISMATCH, name.range(), message)
        } else {
            return Some(local);
        };
        self.cx.report(problem.label(declared, "declared here"));
        None
    }
}
