//! Sequences, in scripts and in rule files alike.

use super::expressions::{at_cast, at_literal, expr, postfix_expr, prefix_expr, primary_expr};
use super::names::*;
use super::statements::{at_outputs, at_yield, outputs, target};
use super::*;

const OPERATORS: &[(&str, u8)] =
    &[("<;", 1), (";>", 1), ("||", 2), ("&&", 3), ("|", 4), ("^", 5), ("&", 6)];

pub(in crate::parser) fn sequence(p: &mut Parser) {
    binary_seq(p, 0);
}

fn braced_sequence(p: &mut Parser) {
    p.enclosed("{", "}", sequence);
}

fn after_random(cursor: Cursor) -> Cursor {
    cursor.after("$").map_or(cursor, |next| next.skipping("%"))
}

fn operator(cursor: Cursor) -> Option<(&'static str, u8)> {
    let cursor = after_random(cursor);
    OPERATORS.iter().copied().find(|(text, _)| cursor.at(text))
}

/// Operators of one precedence form one flat node, so that a long sequence is not a deep tree.
fn binary_seq(p: &mut Parser, weakest: u8) {
    p.nested(|p| {
        let mark = p.mark();
        term(p);
        while let Some((_, level)) = operator(p.cursor).filter(|(_, level)| *level >= weakest) {
            while let Some((text, _)) = operator(p.cursor).filter(|(_, next)| *next == level) {
                p.build(SeqOperator, |p| {
                    if p.eat("$") {
                        p.eat("%");
                    }
                    p.eat(text);
                });
                binary_seq(p, level + 1);
            }
            p.node(mark, BinarySeq);
        }
    });
}

fn term(p: &mut Parser) {
    let mark = p.mark();
    negation(p);
    if statements::result_target(p) {
        p.node(mark, ResultAssignSeq);
    }
}

fn negation(p: &mut Parser) {
    let mark = p.mark();
    if p.eat("!") {
        p.nested(negation);
        return p.node(mark, NotSeq);
    }
    let kind = factor(p);
    p.node(mark, kind);
    if kind != ErrorSeq && p.at_any(&["*", "+", "["]).is_some() {
        bounds(p);
        p.node(mark, RepeatSeq);
    }
}

pub(super) fn bounds(p: &mut Parser) {
    p.build(Bounds, |p| {
        if p.eat_any(&["*", "+", "?"]) {
            return;
        }
        p.enclosed("[", "]", |p| {
            if p.at("*") || p.at_all(&["+", "]"]) {
                return p.bump();
            }
            expr(p);
            if p.eat(":") && !p.eat("*") {
                expr(p);
            }
        });
    });
}

/// Parses the children of a sequence without operators, and gives its kind.
fn factor(p: &mut Parser) -> SyntaxKind {
    let next = p.next();
    match p.token_text() {
        "if" if next.at("{") => if_seq(p),
        "for" if next.at("{") => {
            p.keyword();
            p.enclosed("{", "}", |p| {
                statements::for_header(p);
                p.expect(";");
                sequence(p);
            });
            ForSeq
        }
        "lock" if next.after_group("(", ")").is_some_and(|next| next.at("{")) => {
            p.keyword();
            p.enclosed("(", ")", expr);
            braced_sequence(p);
            LockSeq
        }
        "in" if next.at_ident() || next.at("::") || next.at("(") || next.at("@") => in_graph(p),
        "parallel" if next.at("in") || next.at("array") || at_outputs(next) => {
            p.keyword();
            p.eat("array");
            outputs(p);
            p.build(InGraphSeq, |p| _ = in_graph(p));
            while p.at_all(&[",", "in"]) {
                p.eat(",");
                p.build(InGraphSeq, |p| _ = in_graph(p));
            }
            ParallelSeq
        }
        "(" if !at_outputs(p.cursor) => parenthesized(p, "(", ")", ParenSeq),
        "<" if p.at("<<") => backtrack(p),
        "<" if p.at("<:") && !p.at("<::") => parenthesized(p, "<:", ":>", InsertionSeq),
        "<" if p.at("<") => parenthesized(p, "<", ">", TransactionSeq),
        ">" if p.eat(">:<") => InsertionSeq,
        "/" => parenthesized(p, "/", "/", PauseSeq),
        "{" | "$" if after_random(p.cursor).at_all(&["{", "<"]) => some(p),
        "$" if operator(p.cursor).is_some() || after_random(p.cursor).at(".") => choice(p),
        "{" | "%" if p.skipping("%").at("{") => {
            p.eat("%");
            statements::computation_block(p);
            ComputationSeq
        }
        _ => simple_factor(p),
    }
}

fn parenthesized(p: &mut Parser, open: &str, close: &str, kind: SyntaxKind) -> SyntaxKind {
    p.enclosed(open, close, sequence);
    kind
}

/// Assignments, variables and calls.
fn simple_factor(p: &mut Parser) -> SyntaxKind {
    let after_path = p.after_path();
    if at_yield(p.cursor) || at_var_decl(p.cursor) || after_path.is_some_and(|next| next.at("=")) {
        target(p);
        if p.eat("=") {
            assigned_value(p);
        }
        return AssignSeq;
    }
    if at_bare_computation(p.cursor) {
        p.build(Block, bare_computation);
        return ComputationSeq;
    }
    let value = p.skipping("%");
    let is_global =
        value.at("::") && !value.after_path().is_some_and(|next| next.at(".") || next.at("("));
    if is_global || value.at("true") || value.at("false") {
        p.eat("%");
        let mark = p.mark();
        let kind = primary_expr(p);
        p.node(mark, kind);
        return ExprSeq;
    }
    if after_path.is_some() || p.at_any(&["(", "[", "$", "%", "?"]).is_some() {
        return rule_calls::any_call(p);
    }
    p.expected("a sequence");
    ErrorSeq
}

fn assigned_value(p: &mut Parser) {
    if p.at("(") && !at_cast(p.cursor) {
        return p.build(ParenSeq, |p| p.enclosed("(", ")", sequence));
    }
    if p.at("%") && at_literal(p.next()) {
        p.eat("%");
    }
    // Brackets after a constant repeat the assignment.
    if at_literal(p.cursor) {
        let mark = p.mark();
        let kind = primary_expr(p);
        return p.node(mark, kind);
    }
    prefix_expr(p);
}

/// Older scripts write `n.a = 1`, `a[0] = 1`, `n.visited[f]`, `x in s` and `def(x)` without braces.
fn at_bare_computation(cursor: Cursor) -> bool {
    let Some(next) = cursor.after_path() else { return false };
    let member = next.after(".").filter(Cursor::at_ident);
    cursor.at("def") && next.at("(")
        || next.at_any(&["in", "==", "!="]).is_some()
        || member.is_some_and(|member| {
            member.at("visited") || member.next().at_any(&["=", ".", "==", "!="]).is_some()
        })
        || next.after_group("[", "]").is_some_and(|next| next.at("="))
}

fn bare_computation(p: &mut Parser) {
    let mark = p.mark();
    postfix_expr(p);
    if p.at("=") {
        p.node(mark, Target);
        p.eat("=");
        prefix_expr(p);
        return p.node(mark, AssignStmt);
    }
    if p.eat_any(&["in", "==", "!="]) {
        prefix_expr(p);
        p.node(mark, BinaryExpr);
    }
    p.node(mark, ResultStmt);
}

fn if_seq(p: &mut Parser) -> SyntaxKind {
    p.keyword();
    p.enclosed("{", "}", |p| {
        sequence(p);
        p.expect(";");
        sequence(p);
        if p.eat(";") {
            sequence(p);
        }
    });
    IfSeq
}

fn in_graph(p: &mut Parser) -> SyntaxKind {
    p.expect("in");
    expr(p);
    if p.eat(",") {
        expr(p);
    }
    braced_sequence(p);
    InGraphSeq
}

fn backtrack(p: &mut Parser) -> SyntaxKind {
    p.enclosed("<<", ">>", |p| {
        let mark = p.mark();
        let head = rule_calls::any_call(p);
        p.node(mark, head);
        if head != PrefixedSeq {
            if !p.eat_any(&[";;", ";"]) {
                p.expected("`;;`");
            }
            sequence(p);
        }
    });
    BacktrackSeq
}

fn some(p: &mut Parser) -> SyntaxKind {
    if p.at("$") {
        rule_calls::random(p);
    }
    let call = |p: &mut Parser| {
        let mark = p.mark();
        let kind = rule_calls::any_call(p);
        p.node(mark, kind);
    };
    p.enclosed("{", "}", |p| p.enclosed("<", ">", |p| p.separated(call)));
    SomeSeq
}

fn choice(p: &mut Parser) -> SyntaxKind {
    p.eat("$");
    p.eat("%");
    let is_weighted = p.eat(".");
    if !is_weighted && !p.eat_any(&["||", "&&", "|", "&"]) {
        p.expected("`|`, `&`, `||` or `&&`");
    }
    let one = |p: &mut Parser| {
        if is_weighted && matches!(p.kind, Some(FloatNumber | IntNumber)) {
            p.build(Literal, Parser::bump);
        } else if is_weighted {
            p.expected("a weight such as `0.5`");
        }
        sequence(p);
    };
    p.enclosed("(", ")", |p| p.separated(|p| p.build(Choice, one)));
    ChoiceSeq
}
