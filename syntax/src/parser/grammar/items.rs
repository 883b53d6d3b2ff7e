//! Files, and the declarations of rule files.

use super::names::*;
use super::patterns::{PatternKind, pattern};
use super::*;
use crate::Language;

const ACTION_MODIFIERS: &[&str] = &["exact", "induced", "dpo", "dangling", "identification"];

pub(in crate::parser) fn item(p: &mut Parser) {
    let in_model = p.language == Language::Model;
    match p.word() {
        "using" => using(p),
        "" if p.at("#using") => directive(p, "#using", Using),
        "" if p.at("#include") => include(p),
        "package" => p.build(Package, |p| {
            p.keyword();
            name(p);
            if p.open_brace() {
                p.statements(|p| p.at("}"), item);
                p.expect("}");
            }
        }),
        "model" if in_model => header(p),
        "actions" if !in_model => header(p),
        _ if in_model && model::item(p) => {}
        _ if !in_model && rule_file_item(p) => {}
        _ => {
            p.expected(if in_model {
                "a declaration such as `node class`, `edge class` or `enum`"
            } else {
                "a declaration such as `rule`, `test`, `pattern` or `function`"
            });
            skip_to_item(p);
        }
    }
}

/// After a stray `}` the rest of a body follows, which gets no more errors.
fn skip_to_item(p: &mut Parser) {
    let start = p.start;
    p.skip_while(|p, braces| {
        let at_keyword =
            p.at_any(&["#", "external", "filter", "abstract", "class", "index"]).is_some();
        let at_boundary =
            braces == 0 && (p.at_line_start() && at_keyword || p.depth > 1 && p.at("}"));
        p.start == start
            || !(at_boundary
                || p.at_item()
                || p.at_any(ACTION_MODIFIERS).is_some() && p.next().at_ident())
    });
}

fn rule_file_item(p: &mut Parser) -> bool {
    let after_external = p.skipping("external");
    match after_external.word() {
        "filter" => filter_function(p),
        "sequence" => sequence_def(p),
        "function" | "procedure" => function(p),
        _ if p.at("external") => return false,
        "pattern" => subpattern(p),
        "match" => p.build(MatchClass, |p| {
            p.keyword();
            p.expect("class");
            name(p);
            pattern(p, PatternKind::MatchClass);
            filter_declarations(p);
        }),
        word if word == "rule" || word == "test" || ACTION_MODIFIERS.contains(&word) => action(p),
        _ if at_global(p.cursor) => p.build(Global, |p| {
            var_decl(p);
            p.semicolon();
        }),
        _ => return false,
    }
    true
}

fn at_global(cursor: Cursor) -> bool {
    let prefix = cursor.at_any(ARROW_STARTS).or(cursor.at_any(&["var", "ref"]));
    prefix.map_or(cursor, |prefix| cursor.skipping(prefix)).at("::")
}

fn header(p: &mut Parser) {
    p.build(Header, |p| {
        p.keyword();
        name(p);
        if p.at("using") { using(p) } else { p.semicolon() }
    });
}

fn using(p: &mut Parser) {
    p.build(Using, |p| {
        p.keyword();
        p.separated(name_ref);
        p.semicolon();
    });
}

pub(in crate::parser) fn include(p: &mut Parser) {
    directive(p, "#include", Include);
}

fn directive(p: &mut Parser, keyword: &str, kind: SyntaxKind) {
    p.build(kind, |p| {
        p.eat(keyword);
        if p.at_string() {
            p.build(Literal, Parser::bump);
        } else {
            p.expected("a file name in quotes");
            p.skip_while(|p, _| !p.at_line_start());
        }
    });
}

fn action(p: &mut Parser) {
    p.build(Action, |p| {
        while p.eat_any(ACTION_MODIFIERS) {}
        if !p.eat_any(&["rule", "test"]) {
            p.expected("`rule` or `test`");
        }
        name(p);
        optional_param_list(p);
        return_types(p, true);
        if p.eat("implements") {
            p.separated(path);
        }
        pattern(p, PatternKind::Action);
        filter_declarations(p);
    });
}

fn subpattern(p: &mut Parser) {
    p.build(Subpattern, |p| {
        p.keyword();
        name(p);
        optional_param_list(p);
        if p.at("modify") || p.at("replace") {
            p.build(RewriteParams, |p| {
                p.keyword();
                optional_param_list(p);
            });
        }
        pattern(p, PatternKind::Nested);
    });
}

pub(super) fn filter_declarations(p: &mut Parser) {
    let mut separator = "\\";
    while p.at(separator) {
        p.build(Filter, |p| {
            p.eat(separator);
            path(p);
            calls::generics_and_clauses(p);
        });
        separator = ",";
    }
}

fn return_types(p: &mut Parser, is_list: bool) {
    if p.at(":") {
        p.build(ReturnTypes, |p| {
            p.eat(":");
            if is_list { p.delimited("(", ")", ty) } else { ty(p) }
        });
    }
}

pub(super) fn function(p: &mut Parser) {
    p.build(Function, |p| {
        let is_external = p.eat("external");
        let is_procedure = p.at("procedure");
        p.keyword();
        name(p);
        if is_external {
            let parameter = |p: &mut Parser| {
                if at_var_decl(p.cursor) { var_decl(p) } else { p.build(VarDecl, ty) }
            };
            p.build(ParamList, |p| p.delimited("(", ")", parameter));
        } else {
            optional_param_list(p);
        }
        if !is_procedure && !p.at(":") {
            p.expected("`:` and the function's result type");
        }
        return_types(p, is_procedure);
        body(p, is_external);
    });
}

fn body(p: &mut Parser, is_external: bool) {
    if is_external { p.semicolon() } else { statements::block(p) }
}

fn filter_function(p: &mut Parser) {
    p.build(FilterFunction, |p| {
        let is_external = p.eat("external");
        p.keyword();
        name(p);
        p.enclosed("<", ">", class_or_action);
        optional_param_list(p);
        body(p, is_external);
    });
}

pub(super) fn sequence_def(p: &mut Parser) {
    p.build(SequenceDef, |p| {
        let is_external = p.eat("external");
        p.keyword();
        name(p);
        optional_param_list(p);
        if p.at(":") {
            p.build(OutParams, |p| {
                p.eat(":");
                p.delimited("(", ")", var_decl);
            });
        }
        if is_external { p.semicolon() } else { p.long_group("{", "}", sequences::sequence) }
    });
}
