//! What needs little more than the syntax: symbols, folding, selection, links and formatting.

use expect_test::expect;
use serde_json::{Value, json};

use super::client::{Client, items};
use super::diagnostics::SHOP;

const TOWNS: &str = r#"//- towns.gm
node class Town { size:int; }
edge class road;
//- main.grg
#using "towns.gm"
#include "more.gri"

// Two lines
// of comment.
rule grow(t:Town) {
	modify {
		eval { t.size = t.size + 1; }
	}
}
//- more.gri
test anyTown { :Town; }
"#;

#[test]
fn document_symbols_are_nested_only_for_a_client_that_can_show_that() {
    let mut client = Client::new(TOWNS);
    let flat = client.request("textDocument/documentSymbol", client.document("towns.gm"));
    let names: Vec<_> = items(&flat).map(|it| json!([it["name"], it["containerName"]])).collect();
    assert_eq!(json!(names), json!([["Town", null], ["size", "Town"], ["road", null]]));

    let support = json!({ "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } });
    let mut client = Client::with(TOWNS, json!({ "capabilities": { "textDocument": support } }));
    let nested = client.request("textDocument/documentSymbol", client.document("towns.gm"));
    assert_eq!(client.slice("towns.gm", &nested[0]["children"][0]["range"]), "size:int;");
}

#[test]
fn workspace_symbols_come_from_closed_files() {
    let mut client = Client::new(&format!("{TOWNS}{SHOP}"));
    let mut find = |query| {
        let found = client.request("workspace/symbol", json!({ "query": query }));
        items(&found).map(|it| client.describe(&it["location"])).collect::<Vec<_>>()
    };
    assert_eq!(find("town"), ["towns.gm:1 Town", "more.gri:1 anyTown"]);
    assert_eq!(find("shop_Order_it"), ["shop.ecore:9 items"]);
}

#[test]
fn folding_leaves_the_closing_brace_in_sight() {
    let mut client = Client::new(TOWNS);
    let folds = client.request("textDocument/foldingRange", client.document("main.grg"));
    let folds: Vec<_> =
        items(&folds).map(|it| json!([it["startLine"], it["endLine"], it["kind"]])).collect();
    let expected = json!([[0, 1, "imports"], [3, 4, "comment"], [5, 8, null], [6, 7, null]]);
    assert_eq!(json!(folds), expected);
}

#[test]
fn the_selection_grows_along_the_syntax() {
    let mut client = Client::new(TOWNS);
    let mut params = client.at("main.grg", "si|ze + 1");
    params["positions"] = json!([params["position"]]);
    let selections = client.request("textDocument/selectionRange", params);
    let chain = std::iter::successors(Some(&selections[0]), |it| it.get("parent"));
    let texts: Vec<_> = chain.take(4).map(|it| client.slice("main.grg", &it["range"])).collect();
    assert_eq!(texts, ["size", "t.size", "t.size + 1", "t.size = t.size + 1;"]);
}

#[test]
fn paths_and_model_names_are_links() {
    let mut client = Client::new(&format!("{TOWNS}{SHOP}"));
    let mut shown = String::new();
    for name in ["main.grg", "règles.grg", "main.grs"] {
        for link in items(&client.request("textDocument/documentLink", client.document(name))) {
            let (text, target) =
                (client.slice(name, &link["range"]), client.name_of(&link["target"]));
            shown += &format!("{text} -> {target}\n");
        }
    }
    expect![[r#"
        towns.gm -> towns.gm
        more.gri -> more.gri
        shop__ecore -> shop.ecore
        shop.ecore -> shop.ecore
        order.xmi -> order.xmi
        règles.grg -> règles.grg
    "#]]
    .assert_eq(&shown);
}

#[test]
fn formatting_changes_only_what_differs_and_leaves_broken_files_alone() {
    let mut client = Client::new("//- a.grg\n// Größe\r\ntest  t{\r\nn:Node;\r\n}\r\n");
    client.open("a.grg");
    let mut params = client.document("a.grg");
    params["options"] = json!({ "tabSize": 2, "insertSpaces": true });
    let edits = client.request("textDocument/formatting", params.clone());
    assert_eq!(edits[0]["range"]["start"]["line"], 1);
    assert_eq!(client.edited("a.grg", &edits), "// Größe\r\ntest t {\r\n  n:Node;\r\n}\r\n");

    client.edit("a.grg", "n:Node;", "n:");
    assert_eq!(client.request("textDocument/formatting", params), Value::Null);
}

#[test]
fn the_generated_model_follows_unsaved_edits_in_the_spelling_of_its_project() {
    let mut client = Client::new(SHOP);
    client.open("shop.ecore");
    client.edit("shop.ecore", "\"Order\"", "\"Basket\"");
    let arguments = json!([{ "uri": client.uri("shop.ecore") }]);
    let command = json!({ "command": "graphlet.generatedModel", "arguments": arguments });
    let model = client.request("workspace/executeCommand", command);
    assert_eq!(model["name"], "shop__ecore.gm");
    assert!(model["text"].as_str().unwrap().contains("node class shop_Basket"), "{model}");
}
