//! Literals, and the expressions, members and built-in functions that are Monkey2's own.

use pentad_parser::ast::{self, BinaryOp, ExprKind, Literal, Name, Operator, UnaryOp};
use pentad_parser::{Code, Diagnostic};

use super::types::Brand;
use super::{
    BOOL, Monkey2, STRING, arrays, conversions, numbers, operators, pointers, prelude_type, text,
};
use crate::check::{Argument, Checker, Entity, ExpressionRules};
use crate::ir::{Build, Expr, FunctionId, Ty};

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
            ExprKind::Tuple(_) => {
                c.fail(Diagnostic::new(Code::Syntax, expr.span, "this does nothing").help(
                    "a statement is an assignment or a call, and a call needs its parentheses",
                ))
            }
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
        let mut values = c.plain_values(arguments);
        let receiver = receiver.map(|receiver| c.value_of(receiver, c.span()));
        match (c.ast(function).name.key, receiver) {
            _ if values.iter().any(Expr::is_error) => c.poison(),
            ("Assert" | "DebugAssert", _) => assert(c, values),
            ("#Join", _) => self.join_links(c, values.remove(0)),
            ("#Links", _) => self.links_of(c, values.remove(0)),
            ("GetSize", Some(array)) if values.len() == 1 => {
                arrays::size(c, array, values.remove(0))
            }
            ("CopyTo", Some(array)) if values.len() == 4 => arrays::copy(c, array, values),
            (key, _) => c.fail(Diagnostic::new(
                Code::Arguments,
                c.span(),
                format!("`{key}` cannot take {}", c.show_list(values.iter().map(|it| it.ty))),
            )),
        }
    }
}

/// The message is evaluated only if the condition is false.
fn assert(c: &mut Checker, values: Vec<Expr>) -> Expr {
    let mut values = values.into_iter();
    let (Some(condition), message, None) = (values.next(), values.next(), values.next()) else {
        return c.fail(Diagnostic::new(
            Code::Arguments,
            c.span(),
            "this takes a condition, and perhaps a message",
        ));
    };
    let message = message.unwrap_or_else(|| text(c, "Assert failed"));
    let (condition, message) = (c.coerce(condition, BOOL), c.coerce(message, STRING));
    let failure = c.call_helper("#Fail", [message]);
    c.choose(condition, c.nothing(), failure)
}
