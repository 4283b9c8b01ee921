//! What each operator takes and gives.

use pentad_bytecode::{self as bytecode, CompareOp, Op};
use pentad_parser::ast::{BinaryOp, UnaryOp};
use pentad_parser::jflat::Dialect;
use pentad_parser::{Code, Diagnostic};

use super::{BOOL, CHAR, FLOAT, INT, JFlat, current_dialect};
use crate::check::{Checker, OperatorRules, arithmetic_op, comparison_op};
use crate::ir::{Build, Expr, Ty};

impl OperatorRules for JFlat {
    fn unary(&self, c: &mut Checker, op: UnaryOp, operand: Expr) -> Option<Expr> {
        if (op, operand.ty) == (UnaryOp::Delete, Ty::Null) {
            return Some(c.nothing());
        }
        let operand = c.null_as(operand, INT);
        match (op, operand.ty) {
            (UnaryOp::Negate, INT | FLOAT) => Some(c.unary(bytecode::UnaryOp::Neg, operand)),
            (UnaryOp::Not, BOOL | INT | FLOAT | CHAR) => Some(c.not(operand.convert(BOOL))),
            (UnaryOp::Delete, ty) if ty.is_reference() => {
                Some(c.apply(Op::Delete, [operand], Ty::Void))
            }
            _ => None,
        }
    }

    fn binary(&self, c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Option<Expr> {
        // `null` takes the other operand's type; with nothing to go by it is an `int`.
        let context = [left.ty, right.ty].into_iter().find(|&ty| ty != Ty::Null).unwrap_or(INT);
        if let Some(op) = arithmetic_op(op) {
            if (left.ty, right.ty, current_dialect(c)) == (INT, FLOAT, Dialect::JFlat)
                && left.constant() != Some(0.into())
            {
                let warning = Diagnostic::new(
                    Code::Surprising,
                    right.span(),
                    "this loses its fraction, because the left operand is an `int`",
                );
                let rewrite = format!(
                    "to keep it, write `1.0 * ({})` on the left; to drop it without a warning, add it to 0",
                    c.source_text(left.span())
                );
                c.report(
                    warning
                        .label(left.span(), "an `int`")
                        .here("converted to `int` first")
                        .help(rewrite),
                );
            }
            arithmetic(c, op, c.null_as(left, context), c.null_as(right, context))
        } else if let Some(op) = comparison_op(op) {
            comparison(c, op, c.null_as(left, context), c.null_as(right, context))
        } else {
            logical(c, op, c.null_as(left, BOOL), c.null_as(right, BOOL))
        }
    }
}

fn arithmetic(c: &Checker, op: bytecode::BinaryOp, left: Expr, right: Expr) -> Option<Expr> {
    let (computed_as, result) = match (left.ty, right.ty) {
        (INT, INT) => (INT, INT),
        (FLOAT, FLOAT | INT) => (FLOAT, FLOAT),
        // In JFlat the left operand decides, so `1 + 3.5` is 4.
        (INT, FLOAT) => match current_dialect(c) {
            Dialect::JFlat => (INT, INT),
            Dialect::Dice => (FLOAT, FLOAT),
        },
        (CHAR, CHAR | INT) | (INT, CHAR) => (INT, CHAR),
        _ => return None,
    };
    Some(c.arithmetic(op, left.convert(computed_as), right.convert(computed_as)).convert(result))
}

fn comparison(c: &mut Checker, op: CompareOp, left: Expr, right: Expr) -> Option<Expr> {
    let is_equality = matches!(op, CompareOp::Eq | CompareOp::Ne);
    let compared_as = match (left.ty, right.ty) {
        (INT | CHAR, INT | CHAR) => INT,
        (INT | FLOAT, INT | FLOAT) => FLOAT,
        (BOOL, BOOL) if is_equality => BOOL,
        (a, b) if is_equality && a.is_reference() && (c.converts(a, b) || c.converts(b, a)) => {
            if let Some(literal) = [&left, &right].into_iter().find(|it| is_text_literal(c, it)) {
                let message = "this compares addresses, not characters";
                let warning = Diagnostic::new(Code::Surprising, literal.span(), message);
                let help = "compare the characters one by one, in a loop";
                c.report(warning.here("no other array is this one").help(help));
            }
            let same = c.identical(left, right);
            return Some(if op == CompareOp::Eq { same } else { c.not(same) });
        }
        _ => return None,
    };
    Some(c.compare(op, left.convert(compared_as), right.convert(compared_as)))
}

fn is_text_literal(c: &Checker, value: &Expr) -> bool {
    matches!(value.ty, Ty::Array(_)) && c.source_text(value.span()).starts_with('"')
}

fn logical(c: &Checker, op: BinaryOp, left: Expr, right: Expr) -> Option<Expr> {
    match op {
        _ if (left.ty, right.ty) != (BOOL, BOOL) => None,
        BinaryOp::AndThen => Some(c.and_then(left, right)),
        BinaryOp::OrElse => Some(c.or_else(left, right)),
        BinaryOp::EagerAnd => Some(c.arithmetic(bytecode::BinaryOp::And, left, right)),
        BinaryOp::EagerOr => Some(c.arithmetic(bytecode::BinaryOp::Or, left, right)),
        _ => None,
    }
}

pub(super) fn hint(c: &Checker, op: BinaryOp, left: Ty, right: Ty) -> Option<&'static str> {
    let is_text = |ty| c.types().element(ty) == Some(CHAR);
    let is_logical = arithmetic_op(op).is_none() && comparison_op(op).is_none();
    Some(match (left, right) {
        _ if is_logical => "both operands must be `bool`; to test a number, compare it: `x != 0`",
        _ if op == BinaryOp::Add && (is_text(left) || is_text(right)) => {
            "`+` does not join strings; pass the parts to `print` one by one, or use `String.concat`"
        }
        (CHAR, FLOAT) | (FLOAT, CHAR) => {
            "`char` never meets `float`; store the `char` in an `int` first"
        }
        (BOOL, INT | FLOAT) if comparison_op(op).is_some() => {
            "comparisons do not chain; write `a < b and b < c`"
        }
        _ => return None,
    })
}
