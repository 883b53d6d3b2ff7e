use super::{check_dynamic_values, check_values};

#[test]
fn integers_wrap_and_truncate() {
    check_values(
        "",
        &[
            ("(zero - 7) / 2", "-3"),
            ("(zero - 7) % 3", "-1"),
            ("Math::intMax() + (zero + 1)", "-2147483648"),
            ("Math::intMax() + (zero + 1L)", "2147483648"),
            ("(zero + 1) << 33", "2"),
            ("(zero + 1L) << 33", "8589934592"),
            ("(zero - 8) >> 1", "-4"),
            ("(zero - 8) >>> 28", "15"),
            ("~zero & 6 | 1 ^ 3", "6"),
            ("zero < 1 ? 10 : 20", "10"),
            ("Colour::green + zero", "5"),
        ],
    );
}

#[test]
fn casts_are_those_of_csharp() {
    check_values(
        "",
        &[
            ("(int)(-3 * half)", "-1"),
            ("(int)(half * Math::pow(10.0, 20.0))", "-2147483648"),
            ("(byte)(zero + 300)", "44"),
            ("(float)half / 3", "0.1666667f"),
            ("half / zero", "Infinity"),
            ("ab + half + zero + (zero == 0)", "ab0.50True"),
        ],
    );
}

#[test]
fn lazy_operators_skip_their_right_side() {
    check_values(
        "",
        &[("zero != 0 && 1 / zero > 0", "False"), ("zero == 0 || 1 / zero > 0", "True")],
    );
}

#[test]
fn math() {
    check_values(
        "",
        &[
            ("Math::round(half + 2)", "2"),
            ("Math::round(half + 3)", "4"),
            ("Math::floor(-half)", "-1"),
            ("Math::sgn(-half)", "-1"),
            ("Math::log(16 * half, 2.0)", "3"),
            ("Math::pow(2 * half)", "2.71828182845905"),
            ("Math::min(zero, -2)", "-2"),
            ("Math::max(half, 0.25)", "0.5"),
            ("Math::abs(zero - 4)", "4"),
            ("random()", "0.668106465911542"),
            ("random(1000)", "140"),
        ],
    );
}

#[test]
fn strings() {
    check_values(
        "def var s: string = ab + \"-é-\" + ab;",
        &[
            ("s.length()", "7"),
            ("s.substring(3, 2)", "é-"),
            ("s.substring(5)", "ab"),
            ("s.indexOf(ab, 1)", "5"),
            ("s.lastIndexOf(ab)", "5"),
            ("s.lastIndexOf(ab, 5)", "0"),
            ("s.indexOf(\"x\")", "-1"),
            ("s.replace(2, 3, \"+\")", "ab+ab"),
            ("s.toUpper()", "AB-É-AB"),
            ("s.startsWith(ab) && s.endsWith(ab)", "True"),
            ("s.asArray(\"-\")", "[ab,é,ab]"),
            ("ab.asArray(\"\")", "[a,b]"),
            ("ab in s", "True"),
            ("ab < \"B\"", "True"),
        ],
    );
}

#[test]
fn classes_compare_by_inheritance() {
    check_values(
        "(def n: N) = add(Sub);",
        &[
            ("typeof(n) == Sub", "True"),
            ("typeof(n) > N", "True"),
            ("typeof(n) <= N", "False"),
            ("typeof(n) >= M", "False"),
        ],
    );
}

#[test]
fn untyped_values_find_their_operators() {
    check_dynamic_values(
        "::i = 7; ::y = 1y; ::d = 2.0; ::s = \"a\"; ::set = set<int>{1}",
        &[
            ("::i / 2", "3"),
            ("::i / ::d", "3.5"),
            ("typeof(::y + ::y)", "int"),
            ("typeof(::i * 1L)", "long"),
            ("::i == 7.0", "True"),
            ("-::d", "-2"),
            ("::s + ::i + ::set", "a7{1}"),
            ("::set | set<int>{2}", "{1,2}"),
            ("::s.length() + ::set.size()", "2"),
            ("::unset == null", "True"),
        ],
    );
}
