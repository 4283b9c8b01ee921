//! The syntax tree of every language, allocated in an arena.
//!
//! A node records what was written, in no language's spelling. What it means, such as which
//! operands `+` takes, is for the compiler's rules to say.

mod attribute;
mod expr;
mod host;
mod item;
mod modifiers;
mod stmt;

pub use attribute::*;
pub use expr::*;
pub use host::*;
pub use item::*;
pub use modifiers::*;
pub use stmt::*;

use crate::Span;

#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    /// As written.
    pub text: &'a str,
    /// What names are compared by: the text, in lower case if the language ignores case. A library's
    /// `_name` has the key `#name`.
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
    /// The type of the initial value.
    Inferred,
    /// A declared or built-in type, `void` included.
    Named(Name<'a>),
    /// A type that is declared inside another, or in a namespace.
    Member(&'a Type<'a>, Name<'a>),
    /// A generic type with its arguments.
    Applied(&'a Type<'a>, &'a [Type<'a>]),
    Array(&'a Type<'a>),
    /// An array of this many dimensions, two or more.
    Grid(&'a Type<'a>, usize),
    Pointer(&'a Type<'a>),
    /// A type with a word that qualifies it.
    Qualified(Modifier, &'a Type<'a>),
    /// An array whose length is part of its type; if absent, that of its initial value.
    FixedArray(&'a Type<'a>, Option<&'a Expr<'a>>),
    Function {
        params: &'a [Variable<'a>],
        results: &'a [Type<'a>],
    },
}

impl<'a> Type<'a> {
    pub fn named(name: Name<'a>) -> Self {
        Self { kind: TypeKind::Named(name), span: name.span }
    }

    pub fn inferred(span: Span) -> Self {
        Self { kind: TypeKind::Inferred, span }
    }
}

/// A local, parameter, field, global or constant.
#[derive(Clone, Copy, Debug)]
pub struct Variable<'a> {
    pub name: Name<'a>,
    pub ty: Type<'a>,
    /// Its initial value; a parameter's default.
    pub value: Option<&'a Expr<'a>>,
    pub modifiers: Modifiers,
    pub attributes: &'a [Attribute<'a>],
}

impl<'a> Variable<'a> {
    pub fn new(name: Name<'a>, ty: Type<'a>) -> Self {
        Self { name, ty, value: None, modifiers: Modifiers::NONE, attributes: &[] }
    }
}
