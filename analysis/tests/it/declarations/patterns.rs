//! What the checker of left sides accepts and reports.

use expect_test::expect;

use super::{accept_each, check_each, with_model};

#[test]
fn valid_patterns_pass() {
    accept_each(
        r#"
        test t { a --> b; a:Town; b:typeof(a); }
        test t { a:Town -r:Road->; negative { -r-> b:Lake; } }
        test t { a:Town -:Border- b:Town; a <--> b ?--? .; }
        test t(a:Town<Place+null>, -r:Road->, var n:int, ref s:set<Town>) { a -r-> b:City{s}; }
        test t { a:Place\(Lake+City); b:Town<a>; c:Town{b.twins}; }
        test t(ref next:map<Town, Town>) { a:Town; b:Town{next[a]}; c:Town{ascending(bySize > a.size)}; }
        test t { a:Town; b:Town; c:Town; hom(a, b); independent(c\a); exact(a); induced(b, c); }
        test t { a:Town; (a --> .;)[2:3] ~(a -- .;) &(a <-- .;) (a -:Road-> .; | a -:Border- .;) }
        test t { iterated town { town:Town; break negative { town -->; } } }
        test t { iterated it { a:Town; --- def var s:int = a.size; } \ orderAscendingBy<s> --- def var n:int = yield(count(it)); }
        pattern Chain(a:Town --- def end:Town) { optional { a --> b:Town; :Chain(b --- yield end); } }
        pattern Count(var n:int) { optional { if { n > 0; } :Count(n - 1); } }
        match class Sized { a:Town; def var n:int; } \ groupBy<a> test t implements Sized { a:Town; --- def var n:int; } \ auto
        test a { x:Town; } test b { x:Town; y:Lake; } match class Both { auto(match<a> | match<b>) } \ groupBy<y>
        package P { test t { } pattern S { .; } } test t { :P::S(); }
        "#,
        with_model,
    );
}

#[test]
fn faults_of_graphlets() {
    check_each(
        r"
        test t { a:Twon; b:Lake; if { a.size > b.size; } }
        test t { a:Road; }
        test t { -r:Road->; r --> .; }
        test t { . -:Border-> .; }
        test t { . ?-:Road-? .; }
        test t { a:Town -r:Road->; -r-> a; }
        test t { a:Town -r:Road-> b:Town; negative { b -r-> a; } }
        test t { a:typeof(b); b:typeof(a); }
        test t { a:Town\Town; }
        test t { a:Town; b:copy<a>; c:Town@(size=1); }
        test t { a:Town; negative { a:Lake; } }
        ",
        with_model,
        expect![[r#"
            > test t { a:Twon; b:Lake; if { a.size > b.size; } }
            error unknown-type at `Twon`: unknown node class `Twon`
              hint: did you mean `Town`?
            > test t { a:Road; }
            error wrong-kind at `Road`: expected a node class, but `Road` is an edge class
              `Road` in /town.gm: the class is declared here
            > test t { -r:Road->; r --> .; }
            error wrong-element-kind at `r`: expected a node, but `r` is an edge
              `r`: declared here
            > test t { . -:Border-> .; }
            error arrow-mismatch at `-:Border->`: `Border` is undirected, but the arrow is `-->`
              `Border` in /town.gm: declared here
              hint: draw it as `--`
            > test t { . ?-:Road-? .; }
            warning no-effect at `?-:Road-?`: `?--?` matches no more than `Road` allows
              hint: draw a directed edge of either direction as `<-->`, and an undirected one as `--`
            > test t { a:Town -r:Road->; -r-> a; }
            error conflicting-ends at `r`: `r` is drawn with ends twice
              `-r:Road->`: first here
              `-r->`: again here
              hint: name both ends in one graphlet
            > test t { a:Town -r:Road-> b:Town; negative { b -r-> a; } }
            error conflicting-ends at `-r->`: the source of `r` is `a`, not `b`
              `-r:Road->`: matched here
            > test t { a:typeof(b); b:typeof(a); }
            error circular-elements at `a:typeof(b)`: the type of `a` depends on itself
            > test t { a:Town\Town; }
            error excluded-own-class at `Town`: excluding `Town` leaves no class to match
            > test t { a:Town; b:copy<a>; c:Town@(size=1); }
            error misplaced-construct at `copy<a>`: only a rewrite part can copy an element
            error misplaced-construct at `@(size=1)`: only a rewrite part can set attributes
            > test t { a:Town; negative { a:Lake; } }
            error duplicate-local at `a`: `a` is already declared
              `a`: first declared here
        "#]],
    );
}

#[test]
fn faults_of_lookups_and_constraints() {
    check_each(
        "
        test t(ref s:set<City>) { a:Town{s}; }
        test t { a:Town{b.twins}; b:Town{a.twins}; }
        test t { a:Town; b:Town; c:Town{ascending(bySize > a.size, bySize < b.size)}; }
        test t { a:Town{unique[1]}; }
        test t { a:Town -r:Road->; hom(a, r); }
        test t { a:Town; b:Lake; hom(a, b); }
        exact test t { a:Town; exact(a); }
        dpo dangling rule r { }
        test t { a --> .; --- def a:Town; }
        test t { --- def var x:int = y; def var y:int; }
        ",
        with_model,
        expect![[r#"
            > test t(ref s:set<City>) { a:Town{s}; }
            error invalid-source at `s`: this gives `City`, which is not `Town` or a superclass of it
            > test t { a:Town{b.twins}; b:Town{a.twins}; }
            error circular-elements at `a`: the candidates of `a` depend on itself
            > test t { a:Town; b:Town; c:Town{ascending(bySize > a.size, bySize < b.size)}; }
            error invalid-source at `{ascending(bySize > a.size, bySize < b.size)}`: a lookup can start from one element of its pattern, but this reads `a` and `b`
              hint: move part of it into an `if`
            > test t { a:Town{unique[1]}; }
            error missing-model-option at `{unique[1]}`: the model has no index of unique ids
              hint: add `index unique;` to the model
            > test t { a:Town -r:Road->; hom(a, r); }
            error wrong-element-kind at `r`: expected a node, but `r` is an edge
              `r`: declared here
            > test t { a:Town; b:Lake; hom(a, b); }
            warning no-effect at `hom(a, b);`: these can never be the same element, since their classes have no common subclass
            > exact test t { a:Town; exact(a); }
            warning no-effect at `exact`: `a` is already matched exactly
            > dpo dangling rule r { }
            error invalid-modifier at `dangling`: `dangling` repeats an earlier modifier
            > test t { a --> .; --- def a:Town; }
            error def-misuse at `a`: `a` has no value until the pattern has matched
              `a`: declared as `def` here
            > test t { --- def var x:int = y; def var y:int; }
            error def-misuse at `y`: `y` is used before it has its initial value
        "#]],
    );
}

#[test]
fn faults_of_nesting_and_recursion() {
    check_each(
        "
        test t { a:Town; iterated { b:Town; hom(a, b); } }
        test t { iterated { :Maybe(); } } pattern Maybe { optional { .; } }
        pattern P { optional { :Q(); } } pattern Q { :P(); }
        pattern P { .; multiple { :P(); } }
        test t { alternative { same { } same { } } }
        test t { break negative { .; } }
        pattern P(a:Town) { } test t { l:Lake; :P(l); :P(); }
        pattern P(--- def a:Town) { } test t { a:Town; :P(--- yield a); :P(--- yield c); --- def c:City; }
        ",
        with_model,
        expect![[r#"
            > test t { a:Town; iterated { b:Town; hom(a, b); } }
            error endless-pattern at `iterated`: this repetition can go on for ever without matching anything new
              hint: declare a node or an edge in it that is not `hom` with one outside
            > test t { iterated { :Maybe(); } } pattern Maybe { optional { .; } }
            error endless-pattern at `iterated`: this repetition can go on for ever without matching anything new
              hint: declare a node or an edge in it that is not `hom` with one outside
            > pattern P { optional { :Q(); } } pattern Q { :P(); }
            error endless-pattern at `P`: `P` can use itself again without matching anything
              hint: match a node or an edge, or test a condition, on the way to the recursive use
            error endless-pattern at `Q`: `Q` can use itself again without matching anything
              hint: match a node or an edge, or test a condition, on the way to the recursive use
            > pattern P { .; multiple { :P(); } }
            warning unmatchable-pattern at `P`: `P` never matches, since its recursion has no end
              hint: put the recursive use in an `optional`, or add a case without it
            > test t { alternative { same { } same { } } }
            error duplicate-local at `same`: `same` is already declared
              `same`: first declared here
            > test t { break negative { .; } }
            error misplaced-construct at `break`: `break` needs an enclosing `iterated` to end
            > pattern P(a:Town) { } test t { l:Lake; :P(l); :P(); }
            error type-mismatch at `l`: expected `Town`, found `Lake`
              `Lake` in /town.gm: the class is declared here
              `P`: `P` takes `a:Town`
            error argument-count at `()`: `P` takes 1 argument, but is given 0
              `P`: declared here
            > pattern P(--- def a:Town) { } test t { a:Town; :P(--- yield a); :P(--- yield c); --- def c:City; }
            error def-misuse at `a`: cannot yield to `a`, which is no `def` entity of the pattern
              `a`: declared here
            error type-mismatch at `c`: the subpattern yields `Town`, but `c` is `City`
              `c`: declared here
        "#]],
    );
}

#[test]
fn faults_of_filters_and_match_classes() {
    check_each(
        r"
        test t(var size:int) { } \ orderAscendingBy<sise>, groupBy<size>, groupBy<size>
        test t(var n:int) { } \ orderBy<n>, groupBy<n, n>
        test t(var n:int, var s:string) { } \ keepOneForEach<n>Accumulate<s>By<sum>
        match class M { a:Town; def var n:int; } test t implements M { a:City; }
        match class M { a:Town --> b:Town; }
        ",
        with_model,
        expect![[r#"
            > test t(var size:int) { } \ orderAscendingBy<sise>, groupBy<size>, groupBy<size>
            error unknown-member at `sise`: unknown match member `sise`
              hint: did you mean `size`?
            error invalid-filter-declaration at `groupBy<size>`: this filter is already declared
            > test t(var n:int) { } \ orderBy<n>, groupBy<n, n>
            error invalid-filter-declaration at `orderBy`: `orderBy` is no filter that can be generated
            error invalid-filter-declaration at `groupBy<n, n>`: this filter is declared as `groupBy<a>`
            > test t(var n:int, var s:string) { } \ keepOneForEach<n>Accumulate<s>By<sum>
            error type-mismatch at `sum`: `sum` needs numbers, but the member is `string`
            > match class M { a:Town; def var n:int; } test t implements M { a:City; }
            error match-class-mismatch at `M`: `M` requires `a:Town`, but the pattern has `a:City`
              `a`: required here
            > match class M { a:Town --> b:Town; }
            error misplaced-construct at `a:Town --> b:Town;`: a match class holds only single nodes, edges and variables
        "#]],
    );
}
