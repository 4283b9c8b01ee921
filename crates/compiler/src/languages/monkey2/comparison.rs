//! The six comparisons and `<=>`, where the left operand has no method of that very name.

use pentad_bytecode::{CompareOp, Op};

use super::conversions::unify;
use super::numbers::{balance, is_numeric};
use super::operators::overloads;
use super::{BOOL, INT, Monkey2, STRING, arrays};
use crate::check::Checker;
use crate::ir::{Build, Expr, Ty};

/// A number as an operand of an instruction.
fn widened(number: Expr) -> Expr {
    let ty = balance(number.ty, number.ty);
    number.convert(ty)
}

/// Whether the type has a `<=>` that comparisons can be derived from.
fn has_order(c: &mut Checker, ty: Ty) -> bool {
    overloads(c, ty, "<=>")
        && c.methods_named(ty, "<=>")
            .into_iter()
            .any(|it| !c.ast(it).generics.params.is_empty() || is_numeric(c.signature(it).result))
}

impl Monkey2 {
    pub(super) fn comparison(
        &self,
        c: &mut Checker,
        op: CompareOp,
        left: Expr,
        right: Expr,
    ) -> Option<Expr> {
        let is_equality = matches!(op, CompareOp::Eq | CompareOp::Ne);
        if has_order(c, left.ty) {
            let order = c.call_member(left.into(), "<=>", vec![right]);
            if order.is_error() {
                return Some(order);
            }
            let order = is_numeric(order.ty).then(|| widened(order))?;
            return Some(c.compare(op, order.clone(), c.zero(order.ty)));
        } else if (left.ty, right.ty) == (BOOL, BOOL) && is_equality {
            return Some(c.compare(op, left, right));
        }
        let [left, right] = unify(c, left, right)?.map(|operand| self.compared_part(c, operand));
        let is_same = match left.ty {
            Ty::Error => return Some(left),
            Ty::Scalar(_) => return Some(c.compare(op, widened(left), widened(right))),
            Ty::Class(_) | Ty::Array(_) if is_equality => c.identical(left, right),
            Ty::Function(_) if is_equality => c.apply(Op::SameFunction, [left, right], BOOL),
            _ => {
                let order = self.order(c, left, right);
                return Some(c.compare(op, order, c.constant(0)));
            }
        };
        Some(if op == CompareOp::Eq { is_same } else { c.not(is_same) })
    }

    pub(super) fn three_way(&self, c: &mut Checker, left: Expr, right: Expr) -> Option<Expr> {
        let [left, right] = unify(c, left, right)?;
        Some(self.order(c, left, right))
    }

    /// An enum's number, or the elements of an array of several dimensions.
    fn compared_part(&self, c: &mut Checker, value: Expr) -> Expr {
        if self.is_enum(value.ty) { value.retyped(INT) } else { arrays::flatten(c, value) }
    }

    /// -1, 0 or 1, for two values of one type.
    fn order(&self, c: &mut Checker, left: Expr, right: Expr) -> Expr {
        let [left, right] = [left, right].map(|operand| self.compared_part(c, operand));
        match left.ty {
            Ty::Scalar(_) => c.three_way(widened(left), widened(right)),
            STRING => c.apply(Op::StrCompare, [left, right], INT),
            Ty::Class(_) | Ty::Array(_) => c.apply(Op::RefOrder, [left, right], INT),
            Ty::Pointer(_) => {
                c.three_way(c.apply(Op::PointerDiff, [left, right], INT), c.constant(0))
            }
            Ty::Function(_) => {
                let mut steps = Vec::new();
                let both = [left, right].map(|function| c.save(function, &mut steps));
                let is_same = c.apply(Op::SameFunction, both.clone(), BOOL);
                c.after(steps, c.choose(is_same, c.constant(0), c.apply(Op::RefOrder, both, INT)))
            }
            ty @ Ty::Struct(_) if has_order(c, ty) => {
                match c.call_member(left.into(), "<=>", vec![right]) {
                    order if is_numeric(order.ty) => self.order(c, order.clone(), c.zero(order.ty)),
                    _ => c.constant(0),
                }
            }
            Ty::Struct(_) => self.order_by_fields(c, left, right),
            // An error in the type has been reported.
            _ => c.constant(0),
        }
    }

    fn order_by_fields(&self, c: &mut Checker, left: Expr, right: Expr) -> Expr {
        let mut steps = Vec::new();
        let [left, right] = [left, right].map(|whole| c.unpack(whole, &mut steps));
        let mut orders: Vec<Expr> =
            left.into_iter().zip(right).map(|(a, b)| self.order(c, a, b)).collect();
        let last = orders.pop().unwrap_or(c.constant(0));
        let order = orders.into_iter().rfold(last, |rest, order| {
            let mut steps = Vec::new();
            let order = c.save(order, &mut steps);
            c.after(
                steps,
                c.choose(c.compare(CompareOp::Eq, order.clone(), c.constant(0)), rest, order),
            )
        });
        c.after(steps, order)
    }
}
