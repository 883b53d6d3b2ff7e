//! What broken text reports, and what survives it.

use expect_test::{Expect, expect};
use graphlet_syntax::{AstNode, Language, MAX_NESTING, ast, parse, parse_expression};

use crate::parse_sequence;

/// Lists the errors, then the names that are still declared.
fn check(language: Language, text: &str, expected: Expect) {
    let parse = parse(text, language);
    let errors = parse.errors.iter().map(|error| {
        let line = text[..error.range.start().into()].matches('\n').count() + 1;
        format!("{line} `{}`: {}\n", &text[error.range], error.message)
    });
    let names =
        parse.syntax().descendants().filter_map(ast::Name::cast).map(|name| name.text().to_owned());
    expected.assert_eq(&format!(
        "{}{}\n",
        errors.collect::<String>(),
        names.collect::<Vec<_>>().join(" ")
    ));
}

#[test]
fn a_half_typed_statement_spares_the_next_line() {
    check(
        Language::Rules,
        "rule r {\n a:\n b:N;\n c:N -e:\n d:N --> f:N;\n g:N\n h:N;\n}",
        expect![[r#"
            2 `:`: expected a type, found the end of the line
            4 `:`: expected a type, found the end of the line
            7 `h`: expected `;`, found `h`
            r a b c e d f g h
        "#]],
    );
    check(
        Language::Rules,
        "procedure p() {\n x = \n def var y:int;\n f(1,\n def var z:int;\n}",
        expect![[r#"
            2 `=`: expected an expression, found the end of the line
            4 `,`: expected an expression, found the end of the line
            p y z
        "#]],
    );
    check(
        Language::Model,
        "node class A {\n x:\n y:int;\n}\nnode class\nnode class B;",
        expect![[r#"
            2 `:`: expected a type, found the end of the line
            5 `s`: expected a name, found the end of the line
            A x y B
        "#]],
    );
}

#[test]
fn a_missing_or_extra_brace_spares_the_next_declaration() {
    check(
        Language::Rules,
        "rule a { modify { eval {\nrule b { x:N; }",
        expect![[r#"
        2 `rule`: expected `}`, found `rule`
        a b x
    "#]],
    );
    check(
        Language::Rules,
        "rule a { } y:N; modify { z:N; } }\ntest b { x:N; }",
        expect![[r#"
        1 `y`: expected a declaration such as `rule`, `test`, `pattern` or `function`, found `y`
        a b x
    "#]],
    );
}

#[test]
fn a_broken_sequence_gives_one_error() {
    let text = "rule r { modify {\n exec(if { a b;\n c; d }\n ;> e);\n n:N;\n} }\nsequence s { a && ; b }\ntest t {}";
    check(
        Language::Rules,
        text,
        expect![[r#"
        2 `b`: expected `;`, found `b`
        7 `;`: expected a sequence, found `;`
        r n s t
    "#]],
    );
    check(
        Language::Script,
        "exec a &&\nexec (b c) ;> d\ndef s { t }",
        expect![[r#"
        1 `&`: expected a sequence, found the end of the line
        2 `c`: expected `)`, found `c`
        s
    "#]],
    );
}

#[test]
fn likely_mistakes_have_their_own_words() {
    let text = "rule r {\n eval { }\n ?--> .;\n modify { if { true; } }\n x:N;\n}\nprocedure p() { y:int; }";
    check(
        Language::Rules,
        text,
        expect![[r#"
        2 `eval`: `eval` belongs in a `modify` or `replace` part
        3 `-`: an edge of arbitrary direction has a `?` at both ends: `?--?`
        4 `if`: `if` belongs in the pattern, before its rewrite part
        5 `x`: the rewrite part must come last in its pattern
        7 `:`: a declaration starts with `def`, as in `def var x:int;`
        r x p
    "#]],
    );
}

#[test]
fn an_invisible_character_is_spelt_out() {
    let errors = parse("test t {\u{a0}}", Language::Rules).errors;
    assert_eq!(errors[0].message, "expected a statement, found `\\u{a0}`");
}

#[test]
fn strings_and_comments_must_end() {
    check(
        Language::Rules,
        "test t { if { s == \"a; }\n}\n/* open",
        expect![[r#"
        1 `"a; }`: this string has no closing quote
        3 `/*`: this comment has no closing `*/`
        t
    "#]],
    );
}

#[test]
fn nesting_is_limited_and_chains_are_not() {
    let deep = 50_000;
    let rule = |body: &str| parse(&format!("rule r {{ {}", body.repeat(deep)), Language::Rules);
    let parses = [
        parse_expression(&"(".repeat(deep)),
        parse_expression(&"-".repeat(deep)),
        parse_expression(&format!("a{}", ".b".repeat(deep))),
        parse_expression(&"[?r(".repeat(deep)),
        parse_expression(&format!("new {}", "set<".repeat(deep))),
        parse_sequence(&"if{!".repeat(deep)),
        parse_sequence(&"{x=[:for{r;".repeat(deep)),
        rule("negative {"),
        rule("~("),
    ];
    for parse in parses {
        assert_eq!(
            parse.errors.iter().map(|error| &*error.message).collect::<Vec<_>>(),
            ["this is nested more than 256 levels deep"]
        );
    }
    let depth = MAX_NESTING - 1;
    assert_eq!(
        parse_expression(&format!("{}1{}", "(".repeat(depth), ")".repeat(depth))).errors,
        []
    );
    assert_eq!(parse_expression(&format!("1{}", " + 1".repeat(deep))).errors, []);
    assert_eq!(parse_sequence(&format!("r{}", " ;> r".repeat(deep))).errors, []);
}
