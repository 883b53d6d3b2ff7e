use super::check_values;

/// a -> b -> c -> a, with a loop at a and an undirected edge from a to m.
const RING: &str = r#"
    (def a: N) = add(N); (def b: N) = add(N); (def c: N) = add(Sub); (def m: M) = add(M);
    (def -ab_: E->) = add(E, a, b); (def -bc: E->) = add(E, b, c); (def -ca: E->) = add(E, c, a);
    (def -aa: Edge->) = add(Edge, a, a); (def -am: U-) = add(U, a, m);
    nameof(a) = "a"; nameof(b) = "b"; nameof(c) = "c"; nameof(m) = "m";
    nameof(ab_) = "ab"; nameof(bc) = "bc"; nameof(ca) = "ca"; nameof(aa) = "aa"; nameof(am) = "am";
    a.i = 3; b.i = 1; c.i = 2; b.d = 1.0; c.d = 5.0;"#;

#[test]
fn direct_neighbours() {
    check_values(
        &format!(
            "{RING} def var seen: int = 0; for(e: AEdge in incident(a)) {{ seen = seen + 1; }}"
        ),
        &[
            ("outgoing(a)", "{aa,am,ab}"),
            ("adjacent(a)", "{a,m,b,c}"),
            ("adjacent(a, E, Sub)", "{c}"),
            ("countIncident(a) + \" \" + seen", "4 5"),
            ("countAdjacentIncoming(a)", "2"),
            (
                "isAdjacentOutgoing(a, b) && !isAdjacentIncoming(a, b) && isIncident(a, ca, E)",
                "True",
            ),
            ("nameof(source(bc)) + nameof(target(bc)) + nameof(opposite(bc, c))", "bcb"),
            ("countNodes(N) + \" \" + countEdges(U) + \" \" + size()", "3 1 9"),
            ("nodeByName(\"m\", N) == null && nodeByName(\"m\") == m", "True"),
        ],
    );
}

#[test]
fn reachability() {
    check_values(
        RING,
        &[
            ("reachableOutgoing(b, E)", "{c,a,b}"),
            ("reachableEdgesIncoming(b, E)", "{ab,ca,bc}"),
            ("countReachable(m)", "4"),
            ("isReachableOutgoing(b, m) && !isReachableOutgoing(b, m, E)", "True"),
            ("boundedReachableOutgoing(b, 2)", "{c,a}"),
            ("boundedReachableEdgesOutgoing(b, 2)", "{bc,ca}"),
            ("boundedReachableWithRemainingDepthOutgoing(b, 3, E)", "{c->2,a->1,b->0}"),
            ("countBoundedReachable(b, 0)", "0"),
        ],
    );
}

#[test]
fn a_long_chain_is_walked() {
    check_values(
        "(def first: N) = add(N); def last: N = first;
        for(k: int in [1:20000]) { (def next: N) = add(N); add(E, last, next); last = next; }",
        &[("countReachableOutgoing(first)", "20000"), ("copy(this) == this", "True")],
    );
}

#[test]
fn indices() {
    check_values(
        &format!(
            "{RING} def var order: string = \"\"; for(n: N in nodesFromIndexDescending(byI)) {{ order = order + nameof(n); }}"
        ),
        &[
            ("order", "acb"),
            ("nodesFromIndexFromAsArrayAscending(byI, 2)", "[c,a]"),
            ("countNodesFromIndexFromExclusiveTo(byI, 1, 2)", "1"),
            ("isInNodesFromIndexSame(b, byI, 1) && !isInNodesFromIndexSame(a, byI, 1)", "True"),
            (
                "nameof(minNodeFromIndex(byI)) + nameof(maxNodeFromIndex(byI)) + indexSize(byI)",
                "ba3",
            ),
            ("nodesFromIndexMultipleFromTo(byI, 2, 3, byD, 1.0, 9.0)", "{c}"),
            ("countFromIndex(fanOut, a)", "3"),
        ],
    );
}

#[test]
fn changes() {
    check_values(
        &format!(
            "{RING} (def var flag: int) = valloc(); b.visited[flag] = true; def var before: boolean = b.visited[flag];
            vreset(flag); redirectTarget(bc, m); merge(b, c); rem(aa);"
        ),
        &[("before && !b.visited[flag]", "True"), ("adjacentOutgoing(b) == set<Node>{a, m}", "True"), ("size()", "7")],
    );
}

#[test]
fn subgraphs() {
    check_values(
        &format!(
            "{RING} def var part: graph = inducedSubgraph(set<Node>{{a, b}});
            def var same: boolean = part == definedSubgraph(set<Edge>{{ab_, aa}});
            (def twin: N) = insertInduced(set<Node>{{b}}, a); insert(copy(part));"
        ),
        &[
            ("same", "True"),
            ("nameof(part)", "induced_from_DefaultGraph"),
            ("twin.i + \" \" + countOutgoing(twin)", "3 2"),
            ("size()", "17"),
        ],
    );
}

#[test]
fn a_loop_may_delete_what_it_visits() {
    check_values(&format!("{RING} for(n: N in nodes(N)) {{ rem(n); }}"), &[("nodes()", "{m}")]);
}
