//! Conversions and operators of the engine's own types.

use pentad_parser::ast::{BinaryOp, Version};
use pentad_parser::{Code, Diagnostic};

use super::{class, is_present, resources};
use crate::check::{Checker, OperatorRules, comparison_op};
use crate::ir::{Build, Expr, Ty};
use crate::languages::zscript::conversions::character;
use crate::languages::zscript::types::*;
use crate::languages::zscript::{ZScript, runtime};

impl ZScript {
    /// Gives the value back if this is no conversion of the engine's types.
    pub(crate) fn convert_for_engine(
        &self,
        c: &mut Checker,
        value: Expr,
        to: Ty,
    ) -> Result<Expr, Expr> {
        if !is_present(c) {
            return Err(value);
        }
        let (from, version) = (value.ty, self.version(c));
        let is_translation_an_int = version < Version(4, 12, 0);
        Ok(match (from, to, self.brand_of(from), self.brand_of(to)) {
            (STRING, SOUND, ..) | (STRING | NAME, TRANSLATION, ..) => {
                c.coerce(value, NAME).retyped(to)
            }
            (SOUND, STRING, ..) => self.string_from_name(c, value),
            (Ty::Null, LABEL, ..) => c.constant(0).retyped(to),
            (Ty::Null, SPRITE | TEXTURE | TRANSLATION, ..) if version >= Version(4, 14, 1) => {
                c.constant(0).retyped(to)
            }
            (INT, TEXTURE | TRANSLATION | LABEL, ..) if c.is_library(c.span()) => value.retyped(to),
            (_, TRANSLATION, ..)
                if is_integer(from)
                    && (is_translation_an_int || value.constant() == Some(0.into())) =>
            {
                self.number(c, value, to)
            }
            (TRANSLATION, INT | UINT, ..) if is_translation_an_int => self.number(c, value, to),
            (STRING | NAME, LABEL, ..) if value.is_fixed() => self.named_label(c, value),
            (_, LABEL, ..) if from.scalar().is_some() => self.relative_label(c, value),
            (STRING | NAME, Ty::Class(font), ..)
                if value.is_fixed() && Some(font) == class(c, "font") =>
            {
                let name = c.coerce(value, STRING);
                resources::check_font(c, &name);
                c.call_helper("#fontnamed", [name])
            }

            (.., Some(Brand::InPlace(class)), _) if self.referenced_class(c, to) == Some(class) => {
                if to == Ty::Class(class)
                    && !self.verdict.borrow().is_assigned(&value)
                    && self.is_read_only_struct(c, &value)
                {
                    let error = Diagnostic::new(
                        Code::Mismatch,
                        value.span(),
                        "this struct is read-only here",
                    );
                    c.report(
                        error.help(format!("take it as a `readonly<{}>`", c.class_name(class))),
                    );
                }
                value.retyped(to)
            }
            (Ty::Class(made), _, _, Some(Brand::InPlace(class)))
                if made == class && c.is_library(c.span()) =>
            {
                value.retyped(to)
            }
            (_, ANY_POINTER, ..) if from == Ty::Null || self.is_address(c, &value) => {
                c.to_any(value).retyped(to)
            }
            _ => return Err(value),
        })
    }

    fn is_address(&self, c: &mut Checker, value: &Expr) -> bool {
        let ty = value.ty;
        self.referenced_class(c, ty).or(self.class_bound(ty)).is_some() || self.is_pointer(c, value)
    }

    pub(crate) fn is_engine_operation(
        &self,
        c: &Checker,
        op: BinaryOp,
        left: &Expr,
        right: &Expr,
    ) -> bool {
        let is_equality = matches!(op, BinaryOp::Equal | BinaryOp::NotEqual);
        let is_state = |ty| class(c, "state").map(Ty::Class) == Some(ty);
        match (left.ty, right.ty) {
            (TEXTURE, ty) => is_integer(ty) && matches!(op, BinaryOp::Add | BinaryOp::Subtract),
            (TRANSLATION, ty) | (ty, TRANSLATION) => {
                Number::of(ty).is_some()
                    && comparison_op(op).is_some()
                    && self.version(c) < Version(4, 12, 0)
            }
            // Facing a number, a one-character constant stands for its code.
            (SOUND | COLOR, STRING) => is_equality && character(c, right).is_none(),
            (STRING, SOUND | COLOR) => is_equality && character(c, left).is_none(),
            (LABEL, STRING | NAME) | (STRING | NAME, LABEL) => is_equality,
            (state @ Ty::Class(_), ty) => op == BinaryOp::Add && is_integer(ty) && is_state(state),
            _ => false,
        }
    }

    /// The operation must be [one of the engine's](Self::is_engine_operation).
    pub(crate) fn engine_operator(
        &self,
        c: &mut Checker,
        op: BinaryOp,
        left: Expr,
        right: Expr,
    ) -> Option<Expr> {
        let types = [left.ty, right.ty];
        if let Ty::Class(_) = left.ty {
            let distance = self.number(c, right, INT);
            return Some(runtime::call(c, "#stateafter", [left, distance], types[0]));
        }
        let id =
            types.into_iter().find(|ty| !matches!(*ty, STRING | NAME) && ty.scalar().is_none())?;
        let [a, b] = [left, right].map(|operand| match operand.ty {
            STRING | NAME => c.coerce(operand, id),
            _ => operand,
        });
        if a.is_error() || b.is_error() {
            return Some(c.poison());
        }
        let [a, b] =
            [a, b].map(|operand| if operand.ty == id { operand.retyped(INT) } else { operand });
        let result = self.binary(c, op, a, b)?;
        Some(if id == TEXTURE { result.convert(INT).retyped(id) } else { result })
    }
}
