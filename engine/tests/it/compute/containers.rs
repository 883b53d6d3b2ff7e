use super::{check_dynamic_values, check_values};

#[test]
fn sets() {
    check_values(
        "def ref s: set<int> = set<int>{1, 2, 3, zero}; def ref t: set<int> = set<int>{zero, 3, 9};
        def ref u: set<int> = clone(s); u.rem(1); u.rem(3); u.add(7); u.add(8); u.add(9);",
        &[
            ("s | t", "{1,2,3,0,9}"),
            ("s & t", "{0,3}"),
            ("s \\ t", "{1,2}"),
            ("u", "{8,2,7,0,9}"),
            ("u.peek(2)", "7"),
            ("(s & t) < s && !(s < s) && s <= s && !(s <= t) && !(s >= t)", "True"),
            ("s == set<int>{0, 1, 2, 3}", "True"),
            ("s.max()", "3"),
            ("t.asArray()", "[0,3,9]"),
        ],
    );
}

#[test]
fn maps() {
    check_values(
        "def ref m: map<int, string> = map<int, string>{2 -> ab, 1 -> \"x\"}; m[3] = ab; m.add(1, \"y\");",
        &[
            ("m", "{2->ab,1->y,3->ab}"),
            ("m[1]", "y"),
            ("m.domain()", "{2,1,3}"),
            ("m.range()", "{ab,y}"),
            ("m.asArray()", "[,y,ab,ab]"),
            ("m | map<int, string>{1 -> \"z\"}", "{2->ab,1->z,3->ab}"),
            ("m & map<int, string>{1 -> \"z\"}", "{1->y}"),
            ("m \\ set<int>{2}", "{1->y,3->ab}"),
            ("map<int, string>{1 -> \"z\"} <= m", "False"),
        ],
    );
}

#[test]
fn arrays_and_deques() {
    check_values(
        "def ref a: array<int> = array<int>[3, 1, 4, 1]; a.add(5); a.add(9, 0); a.rem(0); a.add(2); a.rem();
        def ref d: deque<int> = a.asDeque(); d.rem(); d[0] = 8;",
        &[
            ("a", "[3,1,4,1,5]"),
            ("d", "]8,4,1,5["),
            ("a.peek() + \" \" + d.peek()", "5 8"),
            ("a.indexOf(1, 2) + \" \" + a.lastIndexOf(1, 2)", "3 1"),
            ("a.orderDescending()", "[5,4,3,1,1]"),
            ("a.orderAscending().indexOfOrdered(4)", "3"),
            ("a.group()", "[3,1,1,4,5]"),
            ("a.keepOneForEach().reverse()", "[5,4,1,3]"),
            ("a.subarray(1, 2) + a.subarray(0, 1)", "[1,4,3]"),
            ("d.subdeque(1, 2).asSet()", "{4,1}"),
            ("a.subarray(0, 2).asMap()", "{0->3,1->1}"),
            ("a.subarray(0, 2) < a", "True"),
            ("array<string>[ab, ab].asString(\"+\")", "ab+ab"),
        ],
    );
}

#[test]
fn accumulation() {
    check_values(
        "def ref a: array<int> = array<int>[3, 1, 4, 1, 5, 9, 2, 6]; def ref none: array<int> = array<int>[];",
        &[
            ("a.sum() + \" \" + a.prod() + \" \" + a.min() + \" \" + a.max()", "31 6480 1 9"),
            ("a.avg() + \" \" + a.med() + \" \" + a.medUnordered()", "3.875 3 3.5"),
            ("a.var() + \" \" + a.dev()", "7.55357142857143 2.74837614393871"),
            ("none.min() + \" \" + none.avg()", "2147483647 0"),
            ("array<double>[half, half].sum()", "1"),
            ("array<boolean>[zero == 0, false].or()", "True"),
        ],
    );
}

#[test]
fn members_and_lambdas() {
    check_values(
        "def ref cells: array<Cell> = array<int>[2, 1, 2].map<Cell>{v: int -> new Cell@(value = v)};
        def ref a: array<int> = cells.extract<value>();",
        &[
            ("cells.orderAscendingBy<value>().extract<value>()", "[1,2,2]"),
            ("cells.groupBy<value>()", "[%0,%2,%1]"),
            ("cells.keepOneForEach<value>()", "[%0,%1]"),
            ("cells.lastIndexOfBy<value>(2)", "2"),
            ("a.map<int>{all: array<int>; at: int -> v: int -> all.size() * at + v}", "[2,4,8]"),
            ("a.removeIf{v: int -> v == 1}", "[2,2]"),
            ("a.map<int>StartWith{10}AccumulateBy{sum: int, v: int -> sum + v}", "[12,13,15]"),
        ],
    );
}

#[test]
fn attributes_copy_and_variables_share() {
    check_values(
        "(def n: N) = add(N); def ref s: set<int> = set<int>{1}; def ref alias: set<int> = s;
        n.bag = s; alias.add(2); n.bag.add(3);
        def var grew: boolean; def var again: boolean = true;
        n.bag |= s => grew; n.bag |= s &> again;",
        &[("s", "{1,2}"), ("n.bag", "{1,3,2}"), ("grew", "True"), ("again", "False")],
    );
}

#[test]
fn a_rollback_restores_containers_and_objects() {
    check_values(
        "(def n: N) = add(N); n.bag.add(1); n.list = array<int>[1, 2, 3]; n.table.add(1, 1); n.cell = new Cell();
        def ref cell: Cell = n.cell;
        (def var id: int) = Transaction::start();
        n.bag.add(1); n.bag.add(2); n.bag.rem(1); n.bag |= set<int>{5};
        n.list.rem(1); n.list.add(7); n.list[0] = 9; n.list.rem(); n.list.clear();
        n.table[1] = 5; n.table.add(2, 2); n.table.rem(1);
        cell.value = 4; cell.list.add(4);
        Transaction::rollback(id);",
        &[("n.bag", "{1}"), ("n.list", "[1,2,3]"), ("n.table", "{1->1}"), ("cell.value", "0"), ("cell.list", "[]")],
    );
}

#[test]
fn a_copy_constructor_keeps_what_fits() {
    check_values(
        "add(N); add(M); add(Sub);",
        &[("set<N>(nodes()).size()", "2"), ("set<M>(nodes())", "{$1}")],
    );
}

#[test]
fn untyped_containers_keep_their_entry_type() {
    check_dynamic_values(
        "::a = array<double>[]; ::a.add(1); ::a.add(2)",
        &[("::a[0] / 2", "0.5"), ("typeof(::a.reverse())", "array<double>")],
    );
}

#[test]
fn a_sequence_copies_an_attribute_that_it_reads() {
    check_dynamic_values(
        "::n = add(N); ::list = ::n.list; ::list.add(1); ::n.list.add(2)",
        &[("::list", "[1]"), ("::n.list", "[2]")],
    );
}

#[test]
fn a_script_shuffles_and_adds_to_maps_as_grshell_does() {
    let script = "new graph m.gm
        randomseed 42
        exec {emit(array<int>[1,2,3,4,5,6,7,8].shuffle())}
        exec {::m = map<int, Node>{}; ::m.add(3); emit(::m.size(), ::m[3] == null)}
        exec {::m = map<int, int>{}; ::m.add(3)}
        //- m.gm";
    let expected =
        "[6,2,3,1,5,4,8,7]\n1True\nerror: main.grs:5: adding to a map takes a key and a value\n";
    assert_eq!(crate::support::emitted(script), expected);
}
