//! How expressions differ in sequences.

use super::check;

#[test]
fn sequences_convert_nothing() {
    check(
        r#"
        sequence fine(a:Animal) { { d:double = (double)a.age; n:Node = a; s:string = typeof(a) + 1 } }
        sequence widened { { d:double = 1 } } //~ type-mismatch
        sequence printed { { s:string = 1 } } //~ type-mismatch
        sequence passed { {{ Math::sqrt(4) > 1.0 }} } //~ type-mismatch
        sequence entered(ints:set<int>) { { ints.add(1y) } } //~ type-mismatch
        "#,
    );
}

#[test]
fn globals_are_dynamic_in_sequences() {
    check(
        r#"
        var ::declared:int;
        sequence open { { ::declared = "text"; i:int = ::x.age + ::y[0].peek(); ::x.add(1); (i) = ::x.grow(1); (::n) = add(::class) } }
        sequence sized { { b:boolean = ::x.size() } } //~ type-mismatch
        sequence called { { ::x.fly() } } //~ unknown-function
        sequence bare { {{ flag }} } //~ implicit-global
        function strict():int { return(::undeclared); } //~ unknown-name
        "#,
    );
}

#[test]
fn a_computation_has_its_own_scope_and_forms() {
    check(
        r#"
        sequence chained { { a:int; b:int; a = b = 1; { def(::n) && @("$0") != null && a == b } } }
        sequence named { { (n:Lion) = add("Lion") } }
        sequence misnamed { { add("Tiger") } } //~ unknown-type
        sequence closed { { x:int = 1 } ;> {{ x == 1 }} } //~ implicit-global
        sequence older { { ::flag = valloc() } } //~ old-expression
        "#,
    );
}
