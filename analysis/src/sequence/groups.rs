//! Constructs that match several rules before they rewrite, and queries.

use graphlet_syntax::{AstNode, ast};

use super::calls::Results;
use crate::body::BodyCx;
use crate::diagnostics::Diagnostic;
use crate::diagnostics::codes::sequences::{CALL_FORM, FILTER_SUBJECT};
use crate::ir::{
    Expr, ExprKind, GroupedRule, Loc, MatchClassId, MatchType, RuleApplication, RuleCall,
    RuleGroup, Selection, SequenceKind, SequenceQuery, SetChoice, Type,
};
use crate::scope::Definition;

impl BodyCx<'_> {
    /// `[[r, s]\C.f]`. Outside backtracking, each output collects an array.
    pub(super) fn multi_call(&mut self, multi: &ast::MultiCall, arrays: bool) -> Option<RuleGroup> {
        let rules = multi.calls().map(|call| {
            let results = if arrays { Results::Arrays(call.outputs()) } else { Results::Single };
            self.member_of_group(&call, results)
        });
        let rules = rules.collect();
        self.group(rules, multi.filters())
    }

    pub(super) fn prefixed_group(
        &mut self,
        parts: impl Iterator<Item = ast::RulePrefix>,
        filters: impl Iterator<Item = ast::Filter>,
    ) -> Option<RuleGroup> {
        let rules = parts.map(|part| {
            self.scoped(|cx| {
                let call = part.call().and_then(|call| cx.call_in_place(&call, Results::Single));
                let continuation = Some(cx.inner(part.body(), part.range()));
                Some(GroupedRule { call: call?, continuation })
            })
        });
        let rules = rules.collect();
        self.group(rules, filters)
    }

    fn member_of_group(&mut self, call: &ast::RuleCall, results: Results) -> Option<GroupedRule> {
        Some(GroupedRule { call: self.call_in_place(call, results)?, continuation: None })
    }

    /// A rule that is part of a larger construct, which works on one graph.
    fn call_in_place(&mut self, call: &ast::RuleCall, results: Results) -> Option<RuleCall> {
        self.forbid_graph(call);
        self.rule_call(call, results)
    }

    fn forbid_graph(&mut self, call: &ast::RuleCall) {
        if let Some(receiver) = call.receiver() {
            let error =
                Diagnostic::new(CALL_FORM, receiver.range(), "this call cannot name a graph");
            self.report(error.hint("put the whole construct inside `in graph { ... }`"));
        }
    }

    fn group(
        &mut self,
        rules: Vec<Option<GroupedRule>>,
        filters: impl Iterator<Item = ast::Filter>,
    ) -> Option<RuleGroup> {
        let mut checked = Vec::new();
        let mut classes = Vec::new();
        for filter in filters {
            let Some((class, loc)) = self.class_of_filter(&filter) else { continue };
            if !classes.contains(&class) {
                classes.push(class);
                self.expect_implementations(rules.iter().flatten(), class, loc);
            }
            checked.extend(self.filter_call(&MatchType::Class(class), &filter));
        }
        Some(RuleGroup { rules: rules.into_iter().collect::<Option<_>>()?, filters: checked })
    }

    fn class_of_filter(&mut self, filter: &ast::Filter) -> Option<(MatchClassId, Loc)> {
        let Some(class) = filter.class() else {
            let path = filter.path()?;
            let classes = |cx: &Self| cx.candidates(crate::scope::Namespace::MatchClass);
            if !self.completes(path.range(), &path.text(), classes) {
                let message = "a filter of several rules needs a match class";
                let hint = format!("write it as `\\Class.{}`", path.text());
                self.report(Diagnostic::new(FILTER_SUBJECT, path.range(), message).hint(hint));
            }
            return None;
        };
        self.match_class_at(&class.path()?)
    }

    fn match_class_at(&mut self, path: &ast::Path) -> Option<(MatchClassId, Loc)> {
        match self.matches_of(path, true)? {
            MatchType::Class(class) => Some((class, path.range())),
            _ => None,
        }
    }

    fn expect_implementations<'r>(
        &mut self,
        rules: impl IntoIterator<Item = &'r GroupedRule>,
        class: MatchClassId,
        loc: Loc,
    ) {
        let globals = self.scope.globals();
        let mut rules = rules.into_iter().map(|rule| rule.call.rule);
        if let Some(rule) = rules.find(|&rule| !globals.rule(rule).implements.contains(&class)) {
            let (name, class) =
                (&globals.rule(rule).signature.name, &globals.match_class(class).name);
            let message = format!("`{name}` does not implement the match class `{class}`");
            let error = Diagnostic::new(FILTER_SUBJECT, loc, message);
            self.report(error.label(Definition::Rule(rule), "defined here"));
        }
    }

    pub(super) fn backtrack(&mut self, seq: &ast::BacktrackSeq) -> Option<SequenceKind> {
        let group = match seq.head()? {
            ast::Seq::RuleCall(call) => {
                let rule = self.member_of_group(&call, Results::Single);
                self.group(vec![rule], std::iter::empty())
            }
            ast::Seq::MultiCall(multi) => self.multi_call(&multi, false),
            ast::Seq::PrefixedSeq(head) => self.prefixed_group(head.parts(), head.filters()),
            other => self.not_a_call(&other, "backtracking starts with a rule, or with `[[...]]`"),
        };
        let shared = seq.body().map(|body| self.sequence(&body).into());
        let group = group?;
        for rule in group.rules.iter().filter(|rule| rule.call.test_only) {
            self.error(
                CALL_FORM,
                rule.call.loc,
                "backtracking rewrites its rule, so it takes no `?`",
            );
        }
        Some(SequenceKind::Backtrack(group, shared))
    }

    fn not_a_call<T>(&mut self, seq: &ast::Seq, message: &str) -> Option<T> {
        if self.sequence(seq).kind != SequenceKind::Error {
            self.error(CALL_FORM, seq.range(), message);
        }
        None
    }

    pub(super) fn some_of(&mut self, seq: &ast::SomeSeq) -> Option<SequenceKind> {
        let rules = seq.calls().map(|call| match call {
            ast::Seq::RuleCall(call) => {
                let call = self.call_in_place(&call, Results::Single)?;
                Some(RuleApplication { call, selection: Selection::First })
            }
            ast::Seq::AllCall(all) => {
                self.forbid_graph(&all.call()?);
                self.all_call(&all)
            }
            other => self.not_a_call(&other, "expected a rule, `[rule]` or `$[rule]`"),
        });
        let rules: Vec<_> = rules.collect();
        let choice = match seq.random() {
            None => SetChoice::All,
            Some(_) if self.is_script() => SetChoice::OneRule,
            Some(_) => SetChoice::OneMatch,
        };
        Some(SequenceKind::SomeOf(choice, rules.into_iter().collect::<Option<_>>()?))
    }

    /// A rule query or a mapping clause.
    pub(crate) fn query(&mut self, expr: &ast::Expr) -> Expr {
        let checked = match expr {
            ast::Expr::QueryExpr(query) => self.rule_query(query),
            ast::Expr::MappingExpr(mapping) => self
                .prefixed_group(mapping.parts(), mapping.filters())
                .map(|group| (SequenceQuery::Mapping(group), Type::Graph)),
            _ => None,
        };
        checked.map_or(Expr::error(expr.range()), |(query, entry)| {
            Expr::new(ExprKind::Query(query.into()), Type::Array(entry.into()), expr.range())
        })
    }

    fn rule_query(&mut self, query: &ast::QueryExpr) -> Option<(SequenceQuery, Type)> {
        for outputs in query.calls().filter_map(|call| call.outputs()) {
            self.error(
                CALL_FORM,
                outputs.range(),
                "a query rewrites nothing, so it has no results",
            );
        }
        let rules =
            query.calls().map(|call| self.member_of_group(&call, Results::Single)).collect();
        let group = self.group(rules, query.filters())?;
        let matches = match query.class() {
            Some(class) => {
                let (class, loc) = self.match_class_at(&class.path()?)?;
                if !group.filters.iter().any(|filter| filter.matches == MatchType::Class(class)) {
                    self.expect_implementations(&group.rules, class, loc);
                }
                MatchType::Class(class)
            }
            // The parser has asked for the class.
            None if query.is_multi() => return None,
            None => MatchType::Rule(group.rules.first()?.call.rule),
        };
        Some((SequenceQuery::Matches(group), Type::Match(matches)))
    }
}
