use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::client::Client;
use super::connection::PATIENCE;

const FILES: &str = "//- a.grg\nrule r { modify {} }\n//- a.grs\nnew graph a\nexec r\n";

/// Standard input stays open meanwhile.
fn exit_status(mut client: Client) -> Option<i32> {
    let deadline = Instant::now() + PATIENCE;
    while Instant::now() < deadline {
        if let Some(status) = client.connection.process.try_wait().unwrap() {
            return status.code();
        }
        thread::sleep(Duration::from_millis(10));
    }
    None
}

#[test]
fn exit_after_shutdown_is_status_0() {
    let mut client = Client::new(FILES);
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    client.notify("exit", Value::Null);
    assert_eq!(exit_status(client), Some(0));
}

#[test]
fn shutdown_is_answered_even_if_exit_follows_at_once() {
    let mut client = Client::new(FILES);
    let id = client.send("shutdown", json!({}));
    client.notify("exit", Value::Null);
    assert_eq!(client.response(id).get("result"), Some(&Value::Null));
}

#[test]
fn exit_without_shutdown_is_status_1() {
    let mut client = Client::new(FILES);
    client.notify("exit", Value::Null);
    assert_eq!(exit_status(client), Some(1));
}

#[test]
fn the_end_of_input_ends_the_server_and_its_runs() {
    let mut client = Client::new("//- a.grg\n//- a.grs\nnew graph a\nexec true*\n");
    client.start_endless_run("a.grs");
    drop(client.connection.process.stdin.take());
    assert_eq!(exit_status(client), Some(1));
}

#[test]
fn the_server_ends_with_its_parent() {
    let binary = env!("CARGO_BIN_EXE_graphlet");
    let mut parent = Command::new(binary).arg("lsp").stdin(Stdio::piped()).spawn().unwrap();
    let client = Client::with(FILES, json!({ "processId": parent.id() }));
    parent.kill().unwrap();
    parent.wait().unwrap();
    assert_eq!(exit_status(client), Some(1));
}

#[test]
fn bad_requests_fail_alone() {
    let mut client = Client::new(FILES);
    for (method, params, code) in [
        ("graphlet/unknown", json!({}), -32601),
        ("textDocument/codeLens", json!({ "textDocument": 3 }), -32602),
        ("workspace/executeCommand", json!({ "command": "graphlet.run" }), -32602),
        ("workspace/executeCommand", json!({ "command": "unknown" }), -32602),
    ] {
        let id = client.send(method, params);
        assert_eq!(client.response(id)["error"]["code"], code);
    }
    let untitled = json!({ "textDocument": { "uri": "untitled:Untitled-1" } });
    assert_eq!(client.request("textDocument/codeLens", untitled), Value::Null);
    assert_eq!(client.lenses("a.grs").len(), 2);
}

#[test]
fn a_client_that_answers_late_or_never_stalls_nothing() {
    let workspace = json!({
        "codeLens": { "refreshSupport": true },
        "didChangeWatchedFiles": { "dynamicRegistration": true },
    });
    let mut client = Client::with(FILES, json!({ "capabilities": { "workspace": workspace } }));
    for _ in 0..150 {
        client.open("a.grg");
        client.close("a.grg");
    }
    assert_eq!(client.lenses("a.grs").len(), 2);

    let request = client.next(|message| message["method"] == "client/registerCapability");
    client.connection.send(&json!({ "jsonrpc": "2.0", "id": request["id"], "result": null }));
    assert_eq!(client.lenses("a.grs").len(), 2);
}

#[test]
fn a_request_sees_all_edits_before_it() {
    let mut client = Client::new(FILES);
    client.open("a.grs");
    for _ in 0..200 {
        client.edit("a.grs", "exec r\n", "exec r\nexec r\n");
    }
    assert_eq!(client.lenses("a.grs").len(), 202);
}
