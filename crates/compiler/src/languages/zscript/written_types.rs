//! Types that are written with arguments or lengths.

use pentad_parser::ast::{self, TypeKind, Version};
use pentad_parser::{Code, Diagnostic, Span};

use super::types::*;
use super::{ZScript, engine, verdict};
use crate::check::{Checker, TypeRules};
use crate::ir::{Build, Ty};

/// The most elements in one fixed array.
const MAX_LENGTH: i32 = 1 << 24;

const MAX_DIMENSIONS: usize = 32;

impl ZScript {
    pub(super) fn applied(
        &self,
        c: &mut Checker,
        generic: &str,
        arguments: &[Ty],
    ) -> Result<Ty, &'static str> {
        // The engine makes an exception of the struct that poses a bone.
        let bone = engine::class(c, "trs").map(Ty::Class);
        let is_element = |ty: Ty| {
            let is_wide = c.types().width(ty) > 1;
            !c.is_program(c.span()) || !(self.is_aggregate(c, ty) || is_wide) || Some(ty) == bone
        };
        match (generic, arguments) {
            ("array", &[element]) if is_element(element) => Ok(c.types_mut().array_of(element)),
            ("array", [_, _]) if c.is_library(c.span()) => {
                let slot = c.library_class("#mapslot", arguments);
                c.complete_class(slot);
                Ok(c.types_mut().array_of(Ty::Struct(slot)))
            }
            ("array", _) => Err("`Array` takes one type, and not a vector, struct, array or map"),
            ("readonly", &[ty])
                if matches!(self.brand_of(ty), Some(Brand::InPlace(_))) || is_struct(c, ty) =>
            {
                Ok(ty)
            }
            ("class" | "readonly", &[ty @ Ty::Class(class)])
                if generic == "readonly" || self.object_class(c, ty).is_some() =>
            {
                c.complete_class(class);
                let brand = if generic == "class" {
                    Brand::ClassValue(class)
                } else {
                    Brand::ReadOnly(class)
                };
                Ok(self.branded(c.types_mut(), brand))
            }
            ("class" | "readonly", _) => Err("it takes one class"),
            _ if self.version(c) < Version(4, 10, 0) => Err("maps need version 4.10"),
            (
                _,
                &[
                    key @ (INT | UINT | NAME | COLOR | STRING | SOUND | SPRITE | TEXTURE
                    | TRANSLATION | LABEL),
                    value,
                ],
            ) if is_element(value) && !is_narrow(value) => Ok(Ty::Class(
                c.library_class(generic, &[key, if value == FLOAT { DOUBLE } else { value }]),
            )),
            _ => Err(
                "a map's key is `String`, `Name`, `int` or `uint`; its value is no vector, struct, container or narrow integer",
            ),
        }
    }

    pub(super) fn fixed_array<'a>(&self, c: &mut Checker<'a>, mut written: &ast::Type<'a>) -> Ty {
        let mut lengths = Vec::new();
        while let TypeKind::FixedArray(element, length) = written.kind {
            lengths.push(length.map_or(Some(0), |length| fixed_length(c, length)));
            written = element;
        }
        if self.version(c) >= Version(3, 7, 2) {
            lengths.reverse();
        }
        if lengths.len() > MAX_DIMENSIONS {
            return c.bad_type(Diagnostic::new(
                Code::Limit,
                written.span,
                format!("an array has {MAX_DIMENSIONS} dimensions at most"),
            ));
        }
        lengths.into_iter().fold(c.value_type(written), |element, length| match length {
            Some(length) if element != Ty::Error => {
                self.branded(c.types_mut(), Brand::Fixed(element, length))
            }
            _ => Ty::Error,
        })
    }

    /// `@S`, which is written at `span`.
    pub(super) fn in_place<'a>(
        &self,
        c: &mut Checker<'a>,
        written: &ast::Type<'a>,
        span: Span,
    ) -> Ty {
        match c.resolve_type(written) {
            ty if c.is_program(span) => {
                verdict::refuse(
                    c,
                    Diagnostic::new(
                        Code::BadType,
                        span,
                        "only the engine's own scripts can write `@`",
                    ),
                );
                ty
            }
            Ty::Class(class) => self.branded(c.types_mut(), Brand::InPlace(class)),
            ty => ty,
        }
    }
}

fn fixed_length<'a>(c: &mut Checker<'a>, written: &ast::Expr<'a>) -> Option<u32> {
    let value = c.value(written);
    let length =
        value.constant().filter(|_| is_integer(value.ty)).map(|length| length.get::<i32>());
    let length = length.filter(|length| (1..=MAX_LENGTH).contains(length));
    if length.is_none() && !value.is_error() {
        let message = format!("an array's length must be a constant from 1 to {MAX_LENGTH}");
        c.report(Diagnostic::new(Code::NotConstant, written.span, message));
    }
    length.map(|length| length as u32)
}
