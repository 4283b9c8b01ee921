//! What the checker asks a language.
//!
//! The checker owns scopes, classes, calls, places and control flow. Wherever languages disagree it
//! asks [`Rules`], which answers by building typed nodes with the checker's own tools. No operand
//! that a rule is given has the type `Error` or `Void`.

use pentad_parser::ast::{self, BinaryOp, Literal, Name, UnaryOp};

use super::Checker;
use crate::program::FunctionId;
use crate::tree::Expr;
use crate::types::Ty;

/// The differences that are plain choices.
pub(crate) struct Policy {
    /// The type names that need no declaration.
    pub(crate) built_in_types: &'static [(&'static str, Ty)],
    /// How the language writes a method's own object.
    pub(crate) this: &'static str,
    /// The built-in functions whose names no method may take.
    pub(crate) reserved_methods: &'static [&'static str],
}

impl Policy {
    pub(crate) fn built_in_name(&self, ty: Ty) -> &'static str {
        self.built_in_types.iter().find(|&&(_, known)| known == ty).map_or("?", |&(name, _)| name)
    }
}

pub(crate) trait Rules {
    fn policy(&self) -> &'static Policy;

    /// A type as the language writes it.
    fn type_name(&self, c: &Checker, ty: Ty) -> String;

    fn literal(&self, c: &mut Checker, literal: Literal) -> Expr;

    /// Converts implicitly to another type, or gives the value back.
    fn convert(&self, c: &mut Checker, value: Expr, to: Ty) -> Result<Expr, Expr>;

    /// How to write a conversion that is not implicit.
    fn conversion_hint(&self, c: &Checker, from: Ty, to: Ty) -> Option<String>;

    /// `None` if the operator does not take this type.
    fn unary(&self, c: &mut Checker, op: UnaryOp, operand: Expr) -> Option<Expr>;

    /// `None` if the operator does not take these types.
    fn binary(&self, c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Option<Expr>;

    fn binary_hint(&self, c: &Checker, op: BinaryOp, left: Ty, right: Ty) -> Option<String>;

    /// The element type of an array literal.
    fn common_type(&self, elements: &[Expr]) -> Ty;

    /// A member of a built-in type, such as an array's length.
    fn built_in_member(&self, c: &mut Checker, object: Expr, name: Name) -> Option<Expr>;

    /// A call that no declaration could describe, such as one with any number of arguments.
    fn built_in_call<'a>(
        &self,
        c: &mut Checker<'a>,
        name: Name,
        arguments: &[ast::Expr<'a>],
    ) -> Option<Expr>;

    /// Whether a function with a result may have this body.
    fn always_returns(&self, body: &[ast::Stmt]) -> Result<(), &'static str>;

    /// Makes the function that a run starts with. `Err` holds how to write the missing entry point.
    fn entry_point(&self, c: &mut Checker) -> Result<FunctionId, &'static str>;
}
