use super::check_values;

#[test]
fn clone_is_shallow_and_copy_is_deep() {
    check_values(
        "def ref a: Cell = new Cell@(value = 1, next = new Cell()); def ref tail: Cell = a.next; tail.next = a;
        def ref shallow: Cell = clone(a); def ref deep: Cell = copy(a); def ref deepTail: Cell = deep.next;
        def ref other: Cell = copy(a); other.list.add(1);",
        &[
            ("array<Cell>[a, tail, shallow, deep, deepTail]", "[%0,%1,%2,%3,%4]"),
            ("shallow.next == tail", "True"),
            ("deepTail.next == deep", "True"),
            ("deep == a", "False"),
            ("deep ~~ a", "True"),
            ("other ~~ a", "False"),
            ("set<Cell>{a, other} ~~ set<Cell>{other, deep}", "True"),
            ("array<Cell>[a, other] ~~ array<Cell>[other, deep]", "False"),
        ],
    );
}

#[test]
fn only_transient_objects_share_containers() {
    check_values(
        "def ref list: array<int> = array<int>[];
        def ref note: Note = new Note@(list = list); def ref cell: Cell = new Cell@(list = list); list.add(1);",
        &[("note.list", "[1]"), ("cell.list", "[]")],
    );
}

#[test]
fn add_copy_copies_objects() {
    check_values(
        "(def n: N) = add(N); n.cell = new Cell(); (def cloned: N) = addClone(n); (def copied: N) = addCopy(n);",
        &[
            ("cloned.cell == n.cell", "True"),
            ("copied.cell == n.cell", "False"),
            ("copied ~~ n", "True"),
        ],
    );
}

#[test]
fn methods_dispatch_on_the_exact_class() {
    check_values(
        "(def n: N) = add(N); (def sub: N) = add(Sub); (def var raised: int) = n.raise(4); sub.raise(1);",
        &[("raised", "4"), ("n.twice()", "8"), ("sub.twice()", "-1"), ("sub.i", "1")],
    );
}

#[test]
fn a_long_list_is_copied_compared_and_dropped() {
    check_values(
        "def ref head: Cell = null; for(k: int in [1:20000]) { head = new Cell@(value = k, next = head); }",
        &[("copy(head) ~~ head", "True")],
    );
}

#[test]
fn a_long_list_is_freed() {
    check_values(
        "def ref list: Cell = null; def ref kept: Cell = null;
        for(i: int in [1:100000]) { list = new Cell@(value = i, next = list); if(i == 2) { kept = list; } }
        list = null; def ref last: Cell = kept.next;",
        &[("last.value", "1")],
    );
}
