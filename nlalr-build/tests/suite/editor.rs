//! A client of `nlalr lsp`. It waits for messages, never for time to pass.

use crate::sandbox::Sandbox;
use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io::{BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

pub struct Editor {
    pub sandbox: Sandbox,
    server: Child,
    output: BufReader<ChildStdout>,
    buffers: BTreeMap<String, String>,
    /// The last that was published for each file.
    diagnostics: BTreeMap<String, Value>,
    version: i32,
}

impl Editor {
    /// One that takes all that the server has.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let documents = json!({
            "codeAction": { "codeActionLiteralSupport": {} },
            "completion": { "completionItemKind": { "valueSet": [] } },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "inlayHint": {},
            "publishDiagnostics": { "relatedInformation": true },
        });
        Self::able(files, json!({ "textDocument": documents }))
    }

    pub fn able(files: &[(&str, &str)], mut capabilities: Value) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_nlalr"));
        let command = command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let output = BufReader::new(server.stdout.take().unwrap());
        let (buffers, diagnostics) = Default::default();
        let mut editor = Self {
            sandbox: Sandbox::with(files),
            server,
            output,
            buffers,
            diagnostics,
            version: 0,
        };
        capabilities["workspace"]["inlayHint"] = json!({ "refreshSupport": true });
        let params = json!({ "capabilities": capabilities, "rootUri": editor.uri("") });
        assert!(editor.request("initialize", params).error.is_none());
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn uri(&self, name: &str) -> String {
        let folder = self.sandbox.path("").canonicalize().unwrap();
        format!("file://{}/{name}", folder.display()).replace(' ', "%20").replace('é', "%C3%A9")
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        let message = Message::from(Notification { method: method.into(), params });
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    fn receive(&mut self) -> Message {
        let message = Message::read(&mut self.output).unwrap().expect("the server has ended");
        if let Message::Notification(Notification { params, .. }) = &message
            && let Some(uri) = params["uri"].as_str()
        {
            self.diagnostics.insert(uri.into(), params.clone());
        }
        message
    }

    pub fn ask(&mut self, method: &str, params: Value) {
        let message = Message::from(Request { id: 1.into(), method: method.into(), params });
        message.write(self.server.stdin.as_mut().unwrap()).unwrap();
    }

    pub fn request(&mut self, method: &str, params: Value) -> Response {
        self.ask(method, params);
        loop {
            if let Message::Response(response) = self.receive() {
                return response;
            }
        }
    }

    /// Waits until all is analysed, which the server shows by asking for hints to be redrawn.
    pub fn settle(&mut self) {
        self.awaited("workspace/inlayHint/refresh");
    }

    /// The parameters of the server's next request for `method`.
    pub fn awaited(&mut self, method: &str) -> Value {
        loop {
            match self.receive() {
                Message::Request(request) if request.method == method => return request.params,
                _ => {}
            }
        }
    }

    pub fn type_in(&mut self, name: &str, text: &str) {
        self.version += 1;
        let item = json!({ "uri": self.uri(name), "languageId": "nlg", "version": self.version, "text": text });
        let is_open = self.buffers.insert(name.into(), text.into()).is_some();
        let method = if is_open { "textDocument/didChange" } else { "textDocument/didOpen" };
        self.notify(method, json!({ "textDocument": item, "contentChanges": [{ "text": text }] }));
    }

    pub fn set(&mut self, name: &str, text: &str) {
        self.type_in(name, text);
        self.settle();
    }

    pub fn text(&self, name: &str) -> String {
        self.buffers.get(name).cloned().unwrap_or_else(|| self.sandbox.read(name))
    }

    pub fn diagnostics(&self, name: &str) -> Vec<Value> {
        self.published(name)["diagnostics"].as_array().cloned().unwrap_or_default()
    }

    pub fn published(&self, name: &str) -> Value {
        self.diagnostics.get(&self.uri(name)).cloned().unwrap_or_default()
    }

    /// Asks about the place where `needle` first starts, or about the whole file.
    pub fn try_at(&mut self, method: &str, name: &str, needle: &str, new_name: &str) -> Response {
        let text = self.text(name);
        let before = &text[..text.find(needle).unwrap()];
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let params = json!({
            "textDocument": { "uri": self.uri(name) },
            "position": { "line": before.matches('\n').count(), "character": column },
            "range": { "start": { "line": 0, "character": 0 }, "end": { "line": 9999, "character": 0 } },
            "context": { "includeDeclaration": true },
            "newName": new_name,
        });
        self.request(&format!("textDocument/{method}"), params)
    }

    pub fn at(&mut self, method: &str, name: &str, needle: &str) -> Value {
        let response = self.try_at(method, name, needle, "New");
        assert!(response.error.is_none(), "{response:?}");
        response.result.unwrap_or_default()
    }

    /// The text of a file after a workspace edit.
    pub fn edited(&self, name: &str, edit: &Value) -> String {
        let mut text = self.text(name);
        for edit in edit["changes"][self.uri(name)].as_array().into_iter().flatten().rev() {
            let [start, end] = ["start", "end"].map(|edge| offset(&text, &edit["range"][edge]));
            text.replace_range(start..end, edit["newText"].as_str().unwrap());
        }
        text
    }

    pub fn exit(mut self) -> Option<i32> {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

fn offset(text: &str, position: &Value) -> usize {
    let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let units = Vec::from_iter(text[start..].encode_utf16().take(column));
    start + String::from_utf16(&units).unwrap().len()
}
