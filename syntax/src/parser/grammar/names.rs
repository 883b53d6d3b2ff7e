//! Names, types and variable declarations.

use super::expressions::expr;
use super::*;

pub(super) const CONTAINERS: &[&str] = &["set", "map", "array", "deque"];
pub(super) const ARROW_STARTS: &[&str] = &["<-", "?-", "-"];
pub(super) const ARROW_ENDS: &[&str] = &["->", "-?", "-"];

fn identifier(p: &mut Parser, kind: SyntaxKind) {
    if p.at_name() { p.build(kind, Parser::bump) } else { p.expected("a name") }
}

/// A name being declared, with its annotations.
pub(super) fn name(p: &mut Parser) {
    identifier(p, Name);
    annotations(p);
}

pub(super) fn optional_name(p: &mut Parser) {
    if p.at_ident() {
        name(p);
    }
}

pub(super) fn name_ref(p: &mut Parser) {
    identifier(p, NameRef);
}

pub(super) fn annotations(p: &mut Parser) {
    if p.at("[") {
        p.build(Annotations, |p| p.delimited("[", "]", annotation));
    }
}

fn annotation(p: &mut Parser) {
    p.build(Annotation, |p| {
        name_ref(p);
        if p.eat("=") {
            expr(p);
        }
    });
}

pub(super) fn path(p: &mut Parser) {
    if !p.at_name() && !p.at("::") {
        return p.expected("a name");
    }
    p.build(Path, |p| {
        p.eat("::");
        name_ref(p);
        // In `x = y` followed by a line `::g = 1`, a `;` is missing.
        while !p.at_line_start() && p.eat("::") {
            name_ref(p);
        }
    });
}

pub(super) fn ty(p: &mut Parser) {
    match p.word() {
        word if CONTAINERS.contains(&word) && at_type_args(p.next()) => {
            p.build(ContainerType, |p| {
                p.keyword();
                p.nested(|p| {
                    p.enclosed("<", ">", |p| {
                        ty(p);
                        if word == "map" && p.expect(",") {
                            ty(p);
                        }
                    });
                });
            })
        }
        "match" if at_type_args(p.next()) => p.build(MatchType, |p| {
            p.keyword();
            p.enclosed("<", ">", |p| {
                class_or_action(p);
                if p.eat(".") {
                    name_ref(p);
                }
            });
        }),
        "typeof" if p.next().at("(") => p.build(TypeofType, |p| {
            p.keyword();
            p.enclosed("(", ")", path);
        }),
        _ if p.at_name() => p.build(PathType, path),
        _ => p.expected("a type"),
    }
}

pub(super) fn at_type_args(cursor: Cursor) -> bool {
    cursor.at("<") && !cursor.at("<-")
}

/// `r` or `class C`
pub(super) fn class_or_action(p: &mut Parser) {
    if p.at("class") && p.next().at_ident() {
        p.keyword();
    }
    path(p);
}

/// Whether `word` comes next as a modifier of a declared name.
fn at_modifier(cursor: Cursor, word: &str) -> bool {
    cursor.after(word).is_some_and(|next| {
        next.at_ident() && !next.at("in")
            || next.at("::")
            || word == "def" && next.at_any(ARROW_STARTS).is_some()
    })
}

pub(super) fn at_def(cursor: Cursor) -> bool {
    at_modifier(cursor, "def") && !cursor.next().at("--")
}

pub(super) fn at_var_or_ref(cursor: Cursor) -> bool {
    at_modifier(cursor, "var") || at_modifier(cursor, "ref")
}

pub(super) fn at_var_decl(cursor: Cursor) -> bool {
    let inside_arrow = cursor.at_any(ARROW_STARTS).map_or(cursor, |arrow| cursor.skipping(arrow));
    let after_name = inside_arrow.skipping("::").after_name();
    at_def(cursor)
        || at_var_or_ref(cursor)
        || after_name.is_some_and(|next| next.at(":") && !next.at(":>"))
}

pub(super) fn var_decl(p: &mut Parser) {
    declaration(p, false);
}

fn declaration(p: &mut Parser, is_parameter: bool) {
    p.build(VarDecl, |p| {
        if at_def(p.cursor) {
            p.keyword();
        }
        if at_var_or_ref(p.cursor) {
            p.keyword();
        }
        let is_edge = p.eat_any(ARROW_STARTS);
        p.eat("::");
        name(p);
        if p.expect(":") {
            ty(p);
        }
        if is_parameter {
            graphlets::exclusion(p);
        }
        if is_parameter && p.at("<") {
            p.build(InputType, |p| p.enclosed("<", ">", input_type));
        }
        if is_edge {
            arrow_end(p);
        }
    });
}

pub(super) fn arrow_end(p: &mut Parser) {
    if !p.eat_any(ARROW_ENDS) {
        p.expected("the end of the edge, such as `->`");
    }
}

fn input_type(p: &mut Parser) {
    if p.eat("null") {
        if p.eat("+") {
            ty(p);
        }
    } else {
        ty(p);
        if p.eat("+") {
            p.expect("null");
        }
    }
}

fn param_list(p: &mut Parser) {
    let parameters = |p: &mut Parser| {
        if !p.at(")") && !p.at("---") {
            p.separated(|p| declaration(p, true));
        }
    };
    p.build(ParamList, |p| {
        p.enclosed("(", ")", |p| {
            parameters(p);
            if p.eat("---") {
                parameters(p);
            }
        });
    });
}

pub(super) fn optional_param_list(p: &mut Parser) {
    if p.at("(") {
        param_list(p);
    }
}
