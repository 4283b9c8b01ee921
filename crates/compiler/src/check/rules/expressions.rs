//! Literals, and the expressions and members that are a language's own.

use pentad_parser::ast::{self, Literal, Name};

use crate::check::{Argument, Checker, Entity};
use crate::ir::{Build, Expr, FunctionId};

pub(crate) trait ExpressionRules {
    fn literal(&self, c: &mut Checker, literal: Literal) -> Expr;

    /// An expression that has a meaning of the language's own.
    fn special<'a>(&self, _c: &mut Checker<'a>, _expr: &ast::Expr<'a>) -> Option<Entity<'a>> {
        None
    }

    /// A member that no class declares, such as an array's length. Else gives the subject back.
    fn member<'a>(
        &self,
        _c: &mut Checker<'a>,
        subject: Entity<'a>,
        _name: Name<'a>,
    ) -> Result<Entity<'a>, Entity<'a>> {
        Err(subject)
    }

    /// An element of something other than a plain array. Else gives the subject back.
    fn index<'a>(
        &self,
        _c: &mut Checker<'a>,
        subject: Entity<'a>,
        _indices: &[ast::Expr<'a>],
    ) -> Result<Entity<'a>, Entity<'a>> {
        Err(subject)
    }

    /// The value that reading a place gives.
    fn load(&self, _c: &mut Checker, place: Expr) -> Expr {
        place
    }

    /// A call of a function that the library declares as `"built-in"`, because no signature could
    /// describe it.
    fn built_in_call<'a>(
        &self,
        c: &mut Checker<'a>,
        _function: FunctionId,
        _receiver: Option<Entity<'a>>,
        _arguments: Vec<Argument<'a>>,
    ) -> Expr {
        c.poison()
    }
}
