use serde_json::{Value, json};

use super::client::{Client, items};

const PROJECT: &str = r#"//- model.gm
node class Hub;
node class Leaf { label:string; }
//- rules.grg
using model;
rule plant:(Hub) { modify { h:Hub; return (h); } }
rule sprout(h:Hub) { modify { h --> l:Leaf; eval { l.label = "leaf " + countNodes(Leaf); } } }
//- main.grs
new graph rules
exec (::h)=plant
show graph ycomp
exec sprout(::h)[2000]
show graph ycomp
"#;

impl Client {
    fn command(&mut self, command: &str, argument: Value) -> Value {
        let params = json!({ "command": command, "arguments": [argument] });
        self.request("workspace/executeCommand", params)
    }

    fn view(&mut self, request: Value) -> Value {
        self.command(
            "graphlet.viewGraph",
            json!({ "uri": self.uri("main.grs"), "request": request }),
        )
    }
}

fn marks(drawing: &Value) -> Vec<String> {
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    items(&drawing["elements"]).map(|it| text(&it["mark"]) + " " + &text(&it["class"])).collect()
}

#[test]
fn a_large_graph_opens_on_a_part_that_expands() {
    let mut client = Client::new(PROJECT);
    assert_eq!(client.run("main.grs")["hasPictures"], true);

    let first = client.view(json!({ "kind": "draw" }));
    assert_eq!(first["pictures"], json!(["main.grs:3", "main.grs:5"]));
    assert_eq!(first["status"], "60 nodes and 59 edges shown, 1,941 nodes and 1,941 edges hidden");
    let hub = &first["elements"][0];
    assert_eq!(
        (&hub["class"], &hub["hidden"], &hub["declaration"]["line"]),
        (&json!("Hub"), &json!(1941), &json!(1))
    );

    let expanded = client.view(json!({ "kind": "expand", "id": hub["id"] }));
    assert_eq!(
        (&expanded["elements"][0]["hidden"], &expanded["isContinued"]),
        (&json!(1929), &json!(true))
    );

    let searched = client.view(json!({ "kind": "search", "text": "LEAF 1999" }));
    assert_eq!(searched["found"], 1);
    assert!(items(&searched["elements"]).any(|it| it["attributes"][0][1] == "leaf 1999"));

    assert_eq!(
        client.view(json!({ "kind": "turn", "picture": 0 }))["status"],
        "1 node and 0 edges"
    );
    assert!(
        client.command("graphlet.viewerPage", json!({}))["html"]
            .as_str()
            .unwrap()
            .contains("default-src 'none'")
    );
}

#[test]
fn the_pattern_lens_draws_unsaved_text() {
    assert!(Client::new(PROJECT).lenses("rules.grg").is_empty());
    let mut client =
        Client::with(PROJECT, json!({ "initializationOptions": { "extension": true } }));
    client.open("rules.grg");
    let mut lenses = client.lenses("rules.grg");
    lenses.retain(|lens| lens["command"]["title"] == "Draw pattern");
    let drawing = client.request("workspace/executeCommand", lenses[1]["command"].clone());
    assert_eq!(marks(&drawing), ["kept Hub", "created Leaf", "created Edge"]);

    client.edit("rules.grg", "(h:Hub) {", "(h:Hub) { negative { h --> :Hub; } half");
    let drawing = client.command(
        "graphlet.drawPattern",
        json!({ "uri": client.uri("rules.grg"), "name": "sprout" }),
    );
    assert!(marks(&drawing).contains(&"forbidden Hub".to_owned()), "{drawing}");
}
