//! `#include` inside a body.

use std::path::Path;

use expect_test::expect;
use text_size::{TextRange, TextSize};

use super::{open, program, report, show};

const RULE: &str = r#"rule link(var weight:int) {
    #include "pattern.gri"
    modify {
        #include "rewrite.gri"
        eval { from.size = nope; }
    }
}
#using "town.gm"
//- town.gm
node class Town { size:int; }
//- pattern.gri
from:Town; // The start.
#include "parts/target.gri"
//- parts/target.gri
to:Town;
//- rewrite.gri
from --> to;
eval { to.size = weight; }
"#;

#[test]
fn the_text_of_the_file_stands_in_place_of_the_directive() {
    let fixture = RULE.replace("nope", "1");
    let pattern = &program(&fixture).rules[0].body.pattern;
    assert_eq!((pattern.nodes.len(), pattern.rewrite.as_ref().unwrap().new_edges.len()), (2, 1));
    let (analysis, first) = open(&fixture);
    assert_eq!(analysis.check(&first).unwrap(), [], "the parameter is used");
}

#[test]
fn an_error_lies_in_the_file_that_holds_its_text() {
    let fixture = RULE.replace("to.size", "to.sise");
    expect![[r#"
        error unknown-member at `sise`: `Town` has no attribute `sise`
          `Town` in /town.gm: the class is declared here
          `#include "rewrite.gri"` in /main.grg: included here
          hint: did you mean `size`?
        error unknown-name at `nope`: unknown name `nope`
    "#]]
    .assert_eq(&report(&fixture));
    let (analysis, _) = open(&fixture);
    let own = |path| show(&analysis, &analysis.diagnostics(Path::new(path)).unwrap());
    assert_eq!(own("/rewrite.gri") + &own("/main.grg"), report(&fixture));
    assert_eq!(own("/pattern.gri"), "");
}

#[test]
fn a_file_that_is_missing_broken_or_includes_itself_is_one_error() {
    let with = |text| report(&RULE.replace("to:Town;", text));
    let texts =
        ["#include \"gone.gri\"", "to:Town", "#include \"target.gri\"", "} test t { modify {} }"];
    expect![[r#"
        error missing-file at `"gone.gri"`: cannot find `gone.gri`
          `#include "pattern.gri"` in /main.grg: included here
        error syntax at `modify`: expected `;`, found `modify`
          hint: the text of each `#include` counts as part of this declaration
        error include-cycle at `"target.gri"`: `target.gri` loads itself: target.gri → target.gri
          `#include "pattern.gri"` in /main.grg: included here
        error syntax at `modify`: expected a declaration such as `rule`, `test`, `pattern` or `function`, found `modify`
          hint: the text of each `#include` counts as part of this declaration
    "#]].assert_eq(&texts.map(with).concat());
}

#[test]
fn names_after_the_directive_keep_their_places() {
    let (analysis, first) = open(RULE);
    let at = |text| u32::try_from(RULE.find(text).unwrap()).unwrap().into();
    let target = |text| analysis.definition(&first, at(text)).unwrap().unwrap().targets.remove(0);
    assert_eq!(&*target("size = nope").path, Path::new("/town.gm"));
    assert_eq!(target("from.size").range.start(), at("#include"));
    assert_eq!(&*target("rewrite.gri").path, Path::new("/rewrite.gri"));
    let offered = analysis.completions(&first, at("nope")).unwrap();
    assert!(offered.iter().any(|item| item.label == "to" && item.range.start() == at("nope")));
}

#[test]
fn every_answer_lies_within_the_text_as_it_is_written() {
    let (analysis, first) = open(&RULE.replace("modify", "replace").replace("nope", "1"));
    for path in [&*first, Path::new("/rewrite.gri")] {
        let whole = TextRange::up_to(TextSize::of(&*analysis.text(path).unwrap().unwrap()));
        let mut ranges: Vec<_> = analysis.tokens(path).unwrap().iter().map(|it| it.range).collect();
        let hints = analysis.inlay_hints(path, whole).unwrap();
        ranges.extend(hints.iter().map(|hint| TextRange::empty(hint.offset)));
        for offset in (0..=whole.end().into()).map(TextSize::new) {
            ranges.extend(analysis.hover(path, offset).unwrap().map(|it| it.range));
            ranges.extend(analysis.completions(path, offset).unwrap().iter().map(|it| it.range));
            ranges
                .extend(analysis.highlights(path, offset).unwrap().iter().map(|it| it.place.range));
            let fixes = analysis.quick_fixes(path, TextRange::empty(offset)).unwrap();
            ranges.extend(fixes.iter().map(|(diagnostic, _)| diagnostic.range));
        }
        assert!(!ranges.is_empty() && ranges.iter().all(|range| whole.contains_range(*range)));
    }
}
