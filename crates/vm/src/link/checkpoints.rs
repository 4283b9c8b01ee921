//! Finds where straight code must look at the clock.
//!
//! Only calls and backward jumps are sure to cost fuel, and the clock is read when fuel runs low. So
//! no path between two of those may be long, unless it has a checkpoint.

use index_vec::{IndexVec, index_vec};
use pentad_bytecode::{BinaryOp, Function, Op, OpId, UnaryOp};

/// The most that may run without a checkpoint, in units of the simplest instruction.
const MAX_FREE_RUN: u16 = 640;

/// Whether each instruction must have a checkpoint before it.
pub(crate) fn checkpoints(function: &Function) -> IndexVec<OpId, bool> {
    let mut longest_arrival: IndexVec<OpId, u16> = index_vec![0; function.code.len()];
    let mut run = 0;
    let is_due = |(at, &(mut op)): (usize, &Op)| {
        run = longest_arrival[at].max(run);
        let is_due = run >= MAX_FREE_RUN;
        run = match op {
            Op::Call(_) | Op::CallMethod(_) | Op::CallValue(_) | Op::CallNative(_) => 0,
            _ if is_due => weight(op),
            _ => run + weight(op),
        };
        if let Some(&mut to) = op.target_mut() {
            longest_arrival[to] = longest_arrival[to].max(run);
        }
        if !op.falls_through() {
            run = 0;
        }
        is_due
    };
    function.code.iter().enumerate().map(is_due).collect()
}

fn weight(op: Op) -> u16 {
    match op {
        // Its time grows with the difference of the exponents.
        Op::Binary(BinaryOp::Rem, ty) if ty.is_float() => MAX_FREE_RUN / 8,
        Op::Unary(UnaryOp::Neg | UnaryOp::Complement | UnaryOp::Not, _) => 1,
        Op::Unary(..) | Op::Binary(BinaryOp::Pow | BinaryOp::Atan2, _) => 8,
        Op::TableNew | Op::TableCopy | Op::TableKeys => 8,
        _ => 1,
    }
}
