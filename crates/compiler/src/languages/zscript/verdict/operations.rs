//! Operators and conversions.

use pentad_parser::ast::{BinaryOp, Version};
use pentad_parser::zscript::LATEST;
use pentad_parser::{Code, Diagnostic, Span};

use super::{check_class_visibility, deprecate, doubt, refuse};
use crate::check::Checker;
use crate::ir::{Expr, Kind, Ty};
use crate::languages::zscript::types::*;
use crate::languages::zscript::{ZScript, engine, files};

pub(crate) fn check_truncation(c: &mut Checker, value: &Expr, to: Ty) {
    if value.ty == DOUBLE
        && is_integer(to)
        && to != BOOL
        && let Some(constant) =
            value.constant().map(|it| it.get::<f64>()).filter(|it| it.fract() != 0.0)
    {
        doubt(
            c,
            value.span(),
            format!("{constant} is cut to {}, since an integer is wanted", constant.trunc()),
        );
    }
}

pub(crate) fn check_operator(c: &mut Checker, op: BinaryOp, left: &Expr, right: &Expr) {
    use pentad_parser::ast::BinaryOp::*;
    let version = || files::version(c.sources(), c.span().file);
    match (op, left.ty, right.ty) {
        (ThreeWay, ..) if engine::is_present(c) => {
            let between = Span {
                start: left.span().end.min(right.span().start),
                end: right.span().start,
                ..c.span()
            };
            if left.span().file == between.file
                && right.span().file == between.file
                && c.source_text(between).contains("<>=")
            {
                deprecate(c, c.span(), "<>=", LATEST, Some("write `<=>`"));
            }
        }
        (Less | LessOrEqual | Greater | GreaterOrEqual, INT, UINT)
        | (Less | LessOrEqual | Greater | GreaterOrEqual, UINT, INT)
            if version() >= Version(4, 9, 0) =>
        {
            let message = match [left, right].map(Expr::constant) {
                [None, None] => {
                    "this compares an `int` with a `uint`, so a negative one counts as huge"
                }
                [Some(constant), None] | [None, Some(constant)] if constant.get::<i32>() < 0 => {
                    "this constant is outside the range of what it is compared with"
                }
                _ => return,
            };
            doubt(c, c.span(), message);
        }
        _ => {}
    }
}

impl ZScript {
    /// Two operands of `==` or `!=` that are not numbers.
    pub(crate) fn check_compared(&self, c: &mut Checker, left: &Expr, right: &Expr) {
        for (operand, other) in [(left, right), (right, left)] {
            if matches!(operand.kind, Kind::Function(_)) && matches!(other.kind, Kind::Read(_)) {
                let error = Diagnostic::new(
                    Code::Operator,
                    operand.span(),
                    "a function's name cannot be compared with a variable",
                );
                refuse(c, error.help("put it in a variable first"));
            } else if self.class_bound(other.ty).is_some()
                && matches!(operand.ty, STRING | NAME)
                && operand.is_fixed()
            {
                let name = c.coerce(operand.clone(), STRING);
                let key = String::from_utf8_lossy(c.string_constant(&name).unwrap_or_default())
                    .to_lowercase();
                find_class(c, &key)
                    .into_iter()
                    .for_each(|class| check_class_visibility(c, class, operand.span()));
            }
        }
    }
}
