//! An editor as the server sees one, working in a scratch project.

use std::collections::{BTreeMap, VecDeque};
use std::fs;
use std::path::PathBuf;

use serde_json::{Value, json};
use tempfile::TempDir;
use tower_lsp::lsp_types::Url;

use super::connection::Connection;

pub(crate) struct Client {
    pub(crate) connection: Connection,
    pub(crate) root: PathBuf,
    pub(crate) capabilities: Value,
    /// The last `publishDiagnostics` for each URI.
    published: BTreeMap<String, Value>,
    /// What has arrived and not been asked for.
    pub(crate) unread: VecDeque<Value>,
    /// The version and text of each open file.
    documents: BTreeMap<String, (i64, String)>,
    last_id: i64,
    _scratch: TempDir,
}

impl Client {
    /// Starts a server on files in which `//- name` lines start each file.
    pub(crate) fn new(fixture: &str) -> Self {
        Self::with(fixture, json!({}))
    }

    /// The same, with more parameters for `initialize`.
    pub(crate) fn with(fixture: &str, extra: Value) -> Self {
        let scratch = TempDir::new().unwrap();
        let mut client = Self {
            connection: Connection::start("lsp"),
            root: scratch.path().join("prøjekt 图"),
            capabilities: Value::Null,
            published: BTreeMap::new(),
            unread: VecDeque::new(),
            documents: BTreeMap::new(),
            last_id: 0,
            _scratch: scratch,
        };
        fs::create_dir(&client.root).unwrap();
        for (name, text) in fixture.split("//- ").filter_map(|file| file.split_once('\n')) {
            client.write(name, text);
        }
        let mut params = json!({ "rootUri": client.uri(""), "capabilities": {} });
        params.as_object_mut().unwrap().extend(extra.as_object().unwrap().clone());
        client.capabilities = client.request("initialize", params)["capabilities"].take();
        client.notify("initialized", json!({}));
        client
    }

    pub(crate) fn uri(&self, name: &str) -> String {
        Url::from_file_path(graphlet_analysis::normalize(&self.root.join(name))).unwrap().into()
    }

    pub(crate) fn name_of(&self, uri: &Value) -> String {
        let path = Url::parse(uri.as_str().unwrap()).unwrap().to_file_path().unwrap();
        path.strip_prefix(&self.root).unwrap().to_string_lossy().replace('\\', "/")
    }

    pub(crate) fn write(&self, name: &str, text: &str) {
        let path = self.root.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    /// The text in the editor, or else on disk.
    pub(crate) fn text(&self, name: &str) -> String {
        let open = self.documents.get(name).map(|(_, text)| text.clone());
        open.unwrap_or_else(|| fs::read_to_string(self.root.join(name)).unwrap())
    }

    pub(crate) fn document(&self, name: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri(name) } })
    }

    /// The place of the `|` in `marked`, which is a piece of the file's text.
    pub(crate) fn at(&self, name: &str, marked: &str) -> Value {
        let text = self.text(name);
        let start = text.find(&marked.replacen('|', "", 1)).expect("the piece is in the file");
        let before = &text[..start + marked.find('|').unwrap()];
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": character });
        json!({ "textDocument": { "uri": self.uri(name) }, "position": position })
    }

    pub(crate) fn open(&mut self, name: &str) {
        let text = self.text(name);
        let item = json!({ "uri": self.uri(name), "languageId": "", "version": 1, "text": text });
        self.documents.insert(name.into(), (1, text));
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    /// Replaces the first `old` in an open file, without saving.
    pub(crate) fn edit(&mut self, name: &str, old: &str, new: &str) {
        let [start, end] =
            [format!("|{old}"), format!("{old}|")].map(|it| self.at(name, &it)["position"].take());
        let uri = self.uri(name);
        let (version, text) = self.documents.get_mut(name).unwrap();
        (*version, *text) = (*version + 1, text.replacen(old, new, 1));
        let params = json!({
            "textDocument": { "uri": uri, "version": version },
            "contentChanges": [{ "range": { "start": start, "end": end }, "text": new }],
        });
        self.notify("textDocument/didChange", params);
    }

    pub(crate) fn close(&mut self, name: &str) {
        self.documents.remove(name);
        self.notify("textDocument/didClose", self.document(name));
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.connection.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }));
    }

    /// Sends a request, and returns its id.
    pub(crate) fn send(&mut self, method: &str, params: Value) -> i64 {
        self.last_id += 1;
        let id = self.last_id;
        self.connection
            .send(&json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }));
        id
    }

    pub(crate) fn response(&mut self, id: i64) -> Value {
        self.next(|message| message["id"] == id && message["method"].is_null())
    }

    pub(crate) fn request(&mut self, method: &str, params: Value) -> Value {
        let id = self.send(method, params);
        let mut response = self.response(id);
        assert!(response["error"].is_null(), "{method}: {response}");
        response["result"].take()
    }

    /// Takes the first message that is wanted, and waits for one if need be.
    pub(crate) fn next(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(at) = self.unread.iter().position(&is_wanted) {
                return self.unread.remove(at).unwrap();
            }
            self.receive();
        }
    }

    fn receive(&mut self) {
        let Some(mut message) = self.connection.receive() else {
            panic!("the server is silent\nunread: {:#?}\n{:#?}", self.unread, self.published);
        };
        if message["method"] == "textDocument/publishDiagnostics" {
            let uri = message["params"]["uri"].as_str().unwrap().to_owned();
            self.published.insert(uri, message["params"].take());
        } else {
            self.unread.push_back(message);
        }
    }

    pub(crate) fn has_published(&self, name: &str) -> bool {
        self.published.contains_key(&self.uri(name))
    }

    /// The diagnostics for the file's current version, once they are as wanted.
    pub(crate) fn diagnostics_when(
        &mut self,
        name: &str,
        is_wanted: impl Fn(&[Value]) -> bool,
    ) -> Vec<Value> {
        let (uri, version) = (self.uri(name), self.documents.get(name).map(|it| it.0));
        loop {
            let current = self.published.get(&uri).filter(|it| it["version"].as_i64() == version);
            match current.and_then(|it| it["diagnostics"].as_array()) {
                Some(diagnostics) if is_wanted(diagnostics) => return diagnostics.clone(),
                _ => self.receive(),
            }
        }
    }

    pub(crate) fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.diagnostics_when(name, |_| true)
    }

    /// Waits until the file has this many errors, and returns them.
    pub(crate) fn errors(&mut self, name: &str, count: usize) -> Vec<Value> {
        let is_error = |diagnostic: &Value| diagnostic["severity"] == 1;
        let all = self
            .diagnostics_when(name, |all| all.iter().filter(|it| is_error(it)).count() == count);
        all.into_iter().filter(is_error).collect()
    }

    /// The text of a file within a range of the protocol.
    pub(crate) fn slice(&self, name: &str, range: &Value) -> String {
        let text = self.text(name);
        text[offset(&text, &range["start"])..offset(&text, &range["end"])].into()
    }

    /// A location as `file:line text`.
    pub(crate) fn describe(&self, location: &Value) -> String {
        let (name, range) = (self.name_of(&location["uri"]), &location["range"]);
        let line = range["start"]["line"].as_u64().unwrap() + 1;
        format!("{name}:{line} {}", self.slice(&name, range))
    }

    /// What the file's text would be after the edits.
    pub(crate) fn edited(&self, name: &str, edits: &Value) -> String {
        let mut text = self.text(name);
        let span = |edit: &Value| ["start", "end"].map(|it| offset(&text, &edit["range"][it]));
        let mut edits: Vec<_> = items(edits).map(|it| (span(it), it["newText"].as_str())).collect();
        edits.sort();
        for ([start, end], new) in edits.into_iter().rev() {
            text.replace_range(start..end, new.unwrap());
        }
        text
    }
}

pub(crate) fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().unwrap_or_else(|| panic!("expected an array: {array}")).iter()
}

fn offset(text: &str, position: &Value) -> usize {
    let [line, character] = ["line", "character"].map(|it| position[it].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let units: Vec<u16> = text[start..].encode_utf16().take(character).collect();
    start + String::from_utf16(&units).unwrap().len()
}
