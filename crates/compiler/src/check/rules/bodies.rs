//! Statements, and what a language sees of a function's body while it is checked.

use pentad_parser::Span;

use crate::check::Checker;
use crate::ir::{Body, Expr, FunctionId, LocalId, Ty, Types};

pub(crate) trait BodyRules {
    /// `None` if the collection cannot be walked with this many variables.
    fn iterate(&self, _c: &mut Checker, _collection: Expr, _variables: usize) -> Option<Iteration> {
        None
    }

    /// The type that a `switch` on a value of this type compares in. It is stored as an `i32`.
    fn switch_type(&self, _c: &mut Checker, _ty: Ty) -> Ty {
        Ty::I32
    }

    /// What a `break` or `continue` without enough loops does, once it has left every `try` of its
    /// function. `None` if it is an error.
    fn stray_jump(&self, _c: &mut Checker) -> Option<Expr> {
        None
    }

    fn observe(&self, _c: &mut Checker, _event: Event) {}

    /// A last look at a function's tree.
    fn finish_body(&self, _body: &mut Body, _types: &mut Types) {}
}

/// How to walk a collection.
pub(crate) struct Iteration {
    pub(crate) start: Vec<Expr>,
    pub(crate) condition: Expr,
    /// One for each of the loop's variables.
    pub(crate) values: Vec<Expr>,
    pub(crate) step: Expr,
}

/// Something that the checker has just accepted, and that a language may object to.
#[derive(Clone, Copy)]
pub(crate) enum Event<'e> {
    /// A local was declared inside a loop, without a value.
    BlankInLoop(LocalId),
    Read(&'e Expr),
    Written(&'e Expr),
    /// A place was passed by reference.
    Lent(&'e Expr),
    Called(FunctionId),
    /// The call has these named arguments: each one's name, and the position of its parameter.
    Named(FunctionId, &'e [(Span, usize)]),
    Switched(&'e Expr),
    /// A `return` gave fewer values than its function has results.
    ShortReturn,
}
