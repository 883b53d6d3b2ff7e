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
    let script =
        "why reversed\nwhy missing\nwhy condition\nwhy forbidden(::a)\nwhy nested(::a)\nwhy fine";
    check(
        rules,
        script,
        expect![[r#"
        r.grg:2: `reversed` has no match: `x:M` matches once, but there is no `x -:E-> y:N` for it; the graph has 4 `E` edges and 4 `N` nodes, and such edges run the other way
        r.grg:3: `missing` has no match: `x:N -:E-> y:M` matches 2 times, but there is no `y -:U- z:N` for it; the graph has 0 `U` edges and 4 `N` nodes
        r.grg:6: `condition` has no match: `x:N -:E-> y:M` matches 2 times, but this condition holds for none, of those that pass the checks before it
        r.grg:7: `forbidden` has no match: `x:N` matches once, but this `negative` rules out each
        r.grg:8: `nested` has no match: `x:N -:Edge-> y:M` matches once, but the repeated pattern `more` has too few matches, or is broken off
        `fine` has a match.
    "#]],
    );
}
