//! Computes at compile time what the VM would compute at run time, with the VM's own arithmetic.
//! An operation that would trap is left for the VM to trap on.

use pentad_bytecode::{Op, Value};

use crate::ir::{Expr, Kind, Ty};

pub(crate) fn fold(expr: &mut Expr) {
    expr.walk(&mut fold_root);
}

/// Folds one node, whose operands are as folded as they will be.
pub(crate) fn fold_root(expr: &mut Expr) {
    match &mut expr.kind {
        Kind::Apply(op, operands) => {
            if let Some(value) = evaluate(*op, operands) {
                expr.kind = Kind::Const(value);
            }
        }
        // A statement's arms may hold labels, so those are left for the emitter to prune.
        Kind::If(parts) if expr.ty != Ty::Void => {
            let [condition, then, otherwise] = &mut **parts;
            if let Some(condition) = condition.constant() {
                *expr =
                    if condition.get() { then.take() } else { otherwise.take() }.retyped(expr.ty);
            }
        }
        _ => {}
    }
}

fn evaluate(op: Op, operands: &[Expr]) -> Option<Value> {
    let operand = |position: usize| operands.get(position)?.constant();
    match op {
        Op::Convert(_, to) => Some(operand(0)?.convert(to)),
        Op::Unary(op, _) => Some(operand(0)?.unary(op)),
        Op::Binary(op, _) => operand(0)?.binary(op, operand(1)?),
        Op::Compare(op, _) => Some(operand(0)?.compare(op, operand(1)?).into()),
        _ => None,
    }
}
