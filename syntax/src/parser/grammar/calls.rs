//! Calls of functions and methods, and what they share with filters.

use super::expressions::expr;
use super::names::*;
use super::*;

const CLAUSES: &[&str] = &["StartWith", "AccumulateBy", "Accumulate", "By"];

pub(super) fn at_function(cursor: Cursor) -> bool {
    let generic = matches!(cursor.word(), "scan" | "tryscan" | "join")
        .then(|| cursor.next().after_type_args())
        .flatten();
    generic.or_else(|| cursor.after_path()).is_some_and(|next| next.at("("))
}

/// Whether the name after a `.` is called. `a.b < c` is a comparison unless a call follows the `>`.
pub(super) fn at_method(cursor: Cursor) -> bool {
    let Some(next) = cursor.after_path() else { return false };
    if next.at("(") || cursor.at("removeIf") && next.at("{") {
        return true;
    }
    let Some(after) = next.after_type_args() else { return false };
    // In `f(a.b < c, d > (e))` the comma separates arguments.
    let has_several = next.next().after_path().is_some_and(|first| first.at(","));
    after.at("{")
        || after.at_any(CLAUSES).is_some()
        || after.at("(") && (!has_several || after.next().at(")"))
}

pub(super) fn call(p: &mut Parser) {
    path(p);
    generics_and_clauses(p);
    arguments(p);
}

pub(super) fn generics_and_clauses(p: &mut Parser) {
    if !p.at("<") || p.at("<<") {
        return;
    }
    generic_args(p);
    while p.at_any(CLAUSES).is_some() {
        p.build(Clause, |p| {
            name_ref(p);
            if p.at("<") { generic_args(p) } else { lambda(p) }
        });
    }
}

/// A lambda or an argument list, if one follows.
pub(super) fn arguments(p: &mut Parser) {
    if p.at("(") {
        arg_list(p, false);
    } else if p.after("{").is_some_and(|next| at_var_decl(next) && next.skipping("::").at_ident()) {
        lambda(p);
    }
}

fn generic_args(p: &mut Parser) {
    p.build(GenericArgs, |p| p.enclosed("<", ">", |p| p.separated(ty)));
}

fn lambda(p: &mut Parser) {
    p.build(Lambda, |p| {
        p.enclosed("{", "}", |p| {
            while at_var_decl(p.cursor) {
                let mark = p.mark();
                var_decl(p);
                if p.eat(";") {
                    p.node(mark, LambdaArray);
                } else if !p.eat(",") {
                    p.expect("->");
                }
            }
            expr(p);
        });
    });
}

pub(super) fn at_yield_separator(cursor: Cursor) -> bool {
    cursor.after("---").is_some_and(|next| next.at("yield") || next.at(")"))
}

pub(super) fn arg_list(p: &mut Parser, may_yield: bool) {
    let mut has_yield = false;
    let mut arguments = |p: &mut Parser| {
        if p.at(")") || at_yield_separator(p.cursor) {
            return;
        }
        p.separated(|p| {
            if may_yield && statements::at_yield(p.cursor) {
                has_yield = true;
                return statements::target(p);
            }
            if has_yield {
                p.expected("`yield`, since the other arguments come first");
            }
            expr(p);
        });
    };
    p.build(ArgList, |p| {
        p.enclosed("(", ")", |p| {
            arguments(p);
            if may_yield && p.eat("---") {
                arguments(p);
            }
        });
    });
}
