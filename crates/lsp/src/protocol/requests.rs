//! Answers each request from the analysis.

use std::io::Write;
use std::path::PathBuf;

use lsp_server::ErrorCode;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::{Refusal, Server, json, uri};
use crate::analysis::{Position, Range};

/// The parameter at a JSON pointer.
fn param<T: DeserializeOwned>(params: &Value, pointer: &str) -> Result<T, Refusal> {
    let value = params.pointer(pointer).cloned().unwrap_or_default();
    serde_json::from_value(value)
        .map_err(|error| (ErrorCode::InvalidParams, format!("{pointer}: {error}")))
}

impl<W: Write> Server<W> {
    pub(super) fn handle(&mut self, method: &str, params: &Value) -> Result<Value, Refusal> {
        let path = || -> Result<PathBuf, Refusal> {
            Ok(uri::to_path(&param::<String>(params, "/textDocument/uri")?))
        };
        let (position, range) =
            (|| param::<Position>(params, "/position"), || param::<Range>(params, "/range"));
        let workspace = &mut self.workspace;
        Ok(match method {
            "textDocument/hover" => json!(workspace.hover(&path()?, position()?).map(json::hover)),
            "textDocument/definition" => {
                json!(workspace.definition(&path()?, position()?).map(|it| self.location(&it)))
            }
            "textDocument/references" => {
                let skipped = usize::from(params["context"]["includeDeclaration"] == false);
                workspace
                    .references(&path()?, position()?)
                    .iter()
                    .skip(skipped)
                    .map(|it| self.location(it))
                    .collect()
            }
            "textDocument/rename" => {
                let edits =
                    workspace.rename(&path()?, position()?, &param::<String>(params, "/newName")?);
                self.workspace_edit(&edits.map_err(|why| (ErrorCode::RequestFailed, why))?)
            }
            "textDocument/documentSymbol" => {
                workspace.document_symbols(&path()?).iter().map(json::document_symbol).collect()
            }
            "workspace/symbol" => {
                let found = workspace.workspace_symbols(&param::<String>(params, "/query")?);
                found.iter().map(|it| self.workspace_symbol(it)).collect()
            }
            "textDocument/completion" => workspace
                .completions(&path()?, position()?)
                .into_iter()
                .map(json::completion)
                .collect(),
            "textDocument/signatureHelp" => {
                json!(workspace.signature_help(&path()?, position()?).map(json::signature_help))
            }
            "textDocument/semanticTokens/full" => {
                json::semantic_tokens(&workspace.tokens(&path()?))
            }
            "textDocument/inlayHint" => workspace
                .inlay_hints(&path()?, range()?)
                .into_iter()
                .map(json::inlay_hint)
                .collect(),
            "textDocument/codeAction" => {
                let (wanted, found) = (range()?, workspace.file_diagnostics(&path()?));
                let near = found
                    .iter()
                    .filter(|it| it.range.start <= wanted.end && wanted.start <= it.range.end);
                near.flat_map(|it| it.fixes.iter().map(|fix| self.quick_fix(it, fix))).collect()
            }
            _ => return Err((ErrorCode::MethodNotFound, format!("unknown method `{method}`"))),
        })
    }
}
