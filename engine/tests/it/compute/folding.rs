//! What the checker works out or rewrites before the run.

use fastrand::Rng;

use super::{check_dynamic_values, check_values, output};

/// A random expression in which each literal is marked `«so»`.
fn number(rng: &mut Rng, depth: usize, is_whole: bool) -> String {
    let whole =
        ["0", "1", "7", "33", "100y", "30000s", "2147483647", "5000000000L", "Colour::green"];
    let inner = |rng: &mut Rng, is_whole| number(rng, depth.saturating_sub(1), is_whole);
    let pick = |rng: &mut Rng, all: &[&'static str]| all[rng.usize(..all.len())];
    match rng.usize(..if depth == 0 { 2 } else { 9 }) {
        0 if !is_whole => format!("«{}»", pick(rng, &["0.5", "3.25f", "1000000.125", "0.1f"])),
        0 | 1 => format!("«{}»", pick(rng, &whole)),
        2 => format!(
            "({} {} {})",
            inner(rng, is_whole),
            pick(rng, &["+", "-", "*"]),
            inner(rng, is_whole)
        ),
        3 => format!(
            "({} {} «{}»)",
            inner(rng, is_whole),
            pick(rng, &["/", "%"]),
            pick(rng, &["3", "7L"])
        ),
        4 => format!("({} {} {})", inner(rng, true), pick(rng, &["&", "|", "^"]), inner(rng, true)),
        5 => format!(
            "({} {} (int){})",
            inner(rng, true),
            pick(rng, &["<<", ">>", ">>>"]),
            inner(rng, true)
        ),
        6 => format!("(({}){})", pick(rng, &["byte", "short", "int", "long"]), inner(rng, true)),
        7 => format!("({}{})", pick(rng, &["-", "~"]), inner(rng, true)),
        _ => {
            let test = format!(
                "{} {} {}",
                inner(rng, false),
                pick(rng, &["<", "==", ">=", "!="]),
                inner(rng, false)
            );
            format!("({test} ? {} : {})", inner(rng, is_whole), inner(rng, is_whole))
        }
    }
}

#[test]
fn folding_gives_what_a_run_gives() {
    let mut rng = Rng::with_seed(7);
    let exprs: Vec<_> = (0..300).map(|_| number(&mut rng, 3, false)).collect();
    let run = |literal: fn(&str) -> String| {
        let spell = |expr: &str| -> String {
            let parts = expr.split(['«', '»']).enumerate();
            parts
                .map(|(at, part)| if at % 2 == 1 { literal(part) } else { part.to_owned() })
                .collect()
        };
        output(
            "",
            &exprs
                .iter()
                .map(|expr| format!("emit({}, \"\\n\");\n", spell(expr)))
                .collect::<String>(),
        )
    };
    let (folded, computed) = (run(str::to_owned), run(|it| format!("(zero == 0 ? {it} : {it})")));
    assert_eq!(folded.lines().count(), exprs.len(), "{folded}");
    for (expr, (folded, computed)) in exprs.iter().zip(folded.lines().zip(computed.lines())) {
        assert_eq!(folded, computed, "{expr}");
    }
}

#[test]
fn a_constant_becomes_a_string_as_in_the_compiler_of_grgen() {
    check_values(
        "",
        &[
            (r#""" + true"#, "true"),
            (r#""" + (zero == 0)"#, "True"),
            (r#""" + 2.0"#, "2.0"),
            (r#""" + (2.0 + zero)"#, "2"),
            (r#""" + 1.5f"#, "1.5"),
            (r#""" + 12500000.0"#, "1.25E7"),
            (r#""" + Colour::green"#, "green"),
        ],
    );
}

#[test]
fn a_script_resolves_escapes_only_when_it_prints() {
    check_dynamic_values(
        r#"::text = "a\tb""#,
        &[("::text.length()", "4"), ("::text", "a\tb"), (r#""" + true"#, "True")],
    );
}

#[test]
fn a_sign_is_whole_in_a_sequence() {
    check_dynamic_values(
        "wide:double = Math::sgn(2.5); ::wide = wide",
        &[("typeof(Math::sgn(-2.5))", "int"), ("typeof(::wide)", "double")],
    );
}

#[test]
fn outputs_and_loop_variables_are_converted() {
    check_values(
        "(def n:N) = add(N); def var wide:double; (wide) = n.raise(3);
        def ref table:map<int,string> = map<int,string>{1 -> ab, 2 -> ab};
        def var total:double; for(key:double in table) { total = total + key / 2; }",
        &[("wide / 2", "1.5"), ("total", "1.5")],
    );
}
