//! What the compiler has to say, as text and as data.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use pentad_compiler::{Compilation, Severity, Sources, Span};

use crate::draw::{Colour, draw_all};

/// Errors, warnings and notes, in source order. It displays as the commands draw them, without colour.
#[derive(Clone, Default)]
pub struct Report {
    found: Vec<pentad_compiler::Diagnostic>,
    sources: Arc<Sources>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    pub severity: Severity,
    /// Such as `E0101`. Unlike the message, it stays the same from release to release.
    pub code: String,
    pub message: String,
    pub place: Place,
    /// Remarks on this place and others.
    pub labels: Vec<(Place, String)>,
    pub help: Option<String>,
}

/// A stretch of source. Lines and columns count from 1, columns in characters; the end is just past
/// the last one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Place {
    pub file: PathBuf,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
}

impl Report {
    /// For Pentad's own tools.
    #[doc(hidden)]
    pub fn of(compilation: &Compilation) -> Self {
        if compilation.diagnostics.is_empty() {
            return Self::default();
        }
        Self { found: compilation.diagnostics.clone(), sources: compilation.sources.clone().into() }
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    pub fn has_errors(&self) -> bool {
        self.found.iter().any(|it| it.is_error())
    }

    pub fn diagnostics(&self) -> impl Iterator<Item = Diagnostic> {
        self.found.iter().map(|it| Diagnostic {
            severity: it.code.severity(),
            code: it.code.to_string(),
            message: it.message.clone(),
            place: self.place(it.span),
            labels: it.labels.iter().map(|it| (self.place(it.span), it.message.clone())).collect(),
            help: it.help.clone(),
        })
    }

    /// As it displays, but with ANSI colours.
    pub fn coloured(&self) -> String {
        draw_all(&self.found, &self.sources, Colour::Ansi)
    }

    fn place(&self, span: Span) -> Place {
        let file = &self.sources[span.file];
        Place {
            file: file.path.clone(),
            line: file.line_of(span.start),
            column: file.column_of(span.start),
            end_line: file.line_of(span.end),
            end_column: file.column_of(span.end),
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&draw_all(&self.found, &self.sources, Colour::Plain))
    }
}

impl fmt::Debug for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.diagnostics()).finish()
    }
}
