//! Expressions of all three languages.

use super::names::*;
use super::*;

const PRIMITIVES: &[&str] =
    &["boolean", "byte", "short", "int", "long", "float", "double", "string", "object"];

pub(in crate::parser) fn expr(p: &mut Parser) {
    p.nested(|p| {
        let mark = p.mark();
        binary_expr(p, 0);
        if p.eat("?") {
            expr(p);
            p.expect(":");
            expr(p);
            p.node(mark, ConditionalExpr);
        }
    });
}

/// The operator that comes next, and its precedence.
fn binary_operator(cursor: Cursor) -> Option<(&'static str, u8)> {
    let operator = match cursor.rest().as_bytes() {
        [b'|', b'|', ..] => ("||", 1),
        [b'&', b'&', ..] => ("&&", 2),
        [b'|', ..] => ("|", 3),
        [b'^', ..] => ("^", 4),
        [b'&', ..] => ("&", 5),
        [b'\\', ..] => ("\\", 6),
        [b'=', b'=', ..] => ("==", 7),
        [b'!', b'=', ..] => ("!=", 7),
        [b'~', b'~', ..] => ("~~", 7),
        [b'<', b'<', ..] => ("<<", 9),
        [b'>', b'>', b'>', ..] => (">>>", 9),
        [b'>', b'>', ..] => (">>", 9),
        [b'<', b'=', ..] => ("<=", 8),
        [b'>', b'=', ..] => (">=", 8),
        [b'<', ..] => ("<", 8),
        [b'>', ..] => (">", 8),
        [b'i', ..] => ("in", 8),
        [b'+', ..] => ("+", 10),
        [b'-', b'>', ..] => return None,
        [b'-', ..] if calls::at_yield_separator(cursor) => return None,
        [b'-', ..] => ("-", 10),
        [b'*', ..] => ("*", 11),
        [b'/', ..] => ("/", 11),
        [b'%', ..] => ("%", 11),
        _ => return None,
    };
    cursor.at(operator.0).then_some(operator)
}

/// Operators of one precedence form one flat node, so that a long sum is not a deep tree.
fn binary_expr(p: &mut Parser, weakest: u8) {
    let mark = p.mark();
    prefix_expr(p);
    while let Some((_, level)) = binary_operator(p.cursor).filter(|(_, level)| *level >= weakest) {
        while let Some((operator, _)) = binary_operator(p.cursor).filter(|(_, next)| *next == level)
        {
            p.eat(operator);
            p.nested(|p| binary_expr(p, level + 1));
        }
        p.node(mark, BinaryExpr);
    }
}

pub(super) fn prefix_expr(p: &mut Parser) {
    let mark = p.mark();
    let kind = if !p.at("->") && p.eat_any(&["!", "~", "-", "+"]) {
        PrefixExpr
    } else if at_cast(p.cursor) {
        p.enclosed("(", ")", ty);
        CastExpr
    } else {
        postfix_expr(p);
        return;
    };
    p.nested(prefix_expr);
    p.node(mark, kind);
}

pub(super) fn at_cast(cursor: Cursor) -> bool {
    let Some(inside) = cursor.after("(").filter(Cursor::at_ident) else { return false };
    let generic = if at_generic_type(inside) { inside.next().after_type_args() } else { None };
    let Some(operand) = generic.or_else(|| inside.after_path()).and_then(|next| next.after(")"))
    else {
        return false;
    };
    let is_surely_type = generic.is_some() || PRIMITIVES.contains(&inside.word());
    match operand.kind {
        None => false,
        Some(Punct) if operand.at("~~") || operand.at("->") => false,
        Some(Punct) => {
            operand.at_any(&["(", "::", "@", "!", "~", "[?", "[:"]).is_some() && !operand.at("[::")
                || is_surely_type && operand.at_any(&["-", "+", "[", "$"]).is_some()
        }
        Some(_) => !operand.at("in"),
    }
}

fn at_generic_type(cursor: Cursor) -> bool {
    CONTAINERS.contains(&cursor.word()) || cursor.at("match")
}

/// Gives the kind of the node that it made.
pub(super) fn postfix_expr(p: &mut Parser) -> SyntaxKind {
    let (mark, depth) = (p.mark(), p.depth);
    let mut kind = primary_expr(p);
    p.node(mark, kind);
    while kind != ErrorExpr && p.at_any(&[".", "["]).is_some() && p.deepen() {
        if !p.eat(".") {
            p.enclosed("[", "]", expr);
            kind = IndexExpr;
        } else if calls::at_method(p.cursor) {
            calls::call(p);
            kind = CallExpr;
        } else {
            name_ref(p);
            kind = FieldExpr;
        }
        p.node(mark, kind);
    }
    p.depth = depth;
    kind
}

pub(super) fn at_literal(cursor: Cursor) -> bool {
    matches!(cursor.kind, Some(IntNumber | FloatNumber | String))
        || matches!(cursor.word(), "true" | "false" | "null")
}

/// Parses the children of an expression, and gives its kind.
pub(super) fn primary_expr(p: &mut Parser) -> SyntaxKind {
    if at_literal(p.cursor) {
        if p.at_ident() {
            p.keyword()
        } else {
            p.bump()
        }
        return Literal;
    }
    let is_new = p.after("new").is_some_and(|next| next.at_ident() && !next.at("in"));
    if is_new || at_constructor(p.cursor) {
        return constructor(p, is_new);
    }
    if p.at_ident() || p.at("::") {
        if calls::at_function(p.cursor) {
            calls::call(p);
            return CallExpr;
        }
        path(p);
        return PathExpr;
    }
    match p.token_text() {
        "(" => {
            p.enclosed("(", ")", expr);
            ParenExpr
        }
        "@" => {
            p.eat_any(&["@@", "@"]);
            p.enclosed("(", ")", element_name);
            ByNameExpr
        }
        "$" => {
            p.eat("$");
            p.eat("%");
            p.enclosed("(", ")", expr);
            RandomExpr
        }
        "[" if p.next().at("?") => rule_calls::query(p),
        "[" if p.next().at(":") => rule_calls::mapping(p),
        _ => {
            p.expected("an expression");
            ErrorExpr
        }
    }
}

fn element_name(p: &mut Parser) {
    let word = p.skipping("$");
    let bare = word
        .rest()
        .find(|letter: char| !letter.is_alphanumeric() && letter != '_')
        .unwrap_or_default();
    if bare > 0 && word.rest()[bare..].trim_start_matches(' ').starts_with(')') {
        p.build(Literal, |p| p.bump_as(Bare, word.start + bare - p.start));
    } else {
        expr(p);
    }
}

/// A variable may be named `set`, and be compared with `<`.
fn at_constructor(cursor: Cursor) -> bool {
    at_generic_type(cursor)
        && cursor
            .next()
            .after_type_args()
            .is_some_and(|next| next.at_any(&["{", "[", "("]).is_some())
}

fn constructor(p: &mut Parser, is_new: bool) -> SyntaxKind {
    if is_new {
        p.keyword();
    }
    let container = p.at_any(CONTAINERS).filter(|_| p.next().at("<"));
    ty(p);
    match container {
        None if p.at("@") => init_list(p),
        None => calls::arg_list(p, false),
        Some(_) if p.at("(") => calls::arg_list(p, false),
        Some("map") => p.delimited("{", "}", |p| element(p, Some(true))),
        Some("set") => p.delimited("{", "}", expr),
        Some(_) => p.delimited("[", "]", expr),
    }
    if container.is_some() { ContainerExpr } else { NewExpr }
}

/// An element of a container, which may have to be a map's entry.
fn element(p: &mut Parser, is_entry: Option<bool>) {
    let mark = p.mark();
    expr(p);
    if is_entry.unwrap_or(p.at("->")) {
        p.expect("->");
        expr(p);
        p.node(mark, MapEntry);
    }
}

/// The value of an attribute in a class, where a container needs no type.
pub(super) fn initial_value(p: &mut Parser) {
    match p.token_text() {
        "{" => p.build(ContainerExpr, |p| p.delimited("{", "}", |p| element(p, None))),
        "[" => p.build(ContainerExpr, |p| p.delimited("[", "]", expr)),
        _ => expr(p),
    }
}

pub(super) fn init_list(p: &mut Parser) {
    p.build(InitList, |p| {
        p.eat("@");
        p.delimited("(", ")", |p| {
            p.build(AttributeInit, |p| {
                if !p.eat("$") {
                    name_ref(p);
                }
                p.expect("=");
                expr(p);
            });
        });
    });
}
