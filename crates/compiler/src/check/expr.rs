//! The walk over expressions, and operators.

use pentad_parser::ast::{self, BinaryOp, ExprKind, Name, Operator, UnaryOp};
use pentad_parser::{Code, Diagnostic, Span};

use super::locals::Binding;
use super::{Checker, Entity, Rules, Sort};
use crate::tree::Expr;
use crate::types::Ty;

/// The rule that says what a binary operator does.
type BinaryRule<'a> =
    fn(&(dyn Rules + 'static), &mut Checker<'a>, BinaryOp, Expr, Expr) -> Option<Expr>;

impl<'a> Checker<'a> {
    pub(crate) fn entity(&mut self, expr: &ast::Expr<'a>) -> Entity<'a> {
        self.entity_among(expr, self.policy.operand_sorts)
    }

    /// What an expression stands for. If it ends in a name, that must be of one of these sorts.
    pub(super) fn entity_among(&mut self, expr: &ast::Expr<'a>, sorts: &[Sort]) -> Entity<'a> {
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
            |c: &mut Self| c.rules().special(c, expr).unwrap_or_else(|| c.ordinary(expr, sorts));
        let entity = self.nested(expr.span, check).unwrap_or_else(|| self.poison().into());
        self.site = outer;
        if let (Some(observed), Entity::Value(value) | Entity::Place(value, _)) =
            (&mut self.observed, &entity)
        {
            observed.insert(expr.span, super::explain::outline(value));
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

    fn ordinary(&mut self, expr: &ast::Expr<'a>, sorts: &[Sort]) -> Entity<'a> {
        Entity::Value(match expr.kind {
            ExprKind::Name(name) => return self.name(name, sorts),
            ExprKind::This | ExprKind::Super => return self.this_expr(expr.kind),
            ExprKind::Member(subject, name) => return self.member(subject, name, sorts),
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

    fn unary_operator(&mut self, op: Operator<UnaryOp>, operand: &ast::Expr<'a>) -> Expr {
        let operand = self.value(operand);
        let (ty, span) = (operand.ty, operand.span());
        if operand.is_error() {
            return operand;
        }
        self.rules().unary(self, op.kind, operand).unwrap_or_else(|| {
            let message =
                format!("cannot apply `{}` to {}", self.source_text(op.span), self.show(ty));
            self.fail(
                Diagnostic::new(Code::Operator, op.span, message)
                    .label(span, format!("this is {}", self.show(ty))),
            )
        })
    }

    /// Applies a binary operator as the language does, or reports that it does not.
    pub(crate) fn operate(&mut self, op: Operator<BinaryOp>, left: Expr, right: Expr) -> Expr {
        self.binary_operator(|rules, c, op, a, b| rules.binary(c, op, a, b), op, left, right)
    }

    /// If the subject is false, skips `guarded` and gives what a variable of its type starts as.
    fn guarded(
        &mut self,
        name: Name<'a>,
        subject: &ast::Expr<'a>,
        guarded: &ast::Expr<'a>,
    ) -> Expr {
        let subject = self.value(subject);
        if subject.is_error() {
            return subject;
        }
        let local = self.temporary(subject.ty);
        let exists = self.rules().condition(self, self.read_local(local));
        self.context.locals.bind(name, Binding::Variable(local));
        let result = match (guarded.kind, self.expr(guarded)) {
            (ExprKind::Assign(..), effect) | (_, effect @ Expr { ty: Ty::Void, .. }) => {
                self.when(exists, effect)
            }
            (_, value) => {
                let otherwise = self.first_value(Some(value.ty), None);
                self.choose(exists, value, otherwise)
            }
        };
        self.after(vec![subject.stored_in(local)], result)
    }

    pub(super) fn binary_operator(
        &mut self,
        rule: BinaryRule<'a>,
        op: Operator<BinaryOp>,
        left: Expr,
        right: Expr,
    ) -> Expr {
        if left.is_error() || right.is_error() {
            return self.poison();
        }
        let operands = [&left, &right].map(|operand| (operand.ty, operand.span()));
        rule(&*self.rules(), self, op.kind, left, right).unwrap_or_else(|| {
            let [a, b] = operands.map(|(ty, _)| ty);
            let message = format!(
                "cannot apply `{}` to {} and {}",
                self.source_text(op.span),
                self.show(a),
                self.show(b)
            );
            let hint = self.rules().binary_hint(self, op.kind, a, b);
            self.refuse_operands(
                Diagnostic::new(Code::Operator, op.span, message).maybe_help(hint),
                operands,
            )
        })
    }

    fn refuse_operands(&mut self, mut error: Diagnostic, operands: [(Ty, Span); 2]) -> Expr {
        for (ty, span) in operands {
            if self.report_uncertainty(ty) {
                return self.poison();
            }
            error = error.label(span, format!("this is {}", self.show(ty)));
        }
        self.fail(error)
    }

    fn arm(&mut self, written: &ast::Expr<'a>) -> Expr {
        if self.policy.has_void_arms { self.expr(written) } else { self.value(written) }
    }

    fn conditional(
        &mut self,
        condition: &ast::Expr<'a>,
        then: &ast::Expr<'a>,
        otherwise: &ast::Expr<'a>,
    ) -> Expr {
        let (condition, then, otherwise) =
            (self.condition(condition), self.arm(then), self.arm(otherwise));
        if condition.is_error() || then.is_error() || otherwise.is_error() {
            return self.poison();
        }
        let arms = [&then, &otherwise].map(|arm| (arm.ty, arm.span()));
        self.rules().conditional(self, condition, then, otherwise).unwrap_or_else(|| {
            self.refuse_operands(
                Diagnostic::new(Code::Mismatch, self.span(), "the two arms have no common type"),
                arms,
            )
        })
    }
}
