use super::check;

#[test]
fn slices() {
    check(&[
        (r"[visit\keepFirst(2)]", "43 True 5/2"),
        (r"[visit\keepLast(2)]", "10 True 5/2"),
        (r"[visit\removeFirst(2)]", "210 True 5/3"),
        (r"[visit\removeLast(2)]", "432 True 5/3"),
        (r"[visit\keepFirstFraction(0.5)]", "432 True 5/3"),
        (r"[visit\removeLastFraction(0.5)]", "43 True 5/2"),
        (r"[visit\keepLast(9)]", "43210 True 5/5"),
        (r"[visit\removeFirst(9)]", "False 5/0"),
        (
            r"[visit\keepFirst(-1)]",
            "error: main.grs:4: a filter cannot select a negative number of matches",
        ),
    ]);
}

#[test]
fn generated() {
    check(&[
        (r"[visit\orderAscendingBy<rank>]", "01234 True 5/5"),
        (r"visit\orderAscendingBy<rank>", "4 True 1/1"),
        (r"[visit\orderAscendingBy<parity,rank>]", "02413 True 5/5"),
        (r"[visit\orderDescendingBy<parity,rank>]", "31420 True 5/5"),
        (r"[visit\groupBy<parity>]", "42031 True 5/5"),
        (r"[visit\keepOneForEach<parity>]", "43 True 5/2"),
        (r"[visit\keepSameAsFirst<parity>]", "420 True 5/3"),
        (r"[visit\removeLast(1)\keepSameAsLast<parity>]", "31 True 5/2"),
    ]);
}

#[test]
fn symmetric_matches_count_once() {
    check(&[(r"[pair\auto]", "True 20/10"), (r"[others\auto]", "True 20/10")]);
}

#[test]
fn functions_and_lambdas() {
    check(&[
        (r"[visit\twice\without(1)]", "42104 True 5/5"),
        (r"[visit\removeIf{m:match<visit> -> m.parity == 0}]", "31 True 5/2"),
        (
            r"[visit\assign<rank>{i:int -> m:match<visit> -> i % 3}\orderAscendingBy<parity,rank>]",
            "40213 True 5/5",
        ),
        (
            r"{emit([?visit\assign<total>StartWith{0}AccumulateBy{sum:int, m:match<visit> -> sum + m.rank}].extract<total>())}",
            "[4,7,9,10,10] True 5/0",
        ),
    ]);
}

#[test]
fn match_classes_span_rules() {
    check(&[
        (
            r"[[low, visit]\Ranked.keepOneForEach<rank>\Ranked.orderAscendingBy<rank>]",
            "L0L1234 True 7/5",
        ),
        (r"[[low, visit]\Ranked.keepFirst(1)\Ranked.again]", "L1L1 True 7/2"),
        (
            r"{emit([?[low, visit]\Ranked.keepFirst(3)\<class Ranked>].extract<rank>())}",
            "[1,0,4] True 7/0",
        ),
    ]);
}
