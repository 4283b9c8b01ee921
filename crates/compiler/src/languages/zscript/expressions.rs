//! Literals, and which module builds each expression that is ZScript's own.

use pentad_bytecode::Op;
use pentad_parser::ast::{self, ExprKind, Literal, Name, UnaryOp};

use super::types::*;
use super::{ZScript, warnings};
use crate::check::{Argument, Checker, Entity, ExpressionRules};
use crate::ir::{Base, Build, Expr, FunctionId, Kind, Ty};

impl ExpressionRules for ZScript {
    fn literal(&self, c: &mut Checker, literal: Literal) -> Expr {
        match literal {
            Literal::Null => c.zero(Ty::Null),
            Literal::Bool(value) => c.constant(value),
            Literal::Integer(value) => c.constant(value as i32),
            Literal::Unsigned(value) => c.constant(value as u32),
            Literal::Float(value) => c.constant(value),
            Literal::Symbol(name) => self.name_constant(c, name.as_bytes()),
            Literal::Text(bytes) => {
                warnings::string_literal(c, bytes);
                c.string(STRING, bytes)
            }
            Literal::Char(_) => unreachable!("the lexer makes none"),
        }
    }

    fn special<'a>(&self, c: &mut Checker<'a>, expr: &ast::Expr<'a>) -> Option<Entity<'a>> {
        Some(Entity::Value(match expr.kind {
            ExprKind::Tuple(parts) => self.vector_literal(c, parts),
            ExprKind::Unary(op, operand)
                if matches!(op.kind, UnaryOp::SizeOf | UnaryOp::AlignOf) =>
            {
                self.measure(c, op.kind, operand)
            }
            // The sign of a literal is part of it, so `-1u` stays unsigned.
            ExprKind::Unary(
                op,
                &ast::Expr { kind: ExprKind::Literal(Literal::Unsigned(value)), .. },
            ) if op.kind == UnaryOp::Negate => c.constant((value as u32).wrapping_neg()),
            _ => return None,
        }))
    }

    fn member<'a>(
        &self,
        c: &mut Checker<'a>,
        subject: Entity<'a>,
        name: Name<'a>,
    ) -> Result<Entity<'a>, Entity<'a>> {
        self.built_in_member(c, subject, name)
    }

    fn index<'a>(
        &self,
        c: &mut Checker<'a>,
        subject: Entity<'a>,
        indices: &[ast::Expr<'a>],
    ) -> Result<Entity<'a>, Entity<'a>> {
        self.fixed_element(c, subject, &indices[0])
    }

    /// A destroyed object reads as null from a field or element. A stored `float` reads as a `double`.
    fn load(&self, c: &mut Checker, place: Expr) -> Expr {
        let is_on_heap = matches!(&place.kind, Kind::Read(it) if matches!(it.base, Base::Field(..) | Base::Element(_)));
        match place.ty {
            FLOAT => place.convert(DOUBLE),
            ty if is_on_heap && self.object_class(c, ty).is_some() => {
                c.apply(Op::Weaken, [place], ty)
            }
            _ => place,
        }
    }

    fn built_in_call<'a>(
        &self,
        c: &mut Checker<'a>,
        function: FunctionId,
        receiver: Option<Entity<'a>>,
        arguments: Vec<Argument<'a>>,
    ) -> Expr {
        self.call_built_in(c, c.ast(function).name, receiver, arguments)
    }
}
