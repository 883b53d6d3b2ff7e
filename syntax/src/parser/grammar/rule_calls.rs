//! The ways to call rules: one match, all matches, several rules, queries.

use super::names::*;
use super::statements::{outputs, target};
use super::*;

pub(super) fn rule_call(p: &mut Parser) {
    p.build(RuleCall, |p| {
        outputs(p);
        rule_call_after_outputs(p);
    });
}

fn rule_call_after_outputs(p: &mut Parser) {
    while p.eat_any(&["%", "?"]) {}
    qualifier(p, Receiver);
    if p.at_name() || p.at("::") {
        path(p)
    } else {
        p.expected("a rule")
    }
    if p.at("(") {
        calls::arg_list(p, false);
    }
    filters(p);
}

/// A path and a dot before a name.
fn qualifier(p: &mut Parser, kind: SyntaxKind) {
    if p.after_path().is_some_and(|next| next.at(".")) {
        p.build(kind, |p| {
            path(p);
            p.eat(".");
        });
    }
}

pub(super) fn filters(p: &mut Parser) {
    while p.after("\\").is_some_and(|next| !next.at("<")) {
        p.build(Filter, |p| {
            p.eat("\\");
            qualifier(p, FilterClass);
            calls::call(p);
        });
    }
}

fn at_count(cursor: Cursor) -> bool {
    cursor
        .after("count")
        .and_then(|next| next.after_group("[", "]"))
        .is_some_and(|next| next.at("=>"))
}

/// Parses the children of a call of any kind, and gives that kind.
pub(super) fn any_call(p: &mut Parser) -> SyntaxKind {
    if p.at_all(&["[", "["]) || p.at_all(&["[", "for", "{"]) {
        return multi_call(p);
    }
    outputs(p);
    let is_count = at_count(p.cursor);
    if is_count {
        p.keyword();
    } else if p.at("$") {
        random(p);
    } else if !p.at("[") {
        rule_call_after_outputs(p);
        return RuleCall;
    }
    p.enclosed("[", "]", rule_call);
    if is_count {
        p.expect("=>");
        target(p);
    }
    AllCall
}

pub(super) fn random(p: &mut Parser) {
    let count = |p: &mut Parser| {
        if p.kind == Some(IntNumber) {
            p.build(Literal, Parser::bump)
        } else {
            p.build(PathExpr, path)
        }
    };
    p.build(Random, |p| {
        p.eat("$");
        p.eat("%");
        if p.at_name() || p.at("::") || p.kind == Some(IntNumber) {
            count(p);
            if p.eat(",") && !p.eat("*") {
                count(p);
            }
        }
    });
}

fn multi_call(p: &mut Parser) -> SyntaxKind {
    let is_prefixed = p.next().skipping("[").at_all(&["for", "{"]);
    p.enclosed("[", "]", |p| {
        if !p.at("[") {
            return rule_prefix(p);
        }
        p.enclosed("[", "]", |p| p.separated(if is_prefixed { rule_prefix } else { rule_call }));
        filters(p);
    });
    if is_prefixed { PrefixedSeq } else { MultiCall }
}

fn rule_prefix(p: &mut Parser) {
    p.build(RulePrefix, |p| {
        p.expect("for");
        p.enclosed("{", "}", |p| {
            rule_call(p);
            p.expect(";");
            sequences::sequence(p);
        });
    });
}

pub(super) fn query(p: &mut Parser) -> SyntaxKind {
    p.enclosed("[", "]", |p| {
        p.eat("?");
        if !p.at("[") {
            return rule_call(p);
        }
        p.enclosed("[", "]", |p| p.separated(rule_call));
        filters(p);
        if !p.at("\\") {
            return p.expected("the match class of the result, as in `\\<class C>`");
        }
        p.build(QueryClass, |p| {
            p.eat("\\");
            p.enclosed("<", ">", |p| {
                p.expect("class");
                path(p);
            });
        });
    });
    QueryExpr
}

pub(super) fn mapping(p: &mut Parser) -> SyntaxKind {
    p.enclosed("[", "]", |p| {
        p.eat(":");
        p.separated(rule_prefix);
        filters(p);
        p.expect(":");
    });
    MappingExpr
}
