//! What the client has said that it can take. Without a word from it, the protocol's oldest form holds.

use serde_json::Value;

#[derive(Clone, Copy, Default)]
pub struct Client {
    pub markdown_hover: bool,
    pub nested_symbols: bool,
    pub action_literals: bool,
    pub related_information: bool,
    /// Whether it takes kinds of completion that came after the first eighteen.
    pub newer_completion_kinds: bool,
    pub prepares_renames: bool,
    pub inlay_hints: bool,
    pub refreshes_hints: bool,
    pub applies_edits: bool,
    pub watches_files: bool,
    pub relative_patterns: bool,
}

impl Client {
    pub fn new(capabilities: &Value) -> Self {
        let (documents, workspace) = (&capabilities["textDocument"], &capabilities["workspace"]);
        let watching = &workspace["didChangeWatchedFiles"];
        Self {
            // The formats are in the order that it prefers.
            markdown_hover: documents["hover"]["contentFormat"][0] == "markdown",
            nested_symbols: documents["documentSymbol"]["hierarchicalDocumentSymbolSupport"]
                == true,
            action_literals: documents["codeAction"]["codeActionLiteralSupport"].is_object(),
            related_information: documents["publishDiagnostics"]["relatedInformation"] == true,
            newer_completion_kinds: documents["completion"]["completionItemKind"]["valueSet"]
                .is_array(),
            prepares_renames: documents["rename"]["prepareSupport"] == true,
            inlay_hints: documents["inlayHint"].is_object(),
            refreshes_hints: workspace["inlayHint"]["refreshSupport"] == true,
            applies_edits: workspace["applyEdit"] == true,
            watches_files: watching["dynamicRegistration"] == true,
            relative_patterns: watching["relativePatternSupport"] == true,
        }
    }
}
