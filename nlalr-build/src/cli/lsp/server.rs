//! What each message of the client does.

use super::analysis::{Analyses, Outcome, Stage};
use super::client::Client;
use super::document::Document;
use super::navigation::Cursor;
use super::presentation::{self, APPLY_FIX, Report, TOKEN_TYPES};
use super::watchers::Watchers;
use super::workspace::Workspace;
use super::{transport, uri};
use lsp_server::{ErrorCode, Notification, Request, Response};
use lsp_types::TextDocumentContentChangeEvent;
use serde_json::{Value, from_value, json};
use std::collections::BTreeMap;
use std::path::PathBuf;

#[derive(PartialEq)]
enum Phase {
    New,
    Running,
    ShutDown,
}

struct Refusal(ErrorCode, String);

impl From<serde_json::Error> for Refusal {
    fn from(error: serde_json::Error) -> Self {
        Self(ErrorCode::InvalidParams, error.to_string())
    }
}

pub struct Server {
    phase: Phase,
    client: Client,
    watchers: Watchers,
    /// Whether the client takes watchers, which is not before it has said `initialized`.
    may_watch: bool,
    workspace: Workspace,
    analyses: Analyses,
    /// The files for which the client shows diagnostics.
    shown: BTreeMap<String, PathBuf>,
    requests_sent: i32,
}

impl Server {
    pub fn new(analyses: Analyses) -> Self {
        let (client, watchers, may_watch, workspace, shown, requests_sent) = Default::default();
        Self {
            phase: Phase::New,
            client,
            watchers,
            may_watch,
            workspace,
            analyses,
            shown,
            requests_sent,
        }
    }

    pub fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    pub fn answer(&mut self, Request { id, method, params }: Request) {
        let refuse = |code, reason: &str| Err(Refusal(code, reason.into()));
        let result = match (&self.phase, method.as_str()) {
            (Phase::New, "initialize") => Ok(self.initialize(&params)),
            (Phase::New, _) => refuse(ErrorCode::ServerNotInitialized, "`initialize` comes first"),
            (Phase::ShutDown, _) | (_, "initialize") => {
                refuse(ErrorCode::InvalidRequest, "it is too late for this request")
            }
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            (_, "workspace/executeCommand") => self.execute(&params),
            _ => {
                if self.workspace.refresh() {
                    self.update();
                }
                self.query(&method, &params)
            }
        };
        transport::send(match result {
            Ok(result) => Response { id, result: Some(result), error: None },
            Err(Refusal(code, reason)) => Response::new_err(id, code as i32, reason),
        });
    }

    fn initialize(&mut self, params: &Value) -> Value {
        (self.phase, self.client) = (Phase::Running, Client::new(&params["capabilities"]));
        let folders = params["workspaceFolders"].as_array().into_iter().flatten();
        let names = folders.map(|folder| &folder["uri"]).chain([&params["rootUri"]]);
        self.watchers.folders = names.filter_map(Value::as_str).map(uri::to_path).collect();
        for folder in &self.watchers.folders {
            self.workspace.search(folder, usize::MAX);
        }
        let renames = match self.client.prepares_renames {
            true => json!({ "prepareProvider": true }),
            false => json!(true),
        };
        let legend = json!({ "tokenTypes": TOKEN_TYPES, "tokenModifiers": [] });
        json!({
            "serverInfo": { "name": "nlalr", "version": env!("CARGO_PKG_VERSION") },
            "capabilities": {
                "textDocumentSync": { "openClose": true, "change": 1, "save": true },
                "codeActionProvider": true,
                "completionProvider": {},
                "definitionProvider": true,
                "documentSymbolProvider": true,
                "executeCommandProvider": { "commands": [APPLY_FIX] },
                "hoverProvider": true,
                "inlayHintProvider": true,
                "referencesProvider": true,
                "renameProvider": renames,
                "semanticTokensProvider": { "legend": legend, "full": true },
            },
        })
    }

    fn execute(&mut self, params: &Value) -> Result<Value, Refusal> {
        let fix = &params["arguments"][0];
        if params["command"] != APPLY_FIX || !fix["edit"].is_object() {
            return Err(Refusal(
                ErrorCode::InvalidParams,
                "it is no command of this server".into(),
            ));
        }
        if !self.client.applies_edits {
            let reason = "this editor takes no edits from a server; try `nlalr check --fix`";
            return Err(Refusal(ErrorCode::RequestFailed, reason.into()));
        }
        self.request("workspace/applyEdit", fix.clone());
        Ok(Value::Null)
    }

    fn request(&mut self, method: &str, params: Value) {
        self.requests_sent = self.requests_sent.wrapping_add(1);
        transport::send(Request { id: self.requests_sent.into(), method: method.into(), params });
    }

    fn query(&self, method: &str, params: &Value) -> Result<Value, Refusal> {
        let (workspace, client) = (&self.workspace, self.client);
        let document = || -> Result<&Document, Refusal> {
            let uri: String = from_value(params["textDocument"]["uri"].clone())?;
            let unknown = || Refusal(ErrorCode::InvalidParams, format!("{uri} is not open"));
            Ok(workspace.get(&uri::to_path(&uri)).ok_or_else(unknown)?)
        };
        let cursor = || -> Result<Cursor, Refusal> {
            let (document, position) = (document()?, from_value(params["position"].clone())?);
            Ok(Cursor { workspace, document, offset: document.offset(position) })
        };
        Ok(match method.strip_prefix("textDocument/").unwrap_or_default() {
            "definition" => cursor()?.targets(),
            "references" => {
                let mut found = cursor()?.references();
                if params["context"]["includeDeclaration"] == false {
                    found.retain(|(_, word)| !word.is_definition());
                }
                found.iter().map(|(file, word)| file.location(word.span)).collect()
            }
            "prepareRename" => {
                let cursor = cursor()?;
                json!(cursor.renamable().map(|word| cursor.document.range(word.span)))
            }
            "rename" => {
                let renamed = cursor()?.rename(&from_value::<String>(params["newName"].clone())?);
                renamed.map_err(|reason| Refusal(ErrorCode::RequestFailed, reason))?
            }
            "completion" => json!(cursor()?.completions(client)),
            "hover" => presentation::hover(cursor()?, &self.analyses, client).unwrap_or_default(),
            "documentSymbol" => presentation::symbols(document()?, client),
            "semanticTokens/full" => presentation::semantic_tokens(workspace, document()?),
            "codeAction" if !wants_quick_fixes(&params["context"]) => json!([]),
            name @ ("codeAction" | "inlayHint") => {
                let (document, range) = (document()?, from_value(params["range"].clone())?);
                let list = if name == "codeAction" { Report::actions } else { Report::hints };
                let mut all = Vec::new();
                for value in self.reports().flat_map(|report| list(report, document, range)) {
                    push_new(&mut all, value);
                }
                all.into()
            }
            _ => return Err(Refusal(ErrorCode::MethodNotFound, format!("no method `{method}`"))),
        })
    }

    pub fn heed(&mut self, Notification { method, params }: Notification) {
        if self.phase != Phase::Running {
            return;
        }
        match self.change(&method, params) {
            Ok(true) => {
                self.workspace.refresh();
                self.update();
            }
            Ok(false) => {}
            Err(Refusal(_, reason)) => transport::log(&format!("a bad `{method}`: {reason}")),
        }
    }

    /// Says whether the notification is about files.
    fn change(&mut self, method: &str, params: Value) -> Result<bool, Refusal> {
        let workspace = &mut self.workspace;
        let item = &params["textDocument"];
        let uri = || from_value::<String>(item["uri"].clone());
        let path = || uri().map(|uri| uri::to_path(&uri));
        let opened = |text: String| -> Result<Document, Refusal> {
            let version = from_value(item["version"].clone())?;
            Ok(Document::new(path()?, uri()?, Some(version), text.into()))
        };
        match method {
            "initialized" if !self.may_watch && self.client.watches_files => {
                self.may_watch = true;
                self.request("client/registerCapability", Watchers::of_folders());
                return Ok(!self.analyses.by_root.is_empty());
            }
            "textDocument/didOpen" => {
                workspace.search_around(&path()?);
                workspace.put(opened(from_value(item["text"].clone())?)?);
            }
            "textDocument/didChange" => {
                let mut changes: Vec<TextDocumentContentChangeEvent> =
                    from_value(params["contentChanges"].clone())?;
                let whole = changes.pop().filter(|change| change.range.is_none());
                let partial =
                    || Refusal(ErrorCode::InvalidParams, "it lacks the whole text".into());
                workspace.put(opened(whole.ok_or_else(partial)?.text)?);
            }
            "textDocument/didSave" => workspace.search_around(&path()?),
            "textDocument/didClose" => workspace.close(&path()?),
            "workspace/didChangeWatchedFiles" => {
                for change in params["changes"].as_array().into_iter().flatten() {
                    workspace
                        .search(&uri::to_path(&from_value::<String>(change["uri"].clone())?), 0);
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    pub fn take(&mut self, outcome: Outcome) {
        if self.analyses.take(outcome) && self.phase == Phase::Running {
            self.publish();
        }
    }

    fn update(&mut self) {
        self.analyses.update(&self.workspace);
        if self.may_watch
            && let Some(registration) = self.watchers.of_new_files(&self.workspace, self.client)
        {
            self.request("client/registerCapability", registration);
        }
        self.publish();
    }

    fn reports(&self) -> impl Iterator<Item = Report<'_>> {
        self.analyses.by_root.iter().map(|(root, analysis)| Report {
            workspace: &self.workspace,
            root,
            findings: &analysis.findings,
            client: self.client,
        })
    }

    fn publish(&mut self) {
        let stage = self.analyses.stage();
        if stage == Stage::Waiting {
            return;
        }
        let mut lists = BTreeMap::<String, Vec<Value>>::new();
        let mut shown = BTreeMap::new();
        for report in self.reports() {
            let marks = report.marks_as_diagnostics().take_while(|_| !self.client.inlay_hints);
            for (document, diagnostic) in report.diagnostics().chain(marks) {
                shown.insert(document.uri.clone(), document.path.clone());
                push_new(lists.entry(document.uri.clone()).or_default(), diagnostic);
            }
        }
        let mut files = std::mem::replace(&mut self.shown, shown.clone());
        files.extend(shown);
        for (uri, path) in files {
            let diagnostics = lists.remove(&uri).unwrap_or_default();
            let mut params = json!({ "uri": uri, "diagnostics": diagnostics });
            let document = self.workspace.get(&path).filter(|document| document.uri == uri);
            if let Some(version) = document.and_then(|document| document.version) {
                params["version"] = version.into();
            }
            transport::notify("textDocument/publishDiagnostics", params);
        }
        if stage == Stage::Done && self.client.refreshes_hints {
            self.request("workspace/inlayHint/refresh", Value::Null);
        }
    }
}

/// A request for actions may name the kinds that it is for.
fn wants_quick_fixes(context: &Value) -> bool {
    let kinds = context["only"].as_array();
    kinds.is_none_or(|kinds| kinds.iter().any(|kind| kind == "quickfix" || kind == ""))
}

/// Grammars that share a file may say the same of it.
fn push_new(list: &mut Vec<Value>, value: Value) {
    if !list.contains(&value) {
        list.push(value);
    }
}
