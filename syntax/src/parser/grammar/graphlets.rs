//! Nodes, edges and subpatterns, as patterns and rewrite parts write them.

use super::expressions::{expr, init_list};
use super::names::*;
use super::*;

/// The cursor after the `:` of a declaration whose name is optional.
fn after_colon(cursor: Cursor) -> Option<Cursor> {
    let next = cursor.after_name().unwrap_or(cursor);
    next.after_group("[", "]").unwrap_or(next).after(":")
}

fn at_edge(cursor: Cursor) -> bool {
    cursor.skipping("!").at_any(ARROW_STARTS).is_some()
}

fn at_node(cursor: Cursor) -> bool {
    cursor.at_ident() || cursor.at(".") || after_colon(cursor).is_some()
}

/// Parses a graphlet or the use of a subpattern, if one starts here.
pub(super) fn graphlet_or_subpattern(p: &mut Parser) {
    let called = after_colon(p.cursor).filter(|ty| !ty.at("typeof")).and_then(Cursor::after_path);
    if called.is_some_and(|next| next.at("(") && !next.at_line_start()) {
        p.build(SubpatternUse, |p| {
            optional_name(p);
            annotations(p);
            p.eat(":");
            path(p);
            calls::arg_list(p, true);
            p.semicolon();
        });
    } else if at_node(p.cursor) || at_edge(p.cursor) {
        p.build(Graphlet, graphlet);
    }
}

fn graphlet(p: &mut Parser) {
    if at_node(p.cursor) {
        node(p);
    }
    while at_edge(p.cursor) {
        edge(p);
        if !at_node(p.cursor) {
            break;
        }
        node(p);
    }
    p.semicolon();
}

fn node(p: &mut Parser) {
    p.build(GraphletNode, |p| if p.eat(".") { annotations(p) } else { element(p) });
}

fn edge(p: &mut Parser) {
    p.build(GraphletEdge, |p| {
        p.eat("!");
        let start = p.at_any(ARROW_STARTS);
        p.eat_any(ARROW_STARTS);
        element(p);
        if p.at_any(ARROW_ENDS).is_some_and(|end| (end == "-?") != (start == Some("?-"))) {
            p.error("an edge of arbitrary direction has a `?` at both ends: `?--?`");
        }
        arrow_end(p);
        p.eat("!");
    });
}

fn element(p: &mut Parser) {
    if after_colon(p.cursor).is_some() {
        p.build(ElementDecl, element_decl);
    } else if p.at_ident() {
        name_ref(p);
    }
}

fn element_decl(p: &mut Parser) {
    optional_name(p);
    annotations(p);
    p.expect(":");
    if p.at_any(&["copy", "clone"]).is_some() && at_type_args(p.next()) {
        p.build(CopyOf, |p| {
            p.keyword();
            p.enclosed("<", ">", name_ref);
        });
    } else {
        ty(p);
    }
    exclusion(p);
    if at_type_args(p.cursor) {
        p.build(Retype, |p| p.enclosed("<", ">", |p| p.separated(name_ref)));
    }
    if p.at("{") && !p.at("{+") && !p.at("{-") {
        element_source(p);
    }
    if p.at("@") {
        init_list(p);
    }
}

pub(super) fn exclusion(p: &mut Parser) {
    if !p.at("\\") {
        return;
    }
    p.build(Exclusion, |p| {
        p.eat("\\");
        let is_list = p.eat("(");
        ty(p);
        while is_list && p.eat("+") {
            ty(p);
        }
        if is_list {
            p.close(")");
        }
    });
}

fn element_source(p: &mut Parser) {
    let inside = p.next();
    if inside.at("@") {
        p.build(NameAccess, |p| {
            p.enclosed("{", "}", |p| {
                p.eat("@");
                p.enclosed("(", ")", expr);
            });
        });
    } else if inside.at_all(&["unique", "["]) {
        p.build(UniqueAccess, |p| {
            p.enclosed("{", "}", |p| {
                p.keyword();
                p.enclosed("[", "]", expr);
            });
        });
    } else if inside.after_path().is_some_and(|next| next.at("==") || next.at("(")) {
        index_access(p);
    } else {
        p.build(StorageAccess, |p| p.enclosed("{", "}", expr));
    }
}

pub(super) fn index_access(p: &mut Parser) {
    p.build(IndexAccess, |p| {
        p.enclosed("{", "}", |p| {
            if !p.next().at("(") {
                return index_bound(p, &["=="]);
            }
            if !p.eat_any(&["ascending", "descending", "multiple"]) {
                p.expected("`ascending`, `descending` or `multiple`");
                p.bump();
            }
            p.delimited("(", ")", |p| index_bound(p, &["<=", ">=", "<", ">"]));
        });
    });
}

fn index_bound(p: &mut Parser, operators: &[&'static str]) {
    p.build(IndexBound, |p| {
        path(p);
        if p.eat_any(operators) {
            expr(p);
        } else if operators == ["=="] {
            p.expected("`==`");
        }
    });
}
