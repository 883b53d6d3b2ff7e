use serde_json::{Value, json};

use super::client::{Client, items};
use super::diagnostics::SHOP;

/// The offers at the `|` once `old` has been replaced by `marked`.
fn complete(client: &mut Client, name: &str, old: &str, marked: &str) -> Vec<Value> {
    client.open(name);
    client.edit(name, old, &marked.replace('|', ""));
    let list = client.request("textDocument/completion", client.at(name, marked));
    items(&list["items"]).cloned().collect()
}

#[test]
fn completion_knows_its_place_in_broken_code() {
    for (name, old, marked, wanted, unwanted) in [
        ("règles.grg", "item:shop_Item;", "item:|", "shop_Item", "shop_Order_items"),
        ("règles.grg", "-:shop_Order_items->", "-:|", "shop_Order_items", "shop_Item"),
        ("règles.grg", "item._label);", "item.|", "_label", "shop_Item"),
        ("main.grs", "[list]", "[|", "list", "import"),
        ("main.grs", "exec [list]", "\nex|", "exec", "list"),
        ("main.grs", "order.xmi", "ord|", "order.xmi", "exec"),
    ] {
        let offers = complete(&mut Client::new(SHOP), name, old, marked);
        let labels: Vec<_> = offers.iter().map(|offer| offer["label"].as_str().unwrap()).collect();
        assert!(labels.contains(&wanted) && !labels.contains(&unwanted), "{marked}: {labels:?}");
    }
}

#[test]
fn the_best_offer_sorts_first_and_replaces_the_typed_word() {
    let mut client = Client::new(SHOP);
    let offers = complete(&mut client, "règles.grg", "item:shop_Item;", "item:Ite|;");
    let best = offers.iter().min_by_key(|offer| offer["sortText"].as_str()).unwrap();
    assert!(best["filterText"].as_str().unwrap().starts_with("Item"), "{best}");
    let completed = client.edited("règles.grg", &json!([best["textEdit"]]));
    assert!(completed.contains("/* é𝒳 */ :shop_Order -:shop_Order_items-> item:shop_Item;"));
}

#[test]
fn snippets_go_only_to_a_client_that_has_them() {
    for has_snippets in [false, true] {
        let support =
            json!({ "completion": { "completionItem": { "snippetSupport": has_snippets } } });
        let mut client = Client::with(SHOP, json!({ "capabilities": { "textDocument": support } }));
        let offers = complete(&mut client, "règles.grg", "rule list", "rul|\nrule list");
        let rule = offers.iter().find(|offer| offer["label"] == "rule").unwrap();
        assert_eq!(rule["textEdit"]["newText"].as_str().unwrap().contains('$'), has_snippets);
        assert_eq!(rule["insertTextFormat"] == 2, has_snippets);
    }
}

#[test]
fn a_slash_outside_a_path_offers_nothing() {
    let mut client = Client::new("//- a.grg\ntest t { if { 4 / > 1; } }\n");
    let mut params = client.at("a.grg", "4 /|");
    params["context"] = json!({ "triggerKind": 2, "triggerCharacter": "/" });
    assert_eq!(client.request("textDocument/completion", params)["items"], json!([]));
}

#[test]
fn a_long_list_is_cut_to_what_fits_the_typed_text() {
    let classes: String = (0..1500).map(|number| format!("node class C{number};\n")).collect();
    let files =
        format!("//- m.gm\n{classes}node class Zebra;\n//- a.grg\nusing m; test t {{ n:Node; }}");
    let offers = complete(&mut Client::new(&files), "a.grg", "n:Node", "n:zb|");
    assert_eq!(offers.iter().map(|offer| &offer["label"]).collect::<Vec<_>>(), ["Zebra"]);
}

#[test]
fn signature_help_marks_the_parameter_at_the_cursor() {
    let files = "//- a.grg\n// Größer.\nrule r(n:Node, var by:int) { modify {} }\n//- a.grs\nnew graph a\nexec r(::n, \n";
    let mut client = Client::new(files);
    let help = client.request("textDocument/signatureHelp", client.at("a.grs", "::n, |"));
    let signature = &help["signatures"][0];
    assert_eq!(signature["label"], "rule r(n:Node, by:int)");
    assert_eq!(signature["documentation"]["value"], "Größer.");
    assert_eq!(
        (&help["activeParameter"], &signature["parameters"][1]["label"]),
        (&json!(1), &json!([15, 21]))
    );
}
