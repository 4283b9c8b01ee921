//! Operators on constants. The engine always folds them, and not by its run-time rules, so this is
//! part of the language rather than an optimisation.

use pentad_bytecode::{self as bytecode, CompareOp, Op, Scalar, Value};
use pentad_parser::ast::BinaryOp;
use pentad_parser::{Code, Diagnostic};

use super::types::*;
use super::verdict;
use crate::check::{Checker, arithmetic_op, bitwise_op, comparison_op};
use crate::ir::{Build, Callee, Expr, Kind, Ty};
use crate::optimise::{fold, fold_root};

/// The node, folded if its operands are constant.
pub(super) fn folded(mut node: Expr) -> Expr {
    fold_root(&mut node);
    node
}

/// A small tree, folded throughout if its leaves are constant.
pub(super) fn folded_if(are_constant: bool, mut tree: Expr) -> Expr {
    if are_constant {
        fold(&mut tree);
    }
    tree
}

/// Folds a numeric operator that the run-time rules have accepted, and that would give `at_run_time`.
pub(super) fn binary(c: &mut Checker, op: BinaryOp, a: Value, b: Value, at_run_time: Expr) -> Expr {
    let real = |value: Value| value.convert(Scalar::F64);
    // Integers are read as `int` whatever their type.
    let common = if a.ty().is_float() || b.ty().is_float() { Scalar::F64 } else { Scalar::I32 };
    let (x, y) = (a.convert(common), b.convert(common));
    let at_run_time = folded_if(true, at_run_time);

    let result = if let Some(op) = comparison_op(op) {
        Value::from(x.compare(op, y)).convert(Scalar::I32)
    } else if op == BinaryOp::ThreeWay {
        let [greater, less] =
            [CompareOp::Gt, CompareOp::Lt].map(|op| i32::from(real(a).compare(op, real(b))));
        (greater - less).into()
    } else if let Some(op) = arithmetic_op(op).or(bitwise_op(op)) {
        let divides_by_zero = matches!(op, bytecode::BinaryOp::Div | bytecode::BinaryOp::Rem)
            && real(b).get::<f64>() == 0.0;
        match x.binary(op, y).filter(|_| !divides_by_zero) {
            Some(result) => result,
            None => {
                return c.fail(Diagnostic::new(Code::ConstantFault, c.span(), "division by zero"));
            }
        }
    } else if op == BinaryOp::Power {
        return at_run_time;
    } else {
        at_run_time.constant().expect("its operands are constant").convert(Scalar::I32)
    };
    instead_of(c, result, &at_run_time)
}

/// The folded result, with a warning if variables would have given another.
pub(super) fn instead_of(c: &mut Checker, result: Value, at_run_time: &Expr) -> Expr {
    let number = |value: Value| value.convert(Scalar::F64).get::<f64>();
    if let Some(other) =
        at_run_time.constant().filter(|&other| (number(other) - number(result)).abs() > 0.0)
    {
        let message = format!(
            "the engine folds this to {}, though variables would give {}",
            number(result),
            number(other)
        );
        let help = match other.ty() {
            Scalar::F64 => "for the run-time result, write `a - floor(a / b) * b`",
            _ => {
                "constants are folded as `int`; for unsigned arithmetic, put an operand in a `uint` variable"
            }
        };
        c.report(Diagnostic::new(Code::FoldedDifferently, c.span(), message).help(help));
    }
    c.constant(result)
}

/// Whether the engine takes this for a constant, though we may compute it later.
pub(super) fn is_constant(c: &Checker, value: &Expr) -> bool {
    match &value.kind {
        Kind::Tuple(parts) => parts.iter().all(|part| is_constant(c, part)),
        Kind::Function(_) | Kind::Closure(..) => true,
        Kind::Apply(Op::ToAny, operands) => is_constant(c, &operands[0]),
        // A colour, a font or a translation that is given by name.
        Kind::Call(Callee::Function(callee), arguments) => {
            let names_it = matches!(&arguments[..], [name] if name.is_fixed());
            names_it && value.ty != STRING && c.is_helper(*callee)
        }
        _ => value.is_fixed(),
    }
}

pub(super) fn enumerator(c: &mut Checker, value: Expr) -> Expr {
    if matches!(value.ty, DOUBLE | BOOL) && value.constant().is_some() {
        let message = format!("a member of an enum is an integer, not {}", c.show(value.ty));
        verdict::refuse(c, Diagnostic::new(Code::Mismatch, value.span(), message));
    }
    let value = c.coerce(value, INT);
    if value.is_error() { value } else { named_constant(c, value) }
}

pub(super) fn named_constant(c: &mut Checker, value: Expr) -> Expr {
    let problem = match (value.ty, value.constant()) {
        (STRING, _) if c.string_constant(&value).is_some() => return value,
        (DOUBLE, Some(_)) => return value,
        (COLOR, Some(_)) => return value.retyped(INT),
        (ty @ Ty::Scalar(_), Some(constant)) if ty != BOOL => {
            return instead_of(c, constant.convert(Scalar::I32), &value);
        }
        (INT | UINT | DOUBLE | STRING, _) => "this is not constant".into(),
        (ty, _) => {
            format!("a constant is an integer, a `double` or a `String`, not {}", c.show(ty))
        }
    };
    c.fail(Diagnostic::new(Code::NotConstant, value.span(), problem))
}
