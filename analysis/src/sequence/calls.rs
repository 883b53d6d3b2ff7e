//! Calls of one rule or sequence.

use graphlet_syntax::{AstNode, ast};

use super::after;
use super::control::int;
use crate::body::{BodyCx, Call, LocalKind};
use crate::builtins;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::sequences::{CALL_FORM, RULE_OR_GLOBAL, UNKNOWN_RULE};
use crate::ir::{
    Expr, ExprKind, Loc, MatchType, RuleApplication, RuleCall, RuleId, Selection, Sequence,
    SequenceCall, SequenceId, SequenceKind, Stmt, StmtKind, Target, Type,
};
use crate::scope::{Definition, Namespace, Signature};

/// Where a call's results go.
#[derive(Clone)]
pub(super) enum Results {
    /// Those of one rewrite, to the call's own outputs.
    Single,
    /// One array for each result, to these outputs.
    Arrays(Option<ast::Outputs>),
}

impl BodyCx<'_> {
    /// A name with or without arguments: a rule, a sequence, a variable, or an older computation.
    pub(super) fn call_sequence(&mut self, call: &ast::RuleCall) -> Option<SequenceKind> {
        let path = call.path()?;
        let action = self.find(Namespace::Action, &path);
        if is_bare(call) && self.is_variable(&path, action.is_some()) {
            let value = self.path_expr(&path);
            return Some(self.predicate(value));
        }
        if self.is_computation(call, &path, action.is_some()) {
            return Some(self.unbraced_call(call, path));
        }
        if is_bare(call) && action.is_some() && !self.is_script() {
            self.warn_of_global_namesake(&path);
        }
        let graph = self.graph_of_call(call);
        let kind = match self.action(call)? {
            Definition::Sequence(id) => SequenceKind::Call(self.sequence_call(call, id).into()),
            Definition::Rule(id) => {
                let call = self.call_of_rule(call, id, Results::Single);
                SequenceKind::Rule(RuleApplication { call, selection: Selection::First }.into())
            }
            _ => return None,
        };
        Some(self.moved_into(graph, kind, call.range()))
    }

    pub(super) fn all_call_sequence(&mut self, all: &ast::AllCall) -> Option<SequenceKind> {
        let graph = self.graph_of_call(&all.call()?);
        let kind = SequenceKind::Rule(self.all_call(all)?.into());
        Some(self.moved_into(graph, kind, all.range()))
    }

    /// `[r]` and its kin. The graph that the call may name is left to the caller.
    pub(super) fn all_call(&mut self, all: &ast::AllCall) -> Option<RuleApplication> {
        let written = all.call()?;
        let random = all.random().map(|random| self.random_selection(&random));
        let call = self.rule_call(&written, Results::Arrays(all.outputs().or(written.outputs())));
        let count = all.count_target().and_then(|target| self.receiver_of(&target, &Type::Int));
        Some(RuleApplication { call: call?, selection: random.unwrap_or(Selection::All { count }) })
    }

    fn random_selection(&mut self, random: &ast::Random) -> Selection {
        let mut count = |expr: Option<_>| expr.map(|expr| self.expr_as(Some(expr), &Type::Int));
        let (min, max) = match (count(random.first()), count(random.second())) {
            (None, _) => (None, Some(int(1, random.range()))),
            (max, None) if !random.is_unbounded() => (None, max),
            bounds => bounds,
        };
        Selection::Random { min, max }
    }

    /// A call at a place where only a rule or a test will do.
    pub(super) fn rule_call(&mut self, call: &ast::RuleCall, results: Results) -> Option<RuleCall> {
        match self.action(call)? {
            Definition::Rule(id) => Some(self.call_of_rule(call, id, results)),
            definition => {
                let path = call.path()?;
                let message =
                    format!("expected a rule or test, but `{}` is a sequence", path.text());
                let error = Diagnostic::new(CALL_FORM, path.range(), message);
                self.report(error.label(definition, "defined here"));
                self.abandon(call);
                None
            }
        }
    }

    fn action(&mut self, call: &ast::RuleCall) -> Option<Definition> {
        let path = call.path()?;
        let found = self.find(Namespace::Action, &path);
        if let Some(definition) = &found {
            self.record_path(&path, definition.clone());
        } else {
            let mut candidates = self.candidates(Namespace::Action);
            candidates.extend(self.local_candidates(|ty| is_bare(call) && *ty == Type::Boolean));
            self.unknown_global(UNKNOWN_RULE, "rule or sequence", &path, candidates);
            self.abandon(call);
        }
        found
    }

    /// Checks what can be checked of a call whose callee is in error, and declares its outputs.
    fn abandon(&mut self, call: &ast::RuleCall) {
        let around = call.syntax().parent().and_then(ast::AllCall::cast);
        let outputs = call.outputs().or_else(|| around?.outputs());
        for target in outputs.iter().flat_map(ast::Outputs::targets) {
            self.target(&target);
        }
        for arg in arguments(call) {
            self.expr(Some(arg));
        }
    }

    fn call_of_rule(&mut self, call: &ast::RuleCall, rule: RuleId, results: Results) -> RuleCall {
        let signature = &self.scope.globals().rule(rule).signature;
        let returns = signature.returns.clone();
        let outputs = match results {
            Results::Single => self.sequence_outputs(call.outputs(), &returns, &signature.name),
            Results::Arrays(outputs) => {
                let arrays: Vec<_> =
                    returns.iter().map(|ty| Type::Array(ty.clone().into())).collect();
                self.sequence_outputs(outputs, &arrays, &signature.name)
            }
        };
        RuleCall {
            rule,
            args: self.call_arguments(call, signature, Definition::Rule(rule)),
            filters: self.filter_calls(&MatchType::Rule(rule), call.filters()),
            outputs,
            returns,
            test_only: call.is_test(),
            marked: call.is_break() && self.is_script(),
            loc: call.range(),
        }
    }

    fn sequence_call(&mut self, call: &ast::RuleCall, sequence: SequenceId) -> SequenceCall {
        let signature = self.scope.globals().sequence(sequence);
        let test = call.token("?").map(|mark| (mark.text_range(), "test for"));
        if let Some((range, verb)) = test.or(call.filters().next().map(|it| (it.range(), "filter")))
        {
            let message =
                format!("`{}` is a sequence, so it has no matches to {verb}", signature.name);
            self.error(CALL_FORM, range, message);
        }
        let outputs = self.sequence_outputs(call.outputs(), &signature.returns, &signature.name);
        let args = self.call_arguments(call, signature, Definition::Sequence(sequence));
        SequenceCall { sequence, args, outputs }
    }

    fn call_arguments(
        &mut self,
        call: &ast::RuleCall,
        signature: &Signature,
        callee: Definition,
    ) -> Vec<Expr> {
        let range = call.path().map_or(call.range(), |path| path.range());
        let range = call.arg_list().map_or(range, |args| range.cover(args.range()));
        self.arguments(arguments(call), &signature.params, &signature.name, range, callee)
    }

    pub(super) fn sequence_outputs(
        &mut self,
        outputs: Option<ast::Outputs>,
        types: &[Type],
        callee: &str,
    ) -> Vec<Target> {
        // A sequence converts nothing, so no statements have to follow the assignments.
        self.outputs(outputs, types, callee).0
    }

    fn graph_of_call(&mut self, call: &ast::RuleCall) -> Option<Expr> {
        let graph = self.path_expr(&call.receiver()?.path()?);
        Some(self.coerce(graph, &Type::Graph))
    }

    /// Turns `g.r(x)` into `in g { r(x) }`, but for the arguments, which belong to the outer graph.
    fn moved_into(
        &mut self,
        graph: Option<Expr>,
        mut kind: SequenceKind,
        loc: Loc,
    ) -> SequenceKind {
        let Some(graph) = graph else { return kind };
        let args = match &mut kind {
            SequenceKind::Rule(application) => &mut application.call.args[..],
            SequenceKind::Call(call) => &mut call.args[..],
            _ => &mut [],
        };
        let evaluate = |arg: &mut Expr| {
            let (ty, loc) = (arg.ty.clone(), arg.loc);
            let local = self.anonymous(ty.clone(), LocalKind::SequenceVariable, loc);
            let value = std::mem::replace(arg, Expr { kind: ExprKind::Local(local), ty, loc });
            Stmt { kind: StmtKind::Declare(local, Some(value)), loc }
        };
        let evaluations: Vec<_> = args.iter_mut().map(evaluate).collect();
        let kind = SequenceKind::InGraph(graph.into(), Sequence { kind, loc }.into());
        after(evaluations, Sequence { kind, loc }).kind
    }

    /// Older scripts write globals without `::`. Such a name counts only if it has been assigned
    /// to, so that a misspelt rule stays an error.
    fn is_variable(&self, path: &ast::Path, is_action: bool) -> bool {
        let Some(name) = path.as_single() else { return false };
        match self.find_local(name.text()) {
            Some(local) => !is_action || *self.local_type(local) == Type::Boolean,
            None => {
                !is_action
                    && (self.scope.variables.contains_key(name.text())
                        || self.mentions_of_global(name.text()).next().is_some())
            }
        }
    }

    fn warn_of_global_namesake(&mut self, path: &ast::Path) {
        let name = path.text();
        let Some(global) = self.mentions_of_global(&name).next() else { return };
        let message =
            format!("`{name}` is called here; the global of that name would be `::{name}`");
        self.report(
            Diagnostic::new(RULE_OR_GLOBAL, path.range(), message).label(global, "the global"),
        );
    }

    fn is_computation(&self, call: &ast::RuleCall, path: &ast::Path, is_action: bool) -> bool {
        if call.arg_list().is_none() || call.is_test() || call.filters().next().is_some() {
            return false;
        }
        let name = path.text();
        let Some(receiver) = call.receiver().and_then(|receiver| receiver.path()) else {
            let is_defined = |namespace| self.find(namespace, path).is_some();
            let is_routine = is_defined(Namespace::Procedure) || is_defined(Namespace::Function);
            return !is_action && (is_routine || !builtins::free(&name).is_empty());
        };
        let local = receiver.as_single().and_then(|name| self.find_local(name.text()));
        let is_container = local.is_some_and(|local| self.local_type(local).is_container());
        (is_container || !is_action) && !builtins::methods(&name).is_empty()
    }

    fn unbraced_call(&mut self, call: &ast::RuleCall, path: ast::Path) -> SequenceKind {
        self.warn_of_missing_braces(call.range());
        let receiver = call.receiver().and_then(|it| it.path()).map(|path| self.path_expr(&path));
        let plain = Call::plain(receiver, path, arguments(call), call.range());
        let (statements, result) = self.call_or_value(plain, call.outputs());
        SequenceKind::Compute { statements, result }
    }
}

fn arguments(call: &ast::RuleCall) -> Vec<ast::Expr> {
    call.arg_list().iter().flat_map(ast::ArgList::args).collect()
}

/// Whether the call is nothing but a name.
fn is_bare(call: &ast::RuleCall) -> bool {
    call.syntax().children().count() == 1 && !call.is_test()
}
