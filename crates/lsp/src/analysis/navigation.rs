//! Hover, definitions, references and symbols.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::path::Path;

use pentad_compiler::analysis::{Declaration, Findings, Focus, Reference};
use pentad_compiler::{Explanation, LexemeKind, Sources, Span};

use super::positions::{Lines, Locator};
use super::program::check;
use super::{Category, Location, Position, Range, View, Workspace};

/// More would only slow the editor down.
const MAX_WORKSPACE_SYMBOLS: usize = 500;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub range: Range,
    /// A declaration, or an expression as it groups.
    pub code: String,
    /// Markdown.
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Symbol {
    pub name: String,
    pub category: Category,
    pub heading: String,
    /// Of its name.
    pub location: Location,
    pub extent: Range,
    pub children: Vec<Symbol>,
}

impl Workspace {
    pub fn hover(&mut self, path: &Path, position: Position) -> Option<Hover> {
        let mut view = self.view(path)?;
        let (offset, lines) = (view.offset(position), view.lines());
        let project = &view.program.project;
        let lexeme =
            project.lexemes(view.file).find(|it| it.span.range().contains(&(offset as usize)));
        if lexeme.is_some_and(|it| matches!(it.kind, LexemeKind::Symbol | LexemeKind::Keyword)) {
            let (span, explanation) = check(project, Focus::Place(view.file, offset)).explanation?;
            return Some(Hover {
                range: lines.range(span),
                text: describe(&explanation),
                code: explanation.grouping,
            });
        }
        let reference = view.reference_at(&view.program.check_near(view.file, offset), offset)?;
        let (name, declaration) =
            (project.text(reference.target), project.declaration(reference.target));
        let is_local = matches!(reference.category, Category::Local | Category::Parameter);
        let code = match (declaration, &reference.ty) {
            (Some(declared), Some(ty))
                if !declared.heading.to_lowercase().contains(&ty.to_lowercase()) =>
            {
                format!("{name}: {ty}")
            }
            (Some(declared), _) => declared.heading,
            (None, Some(ty)) => format!("{name}: {ty}"),
            (None, None) => name.into(),
        };
        let text = if is_local { String::new() } else { project.documentation(reference.target) };
        Some(Hover { range: lines.range(reference.span), code, text })
    }

    pub fn definition(&mut self, path: &Path, position: Position) -> Option<Location> {
        let mut view = self.view(path)?;
        let offset = view.offset(position);
        let reference = view.reference_at(&view.program.check_near(view.file, offset), offset)?;
        Some(Locator::default().locate(&mut view, reference.target))
    }

    /// The declaration comes first. An override counts as the method that it overrides.
    pub fn references(&mut self, path: &Path, position: Position) -> Vec<Location> {
        let mut find = || {
            let mut view = self.view(path)?;
            let (offset, findings) = (view.offset(position), view.program.check_all(&|| false)?);
            let target =
                view.reference_at(&view.program.check_near(view.file, offset), offset)?.target;
            let others =
                uses(&findings, &family(&findings, target)).into_iter().filter(|&it| it != target);
            let mut locator = Locator::default();
            Some(
                [target]
                    .into_iter()
                    .chain(others)
                    .map(|span| locator.locate(&mut view, span))
                    .collect(),
            )
        };
        find().unwrap_or_default()
    }

    pub fn document_symbols(&mut self, path: &Path) -> Vec<Symbol> {
        let Some(mut view) = self.view(path) else { return Vec::new() };
        let lines = view.lines();
        view.program.project.outline(view.file).iter().map(|it| symbol(it, &lines)).collect()
    }

    /// The programs' own declarations whose names have the letters of `query`, in order. They have no
    /// children.
    pub fn workspace_symbols(&mut self, query: &str) -> Vec<Symbol> {
        self.refresh();
        let (query, mut found) = (query.to_lowercase(), Vec::new());
        let is_match = |name: &str| {
            let mut letters = name.chars().map(|it| it.to_ascii_lowercase());
            query.chars().all(|wanted| letters.any(|it| it == wanted))
        };
        for program in &mut self.programs {
            let mut view = View { program, files: &self.files, copies: None, file: Sources::ROOT };
            for file in view.program.project.file_ids() {
                let is_own = view.program.project.is_own(file);
                let mut pending =
                    if is_own { view.program.project.outline(file) } else { Vec::new() };
                let mut lines = None;
                while let Some(mut declared) = pending.pop() {
                    pending.append(&mut declared.children);
                    if is_match(&declared.label) {
                        found.push(symbol(
                            &declared,
                            lines.get_or_insert_with(|| view.lines_of(file)),
                        ));
                    }
                }
            }
        }
        found.sort_by_cached_key(|it| (it.name.len(), it.name.clone(), it.location.clone()));
        found.dedup();
        found.truncate(MAX_WORKSPACE_SYMBOLS);
        found
    }
}

impl View<'_> {
    /// A use of a name, or else a declaration's own.
    pub(super) fn reference_at(&self, findings: &Findings, offset: u32) -> Option<Reference> {
        fn find(all: &[Declaration], offset: u32) -> Option<&Declaration> {
            let is_here = |it: &Declaration| (it.name.start..=it.name.end).contains(&offset);
            all.iter()
                .find_map(|it| if is_here(it) { Some(it) } else { find(&it.children, offset) })
        }
        findings.reference_at(self.file, offset).cloned().or_else(|| {
            let outline = self.program.project.outline(self.file);
            let &Declaration { name, category, .. } = find(&outline, offset)?;
            Some(Reference { span: name, target: name, category, ty: None, is_certain: true })
        })
    }
}

/// A declaration's name, with all that are tied to it.
pub(super) fn family(findings: &Findings, target: Span) -> BTreeSet<Span> {
    let mut family = BTreeSet::from([target]);
    loop {
        let known = family.len();
        for tie in &findings.ties {
            if tie.iter().any(|it| family.contains(it)) {
                family.extend(tie);
            }
        }
        if family.len() == known {
            return family;
        }
    }
}

/// These declarations' names, and all that stand for them.
pub(super) fn uses(findings: &Findings, family: &BTreeSet<Span>) -> BTreeSet<Span> {
    let uses = findings.references.iter().filter(|it| family.contains(&it.target));
    uses.map(|it| it.span).chain(family.iter().copied()).collect()
}

fn symbol(declared: &Declaration, lines: &Lines) -> Symbol {
    Symbol {
        name: declared.label.clone(),
        category: declared.category,
        heading: declared.heading.clone(),
        location: Location { path: lines.path.clone(), range: lines.range(declared.name) },
        extent: lines.range(declared.extent),
        children: declared.children.iter().map(|it| symbol(it, lines)).collect(),
    }
}

fn describe(explanation: &Explanation) -> String {
    let mut text = String::new();
    for node in &explanation.nodes {
        _ = write!(text, "{}- `{}` is `{}`", "  ".repeat(node.depth), node.text, node.ty);
        if let Some(conversion) = &node.conversion {
            _ = write!(text, ", converted to {}: {}", conversion.to, conversion.rule);
        }
        text.push('\n');
    }
    text
}
