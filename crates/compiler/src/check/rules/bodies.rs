//! Statements, and what a language sees of a function's body while it is checked.

use pentad_parser::ast;

use crate::check::{Checker, Event};
use crate::ir::{Body, Expr, Ty, Types};

pub(crate) trait BodyRules {
    /// A statement that has a meaning of the language's own.
    fn special_statement<'a>(
        &self,
        _c: &mut Checker<'a>,
        _statement: &ast::Stmt<'a>,
    ) -> Option<Expr> {
        None
    }

    /// `None` if the collection cannot be walked with these variables.
    fn iterate<'a>(
        &self,
        _c: &mut Checker<'a>,
        _collection: Expr,
        _variables: &[ast::Variable<'a>],
    ) -> Option<Iteration> {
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
