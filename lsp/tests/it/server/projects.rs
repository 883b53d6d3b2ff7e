use std::fs;

use serde_json::json;

use super::client::Client;

const PROJECT: &str = r#"//- models/m.gm
node class Town;
//- main.grg
#using "models/m.gm"
#include "parts/part.gri"
test top { :Town; }
//- parts/part.gri
test inner { :Town; }
"#;

/// A client that watches files, and has shown it, so that the server does not poll.
fn watching(fixture: &str) -> Client {
    let workspace = json!({ "didChangeWatchedFiles": { "dynamicRegistration": true } });
    let mut client = Client::with(fixture, json!({ "capabilities": { "workspace": workspace } }));
    report_change(&mut client, &[]);
    client
}

fn report_change(client: &mut Client, names: &[&str]) {
    let changes: Vec<_> =
        names.iter().map(|it| json!({ "uri": client.uri(it), "type": 2 })).collect();
    client.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
}

#[test]
fn an_included_file_waits_for_its_includer() {
    let mut client = Client::new(PROJECT);
    client.open("parts/part.gri");
    assert!(client.diagnostics("parts/part.gri").is_empty());
    client.edit("parts/part.gri", "Town", "Tonw");
    let errors = client.errors("parts/part.gri", 1);
    assert!(errors[0]["message"].as_str().unwrap().contains("`Town`"));
}

#[test]
fn an_included_script_is_checked_with_the_rules_of_its_includer() {
    let scripts =
        "//- main.grs\nnew graph main\ninclude steps.grsi\n//- steps.grsi\nexec top & bottom\n";
    let mut client = Client::new(&format!("{PROJECT}{scripts}"));
    client.open("steps.grsi");
    let [error] = &client.diagnostics("steps.grsi")[..] else { panic!("one error") };
    assert_eq!(client.slice("steps.grsi", &error["range"]), "bottom");
}

#[test]
fn an_includer_that_appears_later_is_found() {
    let mut client = watching("//- part.gri\ntest inner { :Tonw; }\n//- m.gm\nnode class Town;\n");
    client.open("part.gri");
    client.diagnostics("part.gri");
    client.write("main.grg", "#using \"m.gm\"\n#include \"part.gri\"\n");
    report_change(&mut client, &["main.grg"]);
    client
        .diagnostics_when("part.gri", |all| all.iter().any(|it| it.to_string().contains("`Town`")));
}

#[test]
fn projects_with_equal_names_do_not_mix() {
    let other = PROJECT.replace("//- ", "//- other/").replace("Town", "Port");
    let mut client = Client::new(&format!("{PROJECT}{other}"));
    for name in ["parts/part.gri", "other/parts/part.gri", "main.grg", "other/main.grg"] {
        client.open(name);
        assert!(client.diagnostics(name).is_empty(), "{name}");
    }
    client.edit("other/parts/part.gri", "Port", "Town");
    client.errors("other/parts/part.gri", 1);
}

#[test]
fn changes_on_disk_update_dependents() {
    let mut client = watching(PROJECT);
    client.open("main.grg");
    client.errors("main.grg", 0);

    client.write("models/m.gm", "node class City;");
    report_change(&mut client, &["models/m.gm"]);
    client.errors("main.grg", 1);
    client.errors("parts/part.gri", 1);

    fs::rename(client.root.join("parts"), client.root.join("moved")).unwrap();
    client.write("models/m.gm", "node class Town;");
    report_change(&mut client, &["parts", "moved", "models/m.gm"]);
    client.errors("parts/part.gri", 0);
    client.diagnostics_when("main.grg", |all| all.len() == 1 && all[0]["code"] == "missing-file");

    fs::rename(client.root.join("moved"), client.root.join("parts")).unwrap();
    report_change(&mut client, &["moved", "parts"]);
    client.errors("main.grg", 0);
}

#[test]
fn changes_are_noticed_for_a_client_that_cannot_watch() {
    let mut client = Client::new(PROJECT);
    client.open("main.grg");
    client.errors("main.grg", 0);
    fs::remove_file(client.root.join("models/m.gm")).unwrap();
    client.errors("main.grg", 1);
    client.write("models/m.gm", "node class Town;");
    client.errors("main.grg", 0);
}

#[test]
fn a_change_on_disk_does_not_replace_unsaved_text() {
    let mut client = watching(PROJECT);
    client.open("models/m.gm");
    client.write("models/m.gm", "");
    report_change(&mut client, &["models"]);
    client.open("main.grg");
    assert!(client.diagnostics("main.grg").is_empty());
}

#[test]
fn closing_a_file_withdraws_its_diagnostics_and_those_of_what_it_loads() {
    let mut client = Client::new(&PROJECT.replace(":Town", ":Tonw"));
    client.open("main.grg");
    client.errors("main.grg", 1);
    client.errors("parts/part.gri", 1);
    client.close("main.grg");
    client.errors("main.grg", 0);
    client.errors("parts/part.gri", 0);
}

#[test]
fn a_folder_that_joins_the_workspace_is_searched() {
    let files = PROJECT.replace("inner { :Town", "inner { :Tonw");
    let mut client = Client::with(&files, json!({ "rootUri": null }));
    client.open("parts/part.gri");
    client.diagnostics("parts/part.gri");
    let event = json!({ "added": [{ "uri": client.uri(""), "name": "" }], "removed": [] });
    client.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
    client.diagnostics_when("parts/part.gri", |all| {
        all.iter().any(|it| it.to_string().contains("`Town`"))
    });
}
