//! Code that the engine is known to get wrong. Pentad does what the code says, so without a warning
//! a test could pass here and the mod still fail in the game.

use pentad_bytecode::{self as bytecode, Op, Scalar};
use pentad_parser::ast::BinaryOp;
use pentad_parser::{Code, Diagnostic, Span};

use super::ZScript;
use super::numbers::is_shift;
use super::types::*;
use crate::check::{Checker, Event};
use crate::ir::{Build, Expr, Kind, Ty};

pub(super) fn miscompiled(c: &mut Checker, span: Span, what: &str, rewrite: &str) {
    let warning = Diagnostic::new(Code::Miscompiled, span, format!("GZDoom gets {what} wrong"));
    c.report(warning.here("Pentad computes what this says; the game may not").help(rewrite));
}

pub(super) fn string_literal(c: &mut Checker, bytes: &[u8]) {
    if c.source_text(c.span()).ends_with("\\\\\"") {
        miscompiled(
            c,
            c.span(),
            "a string that ends in `\\\\`",
            "write the last backslash as `\\x5C`",
        );
    } else if bytes.contains(&0) {
        miscompiled(
            c,
            c.span(),
            "a string that holds a zero byte",
            "keep such data in an `Array<uint8>`",
        );
    }
}

pub(super) fn string_as_bool(c: &mut Checker, string: &Expr) {
    miscompiled(c, string.span(), "this string as a `bool`", "write `text != \"\"`");
}

pub(super) fn negative_zero(c: &mut Checker, negated: Expr) -> Expr {
    if negated.constant() == Some((-0.0).into()) {
        miscompiled(c, c.span(), "the constant `-0.0`", "negate a variable that holds 0");
    }
    negated
}

pub(super) fn numeric_operator(c: &mut Checker, op: BinaryOp, ty: Ty, left: &Expr, right: &Expr) {
    let (what, rewrite) = match (op, left.constant(), right.constant()) {
        (_, _, Some(count)) if is_shift(op) && count.get::<u32>() > 31 => {
            ("a shift by a count outside 0 to 31", "write `count & 31`")
        }
        (_, Some(_), Some(_)) => return,
        (BinaryOp::ThreeWay, ..) if ty != INT => {
            ("`<>=` on anything but `int`", "write `(a > b) - (a < b)`")
        }
        (BinaryOp::Remainder, Some(_), None) if ty == DOUBLE => {
            ("a constant `%` a `double` variable", "put the constant in a variable first")
        }
        _ => return,
    };
    miscompiled(c, c.span(), what, rewrite);
}

impl ZScript {
    /// Notes a constant whose signedness the engine will forget, if that changes its value.
    pub(super) fn note_resigning(&self, c: &Checker, from: Ty, result: &Expr) {
        let is_signed_differently =
            from != result.ty && matches!(result.ty, INT | UINT) && from != BOOL;
        if is_signed_differently
            && (from, result.ty) != (DOUBLE, INT)
            && result.constant().is_some_and(|it| it.get::<i32>() < 0)
        {
            self.resigned.borrow_mut().insert(c.span());
        }
    }

    /// `value` is about to be converted to another numeric type.
    pub(super) fn warn_of_conversion(&self, c: &mut Checker, value: &Expr, to: Ty) {
        let span = value.span();
        let divides = matches!(
            value.kind,
            Kind::Apply(Op::Binary(bytecode::BinaryOp::Div | bytecode::BinaryOp::Rem, _), _)
        );
        let number = value.constant().map(|it| it.convert(Scalar::F64).get::<f64>());
        match (value.ty, to) {
            (INT, UINT) | (UINT, INT) if divides || self.extremes.borrow().contains(&span) => {
                let (from, to) = (c.show(value.ty), c.show(to));
                let rewrite = format!(
                    "it would compute in {to}; store the result in a {from} variable, and convert that"
                );
                miscompiled(
                    c,
                    span,
                    &format!("a `/`, `%`, `min` or `max` of {from} that is used as {to}"),
                    &rewrite,
                );
            }
            (INT | UINT, DOUBLE) if self.resigned.borrow().contains(&span) => {
                miscompiled(
                    c,
                    span,
                    "this constant as a `double`",
                    "write the number as a `double` literal",
                );
            }
            (DOUBLE, INT)
                if number.is_some_and(|it| !(-2_147_483_649.0..2_147_483_648.0).contains(&it)) =>
            {
                miscompiled(c, span, "a `double` outside the range of `int`", "`clamp` it first");
            }
            _ => {}
        }
    }

    pub(super) fn warn(&self, c: &mut Checker, event: Event) {
        let take_blank = |c: &Checker, place: &Expr| {
            self.blanks.borrow_mut().remove(&(c.current_function(), place.read_local()?))
        };
        match event {
            Event::Declared { variable, local, is_in_loop: true }
                if variable.value.is_none() && c.local_type(local).scalar().is_some() =>
            {
                self.blanks.borrow_mut().insert((c.current_function(), local), c.span());
            }
            Event::Read(place) => {
                if let Some(declaration) = take_blank(c, place) {
                    miscompiled(
                        c,
                        declaration,
                        "a local without a value in a loop",
                        "it may keep the last pass's value; write `= 0`",
                    );
                }
                if place.ty == Ty::Scalar(Scalar::U16) {
                    miscompiled(
                        c,
                        place.span(),
                        "the upper bits of a `uint16`",
                        "declare it `uint`, or write `value & 0xFFFF`",
                    );
                }
            }
            Event::Declared { local, .. } => _ = take_blank(c, &c.read_local(local)),
            Event::Written { place, .. } => _ = take_blank(c, place),
            Event::Lent(place) => {
                take_blank(c, place);
                if place.read_local().is_some() && vector_size(place.ty).is_some() {
                    miscompiled(
                        c,
                        place.span(),
                        "a local vector as an `out` argument",
                        "return the vector, or pass a field",
                    );
                }
            }
            Event::Switched(value) if value.constant().is_some() => {
                miscompiled(
                    c,
                    value.span(),
                    "a `switch` on a constant",
                    "put the value in a variable first",
                );
            }
            _ => {}
        }
    }
}
