//! Plans change the way of a search, and never what it finds.

use expect_test::expect;
use graphlet_engine::Shell;

use crate::matching::check;
use crate::support::{check_emitted, emitted, host};

const PEOPLE: &str = "
    //- m.gm
    node class Person { id:int; name:string; boss:string; weight:double; }
    edge class knows; edge class reports;
";

const CROWD: &str = "
    #using \"m.gm\"
    procedure crowd(var size:int) {
        for(i:int in [1:size]) {
            (def p:Person) = add(Person);
            p.id = i; p.name = \"p\" + i; p.boss = \"p\" + i / 2;
        }
        return;
    }
";

fn people(model: &str, rules: &str, script: &str) -> String {
    format!("new graph r.grg\n{script}\n{PEOPLE}{model}\n//- r.grg\n{CROWD}{rules}")
}

#[test]
fn an_equality_becomes_a_look_up_by_key() {
    let rules =
        "rule link { a:Person; b:Person; if { a.boss == b.name; } modify { a -:reports-> b; } }
        test wrong { a:Person -:reports-> b:Person; if { a.id / 2 != b.id; } }";
    let script = "exec {crowd(1500)} ;> [link] ;> (wrong => ::wrong)
        show var wrong\nshow num edges reports\ncustom actions explain link";
    for index in ["", "index ByName { Person.name }"] {
        let output = emitted(&people(index, rules, script));
        assert!(output.contains("False"), "{output}");
        assert!(output.contains("\"reports\": 1499"), "{output}");
        assert!(output.contains("look up b:Person by its name"), "{output}");
    }
}

#[test]
fn a_key_follows_changes_of_the_graph() {
    let rules = "test orphan { a:Person; negative { b:Person; if { b.name == a.boss; } } }
        rule rename { p:Person; if { p.id == 7; } modify { eval { p.name = \"other\"; } } }
        rule fire { p:Person; if { p.id == 9; } modify { delete(p); } }";
    let count = "count[orphan] => n:int ;> {emit(n, \" \")}";
    let script = format!(
        "exec {{crowd(1500)}} ;> {count}\nexec {count}\nexec rename ;> {count}\nexec fire ;> {count}
        custom actions explain orphan"
    );
    check_emitted(
        &people("", rules, &script),
        expect![[r#"
        1 
        1 
        3 
        5 
        rule orphan
          look up a:Person
          negative
            look up b:Person by its name
            check the condition in line 10
    "#]],
    );
}

#[test]
fn a_comparison_means_what_its_expression_means() {
    let values = ["-1.5", "0.0", "2.0", "0.0 / 0.0"];
    let mut script = String::new();
    for (id, weight) in values.iter().enumerate() {
        script += &format!("new p:Person(id={})\nexec {{::p.weight = {weight}}}\n", id as i32 - 1);
    }
    let mut rules = String::new();
    for (at, op) in ["<", "<=", "==", "!=", ">=", ">"].iter().enumerate() {
        let conditions = ["a.weight OP b.weight", "a.id OP b.id", "a.id OP limit", "a.id OP 1L"];
        for (kind, condition) in conditions.map(|it| it.replace("OP", op)).iter().enumerate() {
            // Inside `?:`, it is left to compiled code.
            let forms = [condition.clone(), format!("({condition}) ? true : false")];
            for (form, condition) in forms.iter().enumerate() {
                let name = format!("t{at}{kind}{form}");
                rules += &format!(
                    "test {name}(var limit:int) {{ a:Person; b:Person; hom(a, b); if {{ {condition}; }} }}\n"
                );
                script += &format!("exec count[{name}(0)] => n:int ;> {{emit(n, \"\\n\")}}\n");
            }
        }
    }
    let output = emitted(&people("", &rules, &script));
    let counts: Vec<_> = output.lines().map(|line| line.parse::<u32>().expect(&output)).collect();
    assert_eq!(counts[..8], [3, 3, 6, 6, 4, 4, 8, 8]);
    assert_eq!(counts.len(), 48);
    assert!(counts.chunks(2).all(|pair| pair[0] == pair[1]), "{counts:?}");
}

#[test]
fn a_comparison_with_a_constant_holds_up_to_the_ends_of_its_type() {
    let values = [i64::MIN + 1, -1, 0, 1, i64::MAX];
    type Holds = fn(&i64, &i64) -> bool;
    let operators: [(&str, Holds); 6] = [
        ("<", i64::lt),
        ("<=", i64::le),
        ("==", i64::eq),
        ("!=", i64::ne),
        (">=", i64::ge),
        (">", i64::gt),
    ];
    let (mut rules, mut script, mut expected) = (String::new(), String::new(), String::new());
    for value in values {
        script += &format!("new p:Count\nexec {{::p.value = {value}L}}\n");
    }
    for (at, (op, holds)) in operators.iter().enumerate() {
        for (which, bound) in values.iter().enumerate() {
            rules += &format!("test t{at}{which} {{ a:Count; if {{ a.value {op} {bound}L; }} }}\n");
            script += &format!("exec count[t{at}{which}] => n:int ;> {{emit(n)}}\n");
            expected += &format!("{}\n", values.iter().filter(|value| holds(value, bound)).count());
        }
    }
    assert_eq!(emitted(&people("node class Count { value:long; }", &rules, &script)), expected);
}

/// Everyone knows the next two, the first has a further 300 acquaintances, and 40 know the first.
#[test]
fn cycles_through_a_hub_are_all_found() {
    let rules = "rule next { a:Person; b:Person; if { b.id - a.id == 1 || b.id - a.id == 2; }
            modify { a -:knows-> b; } }
        rule hub { a:Person; b:Person; if { a.id == 1 && b.id > 3 && b.id <= 303; }
            modify { a -:knows-> b; } }
        rule back { a:Person; b:Person; if { a.id == 1 && b.id > 100 && b.id <= 140; }
            modify { b -:knows-> a; } }
        test triangle { a:Person -:knows-> :Person -:knows-> :Person -:knows-> a; }";
    let script =
        "exec {crowd(320)} ;> [next] ;> [hub] ;> [back] ;> count[triangle] => n:int ;> {emit(n)}
        custom actions explain triangle";
    let output = emitted(&people("", rules, script));
    // Two ways lead to each of the 40, and a triangle is found from each of its corners.
    assert!(output.starts_with(&format!("{}\n", 40 * 2 * 3)), "{output}");
    assert!(output.contains("is within reach of"), "{output}");
}

#[test]
fn a_comparison_of_a_null_element_is_a_fault() {
    check(
        "pattern P(x:N) { if { x.i > 0; } }\ntest t { :P(::nobody); }\n::nobody:N;",
        "exec t",
        expect![[r#"
            error: r.grg:2: cannot access `i` of null
              in rule t at r.grg:2
              called at main.grs:11
        "#]],
    );
}

/// More edges than a node counts, then fewer again, and edges that change their class.
#[test]
fn a_node_finds_its_edges_of_each_class() {
    let rules = "rule befriend(p:Person) { modify { p -:knows-> :Person; } }
        rule forget(p:Person) { p -e:knows->; modify { delete(e); } }
        rule promote(p:Person) { p -e:knows->; modify { -:reports<e>->; } }
        rule recast(p:Person) : (Person) { modify { q:Person<p>; return(q); } }
        test friend(p:Person) { p -:knows->; }
        test underling(p:Person) { p -:reports->; }";
    let show =
        "count[friend(::p)] => f:int ;> count[underling(::p)] => u:int ;> {emit(f, \"/\", u)}";
    let steps = [
        "befriend(::p)[3]",
        "promote(::p)",
        "befriend(::p)[20]",
        "forget(::p)[21]",
        "(::p) = recast(::p)",
        "promote(::p)",
    ];
    let script: String = steps.map(|step| format!("exec {step} ;> {show}\n")).concat();
    let output = emitted(&people("", rules, &format!("new p:Person\n{script}")));
    assert_eq!(output, "3/0\n2/1\n22/1\n1/1\n1/1\n0/2\n");
}

#[test]
fn a_null_parameter_is_still_searched_after_a_new_plan() {
    let rules = "test pair(a:Person<null>) { b:Person; if { a.id + 0 > 0; a.boss == b.name; } }";
    let script = "exec {crowd(1500)} ;> count[pair(null)] => n:int ;> {emit(n)}";
    assert_eq!(emitted(&people("", rules, script)), "1499\n");
}

#[test]
fn a_long_pattern_matches() {
    let chain = [":Person"; 300].join(" -:knows-> ");
    let rules = format!("rule make {{ modify {{ {chain}; }} }}\ntest find {{ {chain}; }}");
    let script = "exec make ;> count[find] => n:int ;> {emit(n)}";
    assert_eq!(emitted(&people("", &rules, script)), "1\n");
}

#[test]
fn an_explanation_that_nobody_asked_for_gives_up() {
    let rules = "test t { if { false; } a:Person; b:Person; c:Person; d:Person -:knows-> a; }
        test u { a:Person; b:Person; c:Person; if { a.id < b.id; b.id < c.id; c.id < a.id; } if { a.id < 0; } }";
    let mut shell = Shell::new(host(&people("", rules, "exec {crowd(400)} ;> t ;> u")));
    shell.keep_report();
    shell.run_script("main.grs").unwrap();
    let obstacles: Vec<_> = shell.unmatched_rules().into_iter().map(|it| it.obstacle).collect();
    expect![[r#"
        [
            "there is no `d -:knows-> a:Person` for it; the graph has 0 `knows` edges and 400 `Person` nodes",
            "the reason takes long to find; the command `why` searches to the end",
        ]
    "#]].assert_debug_eq(&obstacles);
}

/// A rule's first call compiles it, and later ones may take a shorter way.
#[test]
fn every_call_of_a_rule_gives_what_its_first_does() {
    let rules = "test next(x:N) : (N, E) { x -e:E-> y:N; return(y, e); }
        test apart(x:N, y:N) { }
        test narrow(x:M<N>) { }
        rule mark(x:N, var i:int) : (int) { x -:E-> y:M; modify { eval { y.i = i; } return(y.i); } }
        rule drop(x:N) { replace {} }
        rule promote(x:N) { modify { :M<x>; } }";
    let calls = "(::y, ::e) = next(::b) ;> {emit(nameof(::y), nameof(::e))} ;> (::i) = mark(::b, 7)
        ;> apart(::a, ::a) => ::p ;> apart(::a, ::b) => ::q ;> narrow(::b) => ::r ;> ?next(::d) => ::s
        ;> {emit(::i, ::p, ::q, ::r, ::s)}".replace('\n', " ");
    let script = format!(
        "exec {calls}\nexec {calls}\nexec promote(::b) ;> {calls}\nexec drop(::d) ;> next(::d)"
    );
    check(
        rules,
        &script,
        expect![[r#"
        ce47FalseTrueFalseFalse
        ce47FalseTrueFalseFalse
        ce47FalseTrueTrueFalse
        error: r.grg:2: the argument for `x` is null or has been deleted; with `<null>` it would be searched
          in rule next at r.grg:2
          called at main.grs:14
    "#]],
    );
}
