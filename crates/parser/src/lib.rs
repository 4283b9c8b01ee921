//! Turns source text into one syntax tree, whatever the language.
//!
//! Each language has a module with its lexicon, its precedence table and its grammar. A parser
//! returns a tree and its errors together. Nothing here knows types, bytecode or the file system.

#![forbid(unsafe_code)]

pub mod ast;
pub mod butter;
mod diagnostic;
pub mod jflat;
pub mod joao;
pub mod monkey2;
mod source;
mod syntax;
pub mod zscript;

pub use bumpalo::Bump as Arena;
pub use diagnostic::{Code, Diagnostic, Fix, Hint, Label, Severity};
pub use source::{FileId, Span, decode};
pub use syntax::{
    Fetch, Form, Habits, Infix, Input, Level, Lexeme, LexemeKind, Lexemes, MAX_NESTING, Parsed,
    Prefix, Privilege,
};
