//! Function values. One of the `play` or `ui` scope has a brand; one for any scope has none.

use pentad_bytecode::Op;
use pentad_parser::{Code, Diagnostic, Span};

use super::types::*;
use super::{ZScript, verdict};
use crate::check::Checker;
use crate::ir::{Build, Expr, Ty};

impl ZScript {
    pub(super) fn scoped_function(&self, c: &mut Checker, function: Ty, side: Side) -> Ty {
        match (function, side) {
            (Ty::Error, _) | (_, Side::Data) => function,
            _ => self.branded(c.types_mut(), Brand::Scoped(function, side)),
        }
    }

    /// The plain type and the scope of a function value.
    pub(super) fn function_of(&self, ty: Ty) -> Option<(Ty, Side)> {
        match (ty, self.brand_of(ty)) {
            (Ty::Function(_), _) => Some((ty, Side::Data)),
            (_, Some(Brand::Scoped(function, side))) => Some((function, side)),
            _ => None,
        }
    }

    pub(super) fn convert_function(
        &self,
        c: &mut Checker,
        value: Expr,
        to: Ty,
    ) -> Result<Expr, Expr> {
        let Some((from, side)) = self.function_of(value.ty) else { return Err(value) };
        if to == ANY_FUNCTION {
            return Ok(c.apply(Op::ToAny, [value.retyped(from)], to));
        }
        let Some((plain, wanted)) = self.function_of(to).filter(|it| self.fits(c, from, it.0))
        else {
            return Err(value);
        };
        self.check_function_side(c, value.span(), side, wanted);
        Ok(adapted(c, value.retyped(from), plain).retyped(to))
    }

    pub(super) fn check_function_side(
        &self,
        c: &mut Checker,
        span: Span,
        side: Side,
        wanted: Side,
    ) {
        if side != wanted && side != Side::Data {
            let message = format!("a `{side}` function is not a `{wanted}` one");
            verdict::refuse(c, Diagnostic::new(Code::Mismatch, span, message));
        }
    }

    /// Whether a function takes at least what another does, and gives no more than it.
    pub(super) fn fits(&self, c: &mut Checker, function: Ty, wanted: Ty) -> bool {
        let (Ty::Function(own), Ty::Function(other)) = (function, wanted) else { return false };
        let [own, other] = [own, other].map(|it| c.types()[it].clone());
        let [given, promised] = [own.result, other.result].map(|it| c.types().members(it));
        let are_within = |narrow: &[Ty], wide: &[Ty]| {
            narrow.len() == wide.len()
                && narrow.iter().zip(wide).all(|(&a, &b)| a == b || self.is_narrower(c, a, b))
        };
        are_within(&other.params, &own.params) && are_within(&given, &promised)
    }

    /// Whether both are objects, or both classes, and the first is a kind of the second.
    pub(super) fn is_narrower(&self, c: &Checker, narrow: Ty, wide: Ty) -> bool {
        let objects = self.object_class(c, narrow).zip(self.object_class(c, wide));
        let classes = self.class_bound(narrow).zip(self.class_bound(wide));
        objects.or(classes).is_some_and(|(class, ancestor)| c.is_a(class, ancestor))
    }
}

/// The function as a value of a type that it [fits](ZScript::fits).
fn adapted(c: &mut Checker, value: Expr, to: Ty) -> Expr {
    if value.ty == to { value } else { c.adapt_function(value, to) }
}
