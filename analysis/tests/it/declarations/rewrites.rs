//! What the checker of rewrite parts accepts and reports.

use expect_test::expect;

use super::{accept_each, check_each, with_model};

#[test]
fn valid_rewrites_pass() {
    accept_each(
        r#"
        rule r { a:Town; }
        rule r { a:Town -r:Road-> b:Town; modify { b !-r->! a; } }
        rule r { a:Town -r:Road-> b:Town; replace { c:City<a> -s:Edge<r>-> b; } }
        rule r { a:Town; b:Town; modify { c:typeof(a)<a, b>; d:copy<a>@(size=1, $="twin"); } }
        rule r { iterated { a:Town; modify { hub --> a; } } modify { hub:City; } }
        rule r { a:Town; alternative { x { modify { delete(a); } } y { modify { b:City<a>; } } } }
        rule r : (int) { a:Town; replace { emit(a.size); return(a.size); } }
        rule r : (Town) { a[maybeDeleted]:Town; b:Town; hom(a, b); modify { delete(b); return(a); } }
        dpo rule r : (Town) { a:Town; b:Town; hom(a, b); modify { delete(b); return(a); } }
        pattern P modify(a:Town --- def var n:int) { .; modify { } } rule r { p:P(); modify { a:Town; p(a --- yield n); --- def var n:int; } }
        "#,
        with_model,
    );
}

#[test]
fn faults_of_edges() {
    check_each(
        "
        rule r { a:Town; modify { a -:Road->; } }
        rule r { a:Town; modify { a <--> a; } }
        rule r { a:Town -r:Road-> b:Town; modify { b -r-> a; } }
        rule r { a:Town -r:Road-> b:Town; replace { a -r->; } }
        rule r { a:Town; -r:Road->; modify { a -r->; } }
        rule r { a:Town <-r:Road-> b:Town; replace { a -r-> b; } }
        rule r { a:Town; modify { a -r:Road-> a; a -r-> a; } }
        rule r { a:Town -r:Road-> b:Town; modify { !-r-> b; } }
        rule r { a:Town -r:Road-> b:Town; modify { a -s:Border<r>- b; } }
        rule r { a:Town; optional { modify { -r->; } } modify { a -r:Road-> a; } }
        ",
        with_model,
        expect![[r#"
            > rule r { a:Town; modify { a -:Road->; } }
            error dangling-edge at `-:Road->`: a new edge needs a node at each end
            > rule r { a:Town; modify { a <--> a; } }
            error arrow-mismatch at `<-->`: a new or retyped edge needs a definite direction, not `<-->`
            > rule r { a:Town -r:Road-> b:Town; modify { b -r-> a; } }
            error conflicting-ends at `-r->`: the source of `r` is `a`, not `b`
              `-r:Road->`: matched here
              hint: to move an end, put `!` at that end of the arrow
            > rule r { a:Town -r:Road-> b:Town; replace { a -r->; } }
            error dangling-edge at `-r->`: `r` is kept, but its target `b` is deleted
              `replace`: deleted here
              hint: mention `b` in the `replace` part to keep it
            > rule r { a:Town; -r:Road->; modify { a -r->; } }
            error conflicting-ends at `-r->`: the pattern does not say that `a` is the source of `r`
              hint: to move an end, put `!` at that end of the arrow
            > rule r { a:Town <-r:Road-> b:Town; replace { a -r-> b; } }
            error arrow-mismatch at `-r->`: `r` was matched as `<-->`, so it cannot be drawn as `-->`
              `<-r:Road->`: matched here
            > rule r { a:Town; modify { a -r:Road-> a; a -r-> a; } }
            error conflicting-ends at `r`: `r` is drawn with ends twice
              `-r:Road->`: first here
              `-r->`: again here
              hint: name both ends in one graphlet
            > rule r { a:Town -r:Road-> b:Town; modify { !-r-> b; } }
            error dangling-edge at `!-r->`: the `!` needs a node as the new source
            > rule r { a:Town -r:Road-> b:Town; modify { a -s:Border<r>- b; } }
            error arrow-mismatch at `-s:Border<r>-`: `r` was matched as `-->`, so it cannot be drawn as `--`
              `-r:Road->`: matched here
            > rule r { a:Town; optional { modify { -r->; } } modify { a -r:Road-> a; } }
            error unmatched-element at `r`: `r` does not exist yet when a nested pattern is rewritten
              `-r->`: used here
        "#]],
    );
}

#[test]
fn faults_of_creation_and_retyping() {
    check_each(
        r"
        rule r { modify { :Place; } }
        pattern P { :Place; } rule r { modify { :P(); } }
        rule r { modify { a:Town; b:City<a>; } }
        rule r { modify { a:Town\City; b:typeof(a); } }
        rule r { a:Town; modify { b:City<a>; c:Lake<a>; } }
        rule r { a:Town; b:Town; hom(a, b); modify { :City<a>; :Lake<b>; } }
        rule r { a:Town; iterated { .; modify { b:City<a>; } } }
        pattern Drop(a:Town) { modify { delete(a); } } rule r { a:Town; p:Drop(a); modify { b:City<a>; p(); } }
        rule r { a:Town; modify { b:City<a>; eval { a.size = 1; } } }
        ",
        with_model,
        expect![[r#"
            > rule r { modify { :Place; } }
            error abstract-element at `:Place`: cannot create an element of the abstract class `Place`
              `Place` in /town.gm: declared here
            > pattern P { :Place; } rule r { modify { :P(); } }
            error abstract-element at `:P();`: cannot create `P`, which has an element of the abstract class `Place`
              `P`: declared here
            > rule r { modify { a:Town; b:City<a>; } }
            error unmatched-element at `a`: cannot retype `a`, which was not matched
              `a`: declared for the rewrite part here
            > rule r { modify { a:Town\City; b:typeof(a); } }
            error misplaced-construct at `\City`: only a pattern can exclude classes, not a rewrite part
            warning no-effect at `b:typeof(a)`: the class of `a` is already known, so `typeof` is not needed
            > rule r { a:Town; modify { b:City<a>; c:Lake<a>; } }
            error conflicting-changes at `c`: `a` may be retyped twice
              `b`: retyped here
            > rule r { a:Town; b:Town; hom(a, b); modify { :City<a>; :Lake<b>; } }
            error conflicting-changes at `a`: `a`, which can be `b`, may be retyped twice
              `:City<a>`: retyped here
              `:Lake<b>`: retyped here
            > rule r { a:Town; iterated { .; modify { b:City<a>; } } }
            error conflicting-changes at `a`: `a` may be retyped once for each match of a repetition
              `b`: retyped here
              `iterated`: the repetition
            > pattern Drop(a:Town) { modify { delete(a); } } rule r { a:Town; p:Drop(a); modify { b:City<a>; p(); } }
            error conflicting-changes at `r`: `a` may be both deleted and retyped
              `b`: retyped here
              `p:Drop(a);`: deleted by this subpattern
            > rule r { a:Town; modify { b:City<a>; eval { a.size = 1; } } }
            error deleted-element at `a`: `a` no longer exists, since it is retyped
              `b`: retyped here
              hint: use its new name `b`
        "#]],
    );
}

#[test]
fn faults_of_deletion_and_return() {
    check_each(
        "
        rule r { a:Town; replace { delete(a); } }
        rule r { a:Town; modify { a; delete(a); } }
        rule r { a:Town; replace { emit(a); } }
        rule r : (Road) { a:Town -r:Road->; modify { delete(a); return(r); } }
        rule r : (Road) { a:Town; -r:Road->; modify { delete(a); return(r); } }
        rule r : (Town) { a:Town; b:Town; hom(a, b); modify { :Lake<b>; return(a); } }
        rule r : (Town) { a:Town; modify { } }
        rule r : (Town) { a:Town; return(a); modify { } }
        pattern P { a:Town; return(a); }
        ",
        with_model,
        expect![[r#"
            > rule r { a:Town; replace { delete(a); } }
            error misplaced-construct at `delete`: `delete` belongs in a `modify` part
              hint: a `replace` part deletes all that it does not mention
            > rule r { a:Town; modify { a; delete(a); } }
            warning doubtful-deletion at `a`: `a` is both drawn and deleted
              `a`: deleted here
            > rule r { a:Town; replace { emit(a); } }
            error deleted-element at `a`: `a` is emitted, but it is deleted
              `replace`: deleted here
              hint: a `replace` part deletes all that its graphlets do not mention
            > rule r : (Road) { a:Town -r:Road->; modify { delete(a); return(r); } }
            error deleted-element at `r`: `r` is returned, but it is deleted with `a`
              `r`: returned here
              `a`: deleted here
            > rule r : (Road) { a:Town; -r:Road->; modify { delete(a); return(r); } }
            error deleted-element at `r`: `r` is returned, but may be deleted, since it can end at `a`
              `r`: returned here
              `a`: deleted here
              hint: if that cannot happen, add `[maybeDeleted]` after its name
            > rule r : (Town) { a:Town; b:Town; hom(a, b); modify { :Lake<b>; return(a); } }
            error invalid-return at `a`: `a` can be `b`, which becomes `Lake`, but the result is `Town`
              `:Lake<b>`: retyped here
            > rule r : (Town) { a:Town; modify { } }
            error invalid-return at `r`: `r` has results, but no `return`
              `: (Town)`: declared here
            > rule r : (Town) { a:Town; return(a); modify { } }
            error invalid-return at `return`: a rule returns from its rewrite part
            > pattern P { a:Town; return(a); }
            error invalid-return at `return`: nested patterns and subpatterns cannot `return`
              hint: `yield` to a `def` entity instead
        "#]],
    );
}

#[test]
fn faults_of_nested_rewrites() {
    check_each(
        "
        rule r { alternative { a { modify { } } b { } } }
        test t { optional { .; modify { } } }
        rule r { negative { .; modify { } } }
        pattern P { .; } rule r { p:P(); modify { p(); } }
        rule r { iterated towns { .; modify { } } modify { --- iterated town; } }
        ",
        with_model,
        expect![[r#"
            > rule r { alternative { a { modify { } } b { } } }
            error missing-rewrite at `b`: this pattern needs a rewrite part
              `r`: since this one is rewritten
              hint: an empty `modify {}` changes nothing
            > test t { optional { .; modify { } } }
            error unexpected-rewrite at `optional`: this pattern cannot have a rewrite part
              `modify`: the rewrite part
              `t`: since this one only matches
            > rule r { negative { .; modify { } } }
            error unexpected-rewrite at `negative`: this pattern cannot have a rewrite part
              `modify`: the rewrite part
            > pattern P { .; } rule r { p:P(); modify { p(); } }
            error missing-rewrite at `p:P();`: `p` is rewritten, but `P` has no rewrite part
              `P`: declared here
            > rule r { iterated towns { .; modify { } } modify { --- iterated town; } }
            error unknown-name at `town`: the pattern has no iterated named `town`
              hint: did you mean `towns`?
        "#]],
    );
}
