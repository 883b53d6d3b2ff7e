use std::fs;

use expect_test::expect;
use serde_json::{Value, json};

use super::client::{Client, items};
use super::diagnostics::SHOP;

const RULES: &str = r#"//- rules.grg
rule say(var text:string) { modify { emit(text); } }
function divide(var by:int):int {
	return (1 / by);
}
rule fail { modify { emit(divide(0)); } }
function deeper(var n:int):int { return (deeper(n + 1) + 1); }
rule recurse { modify { emit(deeper(0)); } }
rule spin { modify { eval { while(true) {} } } }
rule grow { modify { :Node --> :Node; } }
test never { a:Node; b:Node; c:Node; d:Node; e:Node; if { a == e || b == d || c == a; } }
"#;

const TWO_STEPS: &str =
    "redirect emit out.txt\nexec say(\"one\")\n# a comment\nxgrs say(\"two\")\nquit\n";

fn project(commands: &str, options: Value) -> Client {
    let files = format!("{RULES}//- main.grs\nnew graph rules\n{commands}");
    Client::with(&files, json!({ "initializationOptions": options }))
}

fn outputs(result: &Value) -> Vec<(&str, &str)> {
    let outputs = result["outputs"].as_array().unwrap().iter();
    outputs.map(|it| (it["name"].as_str().unwrap(), it["text"].as_str().unwrap())).collect()
}

impl Client {
    pub(super) fn lenses(&mut self, name: &str) -> Vec<Value> {
        serde_json::from_value(self.request("textDocument/codeLens", self.document(name))).unwrap()
    }

    fn click(&mut self, lens: &Value) -> Value {
        self.request("workspace/executeCommand", lens["command"].clone())
    }

    pub(super) fn run(&mut self, name: &str) -> Value {
        let lenses = self.lenses(name);
        self.click(&lenses[0])
    }

    /// Returns the request's id once the run has reported progress.
    pub(super) fn start_endless_run(&mut self, name: &str) -> i64 {
        let mut command = self.lenses(name)[0]["command"].take();
        command["workDoneToken"] = json!("bar");
        let id = self.send("workspace/executeCommand", command);
        self.progress("begin");
        self.progress("report");
        id
    }

    fn progress(&mut self, kind: &str) -> Value {
        self.next(|message| message["params"]["value"]["kind"] == kind)["params"].take()
    }
}

#[test]
fn lenses_run_the_script_or_its_start_in_memory() {
    let mut client = project(TWO_STEPS, json!({ "trusted": true }));
    let lenses = client.lenses("main.grs");
    let lines: Vec<_> = lenses.iter().map(|lens| &lens["range"]["start"]["line"]).collect();
    assert_eq!(lines, [0, 2, 4]);
    let commands = client.capabilities["executeCommandProvider"]["commands"].as_array().unwrap();
    assert!(lenses.iter().all(|lens| commands.contains(&lens["command"]["command"])));

    let whole = client.click(&lenses[0]);
    assert_eq!(whole["success"], true);
    assert_eq!(whole["console"].as_str().unwrap().matches("with result: True").count(), 2);
    assert_eq!(outputs(&whole), [("out.txt", "onetwo")]);
    assert_eq!(outputs(&client.click(&lenses[1])), [("out.txt", "one")]);
    assert!(!client.root.join("out.txt").exists());
}

#[test]
fn a_run_uses_unsaved_text() {
    let mut client = project(TWO_STEPS, json!({}));
    client.open("main.grs");
    client.open("rules.grg");
    client.edit("main.grs", "two", "twö");
    client.edit("rules.grg", "emit(text)", "emit(text + \"!\")");
    assert_eq!(outputs(&client.run("main.grs")), [("out.txt", "one!twö!")]);
}

#[test]
fn a_run_reads_back_what_it_wrote() {
    let commands = "exec grow\nexport g.grs.gz\nclear graph\nimport g.grs.gz\nshow num nodes\n";
    let mut client = project(commands, json!({}));
    let result = client.run("main.grs");
    assert!(result["console"].as_str().unwrap().contains("\"Node\": 2"), "{result}");
    assert!(result["outputs"][0]["base64"].as_str().unwrap().starts_with("H4sI"));
    assert!(!client.root.join("g.grs.gz").exists());
}

#[test]
fn paths_start_at_the_script_and_go_up_to_the_root() {
    let mut client = Client::new(&format!("{RULES}//- a/b/deep.grs\nnew graph rules\nexec grow\n"));
    assert_eq!(client.run("a/b/deep.grs")["success"], true);
}

#[test]
fn a_lens_shows_the_graph_as_xmi() {
    let mut client = Client::new(SHOP);
    let lenses = client.lenses("main.grs");
    let mut command = lenses.last().unwrap()["command"].clone();
    let edited = client.text("order.xmi").replace("tea", "thé");
    command["arguments"][0]["unsaved"] = json!({ client.uri("order.xmi"): edited });
    let result = client.request("workspace/executeCommand", command);
    let [("main.graph.xmi", text)] = outputs(&result)[..] else { panic!("{result}") };
    assert!(text.contains("<items label=\"thé\"/>"), "{text}");
}

#[test]
fn a_setting_writes_to_disk_only_with_trust() {
    for trusted in [false, true] {
        let mut client = project(TWO_STEPS, json!({ "trusted": trusted }));
        let settings = json!({ "graphlet": { "trusted": true, "run": { "writeOutputs": true } } });
        client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
        assert_eq!(outputs(&client.run("main.grs")), [("out.txt", "onetwo")]);
        let on_disk = fs::read_to_string(client.root.join("out.txt")).ok();
        assert_eq!(on_disk.as_deref(), trusted.then_some("onetwo"));
    }
}

#[test]
fn a_deletion_stays_in_memory() {
    let commands = "exec { File::delete(\"rules.grg\") }\neval File::exists(\"rules.grg\")\n";
    let mut client = project(commands, json!({}));
    let result = client.run("main.grs");
    assert!(result["console"].as_str().unwrap().contains("False"), "{result}");
    assert!(client.root.join("rules.grg").exists());
}

#[test]
fn a_command_runs_only_with_trust_and_never_during_analysis() {
    for options in [json!(null), json!({ "trusted": "yes" }), json!({ "trusted": true })] {
        let trusted = options["trusted"] == true;
        let mut client = project(&format!("!echo hello && mkdir made\n{TWO_STEPS}"), options);
        client.open("main.grs");
        client.errors("main.grs", 0);
        assert!(!client.root.join("made").exists());

        let result = client.run("main.grs");
        let console = result["console"].as_str().unwrap();
        assert_eq!(client.root.join("made").exists(), trusted);
        assert_eq!(console.lines().any(|line| line.starts_with("hel")), trusted);
        assert_eq!(console.contains("not trusted"), !trusted);
        assert_eq!(outputs(&result), [("out.txt", "onetwo")]);
    }
}

#[test]
fn a_fault_leads_to_its_line_until_the_next_edit() {
    let mut client = project("redirect emit out.txt\nexec say(\"kept\") ;> fail\n", json!({}));
    client.open("rules.grg");
    let result = client.run("main.grs");
    assert_eq!(result["success"], false);
    assert_eq!(outputs(&result), [("out.txt", "kept")]);
    assert!(result["console"].as_str().unwrap().contains("rules.grg:3"));
    let error = &result["error"];
    assert_eq!(client.name_of(&error["location"]["uri"]), "rules.grg");
    assert_eq!(error["location"]["range"]["start"]["line"], 2);
    let calls = error["calls"].as_array().unwrap().iter().map(|call| &call["message"]);
    assert_eq!(
        calls.collect::<Vec<_>>(),
        ["in the call of divide", "in rule fail", "in the script"]
    );

    assert_eq!(client.errors("rules.grg", 1)[0]["range"], error["location"]["range"]);
    client.edit("rules.grg", "1 / by", "by");
    client.errors("rules.grg", 0);
}

#[test]
fn a_run_leaves_its_counts_and_why_a_rule_never_matched_until_the_next_edit() {
    let rules = "//- a.grg\nrule grow { modify { :Node --> :Node; } }\ntest back {\na:Node --> b:Node;\nb -again:Edge-> a;\n}\n";
    let mut client =
        Client::new(&format!("{rules}//- a.grs\nnew graph a\nexec grow[3]\nexec back\n"));
    client.open("a.grs");
    let hints = |client: &mut Client| {
        let mut params = client.document("a.grs");
        let [start, end] = ["|new", "back|"].map(|it| client.at("a.grs", it)["position"].take());
        params["range"] = json!({ "start": start, "end": end });
        let hints = client.request("textDocument/inlayHint", params);
        json!(items(&hints).map(|it| [&it["position"]["line"], &it["label"]]).collect::<Vec<_>>())
    };

    let result = client.run("a.grs");
    assert_eq!(
        (&result["sequences"][0]["rewrites"], &result["unmatched"][0]["rule"]),
        (&json!(3), &json!("back"))
    );
    let expected = json!([[1, "true: 3 matches, 3 rewrites"], [2, "false: 0 matches, 0 rewrites"]]);
    assert_eq!(hints(&mut client), expected);
    let note = client.diagnostics_when("a.grg", |all| all.len() == 1).remove(0);
    assert_eq!((&note["severity"], &note["range"]["start"]["line"]), (&json!(3), &json!(3)));
    expect!["`back` has no match: `a:Node -:Edge-> b:Node` matches 3 times, but there is no `b -again:Edge-> a` for it; the graph has 3 `Edge` edges"].assert_eq(note["message"].as_str().unwrap());

    client.edit("a.grs", "3", "4");
    assert_eq!(hints(&mut client), json!([]));
    client.diagnostics_when("a.grg", <[_]>::is_empty);
}

#[test]
fn a_missing_file_malformed_xml_and_an_unknown_rule_fail_with_their_place() {
    for (file, old, new, line) in [
        ("main.grs", "order.xmi", "none.xmi", 0),
        ("order.xmi", "</shop:Order>", "\n\n</wrong>", 2),
        ("main.grs", "list", "lisst", 1),
    ] {
        let mut client = Client::new(SHOP);
        client.write(file, &client.text(file).replace(old, new));
        let result = client.run("main.grs");
        let location = &result["error"]["location"];
        assert_eq!(result["success"], false);
        assert_eq!(client.name_of(&location["uri"]), file, "{result}");
        assert_eq!(location["range"]["start"]["line"], line, "{result}");
    }
}

#[test]
fn endless_work_can_be_cancelled_and_never_blocks_editing() {
    let mut endless = vec!["exec true*", "exec spin", "exec grow[300] ;> never"];
    endless.extend(cfg!(unix).then_some("!sleep 600 | cat"));
    for commands in endless {
        let mut client = project(commands, json!({ "trusted": true }));
        let id = client.start_endless_run("main.grs");
        client.open("rules.grg");
        client.edit("rules.grg", ":Node", ":Nod");
        client.errors("rules.grg", 1);

        client.notify("$/cancelRequest", json!({ "id": id }));
        assert_eq!(client.response(id)["error"]["code"], -32800);
        // Sent once the run's thread has ended.
        client.progress("end");
    }
}

#[test]
fn the_server_offers_a_progress_bar_that_cancels() {
    let files = format!("{RULES}//- main.grs\nnew graph rules\necho \"early\"\nexec spin\n");
    let capabilities = json!({ "window": { "workDoneProgress": true } });
    let options = json!({ "extension": true });
    let mut client = Client::with(
        &files,
        json!({ "capabilities": capabilities, "initializationOptions": options }),
    );
    let command = client.lenses("main.grs")[0]["command"].take();
    let id = client.send("workspace/executeCommand", command);
    let offer = client.next(|message| message["method"] == "window/workDoneProgress/create");
    client.connection.send(&json!({ "jsonrpc": "2.0", "id": offer["id"], "result": null }));
    assert_eq!(client.progress("begin")["token"], offer["params"]["token"]);
    client.next(|it| it["method"] == "graphlet/console" && it.to_string().contains("early"));

    client.notify("window/workDoneProgress/cancel", offer["params"].clone());
    let result = client.response(id)["result"].take();
    assert_eq!(result["success"], false);
    assert!(result["console"].as_str().unwrap().contains("early"));
}

#[test]
fn endless_recursion_or_growth_ends_only_the_run() {
    for (commands, limit, cause) in [
        ("exec recurse", 0, "deep"),
        ("exec grow*", 128, "memory"),
        ("exec { ::s = \"ab\" } ;> ({ ::s = ::s + ::s })*", 128, "memory"),
    ] {
        let mut client = project(commands, json!({ "run": { "memoryLimit": limit } }));
        let result = client.run("main.grs");
        assert_eq!(result["success"], false);
        assert!(result["error"]["message"].as_str().unwrap().contains(cause), "{result}");
        client.write("main.grs", "new graph rules\nexec grow\n");
        assert_eq!(client.run("main.grs")["success"], true);
    }
}
