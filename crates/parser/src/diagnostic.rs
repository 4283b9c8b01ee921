//! Errors and warnings as plain data. Showing them is someone else's job.

use std::fmt;

use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Severity {
    Error,
    Warning,
    /// Says how far the verdict reaches. It is no fault of the program's.
    Note,
}

/// A kind of problem, the same in every language. A number is never reused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Code {
    // Text and syntax.
    UnexpectedCharacter = 1,
    Unterminated = 2,
    BadLiteral = 3,
    Syntax = 4,
    Include = 5,
    Limit = 6,

    // Names and declarations.
    UnknownName = 101,
    UnknownMember = 102,
    Duplicate = 103,
    Inaccessible = 104,
    Inheritance = 105,
    Override = 106,
    EntryPoint = 107,
    BadType = 108,
    Declaration = 109,
    /// It needs the application that the language is normally embedded in.
    Foreign = 110,
    Version = 111,
    /// Part of the language that Pentad does not implement.
    Unsupported = 112,

    // Expressions.
    Mismatch = 201,
    Operator = 202,
    Arguments = 203,
    NotAssignable = 204,
    NotAValue = 205,
    NotConstant = 206,
    /// An operation on constants that cannot succeed.
    ConstantFault = 207,

    // Control flow.
    MisplacedJump = 301,
    Return = 302,

    /// A fault of the compiler's own.
    Internal = 999,

    // Warnings.
    /// The language's own implementation does not do what the code says.
    Miscompiled = 1001,
    /// A constant expression has another value than it would have at run time.
    FoldedDifferently = 1002,
    /// It means something else than it would in most languages.
    Surprising = 1003,
    /// A name that the compiler cannot rule out is unknown, and nearly a known one.
    Misspelt = 1004,
    /// Pentad can run it, but the application that the language is embedded in refuses it.
    Refused = 1005,
    Deprecated = 1006,
    /// That application loads it, but not without complaint.
    Doubtful = 1007,

    // Notes.
    /// Some of the program was not checked.
    Unchecked = 2001,
    /// The source asked for this to be said.
    Requested = 2002,
}

impl Code {
    pub fn severity(self) -> Severity {
        match self as u16 {
            ..1000 => Severity::Error,
            1000..2000 => Severity::Warning,
            _ => Severity::Note,
        }
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let letter = match self.severity() {
            Severity::Error => 'E',
            Severity::Warning => 'W',
            Severity::Note => 'N',
        };
        write!(f, "{letter}{:04}", *self as u16)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
#[non_exhaustive]
pub struct Diagnostic {
    pub code: Code,
    pub message: String,
    /// The place that the report names.
    pub span: Span,
    pub labels: Vec<Label>,
    pub help: Option<String>,
    /// The rewrites that the help offers. Each is an alternative to the others.
    pub fixes: Vec<Fix>,
}

/// Text to put in the place of other text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub span: Span,
    pub text: String,
}

/// Help, and perhaps the rewrite that it offers.
pub struct Hint {
    text: String,
    fix: Option<Fix>,
}

impl Hint {
    pub fn rewriting(text: impl Into<String>, span: Span, replacement: impl Into<String>) -> Self {
        Self { text: text.into(), fix: Some(Fix { span, text: replacement.into() }) }
    }
}

impl<T: Into<String>> From<T> for Hint {
    fn from(text: T) -> Self {
        Self { text: text.into(), fix: None }
    }
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        Self {
            code,
            message: message.into(),
            span,
            labels: Vec::new(),
            help: None,
            fixes: Vec::new(),
        }
    }

    /// Labels the diagnostic's own place.
    pub fn here(self, message: impl Into<String>) -> Self {
        let span = self.span;
        self.label(span, message)
    }

    pub fn label(mut self, span: Span, message: impl Into<String>) -> Self {
        self.labels.push(Label { span, message: message.into() });
        self
    }

    pub fn help(self, help: impl Into<Hint>) -> Self {
        self.maybe_help(Some(help))
    }

    /// It takes the place of any earlier help.
    pub fn maybe_help(self, help: Option<impl Into<Hint>>) -> Self {
        let Some(Hint { text, fix }) = help.map(Into::into) else { return self };
        Self { help: Some(text), fixes: Vec::from_iter(fix), ..self }
    }

    /// Adds a rewrite to those of the help.
    pub fn fix(mut self, span: Span, text: impl Into<String>) -> Self {
        self.fixes.push(Fix { span, text: text.into() });
        self
    }

    pub fn is_error(&self) -> bool {
        self.code.severity() == Severity::Error
    }
}
