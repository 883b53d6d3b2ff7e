//! Types into the rule in the middle of a file, one letter at a time.

use std::path::Path;

use serde_json::{Value, json};
use sysinfo::{Pid, ProcessesToUpdate, System};
use tower_lsp::lsp_types::Url;

use crate::connection::Connection;

/// Types ` probe1:Node;` at the start of the pattern, deletes it, types ` probe2:Node;` and so
/// on. So most states have a syntax error or an unknown type, and few come twice.
pub(crate) struct Typist {
    server: Connection,
    uri: Url,
    line: usize,
    column: usize,
    version: usize,
    rounds: usize,
    /// How many letters of this round's statement are there.
    typed: usize,
}

impl Typist {
    /// Returns once the file's first diagnostics have come.
    pub(crate) fn start(root: &Path, file: &Path, text: &str) -> Self {
        let rules: Vec<usize> = text.match_indices("\nrule ").map(|(at, _)| at).collect();
        let middle = *rules.get(rules.len() / 2).expect("the file has a rule");
        let before = &text[..=middle + text[middle..].find('{').unwrap()];
        let mut typist = Self {
            server: Connection::start("lsp"),
            uri: Url::from_file_path(file).unwrap(),
            line: before.matches('\n').count(),
            column: before.rsplit('\n').next().unwrap().encode_utf16().count(),
            version: 0,
            rounds: 0,
            typed: 0,
        };
        let root = Url::from_file_path(root).unwrap();
        typist.request("initialize", json!({ "rootUri": root, "capabilities": {} }));
        typist.notify("initialized", json!({}));
        let item = json!({ "uri": typist.uri, "languageId": "", "version": 0, "text": text });
        typist.notify("textDocument/didOpen", json!({ "textDocument": item }));
        typist.await_diagnostics();
        typist
    }

    pub(crate) fn type_and_await_diagnostics(&mut self) {
        self.keystroke();
        self.await_diagnostics();
    }

    /// The server checks the file meanwhile, as it does for a user.
    pub(crate) fn type_and_complete(&mut self) {
        self.keystroke();
        let params =
            json!({ "textDocument": { "uri": self.uri }, "position": self.at(self.typed) });
        self.request("textDocument/completion", params);
    }

    /// Resident bytes.
    pub(crate) fn server_memory(&self) -> u64 {
        let (id, mut system) = (Pid::from_u32(self.server.process.id()), System::new().unwrap());
        system.refresh_processes(ProcessesToUpdate::Some(&[id]), false);
        system.process(id).unwrap().memory()
    }

    fn keystroke(&mut self) {
        let statement = format!(" probe{}:Node;", self.rounds);
        let (start, end) = (self.at(0), self.at(self.typed));
        let change = match statement.get(self.typed..=self.typed) {
            Some(letter) => {
                self.typed += 1;
                json!({ "range": { "start": end, "end": end }, "text": letter })
            }
            None => {
                (self.typed, self.rounds) = (0, self.rounds + 1);
                json!({ "range": { "start": start, "end": end }, "text": "" })
            }
        };
        self.version += 1;
        let document = json!({ "uri": self.uri, "version": self.version });
        let params = json!({ "textDocument": document, "contentChanges": [change] });
        self.notify("textDocument/didChange", params);
    }

    fn at(&self, letters: usize) -> Value {
        json!({ "line": self.line, "character": self.column + letters })
    }

    fn await_diagnostics(&mut self) {
        while self.receive()["params"]["version"] != self.version {}
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.server.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    fn request(&mut self, method: &str, params: Value) {
        self.server.send(&json!({ "jsonrpc": "2.0", "id": 1, "method": method, "params": params }));
        let answer = std::iter::repeat_with(|| self.receive()).find(|it| it["id"] == 1).unwrap();
        assert!(answer["error"].is_null(), "{answer}");
    }

    fn receive(&mut self) -> Value {
        self.server.receive().expect("the server answers")
    }
}
