//! The members of built-in types. Most are methods that the prelude declares.

use pentad_bytecode::{Scalar, Value};
use pentad_parser::ast::Name;

use super::numbers::EQUAL_EPSILON;
use super::types::*;
use super::{ZScript, vectors, verdict, warnings};
use crate::check::{Checker, Entity, ReadOnly, Rules};
use crate::ir::{Build, Expr, Ty};

impl ZScript {
    pub(super) fn built_in_member<'a>(
        &self,
        c: &mut Checker<'a>,
        subject: Entity<'a>,
        name: Name<'a>,
    ) -> Result<Entity<'a>, Entity<'a>> {
        let ty = match subject {
            Entity::Type(Ty::Scalar(scalar)) => {
                return limit(c, scalar, name).map(Entity::Value).ok_or(subject);
            }
            _ => subject.ty().unwrap_or(Ty::Error),
        };
        let subject = match self.engine_member(c, subject, name) {
            Ok(member) => return Ok(member),
            Err(subject) => subject,
        };
        match (ty, self.brand_of(ty)) {
            (_, Some(Brand::Vector(size))) => vectors::component(c, subject, size, name),
            (QUAT, _) => vectors::component(c, subject, 4, name),
            (_, Some(Brand::Single(double))) => {
                self.single_component(c, subject, c.types().width(double), name)
            }
            _ if name.key == "tovector" && is_integer(ty) => {
                let angle = c.value_of(subject, c.span());
                Err(self.number(c, angle, DOUBLE).into())
            }
            (_, Some(Brand::Scoped(function, side))) if name.key == "call" => {
                verdict::check_call_of_value(c, side);
                Ok(c.value_of(subject, c.span()).retyped(function).into())
            }
            (COLOR, _) if matches!(name.key, "a" | "r" | "g" | "b") => {
                Ok(c.property(subject, name))
            }
            (Ty::Function(_), _) if name.key == "call" => Ok(subject),
            (_, Some(Brand::ReadOnly(_))) if !verdict::tolerates_read_only(c) => {
                Ok(match c.declared_member(subject, name, self.policy().operand_kinds, c.span()) {
                    Entity::Place(field, _) => {
                        Entity::Place(field, Some(ReadOnly("the reference is read-only")))
                    }
                    other => other,
                })
            }
            _ => {
                if matches!(&subject, Entity::Value(it) if c.string_constant(it).is_some())
                    && name.key != "length"
                {
                    warnings::miscompiled(
                        c,
                        name.span,
                        "a method of a string constant",
                        "put the string in a variable first",
                    );
                }
                Err(subject)
            }
        }
    }
}

/// `int.Max` and the like.
fn limit(c: &mut Checker, scalar: Scalar, name: Name) -> Option<Expr> {
    if !scalar.is_float() {
        let bits = 8 * scalar.size();
        let (least, greatest) = match scalar {
            Scalar::I8 | Scalar::I16 | Scalar::I32 => {
                (-(1_i64 << (bits - 1)), (1 << (bits - 1)) - 1)
            }
            Scalar::U8 | Scalar::U16 | Scalar::U32 => (0, (1 << bits) - 1),
            _ => return None,
        };
        let (_, value) =
            [("min", least), ("max", greatest)].into_iter().find(|&(key, _)| key == name.key)?;
        return Some(c.constant(Value::from(value).convert(if scalar == Scalar::U32 {
            scalar
        } else {
            Scalar::I32
        })));
    }
    let real =
        |single: f32, double: f64| if scalar == Scalar::F32 { single.into() } else { double };
    let count = |single: i32, double: i32| if scalar == Scalar::F32 { single } else { double };
    let value: Value = match name.key {
        "max" => real(f32::MAX, f64::MAX).into(),
        "min_normal" => real(f32::MIN_POSITIVE, f64::MIN_POSITIVE).into(),
        "min_denormal" => real(f32::from_bits(1), f64::from_bits(1)).into(),
        "epsilon" => real(f32::EPSILON, f64::EPSILON).into(),
        "equal_epsilon" => EQUAL_EPSILON.into(),
        "infinity" => f64::INFINITY.into(),
        "nan" => f64::NAN.into(),
        "dig" => count(6, 15).into(),
        "mant_dig" => count(24, 53).into(),
        "min_exp" => count(f32::MIN_EXP, f64::MIN_EXP).into(),
        "max_exp" => count(f32::MAX_EXP, f64::MAX_EXP).into(),
        "min_10_exp" => count(f32::MIN_10_EXP, f64::MIN_10_EXP).into(),
        "max_10_exp" => count(f32::MAX_10_EXP, f64::MAX_10_EXP).into(),
        _ => return None,
    };
    if value.ty() == Scalar::I32 {
        warnings::miscompiled(c, c.span(), "this limit", &format!("write `{value}`"));
    }
    Some(c.constant(value))
}
