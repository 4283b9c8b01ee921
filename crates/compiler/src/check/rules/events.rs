//! What a language is told while a program is checked.

use pentad_parser::Span;
use pentad_parser::ast::{self, Name};

use crate::check::Declared;
use crate::ir::{Expr, FunctionId, LocalId, Ty};

/// Something that the checker has just accepted, and that a language may object to.
#[derive(Clone, Copy)]
pub(crate) enum Event<'e> {
    Mentioned(&'e Mention<'e>),
    /// A local was declared.
    Declared {
        variable: &'e ast::Variable<'e>,
        local: LocalId,
        is_in_loop: bool,
    },
    Read(&'e Expr),
    /// The value has yet to be converted.
    Written {
        place: &'e Expr,
        value: &'e Expr,
    },
    /// A place was passed by reference.
    Lent(&'e Expr),
    Called(&'e Call<'e>),
    /// A function was named as a value.
    Referenced(FunctionId, Span, Route),
    /// The call has these named arguments: each one's name, and the position of its parameter.
    Named(FunctionId, &'e [(Span, usize)]),
    /// The condition of an `if`.
    Branched(Span, &'e Expr),
    /// An arm of a conditional expression.
    Offered(&'e Expr),
    Switched(&'e Expr),
    /// A value of a `case`, which has yet to be converted to the type.
    Labelled(&'e Expr, Ty),
    /// The only value of a `return`, which has yet to be converted to the type.
    Returned(&'e Expr, Ty),
    /// A `return` gave fewer values than its function has results.
    ShortReturn,
    /// The current function has been checked, and has these statements.
    Finished(&'e [Expr]),
}

/// A name was found to stand for a declaration other than a local's.
pub(crate) struct Mention<'e> {
    pub(crate) name: Name<'e>,
    pub(crate) declared: Declared<'e>,
    pub(crate) route: Route,
    /// Whether it is written as a type, and not in an expression.
    pub(crate) is_type: bool,
    /// The type of the object that it is taken from.
    pub(crate) receiver: Option<Ty>,
}

pub(crate) struct Call<'e> {
    pub(crate) function: FunctionId,
    pub(crate) name: Name<'e>,
    pub(crate) route: Route,
    /// As it is passed, so perhaps an address.
    pub(crate) receiver: Option<&'e Expr>,
}

/// What stands before a name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Route {
    Bare,
    Object,
    /// A type or a namespace.
    Type,
    Super,
}
