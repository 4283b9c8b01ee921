//! Completion and signature help.
//!
//! A line that is being typed seldom parses. So both check a draft, in which a made-up name stands at
//! the cursor and the line is finished off.

use std::path::Path;

use pentad_compiler::analysis::{Findings, Focus, Project};
use pentad_compiler::{FileId, Lexeme, LexemeKind, Span};

use super::program::check;
use super::{Category, Completion, Position, View, Workspace};

const MADE_UP: &str = "zq9";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Signature {
    pub heading: String,
    pub documentation: String,
    /// Each one's name, and its text in the heading.
    pub params: Vec<(String, String)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SignatureHelp {
    pub signatures: Vec<Signature>,
    pub active_signature: usize,
    pub active_parameter: usize,
}

/// The program with a name at the cursor, and what checking that place has found.
struct Draft {
    project: Project,
    file: FileId,
    offset: u32,
    findings: Findings,
}

impl Workspace {
    pub fn completions(&mut self, path: &Path, position: Position) -> Vec<Completion> {
        let Some(mut draft) = self.view(path).map(|view| view.draft(view.offset(position))) else {
            return Vec::new();
        };
        let mut all = std::mem::take(&mut draft.findings.completions);
        all.retain(|it| !it.label.contains(MADE_UP));
        let (project, offset) = (&draft.project, draft.offset as usize);
        let mut earlier: Vec<Lexeme> =
            project.lexemes(draft.file).take_while(|it| it.span.start <= draft.offset).collect();
        let own = earlier
            .pop()
            .filter(|it| it.kind == LexemeKind::Name && it.span.range().contains(&offset));
        let previous = earlier.last().map(|it| project.text(it.span));
        let is_general = all.is_empty() || all.iter().any(|it| it.category >= Category::Class);
        if own.is_some() && previous != Some(".") && is_general {
            let keyword =
                |label| Completion { label, category: Category::Keyword, detail: None, text: None };
            all.extend(project.keywords().map(keyword));
        }
        if let (Some(suffix), Some("(" | ","), Some(_)) =
            (project.argument_name_suffix(), previous, own)
        {
            let params = draft
                .signature_help()
                .into_iter()
                .flat_map(|it| it.signatures)
                .flat_map(|it| it.params);
            all.extend(params.map(|(name, written)| Completion {
                text: Some(format!("{name}{suffix}")),
                label: name + suffix.trim_end(),
                category: Category::Parameter,
                detail: Some(written),
            }));
        }
        all
    }

    pub fn signature_help(&mut self, path: &Path, position: Position) -> Option<SignatureHelp> {
        let view = self.view(path)?;
        view.draft(view.offset(position)).signature_help()
    }
}

impl View<'_> {
    /// Of the ways to finish the line, takes the first that leaves the fewest syntax errors.
    fn draft(&self, offset: u32) -> Draft {
        let (project, file) = (&self.program.project, self.file);
        let (before, after) = self.text().split_at(offset as usize);
        let (rest, below) = after.split_at(after.find('\n').unwrap_or(after.len()));
        let line = before.rfind('\n').map_or(0, |end| end + 1)..before.len() + rest.len();
        let on_line = |it: &Lexeme| line.contains(&(it.span.start as usize));
        let lexemes: Vec<Lexeme> = project.lexemes(file).filter(on_line).collect();
        // Anything that is added must come before a comment.
        let code_end =
            lexemes.last().map_or(0, |it| it.span.end as usize).clamp(before.len(), line.end);
        let (code, comment) = rest.split_at(code_end - before.len());
        let closers = closers(lexemes.iter().map(|it| project.text(it.span)));
        let mut texts = Vec::new();
        if !code.is_empty() {
            texts.push(format!("{before}{MADE_UP}{after}"));
        }
        for ending in project.line_endings() {
            texts.push(format!("{before}{MADE_UP}{code}{closers}{ending}{comment}{below}"));
        }
        if !code.is_empty() {
            texts.extend(
                project.line_endings().iter().map(|it| format!("{before}{MADE_UP}{it}{after}")),
            );
        }
        // A broken include may have given the files other numbers.
        let is_alike = |it: &Project| {
            it.file_ids().any(|id| id == file) && it.sources()[file].text.starts_with(before)
        };
        let checked = |project: Project| Draft {
            findings: check(&project, Focus::Completion(file, offset)),
            project,
            file,
            offset,
        };
        let (mut sound, mut broken) = (None, Vec::new());
        for draft in texts
            .into_iter()
            .map(|text| self.program.draft(&[(file, text)], self.files))
            .filter(is_alike)
        {
            if draft.syntax_errors(file) > 0 {
                broken.push(draft);
                continue;
            }
            // It may have parsed as a declaration of the made-up name.
            let draft = checked(draft);
            if !draft.findings.completions.is_empty() {
                return draft;
            }
            sound.get_or_insert(draft);
        }
        let fewest = || broken.into_iter().min_by_key(|it| it.syntax_errors(file));
        sound.unwrap_or_else(|| checked(fewest().unwrap_or_else(|| project.clone())))
    }
}

/// What closes the round and square brackets that these tokens leave open.
fn closers<'t>(tokens: impl Iterator<Item = &'t str>) -> String {
    let mut open = Vec::new();
    for token in tokens {
        match token {
            "(" => open.push(')'),
            "[" => open.push(']'),
            ")" | "]" => _ = open.pop(),
            _ => {}
        }
    }
    open.into_iter().rev().collect()
}

impl Draft {
    /// The name before the innermost open `(`, and the tokens of each argument so far.
    fn call(&self) -> Option<(Span, Vec<Vec<Span>>)> {
        let mut earlier: Vec<Lexeme> =
            self.project.lexemes(self.file).take_while(|it| it.span.start < self.offset).collect();
        let (mut depth, mut arguments) = (0_usize, vec![Vec::new()]);
        loop {
            let lexeme = earlier.pop()?;
            match self.project.text(lexeme.span) {
                ";" | "{" | "}" if depth == 0 => return None,
                "(" if depth == 0 && earlier.last()?.kind == LexemeKind::Name => {
                    return Some((earlier.last()?.span, arguments));
                }
                "(" | "[" if depth == 0 => arguments = vec![Vec::new()],
                "," if depth == 0 => arguments.insert(0, Vec::new()),
                ")" | "]" | "}" => depth += 1,
                "(" | "[" | "{" => depth -= 1,
                _ => arguments[0].insert(0, lexeme.span),
            }
        }
    }

    fn signature_help(&self) -> Option<SignatureHelp> {
        let (project, (callee, arguments)) = (&self.project, self.call()?);
        let target = self.findings.reference_at(self.file, callee.end - 1)?.target;
        let targets = self.findings.overloads.get(&callee).cloned().unwrap_or(vec![target]);
        let mut functions: Vec<_> =
            targets.into_iter().filter_map(|it| project.declaration(it)).collect();
        if functions.first()?.category >= Category::Class {
            let outline = project.outline(target.file).into_iter().filter(|it| it.name == target);
            functions = outline
                .flat_map(|it| it.children)
                .filter(|it| it.category == Category::Constructor)
                .collect();
        }
        let active_signature =
            functions.iter().position(|it| it.params.len() >= arguments.len()).unwrap_or(0);
        let params = &functions.get(active_signature)?.params;
        // After a named argument, the next is for the parameter that follows it.
        let named = |tokens: &[Span]| {
            let (&[name, mark, ..], suffix) = (tokens, project.argument_name_suffix()?) else {
                return None;
            };
            let is_it = |(own, _): &(String, String)| own.eq_ignore_ascii_case(project.text(name));
            params.iter().position(is_it).filter(|_| project.text(mark) == suffix.trim())
        };
        let next = arguments.iter().fold(0, |next, tokens| named(tokens).unwrap_or(next) + 1);
        let signature = |it: pentad_compiler::analysis::Declaration| Signature {
            documentation: project.documentation(it.name),
            heading: it.heading,
            params: it.params,
        };
        let signatures = functions.into_iter().map(signature).collect();
        Some(SignatureHelp { signatures, active_signature, active_parameter: next - 1 })
    }
}
