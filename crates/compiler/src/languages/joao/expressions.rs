//! Sends each kind of expression to the module that builds it. Few mean what they mean in other languages.

use pentad_parser::ast::{self, ExprKind, Literal, TypeKind};
use pentad_parser::{Code, Diagnostic};

use super::access::Failure;
use super::values::{self, Static};
use super::{Joao, STRING, operators, written_name};
use crate::check::{Checker, Entity, ExpressionRules};
use crate::ir::{Build, Expr, Ty};

impl ExpressionRules for Joao {
    fn literal(&self, c: &mut Checker, literal: Literal) -> Expr {
        match literal {
            Literal::Bool(value) => c.constant(value),
            Literal::Integer(value) => c.constant(value as i64),
            Literal::Float(value) => c.constant(value),
            Literal::Text(bytes) => c.string(STRING, bytes),
            _ => c.zero(Ty::Null),
        }
    }

    fn special<'a>(&self, c: &mut Checker<'a>, expr: &ast::Expr<'a>) -> Option<Entity<'a>> {
        Some(Entity::Value(match expr.kind {
            ExprKind::Literal(_) | ExprKind::Unary(..) => return None,
            ExprKind::Binary(op, left, right) => operators::written_binary(c, op, left, right),
            ExprKind::Assign(op, target, value) => self.assignment(c, op, target, value),
            ExprKind::Call { callee, arguments } => self.call(c, callee, arguments),
            ExprKind::New { ty, arguments } => {
                if let TypeKind::Named(path) = ty.kind {
                    self.note_path(c, path);
                }
                self.construct(c, written_name(ty), arguments)
            }
            ExprKind::Cast(ty, value) => values::require(c, written_name(ty), value),
            ExprKind::ArrayLiteral(items) => self.table_literal(c, items),
            ExprKind::Lambda(_) if c.current_function().is_none() => c.fail(Diagnostic::new(
                Code::NotConstant,
                expr.span,
                "a `const` block can only be inside a function",
            )),
            ExprKind::Lambda(block) => self.static_(c, Static::Const(block.span)),
            _ => self.read(c, expr, Failure::Raises),
        }))
    }
}
