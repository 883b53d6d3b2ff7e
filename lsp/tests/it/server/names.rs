//! Hover, navigation, rename and the hierarchies.

use expect_test::expect;
use serde_json::{Value, json};

use super::client::{Client, items};
use super::diagnostics::SHOP;

fn places(client: &mut Client, method: &str, params: Value) -> Vec<String> {
    let found = client.request(method, params);
    items(&found).map(|location| client.describe(location)).collect()
}

#[test]
fn hover_shows_the_ecore_behind_a_name() {
    let mut client = Client::new(SHOP);
    let hover = client.request("textDocument/hover", client.at("règles.grg", "shop_Order_it|ems"));
    assert_eq!(client.slice("règles.grg", &hover["range"]), "shop_Order_items");
    expect![[r#"
        ```grgen-rules
        edge class shop_Order_items {
            index:int;
        }
        ```

        Ecore containment reference `Order.items` to `Item` `[0..*]`"#]]
    .assert_eq(hover["contents"]["value"].as_str().unwrap());
}

#[test]
fn definitions_lie_in_other_files() {
    let mut client = Client::new(SHOP);
    for (method, name, marked, expected) in [
        ("definition", "règles.grg", "_la|bel", "shop.ecore:5 label"),
        ("definition", "main.grs", "[li|st]", "règles.grg:2 list"),
        ("typeDefinition", "règles.grg", "it|em._label", "shop.ecore:4 Item"),
    ] {
        let at = client.at(name, marked);
        assert_eq!(places(&mut client, &format!("textDocument/{method}"), at), [expected]);
    }
}

#[test]
fn references_reach_closed_scripts_and_highlights_stay_in_the_file() {
    let mut client = Client::new(SHOP);
    let mut params = client.at("règles.grg", "rule li|st");
    params["context"] = json!({ "includeDeclaration": false });
    assert_eq!(places(&mut client, "textDocument/references", params), ["main.grs:2 list"]);

    let highlights =
        client.request("textDocument/documentHighlight", client.at("règles.grg", "it|em:"));
    let kinds: Vec<_> =
        items(&highlights).map(|it| json!([it["range"]["start"]["line"], it["kind"]])).collect();
    assert_eq!(json!(kinds), json!([[2, 3], [3, 2]]));
}

#[test]
fn renaming_an_ecore_class_edits_all_derived_names_and_warns() {
    let mut client = Client::new(SHOP);
    let mut params = client.at("règles.grg", ":shop_Or|der ");
    assert_eq!(
        client.request("textDocument/prepareRename", params.clone())["placeholder"],
        "Order"
    );
    params["newName"] = json!("Basket");
    let changes = client.request("textDocument/rename", params)["changes"].take();
    let edited = |name| client.edited(name, &changes[client.uri(name)]);
    assert!(edited("règles.grg").contains(":shop_Basket -:shop_Basket_items->"));
    assert!(edited("shop.ecore").contains("name=\"Basket\""));
    let warning = client.next(|message| message["method"] == "window/showMessage");
    expect!["Instance files such as .xmi are not migrated, nor names that rules emit as text. They still have the old name."].assert_eq(warning["params"]["message"].as_str().unwrap());
}

#[test]
fn a_rename_that_clashes_is_refused_with_its_reason() {
    let mut client = Client::new("//- a.grg\ntest one {}\ntest two {}\n");
    let mut params = client.at("a.grg", "o|ne");
    params["newName"] = json!("two");
    let id = client.send("textDocument/rename", params);
    let error = client.response(id)["error"].take();
    assert_eq!(error["code"], -32803);
    assert!(error["message"].as_str().unwrap().contains("`two`"), "{error}");
}

#[test]
fn the_type_hierarchy_has_multiple_inheritance() {
    let mut client =
        Client::new("//- m.gm\nnode class A;\nnode class B;\nnode class C extends A, B;\n");
    assert_eq!(client.capabilities["typeHierarchyProvider"], true);
    let item = client.request("textDocument/prepareTypeHierarchy", client.at("m.gm", "class |C"))
        [0]
    .take();
    let parents = client.request("typeHierarchy/supertypes", json!({ "item": item }));
    assert_eq!(items(&parents).map(|it| &it["name"]).collect::<Vec<_>>(), ["A", "B"]);
    assert_eq!(
        client.request("typeHierarchy/subtypes", json!({ "item": parents[1] })),
        json!([item])
    );
}

#[test]
fn the_call_hierarchy_leads_to_the_script_and_back() {
    let mut client = Client::new(SHOP);
    let at = client.at("règles.grg", "rule li|st");
    let rule = client.request("textDocument/prepareCallHierarchy", at)[0].take();
    let callers = client.request("callHierarchy/incomingCalls", json!({ "item": rule }));
    assert_eq!(callers[0]["from"]["name"], "main.grs");
    assert_eq!(client.slice("main.grs", &callers[0]["fromRanges"][0]), "list");
    let callees =
        client.request("callHierarchy/outgoingCalls", json!({ "item": callers[0]["from"] }));
    assert_eq!(callees, json!([{ "to": rule, "fromRanges": callers[0]["fromRanges"] }]));
}
