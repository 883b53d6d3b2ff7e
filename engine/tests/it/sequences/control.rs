use super::{check, outcome};

#[test]
fn connectives() {
    check(&[
        ("a ;> never", "a False 1/1"),
        ("a <; never", "a True 1/1"),
        ("a || b", "a True 1/1"),
        ("never || b || c", "b True 1/1"),
        ("a && never && b", "a False 1/1"),
        ("a | b", "ab True 2/2"),
        ("never & a", "a False 1/1"),
        ("a ^ b", "ab False 2/2"),
        ("a ^ b ^ c", "abc True 3/3"),
        ("never ;> a <; never ;> !b", "ab False 2/2"),
    ]);
}

#[test]
fn loops() {
    check(&[
        ("erase*", "True 5/5"),
        ("never*", "True 0/0"),
        ("never+", "False 0/0"),
        ("a[3]", "aaa True 3/3"),
        ("erase[6]", "False 5/5"),
        ("erase[2:3]", "True 3/3"),
        ("erase[6:*]", "False 5/5"),
        ("a[3:2]", "error: main.grs:4: a loop cannot run at least 3 and at most 2 times"),
        ("for{i:int in [3:1]; {emit(i); {i != 2}}}", "321 False 0/0"),
        ("for{::k -> ::v in array<int>[7, 8]; {emit(::k, ::v)}}", "0718 True 0/0"),
        ("for{m:match<low> in [?low]; {emit(m.rank)}}", "10 True 2/0"),
    ]);
}

#[test]
fn decisions_and_variables() {
    check(&[
        ("if{never; a}", "True 0/0"),
        ("if{(x:int)=value; {emit(x)}; b}", "4 True 1/1"),
        ("if{(x:int)=never; a; {emit(x)}}", "0 True 0/0"),
        ("never => ::x ;> {emit(::x)}", "False True 0/0"),
        ("x:boolean = true ;> never |> x ;> x", "True 0/0"),
        ("x:boolean = true ;> never &> x ;> x", "False 0/0"),
        ("x:boolean = (never) ;> !x", "True 0/0"),
        ("(x:int ;> {emit(x); x = x + 1})[2]", "00 True 0/0"),
        ("{{0.0}} || {{\"\"}} || {{set<int>{}}}", "True 0/0"),
        ("::x = $%(int)", "error: main.grs:4: asking for a value needs someone at the keyboard"),
        ("done = true ;> done", "True 0/0"),
    ]);
}

#[test]
fn a_global_keeps_an_element_that_was_deleted_before() {
    check(&[
        ("{::n = nodes().peek(0); rem(::n); {def(::n)}}", "False 0/0"),
        ("{n:Node = nodes().peek(0); rem(n); ::n = n; {def(::n)}}", "True 0/0"),
    ]);
}

#[test]
fn definitions() {
    check(&[
        ("(::n)=down(20000) ;> {emit(::n)}", "20000 True 0/0"),
        ("::x = 1 ;> (::x)=refuse ;> {emit(::x)}", "1 True 0/0"),
    ]);
    assert!(outcome("endless").contains("is the recursion endless?"));
}

#[test]
fn long_sequences_are_ordinary() {
    assert_eq!(outcome(&["some"; 3000].join(" && ")), "True 3000/3000");
    assert_eq!(outcome(&["some ;> some"; 3000].join(" <; ")), "True 6000/6000");
    assert_eq!(outcome(&["some"; 3000].join(" $& ")), "True 3000/3000");
}

#[test]
fn chance_draws_as_grshell_does() {
    check(&[
        ("a $& b $& c", "bac True 3/3"),
        ("a $;> never", "a False 1/1"),
        ("$&(a, b, c) ;> {emit(random(100))}", "bca5 True 3/3"),
        ("$||(never, never, a, b)", "b True 1/1"),
        ("$.(1.0 a, 2.0 b, 3.0 c)", "b True 1/1"),
        ("{<a, [low], $[visit], never>}", "aL1L03 True 8/4"),
        ("${<a, [low], b>}", "L1L0 True 4/2"),
        ("${<never>}", "False 0/0"),
        ("anyOne", "43210 True 8/5"),
    ]);
}

#[test]
fn other_graphs() {
    check(&[
        ("{::g = copy(this)} ;> in ::g { erase* } ;> some", "True 6/6"),
        ("{::g = copy(this)} ;> ::g.seed(countNodes()) ;> [::g.visit]", "543210 True 7/7"),
        ("::g = null ;> in ::g { a }", "error: main.grs:4: the graph to run in is null"),
        (
            "{::gs = [:for{erase; {{countNodes() == 4}}}:]; emit(::gs.size(), countNodes())}",
            "55 True 5/5",
        ),
    ]);
}

#[test]
fn parallel_tasks() {
    check(&[
        (
            "parallel (::x, ::y) = in this, 1 { a[value] }, in this, 2 { b[value] ;> false } ;> {emit(::x, ::y)}",
            "abbTrueFalse True 0/0",
        ),
        (
            "parallel array (::r) = in array<graph>[this, this], array<int>[0, 1] { {{value}} } ;> {emit(::r)}",
            "[False,True] True 0/0",
        ),
        (
            "{::l = set<int>{}; Synchronization::enter(::l)} ;> \
             parallel in this { {(::x)=Synchronization::tryenter(::l)} }, \
             in this { {(::y)=Synchronization::tryenter(::l)} } ;> {emit(::x, ::y)}",
            "FalseTrue True 0/0",
        ),
    ]);
}
