//! Vectors. Each operation is written out by component, so none allocates.

use pentad_bytecode::{BinaryOp as Instruction, CompareOp, UnaryOp as Unary};
use pentad_parser::ast::{self, BinaryOp, Name, UnaryOp};
use pentad_parser::{Code, Diagnostic};

use super::folding::folded;
use super::numbers::nearly_equal;
use super::types::*;
use super::{ZScript, warnings};
use crate::check::{Checker, Entity, arithmetic_op};
use crate::ir::{Build, Expr, Kind, Ty};

/// Adds steps that compute a vector, and gives repeatable expressions for its components.
pub(super) fn components(c: &mut Checker, vector: Expr, steps: &mut Vec<Expr>) -> Vec<Expr> {
    if vector.is_repeatable() { c.members_of_place(&vector) } else { c.unpack(vector, steps) }
}

fn vector(c: &Checker, components: impl IntoIterator<Item = Expr>) -> Option<Expr> {
    let components: Vec<Expr> = components.into_iter().collect();
    Some(c.node(vector_of(components.len())?, Kind::Tuple(components)))
}

pub(super) fn unary(c: &mut Checker, op: UnaryOp, operand: Expr) -> Option<Expr> {
    if op != UnaryOp::Negate {
        return (op == UnaryOp::Plus).then_some(operand);
    }
    let mut steps = Vec::new();
    let parts = components(c, operand, &mut steps);
    Some(c.after(steps, vector(c, parts.into_iter().map(|part| c.unary(Unary::Neg, part)))?))
}

/// `.x`, `.xy` and the like.
pub(super) fn component<'a>(
    c: &mut Checker,
    subject: Entity<'a>,
    size: usize,
    name: Name,
) -> Result<Entity<'a>, Entity<'a>> {
    let (offset, count) = match name.key {
        "x" => (0, 1),
        "y" => (1, 1),
        "z" => (2, 1),
        "w" => (3, 1),
        "xy" if size > 2 => (0, 2),
        "xyz" if size > 3 => (0, 3),
        _ => return Err(subject),
    };
    match subject {
        _ if offset >= size => Err(subject),
        Entity::Place(place, read_only) => {
            Ok(Entity::Place(place.member(offset, vector_of(count).unwrap_or(DOUBLE)), read_only))
        }
        _ => {
            let error = Diagnostic::new(
                Code::UnknownMember,
                name.span,
                "only a variable's components can be named",
            );
            Ok(c.fail(error.help("store the vector in a variable first")).into())
        }
    }
}

impl ZScript {
    pub(super) fn vector_literal<'a>(
        &self,
        c: &mut Checker<'a>,
        written: &[ast::Expr<'a>],
    ) -> Expr {
        let parts = written.iter().map(|part| c.value(part)).collect();
        self.vector_of_parts(c, parts)
    }

    pub(super) fn vector_of_parts(&self, c: &mut Checker, parts: Vec<Expr>) -> Expr {
        let part = |it: Expr| if vector_size(it.ty).is_some() { it } else { c.coerce(it, DOUBLE) };
        let parts: Vec<Expr> = parts.into_iter().map(part).collect();
        let has_vector = |part: &Expr| matches!(&part.kind, Kind::Tuple(inner) if inner.iter().any(|it| it.ty != DOUBLE && !matches!(it.kind, Kind::Tuple(_))));
        if let Some(nested) = parts.iter().find(|part| has_vector(part)) {
            warnings::refused(
                c,
                nested.span(),
                "a vector that is made of another as part of a third",
                "leave out the inner parentheses",
            );
        }
        let size = parts.iter().map(|part| vector_size(part.ty).unwrap_or(1)).sum();
        match vector_of(size) {
            _ if parts.iter().any(Expr::is_error) => c.poison(),
            Some(ty) => c.node(ty, Kind::Tuple(parts)),
            None => c.fail(Diagnostic::new(
                Code::Mismatch,
                c.span(),
                format!("a vector has 2 to 4 components, not {size}"),
            )),
        }
    }

    /// A vector or quaternion in the other precision.
    pub(super) fn reprecise(&self, c: &mut Checker, value: Expr, to: Ty) -> Expr {
        let (mut steps, part) = (Vec::new(), c.types().members(c.types().unbranded(to))[0]);
        let parts = components(c, value, &mut steps).into_iter().map(|it| folded(it.convert(part)));
        c.after(steps, c.node(to, Kind::Tuple(parts.collect())))
    }

    /// A component of a vector or quaternion that is stored in single precision.
    pub(super) fn single_component<'a>(
        &self,
        c: &mut Checker,
        subject: Entity<'a>,
        size: usize,
        name: Name,
    ) -> Result<Entity<'a>, Entity<'a>> {
        Ok(match component(c, subject, size, name)? {
            Entity::Place(part, read_only) => {
                let ty = if part.ty == DOUBLE {
                    FLOAT
                } else {
                    self.branded(c.types_mut(), Brand::Single(part.ty))
                };
                Entity::Place(part.retyped(ty), read_only)
            }
            other => other,
        })
    }

    pub(super) fn quaternion_operator(
        &self,
        c: &mut Checker,
        op: BinaryOp,
        left: Expr,
        right: Expr,
    ) -> Option<Expr> {
        match (op, left.ty, right.ty) {
            (BinaryOp::Multiply, QUAT, QUAT) => {
                Some(c.call_library_method("#times", [left, right]))
            }
            (BinaryOp::Multiply, QUAT, VECTOR3) => {
                Some(c.call_library_method("#rotate", [left, right]))
            }
            (_, a, b) if op == BinaryOp::Dot || vector_size(a).or(vector_size(b)).is_some() => None,
            _ => {
                let [a, b] =
                    [left, right].map(|it| if it.ty == QUAT { it.retyped(VECTOR4) } else { it });
                let result = self.vector_operator(c, op, a, b)?;
                Some(if result.ty == VECTOR4 { result.retyped(QUAT) } else { result })
            }
        }
    }

    pub(super) fn vector_operator(
        &self,
        c: &mut Checker,
        op: BinaryOp,
        left: Expr,
        right: Expr,
    ) -> Option<Expr> {
        let sizes = (vector_size(left.ty), vector_size(right.ty));
        if (op, sizes) == (BinaryOp::Subtract, (Some(3), Some(2))) {
            warnings::miscompiled(c, c.span(), "`Vector3 - Vector2`", "subtract `(v, 0)` instead");
        }
        let mut steps = Vec::new();
        let mut spread = |operand: Expr| match vector_size(operand.ty) {
            Some(_) => Some(components(c, operand, &mut steps)),
            None => {
                Number::of(operand.ty)?;
                let number = self.number(c, operand, DOUBLE);
                let number = c.hold(number, &mut steps);
                Some(vec![number; sizes.0.or(sizes.1)?])
            }
        };
        let (a, b) = (spread(left)?, spread(right)?);
        let c = &*c;
        let pairs = || a.iter().cloned().zip(b.iter().cloned());
        let each = |op| pairs().map(move |(a, b)| c.arithmetic(op, a, b));
        let all = |test: &dyn Fn(Expr, Expr) -> Expr| {
            pairs().map(|(a, b)| test(a, b)).reduce(|a, b| c.and_then(a, b))
        };
        let equal = || all(&|a, b| c.compare(CompareOp::Eq, a, b));

        let result = match (op, sizes) {
            (BinaryOp::Multiply, (None, _) | (_, None)) | (BinaryOp::Divide, (_, None)) => {
                vector(c, each(arithmetic_op(op)?))?
            }
            (BinaryOp::Add | BinaryOp::Subtract, (Some(3), Some(2))) => {
                vector(c, each(arithmetic_op(op)?).chain([a[2].clone()]))?
            }
            _ if sizes.0 != sizes.1 => return None,
            (BinaryOp::Add | BinaryOp::Subtract, _) => vector(c, each(arithmetic_op(op)?))?,
            (BinaryOp::Dot, _) => each(Instruction::Mul)
                .reduce(|sum, term| c.arithmetic(Instruction::Add, sum, term))?,
            (BinaryOp::Cross, (Some(3), _)) => {
                let product =
                    |i: usize, j: usize| c.arithmetic(Instruction::Mul, a[i].clone(), b[j].clone());
                vector(
                    c,
                    [(1, 2), (2, 0), (0, 1)]
                        .map(|(i, j)| c.arithmetic(Instruction::Sub, product(i, j), product(j, i))),
                )?
            }
            (BinaryOp::Equal, _) => equal()?,
            (BinaryOp::NotEqual, _) => c.not(equal()?),
            (BinaryOp::NearlyEqual, _) => all(&|a, b| nearly_equal(c, a, b))?,
            _ => return None,
        };
        Some(c.after(steps, result))
    }
}
