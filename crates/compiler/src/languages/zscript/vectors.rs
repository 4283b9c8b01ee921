//! Vectors. Each operation is written out by component, so none allocates.

use pentad_bytecode::{BinaryOp as Instruction, CompareOp, UnaryOp as Unary};
use pentad_parser::ast::{self, BinaryOp, Name, UnaryOp};
use pentad_parser::{Code, Diagnostic};

use super::numbers::nearly_equal;
use super::types::*;
use super::{ZScript, warnings};
use crate::check::{Checker, Entity, arithmetic_op};
use crate::ir::{Build, Expr, Kind};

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
        let part = |written| match c.value(written) {
            part if vector_size(part.ty).is_some() => part,
            part => c.coerce(part, DOUBLE),
        };
        let parts: Vec<Expr> = written.iter().map(part).collect();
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
