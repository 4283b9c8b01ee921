//! The instruction that each written operator usually becomes.

use pentad_bytecode::{BinaryOp, CompareOp};
use pentad_parser::ast;

/// The instruction that usually performs an arithmetic operator.
pub(crate) fn arithmetic_op(op: ast::BinaryOp) -> Option<BinaryOp> {
    Some(match op {
        ast::BinaryOp::Add => BinaryOp::Add,
        ast::BinaryOp::Subtract => BinaryOp::Sub,
        ast::BinaryOp::Multiply => BinaryOp::Mul,
        ast::BinaryOp::Divide => BinaryOp::Div,
        ast::BinaryOp::Remainder => BinaryOp::Rem,
        _ => return None,
    })
}

/// The instruction that usually performs a bitwise operator.
pub(crate) fn bitwise_op(op: ast::BinaryOp) -> Option<BinaryOp> {
    Some(match op {
        ast::BinaryOp::BitAnd => BinaryOp::And,
        ast::BinaryOp::BitOr => BinaryOp::Or,
        ast::BinaryOp::BitXor => BinaryOp::Xor,
        _ => return None,
    })
}

pub(crate) fn shift_op(op: ast::BinaryOp) -> Option<BinaryOp> {
    Some(match op {
        ast::BinaryOp::ShiftLeft => BinaryOp::Shl,
        ast::BinaryOp::ShiftRight => BinaryOp::Shr,
        _ => return None,
    })
}

/// The instruction that usually performs a comparison operator.
pub(crate) fn comparison_op(op: ast::BinaryOp) -> Option<CompareOp> {
    Some(match op {
        ast::BinaryOp::Equal => CompareOp::Eq,
        ast::BinaryOp::NotEqual => CompareOp::Ne,
        ast::BinaryOp::Less => CompareOp::Lt,
        ast::BinaryOp::LessOrEqual => CompareOp::Le,
        ast::BinaryOp::Greater => CompareOp::Gt,
        ast::BinaryOp::GreaterOrEqual => CompareOp::Ge,
        _ => return None,
    })
}
