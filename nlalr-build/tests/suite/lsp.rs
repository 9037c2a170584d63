//! `nlalr lsp`, over its protocol.

use crate::editor::Editor;
use crate::sandbox::{TINY, assert_has};
use serde_json::{Value, json};

const RICH: &str = r##"use crate::Item;
grammar;
match { r"[0-9]+" => NUM, #[also(NUM)] "one" } else { _ }
use other::{NUM, Item};
precedence { left "+"; right NEG; }
/// A sum.
pub Sum: Vec<#Item#> = {
    <Item:Item> "😀" <mut rest:List<Item>> => { rest.push(Item); rest }, // Item
    #[prec(NEG)] "-" <(a, Item):(Item "Item")> => vec![Item::new(a, "Item")],
};
List<Item>: Vec<Item> = "[" <Item*> "]";
Item = `NUM`;
"##;

fn each<'a>(list: &'a Value, key: &str) -> Vec<&'a str> {
    list.as_array().unwrap().iter().map(|item| item[key].as_str().unwrap()).collect()
}

fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

#[test]
fn faults_come_and_go_at_their_places() {
    let mut editor = Editor::with(&[]);
    editor.set("é g.nlg", "grammar;\r\n\r\npub S = \"é😀\" Missing;\r\n");
    let faults = editor.diagnostics("é g.nlg");
    assert_eq!((faults.len(), &faults[0]["range"]), (1, &range(2, 14, 21)));
    assert_has(faults[0]["message"].as_str().unwrap(), "Missing");
    editor.set("é g.nlg", TINY);
    assert!(editor.diagnostics("é g.nlg").is_empty());
    assert_eq!(editor.published("é g.nlg")["version"], 2);
}

#[test]
fn a_name_need_not_be_escaped() {
    let mut editor = Editor::with(&[("a[1]{é}|^%/part.nlg", "A = Missing;")]);
    let name = "a[1]{é}|^%/g.nlg";
    editor.set(name, "grammar; include \"part.nlg\"; pub S = A B;");
    let target = &editor.at("definition", name, "A")[0]["uri"];
    assert_has(target.as_str().unwrap(), "/a%5B1%5D%7B%C3%A9%7D%7C%5E%25/part.nlg");
    assert_has(editor.diagnostics(name)[0]["message"].as_str().unwrap(), "`B`");
}

#[test]
fn a_client_that_watches_files_is_told_which() {
    let watching = json!({ "dynamicRegistration": true, "relativePatternSupport": true });
    let files = [("a.nlg", "A = \"a\";"), ("b/[b].txt", "B = \"b\";")];
    let mut editor =
        Editor::able(&files, json!({ "workspace": { "didChangeWatchedFiles": watching } }));
    editor.type_in("g.nlg", "grammar; include \"a.nlg\"; include \"b/[b].txt\"; pub S = A B;");
    for pattern in
        [json!("**/*.{nlg,lalrpop}"), json!({ "baseUri": editor.uri("b"), "pattern": "?b?.txt" })]
    {
        let registration = &editor.awaited("client/registerCapability")["registrations"][0];
        assert_eq!(
            registration["registerOptions"]["watchers"],
            json!([{ "globPattern": pattern }])
        );
    }
    editor.settle();
    editor.sandbox.write("b/[b].txt", "");
    let changes = json!([{ "uri": editor.uri("b/[b].txt"), "type": 2 }]);
    editor.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
    editor.settle();
    assert_has(editor.diagnostics("g.nlg")[0]["message"].as_str().unwrap(), "`B`");
}

#[test]
fn a_client_gets_only_the_forms_that_it_declares() {
    let mut editor = Editor::able(&[], json!({ "workspace": { "applyEdit": true } }));
    editor.set("g.nlg", "grammar;\npub S = \"a\";\nS = \"b\";");
    let fault = &editor.diagnostics("g.nlg")[0];
    assert_eq!(fault.get("relatedInformation"), None);
    assert_has(fault["message"].as_str().unwrap(), "\ng.nlg:2: ");

    editor.set("g.nlg", "grammar;\npub S: () = { \"x\", S \"+\" S };");
    let value = "S: ()\n\nBegins with: \"x\"\n\nShortest: \"x\"";
    assert_eq!(
        editor.at("hover", "g.nlg", "S")["contents"],
        json!({ "kind": "plaintext", "value": value })
    );
    assert_eq!(editor.at("documentSymbol", "g.nlg", "")[0]["location"]["uri"], editor.uri("g.nlg"));
    let completions = editor.at("completion", "g.nlg", "S");
    assert!(
        completions.as_array().unwrap().iter().all(|item| item["kind"].as_u64().unwrap() <= 18)
    );
    let command = editor.at("codeAction", "g.nlg", "")[0].clone();
    editor.ask("workspace/executeCommand", command);
    let edit = &editor.awaited("workspace/applyEdit")["edit"];
    assert_has(&editor.edited("g.nlg", edit), "precedence { left \"+\"; }");
}

#[test]
fn each_quick_fix_removes_the_conflict_of_an_included_file() {
    let part = "pub S: () = {\r\n  \"😀\", \"if\" S,\r\n  \"if\" S \"else\" S,\r\n};\r\n";
    let mut editor = Editor::with(&[("g.nlg", "grammar;\ninclude \"a/b/part.nlg\";\n")]);
    let name = "a/b/part.nlg";
    editor.sandbox.write(name, "");
    editor.set(name, part);
    assert_has(editor.diagnostics(name)[0]["message"].as_str().unwrap(), "ambiguous");
    let actions = editor.at("codeAction", name, "");
    let edited = |action: &Value| editor.edited(name, &action["edit"]);
    let texts = Vec::from_iter(actions.as_array().unwrap().iter().map(edited));
    assert_eq!(texts.len(), 2);
    assert_has(&texts[0], "\"😀\", #[prefer(shift)] \"if\" S,\r\n");
    for text in texts {
        editor.set(name, &text);
        assert_eq!(editor.diagnostics(name), [] as [Value; 0]);
    }
}

#[test]
fn renaming_changes_symbols_and_nothing_else() {
    let mut editor = Editor::with(&[]);
    editor.set("g.nlg", RICH);
    let mut check = |needle, changed: &[&str], old| {
        let edit = editor.at("rename", "g.nlg", needle);
        let rename = |text: String, part: &&str| text.replace(part, &part.replace(old, "New"));
        assert_eq!(editor.edited("g.nlg", &edit), changed.iter().fold(RICH.into(), rename));
    };
    check("Item =", &["#Item#", ":Item>", "<Item>>", ":(Item", "Item ="], "Item");
    check("Item*", &["List<Item>: Vec<Item>", "Item*"], "Item");
    check("NEG)", &["NEG"], "NEG");
    let edit = editor.at("rename", "g.nlg", "NUM,");
    let expected = RICH.replace("> NUM", "> New").replace("(NUM", "(New").replace("`NUM`", "New");
    assert_eq!(editor.edited("g.nlg", &edit), expected);
    for taken in ["Sum", "NUM", "match", "two words", ""] {
        assert!(editor.try_at("rename", "g.nlg", "Item =", taken).error.is_some(), "{taken}");
    }
}

#[test]
fn navigation_crosses_all_grammars_that_share_a_file() {
    let user = "grammar;\ninclude \"é/part.nlg\";\npub S = Word;\n";
    let stranger = "grammar;\npub Word = \"w\";\n";
    let part = ("é/part.nlg", "\nWord = \"w\";\n");
    let mut editor = Editor::with(&[("a.nlg", user), ("b.nlg", user), ("c.nlg", stranger), part]);
    editor.set("a.nlg", user);
    let definition = json!([{ "uri": editor.uri(part.0), "range": range(1, 0, 4) }]);
    assert_eq!(editor.at("definition", "a.nlg", "Word"), definition);
    assert_eq!(editor.at("definition", "a.nlg", "part")[0]["uri"], editor.uri(part.0));
    let references = editor.at("references", "a.nlg", "Word");
    assert_eq!(each(&references, "uri"), ["a.nlg", "b.nlg", part.0].map(|name| editor.uri(name)));
    let edit = editor.at("rename", "a.nlg", "Word");
    assert_eq!(editor.edited("b.nlg", &edit), user.replace("Word", "New"));
    assert!(each(&editor.at("completion", "a.nlg", "Word"), "label").contains(&"\"w\""));
}

#[test]
fn hover_tells_of_a_rule_also_while_the_text_is_broken() {
    let text = "grammar;\npub S = Pair;\n/// Two.\n#[inline] Pair = Sign? Bit Bit;\nSign = \"-\";\nBit: u8 = \"0\" => 0;\n";
    let mut editor = Editor::with(&[]);
    for text in [text, &format!("{text}Half = (")] {
        editor.set("g.nlg", text);
        assert_eq!(
            editor.at("hover", "g.nlg", "Pair")["contents"]["value"],
            "```nlg\nPair: (Option<&'input str>, u8, u8)\n```\n\nTwo.\n\n\
             Begins with: `\"-\" \"0\"`\n\nShortest: `\"0\" \"0\"`"
        );
    }
}

#[test]
fn semantic_tokens_count_utf16_units_and_stay_on_one_line() {
    let mut editor = Editor::with(&[]);
    editor.set("g.nlg", "/* a\r\nb */ pub S = \"😀\" <x:S>;");
    let data = editor.at("semanticTokens/full", "g.nlg", "");
    let (rule, string, binding, keyword, comment) = (0, 2, 5, 6, 9);
    let expected = [
        [0, 0, 4, comment, 0],
        [1, 0, 4, comment, 0],
        [0, 5, 3, keyword, 0],
        [0, 4, 1, rule, 0],
        [0, 4, 4, string, 0],
        [0, 6, 1, binding, 0],
        [0, 2, 1, rule, 0],
    ];
    assert_eq!(data["data"], json!(expected.concat()));
}

#[test]
fn marks_say_how_far_the_parser_looks() {
    let mut editor = Editor::with(&[]);
    for (attribute, tails, label) in [
        ("", [r#""x" "b""#, r#""x" "c""#], "looks 2 tokens ahead"),
        ("", [r#""x"+ "b""#, r#""x"+ "c""#], "looks ahead without bound"),
        ("#[try]", [r#""x""#, r#""x""#], "tries until one reading is left"),
    ] {
        let [first, second] = tails;
        let rules = format!("pub S: () = {{ A {first}, B {second} }};\nA = \"a\";\nB = \"a\";");
        editor.set("g.nlg", &format!("{attribute} grammar;\n{rules}"));
        let hints = editor.at("inlayHint", "g.nlg", "");
        assert_eq!(each(&hints, "label"), [label; 2]);
        assert_eq!(hints[1]["position"], json!({ "line": 3, "character": 7 }));
    }
}

#[test]
fn a_half_typed_line_hides_no_other_rule() {
    let mut editor = Editor::with(&[]);
    let line =
        r#"#[prec(X)] pub(crate) Half<T>: Vec<(T, u8)> = { <mut a:T> "é" r"x" => f(a, "}"), };"#;
    for (end, _) in line.char_indices() {
        let text =
            format!("grammar;\npub S = Last;\n{}\nLast = \"z\";\nEnd = \"e\";", &line[..end]);
        editor.type_in("g.nlg", &text);
        assert_eq!(editor.at("definition", "g.nlg", "Last")[0]["range"], range(3, 0, 4), "{text}");
    }
}

#[test]
fn every_prefix_of_a_grammar_gets_answers() {
    let mut editor = Editor::with(&[]);
    for (end, _) in RICH.char_indices() {
        editor.type_in("g.nlg", &format!("{}§", &RICH[..end]));
        for method in ["completion", "hover", "references", "semanticTokens/full"] {
            editor.at(method, "g.nlg", "§");
        }
    }
    editor.type_in("g.nlg", RICH);
    assert_eq!(
        each(&editor.at("documentSymbol", "g.nlg", ""), "name"),
        ["NUM", "Sum", "List", "Item"]
    );
}

#[test]
fn a_deleted_file_is_a_fault_until_a_buffer_stands_in() {
    let root = "grammar;\ninclude \"part.nlg\";\npub S = A;\n";
    let mut editor = Editor::with(&[("part.nlg", "A = \"a\";")]);
    editor.set("g.nlg", root);
    std::fs::remove_file(editor.sandbox.path("part.nlg")).unwrap();
    editor.set("g.nlg", root);
    assert_has(editor.diagnostics("g.nlg")[0]["message"].as_str().unwrap(), "cannot include");
    editor.set("part.nlg", "A = \"b\";");
    assert!(editor.diagnostics("g.nlg").is_empty());
    let params = json!({ "textDocument": { "uri": editor.uri("part.nlg") } });
    editor.notify("textDocument/didClose", params);
    editor.settle();
    assert_eq!(editor.diagnostics("g.nlg").len(), 1);
}

#[test]
fn bad_messages_do_not_end_the_server() {
    let mut editor = Editor::with(&[]);
    editor.send_bytes(b"junk\r\n\r\nContent-Length: 2\r\n\r\n{\xffContent-Length: 1\r\n\r\n[1]");
    editor.notify("textDocument/didOpen", json!(7));
    for (method, code) in
        [("unknown", -32601), ("textDocument/hover", -32602), ("initialize", -32600)]
    {
        assert_eq!(editor.request(method, json!([])).error.unwrap().code, code);
    }
    let item = json!({ "uri": "untitled:One", "languageId": "nlg", "version": 1, "text": TINY });
    editor.notify("textDocument/didOpen", json!({ "textDocument": item }));
    let far = json!({ "textDocument": item, "position": { "line": 1, "character": u32::MAX } });
    let completions = editor.request("textDocument/completion", far).result.unwrap();
    assert!(each(&completions, "label").contains(&"S"));
    assert!(editor.request("shutdown", Value::Null).error.is_none());
    assert_eq!(editor.exit(), Some(0));
    assert_eq!(Editor::with(&[]).exit(), Some(1));
}
