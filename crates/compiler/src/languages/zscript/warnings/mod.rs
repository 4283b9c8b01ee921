//! Code that the engine is known to get wrong. Pentad does what the code says, so without a warning
//! a test could pass here and the mod still fail in the game.

mod stale_locals;

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};
use pentad_bytecode::{self as bytecode, Op, Scalar};
use pentad_parser::ast::{self, BinaryOp, ExprKind, StmtKind, Version};
use pentad_parser::{Code, Diagnostic, Span};

use super::numbers::is_shift;
use super::types::*;
use super::{ZScript, engine, verdict};
use crate::check::{Checker, Event, TypeRules};
use crate::ir::{Build, Expr, FunctionId, Kind, LocalId, Ty};
use stale_locals::Blank;

/// What has been seen of the code so far that may yet call for a warning.
#[derive(Clone, Default)]
pub(super) struct Hazards {
    /// The calls of `min` and `max` on integers.
    pub(super) extremes: HashSet<Span>,
    /// The constants that were cast between `int` and `uint` with their top bit set.
    resigned: HashSet<Span>,
    /// The assignments whose value the engine takes for a constant, though it is none.
    constant_assignments: HashSet<Span>,
    /// Each `!` of a string, until it turns out to be a condition.
    negated_strings: BTreeSet<Span>,
    /// For an `if`'s condition, the first `break` or `continue` that leaves each arm.
    exits: HashMap<Span, [Option<Span>; 2]>,
    /// The locals that are declared in a loop without a value.
    blanks: HashMap<FunctionId, Vec<Blank>>,
}

pub(super) fn miscompiled(c: &mut Checker, span: Span, what: &str, rewrite: &str) {
    let warning = Diagnostic::new(Code::Miscompiled, span, format!("GZDoom gets {what} wrong"));
    c.report(warning.here("Pentad computes what this says; the game may not").help(rewrite));
}

/// For code that the engine's compiler refuses at best.
pub(super) fn refused(c: &mut Checker, span: Span, what: &str, rewrite: &str) {
    match engine::is_present(c) {
        true => verdict::refuse(
            c,
            Diagnostic::new(Code::BadType, span, format!("the engine cannot compile {what}"))
                .help(rewrite),
        ),
        false => miscompiled(c, span, what, rewrite),
    }
}

/// The first `break` or `continue` that leads out of a statement.
fn first_exit(statement: &ast::Stmt, counts_break: bool) -> Option<Span> {
    match statement.kind {
        StmtKind::Break(_) if counts_break => Some(statement.span),
        StmtKind::Continue => Some(statement.span),
        StmtKind::Block(inner) => inner.iter().find_map(|it| first_exit(it, counts_break)),
        StmtKind::Switch(_, inner) => inner.iter().find_map(|it| first_exit(it, false)),
        StmtKind::If { then, otherwise, .. } => {
            first_exit(then, counts_break).or_else(|| first_exit(otherwise?, counts_break))
        }
        _ => None,
    }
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
            self.hazards.borrow_mut().resigned.insert(c.span());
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
        if (value.ty == DOUBLE) != matches!(to, DOUBLE | FLOAT) {
            self.warn_if_constant_assignment(c, span);
        }
        match (value.ty, to) {
            (INT, UINT) | (UINT, INT)
                if divides || self.hazards.borrow().extremes.contains(&span) =>
            {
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
            (INT | UINT, DOUBLE) if self.hazards.borrow().resigned.contains(&span) => {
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

    /// For a use of a value that the engine gets wrong if the value is such an assignment's.
    pub(super) fn warn_if_constant_assignment(&self, c: &mut Checker, span: Span) {
        if self.hazards.borrow().constant_assignments.contains(&span) {
            miscompiled(
                c,
                span,
                "the value of this assignment",
                "make the assignment a statement of its own",
            );
        }
    }

    /// `operand` is that of a `!` at the current place.
    pub(super) fn note_negation(&self, c: &Checker, operand: &Expr) {
        let negated = &mut self.hazards.borrow_mut().negated_strings;
        if negated.remove(&operand.span())
            || (operand.ty == STRING && !operand.is_fixed() && c.is_program(c.span()))
        {
            negated.insert(c.span());
        }
    }

    pub(super) fn note_condition(&self, condition: &Expr) {
        self.hazards.borrow_mut().negated_strings.remove(&condition.span());
    }

    pub(super) fn note_exits(&self, statement: &ast::Stmt) {
        if let StmtKind::If { condition, then, otherwise } = statement.kind {
            let exits = [Some(then), otherwise].map(|arm| first_exit(arm?, true));
            self.hazards.borrow_mut().exits.insert(condition.span, exits);
        }
    }

    pub(super) fn warn(&self, c: &mut Checker, event: Event) {
        match event {
            Event::Declared { variable, local, is_in_loop } => {
                self.warn_of_local(c, variable, local, is_in_loop)
            }
            Event::Read(place) if place.ty == Ty::Scalar(Scalar::U16) => {
                miscompiled(
                    c,
                    place.span(),
                    "the upper bits of a `uint16`",
                    "declare it `uint`, or write `value & 0xFFFF`",
                );
            }
            Event::Written { place, value } if value.is_fixed() && c.span() != place.span() => {
                let is_integral =
                    c.types().unbranded(place.ty).scalar().is_some_and(|it| !it.is_float());
                if is_integral || place.read_local().is_some() {
                    self.hazards.borrow_mut().constant_assignments.insert(c.span());
                }
            }
            Event::Lent(place)
                if place.read_local().is_some() && vector_size(place.ty).is_some() =>
            {
                miscompiled(
                    c,
                    place.span(),
                    "a local vector as an `out` argument",
                    "return the vector, or pass a field",
                );
            }
            Event::Switched(value) if value.constant().is_some() => {
                miscompiled(
                    c,
                    value.span(),
                    "a `switch` on a constant",
                    "put the value in a variable first",
                );
            }
            Event::Branched(span, condition) => {
                let exits = self.hazards.borrow_mut().exits.remove(&span).unwrap_or_default();
                if let Some(exit) =
                    condition.constant().and_then(|it| exits[usize::from(it.get::<bool>())])
                {
                    miscompiled(
                        c,
                        exit,
                        "a jump that a constant condition rules out",
                        "put the condition in a variable first",
                    );
                }
            }
            Event::ShortReturn if self.version(c) < Version(4, 12, 0) => {
                miscompiled(
                    c,
                    c.span(),
                    "the results that this leaves out",
                    "they may hold anything there; return a value for each",
                );
            }
            Event::Finished(body) => self.warn_of_body(c, body),
            _ => {}
        }
    }

    fn warn_of_local(
        &self,
        c: &mut Checker,
        variable: &ast::Variable,
        local: LocalId,
        is_in_loop: bool,
    ) {
        let ty = c.local_type(local);
        match (variable.value, self.brand_of(ty)) {
            (
                Some(&ast::Expr { kind: ExprKind::ArrayLiteral(listed), span }),
                Some(Brand::Fixed(_, length)),
            ) if is_in_loop && listed.len() < length as usize => {
                miscompiled(
                    c,
                    span,
                    "a short list in a loop",
                    "the other elements keep the last pass's values; list them all",
                );
            }
            (Some(value), _) => self.warn_if_constant_assignment(c, value.span),
            (None, _) if is_in_loop && !self.is_aggregate(c, ty) => {
                let blank = Blank {
                    local,
                    width: c.types().width(ty),
                    declaration: c.span(),
                    name: variable.name.span,
                };
                c.current_function().inspect(|&it| {
                    self.hazards.borrow_mut().blanks.entry(it).or_default().push(blank)
                });
            }
            _ => {}
        }
    }

    fn warn_of_body(&self, c: &mut Checker, body: &[Expr]) {
        let mut hazards = self.hazards.borrow_mut();
        for span in std::mem::take(&mut hazards.negated_strings) {
            miscompiled(c, span, "`!` of a string outside a condition", "write `text == \"\"`");
        }
        let Some(blanks) = c.current_function().and_then(|it| hazards.blanks.remove(&it)) else {
            return;
        };
        for name in stale_locals::read_before_written(c, &blanks, body) {
            miscompiled(
                c,
                name,
                "a local without a value in a loop",
                "it may keep the last pass's value; give it one where it is declared",
            );
        }
    }
}
