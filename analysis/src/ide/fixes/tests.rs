use expect_test::{Expect, expect};
use text_size::TextRange;

use crate::Severity;
use crate::ide::fixture::{Fixture, SHOP_ECORE};

/// Lists the fixes at the cursor, applies the one whose title starts with `chosen`, and shows the
/// edited file. No error or warning may be left.
#[track_caller]
fn check(fixture: &str, chosen: &str, expected: Expect) {
    let mut fixture = Fixture::new(fixture);
    let found =
        fixture.analysis.quick_fixes(&fixture.path, TextRange::empty(fixture.offset)).unwrap();
    let fixes: Vec<_> = found.iter().flat_map(|(_, fixes)| fixes).collect();
    let mut shown: String = fixes.iter().map(|fix| format!("* {}\n", fix.title)).collect();
    let fix = fixes
        .iter()
        .find(|fix| fix.title.starts_with(chosen))
        .unwrap_or_else(|| panic!("{found:#?}"));
    for (place, new) in &fix.edits {
        let mut text = fixture.analysis.text(&place.path).unwrap().unwrap().to_string();
        text.replace_range(std::ops::Range::<usize>::from(place.range), new);
        fixture.analysis.set_file(&place.path, &text);
        shown += &format!("{}\n", text.trim_end().replace('\t', "    ").replace('\r', "<CR>"));
    }
    let mut left = fixture.analysis.check(&fixture.path).unwrap();
    left.retain(|diagnostic| diagnostic.severity != Severity::Hint);
    assert_eq!(left, [], "{shown}");
    expected.assert_eq(&shown);
}

fn titles(fixture: &str) -> Vec<String> {
    let fixture = Fixture::new(fixture);
    let found =
        fixture.analysis.quick_fixes(&fixture.path, TextRange::empty(fixture.offset)).unwrap();
    assert!(!found.is_empty());
    found.into_iter().flat_map(|(_, fixes)| fixes).map(|fix| fix.title).collect()
}

#[test]
fn a_plain_name_becomes_the_mangled_one() {
    check(
        &format!("using shop__ecore;\ntest t {{ i:Item$0; }}{SHOP_ECORE}"),
        "Change",
        expect![[r#"
            * Change to `shop_Item`
            using shop__ecore;
            test t { i:shop_Item; }
        "#]],
    );
    check(
        &format!(
            "using shop__ecore;\ntest t {{ i:shop_Item; if {{ i.name$0 == null; }} }}{SHOP_ECORE}"
        ),
        "Change",
        expect![[r#"
            * Change to `_name`
            using shop__ecore;
            test t { i:shop_Item; if { i._name == null; } }
        "#]],
    );
}

#[test]
fn a_missing_model_is_offered_nearest_first() {
    check(
        "//- /app/main.grg\n#using \"base.gm\" // first\ntest t { c:City$0; }\n//- /app/base.gm\nnode class Cit;\n\
         //- /lib/maps.gm\nnode class City;\n//- /app/towns.gm\nnode class City;\n//- /app/other.gm\n// City",
        "Add `#using \"..",
        expect![[r#"
            * Add `#using "towns.gm"`
            * Add `#using "../lib/maps.gm"`
            * Change to `Cit`
            #using "base.gm" // first
            #using "../lib/maps.gm"
            test t { c:City; }
        "#]],
    );
    check(
        "test t { if { Geo::Side::left$0 == size(); } }\r\n//- /geo.gm\npackage Geo { enum Side { left } }",
        "Add",
        expect![[r#"
            * Add `#using "geo.gm"`
            #using "geo.gm"<CR>
            test t { if { Geo::Side::left == size(); } }
        "#]],
    );
}

#[test]
fn a_metamodel_is_used_in_the_spelling_of_the_name() {
    check(
        &format!("test t {{ i:shop_Item$0; }}{SHOP_ECORE}"),
        "Add",
        expect![[r#"
        * Add `using shop__ecore;`
        using shop__ecore;
        test t { i:shop_Item; }
    "#]],
    );
    check(
        &format!("test t {{ i:_shop::_Item$0; }}{SHOP_ECORE}"),
        "Add",
        expect![[r#"
        * Add `#using "shop__ecore.gm"`
        #using "shop__ecore.gm"
        test t { i:_shop::_Item; }
    "#]],
    );
}

#[test]
fn a_missing_include_is_offered_unless_it_closes_a_cycle() {
    check(
        "test t { :Chain$0(); }\n//- /parts.gri\npattern Chain { }",
        "Add",
        expect![[r#"
        * Add `#include "parts.gri"`
        #include "parts.gri"
        test t { :Chain(); }
    "#]],
    );
    let cyclic =
        "sequence s { helper$0 }\n//- /outer.grg\n#include \"main.grg\"\ntest helper { broken }";
    assert!(
        titles(&cyclic.replace("helper$0", "helper$0 & absent"))
            .iter()
            .all(|title| !title.starts_with("Add"))
    );
}

#[test]
fn an_edge_is_reversed_only_if_that_helps() {
    check(
        "rule r { a:Node -e:Edge-> b:Node; modify { b -e$0-> a; } }",
        "Reverse",
        expect![[r#"
        * Reverse the edge: `<-e-`
        rule r { a:Node -e:Edge-> b:Node; modify { b <-e- a; } }
    "#]],
    );
    check(
        "rule r { a:Node -e:Edge-> b:Node; modify { a <-e$0- b; } }",
        "Reverse",
        expect![[r#"
        * Reverse the edge: `-e->`
        rule r { a:Node -e:Edge-> b:Node; modify { a -e-> b; } }
    "#]],
    );
    assert_eq!(
        titles("rule r { a:Node -e:Edge-> b:Node; c:Node; modify { c -e$0-> a; } }"),
        [""; 0]
    );
}

#[test]
fn a_reversed_reference_is_turned() {
    let rules = "using shop__ecore;\ntest t { :shop_Item -:shop_Shelf_items$0-> :shop_Shelf; }";
    check(
        &format!("{rules}{SHOP_ECORE}"),
        "Reverse",
        expect![[r#"
        * Reverse the edge: `<-:shop_Shelf_items-`
        using shop__ecore;
        test t { :shop_Item <-:shop_Shelf_items- :shop_Shelf; }
    "#]],
    );
}

#[test]
fn a_missing_rewrite_part_is_added() {
    check(
        "rule r { iter$0ated { .; } modify { } }",
        "Add",
        expect![[r#"
        * Add `modify {}`
        rule r { iterated { .; modify {} } modify { } }
    "#]],
    );
}

#[test]
fn an_unknown_rule_is_created_to_fit_its_call() {
    check(
        "sequence s(e:Edge, seen:set<int>) { (found:Node, n:int) = visit$0(e, seen, 1.5, e) }\ntest t { }",
        "Create",
        expect![[r#"
            * Create the rule `visit`
            sequence s(e:Edge, seen:set<int>) { (found:Node, n:int) = visit(e, seen, 1.5, e) }

            rule visit(-e:Edge->, ref seen:set<int>, var input3:double, -input4:Edge->) : (Node, int) {
                modify {
                ---
                    def output1:Node;
                    def var output2:int;
                    return(output1, output2);
                }
            }
            test t { }
        "#]],
    );
    check(
        "//- /run.grs\nnew graph main\nexec grow$0(::root)\n//- /main.grg\ntest grown { }\n",
        "Create",
        expect![[r#"
            * Change to `grown`
            * Create the rule `grow` in `main.grg`
            test grown { }

            rule grow(root:Node) {
                modify {
                }
            }
        "#]],
    );
}

#[test]
fn what_is_unused_is_removed() {
    check(
        "procedure p() { def var idle$0:int = 1; return; }",
        "Remove",
        expect![[r#"
        * Remove `idle`
        procedure p() {  return; }
    "#]],
    );
    check(
        "pattern Idle$0 { }\ntest t { }",
        "Remove",
        expect![[r#"
        * Remove `Idle`

        test t { }
    "#]],
    );
}
