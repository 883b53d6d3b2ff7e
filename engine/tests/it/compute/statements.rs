use expect_test::expect;

use super::output;

#[test]
fn loops_and_jumps() {
    let body = r#"
        for(k: int in [3:0]) { if(k == 2) { continue; } emit(k); }
        while(true) { zero = zero + 1; if(zero > 2) { break; } }
        do { emit(" ", zero, " "); } while(false)
        def ref m: map<string, int> = map<string, int>{"a" -> 1, "b" -> 2};
        for(key: string -> value: int in m) { emit(key, value); }
        def ref d: deque<int> = deque<int>[7, 8];
        for(at: int -> entry: int in d) { emit(" ", at, entry); }
        for(c: int in [0:2]) {
            switch(c) { case 0 { emit(" none"); } case 1 { continue; } else { emit(" many"); } }
            emit("!");
        }"#;
    expect![[r#"
        310 3 a1b2 07 18 none! many!
    "#]]
    .assert_eq(&output("", body));
}

#[test]
fn calls_recurse_and_return_from_loops() {
    let items = "
        function depth(var n: int): int { if(n == 0) { return (0); } return (1 + depth(n - 1)); }
        procedure find(ref a: array<int>, var wanted: int): (int, boolean) {
            for(at: int -> v: int in a) { if(v == wanted) { return (at, true); } }
            return (-1, false);
        }";
    let body = r#"
        (def n: N) = add(N);
        (n.i, def var found: boolean) = find(array<int>[4, 5, 6], 6);
        emit(depth(50000), " ", n.i, " ", found);"#;
    assert_eq!(output(items, body), "50000 2 True\n");
}

#[test]
fn each_declaration_makes_a_new_container() {
    let body = "for(k: int in [1:2]) { def ref s: set<int> = set<int>{0}; s.add(k); emit(s); }";
    assert_eq!(output("", body), "{0,1}{0,2}\n");
}

#[test]
fn a_global_follows_its_element() {
    let body = r#"
        (def n: N) = add(N); ::g = n;
        (def m: M) = retype(n, M); emit(::g == m, " ");
        rem(m); emit(::g == null);"#;
    assert_eq!(output("::g: Node;", body), "True True\n");
}

#[test]
fn a_sum_of_thousands_of_terms_is_ordinary() {
    let body = format!("emit(zero{}, ab{});", " + 1".repeat(5000), " + \"\"".repeat(5000));
    assert_eq!(output("", &body), "5000ab\n");
}
