//! Which types a language has, and what their members are.

use pentad_parser::{Span, ast};

use crate::check::Checker;
use crate::ir::{ClassId, Expr, FunctionId, Ty, Types};

pub(crate) trait TypeRules {
    /// Enters the language's branded types, before anything else is done.
    fn declare_brands(&self, _types: &mut Types) {}

    /// A written type that has a meaning of the language's own.
    fn special_type<'a>(&self, _c: &mut Checker<'a>, _written: &ast::Type<'a>) -> Option<Ty> {
        None
    }

    /// The type that a variable really gets. Reports a type that cannot be used so.
    fn variable_type(&self, _c: &mut Checker, ty: Ty, _usage: Usage, _written: Span) -> Ty {
        ty
    }

    /// The type of a variable that is declared by its value alone.
    fn inferred_type(&self, c: &mut Checker, value: &Expr) -> Ty {
        self.variable_type(c, value.ty, Usage::Inferred, value.span())
    }

    /// The type of a function that is named as a value, given that of its signature.
    fn function_value_type(&self, _c: &mut Checker, _function: FunctionId, ty: Ty) -> Ty {
        ty
    }

    /// The library class that declares the members of a built-in type.
    fn describing_class(&self, _c: &mut Checker, _ty: Ty) -> Option<ClassId> {
        None
    }

    /// The opposite: the type whose members a class declares, if that is not the class itself.
    fn described_type(&self, _c: &mut Checker, _class: ClassId) -> Option<Ty> {
        None
    }

    /// Whether variables of this type own an object that is made with them. Such a variable is
    /// passed by reference as it is.
    fn is_aggregate(&self, _c: &Checker, _ty: Ty) -> bool {
        false
    }

    /// Whether a struct's methods may keep the address of the value that they run on.
    fn gives_out_address(&self, _c: &mut Checker, _class: ClassId) -> bool {
        false
    }

    /// Whether a generic's condition holds of the types that the current scope gives its names.
    fn generic_condition<'a>(&self, _c: &mut Checker<'a>, _condition: &ast::Expr<'a>) -> bool {
        true
    }
}

/// What a type is written for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Usage {
    Field,
    Local,
    /// A local that takes the type of its initial value.
    Inferred,
    Parameter,
    Result,
}
