use expect_test::expect;
use graphlet_engine::Host;

use super::{fixture, output};
use crate::support::{host, run};

#[test]
fn a_fault_names_its_place_and_calls_and_keeps_the_output() {
    let items = "function outer(var n: int): int { return (inner(n)); }
        function inner(var n: int): int {
            return (1 / n);
        }";
    expect![[r#"
        before
        error: main.grg:6: division by zero
          in the call of inner at main.grg:6
          in the call of outer at main.grg:4
          in the call of main at main.grg:2
          called at main.grs:3
    "#]]
    .assert_eq(&output(items, r#"emit("before\n", outer(zero));"#));
}

#[test]
fn each_kind_of_fault_says_what_is_wrong() {
    let cases = [
        ("emit(1L % zero);", "division by zero"),
        ("emit(Math::intMin() / (zero - 1));", "the division overflows"),
        (
            "def ref a: array<int> = array<int>[1]; emit(a[zero + 1]);",
            "index 1 is out of range: the size is 1",
        ),
        (
            "def ref a: array<int> = array<int>[]; a[zero - 1] = 1;",
            "index -1 is out of range: the size is 0",
        ),
        ("def ref d: deque<int> = deque<int>[]; d.rem();", "cannot remove from an empty container"),
        (
            "def ref m: map<string, int> = map<string, int>{}; emit(m[ab]);",
            "the map has no key `ab`",
        ),
        ("emit(ab.substring(1, 2));", "length 2 from index 1 is out of range: the size is 2"),
        ("def n: N = null; emit(n.i);", "cannot access `i` of null"),
        ("def ref c: Cell = null; c.value = 1;", "cannot access `value` of null"),
        ("(def n: N) = add(N); rem(n); add(E, n, n);", "this node of type `N` has been deleted"),
        ("(def n: Node) = add(M); def other: N = (N)n;", "cannot convert `M` to `N`"),
        ("add(M); for(n: N in nodes()) { emit(n); }", "cannot convert `M` to `N`"),
        ("assertAlways(zero > 0, \"too small: \", zero);", "assertion failed: too small: 0"),
    ];
    for (body, message) in cases {
        assert_eq!(
            output("", body).lines().next(),
            Some(&*format!("error: main.grg:2: {message}"))
        );
    }
}

#[test]
fn assertions_are_off_until_enabled() {
    assert_eq!(output("", "assert(1 / zero > 0); emit(ab);"), "ab\n");
}

#[test]
fn endless_recursion_is_a_fault() {
    let output = output("function f(var n: int): int { return (f(n + 1)); }", "emit(f(0));");
    assert!(output.starts_with("error: main.grg:4: calls are nested more than"), "{output}");
    assert!(output.lines().count() < 30, "{output}");
}

#[test]
fn an_endless_loop_can_be_stopped() {
    let host = host(&fixture("", "while(true) { zero = zero + 1; }"));
    let cancellation = host.cancellation();
    let stopper = std::thread::spawn(move || {
        std::thread::sleep(std::time::Duration::from_millis(100));
        cancellation.cancel();
    });
    assert!(run(&host).unwrap_err().is_cancellation());
    stopper.join().unwrap();
}

#[test]
fn a_run_that_eats_memory_is_a_fault() {
    for body in [
        "while(true) { ab = ab + ab; }",
        "def ref a: array<int> = array<int>[1]; while(true) { a += a; }",
        "def ref a: array<int> = array<int>[1]; while(true) { a.addAll(a); }",
        "while(true) { add(N); }",
    ] {
        let error = run(&host(&fixture("", body)).with_memory_limit(1 << 20)).unwrap_err();
        assert_eq!(error.message(), "the run needs more than 1 MiB of memory, which is its limit");
    }
}
