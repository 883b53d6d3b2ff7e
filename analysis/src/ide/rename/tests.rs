use expect_test::{Expect, expect};

use crate::ide::fixture::{Fixture, SHOP_ECORE};

fn outcome(fixture: &str, new_name: &str) -> String {
    let fixture = Fixture::new(fixture);
    match fixture.analysis.rename(&fixture.path, fixture.offset, new_name).unwrap() {
        Ok(rename) => {
            let edits = rename.edits.iter().map(|(place, new)| fixture.show(place, Some(new)));
            edits.chain(rename.warning).map(|line| line + "\n").collect()
        }
        Err(refusal) => refusal + "\n",
    }
}

fn check(fixture: &str, new_name: &str, expected: Expect) {
    expected.assert_eq(&outcome(fixture, new_name));
}

const SHOP: &str = "
//- /flat.grg
using shop__ecore;
test flat {
    i:shop_Item;
    i -e:shop_Item_shelf-> :shop_Shelf;
    if { i._name == \"\" && e.index == 0; }
}
//- /packaged.grg
#using \"shop__ecore.gm\"
test packaged {
    :_shop::_Item;
    -:_shop::_Item_shelf->;
}
//- /run.grs
import shop.ecore stock.xmi flat.grg
dump add node shop_Item infotag _name";

fn shop(cursor_after: &str) -> String {
    format!("{SHOP}{SHOP_ECORE}").replacen(cursor_after, &format!("{cursor_after}$0"), 1)
}

#[test]
fn a_rule_changes_in_sequences_and_scripts() {
    let fixture = "rule old$0 { modify { exec(old); } }\n//- /a.grs\nnew graph main\nexec [old]\n//- /b/main.grg\ntest old {}";
    check(
        fixture,
        "fresh",
        expect![[r#"
        /a.grs: exec [[fresh]]
        /main.grg: rule [fresh] { modify { exec(old); } }
        /main.grg: rule old { modify { exec([fresh]); } }
    "#]],
    );
}

#[test]
fn an_attribute_changes_behind_untyped_variables_too() {
    let fixture = "//- /m.gm\nnode class A { x$0:int; }\n//- /r.grg\nusing m;\ntest t { a:A; if { a.x > 0; } }
//- /a.grs\nnew graph r\nnew n:A(x=1)\nn.x = 2\nshow n.x\neval ::n.x\necho \"n.x\"\ninclude n.x";
    check(
        fixture,
        "y",
        expect![[r#"
        /a.grs: new n:A([y]=1)
        /a.grs: n.[y] = 2
        /a.grs: show n.[y]
        /a.grs: eval ::n.[y]
        /m.gm: node class A { [y]:int; }
        /r.grg: test t { a:A; if { a.[y] > 0; } }
    "#]],
    );
}

#[test]
fn members_of_match_classes_and_overriding_methods_change_together() {
    check(
        "match class C { n:Node; }\ntest a implements C { n$0:Node; }\ntest b implements C { n:Node; }\ntest c { n:Node; }",
        "m",
        expect![[r#"
        /main.grg: match class C { [m]:Node; }
        /main.grg: test a implements C { [m]:Node; }
        /main.grg: test b implements C { [m]:Node; }
    "#]],
    );
    let method = "function f() : int { return (1); }";
    let fixture = format!(
        "//- /m.gm\nnode class A {{ {method} }}\nnode class B extends A {{ {method} }}\nnode class C {{ {method} }}"
    );
    check(
        &fixture.replacen("f()", "f$0()", 1),
        "g",
        expect![[r#"
        /m.gm: node class A { function [g]() : int { return (1); } }
        /m.gm: node class B extends A { function [g]() : int { return (1); } }
    "#]],
    );
}

#[test]
fn an_ecore_class_changes_every_derived_name_in_its_own_spelling() {
    check(
        &shop("i:shop_It"),
        "Ware",
        expect![[r##"
        /flat.grg: i:[shop_Ware];
        /flat.grg: i -e:[shop_Ware_shelf]-> :shop_Shelf;
        /packaged.grg: :_shop::[_Ware];
        /packaged.grg: -:_shop::[_Ware_shelf]->;
        /run.grs: dump add node [shop_Ware] infotag _name
        /shop.ecore: <eClassifiers xsi:type="ecore:EClass" name="[Ware]">
        /shop.ecore: eType="#//[Ware]" eOpposite="#//Item/shelf"/>
        /shop.ecore: eType="#//Item" eOpposite="#//[Ware]/shelf"/>
        Instance files such as .xmi are not migrated, nor names that rules emit as text. They still have the old name.
    "##]],
    );
    assert_eq!(outcome(&shop("i:shop_It"), "shop_Ware"), outcome(&shop("name=\"It"), "Ware"));
}

#[test]
fn ecore_features_change_in_the_metamodel() {
    check(
        &shop("e:shop_Item_sh"),
        "rack",
        expect![[r##"
        /flat.grg: i -e:[shop_Item_rack]-> :shop_Shelf;
        /packaged.grg: -:_shop::[_Item_rack]->;
        /shop.ecore: <eStructuralFeatures xsi:type="ecore:EReference" name="[rack]"
        /shop.ecore: eType="#//Item" eOpposite="#//Item/[rack]"/>
        Instance files such as .xmi are not migrated, nor names that rules emit as text. They still have the old name.
    "##]],
    );
    check(
        &shop("i._na"),
        "_title",
        expect![[r#"
        /flat.grg: if { i.[_title] == "" && e.index == 0; }
        /run.grs: dump add node shop_Item infotag [_title]
        /shop.ecore: <eStructuralFeatures xsi:type="ecore:EAttribute" name="[title]" eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EString"/>
        Instance files such as .xmi are not migrated, nor names that rules emit as text. They still have the old name.
    "#]],
    );
}

#[test]
fn the_name_to_edit_is_the_one_in_the_metamodel() {
    let fixture = Fixture::new(&shop("i:shop_It"));
    let (range, name) =
        fixture.analysis.prepare_rename(&fixture.path, fixture.offset).unwrap().unwrap();
    assert_eq!((u32::from(range.len()), &*name), (9, "Item"));
}

#[test]
fn clashes_and_fixed_names_are_refused() {
    let cases = [
        ("test a$0 {} test b {}".to_owned(), "b"),
        ("test t { a$0:Node; negative { b:Node; } }".to_owned(), "b"),
        ("test a$0 {} sequence s { b:boolean = true && a }".to_owned(), "b"),
        ("test a$0 {}".to_owned(), "1st"),
        ("test t { :No$0de; }".to_owned(), "Vertex"),
        ("te$0st t {}".to_owned(), "x"),
        (shop("i:shop_It"), "Shelf"),
        (shop("i._na"), "shelf"),
        (shop("e.ind"), "place"),
        (shop(":_sh"), "store"),
    ];
    expect![[r#"
        `b` would break main.grg: `b` is already declared.
        `b` would break main.grg: `b` is already declared.
        `b` is taken.
        `1st` is not a name. Use letters, digits and `_`, and no digit first.
        `Node` is built in or generated, so it cannot be renamed.
        There is nothing to rename here.
        `Shelf` is taken.
        `shelf` is taken.
        `index` is built in or generated, so it cannot be renamed.
        `_shop` is built in or generated, so it cannot be renamed.
    "#]]
    .assert_eq(&cases.map(|(fixture, name)| outcome(&fixture, name)).concat());
}

#[test]
fn an_ambiguous_member_of_an_untyped_variable_is_left_and_named() {
    let class = "{ x:int; function f() : int { return (1); } }";
    let fixture = format!(
        "//- /m.gm\nnode class A {class}\nnode class B {class}\n//- /r.grg\nusing m;
//- /a.grs\nnew graph r\nnew n:A(x=1)\nn.x = 2\neval ::n.x + ::n.f()"
    );
    check(
        &fixture.replacen("x:", "x$0:", 1),
        "y",
        expect![[r#"
        /a.grs: new n:A([y]=1)
        /m.gm: node class A { [y]:int; function f() : int { return (1); } }
        `x` is left as it is where it follows an untyped variable, since other members have that name too. Check a.grs:3, a.grs:4.
    "#]],
    );
    check(
        &fixture.replacen("f()", "f$0()", 1),
        "g",
        expect![[r#"
        /m.gm: node class A { x:int; function [g]() : int { return (1); } }
        `f` is left as it is where it follows an untyped variable, since other members have that name too. Check a.grs:4.
    "#]],
    );
    check(
        &fixture.replace(&format!("B {class}"), "B;").replacen("f()", "f$0()", 1),
        "g",
        expect![[r#"
            /a.grs: eval ::n.x + ::n.[g]()
            /m.gm: node class A { x:int; function [g]() : int { return (1); } }
        "#]],
    );
}

#[test]
fn a_name_that_text_included_in_a_body_shares_is_refused() {
    let fixture = "rule r { inner:Node;\n#include \"p.gri\"\nmodify { delete(outer); } }\n//- /p.gri\ninner --> outer:Node;";
    check(
        &fixture.replacen("inner", "inner$0", 1),
        "other",
        expect![[r#"
        `other` would break p.gri: unknown node `inner`.
    "#]],
    );
    check(
        &fixture.replacen("outer", "outer$0", 1),
        "other",
        expect![[r#"
        `outer` is declared in a file that this body includes, so it cannot be renamed.
    "#]],
    );
}
