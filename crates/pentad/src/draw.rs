//! Draws diagnostics with the source that they point at.

use std::collections::HashMap;
use std::fmt::{Debug, Display, Write as _};
use std::ops::Range;

use ariadne::{Cache, Color, Config, IndexType, Label, Report, ReportKind, Source};
use pentad_bytecode::Printable;
use pentad_compiler::{Diagnostic, FileId, Severity, Sources, Span};

/// After this many, more reports only bury the first.
const MAX_REPORTS: usize = 50;

/// A longer line is not drawn: no screen would show it, and it may be a whole generated file.
const MAX_LINE_BYTES: usize = 400;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Colour {
    Plain,
    /// With ANSI escape sequences.
    Ansi,
}

pub(crate) fn draw_all(diagnostics: &[Diagnostic], sources: &Sources, colour: Colour) -> String {
    let mut texts = Texts { sources, loaded: HashMap::new() };
    // Notes sum up, so they come last and are never left out.
    let (notes, diagnostics): (Vec<_>, Vec<_>) =
        diagnostics.iter().partition(|it| it.code.severity() == Severity::Note);
    let reports = diagnostics.iter().take(MAX_REPORTS);
    let mut rendered: String =
        reports.map(|diagnostic| draw(diagnostic, &mut texts, colour)).collect();
    if let more @ 1.. = diagnostics.len().saturating_sub(MAX_REPORTS) {
        _ = writeln!(rendered, "... and {more} more");
    }
    rendered.extend(notes.into_iter().take(MAX_REPORTS).map(|note| draw(note, &mut texts, colour)));
    rendered
}

fn draw(diagnostic: &Diagnostic, texts: &mut Texts, colour: Colour) -> String {
    let (kind, accent) = match diagnostic.code.severity() {
        Severity::Error => (ReportKind::Error, Color::Red),
        Severity::Warning => (ReportKind::Warning, Color::Yellow),
        _ => (ReportKind::Custom("Note", Color::Cyan), Color::Cyan),
    };
    let message = Printable(&diagnostic.message);
    let help = diagnostic.help.as_deref().map(Printable);
    let mut spans = diagnostic.labels.iter().map(|label| label.span).chain([diagnostic.span]);
    // A note is about a file as a whole.
    let is_note = diagnostic.code.severity() == Severity::Note;
    if is_note || !spans.all(|span| is_drawable(span, texts.sources)) {
        let file = &texts.sources[diagnostic.span.file];
        let (name, line) = (file.path.to_string_lossy(), file.line_of(diagnostic.span.start));
        let help = help.map(|help| format!("    Help: {help}\n")).unwrap_or_default();
        return format!(
            "[{}] {kind}: {message}\n    at {}:{line}\n{help}",
            diagnostic.code,
            Printable(&name)
        );
    }

    let place = |span: Span| (span.file, span.range());
    let config = Config::new().with_color(colour == Colour::Ansi).with_index_type(IndexType::Byte);
    let mut report = Report::<(FileId, Range<usize>)>::build(kind, place(diagnostic.span))
        .with_config(config)
        .with_code(diagnostic.code)
        .with_message(message);
    // The heading names the place of the first label's file, so the diagnostic's own file leads.
    let mut labels: Vec<_> = diagnostic.labels.iter().collect();
    labels.sort_by_key(|label| (label.span.file != diagnostic.span.file, label.span));
    for label in &labels {
        let colour = if label.span == diagnostic.span { accent } else { Color::Cyan };
        report.add_label(
            Label::new(place(label.span))
                .with_message(Printable(&label.message))
                .with_color(colour),
        );
    }
    if labels.is_empty() {
        report
            .add_label(Label::new(place(diagnostic.span)).with_message("here").with_color(accent));
    }
    report.with_helps(help);

    let mut drawn = Vec::new();
    report.finish().write(texts, &mut drawn).expect("a Vec accepts every write");
    String::from_utf8_lossy(&drawn).lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
}

fn is_drawable(span: Span, sources: &Sources) -> bool {
    let file = &sources[span.file];
    (file.line_of(span.start)..=file.line_of(span.end))
        .all(|line| file.line(line).is_some_and(|text| text.len() <= MAX_LINE_BYTES))
}

/// The files as ariadne wants them, each prepared when it is first drawn.
struct Texts<'a> {
    sources: &'a Sources,
    loaded: HashMap<FileId, Source>,
}

impl Cache<FileId> for Texts<'_> {
    type Storage = String;

    fn fetch(&mut self, &file: &FileId) -> Result<&Source, impl Debug> {
        let source = self
            .loaded
            .entry(file)
            .or_insert_with(|| Source::from(defuse(&self.sources[file].text)));
        Ok::<_, ()>(source)
    }

    fn display<'a>(&self, &file: &'a FileId) -> Option<impl Display + 'a> {
        Some(Printable(&self.sources[file].path.to_string_lossy()).to_string())
    }
}

/// Replaces the characters that would drive a terminal, or that ariadne would count as line ends,
/// each by one of the same length, so that spans still fit.
fn defuse(text: &str) -> String {
    let harmless = |c: char| match c {
        '\n' | '\t' => c,
        '\u{2028}' | '\u{2029}' => '\u{fffd}',
        _ if c.is_ascii_control() => '?',
        _ if c.is_control() => '¿',
        _ => c,
    };
    text.chars().map(harmless).collect()
}
