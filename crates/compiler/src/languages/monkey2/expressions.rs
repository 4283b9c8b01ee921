//! Literals, and the expressions, members and built-in functions that are Monkey2's own.

use pentad_parser::ast::{self, BinaryOp, ExprKind, Literal, Name, Operator, UnaryOp};
use pentad_parser::{Code, Diagnostic};

use super::types::Brand;
use super::{Monkey2, arrays, conversions, numbers, operators, pointers, prelude_type, text};
use crate::check::{Argument, Checker, Entity, ExpressionRules};
use crate::ir::{Build, Expr, FunctionId, Kind, Ty};

impl ExpressionRules for Monkey2 {
    fn literal(&self, c: &mut Checker, literal: Literal) -> Expr {
        match literal {
            Literal::Null => c.zero(Ty::Null),
            Literal::Bool(value) => c.constant(value),
            Literal::Integer(value) => numbers::bare(c.constant(value as i64)),
            Literal::Float(value) => numbers::bare(c.constant(value)),
            Literal::Text(bytes) => text(c, &String::from_utf8_lossy(bytes)),
            Literal::Unsigned(_) | Literal::Char(_) | Literal::Symbol(_) => {
                unreachable!("the lexer makes none")
            }
        }
    }

    fn special<'a>(&self, c: &mut Checker<'a>, expr: &ast::Expr<'a>) -> Option<Entity<'a>> {
        operators::warn_of_loose_not(c, expr);
        Some(Entity::Value(match expr.kind {
            ExprKind::Unary(Operator { kind: UnaryOp::TypeOf, .. }, operand) => {
                self.type_of(c, operand)
            }
            ExprKind::Unary(Operator { kind: UnaryOp::AddressOf, .. }, operand) => {
                pointers::address_of(c, operand)
            }
            ExprKind::Binary(Operator { kind: BinaryOp::Is, .. }, object, class) => {
                conversions::test_class(c, object, class)
            }
            ExprKind::NewGrid { ty, lengths, elements } => self.new_array(c, ty, lengths, elements),
            ExprKind::Tuple([statement]) => effect(c, statement),
            _ => return None,
        }))
    }

    fn member<'a>(
        &self,
        c: &mut Checker<'a>,
        subject: Entity<'a>,
        name: Name<'a>,
    ) -> Result<Entity<'a>, Entity<'a>> {
        let Some(ty) = subject.ty() else { return Err(subject) };
        Err(match name.key {
            "InstanceType" | "DynamicType" if conversions::is_interface(c, ty) => {
                let (value, object) = (c.value_of(subject, name.span), prelude_type(c, "object"));
                conversions::downcast(value, object).into()
            }
            "Length" | "Data" | "Slice" | "Resize"
                if matches!(self.brand(ty), Some(Brand::Grid(..))) =>
            {
                let grid = c.value_of(subject, name.span);
                arrays::flatten(c, grid).into()
            }
            _ => subject,
        })
    }

    fn index<'a>(
        &self,
        c: &mut Checker<'a>,
        subject: Entity<'a>,
        indices: &[ast::Expr<'a>],
    ) -> Result<Entity<'a>, Entity<'a>> {
        self.element(c, subject, indices)
    }

    fn built_in_call<'a>(
        &self,
        c: &mut Checker<'a>,
        function: FunctionId,
        receiver: Option<Entity<'a>>,
        arguments: Vec<Argument<'a>>,
    ) -> Expr {
        self.built_in(c, function, receiver, arguments)
    }
}

/// An expression that stands as a statement, although it is neither an assignment nor a call.
fn effect<'a>(c: &mut Checker<'a>, written: &ast::Expr<'a>) -> Expr {
    let mut value = c.expr(written);
    let is_remark = matches!(written.kind, ExprKind::Literal(Literal::Text(_)));
    if is_remark || value.any(&mut |it| it.is_error() || matches!(it.kind, Kind::Call(..))) {
        return value;
    }
    let error = Diagnostic::new(Code::Syntax, written.span, "this does nothing");
    c.fail(error.help("a statement is an assignment or a call, and a call needs its parentheses"))
}
