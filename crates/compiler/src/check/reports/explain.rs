//! Describes how a standalone expression groups, and what its operators do to their operands.

use pentad_bytecode::Op;
use pentad_parser::ast::{self, BinaryOp, ExprKind, Fixity};
use pentad_parser::{Code, Span};

use super::Reports;
use crate::check::{Checker, Entity, comparison_op};
use crate::ir::{Expr, Kind, Ty};
use crate::{Conversion, Explanation, Node};

/// How far down an operation's own instruction can be, under its conversions and temporaries.
const OUTLINE_DEPTH: usize = 4;

/// A checked expression without what lies deep inside it.
fn outline(expr: &Expr) -> Expr {
    fn cut(expr: &Expr, depth: usize) -> Expr {
        let inner = |parts: &[Expr]| parts.iter().map(|part| cut(part, depth - 1)).collect();
        let kind = match &expr.kind {
            Kind::Apply(op, operands) if depth > 0 => Kind::Apply(*op, inner(operands)),
            Kind::Sequence(steps) if depth > 0 => {
                return cut(steps.last().unwrap_or(expr), depth - 1).retyped(expr.ty);
            }
            Kind::Const(value) => Kind::Const(*value),
            _ => Kind::Zero,
        };
        Expr { kind, ..*expr }
    }
    cut(expr, OUTLINE_DEPTH)
}

/// The type of the operands of the instruction that performs the operation written at `span`.
fn working_type(expr: &Expr, span: Span) -> Option<Ty> {
    let Kind::Apply(op, operands) = &expr.kind else { return None };
    let deeper =
        operands.iter().filter(|it| it.span() == span).find_map(|it| working_type(it, span));
    let is_operation =
        matches!(op, Op::Binary(..) | Op::Compare(..) | Op::StrConcat | Op::StrCompare);
    deeper.or(is_operation.then(|| operands[0].ty))
}

fn operands<'e, 'a>(expr: &'e ast::Expr<'a>) -> Vec<&'e ast::Expr<'a>> {
    match expr.kind {
        ExprKind::Unary(_, only) | ExprKind::Step(_, _, only) => vec![only],
        ExprKind::Binary(_, left, right) | ExprKind::Assign(_, left, right) => vec![left, right],
        ExprKind::Conditional(parts) => parts.iter().collect(),
        _ => Vec::new(),
    }
}

impl Reports {
    pub(in crate::check) fn start_observing(&mut self) {
        self.observed = Some(Default::default());
    }

    pub(in crate::check) fn observed_type(&self, span: Span) -> Option<Ty> {
        Some(self.observed.as_ref()?.get(&span)?.ty)
    }

    /// Notes what the expression at `span` stands for, if an explanation is being made.
    pub(in crate::check) fn observe(&mut self, span: Span, entity: &Entity) {
        if let (Some(observed), Entity::Value(value) | Entity::Place(value, _)) =
            (&mut self.observed, entity)
        {
            observed.insert(span, outline(value));
        }
    }
}

impl<'a> Checker<'a> {
    /// Checks an expression, and keeps an explanation of it.
    pub(in crate::check) fn explained(&mut self, written: &ast::Expr<'a>) -> Expr {
        self.reports.start_observing();
        let value = self.expr(written);
        let mut nodes = Vec::new();
        if !value.is_error() {
            self.reports
                .observed
                .get_or_insert_default()
                .entry(written.span)
                .or_insert(outline(&value));
            self.describe(written, 0, None, &mut nodes);
        }
        self.reports.observed = None;
        if self.reports.has(Code::Limit) {
            return value;
        }
        self.reports.explanation = Some(Explanation { grouping: self.grouped(written), nodes });
        value
    }

    /// Of an expression that has just been checked and observed.
    pub(in crate::check) fn explanation_of(&self, written: &ast::Expr) -> Explanation {
        let mut nodes = Vec::new();
        self.describe(written, 0, None, &mut nodes);
        Explanation { grouping: self.grouped(written), nodes }
    }

    /// Likewise, but only what its own operator converts.
    pub(in crate::check) fn operand_conversions(
        &self,
        written: &ast::Expr,
    ) -> Vec<(Span, Conversion)> {
        let wanted = self.works_in(written);
        let converted = |it: &ast::Expr| Some((it.span, self.conversion(it, wanted)?));
        operands(written).into_iter().filter_map(converted).collect()
    }

    pub(in crate::check) fn take_explanation(&mut self) -> Option<Explanation> {
        self.reports.explanation.take()
    }

    /// `wanted` is the operator that it is an operand of, and the type that this works in.
    fn describe(
        &self,
        written: &ast::Expr,
        depth: usize,
        wanted: Option<(BinaryOp, Ty)>,
        nodes: &mut Vec<Node>,
    ) {
        let Some(ty) = self.reports.observed_type(written.span) else { return };
        let (text, conversion) = (self.grouped(written), self.conversion(written, wanted));
        nodes.push(Node { depth, text, ty: self.type_names([ty]), conversion });
        let works_in = self.works_in(written);
        operands(written)
            .into_iter()
            .for_each(|operand| self.describe(operand, depth + 1, works_in, nodes));
    }

    fn conversion(
        &self,
        operand: &ast::Expr,
        wanted: Option<(BinaryOp, Ty)>,
    ) -> Option<Conversion> {
        let from = self.reports.observed_type(operand.span).filter(|&ty| ty != Ty::Error)?;
        wanted.filter(|&(_, to)| to != from).map(|(op, to)| Conversion {
            to: if to == Ty::BOOL { "a truth value".into() } else { self.type_names([to]) },
            rule: self.rules().conversion_rule(self, op, from, to),
        })
    }

    /// A binary operation's operator, and the type that it works in.
    fn works_in(&self, written: &ast::Expr) -> Option<(BinaryOp, Ty)> {
        use BinaryOp::*;
        let checked = self.reports.observed.as_ref()?.get(&written.span)?;
        let ExprKind::Binary(ast::Operator { kind: op, .. }, ..) = written.kind else {
            return None;
        };
        let ty = if matches!(op, AndThen | OrElse | EagerAnd | EagerOr | EagerXor) {
            Some(Ty::BOOL)
        } else {
            // An operation on constants may be gone already; then its result says what it worked in.
            let is_folded = matches!(checked.kind, Kind::Const(_))
                && comparison_op(op).is_none()
                && op != ThreeWay;
            working_type(checked, written.span)
                .or(is_folded.then_some(checked.ty).filter(|&ty| ty != Ty::BOOL))
        };
        ty.filter(|_| op != Then).map(|ty| (op, ty))
    }

    fn grouped(&self, written: &ast::Expr) -> String {
        let operand = |it: &ast::Expr| {
            if operands(it).is_empty() {
                self.grouped(it)
            } else {
                format!("({})", self.grouped(it))
            }
        };
        match written.kind {
            ExprKind::Step(op, Fixity::Postfix, only) => operand(only) + self.source_text(op.span),
            ExprKind::Unary(ast::Operator { span, .. }, only)
            | ExprKind::Step(ast::Operator { span, .. }, _, only) => {
                let spelling = self.source_text(span);
                format!(
                    "{spelling}{}{}",
                    if spelling.ends_with(char::is_alphabetic) { " " } else { "" },
                    operand(only)
                )
            }
            ExprKind::Binary(_, left, right) | ExprKind::Assign(_, left, right) => {
                format!("{} {} {}", operand(left), self.between(left, right), operand(right))
            }
            ExprKind::Conditional([condition, then, otherwise]) => {
                format!(
                    "{} ? {} {} {}",
                    operand(condition),
                    operand(then),
                    self.between(then, otherwise),
                    operand(otherwise)
                )
            }
            _ => self.source_text(written.span).into(),
        }
    }

    fn between(&self, left: &ast::Expr, right: &ast::Expr) -> &str {
        self.source_text(Span {
            start: left.span.end.min(right.span.start),
            end: right.span.start,
            ..left.span
        })
        .trim()
    }
}
