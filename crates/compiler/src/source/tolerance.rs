//! Decides what is worth saying of a program that has syntax errors.
//!
//! Such a program is checked as far as it has parsed. What the skipped text might have put right is not
//! reported, so mending a syntax error never takes another error away with it.

use foldhash::HashSet;
use pentad_parser::{Code, Diagnostic, Span};

use super::{ParsedFile, Sources};

/// Whether the checker's findings mean anything after these errors of loading.
pub(crate) fn may_check_after(diagnostics: &[Diagnostic]) -> bool {
    use Code::*;
    let is_local = |code| matches!(code, UnexpectedCharacter | Unterminated | BadLiteral | Syntax);
    diagnostics.iter().all(|it| !it.is_error() || is_local(it.code))
}

pub(crate) fn drop_consequences(
    found: &mut Vec<Diagnostic>,
    files: &[ParsedFile],
    sources: &Sources,
) {
    let skipped: Vec<Span> = files.iter().flat_map(|file| file.skipped).copied().collect();
    if skipped.is_empty() {
        return;
    }
    let words = |span: Span| {
        let text = &sources[span.file].text[span.range()];
        let all = text.split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
        all.filter(|word| !word.is_empty()).map(str::to_ascii_lowercase)
    };
    let lost: HashSet<String> = skipped.iter().copied().flat_map(words).collect();
    let damaged: HashSet<_> = skipped.iter().map(|span| span.file).collect();
    found.retain(|it| match it.code {
        // These may be about a declaration that is lost, or about one that it would have hidden.
        Code::UnknownName
        | Code::UnknownMember
        | Code::Foreign
        | Code::Arguments
        | Code::Misspelt
        | Code::Doubtful => !words(it.span).any(|word| lost.contains(&word)),
        Code::Mismatch
        | Code::Operator
        | Code::NotAssignable
        | Code::Duplicate
        | Code::ConstantFault => true,
        _ => !damaged.contains(&it.span.file),
    });
}
