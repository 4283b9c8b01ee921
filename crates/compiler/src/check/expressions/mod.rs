//! The walk over expressions.

mod argument;
mod array;
mod assign;
mod call;
mod constructor;
mod convert;
mod entity;
mod function_value;
mod member;
mod object;
mod operator;
mod overload;

pub(crate) use argument::Argument;
pub(super) use entity::CallKind;
pub(crate) use entity::{Entity, ReadOnly};

use foldhash::{HashMap, HashSet};
use pentad_parser::ast::{self, BinaryOp, ExprKind, Operator};
use pentad_parser::{Code, Diagnostic};

use super::{Checker, SymbolKind};
use crate::ir::{Build, ClassId, Expr, FieldId, FunctionId};

/// The functions that have been written for expressions, so that each is written only once.
#[derive(Clone, Default)]
pub(super) struct Generated {
    /// What makes a class's objects; `None` where zeroing is enough.
    factories: HashMap<ClassId, Option<FunctionId>>,
    initialised_fields: HashMap<ClassId, Vec<FieldId>>,
    /// What makes a method, or a primitive, usable as a value.
    thunks: HashMap<(FunctionId, CallKind), FunctionId>,
    /// The constructors that may call a method on their object, which must then pose as their class.
    exposing_constructors: HashSet<FunctionId>,
}

impl<'a> Checker<'a> {
    pub(crate) fn entity(&mut self, expr: &ast::Expr<'a>) -> Entity<'a> {
        self.entity_among(expr, self.policy.operand_kinds)
    }

    /// What an expression stands for. If it ends in a name, that must be of one of these kinds.
    fn entity_among(&mut self, expr: &ast::Expr<'a>, kinds: &[SymbolKind]) -> Entity<'a> {
        let outer = self.site;
        let anchor = match expr.kind {
            ExprKind::Binary(Operator { span, .. }, ..)
            | ExprKind::Assign(Operator { span, .. }, ..) => span,
            ExprKind::Index { bracket, .. } => bracket,
            ExprKind::Member(_, name)
            | ExprKind::Call {
                callee: &ast::Expr { kind: ExprKind::Member(_, name), .. }, ..
            } => name.span,
            _ => expr.span,
        };
        self.locate(expr.span, anchor);
        if let ExprKind::Literal(_) = expr.kind {
            self.spend(expr.span.range().len() / 4);
        }
        let check =
            |c: &mut Self| c.rules().special(c, expr).unwrap_or_else(|| c.ordinary(expr, kinds));
        let entity = self.nested(expr.span, check).unwrap_or_else(|| self.poison().into());
        self.site = outer;
        self.reports.observe(expr.span, &entity);
        if self.index.is_some() {
            self.note_operation(expr);
        }
        entity
    }

    /// An expression of any type, even `Void`.
    pub(crate) fn expr(&mut self, expr: &ast::Expr<'a>) -> Expr {
        let entity = self.entity(expr);
        self.evaluate(entity, expr.span)
    }

    /// An expression that has a value.
    pub(crate) fn value(&mut self, expr: &ast::Expr<'a>) -> Expr {
        let entity = self.entity(expr);
        self.value_of(entity, expr.span)
    }

    fn ordinary(&mut self, expr: &ast::Expr<'a>, kinds: &[SymbolKind]) -> Entity<'a> {
        Entity::Value(match expr.kind {
            ExprKind::Name(name) => return self.name(name, kinds),
            ExprKind::This | ExprKind::Super => return self.this_expr(expr.kind),
            ExprKind::Member(subject, name) => return self.member(subject, name, kinds),
            ExprKind::Index { target, indices, .. } => return self.index(target, indices),
            ExprKind::Instance(generic, arguments) => return self.instance(generic, arguments),
            ExprKind::Type(ty) => return Entity::Type(self.resolve_type(ty)),
            ExprKind::Lambda(function) => self.lambda(function),
            ExprKind::Guarded(name, [subject, guarded]) => self.guarded(name, subject, guarded),
            ExprKind::Literal(literal) => self.rules().literal(self, literal),
            ExprKind::Call { callee, arguments } => self.call_expr(callee, arguments),
            ExprKind::Unary(op, operand) => self.unary_operator(op, operand),
            ExprKind::Binary(Operator { kind: BinaryOp::Then, .. }, first, last) => {
                let (first, last) = (self.expr(first), self.expr(last));
                self.after(vec![first], last)
            }
            ExprKind::Binary(op, left, right) => {
                let (left, right) = (self.value(left), self.value(right));
                self.operate(op, left, right)
            }
            ExprKind::Conditional([condition, then, otherwise]) => {
                self.conditional(condition, then, otherwise)
            }
            ExprKind::Assign(op, target, value) => self.assignment(op, target, value),
            ExprKind::Step(op, fixity, target) => self.step(op, fixity, target),
            ExprKind::Cast(ty, value) => {
                let (ty, value) = (self.resolve_type(ty), self.value(value));
                self.cast(vec![value], ty)
            }
            ExprKind::New { ty, arguments } => self.construct(ty, arguments),
            ExprKind::NewArray { element, lengths } => self.new_array(element, lengths),
            ExprKind::ArrayLiteral(_)
            | ExprKind::Tuple(_)
            | ExprKind::Named(..)
            | ExprKind::Omitted
            | ExprKind::Global(_)
            | ExprKind::Ancestor(..)
            | ExprKind::NewGrid { .. } => {
                self.fail(Diagnostic::new(Code::NotAValue, expr.span, "this cannot be used here"))
            }
        })
    }
}
