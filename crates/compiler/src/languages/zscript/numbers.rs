//! Facts about numbers that the operators, the vectors and the warnings share.

use pentad_bytecode::{BinaryOp as Instruction, CompareOp, UnaryOp as Unary};
use pentad_parser::ast::BinaryOp;

use crate::check::Checker;
use crate::ir::{Build, Expr};

/// Doubles that differ by less are `~==`.
pub(super) const EQUAL_EPSILON: f64 = 1.0 / 65536.0;

pub(super) fn is_shift(op: BinaryOp) -> bool {
    matches!(op, BinaryOp::ShiftLeft | BinaryOp::ShiftRight | BinaryOp::ShiftRightUnsigned)
}

pub(super) fn nearly_equal(c: &Checker, a: Expr, b: Expr) -> Expr {
    let distance = c.unary(Unary::Abs, c.arithmetic(Instruction::Sub, a, b));
    c.compare(CompareOp::Lt, distance, c.constant(EQUAL_EPSILON))
}
