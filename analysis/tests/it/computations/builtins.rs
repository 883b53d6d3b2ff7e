//! Calls of built-in functions, procedures and methods.

use super::{check, check_statements};

#[test]
fn results_follow_the_arguments() {
    check_statements(
        r#"
        y = Math::min(y, y); d = Math::max(i, d); l = Math::longMax(); i = list.sum(); d = list.avg();
        (def cub:Lion) = add(Lion);
        (def -meal:Feeds->) = add(Feeds, a, cub);
        (def box:Cage) = retype(a, Cage);
        def found:Lion = nodeByName("leo", Lion);
        def ref directed:set<Edge> = outgoing(a, Feeds);
        def ref undirected:set<UEdge> = edges(Knows);
        def ref any:set<AEdge> = incident(a);
        def ref depths:map<Node,int> = boundedReachableWithRemainingDepth(a, 2);
        directed = edges(); //~ type-mismatch
        found = source(e); //~ type-mismatch
        (cub) = add(Cage); //~ type-mismatch
        y = array<byte>[].min(); //~ type-mismatch
        "#,
    );
}

#[test]
fn arguments_are_checked() {
    check_statements(
        r#"
        d = Math::pow(2, i); s = s.substring(1).replace(0, 1, s); g = copy(g); list = clone(list);
        i = s.indexOf(1); //~ type-mismatch
        s = Math::min(s, 1).toUpper(); //~ type-mismatch
        i = countNodes(Feeds); //~ type-mismatch
        g = clone(g); //~ type-mismatch
        b = typeof(i) == Node; //~ type-mismatch
        i = s.length(1); //~ argument-count
        b = isAdjacent(a); //~ argument-count
        o = scan(s); i = scan<int>(s);
        i = scan<int, int>(s); //~ argument-count
        Debug::highlight("here", a); //~ argument-count
        (i, l) = valloc(); //~ argument-count
        note = scan<Note>(s); //~ wrong-kind
        g = graphof(a); //~ missing-model-option
        i = valloc(); //~ wrong-kind
        size(); //~ wrong-kind
        "#,
    );
}

#[test]
fn methods_depend_on_the_entries() {
    check_statements(
        r#"
        list = herd.orderDescendingBy<name>().extract<age>(); i = herd.indexOfBy<diet>(Diet::meat);
        herd = herd.keepOneForEach().keepOneForEach<age>(); s = names.asArray().asString(", ");
        ints.add(y); names.add(1, 2); queue.rem(); list.addAll(list); a.tricks.add("sit");
        herd = herd.groupBy<tricks>(); //~ type-mismatch
        d = herd.avg(); //~ type-mismatch
        herd = herd.orderAscending(); //~ type-mismatch
        herd = herd.orderAscendingBy<tricks>(); //~ type-mismatch
        list = herd.extract<weight>(); //~ unknown-member
        i = ints.indexOf(1); //~ unknown-function
        ints.add(s); //~ type-mismatch
        a.meals.addAll(list); //~ misplaced
        "#,
    );
}

#[test]
fn lambdas_bind_the_entries() {
    check_statements(
        r#"
        list = herd.map<int>{all:array<Animal>; at:int -> each:Animal -> each.age + at + all.size()};
        list = list.map<int>StartWith{0}AccumulateBy{total:int, each:int -> total + each};
        herd = herd.removeIf{each:Node -> countIncident(each) == 0};
        herd = herd.removeIf{each:Lion -> each.mane}; //~ type-mismatch
        list = list.removeIf{at:string -> each:int -> true}; //~ type-mismatch
        list = list.map<int>{each:int -> each * 0.5}; //~ type-mismatch
        list = list.map<int>{total:int, each:int -> each}; //~ argument-count
        list = list.removeIf(); //~ argument-count
        i = each; //~ unknown-name
        "#,
    );
}

#[test]
fn index_functions_take_an_index_and_its_keys() {
    check_statements(
        r#"
        i = countNodesFromIndexFromToExclusive(byAge, y, 9) + indexSize(byAmount) + countFromIndex(byFeeds, a);
        b = isInEdgesFromIndexSame(e, byAmount, 1) && minNodeFromIndex(byAge) in nodesFromIndexMultipleFromTo(byAge, 1, 2, byFeeds, 0, 1);
        for(old:Animal in nodesFromIndexFromDescending(byAge, 99)) { }
        b = nodesFromIndex(byAmount).empty(); //~ wrong-kind
        i = countFromIndex(byAge, a); //~ wrong-kind
        i = byAge; //~ wrong-kind
        i = indexSize(byAg); //~ unknown-name
        b = nodesFromIndexSame(byAge, s).empty(); //~ type-mismatch
        b = nodesFromIndexAscending(byAge).empty(); //~ misplaced
        b = nodesFromIndexMultipleFromTo(byAge, 1, 2, byFeeds).empty(); //~ argument-count
        "#,
    );
}

#[test]
fn a_range_has_one_index_and_two_ends() {
    check(
        r#"
        test fine { :Animal{descending(byAge < 9, byAge >= 1)}; :Animal{byAge == 3}; }
        test crossed { :Animal{ascending(byAge > 1, byFeeds < 2)}; } //~ index-bounds
        test twice { :Animal{ascending(byAge < 1, byAge <= 2)}; } //~ index-bounds
        test itself { :Animal{multiple(byAge >= 1, byAge <= 2, byAge >= 0, byAge <= 5)}; } //~ futile-index-join
        "#,
    );
}

#[test]
fn generated_bodies_need_matches() {
    check(
        r#"
        match class Pair { a:Animal; c:Cage; def var load:int; }
        test animals { a:Animal; }
        test cages { c:Cage; }
        test strays { a:Cage; }
        function both(ref l:array<match<animals>>, ref r:array<match<cages>>):array<match<class Pair>> { auto(join<cartesian>(l, r)) }
        function total(ref p:array<match<class Pair>>):array<match<class Pair>> { auto(p.keepOneForEach<c>Accumulate<load>By<sum>) }
        function mean(ref p:array<match<class Pair>>):array<match<class Pair>> { auto(p.keepOneForEach<c>Accumulate<load>By<avg>) } //~ type-mismatch
        function clash(ref l:array<match<animals>>, ref r:array<match<strays>>):array<match<class Pair>> { auto(join<natural>(l, r)) } //~ type-mismatch
        function outer(ref l:array<match<animals>>):array<match<class Pair>> { auto(join<outer>(l, l)) } //~ unknown-function
        "#,
    );
}

#[test]
fn older_forms_work_with_a_warning() {
    check_statements(
        r#"
        i = max(i, 1); //~ old-expression
        b = visited(a, 0); //~ old-expression
        i = byFeeds[a]; //~ old-expression
        for(old:Animal in {ascending(byAge > 1)}) { i = old.age; } //~ old-expression
        "#,
    );
}
