//! What each operator takes and gives, and which method overloads it.

use pentad_bytecode::{self as bytecode, Op};
use pentad_parser::ast::{self, BinaryOp, ExprKind, Operator, UnaryOp};
use pentad_parser::{Code, Diagnostic};

use super::numbers::{self, balance, is_integral, is_numeric, is_unsigned};
use super::{BOOL, INT, Monkey2, STRING, pointers};
use crate::check::{Checker, OperatorRules, arithmetic_op, bitwise_op, comparison_op, shift_op};
use crate::ir::{Build, Expr, Ty};

impl OperatorRules for Monkey2 {
    fn unary(&self, c: &mut Checker, op: UnaryOp, operand: Expr) -> Option<Expr> {
        let ty = operand.ty;
        let key = match op {
            UnaryOp::Plus => "+",
            UnaryOp::Negate => "-",
            UnaryOp::Complement => "~",
            _ => {
                let condition = c.try_convert(operand, BOOL).ok()?;
                return Some(if condition.is_error() { condition } else { c.not(condition) });
            }
        };
        let complement = |c: &Checker, operand| c.unary(bytecode::UnaryOp::Complement, operand);
        Some(match op {
            _ if overloads(c, ty, key) => c.call_member(operand.into(), key, Vec::new()),
            UnaryOp::Complement if self.is_enum(ty) => {
                complement(c, operand.retyped(INT)).retyped(ty)
            }
            UnaryOp::Complement if is_integral(ty) => {
                numbers::step(complement(c, numbers::step(operand, balance(ty, ty))), ty)
            }
            _ if op == UnaryOp::Complement || !is_numeric(ty) || is_unsigned(ty) => return None,
            UnaryOp::Plus => operand,
            _ => numbers::negate(c, operand),
        })
    }

    fn binary(&self, c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Option<Expr> {
        if let Some((key, _)) = method_keys(op).filter(|(key, _)| overloads(c, left.ty, key)) {
            return Some(c.call_member(left.into(), key, vec![right]));
        } else if let Some(op) = comparison_op(op) {
            warn_of_number_beside_bool(c, &left, &right);
            return self.comparison(c, op, left, right);
        }
        match op {
            BinaryOp::ThreeWay => self.three_way(c, left, right),
            BinaryOp::Matches if matches!(left.ty, Ty::Class(_)) => Some(c.identical(left, right)),
            BinaryOp::Matches => {
                let is_equal = self.binary(c, BinaryOp::Equal, left, right)?;
                Some(c.coerce(is_equal, BOOL))
            }
            BinaryOp::AndThen | BinaryOp::OrElse => {
                let (left, right) =
                    (c.try_convert(left, BOOL).ok()?, c.try_convert(right, BOOL).ok()?);
                Some(if op == BinaryOp::AndThen {
                    c.and_then(left, right)
                } else {
                    c.or_else(left, right)
                })
            }
            BinaryOp::Otherwise => {
                let (mut steps, right) = (Vec::new(), c.try_convert(right, left.ty).ok()?);
                let left = c.save(left, &mut steps);
                let exists = c.try_convert(left.clone(), BOOL).ok()?;
                Some(c.after(steps, c.choose(exists, left, right)))
            }
            _ => {
                let types = [left.ty, right.ty];
                let (left, right) =
                    (self.typed_operand(c, left, types[1]), self.typed_operand(c, right, types[0]));
                self.arithmetic(c, op, left, right)
            }
        }
    }

    fn compound(&self, c: &mut Checker, op: BinaryOp, current: Expr, right: Expr) -> Option<Expr> {
        let right = self.compound_operand(c, op, &current, right)?;
        self.binary(c, op, current, right)
    }

    fn assigning_method(&self, op: BinaryOp) -> Option<&'static str> {
        method_keys(op)?.1
    }
}

/// The keys of the methods that overload an operator, and its assigning form.
pub(super) fn method_keys(op: BinaryOp) -> Option<(&'static str, Option<&'static str>)> {
    Some(match op {
        BinaryOp::Add => ("+", Some("+=")),
        BinaryOp::Subtract => ("-", Some("-=")),
        BinaryOp::Multiply => ("*", Some("*=")),
        BinaryOp::Divide => ("/", Some("/=")),
        BinaryOp::Remainder => ("mod", Some("mod=")),
        BinaryOp::ShiftLeft => ("shl", Some("shl=")),
        BinaryOp::ShiftRight => ("shr", Some("shr=")),
        BinaryOp::BitAnd => ("&", Some("&=")),
        BinaryOp::BitOr => ("|", Some("|=")),
        BinaryOp::BitXor => ("~", Some("~=")),
        BinaryOp::ThreeWay => ("<=>", None),
        BinaryOp::Equal => ("=", None),
        BinaryOp::NotEqual => ("<>", None),
        BinaryOp::Less => ("<", None),
        BinaryOp::LessOrEqual => ("<=", None),
        BinaryOp::Greater => (">", None),
        BinaryOp::GreaterOrEqual => (">=", None),
        _ => return None,
    })
}

pub(super) fn overloads(c: &mut Checker, ty: Ty, key: &str) -> bool {
    matches!(ty, Ty::Class(_) | Ty::Struct(_)) && c.has_member(ty, key)
}

impl Monkey2 {
    /// `Null` takes the other operand's type. Inside an enum, its members are plain numbers.
    fn typed_operand(&self, c: &mut Checker, operand: Expr, other: Ty) -> Expr {
        match operand.ty {
            Ty::Null => self.null(c, other),
            ty if self.enclosing_enum(c) == Some(ty) => operand.retyped(INT),
            _ => operand,
        }
    }

    fn arithmetic(&self, c: &mut Checker, op: BinaryOp, left: Expr, right: Expr) -> Option<Expr> {
        let balanced = |c: &mut Checker, op, ty, operands: [Expr; 2]| {
            let [left, right] = operands.map(|operand| c.coerce(operand, ty));
            c.arithmetic(op, left, right)
        };
        Some(match (op, left.ty, right.ty) {
            (BinaryOp::Add, STRING, _) | (BinaryOp::Add, _, STRING) => {
                let operands =
                    [c.try_convert(left, STRING).ok()?, c.try_convert(right, STRING).ok()?];
                c.apply(Op::StrConcat, operands, STRING)
            }
            (BinaryOp::Add | BinaryOp::Subtract, a @ Ty::Function(_), b) if a == b => c
                .call_generic_helper(
                    if op == BinaryOp::Add { "#Chain" } else { "#Unchain" },
                    &[a],
                    [left, right],
                ),
            (_, Ty::Pointer(_), _) | (_, _, Ty::Pointer(_)) => {
                pointers::arithmetic(c, op, left, right)?
            }
            (BinaryOp::ShiftLeft | BinaryOp::ShiftRight, a, _) if is_integral(a) => {
                let count = c.try_convert(right, INT).ok()?;
                balanced(c, shift_op(op)?, balance(a, a), [left, count])
            }
            (_, a, b) if a == b && self.is_enum(a) => {
                c.arithmetic(bitwise_op(op)?, left.retyped(INT), right.retyped(INT)).retyped(a)
            }
            (_, a @ Ty::Scalar(_), b @ Ty::Scalar(_)) => {
                let op = arithmetic_op(op)
                    .or(bitwise_op(op).filter(|_| is_integral(a) && is_integral(b)))?;
                balanced(c, op, balance(a, b), [left, right])
            }
            _ => return None,
        })
    }

    /// The right operand of `op=` on a number first takes the type of that number.
    pub(super) fn compound_operand(
        &self,
        c: &mut Checker,
        op: BinaryOp,
        current: &Expr,
        right: Expr,
    ) -> Option<Expr> {
        let is_shift = matches!(op, BinaryOp::ShiftLeft | BinaryOp::ShiftRight);
        match current.ty {
            Ty::Scalar(_) if !is_shift => c.try_convert(right, current.ty).ok(),
            _ => Some(right),
        }
    }
}

pub(super) fn hint(op: BinaryOp, left: Ty, right: Ty) -> Option<String> {
    let (key, _) = method_keys(op)?;
    Some(match (left, right) {
        (Ty::Class(_) | Ty::Struct(_), _) => {
            format!("the left operand's type has no `Operator {key}`")
        }
        (Ty::Scalar(_), Ty::Class(_) | Ty::Struct(_)) => {
            "only the left operand's operators count".into()
        }
        (BOOL, BOOL) if bitwise_op(op).is_some() => {
            "for conditions, write `And`, `Or` or `<>`".into()
        }
        (STRING, _) | (_, STRING) if op != BinaryOp::Add && arithmetic_op(op).is_some() => {
            "to read a number, write `Int( text )`".into()
        }
        _ => return None,
    })
}

/// The manual makes the `Bool` a number, and mx2cc makes the number a `Bool`. They agree only on `False`.
fn warn_of_number_beside_bool(c: &mut Checker, left: &Expr, right: &Expr) {
    let (number, truth) = if left.ty == BOOL { (right, left) } else { (left, right) };
    if is_numeric(number.ty) && truth.ty == BOOL && truth.constant() != Some(false.into()) {
        let text = c.source_text(number.span());
        let help =
            format!("write `Bool( {text} )` for mx2cc's meaning, or compare it with a number");
        let message = "`True` counts as 1 here, but mx2cc takes any number other than 0 for `True`";
        let warning = Diagnostic::new(Code::Surprising, number.span(), message);
        c.report(
            warning
                .here("this number is compared with a `Bool`")
                .help(help)
                .fix(number.span(), format!("Bool( {text} )")),
        );
    }
}

/// `Not` binds tighter than a comparison, unlike in other Basics.
pub(super) fn warn_of_loose_not(c: &mut Checker, expr: &ast::Expr) {
    if let ExprKind::Binary(op, left, right) = expr.kind
        && let ExprKind::Unary(Operator { kind: UnaryOp::Not, .. }, negated) = left.kind
        && comparison_op(op.kind).is_some()
        && !left.is_parenthesised()
    {
        let warning =
            Diagnostic::new(Code::Surprising, left.span, "`Not` applies to the left operand alone");
        let groups = [negated.span.to(right.span), left.span];
        let [whole, own] = groups.map(|span| format!("({})", c.source_text(span)));
        let help = format!("to negate the comparison, write `Not {whole}`; else write `{own}`");
        c.report(
            warning
                .here("this is what is compared")
                .help(help)
                .fix(groups[0], whole)
                .fix(groups[1], own),
        );
    }
}
