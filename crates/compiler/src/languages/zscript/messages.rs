//! The names of types, and hints, in ZScript's words.

use pentad_parser::Habits;
use pentad_parser::ast::{BinaryOp, Name};
use pentad_parser::zscript::HABITS;
use pentad_parser::{Code, Diagnostic};

use super::numbers::is_shift;
use super::types::*;
use super::{POLICY, ZScript, engine};
use crate::check::{Checker, MessageRules, bitwise_op};
use crate::ir::{Build, ClassId, Ty};

impl MessageRules for ZScript {
    fn habits(&self) -> &'static Habits {
        HABITS
    }

    fn type_name(&self, c: &Checker, ty: Ty) -> String {
        let (types, class) = (c.types(), |class: ClassId| {
            let is_hidden = c.class_ast(class).name.key.starts_with('#');
            &c.class_name(class)[usize::from(is_hidden)..]
        });
        match (ty, self.brand_of(ty)) {
            (_, Some(Brand::Name)) => "Name".into(),
            (_, Some(Brand::Color)) => "Color".into(),
            (_, Some(Brand::AnyFunction)) => "Function<void>".into(),
            (_, Some(Brand::Id(Id::Sound))) => "Sound".into(),
            (_, Some(Brand::Id(Id::StateLabel))) => "StateLabel".into(),
            (_, Some(Brand::Id(id))) => format!("{id:?}ID"),
            (_, Some(Brand::AnyPointer)) => "voidptr".into(),
            (_, Some(Brand::Quaternion)) => "Quat".into(),
            (_, Some(Brand::Single(double))) => format!("F{}", self.type_name(c, double)),
            (_, Some(Brand::InPlace(it))) => class(it).into(),
            (_, Some(Brand::Scoped(function, side))) => {
                self.type_name(c, function).replacen('<', &format!("<{side} "), 1)
            }
            (_, Some(Brand::Vector(size))) => format!("Vector{size}"),
            (_, Some(Brand::ClassValue(bound))) => format!("class<{}>", class(bound)),
            (_, Some(Brand::ReadOnly(bound))) => format!("readonly<{}>", class(bound)),
            (_, Some(Brand::Fixed(element, length))) => {
                format!("{}[{length}]", self.type_name(c, element))
            }
            (STRING, _) => "String".into(),
            (Ty::Null, _) => "null".into(),
            (Ty::Class(it), _) => class(it).into(),
            (Ty::Array(element), _) => {
                format!("Array<{}>", self.type_name(c, types[element]))
            }
            (Ty::Borrow(target), _) => {
                format!("out {}", self.type_name(c, types[target]))
            }
            (Ty::Tuple(_), _) => c.type_names(types.members(ty)),
            (Ty::Function(signature), _) => {
                let signature = &types[signature];
                format!(
                    "Function<{}({})>",
                    self.type_name(c, signature.result),
                    c.type_names(signature.params.clone())
                )
            }
            _ => POLICY.built_in_name(ty).into(),
        }
    }

    fn improve_unknown(&self, c: &Checker, name: Name, report: Diagnostic) -> Diagnostic {
        let is_built_in =
            self.console_variable(c, name.key).is_some() || engine::is_special(name.key);
        match is_built_in && report.code == Code::UnknownName && !engine::is_present(c) {
            true => {
                engine::needs_engine(name, "this is a console variable or an action special".into())
            }
            false => engine::explain(c, name, report),
        }
    }

    fn host_hint(&self) -> Option<String> {
        Some("for the game's own verdict, add `--engine PATH`, with the path of gzdoom.pk3".into())
    }

    fn conversion_hint(&self, c: &Checker, from: Ty, to: Ty) -> Option<String> {
        Some(match (from, to) {
            (_, STRING) if Number::of(from).is_some() => {
                "to make text of it, write `\"\" .. value`".into()
            }
            (STRING, _) if is_integer(to) => "to read a number, write `text.ToInt()`".into(),
            (STRING | NAME, LABEL) => {
                "a label must be a constant; for text in a variable, use `FindStateByString`".into()
            }
            (STRING, TEXTURE) => "look it up with `TexMan.CheckForTexture`".into(),
            (NAME, SOUND) => "write the sound's name in double quotes".into(),
            (TEXTURE | TRANSLATION, INT) => "convert it with `int(x)`".into(),
            (STRING, DOUBLE) => "to read a number, write `text.ToDouble()`".into(),
            (Ty::Class(ancestor), Ty::Class(class)) if c.is_a(class, ancestor) => {
                format!("cast it: `{}(value)` is null if it is something else", c.class_name(class))
            }
            _ if self.class_bound(from).is_some() && self.class_bound(to).is_some() => {
                format!("cast it: `({})(value)`", self.type_name(c, to))
            }
            _ => return None,
        })
    }

    fn binary_hint(&self, _: &Checker, op: BinaryOp, left: Ty, right: Ty) -> Option<String> {
        operator_hint(op, left, right).map(Into::into)
    }

    fn built_in_members(&self, _: &Checker, ty: Ty) -> &'static [&'static str] {
        match vector_size(ty) {
            Some(2) => &["x", "y"],
            Some(3) => &["x", "y", "z", "xy"],
            Some(_) => &["x", "y", "z", "w", "xy", "xyz"],
            None if ty == COLOR => &["a", "r", "g", "b"],
            None => &[],
        }
    }

    fn conversion_rule(&self, _: &Checker, op: BinaryOp, _: Ty, to: Ty) -> &'static str {
        match (op, to) {
            (BinaryOp::Concatenate, _) => "`..` joins the texts of its operands",
            (BinaryOp::Power, _) => "`**` always works in `double`",
            (BinaryOp::AndThen | BinaryOp::OrElse, _) => {
                "a logical operator tests each operand's truth"
            }
            (_, DOUBLE) => "if either operand is a `double`, both become one",
            (_, UINT) => "an unsigned operand makes the operation unsigned",
            _ => "the operator works in `int`",
        }
    }
}

fn operator_hint(op: BinaryOp, left: Ty, right: Ty) -> Option<&'static str> {
    let has = |ty| left == ty || right == ty;
    Some(match op {
        BinaryOp::Add if has(STRING) => "strings are joined with `..`",
        BinaryOp::NearlyEqual if is_integer(left) && is_integer(right) => {
            "integers are compared with `==`"
        }
        BinaryOp::Multiply if vector_size(left).and(vector_size(right)).is_some() => {
            "vectors are multiplied with `dot` or `cross`"
        }
        BinaryOp::Cross => "`cross` takes two `Vector3`; make one of a `Vector2` with `(v, 0)`",
        _ if has(DOUBLE) && (bitwise_op(op).is_some() || is_shift(op)) => {
            "this takes integers; convert with `int(x)`"
        }
        _ if left == BOOL => "a `bool` takes only `&=`, `|=` and `^=`, with another `bool`",
        _ => return None,
    })
}
