//! Conversions, casts, operators and literals.

use super::check_statements;

#[test]
fn numbers_widen_and_simple_values_become_strings() {
    check_statements(
        r#"
        d = f; f = l; l = i; i = y; y = diet;
        s = i; s = b; s = diet; s = ints; s = null;
        i = l; //~ type-mismatch
        f = 1.0; //~ type-mismatch
        y = y + y; //~ type-mismatch
        diet = 0; //~ type-mismatch
        diet = Mood::calm; //~ type-mismatch
        s = a; //~ type-mismatch
        o = i; //~ type-mismatch
        i = null; //~ type-mismatch
        def young:Animal = lion;
        def king:Lion = a; //~ type-mismatch
        def ref all:array<Node> = herd; //~ type-mismatch
        "#,
    );
}

#[test]
fn casts_narrow_but_do_not_parse() {
    check_statements(
        r#"
        y = (byte)d; o = (object)a; i = (int)o; s = (string)ints; b = ((Lion)a).mane;
        s = (string)a; //~ invalid-cast
        i = (int)s; //~ invalid-cast
        b = (boolean)i; //~ invalid-cast
        diet = (Diet)i; //~ invalid-cast
        o = (object)(Cage)a; //~ invalid-cast
        i = (int)(object)null; //~ invalid-cast
        "#,
    );
}

#[test]
fn operators_take_their_own_operands() {
    check_statements(
        r#"
        l = (l << i) + (i >>> y) % 3 - ~i; d = -d * i / f; b = !b ^ b | b & b || b && b;
        s = s + diet + i; s = ints + s;
        ints = ints | ints & ints \ ints; names = names \ ints; list = list + list; queue = queue + queue;
        b = a == lion && a != null && s < i && diet == 0 && ints <= ints && note ~~ note && g ~~ g;
        b = y in ints && i in names && "x" in s && lion in herd && typeof(a) >= Lion;
        d = d & d; //~ invalid-operands
        i = i << l; //~ invalid-operands
        s = s + a; //~ invalid-operands
        s = s - s; //~ invalid-operands
        s = b + b; //~ invalid-operands
        i = - -i + -(-i);
        i = +++i; //~ invalid-operands
        b = !i; //~ invalid-operands
        b = b < b; //~ invalid-operands
        b = a == cage; //~ invalid-operands
        b = i ~~ i; //~ invalid-operands
        b = l in ints; //~ invalid-operands
        b = typeof(a) == typeof(e); //~ invalid-operands
        i = ints[0]; //~ invalid-operands
        "#,
    );
}

#[test]
fn a_conditional_has_the_wider_type() {
    check_statements(
        r#"
        d = b ? i : d; s = b ? i : s; y = b ? y : y;
        def either:Animal = b ? lion : a;
        def maybe:Lion = b ? null : lion;
        i = b ? i : d; //~ type-mismatch
        i = i ? 1 : 2; //~ type-mismatch
        b = (b ? a : cage) == null; //~ type-mismatch
        "#,
    );
}

#[test]
fn a_literal_must_fit_its_type() {
    check_statements(
        r#"
        i = -2147483648; i = 0xffffffff; y = 127y; l = -9223372036854775808L;
        l = 2147483648; //~ number-out-of-range
        y = 128y; //~ number-out-of-range
        l = 0x10000000000000000L; //~ number-out-of-range
        "#,
    );
}

#[test]
fn constructors_check_their_parts() {
    check_statements(
        r#"
        ints = set<int>{1, y}; names = map<int,string>{1 -> 2}; list = new array<int>[]; note = new Note@(text = i);
        def ref lions:array<Lion> = array<Lion>(herd);
        ints = set<int>{s}; //~ type-mismatch
        ints = set<int>(list); //~ type-mismatch
        note = new Note@(txt = s); //~ unknown-member
        note = new Note@(text = s, text = s); //~ duplicate-local
        o = (object)new Paper(); //~ wrong-kind
        o = (object)new Animal(); //~ wrong-kind
        def ref nested:array<set<int>>; //~ wrong-kind
        "#,
    );
}

#[test]
fn one_cause_gives_one_diagnostic() {
    check_statements(
        r#"
        def var lost:Missing = 1; //~ unknown-type
        i = lost + lost.size() * -lost[0].deeper; lost = s; lost.add(1);
        for(entry:int in lost) { i = entry; }
        s = Math::abs(absent).length() + 1; //~ unknown-name
        (def var made:int) = create(i); //~ unknown-function
        i = made;
        "#,
    );
}

#[test]
fn long_chains_do_not_overflow_the_stack() {
    let sum = vec!["i"; 20_000].join(" + ");
    let branches = "if(b) { i = 1; } else ".repeat(5_000);
    check_statements(&format!("i = {sum}; {branches} {{ }}"));
}
