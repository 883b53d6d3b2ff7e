//! The debug adapter, over standard input and output.

use std::collections::VecDeque;
use std::fs;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::server::connection::Connection;

const FILES: [(&str, &str); 4] = [
    ("towns.gm", "node class Town { size:int; }\nedge class Road;\n"),
    ("towns.grg", "#using \"towns.gm\"\n#include \"roads.gri\"\ntest town { :Town; }\n"),
    (
        "roads.gri",
        "rule closeRing {\n\tt:Town -ring:Road-> t;\n\tmodify {\n\t\tdelete(ring);\n\t\tt -:Road-> :Town;\n\t}\n}\n",
    ),
    (
        "main.grs",
        "new graph towns\nnew a:Town($=Ayr, size=1)\nnew b:Town($=Bray, size=2)\nnew a -:Road-> a\n\
         new b -:Road-> b\n\n# Rings lead nowhere.\nexec town && closeRing*\necho \"done\"\n",
    ),
];

struct Session {
    folder: TempDir,
    connection: Connection,
    events: VecDeque<Value>,
    output: String,
    sent: u64,
}

impl Session {
    fn start() -> Self {
        let folder = tempfile::Builder::new().prefix("dé bug").tempdir().unwrap();
        FILES.iter().for_each(|(name, text)| fs::write(folder.path().join(name), text).unwrap());
        let connection = Connection::start("dap");
        let mut session =
            Self { folder, connection, events: VecDeque::new(), output: String::new(), sent: 0 };
        assert_eq!(
            session.ask("initialize", json!({ "adapterID": "graphlet" }))["supportsStepBack"],
            true
        );
        session.event("initialized");
        session
    }

    fn launch(&mut self, script: Option<&str>, stop_on_entry: bool) {
        let program = self.folder.path().join("main.grs");
        if let Some(script) = script {
            fs::write(&program, script).unwrap();
        }
        self.ask("launch", json!({ "program": program, "stopOnEntry": stop_on_entry }));
        self.ask("configurationDone", json!({}));
    }

    fn break_at(&mut self, file: &str, breakpoints: Value) -> Value {
        let source = json!({ "path": self.folder.path().join(file) });
        self.ask("setBreakpoints", json!({ "source": source, "breakpoints": breakpoints }))["breakpoints"].take()
    }

    fn respond_to(&mut self, command: &str, arguments: Value) -> Value {
        self.sent += 1;
        self.connection.send(&json!({ "seq": self.sent, "type": "request", "command": command, "arguments": arguments }));
        loop {
            let message = self.connection.receive().expect("a response");
            if message["request_seq"] == self.sent {
                return message;
            }
            self.events.push_back(message);
        }
    }

    #[track_caller]
    fn ask(&mut self, command: &str, arguments: Value) -> Value {
        let mut response = self.respond_to(command, arguments);
        assert_eq!(response["success"], true, "{response}");
        response["body"].take()
    }

    /// Skips output and pictures, but no other event.
    #[track_caller]
    fn event(&mut self, name: &str) -> Value {
        loop {
            let mut event =
                self.events.pop_front().or_else(|| self.connection.receive()).expect("an event");
            self.output += event["body"]["output"].as_str().unwrap_or_default();
            if event["event"] == name {
                return event["body"].take();
            }
            assert!(
                event["event"] == "output" || event["event"] == "graphlet/drawing",
                "{event}\n{}",
                self.output
            );
        }
    }

    /// Sends a stepping request, and describes the next stop.
    #[track_caller]
    fn step(&mut self, command: &str) -> String {
        self.ask(command, json!({ "threadId": 1 }));
        self.stop()
    }

    #[track_caller]
    fn stop(&mut self) -> String {
        let reason = self.event("stopped")["reason"].take();
        let frames = self.ask("stackTrace", json!({ "threadId": 1 }))["stackFrames"].take();
        let frame = |it: &Value| {
            format!(
                "{} at {}:{}:{}",
                text(&it["name"]),
                text(&it["source"]["name"]),
                it["line"],
                it["column"]
            )
        };
        let frames: Vec<_> = frames.as_array().unwrap().iter().map(frame).collect();
        format!("{}: {}", text(&reason), frames.join(", "))
    }

    /// The parts of a scope or variable, each as `name=value` and whole.
    fn parts(&mut self, of: &Value) -> (String, Vec<Value>) {
        let parts = self.ask("variables", json!({ "variablesReference": of["variablesReference"] }))["variables"].take();
        let parts = parts.as_array().unwrap().clone();
        let shown: Vec<_> = parts
            .iter()
            .map(|it| format!("{}={}", text(&it["name"]), text(&it["value"])))
            .collect();
        (shown.join(" "), parts)
    }

    fn evaluate(&mut self, expression: &str) -> String {
        let response =
            self.respond_to("evaluate", json!({ "expression": expression, "frameId": 1 }));
        response["body"]["result"].as_str().unwrap_or_else(|| text(&response["message"])).to_owned()
    }

    #[track_caller]
    fn exit_code(&mut self) -> Value {
        let code = self.event("exited")["exitCode"].take();
        self.event("terminated");
        code
    }
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

#[test]
fn a_breakpoint_in_an_included_rule_shows_its_match() {
    let mut session = Session::start();
    session.break_at("roads.gri", json!([{ "line": 2, "condition": "t.size == 1" }]));
    session.launch(None, false);
    assert_eq!(
        session.stop(),
        "breakpoint: rule closeRing at roads.gri:2:2, sequence at main.grs:8:14, script main.grs at main.grs:8:1"
    );
    let scopes = session.ask("scopes", json!({ "frameId": 1 }))["scopes"].take();
    let (shown, elements) = session.parts(&scopes[0]);
    assert_eq!((text(&scopes[0]["name"]), &*shown), ("Match", "t=Ayr:Town ring=$0:Road"));
    assert_eq!(session.parts(&elements[0]).0, "size=1");
    assert_eq!(session.parts(&elements[1]).0, "(source)=Ayr:Town (target)=Ayr:Town");
    assert_eq!(session.evaluate("t.size + countNodes()"), "4");
    assert_eq!(session.evaluate("rong"), "there is no variable `rong` here");
    assert!(session.parts(&scopes[1]).0.starts_with("::a=Ayr:Town"));

    session.ask("continue", json!({ "threadId": 1 }));
    assert_eq!(session.exit_code(), 0);
    assert!(
        session.output.ends_with(" - 3 matches found\n - 3 rewrites performed\ndone\n"),
        "{}",
        session.output
    );
    session.ask("disconnect", json!({}));
    assert!(session.connection.process.wait().unwrap().success());
}

#[test]
fn pictures_mark_the_match_and_then_the_changes() {
    let mut session = Session::start();
    session.break_at("roads.gri", json!([{ "line": 1 }]));
    session.launch(None, false);
    session.event("stopped");
    let matched = session.event("graphlet/drawing").to_string();
    assert!(
        matched.contains("matched") && matched.contains("ring") && !matched.contains("deleted"),
        "{matched}"
    );
    session.ask("next", json!({ "threadId": 1 }));
    assert_eq!(session.event("stopped")["description"], "closeRing has rewritten its match");
    let rewritten = session.ask("graphlet/viewer", json!({ "kind": "draw" })).to_string();
    assert!(rewritten.contains("created") && rewritten.contains("deleted"), "{rewritten}");
}

#[test]
fn steps_go_over_into_and_out() {
    let mut session = Session::start();
    assert_eq!(
        session.break_at("main.grs", json!([{ "line": 6 }, { "line": 20 }])),
        json!([
            { "verified": true, "line": 8 },
            { "verified": false, "line": 20, "message": "no command follows" },
        ])
    );
    session.launch(None, true);
    assert_eq!(session.stop(), "entry: script main.grs at main.grs:1:1");
    assert_eq!(session.step("next"), "step: script main.grs at main.grs:2:1");
    assert_eq!(session.step("continue"), "breakpoint: script main.grs at main.grs:8:1");
    assert!(session.step("stepIn").starts_with("step: sequence at main.grs:8:6,"));
    assert!(session.step("next").starts_with("step: sequence at main.grs:8:14,"));
    assert!(session.step("stepIn").starts_with("step: rule closeRing"));
    assert!(session.step("stepOut").starts_with("step: sequence at main.grs:8:14,"));
    assert_eq!(session.step("stepOut"), "step: script main.grs at main.grs:9:1");
}

#[test]
fn stepping_back_goes_through_the_rewrites() {
    let mut session = Session::start();
    session.break_at("main.grs", json!([{ "line": 9 }]));
    session.launch(None, false);
    session.stop();
    assert!(session.step("stepBack").starts_with("step: rule closeRing"));
    assert_eq!(session.evaluate("countNodes()"), "3");
    session.step("stepBack");
    assert_eq!(
        (session.evaluate("countNodes()"), session.evaluate("target(ring) == t")),
        ("2".into(), "true".into())
    );
    assert!(session.step("reverseContinue").starts_with("step: rule town"));
    assert!(session.step("next").starts_with("step: rule closeRing"));
    assert_eq!(session.step("continue"), "step: script main.grs at main.grs:9:1");
    assert_eq!(session.evaluate("countNodes()"), "4");
}

#[test]
fn an_endless_run_can_be_paused_and_ended() {
    let mut session = Session::start();
    session.launch(Some("new graph towns\necho \"started\"\nexec (!town)*\n"), false);
    session.event("output");
    assert_eq!(session.respond_to("stackTrace", json!({ "threadId": 1 }))["success"], false);
    assert!(session.step("pause").starts_with("pause: sequence at main.grs:3:8"));
    session.ask("continue", json!({ "threadId": 1 }));
    session.ask("terminate", json!({}));
    assert_eq!(session.exit_code(), 0);
}

#[test]
fn a_fault_stops_and_then_ends_the_run() {
    let mut session = Session::start();
    session.launch(Some("new graph towns\nexec zero:int ;> {emit(1 / zero)}\n"), false);
    assert!(session.stop().starts_with("exception: sequence at main.grs:2:19"));
    assert_eq!(session.evaluate("zero"), "0");
    session.ask("continue", json!({ "threadId": 1 }));
    assert_eq!(session.exit_code(), 1);
    assert!(session.output.contains("main.grs:2: "), "{}", session.output);
}

#[test]
fn bad_requests_are_refused() {
    let mut session = Session::start();
    let mut why = |command, arguments| session.respond_to(command, arguments)["message"].take();
    assert_eq!(
        why("launch", json!({ "program": "nowhere.grs" })),
        "cannot find the script nowhere.grs"
    );
    assert_eq!(
        why("launch", json!({})),
        "the arguments of `launch` do not fit: missing field `program`"
    );
    assert_eq!(why("restartFrame", json!({})), "the request `restartFrame` is not supported");
    drop(session.connection.process.stdin.take());
    assert!(session.connection.process.wait().unwrap().success());
}
