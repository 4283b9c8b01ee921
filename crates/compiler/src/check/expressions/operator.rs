//! Unary, binary and conditional operators. What each one does is for the rules to say.

use pentad_parser::ast::{self, BinaryOp, ExprKind, Name, Operator, UnaryOp};
use pentad_parser::{Code, Diagnostic, Span};

use crate::check::body::Binding;
use crate::check::{Checker, ConstantCondition, Event, Rules};
use crate::ir::{Build, Expr, Ty};

/// The rule that says what a binary operator does.
type BinaryRule<'a> =
    fn(&(dyn Rules + 'static), &mut Checker<'a>, BinaryOp, Expr, Expr) -> Option<Expr>;

impl<'a> Checker<'a> {
    pub(super) fn unary_operator(
        &mut self,
        op: Operator<UnaryOp>,
        operand: &ast::Expr<'a>,
    ) -> Expr {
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
    pub(in crate::check) fn operate(
        &mut self,
        op: Operator<BinaryOp>,
        left: Expr,
        right: Expr,
    ) -> Expr {
        self.binary_operator(|rules, c, op, a, b| rules.binary(c, op, a, b), op, left, right)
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
        let arm = if self.policy.has_void_arms { self.expr(written) } else { self.value(written) };
        self.rules().observe(self, Event::Offered(&arm));
        arm
    }

    pub(super) fn conditional(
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
        let Some(ty) = self.rules().common_type(self, then.ty, otherwise.ty) else {
            let error =
                Diagnostic::new(Code::Mismatch, self.span(), "the two arms have no common type");
            return self.refuse_operands(error, arms);
        };
        if self.policy.constant_condition == ConstantCondition::SelectsArm
            && let Some(condition) = condition.constant()
        {
            return if condition.get() { then } else { otherwise };
        }
        let [then, otherwise] = [then, otherwise].map(|arm| self.coerce(arm, ty));
        self.choose(condition, then, otherwise)
    }

    /// If the subject is false, skips `guarded` and gives what a variable of its type starts as.
    pub(super) fn guarded(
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
        self.body.locals.bind(name, Binding::Variable(local));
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
}
