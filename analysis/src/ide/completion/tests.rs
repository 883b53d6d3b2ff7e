use expect_test::{Expect, expect};

use super::{CompletionItem, CompletionKind};
use crate::ide::fixture::{Fixture, SHOP_ECORE};

const MODEL: &str = "
//- /m.gm
abstract node class Named { name:string; }
// A ship.
node class Ship extends Named { tons:int; flag:Flag; function heavy() : boolean { return (true); } }
node class Dock;
edge class Rope connect Ship --> Dock;
edge class Road connect Dock --> Dock;
enum Flag { red, green }
package P { node class Inner; }
index byTons { Ship.tons }
";

const RULES: &str = "
//- /r.grg
using m;
rule sail { s:Ship; modify {} }
test moored(s:Ship) { s --> d:Dock; }
pattern Chain(s:Ship) {}
";

fn items(fixture: &str) -> Vec<CompletionItem> {
    let fixture = Fixture::new(&format!("{fixture}{MODEL}{RULES}{SHOP_ECORE}"));
    fixture.analysis.completions(&fixture.path, fixture.offset).unwrap()
}

/// Shows the first labels of each case.
fn check(wrap: impl Fn(&str) -> String, cases: &[&str], expected: Expect) {
    let line = |case: &&str| {
        let labels: Vec<_> = items(&wrap(case)).into_iter().map(|item| item.label).collect();
        let more = if labels.len() > 9 { ", …" } else { "" };
        format!(
            "{}  →  {}{more}",
            case.replace('\n', "⏎"),
            labels[..labels.len().min(9)].join(", ")
        )
        .trim_end()
        .to_owned()
            + "\n"
    };
    expected.assert_eq(&cases.iter().map(line).collect::<String>());
}

fn in_rules(text: &str) -> String {
    format!("#include \"r.grg\"\n{text}")
}

fn in_rule(text: &str) -> String {
    in_rules(&format!("rule r(s:Ship, var n:int) {{\n{text}\n}}\ntest later {{ x:Dock; }}"))
}

fn in_script(text: &str) -> String {
    format!("//- /main.grs\nnew graph r\nexec ::count = 1\n{text}")
}

#[test]
fn graphlets_take_classes_of_their_kind() {
    let cases = [
        "a:$0",
        "a:$0\nb:Ship;",
        "a:Sh$0 --> s;",
        "-:$0->",
        "s -e:$0",
        "a:P::$0;",
        "s --> $0;",
        "a:Ship\\$0;",
        "a:Ship{$0};",
        "$0:Ship;",
    ];
    check(
        in_rule,
        &cases,
        expect![[r#"
        a:$0  →  Chain, Dock, Named, Node, P::Inner, Ship, typeof, copy, clone
        a:$0⏎b:Ship;  →  Chain, Dock, Named, Node, P::Inner, Ship, typeof, copy, clone
        a:Sh$0 --> s;  →  Ship, Dock, Named, Node, P::Inner, typeof, copy, clone
        -:$0->  →  AEdge, Edge, Road, Rope, UEdge, typeof, copy, clone
        s -e:$0  →  Rope, AEdge, Edge, Road, UEdge, typeof, copy, clone
        a:P::$0;  →  P::Inner
        s --> $0;  →  s
        a:Ship\$0;  →  Dock, Named, Node, P::Inner, Ship
        a:Ship{$0};  →  a, n, s, Flag::red, Flag::green, ascending, descending, multiple, unique, …
        $0:Ship;  →
    "#]],
    );
}

#[test]
fn connection_assertions_rank_edges_and_their_ends() {
    check(
        in_rule,
        &["d:Dock -:$0->;", "d:Dock -:$0-> s;", "s -:Rope-> :$0;", "d:Dock <-:Rope- :$0;"],
        expect![[r#"
        d:Dock -:$0->;  →  Road, AEdge, Edge, Rope, UEdge, typeof, copy, clone
        d:Dock -:$0-> s;  →  AEdge, Edge, Road, Rope, UEdge, typeof, copy, clone
        s -:Rope-> :$0;  →  Dock, Node, Named, P::Inner, Ship, typeof, copy, clone
        d:Dock <-:Rope- :$0;  →  Ship, Named, Node, Dock, P::Inner, typeof, copy, clone
    "#]],
    );
}

#[test]
fn members_follow_the_type_before_the_dot() {
    let cases = [
        "if { s.$0 }",
        "if { s.name.$0; }",
        "modify { eval { s.$0\ns.tons = 1; } }",
        "modify { :Ship@($0); }",
        "modify { exec({ m:match<moored>; emit(m.$0) }); }",
    ];
    check(
        in_rule,
        &cases,
        expect![[r#"
        if { s.$0 }  →  heavy, name, tons, flag, visited
        if { s.name.$0; }  →  asArray, endsWith, indexOf, lastIndexOf, length, replace, startsWith, substring, toLower, …
        modify { eval { s.$0⏎s.tons = 1; } }  →  name, tons, flag, heavy, visited
        modify { :Ship@($0); }  →  name, tons, flag
        modify { exec({ m:match<moored>; emit(m.$0) }); }  →  s, d
    "#]],
    );
}

#[test]
fn values_of_the_expected_type_come_first() {
    let cases = [
        "modify { eval { s.tons = $0 } }",
        "modify { eval { s.flag = $0; } }",
        "modify { eval { s.flag = Flag::$0; } }",
        ":Chain($0);",
        "if { Math::s$0 }",
    ];
    check(
        in_rule,
        &cases,
        expect![[r#"
        modify { eval { s.tons = $0 } }  →  n, Flag::red, Flag::green, s, true, false, null, new, set, …
        modify { eval { s.flag = $0; } }  →  Flag::red, Flag::green, n, s, true, false, null, new, set, …
        modify { eval { s.flag = Flag::$0; } }  →  Flag::red, Flag::green
        :Chain($0);  →  s, n, Flag::red, Flag::green, true, false, null, new, set, …
        if { Math::s$0 }  →  Math::sgn, Math::shortMax, Math::shortMin, Math::sin, Math::sqr, Math::sqrt, Math::abs, Math::arccos, Math::arcsin, …
    "#]],
    );
}

#[test]
fn statements_take_the_keywords_of_their_place() {
    let cases = [
        "$0",
        "neg$0\nx:Ship;",
        "modify { $0 }",
        "modify { eval { wh$0 } }",
        "modify { exec($0); }",
        "modify { exec([$0]); }",
        "modify { exec(sail\\$0); }",
        "modify { exec(::seen = 1 && ::$0); }",
        "x[$0]:Ship;",
        "// $0",
        "if { \"$0\"; }",
    ];
    check(
        in_rule,
        &cases,
        expect![[r#"
            $0  →  s, if, negative, independent, iterated, multiple, optional, alternative, hom, …
            neg$0⏎x:Ship;  →  negative, s, x, if, independent, iterated, multiple, optional, alternative, …
            modify { $0 }  →  s, eval, delete, emit, exec, evalhere, emithere, emitdebug, def, …
            modify { eval { wh$0 } }  →  while, n, s, def, def var, def ref, if, for, do, …
            modify { exec($0); }  →  later, moored, r, sail, true, false, if, for, count, …
            modify { exec([$0]); }  →  later, moored, r, sail
            modify { exec(sail\$0); }  →  keepFirst, keepLast, removeFirst, removeLast, keepFirstFraction, keepLastFraction, removeFirstFraction, removeLastFraction, assign, …
            modify { exec(::seen = 1 && ::$0); }  →  ::seen
            x[$0]:Ship;  →  prio, maybeDeleted, parallelize, validityCheck
            // $0  →
            if { "$0"; }  →
        "#]],
    );
}

#[test]
fn declarations_and_their_headings() {
    let cases = [
        "$0",
        "ru$0\ntest t {}",
        "#$0",
        "rule r(a:$0)",
        "rule r $0 {}",
        "function f(var x:i$0) : int {}",
        "filter f<$0> {}",
        "var ::g:$0;",
    ];
    check(
        in_rules,
        &cases,
        expect![[r#"
        $0  →  rule, test, pattern, sequence, filter, match class, function, procedure, exact, …
        ru$0⏎test t {}  →  rule, test, pattern, sequence, filter, match class, function, procedure, exact, …
        #$0  →  #using, #include
        rule r(a:$0)  →  AEdge, Dock, Edge, Named, Node, Object, P::Inner, Road, Rope, …
        rule r $0 {}  →  implements
        function f(var x:i$0) : int {}  →  int, P::Inner, AEdge, Dock, Edge, Named, Node, Object, Road, …
        filter f<$0> {}  →  moored, sail, class
        var ::g:$0;  →  AEdge, Dock, Edge, Named, Node, Object, P::Inner, Road, Rope, …
    "#]],
    );
    let cases = [
        "$0",
        "node class A $0",
        "node class A extends $0",
        "edge class E connect $0",
        "node class A { x:$0 }",
        "node class A { $0 }",
        "index i { Ship.$0 }",
        "node class A { x:int; function f() : int { return (this.$0); } }",
    ];
    check(
        |text| format!("//- /main.gm\nusing m;\n{text}"),
        &cases,
        expect![[r#"
        $0  →  node class, edge class, undirected edge class, class, transient class, enum, abstract, const, #using, …
        node class A $0  →  extends
        node class A extends $0  →  A, Dock, Named, Node, P::Inner, Ship
        edge class E connect $0  →  Dock, Named, Node, P::Inner, Ship, copy extends
        node class A { x:$0 }  →  A, AEdge, Dock, Edge, Named, Node, Object, P::Inner, Road, …
        node class A { $0 }  →  function, procedure, const
        index i { Ship.$0 }  →  name, tons, flag
        node class A { x:int; function f() : int { return (this.$0); } }  →  x, f, visited
    "#]],
    );
}

#[test]
fn directives_take_files() {
    let cases = ["#using \"$0\"", "#include \"$0", "#include \"lib/$0\"", "using $0"];
    check(
        |text| format!("{text}\n//- /lib/a.gri\n"),
        &cases,
        expect![[r##"
        #using "$0"  →  m.gm, shop__ecore.gm, lib/
        #include "$0  →  r.grg, lib/
        #include "lib/$0"  →  a.gri
        using $0  →  m, shop__ecore
    "##]],
    );
}

#[test]
fn scripts_take_commands_and_what_their_graph_knows() {
    let cases = [
        "ex$0",
        "show $0",
        "exec $0",
        "exec sail && (mo$0",
        "exec ::$0",
        "show var $0",
        "new :$0",
        "new :Ship($0",
        "new a -:$0",
        "dump set node $0",
        "n.$0",
        "eval ::count.t$0",
        "include $0",
        "eval [?moored(null)][0].$0",
        "def own { sail }\nexec o$0",
        "# $0",
    ];
    check(
        in_script,
        &cases,
        expect![[r#"
            ex$0  →  exec, exit, export, add, askfor, cd, clear, custom, debug, …
            show $0  →  actions, backend, edge, edges, graph, graphs, node, nodes, num, …
            exec $0  →  moored, sail, true, false, if, for, count, in, parallel, …
            exec sail && (mo$0  →  moored, sail, true, false, if, for, count, in, parallel, …
            exec ::$0  →  ::count
            show var $0  →  count
            new :$0  →  Dock, Named, Node, P::Inner, Ship
            new :Ship($0  →  name, tons, flag
            new a -:$0  →  AEdge, Edge, Road, Rope, UEdge
            dump set node $0  →  Dock, Named, Node, P::Inner, Ship, only
            n.$0  →  name, tons, flag
            eval ::count.t$0  →  tons, toLower, toUpper, name, flag, heavy, add, addAll, and, …
            include $0  →  m.gm, main.grs, r.grg, shop.ecore
            eval [?moored(null)][0].$0  →  s, d
            def own { sail }⏎exec o$0  →  own, moored, sail, true, false, if, for, count, in, …
            # $0  →
        "#]],
    );
}

#[test]
fn ecore_names_have_the_spelling_of_the_project() {
    let cases = [
        "a:Item$0",
        "a:shop_Item; if { a.name$0 }",
        "a:shop_Shelf -:$0->;",
        ":shop_Item -:shop_Item_shelf-> :$0;",
    ];
    check(
        |text| format!("using shop__ecore;\ntest t {{ {text} }}"),
        &cases,
        expect![[r#"
        a:Item$0  →  shop_Item, Node, shop_Shelf, typeof, copy, clone
        a:shop_Item; if { a.name$0 }  →  _name, visited
        a:shop_Shelf -:$0->;  →  shop_Shelf_items, AEdge, Edge, UEdge, shop_Item_shelf, typeof, copy, clone
        :shop_Item -:shop_Item_shelf-> :$0;  →  shop_Shelf, Node, shop_Item, typeof, copy, clone
    "#]],
    );
    check(
        |text| format!("#using \"shop__ecore.gm\"\ntest t {{ {text} }}"),
        &["a:Item$0", "a:_shop::$0"],
        expect![[r#"
        a:Item$0  →  _shop::_Item, Node, _shop::_Shelf, typeof, copy, clone
        a:_shop::$0  →  _shop::_Item, _shop::_Shelf
    "#]],
    );
    let item = &items("using shop__ecore;\ntest t { a:Item$0 }")[0];
    assert_eq!(
        (&*item.filter_text, item.documentation.as_deref()),
        ("Item", Some("Ecore class `Item`\n\nFor sale."))
    );
}

#[test]
fn an_item_replaces_the_whole_path_and_brings_its_brackets() {
    let text = in_rule("a:P::I$0nn;");
    let item = &items(&text)[0];
    assert_eq!((&text.replace("$0", "")[item.range], &*item.insert), ("P::Inn", "P::Inner"));

    let item = &items(&in_script("exec moo$0"))[0];
    assert_eq!(
        (item.kind, &*item.insert, item.is_snippet),
        (CompletionKind::Rule, "moored($0)", true)
    );
    assert_eq!(item.detail.as_deref(), Some("test moored(s:Ship)"));
    assert_eq!(items(&in_script("exec moo$0(null)"))[0].insert, "moored");
}

#[test]
fn no_position_of_a_broken_file_panics() {
    let rules = "#include \"r.grg\" rule é(s:Ship<null> { s -e:P::-> ; if { s.name.[ ::\n \"ü\" } modify { exec(for{x in [?sail\\ ; ) } #";
    let script = "//- /main.grs\nnew graph r # é\nnew 'ä':P:: (x= \\\n ;; exec ::a.(\r\ninclude \"x/\ndef f( {\n!é";
    for text in [rules, script] {
        let Fixture { analysis, path, .. } = Fixture::new(&format!("{text}{MODEL}{RULES}"));
        let text = analysis.text(&path).unwrap().unwrap();
        for offset in text.char_indices().map(|(at, _)| at).chain([text.len()]) {
            let offset = offset.try_into().unwrap();
            for item in analysis.completions(&path, offset).unwrap() {
                assert!(
                    item.range.contains_inclusive(offset) && !text[item.range].contains('\n'),
                    "{item:?}"
                );
            }
            let hover = analysis.hover(&path, offset).unwrap();
            assert!(hover.is_none_or(|hover| hover.range.contains_inclusive(offset)));
            let found = analysis.definition(&path, offset).unwrap();
            assert!(found.is_none_or(|found| found.origin.contains_inclusive(offset)));
        }
    }
}

#[test]
fn a_call_is_continued_by_its_clauses() {
    check(
        |case| format!("test t {{ --- def var a:int; }} {case}"),
        &[
            "function f(ref a:array<int>):int { return (a.map<int>$0); }",
            "function f(ref a:array<int>):int { return (a.map<int>Sta$0); }",
            "function f(ref a:array<int>):int { return (a.map<int>StartWith{0}$0); }",
            "sequence s { [t\\assign<a>$0] }",
            "sequence s { [t\\keepOneForEach<a>$0] }",
            "test u { } \\ keepOneForEach<a>Accumulate<b>$0",
            "\n//- /main.grs\neval ::a.map<array<int>>$0",
        ],
        expect![[r#"
            function f(ref a:array<int>):int { return (a.map<int>$0); }  →  StartWith
            function f(ref a:array<int>):int { return (a.map<int>Sta$0); }  →  StartWith
            function f(ref a:array<int>):int { return (a.map<int>StartWith{0}$0); }  →  AccumulateBy
            sequence s { [t\assign<a>$0] }  →  StartWith
            sequence s { [t\keepOneForEach<a>$0] }  →  Accumulate
            test u { } \ keepOneForEach<a>Accumulate<b>$0  →  By
            ⏎//- /main.grs⏎eval ::a.map<array<int>>$0  →  StartWith
        "#]],
    );
}

#[test]
fn global_reaches_past_the_package() {
    check(
        |case| {
            format!(
                "test outer {{ }} test twin {{ }} package P {{ test twin {{ }} test inner {{ }} sequence s {{ {case} }} }}"
            )
        },
        &["glo$0", "global::$0", "global::tw$0"],
        expect![[r#"
            glo$0  →  global::, inner, outer, s, twin, true, false, if, for, …
            global::$0  →  global::outer, global::twin
            global::tw$0  →  global::twin, global::outer
        "#]],
    );
}
