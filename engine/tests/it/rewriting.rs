//! What rewrite parts do, and in which order.

use expect_test::{Expect, expect};

use crate::matching::check;

const LIST: &str = "procedure list {
    for (n:N in nodes(N)) { emit(nameof(n), n.i, \" \"); }
    for (e:AEdge in edges()) { emit(nameof(source(e)), \"-\", nameof(e), \"-\", nameof(target(e)), \" \"); }
    return;
}";

/// Applies the rule `r` to the hub of the star, and lists the graph.
#[track_caller]
fn check_graph(rules: &str, expected: Expect) {
    check(&format!("{rules}\n{LIST}"), "exec r(::a) ;> {list()}", expected);
}

#[test]
fn replace_deletes_what_it_does_not_name_and_the_edges_of_that() {
    check_graph(
        "rule r(a:N) { a --> x:M; replace { a --> y:N; } }",
        expect![[r#"
        $00 d4 b2 a1 a-$1-$0 a-e3-d a-e1-b 
    "#]],
    );
}

#[test]
fn dpo_refuses_to_leave_an_edge_dangling() {
    check_graph(
        "dpo rule r(a:N) { a -e:E-> x:N; modify { delete(e, x); } }",
        expect![[r#"
        b2 a1 c3 b-e4-c a-e2-c a-e1-b 
    "#]],
    );
}

#[test]
fn retyping_keeps_name_edges_and_common_attributes() {
    check_graph(
        "rule r(a:N) { modify { x:M<a>; --- eval { x.i = x.i + a.i; } } }",
        expect![[r#"
        d4 b2 a2 c3 b-e4-c a-e3-d a-e2-c a-e1-b 
    "#]],
    );
}

#[test]
fn a_global_follows_its_element_through_retyping_and_deletion() {
    let rules = "rule flip(x:N) { modify { :M<x>; } } rule drop(x:N) { replace {} }";
    let script = "exec flip(::a)[5000] ;> {emit(nameof(::a), typeof(::a))} ;> drop(::a) ;> {emit(::a == null)}";
    check(rules, script, expect![["aMTrue\n"]]);
}

#[test]
fn merging_redirecting_and_copying() {
    check_graph(
        "rule r(a:N) { a --> x:N --> y:M; modify { :N<x, y>; } }",
        expect![[r#"
        b2 d4 a1 b-e4-b a-e3-d a-e2-b a-e1-b 
    "#]],
    );
    check_graph(
        "rule r(a:N) { a -e:E-> x:M; modify { a !<-e-! x; } }",
        expect![[r#"
        d4 b2 a1 c3 b-e4-c a-e3-d c-e2-a a-e1-b 
    "#]],
    );
    check_graph(
        "rule r(a:N) { a -e:E-> x:M; modify { a -:copy<e>-> y:copy<x>; z:typeof(x); } }",
        expect![[r#"
            d4 b2 a1 $10 $03 c3 a-$2-$0 b-e4-c a-e3-d a-e2-c a-e1-b 
        "#]],
    );
}

#[test]
fn a_subpattern_is_deleted_or_created_as_a_whole() {
    let pattern = "pattern Step(x:N) { x -:E-> :M; }";
    check_graph(
        &format!("{pattern} rule r(a:N) {{ s:Step(a); modify {{ delete(s); }} }}"),
        expect![[r#"
            d4 b2 a1 a-e3-d a-e1-b 
        "#]],
    );
    check_graph(
        &format!("{pattern} rule r(a:N) {{ modify {{ :Step(a); }} }}"),
        expect![[r#"
        d4 b2 a1 $00 c3 a-$1-$0 b-e4-c a-e3-d a-e2-c a-e1-b 
    "#]],
    );
}

#[test]
fn nested_execs_run_after_all_changes_and_before_the_rules_own_effects() {
    let rules = "
        pattern P { modify { --- emit(\"p \"); exec({emit(\"exec-p \")}); } }
        rule r(a:N) {
            p:P();
            optional o { a --> x:M; modify { --- emit(\"o \"); exec({emit(\"exec-\", nameof(x), \" \")}); } }
            modify { p(); --- optional o; emithere(\"here \"); pattern p; emit(\"r\"); }
        }";
    check(rules, "exec r(::a)", expect![["o here p exec-c exec-p r\n"]]);
}

#[test]
fn attributes_of_deleted_elements_can_be_emitted() {
    let rule = "rule r { x:N; y:N; replace { --- emit(x.i); } }";
    check(
        rule,
        "exec [r]",
        expect![[r#"
        213413423421
    "#]],
    );
}

#[test]
fn nested_matches_are_counted_whether_or_not_code_takes_them_as_values() {
    let rule = |extra: &str| {
        format!(
            "rule r {{
                x:N;
                iterated out {{ x --> y:N; optional on {{ y --> .; modify {{}} }} modify {{ --- emit(count(on)); }} }}
                multiple any {{ x <-- .; modify {{}} }}
                modify {{ --- emit(nameof(x), count(out), count(any), {extra} \" \"); }}
            }}"
        )
    };
    check(
        &rule(""),
        "exec [r]",
        expect![[r#"
        d01 0b11 c02 
    "#]],
    );
    check(
        &rule("[?out].size(),"),
        "exec [r]",
        expect![[r#"
        d010 0b111 c020 
    "#]],
    );
}
