//! Operators: typed instructions where the operands' types are proved, and dynamic ones elsewhere.

use pentad_bytecode::{self as bytecode, CompareOp, Op, Scalar};
use pentad_parser::ast::{self, BinaryOp, ExprKind, Operator, UnaryOp};
use pentad_parser::{Code, Diagnostic};

use super::{ANY, BOOLEAN, DOUBLE, INTEGER, Joao, STRING, helper, pitfalls, raise};
use crate::check::{Checker, OperatorRules, arithmetic_op, bitwise_op, comparison_op, shift_op};
use crate::ir::{Build, Dynamic, Expr, Kind, Ty};
use crate::optimise::fold;

impl OperatorRules for Joao {
    fn unary(&self, c: &mut Checker, op: UnaryOp, operand: Expr) -> Option<Expr> {
        Some(unary(c, op, operand))
    }

    fn binary(&self, c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Option<Expr> {
        Some(binary(c, op, left, right))
    }
}

fn is_whole(ty: Ty) -> bool {
    matches!(ty, INTEGER | BOOLEAN)
}

fn is_numeric(ty: Ty) -> bool {
    is_whole(ty) || ty == DOUBLE
}

fn is_logical(op: BinaryOp) -> bool {
    matches!(op, BinaryOp::EagerAnd | BinaryOp::EagerOr | BinaryOp::EagerXor)
}

fn is_division(op: BinaryOp) -> bool {
    matches!(op, BinaryOp::Divide | BinaryOp::FloorDivide | BinaryOp::Remainder)
}

/// The type of the result, if there is one.
pub(super) fn binary_type(op: BinaryOp, left: Ty, right: Ty) -> Ty {
    match op {
        BinaryOp::Concatenate => STRING,
        _ if is_logical(op) || comparison_op(op).is_some() => BOOLEAN,
        _ if bitwise_op(op).or(shift_op(op)).is_some() || (is_whole(left) && is_whole(right)) => {
            INTEGER
        }
        _ if left == DOUBLE || right == DOUBLE => DOUBLE,
        _ => ANY,
    }
}

pub(super) fn unary_type(op: UnaryOp, operand: Ty) -> Ty {
    match (op, operand) {
        (UnaryOp::Not, _) => BOOLEAN,
        (UnaryOp::Length, _) => INTEGER,
        (_, INTEGER | DOUBLE) => operand,
        _ => ANY,
    }
}

/// Whether skipping it would change nothing: it has no effect, and cannot fail.
pub(super) fn is_inert(expr: &mut Expr) -> bool {
    use bytecode::BinaryOp::{Div, Rem};
    !expr.any(&mut |part| match part.kind {
        Kind::Apply(Op::Binary(Div | Rem, ty), _) => !ty.is_float(),
        Kind::Apply(op, _) => !matches!(
            op,
            Op::Binary(..)
                | Op::Compare(..)
                | Op::Unary(..)
                | Op::Convert(..)
                | Op::ToAny
                | Op::AnyTruth
                | Op::AnyIsEmpty
                | Op::StrCompare
        ),
        Kind::If(_) => false,
        _ => !part.is_repeatable(),
    })
}

/// An operand for a dynamic instruction, which takes two kinds of number as they are.
pub(super) fn dynamic_operand(c: &Checker, value: Expr) -> Expr {
    if matches!(value.ty, INTEGER | DOUBLE) { value } else { c.to_any(value) }
}

fn dynamic_operands(c: &Checker, left: Expr, right: Expr) -> Vec<Expr> {
    let right = dynamic_operand(c, right);
    vec![if right.ty == ANY { dynamic_operand(c, left) } else { c.to_any(left) }, right]
}

pub(super) fn truth(c: &Checker, value: Expr) -> Expr {
    match value.ty {
        BOOLEAN => value,
        ANY => c.apply(Op::AnyTruth, [value], BOOLEAN),
        ty => c.after(vec![value], c.constant(ty != Ty::Null)),
    }
}

/// A numeric value as a `to`. The prelude's `fallback` converts or refuses what is not plainly one.
pub(super) fn number(c: &mut Checker, value: Expr, to: Scalar, fallback: &str) -> Expr {
    if is_whole(value.ty) || value.ty == Ty::Scalar(to) {
        return value.convert(Ty::Scalar(to));
    }
    c.dynamic(Dynamic::Number(to), fallback, vec![c.to_any(value)])
}

pub(super) fn unary(c: &mut Checker, op: UnaryOp, operand: Expr) -> Expr {
    match (op, operand.ty) {
        (UnaryOp::Not, _) => c.not(truth(c, operand)),
        (UnaryOp::Length, STRING) => c.apply(Op::StrLen, [operand], Ty::I32).convert(INTEGER),
        (UnaryOp::Length, _) => helper(c, "#length", [operand]),
        (UnaryOp::Negate, INTEGER | DOUBLE) => c.unary(bytecode::UnaryOp::Neg, operand),
        (UnaryOp::Negate, _) => helper(c, "#negate", [operand]),
        (_, INTEGER) => c.unary(bytecode::UnaryOp::Complement, operand),
        (_, DOUBLE) => helper(c, "#flipped", [operand]),
        _ => helper(c, "#complement", [operand]),
    }
}

/// A literal, or an operation on literals that the language's own compiler performs.
fn is_folded(mut expr: &ast::Expr) -> bool {
    while let ExprKind::Binary(op, left, right) = expr.kind {
        if op.kind == BinaryOp::Power || !is_folded(right) {
            return false;
        }
        expr = left;
    }
    matches!(expr.kind, ExprKind::Literal(_))
}

/// Why an operation on these constants would fail.
fn fault(c: &Checker, op: BinaryOp, left: Ty, right: &Expr) -> Option<String> {
    let are = |test: fn(Ty) -> bool| test(left) && test(right.ty);
    let fits = match op {
        BinaryOp::Equal | BinaryOp::NotEqual => true,
        BinaryOp::Concatenate => are(|ty| is_numeric(ty) || ty == STRING),
        _ => {
            is_logical(op)
                || are(is_numeric)
                || (comparison_op(op).is_some() && are(|ty| ty == STRING))
        }
    };
    if !fits {
        return Some(format!(
            "this operator cannot take {} and {}",
            c.show(left),
            c.show(right.ty)
        ));
    }
    let minds_zero =
        (is_division(op) && are(is_whole)) || (op == BinaryOp::Remainder && right.ty == BOOLEAN);
    (minds_zero && right.constant().is_some_and(|divisor| divisor.bits() == 0))
        .then(|| "division by zero".into())
}

pub(super) fn written_binary<'a>(
    c: &mut Checker<'a>,
    op: Operator<BinaryOp>,
    written_left: &ast::Expr<'a>,
    written_right: &ast::Expr<'a>,
) -> Expr {
    if let (
        BinaryOp::EagerAnd,
        ExprKind::Binary(Operator { kind: BinaryOp::EagerOr, .. }, _, middle),
    ) = (op.kind, written_left.kind)
        && !written_left.is_parenthesised()
    {
        let warning = Diagnostic::new(Code::Surprising, op.span, "`&&` binds no tighter than `||`");
        let warning = warning.label(written_left.span, "all of this is its left operand");
        c.report(
            c.with_groupings(warning, [written_left.span, middle.span.to(written_right.span)]),
        );
    }
    pitfalls::check_binary(c, op, written_left, written_right);
    let (left, mut right) = (c.value(written_left), c.value(written_right));
    if left.is_error() || right.is_error() {
        return c.poison();
    } else if is_division(op.kind) {
        fold(&mut right);
    }
    match fault(c, op.kind, left.ty, &right) {
        Some(message)
            if op.kind != BinaryOp::Power
                && is_folded(written_right)
                && is_folded(written_left) =>
        {
            c.fail(
                Diagnostic::new(Code::ConstantFault, op.span, message)
                    .here("both operands are constants, so this is done now"),
            )
        }
        _ => binary(c, op.kind, left, right),
    }
}

pub(super) fn binary(c: &mut Checker, op: BinaryOp, left: Expr, mut right: Expr) -> Expr {
    if let Some(op) = comparison_op(op) {
        return comparison(c, op, left, right);
    } else if is_logical(op) {
        let (left, mut right) = (truth(c, left), truth(c, right));
        return match op {
            BinaryOp::EagerAnd if is_inert(&mut right) => c.and_then(left, right),
            BinaryOp::EagerOr if is_inert(&mut right) => c.or_else(left, right),
            BinaryOp::EagerAnd => c.arithmetic(bytecode::BinaryOp::And, left, right),
            BinaryOp::EagerOr => c.arithmetic(bytecode::BinaryOp::Or, left, right),
            _ => c.arithmetic(bytecode::BinaryOp::Xor, left, right),
        };
    }
    let ty = binary_type(op, left.ty, right.ty);
    if ty == ANY {
        return dynamic_arithmetic(c, op, left, right);
    }
    // Both operands run before either is refused.
    let (mut steps, mut left) = (Vec::new(), left);
    if !(is_numeric(left.ty) || left.ty == ty || is_inert(&mut right)) {
        (left, right) = (c.hold(left, &mut steps), c.hold(right, &mut steps));
    }
    let result = match ty {
        STRING => {
            let parts = [left, right].map(|part| joinable(c, part));
            c.apply(Op::StrConcat, parts, STRING)
        }
        DOUBLE => double_arithmetic(c, op, left, right),
        _ => whole_arithmetic(c, op, left, right),
    };
    c.after(steps, result)
}

fn joinable(c: &mut Checker, part: Expr) -> Expr {
    match part.ty {
        STRING => part,
        INTEGER | BOOLEAN => helper(c, "#integerText", [part]),
        DOUBLE => helper(c, "#doubleText", [part]),
        _ => helper(c, "#joinable", [part]),
    }
}

fn dynamic_arithmetic(c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Expr {
    let fallback = match op {
        BinaryOp::Add => "#add",
        BinaryOp::Subtract => "#subtract",
        BinaryOp::Multiply => "#multiply",
        BinaryOp::Divide => "#divide",
        BinaryOp::Remainder => "#remainder",
        BinaryOp::FloorDivide => "#floorDivide",
        _ => "#power",
    };
    match arithmetic_op(op) {
        Some(op) => c.dynamic(Dynamic::Binary(op), fallback, dynamic_operands(c, left, right)),
        None => helper(c, fallback, [left, right]),
    }
}

fn double_arithmetic(c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Expr {
    let left = number(c, left, Scalar::F64, "#real");
    let right = match (op, right.ty) {
        (BinaryOp::Remainder, BOOLEAN | ANY) => number(c, c.to_any(right), Scalar::F64, "#modulus"),
        _ => number(c, right, Scalar::F64, "#real"),
    };
    match op {
        BinaryOp::Remainder => helper(c, "#doubleRemainder", [left, right]),
        BinaryOp::FloorDivide => {
            c.unary(bytecode::UnaryOp::Floor, c.arithmetic(bytecode::BinaryOp::Div, left, right))
        }
        _ => c.arithmetic(arithmetic_op(op).unwrap_or(bytecode::BinaryOp::Pow), left, right),
    }
}

fn whole_arithmetic(c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Expr {
    let fallback = if shift_op(op).is_some() { "#truncated" } else { "#bits" };
    let [left, right] = [left, right].map(|operand| match operand.ty {
        DOUBLE if shift_op(op).is_some() => operand.convert(INTEGER),
        _ => number(c, operand, Scalar::I64, fallback),
    });
    if op == BinaryOp::Power {
        return helper(c, "#wholePower", [left, right]);
    } else if is_division(op) && right.constant().is_none_or(|divisor| divisor.bits() == 0) {
        let mut steps = Vec::new();
        let [dividend, divisor] = [left, right].map(|operand| c.hold(operand, &mut steps));
        let refusal = raise(c, 3, "division by zero", Ty::Void);
        steps.push(c.when(c.compare(CompareOp::Eq, divisor.clone(), c.zero(INTEGER)), refusal));
        return c.after(
            steps,
            c.arithmetic(arithmetic_op(op).unwrap_or(bytecode::BinaryOp::Div), dividend, divisor),
        );
    }
    c.arithmetic(
        arithmetic_op(op).or(bitwise_op(op)).or(shift_op(op)).unwrap_or(bytecode::BinaryOp::Div),
        left,
        right,
    )
}

fn comparison(c: &mut Checker, op: CompareOp, left: Expr, right: Expr) -> Expr {
    let is_null = |it: &Expr| it.ty == Ty::Null && it.is_fixed();
    let fallback = match op {
        _ if is_numeric(left.ty) && is_numeric(right.ty) => {
            let ty = binary_type(BinaryOp::Add, left.ty, right.ty);
            return c.compare(op, left.convert(ty), right.convert(ty));
        }
        _ if (left.ty, right.ty) == (STRING, STRING) => return c.compare_strings(op, left, right),
        CompareOp::Eq | CompareOp::Ne if is_null(&left) || is_null(&right) => {
            let is_empty = c.apply(
                Op::AnyIsEmpty,
                [c.to_any(if is_null(&left) { right } else { left })],
                BOOLEAN,
            );
            return if op == CompareOp::Eq { is_empty } else { c.not(is_empty) };
        }
        CompareOp::Eq => "#equal",
        CompareOp::Ne => "#unequal",
        CompareOp::Lt => "#less",
        CompareOp::Le => "#lessOrEqual",
        CompareOp::Gt => "#greater",
        CompareOp::Ge => "#greaterOrEqual",
    };
    c.dynamic(Dynamic::Compare(op), fallback, dynamic_operands(c, left, right))
}
