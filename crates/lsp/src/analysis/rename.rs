//! Renames a declaration, unless that could change what the program means.
//!
//! Every mention of the old name must be understood. The renamed program is then checked, and each name
//! in it must stand for what it did before.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use pentad_compiler::analysis::{Findings, Focus, Project};
use pentad_compiler::{FileId, LexemeKind, Loader, Span};

use super::navigation::{family, uses};
use super::positions::Locator;
use super::program::check;
use super::{Category, Edit, Position, View, Workspace};

/// A larger file is no list of a mod's definitions.
const MAX_DATA_BYTES: usize = 1 << 20;

impl Workspace {
    /// `Err` says why it is refused.
    pub fn rename(
        &mut self,
        path: &Path,
        position: Position,
        new: &str,
    ) -> Result<Vec<Edit>, String> {
        let nothing = "there is nothing here to rename";
        let mut view = self.view(path).ok_or(nothing)?;
        let (offset, findings) =
            (view.offset(position), view.program.check_all(&|| false).ok_or(nothing)?);
        let reference = view.reference_at(&findings, offset).ok_or(nothing)?;
        let family = family(&findings, reference.target);
        let (spans, project) = (uses(&findings, &family), &view.program.project);
        let old = project.text(reference.target);
        let is_uncertain =
            findings.references.iter().any(|it| !it.is_certain && spans.contains(&it.span));
        if new.starts_with(|it: char| it.is_ascii_digit()) || words(new).ne([new]) {
            return Err(format!("`{new}` is not a name"));
        } else if spans.iter().any(|span| !project.is_own(span.file)) {
            return Err(format!(
                "`{old}` is declared outside the program, or overrides something that is"
            ));
        } else if is_uncertain || reference.category == Category::Label {
            return Err(format!(
                "`{old}` is looked up as the program runs, so not all its uses are known"
            ));
        } else if [old, new].iter().any(|it| it.eq_ignore_ascii_case("main"))
            && reference.category > Category::Field
        {
            return Err("that would change the entry point".into());
        } else if project.file_ids().any(|file| project.syntax_errors(file) > 0) {
            return Err("the program has syntax errors, so not all its names are known".into());
        } else if reference.category > Category::Parameter {
            view.require_understood(old, &findings, &spans)?;
        }
        if reference.category == Category::Class && project.is_embedded() {
            view.require_unknown_to_data(old)?;
        }
        view.require_same_meaning(&findings, &spans, new)?;
        let mut locator = Locator::default();
        Ok(spans
            .into_iter()
            .map(|span| Edit { location: locator.locate(&mut view, span), text: new.into() })
            .collect())
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_ascii_alphanumeric() && it != '_').filter(|it| !it.is_empty())
}

fn place(project: &Project, span: Span) -> String {
    let source = &project.sources()[span.file];
    format!(
        "{}:{}",
        source.path.file_name().unwrap_or_default().display(),
        source.line_of(span.start)
    )
}

/// Whether a token that has the name in it is known to stand for something, or declares something.
fn is_understood(project: &Project, findings: &Findings, token: Span, name: &str) -> bool {
    let last_word = Span { start: token.end.saturating_sub(name.len() as u32), ..token };
    findings.reference_at(token.file, last_word.start).is_some_and(|it| it.span == last_word)
        || project.declaration(last_word).is_some()
}

impl View<'_> {
    /// Refuses a name that the program has anywhere but as a known reference, a declaration or a comment.
    fn require_understood(
        &self,
        old: &str,
        findings: &Findings,
        renamed: &BTreeSet<Span>,
    ) -> Result<(), String> {
        let project = &self.program.project;
        for file in project.file_ids().filter(|&file| project.is_own(file)) {
            let mut end = 0;
            for lexeme in project.lexemes(file) {
                let (gap, text) = (
                    project.text(Span { start: end, end: lexeme.span.start, file }),
                    project.text(lexeme.span),
                );
                end = lexeme.span.end;
                let is_it = |word: &str| word.eq_ignore_ascii_case(old);
                let is_mention = match lexeme.kind {
                    LexemeKind::Name => words(text).any(is_it),
                    LexemeKind::Text => {
                        is_it(text.trim_matches(['"', '\'']).rsplit(':').next().unwrap_or_default())
                    }
                    _ => false,
                };
                let last = end - u32::from(lexeme.kind == LexemeKind::Text);
                let is_known = || {
                    renamed.iter().any(|it| it.file == file && it.end == last)
                        || is_understood(project, findings, Span { end: last, ..lexeme.span }, old)
                };
                let is_left_out =
                    gap.lines().any(|it| it.trim_start().to_ascii_lowercase().starts_with("#if"))
                        && words(gap).any(is_it);
                if is_left_out || (is_mention && !is_known()) {
                    return Err(format!(
                        "`{old}` at {} may mean it too",
                        place(project, lexeme.span)
                    ));
                }
            }
        }
        Ok(())
    }

    /// Refuses the name of a class that a file of data at the top of the mod has.
    fn require_unknown_to_data(&self, old: &str) -> Result<(), String> {
        let folder = &self.program.start.root;
        for path in self.files.list(folder).unwrap_or_default().iter().map(|name| folder.join(name))
        {
            let is_source = self
                .program
                .file(&self.files.key(&path))
                .is_some_and(|it| self.program.project.is_own(it));
            let is_prose = path.extension().is_some_and(|it| it == "md");
            let bytes = self
                .files
                .read(&path)
                .ok()
                .filter(|it| !is_source && !is_prose && it.len() <= MAX_DATA_BYTES);
            if bytes.is_some_and(|it| {
                words(&pentad_compiler::decode(&it)).any(|word| word.eq_ignore_ascii_case(old))
            }) {
                return Err(format!("`{old}` is also named in {}", path.display()));
            }
        }
        Ok(())
    }

    fn require_same_meaning(
        &self,
        before: &Findings,
        renamed: &BTreeSet<Span>,
        new: &str,
    ) -> Result<(), String> {
        let project = &self.program.project;
        let mut texts = BTreeMap::<FileId, String>::new();
        for span in renamed.iter().rev() {
            let text =
                texts.entry(span.file).or_insert_with(|| project.sources()[span.file].text.clone());
            text.replace_range(span.range(), new);
        }
        let draft = self.program.draft(&Vec::from_iter(texts), self.files);
        let after = check(&draft, Focus::Program);
        // Files are told by their paths, since a new name may bring in another part of the library.
        let moved = |span: Span| {
            let earlier = renamed.range(Span::start_of(span.file)..span);
            let growth: i64 = earlier.map(|it| new.len() as i64 - it.range().len() as i64).sum();
            (project.sources()[span.file].path.as_path(), i64::from(span.start) + growth)
        };
        let kept = |span: Span| (draft.sources()[span.file].path.as_path(), i64::from(span.start));
        let errors =
            |findings: &Findings| findings.diagnostics.iter().filter(|it| it.is_error()).count();
        if errors(&after) > errors(before) {
            let known: BTreeSet<_> = before.diagnostics.iter().map(|it| moved(it.span)).collect();
            let error = after
                .diagnostics
                .iter()
                .find(|it| it.is_error() && !known.contains(&kept(it.span)));
            return Err(format!(
                "that would make an error: {}",
                error.map_or("", |it| &it.message)
            ));
        }
        let targets: BTreeMap<_, _> =
            after.references.iter().map(|it| (kept(it.span), kept(it.target))).collect();
        let changed = before
            .references
            .iter()
            .find(|it| targets.get(&moved(it.span)) != Some(&moved(it.target)));
        match changed {
            Some(it) => Err(format!(
                "`{}` at {} would then mean something else",
                project.text(it.span),
                place(project, it.span)
            )),
            None if after.ties.len() != before.ties.len() => {
                Err("that would change what a method overrides".into())
            }
            None => Ok(()),
        }
    }
}
