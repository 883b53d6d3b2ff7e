//! Files that load each other, and what an edit of one does to the rest.

use std::path::Path;

use expect_test::expect;
use graphlet_analysis::{Analysis, MAX_FILE_BYTES};

use super::{diagnostics, open, program, report, show};

const SHOP: &str = r##"
//- shop.ecore
<ecore:EPackage xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore"
    name="shop" nsURI="shop" nsPrefix="shop">
  <eClassifiers xsi:type="ecore:EClass" name="Item">
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="name" eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EString"/>
    <eStructuralFeatures xsi:type="ecore:EReference" name="parts" upperBound="-1" eType="#//Item"/>
  </eClassifiers>
</ecore:EPackage>
"##;

fn in_file(analysis: &Analysis, path: &str) -> String {
    show(analysis, &analysis.diagnostics(Path::new(path)).unwrap())
}

#[test]
fn a_file_is_loaded_once_and_its_items_stand_where_it_is_included() {
    let program = program(
        r#"actions Main using a, b;
        test first { }
        #include "Parts\one.gri"
        #include "parts/two.gri"
        test last { :A; :B; }
        //- parts/one.gri
        #include "two.gri"
        test one { }
        //- parts/two.gri
        test two { }
        //- a.gm
        #using "base"
        node class A extends Base;
        //- b.gm
        using base, Std; node class B extends Base;
        //- base.gm
        node class Base;"#,
    );
    let names: Vec<_> = program.rules.iter().map(|rule| rule.name.as_str()).collect();
    assert_eq!(names, ["first", "two", "one", "last"]);
}

#[test]
fn a_missing_model_is_one_error() {
    expect![[r#"
        error missing-file at `twon`: cannot find `twon.gm`
          hint: did you mean `town.gm`?
    "#]]
    .assert_eq(&report(
        "using twon; test t { a:Town -:Road-> :Lake; if { a.size > 0; } }\n//- town.gm",
    ));
    expect![[r#"
        error missing-file at `shop__ecore`: cannot find `shop.ecore`
    "#]]
    .assert_eq(&report("using shop__ecore; test t { :shop_Item; }"));
}

#[test]
fn a_cycle_is_reported_where_it_closes() {
    expect![[r#"
        error include-cycle at `a`: `a.gm` loads itself: a.gm → b.gm → a.gm
    "#]]
    .assert_eq(&report("using a;\n//- a.gm\nusing b;\n//- b.gm\nusing a;"));
}

#[test]
fn includes_may_be_64_deep() {
    let chain = |depth: usize| {
        let links: String =
            (0..depth).map(|n| format!("#include \"{n}.gri\"\n//- {n}.gri\n")).collect();
        diagnostics(&links).iter().map(|it| it.code.name).collect::<Vec<_>>()
    };
    assert_eq!(chain(64), [""; 0]);
    assert_eq!(chain(65), ["include-too-deep"]);
}

#[test]
fn a_file_past_the_size_limit_is_refused() {
    let (mut analysis, first) = open("using huge;");
    analysis.set_file(Path::new("/huge.gm"), &" ".repeat(MAX_FILE_BYTES + 1));
    expect![[r#"
        error unreadable-file at `huge`: cannot read `huge.gm`: the file is larger than 64 MiB
    "#]]
    .assert_eq(&show(&analysis, &analysis.diagnostics(&first).unwrap()));
}

#[test]
fn a_duplicate_points_at_the_other_file() {
    expect![[r#"
        error duplicate-declaration at `go`: `go` is already declared
          `go` in /part.gri: first declared here
    "#]]
    .assert_eq(&report("#include \"part.gri\"\nsequence go { true }\n//- part.gri\nrule go { }"));
}

#[test]
fn both_ecore_spellings_name_one_class_and_the_commoner_is_printed() {
    let spelt = |rules: &str| {
        let model = program(&format!("{rules}{SHOP}")).model.clone();
        assert_eq!(model.class_named("shop_Item"), model.class_named("_shop::_Item"));
        model.class(model.class_named("shop_Item").unwrap()).name.clone()
    };
    assert_eq!(spelt("using shop__ecore;"), "shop_Item");
    assert_eq!(spelt("#using \"shop__ecore.gm\""), "_shop::_Item");
    assert_eq!(
        spelt(
            "using shop__ecore; test t { -p:_shop::_Item_parts->; if { p.index == p.ordering; } }"
        ),
        "_shop::_Item"
    );
    assert_eq!(spelt("#using \"shop__ecore.gm\"\ntest t { :shop_Item; }"), "shop_Item");
}

#[test]
fn mistakes_in_mangled_names_get_the_right_one() {
    let rules =
        "using shop__ecore; test t { a:shop_Item -:shop_parts-> :Item; if { a.name == \"\"; } }";
    expect![[r#"
        error unknown-type at `shop_parts`: unknown edge class `shop_parts`
          hint: did you mean `shop_Item_parts`?
        error unknown-type at `Item`: unknown node class `Item`
          hint: did you mean `shop_Item`?
        error unknown-member at `name`: `shop_Item` has no attribute `name`
          `Item` in /shop.ecore: the class is declared here
          hint: did you mean `_name`?
    "#]]
    .assert_eq(&report(&format!("{rules}{SHOP}")));
}

#[test]
fn a_generated_model_on_disk_counts_only_without_its_metamodel() {
    let rules = "using shop__ecore; test t { :Stale; }\n//- shop__ecore.gm\nnode class Stale;";
    assert_eq!(report(rules), "");
    assert_eq!(diagnostics(&format!("{rules}{SHOP}"))[0].code.name, "unknown-type");
}

#[test]
fn an_edit_of_the_metamodel_reaches_the_rules() {
    let (mut analysis, _) = open(&format!("using shop__ecore; test t {{ :shop_Article; }}{SHOP}"));
    assert_ne!(in_file(&analysis, "/main.grg"), "");
    let ecore = Path::new("/shop.ecore");
    let edited = analysis.text(ecore).unwrap().unwrap().replace("Item", "Article");
    analysis.set_file(ecore, &edited);
    assert_eq!(in_file(&analysis, "/main.grg"), "");
}

#[test]
fn creating_and_deleting_a_file_updates_its_user() {
    let (mut analysis, _) = open("using Town; test t { :A; }");
    let missing = in_file(&analysis, "/main.grg");
    assert!(missing.starts_with("error missing-file"));
    analysis.set_file(Path::new("/town.gm"), "node class A;");
    assert_eq!(in_file(&analysis, "/main.grg"), "");
    analysis.reload(Path::new("/town.gm"));
    assert_eq!(in_file(&analysis, "/main.grg"), missing);
}

#[test]
fn the_names_of_a_part_wait_for_its_includer() {
    let (mut analysis, _) = open("//- part.gri\ntest t { :Town; }");
    assert_eq!(in_file(&analysis, "/part.gri"), "");
    analysis.set_file(Path::new("/main.grg"), "#include \"part.gri\"");
    assert!(in_file(&analysis, "/part.gri").starts_with("error unknown-type"));
}

#[test]
fn a_part_is_checked_in_the_project_that_loads_it() {
    let (analysis, _) = open(
        r#"//- one/main.grg
        using base, more;
        #include "parts/part.gri"
        #include "rest.grg"
        //- one/base.gm
        node class A;
        //- one/more.gm
        node class B extends A;
        //- one/parts/part.gri
        test t { :B; :OnlyInTwo; }
        //- one/rest.grg
        test u { :B; }
        //- two/main.grg
        using base;
        #include "parts/part.gri"
        //- two/base.gm
        node class OnlyInTwo;
        //- two/parts/part.gri
        test t { :OnlyInTwo; }"#,
    );
    expect![[r#"
        error unknown-type at `OnlyInTwo`: unknown node class `OnlyInTwo`
    "#]]
    .assert_eq(&in_file(&analysis, "/one/parts/part.gri"));
    for path in ["/one/more.gm", "/one/rest.grg", "/two/parts/part.gri"] {
        assert_eq!(in_file(&analysis, path), "", "{path}");
    }
}
