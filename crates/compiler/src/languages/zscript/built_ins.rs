//! The functions that the prelude declares as `"built-in"`: they take any number or type of
//! arguments, or are constant when their arguments are.

use std::f64::consts::PI;

use pentad_bytecode::{BinaryOp, CompareOp, Op, Scalar, UnaryOp};
use pentad_parser::ast::Name;
use pentad_parser::{Code, Diagnostic};

use super::folding::{self, folded, folded_if};
use super::types::*;
use super::{ZScript, order, vectors};
use crate::check::{Argument, Checker, Entity};
use crate::ir::{Build, Expr, Kind, Ty};

impl ZScript {
    pub(super) fn call_built_in<'a>(
        &self,
        c: &mut Checker<'a>,
        name: Name,
        receiver: Option<Entity<'a>>,
        arguments: Vec<Argument<'a>>,
    ) -> Expr {
        let values = c.plain_values(arguments);
        if values.iter().any(Expr::is_error) {
            return c.poison();
        }
        let given = c.show_list(values.iter().map(|value| value.ty));
        let call = match (name.key, receiver) {
            ("appendformat", Some(mut string)) => self.format(c, values).map(|text| {
                let mut steps = Vec::new();
                c.pin(&mut string, &mut steps);
                let old = c.value_of(string.clone(), c.span());
                steps.push(c.assign(string, c.span(), c.apply(Op::StrConcat, [old, text], STRING)));
                c.block(steps)
            }),
            ("length" | "getclass", Some(receiver)) if values.is_empty() => {
                let receiver = c.value_of(receiver, c.span());
                Some(if name.key == "length" {
                    string_length(c, receiver)
                } else {
                    self.class_of_object(c, receiver)
                })
            }
            ("pushv", Some(array)) if !values.is_empty() => {
                let array = c.value_of(array, c.span());
                push_all(c, array, values)
            }
            ("size", Some(array)) if values.is_empty() => {
                match array.ty().and_then(|ty| self.brand_of(ty)) {
                    Some(Brand::Fixed(_, length)) => Some(c.constant(length)),
                    _ => None,
                }
            }
            _ => self.function(c, name.key, values),
        };
        call.unwrap_or_else(|| {
            c.fail(Diagnostic::new(
                Code::Arguments,
                c.span(),
                format!("`{}` cannot take {given}", name.text),
            ))
        })
    }

    fn function(&self, c: &mut Checker, key: &str, mut values: Vec<Expr>) -> Option<Expr> {
        let are_constant = values.iter().all(|value| value.constant().is_some());
        Some(match (key, values.len()) {
            ("format", _) => self.format(c, values)?,
            ("printf", _) => {
                let text = self.format(c, values)?;
                c.call_helper("#printline", [text])
            }
            ("throwabortexception", _) => {
                let text = self.format(c, values)?;
                c.apply(Op::Abort, [text], Ty::Void)
            }
            ("new", 0 | 1) => self.new_instance(c, values.pop()),
            ("findfunction", 2) => self.find_function(c, values),
            ("#asfunction", 1) => c.to_any(values.pop()?).retyped(ANY_FUNCTION),
            ("#evenifdestroyed", 1) => match values.pop()? {
                Expr { kind: Kind::Apply(Op::Weaken, mut operands), .. } => operands.remove(0),
                other => other,
            },
            ("#asint", 1) => values.pop()?.retyped(INT),
            ("#asname", 1) => values.pop()?.retyped(NAME),
            ("#asclass", 1) => values.pop()?.retyped(self.any_class(c)),
            ("vectorangle" | "atan2", 1) if vector_size(values[0].ty).is_some() => {
                let mut steps = Vec::new();
                let parts = vectors::components(c, values.pop()?, &mut steps);
                let angle = trigonometry(c, "vectorangle", parts[..2].into())?;
                c.after(steps, angle)
            }
            _ if values.iter().any(|value| Number::of(value.ty).is_none()) => return None,
            ("min", 2..) => self.extreme(c, CompareOp::Lt, values),
            ("max", 2..) => self.extreme(c, CompareOp::Gt, values),
            ("clamp", 3) => {
                let most = values.pop()?;
                let raised = self.extreme(c, CompareOp::Gt, values);
                self.extreme(c, CompareOp::Lt, vec![raised, most])
            }
            ("abs", 1) => folded_if(are_constant, self.absolute(c, values.pop()?)),
            _ => {
                let reals = values.into_iter().map(|value| self.number(c, value, DOUBLE)).collect();
                folded_if(are_constant, trigonometry(c, key, reals)?)
            }
        })
    }

    fn absolute(&self, c: &mut Checker, value: Expr) -> Expr {
        match Number::of(value.ty) {
            // It reads the bits as signed, and keeps the type.
            Some(Number::Uint) => self.absolute(c, value.convert(INT)).convert(UINT),
            Some(Number::Double) => c.unary(UnaryOp::Abs, value.convert(DOUBLE)),
            _ => {
                let (mut steps, value) = (Vec::new(), self.number(c, value, INT));
                let value = c.save(value, &mut steps);
                let is_negative = c.compare(CompareOp::Lt, value.clone(), c.constant(0));
                c.after(steps, c.choose(is_negative, c.unary(UnaryOp::Neg, value.clone()), value))
            }
        }
    }

    /// `min` or `max`.
    fn extreme(&self, c: &mut Checker, op: CompareOp, values: Vec<Expr>) -> Expr {
        let is_unsigned = |value: &Expr| {
            matches!(value.ty, Ty::Scalar(Scalar::U32 | Scalar::U16 | Scalar::U8 | Scalar::Bool))
                || value.constant().is_some_and(|constant| constant.get::<i32>() > 0)
        };
        let ty = match () {
            _ if values.iter().any(|value| !is_integer(value.ty)) => DOUBLE,
            _ if values.iter().all(is_unsigned) => UINT,
            _ => INT,
        };
        let are_constant = values.iter().all(|value| value.constant().is_some());
        let mut pick_as = |ty, values: Vec<Expr>| {
            let values: Vec<Expr> =
                values.into_iter().map(|value| self.number(c, value, ty)).collect();
            let best = values
                .into_iter()
                .reduce(|best, next| folded_if(are_constant, c.pick(op, best, next)));
            best.expect("there are two at least")
        };
        if are_constant && ty == UINT {
            let (as_int, at_run_time) = (pick_as(INT, values.clone()), pick_as(UINT, values));
            return folding::instead_of(c, as_int.constant().expect("it was folded"), &at_run_time);
        }
        let result = pick_as(ty, values);
        if !are_constant {
            self.hazards.borrow_mut().extremes.insert(c.span());
        }
        result
    }

    /// The text that a pattern and its arguments give.
    pub(super) fn format(&self, c: &mut Checker, mut values: Vec<Expr>) -> Option<Expr> {
        let mut steps = Vec::new();
        if order::has_stale_read(&mut values) {
            for value in values.iter_mut().filter(|value| value.read_local().is_none()) {
                *value = c.save(value.take(), &mut steps);
            }
        }
        let mut values = values.into_iter();
        let pattern = c.try_convert(values.next()?, STRING).ok()?;
        if values.len() == 0
            && c.string_constant(&pattern).is_some_and(|text| !text.contains(&b'%'))
        {
            return Some(pattern);
        }
        let (mut pushes, mut count) = (Vec::new(), 0);
        for value in values {
            let parts = match value.ty {
                ty if ty == QUAT || vector_size(ty).is_some() => {
                    vectors::components(c, value, &mut pushes)
                }
                STRING | NAME | SOUND => vec![c.coerce(value, STRING)],
                DOUBLE | FLOAT => vec![value.convert(DOUBLE)],
                COLOR | SPRITE | TEXTURE | TRANSLATION | LABEL => vec![value.retyped(INT)],
                Ty::Scalar(_) => vec![folded(value.convert(INT))],
                _ => vec![self.truth(c, value).ok()?.convert(INT)],
            };
            for part in parts {
                let push = c.library_function("#push", &[part.ty])?;
                pushes.push(c.call(push, vec![part]));
                count += 1;
            }
        }
        let text = c.call_helper("#format", [pattern, c.after(pushes, c.constant(count))]);
        Some(c.after(steps, text))
    }
}

/// `PushV`, which only arrays of strings and of 32-bit integers have. Gives the last position.
fn push_all(c: &mut Checker, array: Expr, values: Vec<Expr>) -> Option<Expr> {
    let element = c
        .types()
        .element(array.ty)
        .filter(|&it| matches!(c.types().unbranded(it), INT | UINT | STRING))?;
    let mut steps = Vec::new();
    let array = c.save(array, &mut steps);
    for value in values {
        let value = c.coerce(value, element);
        steps.push(c.call_library_method("push", [array.clone(), value]));
    }
    let last = steps.pop()?.convert(UINT);
    Some(c.after(steps, last))
}

/// The length of a constant is a constant, and so an `int`.
fn string_length(c: &Checker, string: Expr) -> Expr {
    match c.string_constant(&string) {
        Some(bytes) => c.constant(bytes.len() as i32),
        None => c.apply(Op::StrLen, [string], INT).convert(UINT),
    }
}

/// The functions that take or give degrees, other than the two that have a table.
fn trigonometry(c: &mut Checker, key: &str, arguments: Vec<Expr>) -> Option<Expr> {
    let scaled =
        |c: &Checker, value, factor: f64| c.arithmetic(BinaryOp::Mul, value, c.constant(factor));
    let radians = match (key, &arguments[..]) {
        ("tan", [angle]) => {
            return Some(c.unary(UnaryOp::Tan, scaled(c, angle.clone(), PI / 180.0)));
        }
        ("asin", [x]) => c.unary(UnaryOp::Asin, x.clone()),
        ("acos", [x]) => c.unary(UnaryOp::Acos, x.clone()),
        ("atan", [x]) => c.unary(UnaryOp::Atan, x.clone()),
        ("atan2", [y, x]) => c.arithmetic(BinaryOp::Atan2, y.clone(), x.clone()),
        ("vectorangle", [x, y]) => {
            let mut steps = Vec::new();
            let x = c.save(x.clone(), &mut steps);
            c.after(steps, c.arithmetic(BinaryOp::Atan2, y.clone(), x))
        }
        _ => return None,
    };
    Some(scaled(c, radians, 180.0 / PI))
}
