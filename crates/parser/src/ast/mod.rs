//! The syntax tree of every language, allocated in an arena.
//!
//! A node records what was written, in no language's spelling. What it means, such as which
//! operands `+` takes, is for the compiler's rules to say.

mod expr;
mod item;
mod stmt;

pub use expr::*;
pub use item::*;
pub use stmt::*;

use crate::Span;

#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    /// As written.
    pub text: &'a str,
    /// What names are compared by: the text, in lower case if the language ignores case.
    pub key: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Type<'a> {
    pub kind: TypeKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum TypeKind<'a> {
    /// A declared or built-in type, `void` included.
    Named(Name<'a>),
    Array(&'a Type<'a>),
}

/// A local, parameter or field.
#[derive(Clone, Copy, Debug)]
pub struct Variable<'a> {
    pub name: Name<'a>,
    pub ty: Type<'a>,
    pub value: Option<&'a Expr<'a>>,
}
