//! Patterns and their rewrite parts.

use std::cell::Cell;

use super::expressions::expr;
use super::names::*;
use super::*;

const NESTED: &[&str] = &["negative", "independent", "iterated", "multiple", "optional"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PatternKind {
    Action,
    MatchClass,
    Nested,
}

pub(super) fn pattern(p: &mut Parser, kind: PatternKind) {
    p.build(Pattern, |p| {
        if p.open_brace() {
            pattern_body(p, kind, &["}"]);
            p.expect("}");
        }
    });
}

fn pattern_body(p: &mut Parser, kind: PatternKind, ends: &[&'static str]) {
    let has_rewrite = Cell::new(false);
    p.statements(
        |p| p.at_any(ends).is_some() || p.at_item(),
        |p| {
            if has_rewrite.take() {
                p.error("the rewrite part must come last in its pattern");
            }
            if at_rewrite(p.cursor) {
                rewrite(p);
                has_rewrite.set(true);
            } else if kind == PatternKind::Action && p.at_all(&["pattern", "{"]) {
                p.keyword();
                p.braced(|p| pattern_stmt(p, kind));
            } else {
                pattern_stmt(p, kind);
            }
        },
    );
}

/// Whether a keyword comes next that is followed by a body, perhaps after a name.
fn at_body(cursor: Cursor) -> bool {
    let next = cursor.next();
    let after_name = next.after_name().map(|next| next.after_group("[", "]").unwrap_or(next));
    after_name.unwrap_or(next).at("{")
}

fn pattern_stmt(p: &mut Parser, kind: PatternKind) {
    let next = if p.at_ident() { p.next() } else { p.cursor };
    match p.word() {
        word if NESTED.contains(&word) && at_body(p.cursor) => nested_pattern(p),
        "break" if NESTED.contains(&next.word()) => nested_pattern(p),
        "alternative" if at_body(p.cursor) => alternative(p),
        "iterated" if next.at_ident() => statements::iterated_filtering(p),
        "yield" if at_body(p.cursor) => eval_block(p),
        "if" if next.at("{") || next.at("(") => condition(p),
        "hom" if next.at("(") => element_list(p, Hom),
        "exact" | "induced" if next.at("(") => element_list(p, PatternModifier),
        "independent" if next.at("(") => p.build(TotalHom, |p| {
            p.keyword();
            p.enclosed("(", ")", |p| {
                name_ref(p);
                graphlets::exclusion(p);
            });
            p.semicolon();
        }),
        "pattern" | "patternpath" if next.at(";") => p.build(PatternLock, |p| {
            p.keyword();
            p.semicolon();
        }),
        "auto" if kind == PatternKind::MatchClass && next.at("(") => p.build(AutoMatchBody, |p| {
            p.keyword();
            p.enclosed("(", ")", |p| {
                ty(p);
                while p.eat("|") {
                    ty(p);
                }
            });
        }),
        "var" | "ref" if kind == PatternKind::MatchClass && at_var_or_ref(p.cursor) => {
            statements::def_stmt(p)
        }
        "eval" | "evalhere" if at_body(p.cursor) => {
            misplaced(p, "a `modify` or `replace` part", rewrite_stmt)
        }
        "delete" | "emit" | "exec" if next.at("(") => {
            misplaced(p, "a `modify` or `replace` part", rewrite_stmt)
        }
        "" if p.at("(") => group(p),
        "" if p.at("~") || p.at("&") => p.build(NestedPattern, |p| {
            p.bump();
            let mark = p.mark();
            if p.at("(") && cases(p, true) {
                p.node(mark, Alternative);
                p.node(mark, Pattern);
            } else if p.mark() == mark {
                p.expected("`(`");
            }
        }),
        _ => shared_stmt(p),
    }
}

/// Reports a statement of the other side of a rule, and skips it whole.
fn misplaced(p: &mut Parser, home: &str, stmt: fn(&mut Parser)) {
    p.error(&format!("`{}` belongs in {home}", p.word()));
    p.build(Error, stmt);
}

/// What both sides of a rule may hold.
fn shared_stmt(p: &mut Parser) {
    if at_def(p.cursor) {
        statements::def_stmt(p);
    } else if p.after("return").is_some_and(|next| next.at("(") || next.at(";")) {
        statements::return_stmt(p);
    } else if p.at("---") {
        p.build(Separator, |p| _ = p.eat("---"));
    } else {
        graphlets::graphlet_or_subpattern(p);
    }
}

fn element_list(p: &mut Parser, kind: SyntaxKind) {
    p.build(kind, |p| {
        p.keyword();
        p.enclosed("(", ")", |p| p.separated(name_ref));
        p.semicolon();
    });
}

fn condition(p: &mut Parser) {
    p.build(Condition, |p| {
        p.keyword();
        if p.at("(") {
            p.enclosed("(", ")", expr);
            return p.semicolon();
        }
        p.braced(|p| {
            expr(p);
            p.semicolon();
        });
    });
}

fn nested_pattern(p: &mut Parser) {
    p.build(NestedPattern, |p| {
        p.eat("break");
        p.keyword();
        optional_name(p);
        pattern(p, PatternKind::Nested);
        items::filter_declarations(p);
    });
}

fn alternative(p: &mut Parser) {
    p.build(Alternative, |p| {
        p.keyword();
        optional_name(p);
        p.braced(|p| {
            if !p.at_ident() && !p.at("{") {
                return p.expected("the name of a case");
            }
            p.build(AlternativeCase, |p| {
                name(p);
                pattern(p, PatternKind::Nested);
            });
        });
    });
}

fn at_bounds(cursor: Cursor) -> bool {
    cursor.at_any(&["*", "+", "?", "["]).is_some() && !cursor.at("?-")
}

/// `(a; | b;)`, `(a;)*`, `(a; | b;)*`
fn group(p: &mut Parser) {
    let mark = p.mark();
    let is_alternative = cases(p, false);
    if is_alternative {
        p.node(mark, Alternative);
    }
    if at_bounds(p.cursor) {
        if is_alternative {
            p.node(mark, Pattern);
        }
        sequences::bounds(p);
        items::filter_declarations(p);
        p.node(mark, NestedPattern);
    }
}

/// Parses patterns in parentheses, and tells whether it made cases of them.
fn cases(p: &mut Parser, has_prefix: bool) -> bool {
    p.eat("(");
    let mut is_alternative = false;
    loop {
        let mark = p.mark();
        p.build(Pattern, |p| pattern_body(p, PatternKind::Nested, &[")", "|", "||", "}"]));
        is_alternative |= !p.after(")").is_some_and(|next| has_prefix || at_bounds(next));
        if is_alternative {
            p.node(mark, AlternativeCase);
        }
        if p.token_text() != "|" {
            p.expect(")");
            return is_alternative;
        }
        p.bump();
    }
}

fn eval_block(p: &mut Parser) {
    p.build(EvalBlock, |p| {
        p.keyword();
        optional_name(p);
        statements::block(p);
    });
}

fn at_rewrite(cursor: Cursor) -> bool {
    match cursor.word() {
        "modify" | "replace" => at_body(cursor) || cursor.next().at("("),
        _ => cursor.at("{+") || cursor.at("{-"),
    }
}

fn rewrite(p: &mut Parser) {
    p.build(Rewrite, |p| {
        if p.eat_any(&["{+", "{-"]) {
            p.statements(|p| p.at("}") || p.at_item(), rewrite_stmt);
            p.expect("}");
        } else {
            p.keyword();
            optional_name(p);
            optional_param_list(p);
            p.braced(rewrite_stmt);
        }
    });
}

fn rewrite_stmt(p: &mut Parser) {
    let next = if p.at_ident() { p.next() } else { p.cursor };
    let call = |p: &mut Parser, kind, callee: fn(&mut Parser)| {
        p.build(kind, |p| {
            callee(p);
            calls::arg_list(p, kind == SubpatternRewrite);
            p.semicolon();
        });
    };
    match p.word() {
        "eval" | "evalhere" if at_body(p.cursor) => eval_block(p),
        "delete" if next.at("(") => element_list(p, Delete),
        "exec" if next.at("(") => statements::exec_stmt(p),
        "emit" | "emitdebug" | "emithere" | "emitheredebug" if next.at("(") => {
            call(p, Emit, |p| p.keyword())
        }
        "if" | "yield" | "alternative" | "negative" | "independent" | "iterated" | "multiple"
        | "optional"
            if at_body(p.cursor) =>
        {
            misplaced(p, "the pattern, before its rewrite part", |p| {
                pattern_stmt(p, PatternKind::Nested)
            });
        }
        "iterated" | "multiple" | "optional" | "alternative" | "pattern" if next.at_ident() => {
            p.build(RewriteOrder, |p| {
                p.keyword();
                name_ref(p);
                p.semicolon();
            });
        }
        word if !word.is_empty() && word != "return" && next.at("(") => {
            call(p, SubpatternRewrite, name_ref)
        }
        _ => shared_stmt(p),
    }
}
