//! Scopes, assignments, control flow, and what each kind of body may do.

use super::{check, check_statements};

#[test]
fn a_variable_lives_from_its_declaration_to_the_end_of_its_block() {
    check_statements(
        r#"
        early = 1; //~ unknown-name
        def var early:int;
        def var own:int = own + 1; //~ unknown-name
        if(b) { def var inner:int; } else { def var inner:string; }
        i = inner; //~ unknown-name
        while(b) { def var i:int; } //~ duplicate-local
        "#,
    );
}

#[test]
fn a_declaration_has_the_form_of_its_type() {
    check_statements(
        r#"
        def var n:Animal; def -k:Knows-; def var sub:graph; def ref t:Tally;
        def ref count:int; //~ declaration-form
        def var more:set<int>; //~ declaration-form
        def meal:Feeds; //~ declaration-form
        def -beast:Animal->; //~ declaration-form
        "#,
    );
}

#[test]
fn only_places_are_assigned_to() {
    check_statements(
        r#"
        a.age = 1; a.meals[0] = y; names[1] = s; a.visited = b; e.visited[i] = b; nameof(a) = s; nameof() = s;
        ints |= ints => b; a.tricks \= set<string>{s} |> a.visited; list += list; (d) = a.grow(1);
        a = lion; //~ not-assignable
        a.legs = 3; //~ not-assignable
        i += 1; //~ invalid-operands
        list += list => b; //~ misplaced
        ints &= ints => i; //~ type-mismatch
        yield i = 1; //~ yield-mismatch
        "#,
    );
}

#[test]
fn def_variables_are_yielded_to_from_their_own_side() {
    check(
        r#"
        rule r {
            if { left > 0; } //~ misplaced
            ---
            def var left:int;
            yield { yield left = 1; }
            yield { left = 2; } //~ yield-mismatch
            yield { def var own:int; yield own = 1; } //~ yield-mismatch
            modify {
                ---
                def var right:int;
                eval { yield right = left; }
                eval { right = 1; } //~ yield-mismatch
                eval { yield left = 1; } //~ not-assignable
            }
        }
        "#,
    );
}

#[test]
fn functions_and_yield_blocks_leave_the_graph_alone() {
    check(
        r#"
        var ::total:int;
        procedure tidy() { return; }
        function f(a:Animal, ref note:Note, ref tally:Tally, ref ints:set<int>):int {
            tally.count = 1; ints.add(1); ::total = 1; emit("seen"); assert(a.isOld());
            a.age = 1; //~ side-effect
            a.meals[0] = 1; //~ side-effect
            a.tricks.clear(); //~ side-effect
            note.text = ""; //~ side-effect
            a.visited = true; //~ side-effect
            a.grow(1); //~ side-effect
            tidy(); //~ side-effect
            rem(a); //~ side-effect
            exec(true); //~ side-effect
            return(1);
        }
        test t { --- yield { ::total = 1; } } //~ side-effect
        test u { a:Animal; --- yield { a.tricks |= a.tricks; } } //~ side-effect
        test scored { --- def var score:int; }
        filter doubled<scored> { for(m:match<scored> in this) { m.score = 2 * m.score; } this.rem(); this = this.reverse(); }
        filter wiping<scored> { clear(); } //~ side-effect
        "#,
    );
}

#[test]
fn loops_check_their_variables() {
    check_statements(
        r#"
        for(k:long in ints) { break; } for(at:int -> each:Lion in herd) { continue; }
        for(k:int -> v:string in names) { } for(k:int in [i:0]) { } for(n:Cage in adjacent(a, Knows, Cage)) { }
        for(key:int in names) { }
        do { } while(b); //~ misplaced
        for(at:int -> k:int in ints) { } //~ argument-count
        for(k:boolean in ints) { } //~ type-mismatch
        for(k:int in i) { } //~ type-mismatch
        for(k:int in [0:l]) { } //~ type-mismatch
        break; //~ misplaced
        "#,
    );
}

#[test]
fn a_switch_compares_with_constants() {
    check_statements(
        r#"
        switch(diet) { case Diet::meat { break; } else { } }
        switch(l) { case -1 { } }
        switch(d) { case 1.0 { } } //~ type-mismatch
        switch(i) { case "one" { } } //~ type-mismatch
        switch(i) { case y { } } //~ not-constant
        switch(i) { else { } else { } } //~ misplaced
        switch(i) { case 1 { continue; } } //~ misplaced
        "#,
    );
}

#[test]
fn every_path_returns() {
    check(
        r#"
        function sign(var i:int):int { if(i < 0) { return(-1); } else if(i > 0) { return(1); } else { return(0); } }
        function open(var i:int):int { if(i < 0) { return(-1); } } //~ missing-return
        function inner(var b:boolean):int { if(b) { return(1); } else { } } //~ missing-return
        function late():int { return(1); emit("never"); } //~ unreachable
        function nothing():int { return; } //~ argument-count
        procedure pair():(int, string) { return(1, 2); }
        test t { --- yield { return; } } //~ misplaced
        "#,
    );
}

#[test]
fn the_matches_of_an_iterated_are_known_after_matching() {
    check(
        r#"
        test t {
            iterated it { a:Animal; --- def var age:int = a.age; }
            if { count(it) > 0; } //~ misplaced
            independent { --- yield { emit(count(it)); } } //~ misplaced
            ---
            def var early:int = [?it].size(); //~ misplaced
            def var total:int = yield([?it].extract<age>().sum() + count(it));
            yield { for(age in it) { yield total = total + age; } }
            yield { for(weight in it) { } } //~ unknown-member
        }
        "#,
    );
}
