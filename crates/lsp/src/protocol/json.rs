//! Writes the analysis's answers as the protocol's.

use std::collections::BTreeMap;
use std::io::Write;

use pentad_compiler::Severity;
use serde_json::{Value, json};

use super::Server;
use crate::analysis::{
    Category, Completion, Diagnostic, Edit, Hover, InlayHint, Location, Position, SignatureHelp,
    Symbol, Token, TokenKind,
};

#[rustfmt::skip]
const TOKEN_TYPES: [&str; 16] = [
    "variable", "parameter", "property", "method", "function", "label", "class", "struct", "interface",
    "enum", "type", "namespace", "keyword", "number", "string", "comment",
];

/// A category's `SymbolKind`, its `CompletionItemKind`, and its token type.
fn kinds(category: Category) -> (u8, u8, &'static str) {
    match category {
        Category::Local | Category::Global => (13, 6, "variable"),
        Category::Parameter => (13, 6, "parameter"),
        Category::Field => (8, 5, "property"),
        Category::Property => (7, 10, "property"),
        Category::Method => (6, 2, "method"),
        Category::Constructor => (9, 4, "method"),
        Category::Function => (12, 3, "function"),
        Category::Constant => (14, 21, "variable"),
        Category::Label => (20, 18, "label"),
        Category::Class => (5, 7, "class"),
        Category::Struct => (23, 22, "struct"),
        Category::Interface => (11, 8, "interface"),
        Category::Enum => (10, 13, "enum"),
        Category::Alias => (5, 7, "type"),
        Category::Namespace => (3, 9, "namespace"),
        Category::Keyword => (20, 14, "keyword"),
    }
}

pub(super) fn capabilities() -> Value {
    const WHOLE_TEXT: u8 = 1;
    json!({
        "serverInfo": { "name": "pentad", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": WHOLE_TEXT, "save": true },
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "renameProvider": true,
            "documentSymbolProvider": true,
            "workspaceSymbolProvider": true,
            "completionProvider": { "triggerCharacters": ["."] },
            "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
            "semanticTokensProvider": {
                "legend": { "tokenTypes": TOKEN_TYPES, "tokenModifiers": ["readonly"] },
                "full": true,
            },
            "inlayHintProvider": true,
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
        },
    })
}

pub(super) fn hover(Hover { range, code, text }: Hover) -> Value {
    let value = format!("```\n{code}\n```\n{text}");
    json!({ "range": range, "contents": { "kind": "markdown", "value": value.trim_end() } })
}

pub(super) fn document_symbol(symbol: &Symbol) -> Value {
    json!({
        "name": symbol.name,
        "detail": symbol.heading,
        "kind": kinds(symbol.category).0,
        "range": symbol.extent,
        "selectionRange": symbol.location.range,
        "children": symbol.children.iter().map(document_symbol).collect::<Value>(),
    })
}

pub(super) fn completion(Completion { label, category, detail, text }: Completion) -> Value {
    let mut item = json!({ "sortText": format!("{:02}{label}", category as u8), "label": label, "kind": kinds(category).1 });
    for (key, value) in [("detail", detail), ("insertText", text)] {
        value.inspect(|value| item[key] = json!(value));
    }
    item
}

pub(super) fn signature_help(help: SignatureHelp) -> Value {
    let signatures = help.signatures.into_iter().map(|it| {
        let units = |end: usize| it.heading[..end].encode_utf16().count();
        let mut end = it.heading.find('(').unwrap_or(0);
        let params = it.params.iter().map(|(_, text)| {
            let found = it.heading[end..].find(text);
            let start = end + found.unwrap_or(0);
            end = start + found.map_or(0, |_| text.len());
            json!({ "label": [units(start), units(end)] })
        });
        json!({ "parameters": params.collect::<Value>(), "label": it.heading, "documentation": it.documentation })
    });
    json!({
        "signatures": signatures.collect::<Value>(),
        "activeSignature": help.active_signature,
        "activeParameter": help.active_parameter,
    })
}

pub(super) fn semantic_tokens(tokens: &[Token]) -> Value {
    let (mut data, mut last) = (Vec::new(), Position::default());
    for &Token { range, kind } in tokens {
        let name = match kind {
            TokenKind::Name(category) => kinds(category).2,
            TokenKind::Number => "number",
            TokenKind::Text => "string",
            TokenKind::Comment => "comment",
        };
        // A file that is spliced in twice has its tokens twice.
        if range.start < last {
            break;
        }
        let lines = range.start.line - last.line;
        let column = range.start.character - if lines == 0 { last.character } else { 0 };
        let number =
            TOKEN_TYPES.iter().position(|&it| it == name).expect("the legend has it") as u32;
        let is_read_only = kind == TokenKind::Name(Category::Constant);
        data.extend([
            lines,
            column,
            range.end.character - range.start.character,
            number,
            is_read_only.into(),
        ]);
        last = range.start;
    }
    json!({ "data": data })
}

pub(super) fn inlay_hint(InlayHint { position, ty, reason }: InlayHint) -> Value {
    const TYPE: u8 = 1;
    json!({ "position": position, "label": format!("as {ty}"), "kind": TYPE, "tooltip": reason, "paddingLeft": true })
}

impl<W: Write> Server<W> {
    pub(super) fn location(&self, location: &Location) -> Value {
        json!({ "uri": self.uri(&location.path), "range": location.range })
    }

    pub(super) fn workspace_symbol(&self, symbol: &Symbol) -> Value {
        json!({ "name": symbol.name, "kind": kinds(symbol.category).0, "location": self.location(&symbol.location) })
    }

    pub(super) fn diagnostic(&self, found: &Diagnostic) -> Value {
        let related = found
            .related
            .iter()
            .map(|(at, text)| json!({ "location": self.location(at), "message": text }));
        let severity = match found.severity {
            Severity::Error => 1,
            Severity::Warning => 2,
            _ => 3,
        };
        json!({
            "range": found.range,
            "severity": severity,
            "code": found.code,
            "source": "pentad",
            "message": found.message,
            "relatedInformation": related.collect::<Value>(),
        })
    }

    pub(super) fn workspace_edit(&self, edits: &[Edit]) -> Value {
        let mut changes = BTreeMap::<String, Vec<Value>>::new();
        for Edit { location, text } in edits {
            changes
                .entry(self.uri(&location.path))
                .or_default()
                .push(json!({ "range": location.range, "newText": text }));
        }
        json!({ "changes": changes })
    }

    pub(super) fn quick_fix(&self, found: &Diagnostic, fix: &Edit) -> Value {
        json!({
            "title": format!("Write `{}`", fix.text),
            "kind": "quickfix",
            "diagnostics": [self.diagnostic(found)],
            "edit": self.workspace_edit(std::slice::from_ref(fix)),
        })
    }
}
