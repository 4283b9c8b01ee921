//! The `version` line, which decides what the rest of a mod means.

use std::fmt;
use std::ops::Range;

use crate::{Code, Diagnostic, Input, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Version(pub u32, pub u32, pub u32);

impl Version {
    /// What a file without a `version` line gets.
    pub const OLDEST: Self = Self(2, 3, 0);
    pub const LATEST: Self = Self(4, 15, 1);

    /// The version that a root file declares, if it declares one.
    pub fn declared_in(text: &str) -> Option<Self> {
        Some(Self::parse(&text[find(text)?]).unwrap_or(Self::LATEST))
    }

    fn parse(text: &str) -> Option<Self> {
        let numbers: Vec<u32> =
            text.split('.').map(|part| part.parse().ok()).collect::<Option<_>>()?;
        match numbers[..] {
            [major, minor] => Some(Self(major, minor, 0)),
            [major, minor, revision] => Some(Self(major, minor, revision)),
            _ => None,
        }
    }

    /// The version that made a word or symbol part of the language.
    pub(super) fn introducing(spelling: &str) -> Self {
        match spelling {
            "ui" | "play" | "clearscope" | "virtualscope" | "version" => Self(2, 4, 0),
            "internal" => Self(3, 4, 0),
            "flagdef" => Self(3, 7, 0),
            "nullptr" => Self(4, 9, 0),
            "foreach" => Self(4, 10, 0),
            "function" | "sealed" => Self(4, 12, 0),
            "unsafe" | "<=>" => Self::LATEST,
            _ => Self(0, 0, 0),
        }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self(major, minor, 0) => write!(f, "{major}.{minor}"),
            Self(major, minor, revision) => write!(f, "{major}.{minor}.{revision}"),
        }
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

/// The text between the quotes of a `version` line at the start of the file. The lexer cannot find
/// it for us, as it needs the answer first.
fn find(text: &str) -> Option<Range<usize>> {
    let (keyword, rest) = skip_trivia(text)?.split_at_checked("version".len())?;
    let quoted =
        skip_trivia(rest)?.strip_prefix('"').filter(|_| keyword.eq_ignore_ascii_case("version"))?;
    let start = text.len() - quoted.len();
    Some(start..start + quoted.find('"')?)
}

pub(super) fn check(input: Input) -> Option<Diagnostic> {
    let range = find(input.text)?;
    let span = Span { file: input.file, start: range.start as u32, end: range.end as u32 };
    let problem = match Version::parse(&input.text[range]) {
        Some(version) if version <= Version::LATEST => return None,
        Some(_) => format!("the newest that is supported is {}", Version::LATEST),
        None => "expected `major.minor` or `major.minor.revision`".into(),
    };
    Some(Diagnostic::new(Code::Version, span, "unsupported version").here(problem))
}
