//! What converts to what, by itself or with a cast.

use pentad_bytecode::{CompareOp, Op};
use pentad_parser::ast::{self, BinaryOp, ClassKind};
use pentad_parser::{Code, Diagnostic};

use super::numbers::{self, balance, is_integral, is_numeric, is_unsigned};
use super::{BOOL, INT, Monkey2, STRING, arrays, prelude_type, text, types};
use crate::check::{Checker, ConversionRules, Entity, OperatorRules};
use crate::ir::{Build, Expr, Kind, Ty};

impl ConversionRules for Monkey2 {
    fn convert(&self, c: &mut Checker, value: Expr, to: Ty) -> Result<Expr, Expr> {
        Ok(match (value.ty, to) {
            (_, Ty::Void) => return Err(value),
            (Ty::Null, _) => self.null(c, to),
            (Ty::Scalar(_), Ty::Scalar(_)) => numbers::convert(c, value, to),
            (Ty::Scalar(_), STRING) => to_string(c, numbers::in_full(value)),
            (from, Ty::Scalar(_)) if self.is_enum(from) && (to == BOOL || is_integral(to)) => {
                numbers::step(value.retyped(INT), to)
            }
            (_, BOOL) => return self.truth(c, value),
            (Ty::Pointer(target), _) if is_struct(c, to, "#VoidPtr") => {
                c.call_generic_helper("#ToVoidPtr", &[c.types()[target]], [value])
            }
            (Ty::Class(_), _) if is_struct(c, to, "variant") => {
                let (info, object) = (self.type_info(c, value.ty), prelude_type(c, "object"));
                c.node(to, Kind::Tuple(vec![info, downcast(value, object)]))
            }
            (from, _) if is_struct(c, to, "variant") => {
                c.call_generic_helper("#ToVariant", &[from], [value])
            }
            _ => return c.upcast(value, to).or_else(|value| by_operator(c, value, to)),
        })
    }

    fn cast(&self, c: &mut Checker, arguments: Vec<Expr>, to: Ty) -> Option<Expr> {
        let [value] = <[Expr; 1]>::try_from(arguments).ok()?;
        self.explicit(c, value, to)
    }

    fn common_type(&self, c: &mut Checker, then: Ty, otherwise: Ty) -> Option<Ty> {
        match (then, otherwise) {
            (BOOL, Ty::Scalar(_)) | (Ty::Scalar(_), BOOL) => Some(BOOL),
            (Ty::Void, _) | (_, Ty::Void) => (then == otherwise).then_some(Ty::Void),
            _ => compared_type(c, then, otherwise),
        }
    }
}

/// Whether a type is the prelude's struct of this key.
fn is_struct(c: &Checker, ty: Ty, key: &str) -> bool {
    matches!(ty, Ty::Struct(class) if c.class_ast(class).name.key == key)
}

pub(super) fn is_interface(c: &Checker, ty: Ty) -> bool {
    matches!(ty, Ty::Class(class) if c.class_ast(class).kind == ClassKind::Interface)
}

pub(super) fn downcast(object: Expr, to: Ty) -> Expr {
    object.wrap(to, |it| Kind::Downcast(Box::new(it)))
}

impl Monkey2 {
    fn truth(&self, c: &mut Checker, value: Expr) -> Result<Expr, Expr> {
        let null = self.null(c, value.ty);
        Ok(match value.ty {
            STRING => c.compare(CompareOp::Ne, c.apply(Op::StrLen, [value], INT), c.constant(0)),
            Ty::Class(_) | Ty::Array(_) => c.not(c.identical(value, null)),
            Ty::Branded(_) => {
                let elements = arrays::flatten(c, value);
                return self.truth(c, elements);
            }
            Ty::Pointer(_) | Ty::Struct(_) => self
                .binary(c, BinaryOp::NotEqual, value.clone(), null)
                .filter(|it| it.ty == BOOL)
                .ok_or(value)?,
            _ => return Err(value),
        })
    }

    pub(super) fn explicit(&self, c: &mut Checker, value: Expr, to: Ty) -> Option<Expr> {
        let from = value.ty;
        Some(match (from, to) {
            (Ty::Scalar(_), Ty::Scalar(_)) => numbers::convert(c, value, to),
            _ if from == to => value,
            (STRING, _) if is_numeric(to) => {
                let number = c.call_helper(
                    if is_integral(to) { "#ParseLong" } else { "#ParseDouble" },
                    [value],
                );
                numbers::step(number, to)
            }
            _ if is_integral(from) && self.is_enum(to) => {
                numbers::convert(c, value, INT).retyped(to)
            }
            (_, Ty::Pointer(target)) if is_struct(c, from, "#VoidPtr") => {
                c.call_generic_helper("#FromVoidPtr", &[c.types()[target]], [value])
            }
            (Ty::Class(_), _) if is_struct(c, to, "#VoidPtr") => {
                let object = downcast(value, prelude_type(c, "object"));
                c.call_helper("#AddressOfObject", [object])
            }
            (_, Ty::Class(_)) if is_struct(c, from, "#VoidPtr") => {
                downcast(c.call_helper("#ObjectAt", [value]), to)
            }
            (_, Ty::Class(_)) if is_struct(c, from, "variant") => {
                downcast(c.call_helper("#HeldObject", [value]), to)
            }
            _ if is_struct(c, from, "variant") && to != Ty::Void => {
                c.call_generic_helper("#FromVariant", &[to], [value])
            }
            _ => match c.try_convert(value, to) {
                Ok(converted) => converted,
                Err(value) => may_be(c, from, to).then(|| downcast(value, to))?,
            },
        })
    }
}

/// Whether an object of one type could turn out to have another.
fn may_be(c: &mut Checker, from: Ty, to: Ty) -> bool {
    matches!((from, to), (Ty::Class(_), Ty::Class(_)))
        && (is_interface(c, from) || is_interface(c, to) || c.upcast(c.zero(to), from).is_ok())
}

fn to_string(c: &mut Checker, value: Expr) -> Expr {
    match value.ty {
        BOOL => {
            let [yes, no] = ["True", "False"].map(|word| text(c, word));
            c.choose(value, yes, no)
        }
        ty if is_unsigned(ty) => c.call_helper("#OfULong", [numbers::step(value, Ty::U64)]),
        ty if is_integral(ty) => c.call_helper("#OfLong", [numbers::step(value, Ty::I64)]),
        ty => c.call_helper(
            "#OfDouble",
            [numbers::step(value, Ty::F64), c.constant(if ty == Ty::F32 { 9 } else { 17 })],
        ),
    }
}

/// Through the `Operator To` that gives exactly the wanted type.
fn by_operator(c: &mut Checker, value: Expr, to: Ty) -> Result<Expr, Expr> {
    let mut operators = c.methods_named(value.ty, "to");
    operators.retain(|&it| c.ast(it).params.is_empty());
    operators.sort_by_key(|&it| c.ast(it).generics.params.len());
    let found = operators.into_iter().find_map(|operator| {
        let arguments = c.infer(operator, c.ast(operator).results.iter().zip([to]))?;
        c.instantiate_function(operator, &arguments).filter(|&it| c.signature(it).result == to)
    });
    match found {
        Some(operator) => Ok(c.call_on(value.into(), operator)),
        None => Err(value),
    }
}

/// The type that a comparison gives both its operands.
fn compared_type(c: &mut Checker, left: Ty, right: Ty) -> Option<Ty> {
    Some(match (left, right) {
        (Ty::Null, Ty::Null) => return None,
        (ty, Ty::Null) | (Ty::Null, ty) => ty,
        (Ty::Scalar(_), Ty::Scalar(_)) => balance(left, right),
        (Ty::Scalar(_), STRING) | (STRING, Ty::Scalar(_)) => STRING,
        (a, b) if c.converts(a, b) => b,
        (a, b) if c.converts(b, a) => a,
        _ => return None,
    })
}

/// Gives two operands one type, as a comparison does.
pub(super) fn unify(c: &mut Checker, left: Expr, right: Expr) -> Option<[Expr; 2]> {
    let ty = compared_type(c, left.ty, right.ty)?;
    Some([left, right].map(|operand| c.coerce(operand, ty)))
}

/// `Extends` and `Implements`.
pub(super) fn test_class<'a>(
    c: &mut Checker<'a>,
    object: &ast::Expr<'a>,
    class: &ast::Expr<'a>,
) -> Expr {
    let subject = match c.entity(object) {
        ty @ Entity::Type(_) => ty,
        other => c.value_of(other, object.span).into(),
    };
    match (subject, c.entity(class)) {
        (subject, class) if subject.is_error() || class.is_error() => c.poison(),
        (Entity::Type(ty), Entity::Type(other)) => {
            let holds = types::descends_from(c, ty, other);
            c.constant(holds)
        }
        (Entity::Value(value @ Expr { ty: Ty::Class(_), .. }), Entity::Type(ty @ Ty::Class(_))) => {
            c.not(c.identical(downcast(value, ty), c.zero(ty)))
        }
        (Entity::Value(value), Entity::Type(other)) if is_interface(c, other) => {
            let holds = types::descends_from(c, value.ty, other);
            c.after(vec![value], c.constant(holds))
        }
        _ => c.fail(Diagnostic::new(
            Code::Operator,
            c.span(),
            "this test takes an object and a class or interface",
        )),
    }
}
