//! Runs rules that have an `#include` in their bodies.

use expect_test::expect;

use crate::support::check_emitted;

#[test]
fn included_statements_run_and_a_fault_names_the_line_of_the_directive() {
    check_emitted(
        r#"
        new graph "r.grg"
        exec r(4) && r(0)
        //- r.grg
        function share(var parts:int):int {
            #include "share.gri"
        }
        rule r(var parts:int) {
            #include "rewrite.gri"
        }
        //- share.gri
        // Of a dozen.
        def var all:int = 12;
        return (all / parts);
        //- rewrite.gri
        modify { emit("share: ", share(parts), "\n"); }
        "#,
        expect![[r#"
            share: 3
            share: 
            error: r.grg:2: division by zero
              in the call of share at r.grg:2
              in rule r at r.grg:5
              called at main.grs:2
        "#]],
    );
}
