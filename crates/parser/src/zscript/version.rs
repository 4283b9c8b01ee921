//! The `version` line, which decides what the rest of a mod means.

use std::ops::Range;

use crate::ast::Version;
use crate::{Code, Diagnostic, FileId, Span};

/// What a file without a `version` line gets.
pub const OLDEST: Version = Version(2, 3, 0);
pub const LATEST: Version = Version(4, 15, 1);

/// The version that a root file declares, if it declares one.
pub fn declared_version(text: &str) -> Option<Version> {
    Some(Version::parse(&text[find(text)?]).unwrap_or(LATEST))
}

/// The version that made a word or symbol part of the language.
pub(super) fn introducing(spelling: &str) -> Version {
    match spelling {
        "ui" | "play" | "clearscope" | "virtualscope" | "version" => Version(2, 4, 0),
        "internal" => Version(3, 4, 0),
        "flagdef" => Version(3, 7, 0),
        "nullptr" => Version(4, 9, 0),
        "foreach" => Version(4, 10, 0),
        "function" | "sealed" => Version(4, 12, 0),
        "unsafe" | "<=>" => LATEST,
        _ => Version(0, 0, 0),
    }
}

fn skip_trivia(mut text: &str) -> Option<&str> {
    loop {
        text = match text.trim_start().split_at_checked(2) {
            Some(("//", rest)) => rest.split_once('\n')?.1,
            Some(("/*", rest)) => rest.split_once("*/")?.1,
            _ => return Some(text.trim_start()),
        };
    }
}

/// The number in a `version` line at the start of the file. The lexer cannot find it for us, as it
/// needs the answer first.
fn find(text: &str) -> Option<Range<usize>> {
    let (keyword, rest) = skip_trivia(text)?.split_at_checked("version".len())?;
    let rest = skip_trivia(rest).filter(|_| keyword.eq_ignore_ascii_case("version"))?;
    let (number, length) = match rest.strip_prefix('"') {
        Some(quoted) => (quoted, quoted.find('"')?),
        None => (rest, rest.bytes().take_while(|it| matches!(it, b'0'..=b'9' | b'.')).count()),
    };
    let start = text.len() - number.len();
    (length > 0 || number.len() < rest.len()).then_some(start..start + length)
}

/// Refuses a `version` line that is malformed, or that `objection` has something against.
pub fn check_version(
    file: FileId,
    text: &str,
    objection: impl FnOnce(Version) -> Option<String>,
) -> Option<Diagnostic> {
    let range = find(text)?;
    let span = Span { file, start: range.start as u32, end: range.end as u32 };
    let problem = match Version::parse(&text[range]) {
        Some(version) => objection(version)?,
        None => "expected `major.minor` or `major.minor.revision`".into(),
    };
    Some(Diagnostic::new(Code::Version, span, "unsupported version").here(problem))
}
