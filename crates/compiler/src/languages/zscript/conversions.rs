//! Implicit conversions, casts, truth and text. A constant is converted at once.

use pentad_bytecode::{CompareOp, Op};
use pentad_parser::ast::Version;
use pentad_parser::{Code, Diagnostic};

use super::folding::folded;
use super::types::*;
use super::{ZScript, engine, verdict, warnings};
use crate::check::{Checker, ConversionRules};
use crate::ir::{Build, Expr, Kind, Ty};

impl ConversionRules for ZScript {
    fn convert(&self, c: &mut Checker, value: Expr, to: Ty) -> Result<Expr, Expr> {
        let value = match self.convert_for_engine(c, value, to) {
            Ok(converted) => return Ok(converted),
            Err(value) => value,
        };
        let (from, is_number) = (value.ty, |ty| Number::of(ty).is_some());
        Ok(match (from, to) {
            _ if is_number(from)
                && is_number(to)
                && (to.scalar().is_some() || is_integer(from)) =>
            {
                verdict::check_truncation(c, &value, to);
                self.number(c, value, to)
            }
            (STRING, BOOL) => {
                warnings::string_as_bool(c, &value);
                self.truth(c, value)?
            }
            (_, BOOL) => self.truth(c, value)?,
            _ if self.brand_of(to) == Some(Brand::Single(from)) => self.reprecise(c, value, to),
            (STRING, NAME) => self.name_from_string(c, value),
            (NAME, STRING) => self.string_from_name(c, value),
            (STRING, COLOR) => {
                engine::check_colour(c, &value);
                c.call_helper(
                    if engine::is_present(c) && c.will_run() {
                        "#enginecolorof"
                    } else {
                        "#colorof"
                    },
                    [value],
                )
                .retyped(COLOR)
            }
            (STRING, _) if is_integer(to) => {
                let code = character(c, &value).ok_or(value)?;
                self.number(c, code, to)
            }
            _ if self.function_of(from).is_some() => self.convert_function(c, value, to)?,
            (Ty::Null, _) if to == ANY_FUNCTION || self.function_of(to).is_some() => {
                value.retyped(to)
            }
            _ if self.class_bound(to).is_some() => self.class_value(c, value, to)?,
            (Ty::Null, _)
                if matches!(to, Ty::Class(_) | Ty::Array(_))
                    || self.referenced_class(c, to).is_some() =>
            {
                value.retyped(to)
            }
            _ => match (self.referenced_class(c, from), self.brand_of(to)) {
                (Some(class), None)
                    if from != Ty::Class(class) && verdict::tolerates_read_only(c) =>
                {
                    let span = value.span();
                    let converted = c.upcast(value.retyped(Ty::Class(class)), to);
                    let converted = converted.map_err(|value| value.retyped(from))?;
                    let message = "in a `const` method, `self` is a read-only reference";
                    verdict::refuse(c, Diagnostic::new(Code::Mismatch, span, message));
                    converted
                }
                (Some(class), Some(Brand::ReadOnly(ancestor))) => {
                    let converted = c.upcast(value.retyped(Ty::Class(class)), Ty::Class(ancestor));
                    converted.map_err(|value| value.retyped(from))?.retyped(to)
                }
                _ => c.upcast(value, to)?,
            },
        })
    }

    fn cast(&self, c: &mut Checker, mut arguments: Vec<Expr>, to: Ty) -> Option<Expr> {
        if to == COLOR && matches!(arguments.len(), 3 | 4) {
            return Some(colour_of_parts(c, arguments));
        } else if to == QUAT || self.brand_of(to) == Some(Brand::Single(QUAT)) {
            let parts = self.vector_of_parts(c, arguments);
            return (parts.ty == VECTOR4).then(|| parts.retyped(QUAT));
        }
        let value = arguments.pop().filter(|_| arguments.is_empty())?;
        match (value.ty, to) {
            (NAME | TEXTURE | TRANSLATION | LABEL, INT | UINT) => {
                Some(value.retyped(INT).convert(to))
            }
            (DOUBLE, INT | UINT) => Some(self.number(c, value, to))
                .inspect(|result| self.note_resigning(c, DOUBLE, result)),
            (_, SOUND | SPRITE | TEXTURE | TRANSLATION) => c.try_convert(value, to).ok(),
            _ if Some(to) == engine::class(c, "state").map(Ty::Class) => {
                c.try_convert(value, to).ok()
            }
            (from, NAME) if self.class_bound(from).is_some() => {
                Some(c.call_helper("#nameofclass", [value.retyped(INT)]))
            }
            (_, FLOAT) => c.try_convert(value, DOUBLE).ok(),
            (_, INT | UINT | DOUBLE | BOOL | NAME | COLOR | ANY_FUNCTION) => {
                let from = value.ty;
                c.try_convert(value, to).ok().inspect(|result| self.note_resigning(c, from, result))
            }
            (ANY_FUNCTION, _) if self.function_of(to).is_some() => {
                let (mut steps, plain) = (Vec::new(), c.types().unbranded(to));
                let any = c.save(value, &mut steps);
                let holds = any.clone().wrap(BOOL, |any| Kind::Holds(Box::new(any), plain));
                let found = self.found_function_as(c, any.clone(), plain).retyped(to);
                Some(c.after(
                    steps,
                    c.choose(holds, any.wrap(to, |any| Kind::Unwrap(Box::new(any))), found),
                ))
            }
            _ if self.function_of(to).is_some() => c.try_convert(value, to).ok(),
            _ if self.class_bound(to).is_some() => self.class_cast(c, value, to),
            (from, _) => {
                let class = self.object_class(c, to)?;
                let to = match self.brand_of(from) {
                    Some(Brand::ReadOnly(_)) => self.branded(c.types_mut(), Brand::ReadOnly(class)),
                    _ => to,
                };
                c.try_convert(value, to).map_or_else(
                    |value| {
                        self.object_class(c, from)
                            .map(|_| value.wrap(to, |it| Kind::Downcast(Box::new(it))))
                    },
                    Some,
                )
            }
        }
    }

    fn condition(&self, c: &mut Checker, value: Expr) -> Expr {
        self.note_condition(&value);
        self.truth(c, value).unwrap_or_else(|value| c.coerce(value, BOOL))
    }

    fn common_type(&self, c: &mut Checker, then: Ty, otherwise: Ty) -> Option<Ty> {
        Some(match (then, otherwise) {
            (a, b) if a == b => a,
            (a, b) if is_integer(a) && is_integer(b) => INT,
            (a, b) if Number::of(a).and(Number::of(b)).is_some() => DOUBLE,
            (ty, Ty::Null) | (Ty::Null, ty)
                if ty != BOOL
                    && !matches!(self.brand_of(ty), Some(Brand::Id(_)))
                    && c.converts(Ty::Null, ty) =>
            {
                ty
            }
            (TRANSLATION, ty) | (ty, TRANSLATION) if is_integer(ty) => {
                if self.version(c) < Version(4, 12, 0) { INT } else { TRANSLATION }
            }
            (a, b)
                if c.types().unbranded(a) == c.types().unbranded(b) && !engine::is_present(c) =>
            {
                let is_tolerated = self.function_of(a).is_some()
                    || (self.object_class(c, a).is_some() && verdict::tolerates_read_only(c));
                is_tolerated.then(|| c.types().unbranded(a))?
            }
            _ => return None,
        })
    }
}

/// The code point of a string constant that is one character.
pub(super) fn character(c: &Checker, value: &Expr) -> Option<Expr> {
    let code = match c.string_constant(value)? {
        &[byte] => byte.into(),
        bytes => str::from_utf8(bytes).ok()?.parse::<char>().ok()? as i32,
    };
    Some(Expr { site: value.site, ..c.constant(code) })
}

impl ZScript {
    /// Converts between two numeric types.
    pub(super) fn number(&self, c: &mut Checker, value: Expr, to: Ty) -> Expr {
        let value = if matches!(value.ty, Ty::Branded(_)) { value.retyped(INT) } else { value };
        self.warn_of_conversion(c, &value, to);
        let step = |value: Expr, to| folded(value.convert(to));
        match (Number::of(value.ty), to) {
            (_, Ty::Branded(_)) => self.number(c, value, INT).retyped(to),
            (_, BOOL | DOUBLE | FLOAT) => step(value, to),
            (Some(Number::Double), UINT) => step(step(value, Ty::I64), UINT),
            (Some(Number::Double), _) => step(truncate(c, step(value, DOUBLE)), to),
            _ => step(value, to),
        }
    }

    /// A value as a condition.
    pub(super) fn truth(&self, c: &mut Checker, value: Expr) -> Result<Expr, Expr> {
        Ok(match value.ty {
            ty if Number::of(ty).is_some() => self.number(c, value, BOOL),
            ty if c.types().unbranded(ty) == INT => self.number(c, value.retyped(INT), BOOL),
            Ty::Null => c.constant(false),
            STRING => match c.string_constant(&value).map(<[u8]>::is_empty) {
                Some(is_empty) => {
                    warnings::string_as_bool(c, &value);
                    c.constant(!is_empty)
                }
                None => c.apply(Op::StrLen, [value], INT).convert(BOOL),
            },
            ANY_FUNCTION | ANY_POINTER => c.not(c.apply(Op::AnyIsEmpty, [value], BOOL)),
            ty if self.function_of(ty).is_some()
                || self.referenced_class(c, ty).is_some()
                || self.is_pointer(c, &value) =>
            {
                c.not(c.apply(Op::IsNull, [value], BOOL))
            }
            _ => return Err(value),
        })
    }

    /// A value as `..` writes it.
    pub(super) fn text(&self, c: &mut Checker, value: Expr) -> Option<Expr> {
        Some(match value.ty {
            STRING => value,
            NAME | SOUND => self.string_from_name(c, value),
            SPRITE | TEXTURE | TRANSLATION | LABEL => return self.text(c, value.retyped(INT)),
            QUAT => c.call_library_method("#text", [value.retyped(VECTOR4)]),
            Ty::Null => c.string(STRING, b"null"),
            COLOR => c.call_helper("#colortext", [value]),
            ty if is_integer(ty) => c.call_helper("#integertext", [value.convert(Ty::I64)]),
            DOUBLE | FLOAT => c.call_helper("#doubletext", [value.convert(DOUBLE)]),
            ty @ (VECTOR2 | VECTOR3 | VECTOR4) => {
                if ty == VECTOR4 {
                    warnings::miscompiled(
                        c,
                        value.span(),
                        "a `Vector4` as text",
                        "join its components one by one",
                    );
                }
                c.call_library_method("#text", [value])
            }
            _ => {
                let exists = self.truth(c, value).ok()?;
                c.call_helper("#addresstext", [exists])
            }
        })
    }
}

/// `Color(r, g, b)` or `Color(a, r, g, b)`.
fn colour_of_parts(c: &mut Checker, parts: Vec<Expr>) -> Expr {
    if let Some(real) = parts.iter().find(|part| part.ty == DOUBLE) {
        let error =
            Diagnostic::new(Code::Mismatch, real.span(), "the parts of a colour are integers");
        verdict::refuse(c, error.help("convert with `int(x)`"));
    }
    let alpha = (parts.len() == 3).then(|| c.constant(0));
    let parts: Vec<Expr> = alpha.into_iter().chain(parts).map(|part| c.coerce(part, INT)).collect();
    let append =
        |sum: i32, part: &Expr| Some(sum << 8 | part.constant()?.get::<i32>().clamp(0, 255));
    let colour = parts.iter().try_fold(0, append).map(|colour| c.constant(colour));
    colour.unwrap_or_else(|| c.call(c.helper("#colorofparts"), parts)).retyped(COLOR)
}

/// Truncates a `double` as x86 does: NaN, and anything out of range, gives the least `int`.
fn truncate(c: &mut Checker, value: Expr) -> Expr {
    let mut steps = Vec::new();
    let value = c.hold(value, &mut steps);
    let fits = folded(c.compare(CompareOp::Lt, value.clone(), c.constant(2_147_483_648.0)));
    c.after(steps, folded(c.choose(fits, folded(value.convert(INT)), c.constant(i32::MIN))))
}
