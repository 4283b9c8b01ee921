//! The language server's protocol. Its answers are tested in its own crate.

use serde_json::{Value, json};

use crate::sandbox::{PENTAD, Ran, Sandbox};

const URI: &str = "file:///no/such%20folder/a.zs";

fn request(id: i32, method: &str, params: Value) -> String {
    json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string()
}

fn notification(method: &str, params: Value) -> String {
    json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string()
}

fn opening(text: &str) -> [String; 2] {
    let document = json!({ "uri": URI, "languageId": "zscript", "version": 1, "text": text });
    [
        request(0, "initialize", json!({})),
        notification("textDocument/didOpen", json!({ "textDocument": document })),
    ]
}

fn at(character: i32) -> Value {
    let position = json!({ "line": 0, "character": character });
    json!({ "textDocument": { "uri": URI }, "position": position, "range": { "start": position, "end": position } })
}

/// The exit status, and all that the server has sent.
fn exchange(messages: &[String]) -> (i32, Vec<Value>) {
    let dir = Sandbox::new();
    let framed = messages.iter().map(|it| format!("Content-Length: {}\r\n\r\n{it}", it.len()));
    dir.write("input", framed.collect::<String>());
    let ran =
        Ran::of(dir.command(PENTAD, "lsp").stdin(std::fs::File::open(dir.path("input")).unwrap()));
    let bodies = ran.output.split("Content-Length: ").filter_map(|it| it.split_once("\r\n\r\n"));
    (ran.status, bodies.map(|(_, body)| serde_json::from_str(body).unwrap()).collect())
}

fn answer(all: &[Value], id: impl Into<Value>) -> &Value {
    let id = id.into();
    all.iter().find(|it| it.get("id") == Some(&id)).unwrap()
}

#[test]
fn every_request_is_answered() {
    let methods = [
        "hover",
        "definition",
        "references",
        "documentSymbol",
        "completion",
        "signatureHelp",
        "semanticTokens/full",
        "inlayHint",
        "codeAction",
    ];
    let mut messages =
        opening("class A { void F(double size) { int count; F(count); F(cuont); } }").to_vec();
    let place = |method| {
        if method == "codeAction" {
            56
        } else if method == "inlayHint" {
            50
        } else {
            47
        }
    };
    messages.extend(
        (1..)
            .zip(methods)
            .map(|(id, it)| request(id, &format!("textDocument/{it}"), at(place(it)))),
    );
    messages.extend([request(20, "shutdown", Value::Null), notification("exit", Value::Null)]);
    let (status, all) = exchange(&messages);
    assert_eq!(status, 0);
    for (id, pointer, wanted) in [
        (1, "/contents/value", json!("```\ncount: int\n```")),
        (2, "/range/start/character", json!(36)),
        (3, "/1/uri", json!(URI)),
        (4, "/0/children/0/detail", json!("void F(double size)")),
        (6, "/signatures/0/parameters/0/label", json!([7, 18])),
        (7, "/data/2", json!("class".len())),
        (8, "/0/label", json!("as double")),
        (9, "/0/title", json!("Write `count`")),
    ] {
        assert_eq!(
            answer(&all, id)["result"].pointer(pointer),
            Some(&wanted),
            "{}",
            answer(&all, id)
        );
    }
    assert!(answer(&all, 5)["result"].as_array().unwrap().iter().any(|it| it["label"] == "count"));
}

#[test]
fn a_bad_request_gets_the_protocols_error() {
    let change =
        json!({ "textDocument": { "uri": URI }, "contentChanges": [{ "text": "class B { }" }] });
    // This keeps the server busy until it has read all that follows.
    let long: String =
        (0..2000).map(|n| format!("class A{n} {{ int F() {{ return {n}; }} }}\n")).collect();
    let mut messages = vec![request(1, "textDocument/hover", at(0))];
    messages.extend(opening(&long));
    messages.extend([
        request(2, "workspace/symbol", json!({ "query": "A" })),
        request(3, "textDocument/hover", at(7)),
        notification("textDocument/didChange", change),
        request(4, "textDocument/hover", at(7)),
        notification("$/cancelRequest", json!({ "id": 4 })),
        "{ not JSON".into(),
        notification("textDocument/didOpen", json!(7)),
        request(5, "textDocument/hover", json!({ "position": "here" })),
        request(6, "textDocument/levitate", at(0)),
        request(7, "textDocument/hover", at(7)),
    ]);
    let (status, all) = exchange(&messages);
    let codes = [1.into(), 3.into(), 4.into(), Value::Null, 5.into(), 6.into()]
        .map(|id| answer(&all, id)["error"]["code"].clone());
    assert_eq!(codes, [-32002, -32801, -32800, -32700, -32602, -32601].map(Value::from));
    assert_eq!(
        (status, &answer(&all, 7)["result"]["contents"]["value"]),
        (1, &json!("```\nclass B\n```"))
    );
}

#[test]
fn check_goes_on_after_a_syntax_error() {
    let dir = Sandbox::new();
    let errors = dir
        .write("a.zs", "class A { void F() { int n = ; n = 1; } int G() { return \"text\"; } }")
        .pentad("check a.zs")
        .errors;
    assert!(
        errors.contains("[E0004]") && errors.contains("[E0201]") && !errors.contains("[E0101]"),
        "{errors}"
    );
}
