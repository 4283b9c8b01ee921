//! What each operator takes and gives.

use pentad_parser::ast::{BinaryOp, UnaryOp};

use crate::check::Checker;
use crate::ir::{Build, Expr};

pub(crate) trait OperatorRules {
    /// `None` if the operator does not take this type.
    fn unary(&self, c: &mut Checker, op: UnaryOp, operand: Expr) -> Option<Expr>;

    /// `None` if the operator does not take these types.
    fn binary(&self, c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Option<Expr>;

    /// The value that `op=` assigns.
    fn compound(&self, c: &mut Checker, op: BinaryOp, current: Expr, right: Expr) -> Option<Expr> {
        self.binary(c, op, current, right)
    }

    /// The key of the method that performs `op=` in place, where the target's type has it.
    fn assigning_method(&self, _op: BinaryOp) -> Option<&'static str> {
        None
    }

    /// Assigns to an [aggregate](super::TypeRules::is_aggregate).
    fn assign_aggregate(&self, c: &mut Checker, _target: Expr, _value: Expr) -> Expr {
        c.poison()
    }
}
