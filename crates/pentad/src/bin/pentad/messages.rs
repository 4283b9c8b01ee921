//! Writes a compilation's errors and warnings, in the format that was asked for.

use pentad::{Colour, Compilation, Diagnostic, Sources};
use pentad_bytecode::Printable;
use pentad_compiler::Span;
use serde_json::json;

use crate::arguments::{MessageFormat, Reading};
use crate::shared::{self, Failure, Outcome};

/// Gives the compilation back, unless it has failed.
pub(crate) fn report(compilation: Compilation, reading: Reading) -> Outcome<Compilation> {
    let each = |write: fn(&Diagnostic, &Sources) -> String| {
        compilation.diagnostics.iter().map(|it| write(it, &compilation.sources) + "\n").collect()
    };
    shared::write_to_errors(match reading.message_format {
        MessageFormat::Human => pentad::render(
            &compilation,
            if shared::errors_take_colour() { Colour::Ansi } else { Colour::Plain },
        ),
        MessageFormat::Short => each(short),
        MessageFormat::Json => each(json),
    });
    let is_denied = reading.deny_warnings && !compilation.diagnostics.is_empty();
    if compilation.has_errors() || is_denied { Err(Failure::Program) } else { Ok(compilation) }
}

fn severity(diagnostic: &Diagnostic) -> &'static str {
    if diagnostic.is_error() { "error" } else { "warning" }
}

fn short(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let (file, start) = (&sources[diagnostic.span.file], diagnostic.span.start);
    let place =
        format!("{}:{}:{}", file.path.display(), file.line_of(start), file.column_of(start));
    Printable(&format!(
        "{place}: {}: {} [{}]",
        severity(diagnostic),
        diagnostic.message,
        diagnostic.code
    ))
    .to_string()
}

fn json(diagnostic: &Diagnostic, sources: &Sources) -> String {
    let place = |span: Span| {
        let file = &sources[span.file];
        json!({
            "file": file.path.to_string_lossy(),
            "line": file.line_of(span.start),
            "column": file.column_of(span.start),
            "end_line": file.line_of(span.end),
            "end_column": file.column_of(span.end),
        })
    };
    let labels: Vec<_> = diagnostic
        .labels
        .iter()
        .map(|label| json!({ "message": label.message, "place": place(label.span) }))
        .collect();
    json!({
        "severity": severity(diagnostic),
        "code": diagnostic.code.to_string(),
        "message": diagnostic.message,
        "place": place(diagnostic.span),
        "labels": labels,
        "help": diagnostic.help,
    })
    .to_string()
}
