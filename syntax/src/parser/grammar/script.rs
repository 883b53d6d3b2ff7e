//! Cuts a script into commands, and finds the sequences and expressions in them.

use super::expressions::expr;
use super::sequences::sequence;
use super::*;
use crate::parser::cursor::{line_break, string, trivia};

/// Parses blank lines, at most one command, and its terminator.
pub(in crate::parser) fn command(p: &mut Parser) {
    while terminator(p) {}
    p.is_muted = false;
    if !p.at_end() {
        p.build(Command, command_body);
        terminator(p);
    }
}

fn terminator(p: &mut Parser) -> bool {
    p.flush_trivia();
    match line_break(p.rest()) {
        0 => return p.eat(";;"),
        length => p.bump_as(Whitespace, length),
    }
    true
}

fn at_terminator(cursor: Cursor) -> bool {
    cursor.at_end() || cursor.at(";;")
}

fn command_body(p: &mut Parser) {
    // A variable may have a command's name.
    let is_variable = p.next().at("=") || p.next().at(".") && p.next().start == p.end;
    match p.word() {
        "" if p.rest().starts_with('!') => return system_command(p),
        "external" if !is_variable => return system_command(p),
        _ if is_variable => {}
        "def" | "sequence" => items::sequence_def(p),
        "if" | "eval" => keyword_then(p, expr),
        "exec" | "xgrs" | "why" => keyword_then(p, sequence),
        "debug" | "validate" => prefixed(p),
        _ => {}
    }
    while !at_terminator(p.cursor) {
        word(p);
    }
}

fn system_command(p: &mut Parser) {
    let line = p.rest().split(['\n', '\r']).next().unwrap_or_default();
    p.bump_as(Bare, line.trim_end().len());
}

fn prefixed(p: &mut Parser) {
    let is_watch = p.next().at("on");
    let mut after_decision = false;
    p.keyword();
    p.eat("exitonfailure");
    match p.word() {
        "exec" | "xgrs" => return keyword_then(p, sequence),
        "eval" => return keyword_then(p, expr),
        _ => {}
    }
    while is_watch && !at_terminator(p.cursor) {
        if after_decision && p.at("if") {
            return keyword_then(p, expr);
        }
        after_decision = p.at("break") || p.at("continue");
        word(p);
    }
}

fn keyword_then(p: &mut Parser, production: fn(&mut Parser)) {
    let is_eval = p.at("eval");
    p.keyword();
    production(p);
    // GrShell overlooks these at the end of a line, so scripts have them.
    if p.at_any(&[";", ")"]).is_some() && is_eval && at_terminator(p.next()) {
        p.bump();
    }
    if !at_terminator(p.cursor) {
        p.expected("an operator or the end of the command");
        p.skip_while(|_, _| true);
    }
}

fn word(p: &mut Parser) {
    let rest = p.rest();
    if p.at_string() {
        // A path may end with a backslash, which then does not escape the quote.
        let (length, is_closed) = string(rest);
        let plain = rest[1..length].rfind(&rest[..1]).filter(|_| !is_closed);
        return p.bump_as(String, plain.map_or(length, |quote| quote + 2));
    }
    let ends = |at: usize| {
        let rest = &rest[at..];
        rest.starts_with(['"', '\'', '\n', '\r'])
            || rest.starts_with(";;")
            || trivia(rest, true).is_some()
    };
    let length = rest.char_indices().skip(1).map(|(at, _)| at).find(|at| ends(*at));
    p.bump_as(Bare, length.unwrap_or(rest.len()));
}
