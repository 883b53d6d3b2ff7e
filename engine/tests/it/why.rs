//! Why a rule has no match.

use expect_test::expect;

use crate::matching::check;

#[test]
fn names_what_stops_the_largest_matching_part() {
    let rules = "test reversed { x:M -:E-> y:N; }
        test missing { x:N -:E-> y:M -:U- z:N; }
        test condition { x:N -:E-> y:M;
            if { x.i > 1; }
            if { y.i > 3; } }
        test forbidden(x:N) { negative { x --> .; } }
        test nested(x:N) { x --> y:M; multiple more { y --> .; } }
        test fine { :M; }";
    let script = "why reversed\nwhy missing\nwhy condition\nwhy forbidden(::a)\nwhy nested(::a)\nwhy fine";
    check(rules, script, expect![[]]);
}
