//! The engine keeps locals in registers and names the register as the operand. So an operand that
//! is a bare local is read when its operator or call runs, after the operands to its right: with `i`
//! at 1, `i + i++` is 3.

use index_vec::IndexVec;

use crate::ir::{Base, Expr, Kind, LocalId, Ty};

pub(super) fn read_locals_late(expr: &mut Expr, locals: &mut IndexVec<LocalId, Ty>) {
    expr.children_mut().for_each(|child| read_locals_late(child, locals));
    let (Kind::Apply(_, operands) | Kind::Call(_, operands)) = &mut expr.kind else { return };
    if !has_stale_read(operands) {
        return;
    }
    let mut steps = Vec::new();
    for operand in operands.iter_mut().filter(|operand| !operand.is_repeatable()) {
        let (ty, local) = (operand.ty, locals.push(operand.ty));
        steps.push(operand.take().stored_in(local));
        (operand.kind, operand.ty) = (Kind::Read(Base::Local(local).into()), ty);
    }
    let ty = expr.ty;
    *expr = expr
        .take()
        .wrap(ty, |operation| Kind::Sequence(steps.into_iter().chain([operation]).collect()));
}

/// Whether an operand is a bare local that a later one may assign.
pub(super) fn has_stale_read(operands: &mut [Expr]) -> bool {
    let mut read = Vec::new();
    operands.iter_mut().any(|operand| {
        read.extend(operand.read_local());
        let mut assigns_one =
            |inner: &Expr| inner.changed_local().is_some_and(|local| read.contains(&local));
        // An address that is itself an operand is used only by the call, once all have been read.
        !read.is_empty()
            && !matches!(operand.kind, Kind::Address(_))
            && operand.any(&mut assigns_one)
    })
}
