//! What each operator takes and gives. A truth value is an `int`.

use pentad_bytecode::{self as bytecode, CompareOp, Op, Scalar};
use pentad_parser::ast::{self, BinaryOp, ExprKind, Operator, UnaryOp};
use pentad_parser::{Code, Diagnostic};

use super::{Butter, FLOAT, INT, STRING};
use crate::check::{
    Checker, ConversionRules, OperatorRules, arithmetic_op, bitwise_op, comparison_op, shift_op,
};
use crate::ir::{Build, Expr, Kind, Ty};

impl ConversionRules for Butter {
    fn convert(&self, c: &mut Checker, value: Expr, to: Ty) -> Result<Expr, Expr> {
        match (value.ty, to) {
            (Ty::Scalar(_), Ty::Scalar(_)) => Ok(value.convert(to)),
            (Ty::Null, _) if is_reference(to) => Ok(c.null_as(value, to)),

            _ => Err(value),
        }
    }

    fn condition(&self, c: &mut Checker, value: Expr) -> Expr {
        truth(c, value)
    }

    fn common_type(&self, _: &mut Checker, then: Ty, otherwise: Ty) -> Option<Ty> {
        common_type(then, otherwise)
    }
}

impl OperatorRules for Butter {
    fn unary(&self, c: &mut Checker, op: UnaryOp, operand: Expr) -> Option<Expr> {
        Some(match (op, operand.ty) {
            (UnaryOp::Negate, INT | FLOAT) => c.unary(bytecode::UnaryOp::Neg, operand),
            (UnaryOp::Not, INT | FLOAT) => c.not(truth(c, operand)).convert(INT),
            (UnaryOp::Delete, Ty::Null) => c.block(vec![operand]),
            (UnaryOp::Delete, Ty::Class(_) | Ty::Array(_)) => delete(c, operand),
            _ => return None,
        })
    }

    fn binary(&self, c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Option<Expr> {
        let test = match op {
            BinaryOp::AndThen => c.and_then(truth(c, left), truth(c, right)),
            BinaryOp::OrElse => c.or_else(truth(c, left), truth(c, right)),
            BinaryOp::EagerAnd => {
                c.arithmetic(bytecode::BinaryOp::And, truth(c, left), truth(c, right))
            }
            BinaryOp::EagerOr => {
                c.arithmetic(bytecode::BinaryOp::Or, truth(c, left), truth(c, right))
            }
            _ => {
                let [left, right] =
                    unify(c, left, right)?.map(|operand| c.null_as(operand, STRING));
                match (comparison_op(op), left.ty) {
                    (Some(op), INT | FLOAT) => c.compare(op, left, right),
                    (Some(CompareOp::Eq), _) => c.identical(left, right),
                    (Some(CompareOp::Ne), _) => c.not(c.identical(left, right)),
                    (None, INT) => {
                        return Some(c.arithmetic(
                            arithmetic_op(op).or(bitwise_op(op)).or(shift_op(op))?,
                            left,
                            right,
                        ));
                    }
                    (None, FLOAT) => return Some(c.arithmetic(arithmetic_op(op)?, left, right)),
                    _ => return None,
                }
            }
        };
        Some(test.convert(INT))
    }
}

pub(super) fn is_reference(ty: Ty) -> bool {
    ty == STRING || ty.is_reference()
}

pub(super) fn truth(c: &Checker, mut value: Expr) -> Expr {
    match (value.ty, &mut value.kind) {
        (_, Kind::Apply(Op::Convert(Scalar::Bool, _), test)) => test.remove(0),
        (Ty::Null, _) => c.null_as(value, Ty::BOOL),
        (ty @ Ty::Scalar(_), _) => c.compare(CompareOp::Ne, value, c.zero(ty)),
        (ty, _) => c.not(c.identical(value, c.zero(ty))),
    }
}

pub(super) fn common_type(left: Ty, right: Ty) -> Option<Ty> {
    match (left, right) {
        (a, b) if a == b => Some(a),
        (Ty::Scalar(_), Ty::Scalar(_)) => Some(FLOAT),
        (ty, Ty::Null) | (Ty::Null, ty) if is_reference(ty) => Some(ty),
        _ => None,
    }
}

/// Gives two operands their common type.
fn unify(c: &Checker, left: Expr, right: Expr) -> Option<[Expr; 2]> {
    let ty = common_type(left.ty, right.ty)?;
    Some([left, right].map(|operand| c.null_as(operand, ty).convert(ty)))
}

fn delete(c: &mut Checker, target: Expr) -> Expr {
    let mut steps = Vec::new();
    let target = c.save(target, &mut steps);
    if c.has_member(target.ty, "~") {
        let destructor = c.call_member(target.clone().into(), "~", Vec::new());
        let check = c.apply(Op::Check, [target.clone()], Ty::Void);
        steps.push(c.when(truth(c, target.clone()), c.block(vec![check, destructor])));
    }
    c.after(steps, c.apply(Op::Delete, [target], Ty::Void))
}

/// In C, `i = 1, 2` stores 1.
pub(super) fn warn_of_assigned_sequence(c: &mut Checker, expr: &ast::Expr) {
    if let ExprKind::Assign(_, target, value) = expr.kind
        && let ExprKind::Binary(Operator { kind: BinaryOp::Then, .. }, earlier, last) = value.kind
        && !value.is_parenthesised()
    {
        let warning = Diagnostic::new(
            Code::Surprising,
            last.span,
            "an assignment takes the last value of a sequence",
        );
        let warning = warning.here("this is what is assigned");
        c.report(c.with_groupings(warning, [value.span, target.span.to(earlier.span)]));
    }
}
