//! What an editor draws in and between a file's words: their colours, and the implicit conversions.

use std::collections::HashMap;
use std::path::Path;

use pentad_compiler::analysis::Declaration;
use pentad_compiler::{LexemeKind, Span};

use super::{Category, Position, Range, Workspace};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    Name(Category),
    Number,
    Text,
    /// Or code that a preprocessor has left out.
    Comment,
}

/// It lies within one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub range: Range,
    pub kind: TokenKind,
}

/// It follows the expression that is converted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InlayHint {
    pub position: Position,
    pub ty: String,
    pub reason: &'static str,
}

impl Workspace {
    /// In order. Symbols, and names that are not understood, have none.
    pub fn tokens(&mut self, path: &Path) -> Vec<Token> {
        let Some(mut view) = self.view(path) else { return Vec::new() };
        let (file, lines, findings) = (view.file, view.lines(), view.program.check_file(view.file));
        let project = &view.program.project;
        let mut categories = HashMap::new();
        let mut pending = project.outline(file);
        while let Some(Declaration { name, category, mut children, .. }) = pending.pop() {
            categories.insert(name.end, category);
            pending.append(&mut children);
        }
        categories.extend(
            findings
                .references
                .iter()
                .filter(|it| it.span.file == file)
                .map(|it| (it.span.end, it.category)),
        );

        let (mut tokens, mut end) = (Vec::new(), 0);
        let mut add = |span: Span, kind| {
            let mut start = span.start;
            for line in project.text(span).split_inclusive('\n') {
                let first = start + (line.len() - line.trim_start().len()) as u32;
                let part = Span { start: first, end: first + line.trim().len() as u32, file };
                tokens.extend(
                    (part.start < part.end).then(|| Token { range: lines.range(part), kind }),
                );
                start += line.len() as u32;
            }
        };
        for lexeme in project.lexemes(file) {
            add(
                Span { start: end.min(lexeme.span.start), end: lexeme.span.start, file },
                TokenKind::Comment,
            );
            end = lexeme.span.end;
            let kind = match lexeme.kind {
                LexemeKind::Name => categories.get(&end).copied().map(TokenKind::Name),
                LexemeKind::Keyword => Some(TokenKind::Name(Category::Keyword)),
                LexemeKind::Number => Some(TokenKind::Number),
                LexemeKind::Text => Some(TokenKind::Text),
                LexemeKind::Symbol => None,
            };
            kind.inspect(|&kind| add(lexeme.span, kind));
        }
        if end > 0 || project.syntax_errors(file) == 0 {
            add(Span { start: end, end: view.text().len() as u32, file }, TokenKind::Comment);
        }
        tokens
    }

    pub fn inlay_hints(&mut self, path: &Path, range: Range) -> Vec<InlayHint> {
        let Some(mut view) = self.view(path) else { return Vec::new() };
        let (lines, findings) = (view.lines(), view.program.check_file(view.file));
        let hints = findings.conversions.iter().map(|(span, conversion)| InlayHint {
            position: lines.position(span.end),
            ty: conversion.to.clone(),
            reason: conversion.rule,
        });
        hints.filter(|it| (range.start..=range.end).contains(&it.position)).collect()
    }
}
