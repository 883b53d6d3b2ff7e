use expect_test::expect;
use serde_json::json;

use super::client::{Client, items};

const RULE: &str = "//- a.grg
rule r(var unused:int) {
\t/* 𝒳 */ old:Node --> kept:Node;
\treplace { kept --> new:Node; exec(r(1)); }
}
";

#[test]
fn kept_created_and_deleted_elements_have_their_own_tokens() {
    let mut client = Client::new(RULE);
    let tokens = client.request("textDocument/semanticTokens/full", client.document("a.grg"));
    let legend = &client.capabilities["semanticTokensProvider"]["legend"];
    let numbers: Vec<usize> = serde_json::from_value(tokens["data"].clone()).unwrap();
    let (mut line, mut column, mut shown) = (0, 0, String::new());
    for &[down, right, length, kind, bits] in numbers.as_chunks().0 {
        (line, column) = (line + down, if down == 0 { column + right } else { right });
        let at = |character| json!({ "line": line, "character": character });
        let text =
            client.slice("a.grg", &json!({ "start": at(column), "end": at(column + length) }));
        let modifiers =
            items(&legend["tokenModifiers"]).enumerate().filter(|(bit, _)| bits >> bit & 1 == 1);
        let names =
            [&legend["tokenTypes"][kind]].into_iter().chain(modifiers.map(|(_, name)| name));
        shown += &format!(
            "{text} {}\n",
            names.map(|it| it.as_str().unwrap()).collect::<Vec<_>>().join(".")
        );
    }
    expect![[r#"
        r function.declaration
        unused parameter.declaration
        old variable.declaration.deleted
        Node class.defaultLibrary
        kept variable.declaration.kept
        Node class.defaultLibrary
        kept variable.kept
        new variable.declaration.created
        Node class.defaultLibrary
        r function
    "#]]
    .assert_eq(&shown);
}

#[test]
fn inlay_hints_name_parameters_and_silent_deletions() {
    let mut client = Client::new(RULE);
    let mut params = client.document("a.grg");
    let line = |line| json!({ "line": line, "character": 0 });
    params["range"] = json!({ "start": line(0), "end": line(99) });
    let hints = client.request("textDocument/inlayHint", params);
    let hints: Vec<_> = items(&hints).map(|hint| (&hint["label"], &hint["position"])).collect();
    let [brace, argument] =
        ["replace {|", "r(|1)"].map(|it| client.at("a.grg", it)["position"].take());
    assert_eq!(hints, [(&json!("deletes old, -:Edge->"), &brace), (&json!("unused:"), &argument)]);
}

#[test]
fn an_unused_parameter_is_a_faded_hint() {
    let mut client = Client::new(RULE);
    client.open("a.grg");
    let [hint] = &client.diagnostics("a.grg")[..] else { panic!("one hint") };
    assert_eq!(client.slice("a.grg", &hint["range"]), "unused");
    assert_eq!((&hint["severity"], &hint["tags"]), (&json!(4), &json!([1])));
}
