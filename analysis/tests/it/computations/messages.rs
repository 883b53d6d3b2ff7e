//! The wording of diagnostics, with their hints, labels and fixes.

use std::fmt::Write;

use expect_test::expect;

use super::{PARAMS, diagnose};

#[test]
fn a_message_says_what_was_found_and_what_would_do() {
    let statements = [
        "i = d;",
        "b = a.mane;",
        "i = a.aeg;",
        "i = a.weight;",
        "diet = Diet::meet;",
        "diet = meat;",
        "i = s.length;",
        "s = s * i;",
        "i = (int)s;",
        "d = Math::sinn(d);",
        "d = sqrt(d);",
        "i = s.indexOf();",
        "b = nameof(i) == s;",
        "a.grow(s);",
        "a.legs = 2;",
        "def ref nodes:set<Animal> = nodes(Animal);",
        "def var more:set<int>;",
        "i += 1;",
    ];
    let (text, found) =
        diagnose(&format!("procedure p({PARAMS}) {{\n{}\nreturn; }}", statements.join("\n")));
    let mut shown = String::new();
    for diagnostic in found {
        writeln!(shown, "{}: {}", &text[diagnostic.range], diagnostic.message).unwrap();
        let labels = diagnostic
            .labels
            .iter()
            .map(|it| format!("{}: {}", it.place.path.display(), it.message));
        let fixes = diagnostic.fixes.iter().map(|it| format!("fix: {}", it.title));
        for note in labels.chain(diagnostic.hint.clone()).chain(fixes) {
            writeln!(shown, "    {note}").unwrap();
        }
    }
    expect![[r#"
        d: expected `int`, found `double`
            convert it with a cast: `(int)`
        mane: `Animal` has no attribute `mane`
            /zoo.gm: the class is declared here
            its subclass `Lion` has one
        aeg: `Animal` has no attribute `aeg`
            /zoo.gm: the class is declared here
            did you mean `age`?
            fix: Change to `age`
        weight: `Animal` has no attribute `weight`
            /zoo.gm: the class is declared here
            its attributes are `age`, `name`, `diet`, `tricks`, `meals`, `legs`
        meet: the enum `Diet` has no item `meet`
            /zoo.gm: the enum is declared here
            did you mean `meat`?
            fix: Change to `meat`
        meat: unknown name `meat`
            did you mean `Diet::meat`?
            fix: Change to `Diet::meat`
        length: `string` has no attributes, and so none called `length`
            there is a method of that name: call it with parentheses
        *: `*` is not defined for `string` and `int`
            /main.grg: `string`
            /main.grg: `int`
        (int)s: cannot cast `string` to `int`
            `scan<int>(...)` reads one from a string
        Math::sinn: unknown function `Math::sinn`
            did you mean `Math::sin`?
            fix: Change to `Math::sin`
        sqrt: `sqrt` is now called `Math::sqrt`
            fix: Change to `Math::sqrt`
        s.indexOf(): `indexOf` cannot be called with no arguments
            it is `function string.indexOf(part: string, start?: int): int`
        i: `nameof` expects a node or edge or `graph`, found `int`
            it is `function nameof(element: Node or AEdge): string` or `function nameof(graph?: graph): string`
        s: expected `int`, found `string`
            /zoo.gm: `grow` takes `years:int`
        a.legs: `legs` is constant
            /zoo.gm: declared `const` here
        nodes(Animal): expected `set<Animal>`, found `set<Node>`
            `set<Animal>(...)` copies the entries that fit
        more: `set<int>` is a container type, so this must read `ref more:set<int>`
            fix: Change to `ref more:set<int>`
        i: `+=` changes an array or deque, but this is `int`
            write `i = i + ...`
    "#]]
    .assert_eq(&shown);
}
