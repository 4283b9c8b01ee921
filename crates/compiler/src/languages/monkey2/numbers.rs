//! Numeric types: balancing, conversion, and literals that keep their full value.

use pentad_bytecode::{CompareOp, Op, Scalar, UnaryOp};

use super::{BOOL, INT};
use crate::check::Checker;
use crate::ir::{Build, Expr, Kind, Ty};
use crate::optimise::{fold, fold_root};

pub(super) fn is_numeric(ty: Ty) -> bool {
    ty.scalar().is_some() && ty != BOOL
}

pub(super) fn is_integral(ty: Ty) -> bool {
    is_numeric(ty) && !matches!(ty, Ty::F32 | Ty::F64)
}

pub(super) fn is_unsigned(ty: Ty) -> bool {
    matches!(ty.scalar(), Some(Scalar::U8 | Scalar::U16 | Scalar::U32 | Scalar::U64))
}

/// The type that an operator computes in, given two numeric or `Bool` operands.
pub(super) fn balance(left: Ty, right: Ty) -> Ty {
    let narrow = if is_unsigned(left) || is_unsigned(right) { Ty::U32 } else { INT };
    [Ty::F64, Ty::F32, Ty::U64, Ty::I64]
        .into_iter()
        .find(|&wide| left == wide || right == wide)
        .unwrap_or(narrow)
}

/// A literal without a suffix: a 64-bit constant, under a conversion to `Int` or `Float` that is not
/// folded yet. Every other conversion of a constant is folded at once, so the shape is unmistakable.
pub(super) fn bare(wide: Expr) -> Expr {
    let own_type = if wide.ty == Ty::F64 { Ty::F32 } else { INT };
    let fits =
        own_type == INT && wide.constant().is_some_and(|it| i32::try_from(it.get::<i64>()).is_ok());
    let mut literal = wide.convert(own_type);
    if fits {
        fold_root(&mut literal);
    }
    literal
}

/// A bare literal's full value, or else the value as it is.
pub(super) fn in_full(mut value: Expr) -> Expr {
    match &mut value.kind {
        Kind::Apply(Op::Convert(..), operands) if operands[0].constant().is_some() => {
            operands.remove(0)
        }
        _ => value,
    }
}

pub(super) fn negate(c: &Checker, value: Expr) -> Expr {
    let ty = value.ty;
    let value = in_full(value);
    let is_bare = value.ty != ty;
    let computed_as = balance(value.ty, value.ty);
    let mut negated = c.unary(UnaryOp::Neg, step(value, computed_as));
    fold_root(&mut negated);
    if is_bare { bare(negated) } else { step(negated, ty) }
}

/// One conversion instruction, or its result.
pub(super) fn step(value: Expr, to: Ty) -> Expr {
    if value.ty == to {
        return value;
    }
    let mut converted = value.convert(to);
    fold_root(&mut converted);
    converted
}

/// A real saturates to 64 bits, and only then wraps.
pub(super) fn convert(c: &mut Checker, value: Expr, to: Ty) -> Expr {
    let value = in_full(value);
    if is_integral(value.ty) || value.ty == BOOL || !is_integral(to) {
        return step(value, to);
    } else if to != Ty::U64 {
        return step(step(value, Ty::I64), to);
    }
    let mut steps = Vec::new();
    let real = c.hold(value, &mut steps);
    let is_negative = c.compare(CompareOp::Lt, real.clone(), c.zero(real.ty));
    let mut converted =
        c.choose(is_negative, real.clone().convert(Ty::I64).convert(to), real.convert(to));
    fold(&mut converted);
    c.after(steps, converted)
}
