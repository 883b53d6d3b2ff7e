//! What the model checker accepts and reports.

use expect_test::expect;

use super::{accept_each, check_each, diagnostics, report};

fn model(text: &str) -> String {
    format!("//- main.gm\n{text}")
}

#[test]
fn valid_models_pass() {
    accept_each(
        r#"
        node class B extends A; node class A;
        node class A { x:int; } node class B extends A; node class C extends A; node class D extends B, C;
        arbitrary edge class Link; edge class Arc extends Link; undirected edge class Wire extends Link;
        node class A; edge class E connect A[1:*] --> A[+], A <-- A[2]; edge class F extends E connect copy extends;
        class Point { x:double; next:Point; } transient class Cache { at:Point; other:Cache; }
        enum Size { small = 2, medium, large = medium * 2 } node class A { size:Size = Size::large; }
        package P { enum Kind { a } node class A { kind:Kind; } } package Q { node class A extends P::A; }
        abstract node class A { abstract value; } node class B extends A { value:int; }
        node class A { function f() : int { return(1); } } node class B extends A { function f() : int { return(2); } }
        external class Text { external function length() : int; } external function parse(string) : Text;
        node class A { x:int; } edge class E; index byX { A.x } index byDegree { countIncoming(A, E, A) }
        node class Font { name:string; size:int; Font(name, size=10); Font(size); }
        node class graph; edge class E connect graph --> graph;
        "#,
        model,
    );
}

#[test]
fn faults_of_names_and_inheritance() {
    check_each(
        "
        node class A; enum A { x }
        node class Node;
        package Math { }
        package P { } package P { }
        node class A extends A;
        node class A extends B; node class B extends C; node class C extends A;
        edge class E; node class A extends E;
        undirected edge class U; edge class E extends U;
        class O; transient class T extends O;
        undirected node class A;
        node class Animal; node class Dog extends Aminal;
        ",
        model,
        expect![[r#"
            > node class A; enum A { x }
            error duplicate-declaration at `A`: `A` is already declared
              `A`: first declared here
            > node class Node;
            error reserved-name at `Node`: `Node` is built in, and cannot be declared
            > package Math { }
            error reserved-name at `Math`: `Math` is built in, and cannot be declared
            > package P { } package P { }
            error duplicate-declaration at `P`: `P` is already declared
              `P`: first declared here
            > node class A extends A;
            error inheritance-cycle at `A`: `A` cannot extend itself
            > node class A extends B; node class B extends C; node class C extends A;
            error inheritance-cycle at `A`: `C` cannot extend `A`, which inherits from `C`
              `A`: declared here
            > edge class E; node class A extends E;
            error wrong-kind at `E`: expected a node class, but `E` is an edge class
              `E`: the class is declared here
            > undirected edge class U; edge class E extends U;
            error invalid-superclass at `U`: the directed edge class `E` cannot extend the undirected edge class `U`
              `U`: declared here
              hint: declare it as `undirected edge class E`
            > class O; transient class T extends O;
            error invalid-superclass at `O`: the transient class `T` cannot extend the class `O`
              `O`: declared here
              hint: declare it as `class T`
            > undirected node class A;
            error invalid-modifier at `undirected`: only an edge class has a direction, and only one
            > node class Animal; node class Dog extends Aminal;
            error unknown-type at `Aminal`: unknown node class `Aminal`
              hint: did you mean `Animal`?
        "#]],
    );
}

#[test]
fn faults_of_members() {
    check_each(
        "
        node class A { x:int; x:long; }
        node class A { x:int; } node class B { x:int; } node class C extends A, B;
        node class A { A:int; }
        abstract node class A { abstract x; } node class B extends A;
        transient class T; node class A { cache:T; }
        node class A { x:int; function x() : int { return(1); } }
        node class A { x:int = y; y:int = 1; }
        node class A { x:int; y:int = 1 / x; }
        node class A { x:int; A(x); A(x=1); }
        node class A { procedure p() { return; } } node class B extends A { procedure p(var x:int) { return; } }
        ",
        model,
        expect![[r#"
            > node class A { x:int; x:long; }
            error member-clash at `x`: `A` already has an attribute `x`
              `x`: first declared here
            > node class A { x:int; } node class B { x:int; } node class C extends A, B;
            error member-clash at `x`: `C` inherits an attribute `x` from both `A` and `B`
              `x`: the other one
              `C`: they meet here
              hint: rename one, or declare it once in a common superclass
            > node class A { A:int; }
            error invalid-attribute at `A`: an attribute cannot have the name of its class
            > abstract node class A { abstract x; } node class B extends A;
            error invalid-attribute at `B`: `B` gives no type to the abstract attribute `x`
              hint: declare the attribute with a type, or make the class `abstract`
            > transient class T; node class A { cache:T; }
            error invalid-attribute at `T`: `T` is transient, so only a transient class can hold it
            > node class A { x:int; function x() : int { return(1); } }
            error member-clash at `x`: the class already has an attribute `x`
              `x`: declared here
            > node class A { x:int = y; y:int = 1; }
            error unknown-name at `y`: unknown name `y`
            > node class A { x:int; y:int = 1 / x; }
            warning initialiser-fails at `1 / x`: this divides by zero, so the attribute keeps its earlier value
            > node class A { x:int; A(x); A(x=1); }
            error member-clash at `A(x);`: two constructors take the same arguments
              `A(x=1);`: the other one
            > node class A { procedure p() { return; } } node class B extends A { procedure p(var x:int) { return; } }
            error override-mismatch at `p`: `p` is a `procedure(int)`, but overrides a `procedure()`
              `p`: the overridden method
        "#]],
    );
}

#[test]
fn faults_of_enums_connections_and_indices() {
    check_each(
        "
        enum E { }
        enum E { a, a }
        enum E { a = b, b }
        edge class E connect Node[3:2] --> Node;
        edge class E connect Node --> E;
        node class A { x:int; } index i { A.y }
        index i { countIncomming(Node) }
        ",
        model,
        expect![[r#"
            > enum E { }
            error empty-enum at `E`: `E` has no items
            > enum E { a, a }
            error duplicate-declaration at `a`: the enum already has an item `a`
              `a`: first declared here
            > enum E { a = b, b }
            error unknown-name at `b`: unknown name `b`
            > edge class E connect Node[3:2] --> Node;
            error invalid-bounds at `[3:2]`: the lower bound 3 is greater than the upper bound 2
            > edge class E connect Node --> E;
            error wrong-kind at `E`: expected a node class, but `E` is an edge class
              `E`: the class is declared here
            > node class A { x:int; } index i { A.y }
            error unknown-member at `y`: `A` has no attribute `y`
              `A`: the class is declared here
              hint: its attributes are `x`
            > index i { countIncomming(Node) }
            error invalid-index at `countIncomming`: expected `countIncident`, `countIncoming` or `countOutgoing`, found `countIncomming`
              hint: did you mean `countIncoming`?
        "#]],
    );
}

#[test]
fn overriding_settles_which_of_two_inherited_methods_holds() {
    let diamond = |body: &str| {
        let method = "{ procedure p() { return; } }";
        report(&model(&format!(
            "node class A {method} node class B extends A {method} node class C extends A {method}
             node class D extends B, C {body}"
        )))
    };
    assert!(diamond(";").starts_with("error member-clash at `D`"));
    assert_eq!(diamond("{ procedure p() { return; } }"), "");
}

#[test]
fn a_long_inheritance_cycle_is_one_error() {
    let classes: String =
        (0..2000).map(|n| format!("node class C{n} extends C{};\n", (n + 1) % 2000)).collect();
    let codes: Vec<_> = diagnostics(&model(&classes)).iter().map(|it| it.code.name).collect();
    assert_eq!(codes, ["inheritance-cycle"]);
}

#[test]
fn a_model_past_the_class_limit_is_refused_at_once() {
    let classes: String = (0..20_005).map(|n| format!("class C{n};")).collect();
    assert_eq!(
        report(&model(&classes)),
        "error too-many-classes at `C20000`: the model has more than 20000 classes\n"
    );
}
