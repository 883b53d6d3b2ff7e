use serde_json::json;

use super::client::Client;

pub(super) const SHOP: &str = r##"//- shop.ecore
<?xml version="1.0" encoding="UTF-8"?>
<ecore:EPackage xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
    xmlns:ecore="http://www.eclipse.org/emf/2002/Ecore" name="shop" nsURI="shop" nsPrefix="shop">
  <eClassifiers xsi:type="ecore:EClass" name="Item">
    <eStructuralFeatures xsi:type="ecore:EAttribute" name="label"
        eType="ecore:EDataType http://www.eclipse.org/emf/2002/Ecore#//EString"/>
  </eClassifiers>
  <eClassifiers xsi:type="ecore:EClass" name="Order">
    <eStructuralFeatures xsi:type="ecore:EReference" name="items" eType="#//Item"
        upperBound="-1" containment="true"/>
  </eClassifiers>
</ecore:EPackage>
//- order.xmi
<shop:Order xmlns:shop="shop"><items label="tea"/></shop:Order>
//- règles.grg
using shop__ecore;
rule list {
	/* é𝒳 */ :shop_Order -:shop_Order_items-> item:shop_Item;
	modify { emit(item._label); }
}
//- main.grs
import shop.ecore order.xmi règles.grg
exec [list]
"##;

#[test]
fn a_misspelt_type_is_reported_in_utf16_columns_and_fixed() {
    let mut client = Client::new(SHOP);
    client.open("règles.grg");
    assert!(client.diagnostics("règles.grg").is_empty());

    client.edit("règles.grg", ":shop_Order ", ":shop_Ordr ");
    let [error] = &client.diagnostics("règles.grg")[..] else { panic!("one cause, one error") };
    let (start, end) =
        (json!({ "line": 2, "character": 12 }), json!({ "line": 2, "character": 21 }));
    assert_eq!(error["range"], json!({ "start": start, "end": end }));
    assert_eq!((&error["code"], &error["source"]), (&json!("unknown-type"), &json!("graphlet")));
    assert!(error["message"].as_str().unwrap().ends_with("did you mean `shop_Order`?"));

    let mut params = client.document("règles.grg");
    params["range"] = json!({ "start": start, "end": start });
    params["context"] = json!({ "diagnostics": [] });
    let actions = client.request("textDocument/codeAction", params);
    let edits = &actions[0]["edit"]["changes"][client.uri("règles.grg")];
    assert_eq!(*edits, json!([{ "range": error["range"], "newText": "shop_Order" }]));
}

#[test]
fn an_unsaved_ecore_reaches_the_rules_until_it_is_closed() {
    let mut client = Client::new(SHOP);
    client.open("règles.grg");
    client.open("shop.ecore");
    client.edit("shop.ecore", "\"label\"", "\"title\"");
    let errors = client.errors("règles.grg", 1);
    assert_eq!(client.slice("règles.grg", &errors[0]["range"]), "_label");
    client.close("shop.ecore");
    client.errors("règles.grg", 0);
}

#[test]
fn a_missing_file_and_an_unknown_rule_give_one_error_each() {
    for (old, new) in [("order.xmi", "orders.xmi"), ("règles.grg", "none.grg"), ("list", "lisst")]
    {
        let mut client = Client::new(SHOP);
        client.open("main.grs");
        client.edit("main.grs", old, new);
        let [error] = &client.diagnostics("main.grs")[..] else { panic!("{new}: one error") };
        assert_eq!(client.slice("main.grs", &error["range"]), new);
    }
}

#[test]
fn malformed_xml_gives_one_error_in_the_ecore() {
    let mut client = Client::new(SHOP);
    client.open("règles.grg");
    client.open("shop.ecore");
    client.edit("shop.ecore", "</eClassifiers>", "</eClassifier>");
    let [error] = &client.diagnostics("shop.ecore")[..] else { panic!("one error") };
    assert_eq!(error["range"]["start"]["line"], 6);
}

#[test]
fn a_label_leads_to_the_other_place() {
    let mut client =
        Client::new("//- a.grg\n#include \"b.gri\"\ntest t {}\n//- b.gri\ntest t {}\n");
    client.open("a.grg");
    let other = client.errors("a.grg", 1)[0]["relatedInformation"][0]["location"].clone();
    assert_eq!(client.name_of(&other["uri"]), "b.gri");
    assert_eq!(client.slice("b.gri", &other["range"]), "t");
}

#[test]
fn a_client_that_pulls_gets_no_push() {
    let capabilities = json!({ "textDocument": { "diagnostic": {} } });
    let mut client = Client::with(SHOP, json!({ "capabilities": capabilities }));
    assert_eq!(client.capabilities["diagnosticProvider"]["interFileDependencies"], true);
    client.open("règles.grg");
    client.edit("règles.grg", "_label", "label");
    let report = client.request("textDocument/diagnostic", client.document("règles.grg"));
    assert_eq!(report["kind"], "full");
    assert_eq!(client.slice("règles.grg", &report["items"][0]["range"]), "label");
    client.request("shutdown", json!(null));
    assert!(!client.has_published("règles.grg"));
}

#[test]
fn a_fix_in_a_script_creates_the_rule_in_its_rule_file() {
    let mut client = Client::new(SHOP);
    client.open("main.grs");
    client.edit("main.grs", "[list]", "restock(3)");
    let errors = client.errors("main.grs", 1);

    let mut params = client.document("main.grs");
    params["range"] = errors[0]["range"].clone();
    params["context"] = json!({ "diagnostics": errors });
    let actions = client.request("textDocument/codeAction", params);
    assert_eq!(actions[0]["title"], "Create the rule `restock` in `règles.grg`");
    let edits = &actions[0]["edit"]["changes"][client.uri("règles.grg")];
    let rule = "}\n\nrule restock(var input1:int) {\n\tmodify {\n\t}\n}\n";
    assert!(client.edited("règles.grg", edits).ends_with(rule));
}
