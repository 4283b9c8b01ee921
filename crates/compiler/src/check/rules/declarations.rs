//! What a language demands of declarations, and the values that they start with.

use pentad_parser::{Span, ast};

use crate::check::{Checker, Usage};
use crate::ir::{Build, ClassId, Expr, FunctionId, Ty};

pub(crate) trait DeclarationRules {
    /// A look at the whole program, once everything is declared and before anything is checked.
    fn analyse(&self, _c: &mut Checker) {}

    /// The first value of a variable, where that is not simply `written`, or else zero.
    fn initial_value<'a>(
        &self,
        _c: &mut Checker<'a>,
        _ty: Ty,
        _written: Option<&ast::Expr<'a>>,
    ) -> Option<Expr> {
        None
    }

    /// Whether a local with no written value keeps its contents when its declaration runs again.
    fn persists(&self, _c: &Checker, _ty: Ty) -> bool {
        false
    }

    /// Reports a value that a named constant cannot have; else gives what its name stands for.
    fn named_constant(&self, _c: &mut Checker, _written: &ast::Variable, value: Expr) -> Expr {
        value
    }

    /// Reports what else is wrong with one of the program's own classes.
    fn check_class(&self, _c: &mut Checker, _class: ClassId) {}

    /// What a method takes before its written parameters, if that is not simply its object.
    fn implicit_parameters(
        &self,
        _c: &mut Checker,
        _method: FunctionId,
    ) -> Option<ImplicitParameters> {
        None
    }

    /// Whether a parameter or result of an override may have another type than the inherited one.
    fn may_differ(
        &self,
        _c: &mut Checker,
        _method: FunctionId,
        _usage: Usage,
        _own: Ty,
        _inherited: Ty,
    ) -> bool {
        false
    }

    /// The result of a function that a dependency declares without a body, given its parameters.
    fn stand_in(&self, c: &mut Checker, _function: FunctionId, _params: Vec<Expr>) -> Expr {
        c.poison()
    }

    /// Whether a function with a result may have this body. If not: where to say so, and how to
    /// mend it.
    fn always_returns(
        &self,
        _c: &Checker,
        _function: &ast::Function,
        _body: &[ast::Stmt],
    ) -> Result<(), (Span, &'static str)> {
        Ok(())
    }
}

pub(crate) struct ImplicitParameters {
    pub(crate) receiver: Ty,
    /// These follow it, by key.
    pub(crate) others: Vec<(&'static str, Ty)>,
}
