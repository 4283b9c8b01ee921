//! Literals, and the expressions and members that are a language's own.

use pentad_parser::ast::{self, Literal, Name};

use crate::check::{Argument, Checker, Entity, SymbolKind};
use crate::ir::{Build, Expr, FunctionId, Ty};

pub(crate) trait ExpressionRules {
    fn literal(&self, c: &mut Checker, literal: Literal) -> Expr;

    /// An expression that has a meaning of the language's own.
    fn special<'a>(&self, _c: &mut Checker<'a>, _expr: &ast::Expr<'a>) -> Option<Entity<'a>> {
        None
    }

    /// A bare name that is no local, where the usual search would find the wrong thing.
    fn special_name<'a>(
        &self,
        _c: &mut Checker<'a>,
        _name: Name<'a>,
        _kinds: &[SymbolKind],
    ) -> Option<Entity<'a>> {
        None
    }

    /// A bare name that nothing declares.
    fn undeclared<'a>(
        &self,
        _c: &mut Checker<'a>,
        _name: Name<'a>,
        _kinds: &[SymbolKind],
    ) -> Option<Entity<'a>> {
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

    /// What to pass by reference in place of a value that is no variable.
    fn stand_in_variable(&self, _c: &mut Checker, _value: &Expr, _ty: Ty) -> Option<Expr> {
        None
    }

    /// What a call passes for a method's [implicit parameters](super::ImplicitParameters), after the
    /// receiver. It may change how that is computed.
    fn implicit_arguments(
        &self,
        _c: &mut Checker,
        _method: FunctionId,
        _receiver: &mut Expr,
    ) -> Vec<Expr> {
        Vec::new()
    }

    /// What a variadic function gets for its last parameter, given that one's argument and all after it.
    fn gather(
        &self,
        c: &mut Checker,
        _function: FunctionId,
        _last: Expr,
        _rest: Vec<Expr>,
    ) -> Expr {
        c.poison()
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
