//! A language's own words, for messages and explanations. Nothing here affects a program.

use pentad_parser::ast::{BinaryOp, Name};
use pentad_parser::{Diagnostic, Habits};

use crate::check::Checker;
use crate::ir::Ty;

pub(crate) trait MessageRules {
    /// A type as the language writes it.
    fn type_name(&self, c: &Checker, ty: Ty) -> String;

    /// The hints for unknown names that other languages have.
    fn habits(&self) -> &'static Habits;

    /// Improves the report of an unknown name.
    fn improve_unknown(&self, _c: &Checker, _name: Name, report: Diagnostic) -> Diagnostic {
        report
    }

    /// How to have the code checked that needs the host application.
    fn host_hint(&self) -> Option<String> {
        None
    }

    /// How to write a conversion that is not implicit.
    fn conversion_hint(&self, _c: &Checker, _from: Ty, _to: Ty) -> Option<String> {
        None
    }

    fn binary_hint(&self, _c: &Checker, _op: BinaryOp, _left: Ty, _right: Ty) -> Option<String> {
        None
    }

    /// The members that a type has although no class declares them.
    fn built_in_members(&self, _c: &Checker, _ty: Ty) -> &'static [&'static str] {
        &[]
    }

    /// Why an operator converts an operand of one type to another.
    fn conversion_rule(&self, c: &Checker, op: BinaryOp, from: Ty, to: Ty) -> &'static str;
}
