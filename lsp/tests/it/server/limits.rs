//! The server's threads have room for what the limits allow.

use super::client::{Client, items};
use crate::limits::long_chains;

#[test]
fn long_chains_and_deep_nesting_are_checked_formatted_and_run() {
    let (rules, commands) = long_chains();
    let deep =
        format!("function deep():int {{ return({}1{}); }}", "(".repeat(250), ")".repeat(250));
    let files = format!("//- r.grg\n{deep}\n{rules}//- main.grs\nnew graph r\n{commands}\n");
    let mut client = Client::new(&files);
    for name in ["r.grg", "main.grs"] {
        client.open(name);
        let tokens = client.request("textDocument/semanticTokens/full", client.document(name));
        assert!(items(&tokens["data"]).count() > 3000);
    }
    let mut params = client.document("r.grg");
    params["options"] = serde_json::json!({ "tabSize": 4, "insertSpaces": false });
    assert!(items(&client.request("textDocument/formatting", params)).count() > 0);
    let result = client.run("main.grs");
    assert!(result["console"].as_str().unwrap().starts_with("3000 3000"), "{result}");

    client.edit("r.grg", "(1)", &format!("{}1{}", "(".repeat(20_000), ")".repeat(20_000)));
    let errors = client.errors("r.grg", 1);
    assert!(errors[0]["message"].as_str().unwrap().contains("nested more than 256"));
}
