//! Statements, and the computations of sequences.

use super::expressions::{expr, postfix_expr};
use super::names::*;
use super::*;

pub(super) fn block(p: &mut Parser) {
    p.build(Block, |p| p.braced(stmt));
}

fn stmt(p: &mut Parser) {
    let next = if p.at_ident() { p.next() } else { p.cursor };
    match p.word() {
        "def" if at_def(p.cursor) => def_stmt(p),
        "if" if next.at("(") || next.at("{") => if_stmt(p),
        "switch" if next.at("(") => p.build(SwitchStmt, |p| {
            keyword_and_condition(p);
            p.braced(switch_case);
        }),
        word @ ("while" | "lock") if next.at("(") => {
            p.build(if word == "lock" { LockStmt } else { WhileStmt }, |p| {
                keyword_and_condition(p);
                block(p);
            })
        }
        "do" if next.at("{") => p.build(DoWhileStmt, |p| {
            p.keyword();
            block(p);
            if p.at("while") {
                keyword_and_condition(p)
            } else {
                p.expected("`while`")
            }
            p.eat(";");
        }),
        "for" if next.at("(") => p.build(ForStmt, |p| {
            p.keyword();
            p.enclosed("(", ")", for_header);
            block(p);
        }),
        "exec" if next.at("(") => exec_stmt(p),
        "return" if next.at_any(&[".", "=", "["]).is_none() => return_stmt(p),
        word @ ("break" | "continue") if next.at_any(&[".", "=", "["]).is_none() => {
            p.build(if word == "break" { BreakStmt } else { ContinueStmt }, |p| {
                p.keyword();
                p.semicolon();
            });
        }
        "iterated" if next.at_ident() => iterated_filtering(p),
        "auto" if next.at("(") => p.build(ExprStmt, |p| {
            expr(p);
            p.eat(";");
        }),
        _ if p.at_ident() || p.at("::") || p.at("(") => {
            let mark = p.mark();
            let kind = assignment_or_call(p, false);
            p.semicolon();
            p.node(mark, kind);
        }
        _ => {}
    }
}

fn keyword_and_condition(p: &mut Parser) {
    p.keyword();
    p.enclosed("(", ")", expr);
}

fn if_stmt(p: &mut Parser) {
    p.build(IfStmt, |p| {
        loop {
            p.build(IfBranch, |p| {
                keyword_and_condition(p);
                block(p);
            });
            if !p.eat("else") {
                return;
            }
            if !p.at("if") {
                return block(p);
            }
        }
    });
}

fn switch_case(p: &mut Parser) {
    if !p.at("case") && !p.at("else") {
        return p.expected("`case` or `else`");
    }
    p.build(SwitchCase, |p| {
        if p.eat("case") {
            expr(p)
        } else {
            p.keyword()
        }
        block(p);
    });
}

pub(super) fn for_header(p: &mut Parser) {
    p.build(ForHeader, |p| {
        target(p);
        if p.eat("->") {
            target(p);
        }
        if p.at(";") || !p.expect("in") {
            return;
        }
        if p.at("{") {
            graphlets::index_access(p);
        } else if p.after("[").is_some_and(|next| !next.at("?") && !next.at(":")) {
            p.build(ForRange, |p| {
                p.enclosed("[", "]", |p| {
                    expr(p);
                    p.expect(":");
                    expr(p);
                });
            });
        } else {
            expr(p);
        }
    });
}

pub(super) fn def_stmt(p: &mut Parser) {
    let at_yield_init = |p: &Parser| p.at_all(&["=", "yield", "("]);
    p.build(DefStmt, |p| {
        var_decl(p);
        if !at_yield_init(p) && p.eat("=") {
            expr(p);
        }
        if at_yield_init(p) {
            p.build(YieldInit, |p| {
                p.eat("=");
                keyword_and_condition(p);
            });
        }
        p.semicolon();
    });
}

pub(super) fn return_stmt(p: &mut Parser) {
    p.build(ReturnStmt, |p| {
        p.keyword();
        if !p.at(";") {
            p.delimited("(", ")", expr);
        }
        p.semicolon();
    });
}

pub(super) fn exec_stmt(p: &mut Parser) {
    p.build(ExecStmt, |p| {
        p.keyword();
        p.long_group("(", ")", sequences::sequence);
        p.semicolon();
    });
}

pub(super) fn iterated_filtering(p: &mut Parser) {
    p.build(IteratedFiltering, |p| {
        p.keyword();
        name_ref(p);
        rule_calls::filters(p);
        p.semicolon();
    });
}

pub(super) fn at_yield(cursor: Cursor) -> bool {
    cursor.after("yield").is_some_and(|next| next.at_ident() && !next.at("in") || next.at("::"))
}

pub(super) fn target(p: &mut Parser) {
    p.build(Target, |p| {
        if at_yield(p.cursor) {
            p.keyword();
        }
        if at_var_decl(p.cursor) {
            var_decl(p);
        } else if p.at_string() && p.in_script {
            p.build(PathExpr, path);
        } else {
            p.nested(|p| _ = postfix_expr(p));
        }
    });
}

pub(super) fn at_outputs(cursor: Cursor) -> bool {
    cursor.after_group("(", ")").is_some_and(|next| next.at("="))
}

pub(super) fn outputs(p: &mut Parser) {
    if at_outputs(p.cursor) {
        p.build(Outputs, |p| {
            p.enclosed("(", ")", |p| p.separated(target));
            p.expect("=");
        });
    }
}

pub(super) fn result_target(p: &mut Parser) -> bool {
    let Some(arrow) = p.at_any(&["=>", "|>", "&>"]) else { return false };
    p.build(ResultTarget, |p| {
        p.eat(arrow);
        target(p);
    });
    true
}

/// Parses the children of a simple statement, and gives its kind.
fn assignment_or_call(p: &mut Parser, in_sequence: bool) -> SyntaxKind {
    const OPERATORS: &[&str] = &["=", "|=", "&=", "\\=", "+="];
    if at_outputs(p.cursor) {
        outputs(p);
        expr(p);
        return ExprStmt;
    }
    let mut is_first = true;
    loop {
        let mark = p.mark();
        if in_sequence && at_yield(p.cursor) {
            target(p);
        } else if in_sequence && at_var_decl(p.cursor) {
            var_decl(p);
            if is_first && !p.at("=") {
                return DefStmt;
            }
            p.node(mark, Target);
        } else if in_sequence {
            expr(p);
            if p.at_any(OPERATORS).is_none() {
                return if is_first { ExprStmt } else { AssignStmt };
            }
            p.node(mark, Target);
        } else {
            if at_yield(p.cursor) {
                p.keyword();
            }
            let is_call = postfix_expr(p) == CallExpr;
            if p.at_any(OPERATORS).is_none() {
                if p.at(":") {
                    p.error("a declaration starts with `def`, as in `def var x:int;`");
                } else if !is_call {
                    p.expected("`=` or `(`");
                }
                return ExprStmt;
            }
            p.node(mark, Target);
        }
        if !p.eat_any(OPERATORS) {
            p.expected("`=`");
        }
        if !in_sequence {
            expr(p);
            result_target(p);
            return AssignStmt;
        }
        is_first = false;
    }
}

/// `{ a = 1; f(); { result } }`
pub(super) fn computation_block(p: &mut Parser) {
    p.build(Block, |p| {
        p.enclosed("{", "}", |p| {
            loop {
                computation(p);
                if !p.eat(";") || p.at("}") {
                    break;
                }
            }
        });
    });
}

fn computation(p: &mut Parser) {
    let mark = p.mark();
    if p.at("{") {
        p.enclosed("{", "}", expr);
        return p.node(mark, ResultStmt);
    }
    let kind = assignment_or_call(p, true);
    p.node(mark, kind);
}
