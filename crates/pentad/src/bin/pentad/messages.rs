//! Writes errors and warnings, in the format that was asked for.

use pentad::{Diagnostic, Place, Report, Severity};
use pentad_bytecode::Printable;
use pentad_compiler::Compilation;
use serde_json::json;

use crate::arguments::{MessageFormat, Reading};
use crate::shared::{self, Failure, Outcome};

/// Fails if the report has an error, or a warning that is denied.
pub(crate) fn show(report: &Report, reading: Reading) -> Outcome<()> {
    let each =
        |write: fn(Diagnostic) -> String| report.diagnostics().map(|it| write(it) + "\n").collect();
    shared::write_to_errors(match reading.message_format {
        MessageFormat::Human if shared::errors_take_colour() => report.coloured(),
        MessageFormat::Human => report.to_string(),
        MessageFormat::Short => each(short),
        MessageFormat::Json => each(json),
    });
    let is_denied =
        reading.deny_warnings && report.diagnostics().any(|it| it.severity == Severity::Warning);
    if report.has_errors() || is_denied { Err(Failure::Program) } else { Ok(()) }
}

/// Gives the compilation back, unless it has failed.
pub(crate) fn report(compilation: Compilation, reading: Reading) -> Outcome<Compilation> {
    show(&Report::of(&compilation), reading).map(|()| compilation)
}

fn severity(diagnostic: &Diagnostic) -> &'static str {
    match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        _ => "note",
    }
}

fn short(diagnostic: Diagnostic) -> String {
    let Diagnostic { place: Place { file, line, column, .. }, message, code, .. } = &diagnostic;
    let (file, severity) = (file.display(), severity(&diagnostic));
    // The remark on an error's own place often holds the cause, such as why a file cannot be read.
    let remark = diagnostic.labels.iter().find(|(place, _)| *place == diagnostic.place);
    let remark = remark.filter(|_| diagnostic.severity == Severity::Error);
    let cause = remark.map(|(_, remark)| format!(": {remark}")).unwrap_or_default();
    Printable(&format!("{file}:{line}:{column}: {severity}: {message}{cause} [{code}]")).to_string()
}

fn json(diagnostic: Diagnostic) -> String {
    let place = |place: &Place| {
        json!({
            "file": place.file.to_string_lossy(),
            "line": place.line,
            "column": place.column,
            "end_line": place.end_line,
            "end_column": place.end_column,
        })
    };
    let label = |(at, message): &(Place, String)| json!({ "message": message, "place": place(at) });
    json!({
        "severity": severity(&diagnostic),
        "code": diagnostic.code,
        "message": diagnostic.message,
        "place": place(&diagnostic.place),
        "labels": diagnostic.labels.iter().map(label).collect::<Vec<_>>(),
        "help": diagnostic.help,
    })
    .to_string()
}
