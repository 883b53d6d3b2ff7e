//! The bodies of functions, procedures, methods and filter functions.

use graphlet_syntax::{AstNode, SyntaxNode, ast};

use super::{BodyCx, BodyFacts, LocalKind, Region};
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::exprs::MISSING_RETURN;
use crate::ir::{Callable, CallableId, Loc, LocalId, Stmt, Type};
use crate::scope::{CallableKind, Scope};

impl BodyCx<'_> {
    /// Has `this` stand for a local, and not for the current graph.
    pub(crate) fn declare_this(&mut self, ty: Type, loc: Loc) -> LocalId {
        self.declare_alias("this", ty, LocalKind::This, loc)
    }
}

/// Checks `item`, a [`ast::Function`] or [`ast::FilterFunction`], with its signature.
pub(crate) fn routine(
    scope: Scope<'_>,
    package: Option<&str>,
    item: &SyntaxNode,
    id: CallableId,
) -> (Callable, BodyFacts) {
    let callable = scope.globals().callable(id);
    let mut cx = BodyCx::new(scope, package);
    cx.region = match callable.kind {
        CallableKind::Function => Region::Function,
        CallableKind::Procedure if callable.owner.is_some() => Region::ProcedureMethod,
        CallableKind::Procedure => Region::Procedure,
        CallableKind::Filter(_) => Region::Filter,
    };
    let name =
        item.children().find_map(ast::Name::cast).map_or(item.text_range(), |name| name.range());
    let this = match ast::FilterFunction::cast(item.clone()) {
        Some(filter) => {
            let matches =
                filter.subject().and_then(|subject| cx.matches_of(&subject, filter.is_class()));
            Some(matches.map_or(Type::Error, |matches| Type::Array(Type::Match(matches).into())))
        }
        None => callable.owner.map(|class| cx.model().class_type(class)),
    };
    let mut params: Vec<_> = this.map(|ty| cx.declare_this(ty, name)).into_iter().collect();
    for decl in item.children().filter_map(ast::ParamList::cast).flat_map(|list| list.params()) {
        params.push(cx.declare_var(&decl, LocalKind::Parameter));
    }
    let returns = item.children().filter_map(ast::ReturnTypes::cast).flat_map(|list| list.types());
    let returns: Vec<_> = returns.map(|ty| cx.ty(Some(ty))).collect();
    cx.returns = Some(returns.clone());
    let statements = item
        .children()
        .find_map(ast::Block::cast)
        .map(|body| cx.routine_body(body, name, &returns));
    let (locals, facts) = cx.finish();
    (Callable { locals, params, returns, statements }, facts)
}

impl BodyCx<'_> {
    fn routine_body(&mut self, body: ast::Block, name: Loc, returns: &[Type]) -> Vec<Stmt> {
        if let (Region::Function, [result], Some(call)) =
            (self.region, returns, super::auto::auto_call(&body))
        {
            return self.auto_body(&call, result).into_iter().collect();
        }
        let is_whole = !body.has_error() && body.token("}").is_some();
        if let Some(open_end) =
            end_without_return(&body).filter(|_| self.region != Region::Filter && is_whole)
        {
            let what = if self.region == Region::Function { "function" } else { "procedure" };
            let last = body.stmts().last().and_then(|it| it.syntax().first_token());
            let mut missing = Diagnostic::new(
                MISSING_RETURN,
                last.map_or(name, |word| word.text_range()),
                format!("this {what} does not always end in `return`"),
            );
            let brace = Loc::new(open_end.end() - text_size::TextSize::of('}'), open_end.end());
            if returns.is_empty() {
                missing = missing.fix("Add `return;`", Loc::empty(brace.start()), "\treturn;\n");
            }
            self.report(missing.label(brace, "it may end here without one"));
        }
        self.block(Some(body))
    }
}

/// A block whose end can be reached.
fn end_without_return(block: &ast::Block) -> Option<Loc> {
    if block.stmts().any(|stmt| matches!(stmt, ast::Stmt::ReturnStmt(_))) {
        return None;
    }
    match block.stmts().last() {
        Some(ast::Stmt::IfStmt(last)) if last.otherwise().is_some() => last
            .branches()
            .filter_map(|it| it.block())
            .chain(last.otherwise())
            .find_map(|it| end_without_return(&it)),
        _ => Some(block.range()).filter(|range| !range.is_empty()),
    }
}
