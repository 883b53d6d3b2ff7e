//! Reading metamodels, the model generated from them, and warnings about rules.

use std::fmt::Write;
use std::sync::Arc;

use expect_test::{Expect, expect};

use super::Spelling;
use crate::{Analysis, MemoryFiles};

/// Spells out the short forms of a fixture: `<Class`, `<Enum`, `<Data`, `<attr`, `<ref` and `E#`.
fn expand(fixture: &str) -> String {
    let forms = [
        ("Class", "eClassifiers", "EClass"),
        ("Enum", "eClassifiers", "EEnum"),
        ("Data", "eClassifiers", "EDataType"),
        ("attr", "eStructuralFeatures", "EAttribute"),
        ("ref", "eStructuralFeatures", "EReference"),
    ];
    let text = fixture.replace("E#", "ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//");
    forms.iter().fold(text, |text, (short, tag, class)| {
        text.replace(&format!("<{short} "), &format!("<{tag} xsi:type='ecore:{class}' "))
            .replace(&format!("</{short}>"), &format!("</{tag}>"))
    })
}

fn diagnostics(fixture: &str) -> String {
    let (files, first) = MemoryFiles::from_fixture(&expand(fixture));
    let analysis = Analysis::new(Arc::new(files));
    let mut lines = String::new();
    for found in analysis.check(&first).unwrap() {
        let text = analysis.text(&found.path).unwrap().unwrap();
        let line = text[..found.range.start().into()].matches('\n').count() + 1;
        let (path, code) = (found.path.display(), found.code.name);
        let hint = found.hint.map(|hint| format!(" ({hint})")).unwrap_or_default();
        writeln!(
            lines,
            "{path}:{line} {code} at `{}`: {}{hint}",
            &text[found.range], found.message
        )
        .unwrap();
    }
    lines
}

/// The generated model of the first file, which must be a valid `.gm` if it stands alone.
#[track_caller]
fn check_model(fixture: &str, spelling: Spelling, expected: Expect) {
    assert_eq!(diagnostics(fixture), "");
    let (files, first) = MemoryFiles::from_fixture(&expand(fixture));
    let metamodel = Analysis::new(Arc::new(files)).metamodel(&[&first]).unwrap();
    let model = metamodel.to_gm(&first, spelling);
    if metamodel.files().len() == 1 {
        assert_eq!(diagnostics(&format!("//- /m.gm\n{model}")), "");
    }
    expected.assert_eq(&model);
}

const SHOP: &str = "//- /shop.ecore
<ecore:EPackage name='store' nsURI='urn:shop' nsPrefix='shop'>
  <Class name='Named' abstract='true' interface='true'><attr name='name' eType='E#EString'/></Class>
  <Class name='Item' eSuperTypes='#//Named'>
    <attr name='size' eType='#//Size'/>
    <ref name='similar' ordered='false' upperBound='-1' eType='#//Item'/>
  </Class>
  <Class name='Shelf' eSuperTypes='#//Named'>
    <ref name='items' upperBound='-1' containment='true' eType='#//Item'/>
  </Class>
  <Class name='Till'/>
  <Enum name='Size'><eLiterals name='small'/><eLiterals name='large' value='5'/></Enum>
</ecore:EPackage>
";

#[test]
fn both_spellings_have_the_same_shape() {
    check_model(
        SHOP,
        Spelling::Package,
        expect![[r#"
        // Generated from shop.ecore.

        package _shop {
        	abstract node class _Named {
        		_name : string;
        	}

        	node class _Item extends _shop::_Named {
        		_size : _shop::_Size;
        	}

        	edge class _Item_similar;

        	node class _Shelf extends _shop::_Named;

        	edge class _Shelf_items[containment=true] {
        		ordering : int;
        	}

        	node class _Till;

        	enum _Size {
        		_small = 0,
        		_large = 5
        	}
        }
    "#]],
    );
    check_model(
        SHOP,
        Spelling::Flat,
        expect![[r#"
        // Generated from shop.ecore.

        abstract node class shop_Named {
        	_name : string;
        }

        node class shop_Item extends shop_Named {
        	_size : shop_Size;
        }

        edge class shop_Item_similar;

        node class shop_Shelf extends shop_Named;

        edge class shop_Shelf_items[containment=true] {
        	index : int;
        }

        node class shop_Till;

        enum shop_Size {
        	_small = 0,
        	_large = 5
        }
    "#]],
    );
}

#[test]
fn data_types_and_defaults() {
    let fixture = r#"//- /a.ecore
<ecore:EPackage name='a'>
  <Class name='A'>
    <attr name='text' eType='E#EString' defaultValueLiteral='say "a\b"'/>
    <attr name='long' eType='E#ELongObject' defaultValueLiteral='-7'/>
    <attr name='byte' eType='E#EByte' defaultValueLiteral='7'/>
    <attr name='float' eType='E#EFloat' defaultValueLiteral='2'/>
    <attr name='date' eType='E#EDate'/>
    <attr name='schema' eType='http://www.eclipse.org/emf/2003/XMLType#//Boolean' defaultValueLiteral='true'/>
    <attr name='byClass' eType='#//Money'/>
    <attr name='byName' eType='#//Integer'/>
    <attr name='first' eType='#//Level'/>
    <attr name='chosen' eType='#//Level' defaultValueLiteral='HI'/>
    <attr name='entries' upperBound='-1' eType='E#EFeatureMapEntry'/>
  </Class>
  <Data name='Money' instanceClassName='java.lang.Double'/><Data name='Integer'/>
  <Enum name='Level'>
    <eLiterals name='low' value='1'/><eLiterals name='middle'/><eLiterals name='high' value='2' literal='HI'/>
  </Enum>
</ecore:EPackage>"#;
    check_model(
        fixture,
        Spelling::Flat,
        expect![[r#"
        // Generated from a.ecore.

        node class a_A {
        	_text : string = "say \"a\\b\"";
        	_long : long = -7L;
        	_byte : byte = 7Y;
        	_float : float = 2.0f;
        	_date : string;
        	_schema : boolean = true;
        	_byClass : double;
        	_byName : int;
        	_first : a_Level = a_Level::_low;
        	_chosen : a_Level = a_Level::_high;
        }

        enum a_Level {
        	_low = 1,
        	_middle = 3,
        	_high = 2
        }
    "#]],
    );
}

#[test]
fn names_become_distinct_identifiers() {
    let fixture = "//- /a.ecore
<ecore:EPackage name='app' nsPrefix='org.example.app'>
  <Class name='node'><ref name='edge' ordered='false'/><attr name='a b'/><attr name='a-b'/></Class>
  <Class name='node_edge'/>
  <Class name='Größe'/>
  <eSubpackages name='inner'><Class name='node' eSuperTypes='#//node'/></eSubpackages>
</ecore:EPackage>";
    check_model(
        fixture,
        Spelling::Package,
        expect![[r#"
        // Generated from a.ecore.

        package _app {
        	node class _node {
        		_a_b : string;
        		_a_b_2 : string;
        	}

        	edge class _node_edge_2;

        	node class _node_edge;

        	node class _Gru00F6u00DFe;

        	node class _node_2 extends _app::_node;
        }
    "#]],
    );
}

#[test]
fn other_files_are_found_by_path_by_namespace_and_on_the_platform() {
    let fixture = "//- /w/app/model/a.ecore
<ecore:EPackage name='a'>
  <Class name='A' eSuperTypes='sub%20dir/b.ecore#/1/B urn:c#//C platform:/plugin/lib/model/d.ecore#_d'>
    <eSuperTypes href='urn:c#//inner/@eClassifiers.0'/>
  </Class>
</ecore:EPackage>
//- /w/app/model/sub dir/b.ecore
<xmi:XMI><ecore:EPackage name='first'/><ecore:EPackage name='b'><Class name='B'/></ecore:EPackage></xmi:XMI>
//- /w/app/model/neighbour.ecore
<ecore:EPackage name='c' nsURI='urn:c'>
  <Class name='C'/><eSubpackages name='inner'><Class name='Inner'/></eSubpackages>
</ecore:EPackage>
//- /w/lib/model/d.ecore
<ecore:EPackage name='d'><Class name='D' xmi:id='_d'/></ecore:EPackage>";
    check_model(
        fixture,
        Spelling::Flat,
        expect![[r#"
        // Generated from a.ecore.

        node class a_A extends b_B, c_C, d_D, c_Inner;
    "#]],
    );
}

#[test]
fn generics_are_erased_and_ecore_itself_needs_no_file() {
    let fixture = "using a__ecore;
test t { b:a_Box -:a_Box_content-> :a_Thing; b -:a_Box_content-> :a_Box; :a_Crate -:a_Box_content->; }
test u { t:a_Thing -:ecore_EModelElement_eAnnotations-> :ecore_EAnnotation; if { t._name == \"\"; } }
//- a.ecore
<ecore:EPackage name='a'>
  <Class name='Thing' eSuperTypes='http://www.eclipse.org/emf/2002/Ecore#//ENamedElement'/>
  <Class name='Box'>
    <eTypeParameters name='T'><eBounds eClassifier='#//Thing'/></eTypeParameters>
    <ref name='content'><eGenericType eTypeParameter='#//Box/T'/></ref>
  </Class>
  <Class name='Crate'><eGenericSuperTypes eClassifier='#//Box'/></Class>
</ecore:EPackage>";
    expect![[r#"
        /main.grg:2 unfit-reference at `-:a_Box_content->`: this edge ends at a `a_Box` and can never match: `Box.content` leads from `a_Box` to `a_Thing`
    "#]].assert_eq(&diagnostics(fixture));
}

#[test]
fn a_feature_may_share_its_name_with_an_operation() {
    let fixture = "//- /a.ecore
<ecore:EPackage name='a'>
  <Class name='A'><eOperations name='next'/><ref name='next' eType='#//A' eOpposite='#//A/next.1'/></Class>
</ecore:EPackage>";
    assert_eq!(diagnostics(fixture), "");
}

#[test]
fn faults_name_their_value_and_place() {
    let fixture = "//- /a.ecore
<ecore:EPackage name='a'>
  <Class name='Item' eSuperTypes='#//Base #//Itme gone.ecore#//X gone.ecore#//Y' abstrakt='true'>
    <attr name='count' upperBound='many' eType='E#EInt' defaultValueLiteral='1.5'/>
    <attr name='text' eType='E#EStrng'/>
    <ref name='price' eType='E#EInt' eOpposite='#//Item/count'/>
  </Class>
  <Class name='Base' eSuperTypes='#//Item'/>
  <eClassifiers name='Untyped'/>
</ecore:EPackage>";
    expect![[r#"
        /a.ecore:2 dangling-ecore-reference at `#//Itme`: `#//Itme` leads nowhere (did you mean `#//Item`?)
        /a.ecore:2 missing-metamodel at `gone.ecore#//X`: the metamodel `gone.ecore` is not there (its classes count as any object and its data types as strings; import its file too, or put it beside this one)
        /a.ecore:2 unknown-ecore-element at `true`: an `EClass` has no feature `abstrakt` (did you mean `abstract`?)
        /a.ecore:3 bad-ecore-literal at `many`: `upperBound` must be an integer of 32 bits, found `many`
        /a.ecore:3 bad-ecore-literal at `1.5`: `defaultValueLiteral` must be an integer of 32 bits, found `1.5`
        /a.ecore:4 dangling-ecore-reference at `http://www.eclipse.org/emf/2002/Ecore#//EStrng`: `http://www.eclipse.org/emf/2002/Ecore#//EStrng` leads nowhere (did you mean `http://www.eclipse.org/emf/2002/Ecore#//EString`?)
        /a.ecore:5 wrong-ecore-reference at `http://www.eclipse.org/emf/2002/Ecore#//EInt`: the type of a reference must be a class, and `http://www.eclipse.org/emf/2002/Ecore#//EInt` is not one
        /a.ecore:5 wrong-ecore-reference at `#//Item/count`: an opposite must be a reference, and `#//Item/count` is not one
        /a.ecore:7 ecore-inheritance-cycle at `Base`: `Base` inherits from itself through `Item`
        /a.ecore:8 unknown-ecore-element at `eClassifiers`: this `eClassifiers` has no `xsi:type` (expected one of EClass, EEnum, EDataType)
    "#]].assert_eq(&diagnostics(fixture));
}

#[test]
fn no_prefix_of_a_file_panics_or_passes() {
    let text = expand(SHOP.split_once('\n').unwrap().1.trim_end());
    let mut analysis = Analysis::new(Arc::new(MemoryFiles::default()));
    for end in 0..text.len() {
        analysis.set_file("/a.ecore".as_ref(), &text[..end]);
        let metamodel = analysis.metamodel(&["/a.ecore"]).unwrap();
        let codes: Vec<_> = metamodel.diagnostics().iter().map(|it| it.code.name).collect();
        assert_eq!(codes, ["malformed-xml"], "{}", &text[..end]);
    }
}

#[test]
fn edges_that_go_against_their_reference() {
    let rules = "using shop__ecore;
test reversed { i:shop_Item -:shop_Shelf_items-> s:shop_Shelf; }
test wrongSource { :shop_Till -:shop_Shelf_items->; }
test forbidden { s:shop_Shelf; negative { s -e:shop_Shelf_items-> :shop_Till; } }
rule created { s:shop_Shelf; modify { s <-:shop_Shelf_items- :shop_Item; s -:shop_Item_similar-> s; } }
test supertypes { :shop_Named -:shop_Shelf_items-> :Node; }
test eitherWay { :shop_Item <-:shop_Shelf_items-> :shop_Shelf; }
";
    expect![[r#"
        /main.grg:2 reversed-reference at `-:shop_Shelf_items->`: this edge is reversed and can never match: `Shelf.items` leads from `shop_Shelf` to `shop_Item` (turn the arrow around)
        /main.grg:3 unfit-reference at `-:shop_Shelf_items->`: this edge starts at a `shop_Till` and can never match: `Shelf.items` leads from `shop_Shelf` to `shop_Item`
        /main.grg:4 unfit-reference at `-e:shop_Shelf_items->`: this edge ends at a `shop_Till` and can never match: `Shelf.items` leads from `shop_Shelf` to `shop_Item`
        /main.grg:5 reversed-reference at `:shop_Shelf_items`: this edge is reversed and is created ill-typed: `Shelf.items` leads from `shop_Shelf` to `shop_Item` (turn the arrow around)
        /main.grg:5 unfit-reference at `:shop_Item_similar`: this edge starts at a `shop_Shelf` and is created ill-typed: `Item.similar` leads from `shop_Item` to `shop_Item`
    "#]].assert_eq(&diagnostics(&format!("{rules}{SHOP}")));
}

#[test]
fn a_common_subclass_or_a_migration_explains_an_edge() {
    let rules = "using shop__ecore, depot__ecore, own;
test commonSubclass { :shop_Till -:shop_Shelf_items-> :shop_Item; }
rule migrateShelf { s:shop_Shelf; modify { :depot_Rack<s>; } }
test oldEdge { :depot_Rack -:shop_Shelf_items-> :shop_Item; }
rule newEdge { s:shop_Shelf; i:depot_Item; modify { s -:depot_Rack_goods-> i; } }
test sameName { :shop_Shelf -:shop_Shelf_items-> :depot_Item; }
rule migrateEdge { -e:shop_Item_similar->; modify { -:depot_Rack_goods<e>->; } }
test migratedEdge { :shop_Item -:depot_Rack_goods-> :shop_Item; }
test stillWrong { :shop_Item -:shop_Shelf_items-> :depot_Rack; }
//- own.gm
using shop__ecore;
node class Counter extends shop_Till, shop_Shelf;
//- depot.ecore
<ecore:EPackage name='depot'>
  <Class name='Item'/><Class name='Rack'><ref name='goods' eType='#//Item'/></Class>
</ecore:EPackage>
";
    expect![[r#"
        /main.grg:9 reversed-reference at `-:shop_Shelf_items->`: this edge is reversed and can never match: `Shelf.items` leads from `shop_Shelf` to `shop_Item` (turn the arrow around)
    "#]].assert_eq(&diagnostics(&format!("{rules}{SHOP}")));
}
