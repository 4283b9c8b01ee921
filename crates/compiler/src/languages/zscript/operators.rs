//! What each operator does at run time. `vectors` has the vector forms, `folding` the constant ones.

use pentad_bytecode::{BinaryOp as Instruction, CompareOp, Op, Scalar, UnaryOp as Unary};
use pentad_parser::ast::{BinaryOp, UnaryOp, Version};

use super::conversions::character;
use super::folding::{self, folded};
use super::numbers::{is_shift, nearly_equal};
use super::types::*;
use super::{ZScript, vectors, verdict, warnings};
use crate::check::{Checker, OperatorRules, arithmetic_op, bitwise_op, comparison_op};
use crate::ir::{Build, Expr, Ty};

impl OperatorRules for ZScript {
    fn unary(&self, c: &mut Checker, op: UnaryOp, operand: Expr) -> Option<Expr> {
        if op == UnaryOp::Not {
            self.note_negation(c, &operand);
            let condition = self.truth(c, operand).ok()?;
            return Some(folded(c.not(condition)));
        } else if vector_size(operand.ty).is_some() {
            return vectors::unary(c, op, operand);
        } else if operand.ty == QUAT {
            return Some(vectors::unary(c, op, operand.retyped(VECTOR4))?.retyped(QUAT));
        }
        let ty = match Number::of(operand.ty)? {
            Number::Int | Number::Small => INT,
            Number::Uint => UINT,
            Number::Double => DOUBLE,
        };
        let operand = self.number(c, operand, ty);
        Some(match op {
            UnaryOp::Plus => operand,
            UnaryOp::Complement if ty != DOUBLE => {
                let result = folded(c.unary(Unary::Complement, operand));
                self.note_resigning(c, INT, &result);
                result
            }
            UnaryOp::Negate => match folded(c.unary(Unary::Neg, operand)) {
                negated if ty == UINT && negated.constant().is_some() => {
                    folding::instead_of(c, negated.constant()?.convert(Scalar::I32), &negated)
                }
                negated => warnings::negative_zero(c, negated),
            },
            _ => return None,
        })
    }

    fn binary(&self, c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Option<Expr> {
        let is_number = |operand: &Expr| Number::of(operand.ty).is_some();
        match op {
            BinaryOp::Concatenate => self.concatenate(c, left, right),
            BinaryOp::AndThen | BinaryOp::OrElse => self.logical(c, op, left, right),
            BinaryOp::Is => self.is(c, left, right),
            _ if left.ty == QUAT || right.ty == QUAT => {
                self.quaternion_operator(c, op, left, right)
            }
            _ if self.is_engine_operation(c, op, &left, &right) => {
                self.engine_operator(c, op, left, right)
            }
            _ if vector_size(left.ty).or(vector_size(right.ty)).is_some() => {
                self.vector_operator(c, op, left, right)
            }
            _ if is_number(&left) && is_number(&right) => self.numeric(c, op, left, right),
            BinaryOp::NearlyEqual if (left.ty, right.ty) == (STRING, STRING) => {
                let order = c.call_library_method("comparenocase", [left, right]);
                Some(c.compare(CompareOp::Eq, order, c.constant(0)))
            }
            // Facing a number, a one-character constant stands for its code.
            _ if comparison_op(op).is_some() && is_number(&left) => {
                self.numeric(c, op, left, character(c, &right)?)
            }
            _ if comparison_op(op).is_some() && is_number(&right) => {
                self.numeric(c, op, character(c, &left)?, right)
            }
            _ => self.comparison(c, comparison_op(op)?, left, right),
        }
    }

    fn compound(&self, c: &mut Checker, op: BinaryOp, current: Expr, right: Expr) -> Option<Expr> {
        let is_allowed = current.ty != BOOL || (right.ty == BOOL && bitwise_op(op).is_some());
        is_allowed.then(|| self.binary(c, op, current, right))?
    }

    fn assign_aggregate(&self, c: &mut Checker, target: Expr, value: Expr) -> Expr {
        self.copy_aggregate(c, target, value)
    }
}

impl ZScript {
    /// The type that two numeric operands are converted to.
    fn balance(&self, c: &Checker, left: Ty, right: Ty) -> Option<Ty> {
        use Number::*;
        Some(match (Number::of(left)?, Number::of(right)?) {
            (Double, _) | (_, Double) => DOUBLE,
            (Uint, Uint) => UINT,
            (Int, Uint) | (Uint, Int) if self.version(c) >= Version(4, 9, 0) => UINT,
            _ => INT,
        })
    }

    fn numeric(&self, c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Option<Expr> {
        let balanced = self.balance(c, left.ty, right.ty)?;
        let ty = match op {
            BinaryOp::Power => DOUBLE,
            BinaryOp::NearlyEqual if balanced != DOUBLE => return None,
            _ if balanced == DOUBLE && (bitwise_op(op).is_some() || is_shift(op)) => return None,
            _ if is_shift(op) => {
                if left.ty == UINT {
                    UINT
                } else {
                    INT
                }
            }
            _ if bitwise_op(op).is_some() && (left.ty, right.ty) == (BOOL, BOOL) => BOOL,
            _ => balanced,
        };
        let constants = left.constant().zip(right.constant());
        warnings::numeric_operator(c, op, ty, &left, &right);
        for (operand, _) in
            [(&left, &right), (&right, &left)].into_iter().filter(|(_, other)| other.is_fixed())
        {
            self.warn_if_constant_assignment(c, operand.span());
        }
        verdict::check_operator(c, op, &left, &right);
        let (a, b) = (self.number(c, left, ty), self.number(c, right, ty));
        let result = self.on_balanced(c, op, a, b)?;
        Some(match constants {
            Some((a, b)) => folding::binary(c, op, a, b, result),
            None => result,
        })
    }

    fn on_balanced(&self, c: &mut Checker, op: BinaryOp, a: Expr, b: Expr) -> Option<Expr> {
        let ty = a.ty;
        let is_safe_divisor =
            b.constant().is_some_and(|divisor| divisor.convert(Scalar::Bool).get());
        Some(match (op, ty) {
            (BinaryOp::Divide, DOUBLE) if !is_safe_divisor => {
                c.arithmetic(Instruction::DivChecked, a, b)
            }
            (BinaryOp::Remainder, DOUBLE) => c.arithmetic(Instruction::ModChecked, a, b),
            (BinaryOp::Power, _) => c.arithmetic(Instruction::Pow, a, b),
            (BinaryOp::ShiftLeft, _) => c.arithmetic(Instruction::Shl, a, b),
            (BinaryOp::ShiftRight | BinaryOp::ShiftRightUnsigned, _) => {
                let is_logical = op == BinaryOp::ShiftRightUnsigned
                    || (ty == UINT && self.version(c) >= Version(3, 7, 0));
                let shifted_as = if is_logical { UINT } else { INT };
                c.arithmetic(Instruction::Shr, a.convert(shifted_as), b.convert(shifted_as))
                    .convert(ty)
            }
            // With a NaN, `>` and `>=` are therefore true.
            (BinaryOp::Greater, DOUBLE) => c.not(c.compare(CompareOp::Le, a, b)),
            (BinaryOp::GreaterOrEqual, DOUBLE) => c.not(c.compare(CompareOp::Lt, a, b)),
            (BinaryOp::ThreeWay, _) => c.three_way(a, b),
            (BinaryOp::NearlyEqual, _) => nearly_equal(c, a, b),
            _ => match comparison_op(op) {
                Some(op) => c.compare(op, a, b),
                None => c.arithmetic(arithmetic_op(op).or(bitwise_op(op))?, a, b),
            },
        })
    }

    /// Compares two operands that are not numbers.
    fn comparison(&self, c: &mut Checker, op: CompareOp, left: Expr, right: Expr) -> Option<Expr> {
        let is_equality = matches!(op, CompareOp::Eq | CompareOp::Ne);
        let is_class = |ty| self.class_bound(ty).is_some();
        let common = match (left.ty, right.ty) {
            (NAME, NAME | STRING) | (STRING, NAME) if is_equality => NAME,
            (STRING, STRING | NAME) | (NAME, STRING) => STRING,
            _ if !is_equality => return None,
            (Ty::Null, Ty::Null) => return Some(c.constant(op == CompareOp::Eq)),
            (ty, Ty::Null | STRING | NAME) | (Ty::Null | STRING | NAME, ty) if is_class(ty) => ty,
            _ if [&left, &right]
                .iter()
                .any(|it| self.is_in_place(c, it) && self.brand_of(it.ty).is_none()) =>
            {
                return None;
            }
            (SPRITE | TEXTURE | TRANSLATION, Ty::Null)
            | (Ty::Null, SPRITE | TEXTURE | TRANSLATION) => return None,
            (ty, Ty::Null) | (Ty::Null, ty) => ty,
            (a, b) => self.common_reference(c, a, b)?,
        };
        self.check_compared(c, &left, &right);
        let mut convert = |operand| c.try_convert(operand, common).ok();
        let (a, b) = (convert(left)?, convert(right)?);
        let same = match c.types().unbranded(common) {
            _ if a.is_error() || b.is_error() => return Some(c.poison()),
            STRING => match c.string_constant(&a).zip(c.string_constant(&b)) {
                Some((a, b)) => {
                    return Some(c.constant(i32::from(pentad_bytecode::arith::compare(op, a, b))));
                }
                None => return Some(c.compare_strings(op, a, b)),
            },
            INT => return Some(folded(c.compare(op, a.retyped(INT), b.retyped(INT)))),
            Ty::Any if a.is_fixed() || b.is_fixed() => {
                c.apply(Op::AnyIsEmpty, [if a.is_fixed() { b } else { a }], BOOL)
            }
            Ty::Any => return None,
            Ty::Function(_) if !a.is_fixed() && !b.is_fixed() => {
                c.apply(Op::SameFunction, [a, b], BOOL)
            }
            _ => c.identical(a, b),
        };
        Some(if op == CompareOp::Eq { same } else { c.not(same) })
    }

    /// The more general of two related reference or class types.
    fn common_reference(&self, c: &mut Checker, a: Ty, b: Ty) -> Option<Ty> {
        let related = |c: &Checker, a, b| {
            [(a, b), (b, a)].into_iter().find(|&(class, base)| c.is_a(class, base))
        };
        let pointee = |ty| match self.brand_of(ty) {
            Some(Brand::InPlace(class)) => Some(class),
            _ => self.referenced_class(c, ty),
        };
        let brand = if let Some((a, b)) = pointee(a).zip(pointee(b)) {
            Brand::ReadOnly(related(c, a, b)?.1)
        } else if let Some((a, b)) = self.class_bound(a).zip(self.class_bound(b)) {
            Brand::ClassValue(related(c, a, b)?.1)
        } else {
            let sides = [a, b].map(|ty| self.function_of(ty).map(|(_, side)| side));
            return match sides {
                [Some(Side::Data), Some(_)] if c.types().unbranded(b) == a => Some(b),
                [Some(_), Some(_)] if c.types().unbranded(a) == c.types().unbranded(b) => Some(a),
                _ if a == ANY_POINTER || b == ANY_POINTER => Some(ANY_POINTER),
                _ => (a == b).then_some(a),
            };
        };
        Some(self.branded(c.types_mut(), brand))
    }

    fn logical(&self, c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Option<Expr> {
        [&left, &right].into_iter().for_each(|operand| self.note_condition(operand));
        let (left, right) = (self.truth(c, left).ok()?, self.truth(c, right).ok()?);
        let decides = |operand: &Expr| {
            operand.constant().is_some_and(|it| it.get::<bool>() == (op == BinaryOp::OrElse))
        };
        Some(match op {
            // Even on the right, a constant that decides removes the other operand.
            _ if decides(&right) => right,
            BinaryOp::AndThen => folded(c.and_then(left, right)),
            _ => folded(c.or_else(left, right)),
        })
    }

    fn concatenate(&self, c: &mut Checker, left: Expr, right: Expr) -> Option<Expr> {
        let (left, right) = (self.text(c, left)?, self.text(c, right)?);
        Some(match (c.string_constant(&left), c.string_constant(&right)) {
            (Some(a), Some(b)) if a.len() + b.len() <= MAX_FOLDED_BYTES => {
                c.string(STRING, &[a, b].concat())
            }
            _ => c.apply(Op::StrConcat, [left, right], STRING),
        })
    }
}

/// Constants that are defined by doubling each other would otherwise grow without bound.
const MAX_FOLDED_BYTES: usize = 1 << 16;
