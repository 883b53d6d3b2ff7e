//! The declarations of model files.

use super::expressions::{expr, initial_value};
use super::names::*;
use super::*;

const CLASS_MODIFIERS: &[&str] = &["abstract", "const", "arbitrary", "directed", "undirected"];

pub(super) fn item(p: &mut Parser) -> bool {
    let next = p.next();
    match (p.word(), next.word()) {
        ("node", "edge") => option(p, 2, &["unique", "graph"]),
        ("object", "class") => option(p, 2, &["unique"]),
        ("index", "unique") if !next.next().at("{") => option(p, 1, &["unique"]),
        ("index", _) => p.build(Index, |p| {
            p.keyword();
            name(p);
            p.enclosed("{", "}", expr);
        }),
        ("enum", _) => p.build(Enum, |p| {
            p.keyword();
            name(p);
            p.delimited("{", "}", enum_item);
        }),
        ("for", _) => p.build(ParallelOption, |p| {
            p.keyword();
            name_ref(p);
            if p.at("[") {
                annotations(p)
            } else {
                p.expected("`[parallelize=...]`")
            }
            p.semicolon();
        }),
        ("external", "function" | "procedure") => items::function(p),
        ("external", "class") | ("node" | "edge" | "class" | "transient", _) => class(p),
        ("external", _) => external_option(p),
        (word, _) if CLASS_MODIFIERS.contains(&word) => class(p),
        _ => return false,
    }
    true
}

fn option(p: &mut Parser, words: usize, last: &[&'static str]) {
    p.build(ModelOption, |p| {
        (0..words).for_each(|_| p.keyword());
        if !p.eat_any(last) {
            p.expected(&format!("`{}`", last.join("` or `")));
        }
        p.semicolon();
    });
}

fn external_option(p: &mut Parser) {
    p.build(ExternalOption, |p| {
        p.keyword();
        if p.eat("emit") {
            p.eat("graph");
        } else if !p.eat_any(&["copy", "~~", "==", "<"]) {
            p.expected("`class`, `function`, `procedure`, `emit`, `copy`, `~~` or `<`");
        }
        p.expect("class");
        p.semicolon();
    });
}

fn enum_item(p: &mut Parser) {
    p.build(EnumItem, |p| {
        name(p);
        if p.eat("=") {
            expr(p);
        }
    });
}

fn class(p: &mut Parser) {
    p.build(Class, |p| {
        while p.eat_any(CLASS_MODIFIERS) {}
        let is_edge = p.at("edge");
        p.eat_any(&["node", "edge", "transient", "external"]);
        p.expect("class");
        name(p);
        if p.at("<") {
            p.build(ExternalName, |p| p.enclosed("<", ">", external_name));
        }
        if p.eat("extends") {
            p.separated(path);
        }
        if p.at("connect") {
            if !is_edge {
                p.error("only an edge class has connection assertions");
            }
            p.keyword();
            p.separated(connection);
        }
        if !p.eat(";") {
            if !p.at("{") {
                p.expected("`;` or `{`");
            }
            p.braced(member);
        }
    });
}

fn external_name(p: &mut Parser) {
    while p.at_ident() {
        p.bump();
        if !p.eat(".") {
            return;
        }
    }
    p.expected("a name");
}

fn connection(p: &mut Parser) {
    p.build(Connection, |p| {
        if p.at_all(&["copy", "extends"]) {
            p.keyword();
            return p.keyword();
        }
        connection_end(p);
        if !p.eat_any(&["-->", "<-->", "<--", "?--?", "--", "->"]) {
            p.expected("`-->`, `<--`, `--` or `?--?`");
        }
        connection_end(p);
    });
}

fn connection_end(p: &mut Parser) {
    p.build(ConnectionEnd, |p| {
        path(p);
        if p.at("[") {
            sequences::bounds(p);
        }
    });
}

fn constructor_param(p: &mut Parser) {
    name_ref(p);
    if p.eat("=") {
        expr(p);
    }
}

fn member(p: &mut Parser) {
    let has_name = |cursor: Cursor| cursor.next().at_ident();
    let method = p.skipping("external");
    if method.at_any(&["function", "procedure"]).is_some() && has_name(method) {
        return items::function(p);
    }
    if !p.at_ident() {
        return p.expected("an attribute or a method");
    }
    let mark = p.mark();
    if p.next().at("(") {
        name_ref(p);
        p.delimited("(", ")", |p| p.build(AttributeInit, constructor_param));
        p.semicolon();
        return p.node(mark, Constructor);
    }
    if p.next().at("=") {
        name_ref(p);
        p.eat("=");
        initial_value(p);
        p.semicolon();
        return p.node(mark, AttributeInit);
    }
    let mut is_abstract = false;
    while p.at_any(&["abstract", "const"]).is_some() && has_name(p.cursor) {
        is_abstract |= p.at("abstract");
        p.keyword();
    }
    name(p);
    if (!is_abstract || p.at(":")) && p.expect(":") {
        ty(p);
    }
    if p.eat("=") {
        initial_value(p);
    }
    p.semicolon();
    p.node(mark, Attribute);
}
