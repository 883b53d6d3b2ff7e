//! What patterns match, and in which order.

use expect_test::{Expect, expect};

use crate::support::{check_emitted, emitted};

const MODEL: &str = "
    //- m.gm
    node class N { i:int; peers:set<N>; }
    node class M extends N;
    edge class E;
    undirected edge class U;
    index ByI { N.i }
    index Busy { countOutgoing(N) }
    index unique;
";

/// The hub `a` has edges `e1` to `e3` to `b`, `c` and `d`, and `b` has `e4` to `c`.
const STAR: &str = "
    new graph r.grg
    new a:N($=a, i=1)
    new b:N($=b, i=2)
    new c:M($=c, i=3)
    new d:N($=d, i=4)
    new a -:E($=e1)-> b
    new a -:E($=e2)-> c
    new a -:E($=e3)-> d
    new b -:E($=e4)-> c
";

fn fixture(rules: &str, script: &str) -> String {
    format!("{STAR}\n{script}\n{MODEL}\n//- r.grg\n#using \"m.gm\"\n{rules}")
}

#[track_caller]
pub(crate) fn check(rules: &str, script: &str, expected: Expect) {
    check_emitted(&fixture(rules, script), expected);
}

/// What each match of `pattern` gives for `shown`, a list of elements. `a` is the hub.
fn listing(pattern: &str, shown: &str) -> String {
    let names: Vec<_> = shown.split(' ').map(|name| format!("nameof({name})")).collect();
    let rule =
        format!("rule r(a:N) {{ {pattern} modify {{ --- emit({}, \" \"); }} }}", names.join(", "));
    emitted(&fixture(&rule, "exec [r(::a)]")).trim().into()
}

#[test]
fn a_class_is_searched_from_its_newest_element_and_before_its_subclasses() {
    assert_eq!(listing("x:N;", "x"), "d b c");
    assert_eq!(listing("x:N \\ M;", "x"), "d b");
}

#[test]
fn a_search_goes_on_after_its_last_match() {
    let rule = "rule r(a:N) { a -e:E-> .; modify { --- emit(nameof(e), \" \"); } }";
    check(rule, "exec r(::a)[4]", expect![["e1 e2 e3 e1 \n"]]);
}

#[test]
fn elements_differ_unless_they_are_hom() {
    assert_eq!(listing("x:N --> y:M; x --> z:N;", "x y z"), "");
    assert_eq!(listing("x:N --> y:M; hom(a, x);", "x y"), "bc ac");
    assert_eq!(listing("x:M; y:M; independent(y);", "x y"), "cc");
}

#[test]
fn a_negative_sees_only_the_elements_that_it_names() {
    assert_eq!(listing("x:M; negative { y:M; }", "x"), "");
    assert_eq!(listing("x:M; negative { x; y:M; }", "x"), "c");
    assert_eq!(listing("x:M; negative { pattern; y:M; }", "x"), "c");
    assert_eq!(listing("x:M; optional { modify {} } negative { patternpath; y:M; }", "x"), "c");
}

#[test]
fn an_independent_joins_a_pattern_without_repeating_its_matches() {
    assert_eq!(listing("x:M; independent { . --> x; }", "x"), "c");
}

#[test]
fn exact_and_induced_forbid_further_edges() {
    assert_eq!(listing("a --> x:N; exact(x);", "x"), "d");
    assert_eq!(listing("a --> x:N; a --> y:M; induced(a, x, y);", "x y"), "dc");
}

#[test]
fn typeof_and_casts_look_at_the_dynamic_type() {
    assert_eq!(listing("a --> x:typeof(a);", "x"), "b c d");
    assert_eq!(listing("y:M <-- x:typeof(y);", "x"), "");
    assert_eq!(listing("a --> x:N; y:M<x>;", "y"), "c");
}

#[test]
fn elements_come_from_storages_indices_names_and_ids() {
    assert_eq!(listing("x:N{descending(ByI > 1, ByI <= 3)};", "x"), "c b");
    assert_eq!(listing("x:N{Busy == 1};", "x"), "b");
    assert_eq!(listing("x:N{@(\"d\")};", "x"), "d");
    assert_eq!(listing("x:N{unique[1]};", "x"), "b");
    let rule = "rule r(a:N) { a --> x:N{a.peers}; modify { --- emit(nameof(x)); } }";
    check(rule, "exec {::a.peers.add(::d); ::a.peers.add(::b)} ;> [r(::a)]", expect![["db\n"]]);
}

#[test]
fn indices_follow_changes() {
    let rule = "rule r { x:N{ascending(ByI)}; modify { --- emit(nameof(x)); } }
        rule busy { x:N{descending(Busy >= 1)}; modify { --- emit(nameof(x), countFromIndex(Busy, x)); } }";
    let script = "exec [r] ;> {::a.i = 9; rem(::c)} ;> [r]\nexec [busy] ;> {add(E, ::d, ::b); rem(@(e1))} ;> [busy]";
    check(rule, script, expect![["abcdbda\na2d1a1\n"]]);
}

#[test]
fn a_null_argument_is_searched_or_is_a_fault() {
    let rules = "rule find(x:M<null>) { modify { --- emit(nameof(x)); } }\ntest need(x:M) {}";
    check(
        rules,
        "exec find(::none)\nexec need(::none)",
        expect![[r#"
        c
        error: r.grg:3: the argument for `x` is null or has been deleted; with `<null>` it would be searched
          in rule need at r.grg:3
          called at main.grs:12
    "#]],
    );
}

#[test]
fn an_iterated_is_greedy_but_leaves_what_later_parts_need() {
    let rule = "rule r(a:N) {
        iterated { a -f:E-> .; modify { --- emit(\"f=\", nameof(f), \" \"); } }
        multiple { a -g:E-> :M; modify { --- emit(\"g=\", nameof(g), \" \"); } }
    }";
    check(rule, "exec [r(::a)]", expect![["f=e1 f=e3 g=e2 \n"]]);
}

/// The last iterated of a match takes a shorter way than one that has another after it.
#[test]
fn an_iterated_finds_the_same_whether_or_not_it_is_last() {
    let bodies = [
        "a --> x:N;",
        "a --> x:N; if { a.i == 1; } if { x.i != 3; }",
        "a --> x:N; if { a.i == 2; }",
        "a --> x:N; negative { x --> .; }",
        "a --> x:N --> .;",
        "x:N;",
        "x:N{ByI > 1};",
    ];
    let output = |body: &str, bounds: &str, after: &str| {
        let rule = format!(
            "rule r(a:N) {{ ({body} {{+ --- emit(nameof(x)); }}){bounds} {after} modify {{ --- emit(\".\"); }} }}"
        );
        emitted(&fixture(&rule, "exec [r(::a)]"))
    };
    assert_eq!(output(bodies[0], "*", ""), "bcd.\n");
    assert_eq!(output(bodies[1], "+", ""), "bd.\n");
    assert_eq!(output(bodies[0], "[1:2]", ""), "bc.\n");
    for (body, bounds) in
        bodies.iter().flat_map(|body| ["*", "+", "?", "[1:2]"].map(|it| (body, it)))
    {
        let never = "optional { a <-- .; modify {} }";
        assert_eq!(output(body, bounds, ""), output(body, bounds, never), "{body} {bounds}");
    }
}

#[test]
fn bounds_and_breaks_fail_an_iterated() {
    assert_eq!(listing("(a --> .; {+ })[4:*]", "a"), "");
    assert_eq!(listing("(a --> .; {+ })[2:3]", "a"), "a");
    assert_eq!(listing("iterated { a --> x:N; break negative { x --> .; } modify {} }", "a"), "");
    assert_eq!(listing("iterated { a --> x:N; break negative { x --> a; } modify {} }", "a"), "a");
}

#[test]
fn each_case_of_an_alternative_is_a_match() {
    let rule = "rule r(a:N) { a --> x:N; alternative {
        Leaves { x --> .; modify { --- emit(nameof(x), \"> \"); } }
        Enters { x <-- .; modify { --- emit(nameof(x), \"< \"); } }
    } }";
    check(rule, "exec [r(::a)]", expect![["b> c< \n"]]);
}

#[test]
fn values_are_yielded_out_of_nested_patterns() {
    let rules = "
        pattern Last(from:N --- def last:N) { alternative {
            Further { from --> next:N; :Last(next --- yield last); }
            End { negative { from --> .; } --- yield { yield last = from; } }
        } }
        test t(a:N) : (int, int, string) {
            iterated it { a --> x:N; --- def var i:int = x.i; yield { yield sum = sum + x.i; } } \\ orderDescendingBy<i>
            independent { :Last(a --- yield last); }
        ---
            def var sum:int = 100;
            def last:N;
            iterated it \\ orderDescendingBy<i> \\ keepFirst(2);
            def var best:int = yield([?it].extract<i>().sum());
            return (sum, best, nameof(last));
        }";
    check(
        rules,
        "exec (::s, ::b, ::l) = t(::a) ;> {emit(::s, \" \", ::b, \" \", ::l)}",
        expect![["109 7 c\n"]],
    );
}

#[test]
fn a_recursive_pattern_follows_a_long_chain() {
    let rules = "
        rule grow(last:N) : (N) { modify { last --> next:N; return (next); } }
        pattern Chain(from:N) modify(--- def var length:int) {
            optional { from --> next:N; rest:Chain(next); modify { rest(--- yield length); --- eval { yield length = length + 1; } } }
            modify {}
        }
        rule measure(first:N) { chain:Chain(first); modify { chain(--- yield length); --- def var length:int = 0; emit(length); } }";
    check(
        rules,
        "exec last:N = ::d ;> (last) = grow(last)[30000] ;> measure(::d)",
        expect![["30000\n"]],
    );
}

#[test]
fn an_endless_pattern_is_a_fault() {
    let rules = "pattern P(x:N) { alternative { Again { if { x.i > 0; } :P(x); } Done { x --> .; } } }\ntest t(x:N) { :P(x); }";
    let output = emitted(&fixture(rules, "exec t(::a)"));
    assert!(output.contains("is the recursion endless?"), "{output}");
}

#[test]
fn a_wasteful_plan_is_replaced() {
    let rules = "
        rule fill { modify { :N -:E-> :N; } }
        test rare { x:N -:E-> y:M; }";
    let script =
        "custom actions explain rare\nexec fill[2000] ;> [rare][400]\ncustom actions explain rare";
    check(
        rules,
        script,
        expect![[r#"
        rule rare
          look up -:E-
          take the ends x:N -:E-> y:M
        rule rare
          look up y:M
          follow y <-:E- x:N
    "#]],
    );
}
