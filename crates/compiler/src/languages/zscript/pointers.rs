//! A struct, array or map is either stored in place or pointed at, as it is by a parameter or a result.
//! Both have one type here, and only an expression tells which it is. A pointer may be null.

use pentad_parser::ast::{self, TypeKind};

use super::{ZScript, verdict};
use crate::check::{Checker, TypeRules};
use crate::ir::{Build, Expr, Kind, LocalId, Ty};

impl ZScript {
    pub(super) fn note_pointer(&self, c: &Checker, variable: &ast::Variable, local: LocalId) {
        if let Some(function) = c.current_function()
            && self.is_aggregate(c, c.local_type(local))
        {
            let mut pointers = self.pointers.borrow_mut();
            match variable.ty.kind {
                TypeKind::Inferred => pointers.insert((function, local)),
                _ => pointers.remove(&(function, local)),
            };
        }
    }

    pub(super) fn is_in_place(&self, c: &mut Checker, value: &Expr) -> bool {
        if !self.is_aggregate(c, value.ty) || !matches!(value.kind, Kind::Read(_)) {
            return false;
        }
        !value.read_local().zip(c.current_function()).is_some_and(|(local, function)| {
            local.index() < c.signature(function).params.len()
                || self.pointers.borrow().contains(&(function, local))
        })
    }

    pub(super) fn is_pointer(&self, c: &mut Checker, value: &Expr) -> bool {
        self.is_aggregate(c, value.ty)
            && self.brand_of(value.ty).is_none()
            && !self.is_in_place(c, value)
    }

    /// Assigns to the pointer itself, where the engine does that.
    pub(super) fn repoint(
        &self,
        c: &mut Checker,
        target: &Expr,
        value: Expr,
    ) -> Result<Expr, Expr> {
        let is_pointer =
            value.ty == Ty::Null || (value.ty == target.ty && self.is_pointer(c, &value));
        if !is_pointer || !self.is_pointer(c, target) {
            return Err(value);
        } else if value.ty != Ty::Null {
            verdict::doubt(c, c.span(), "this copies nothing: both names now stand for the second");
        }
        Ok(c.store_in(target, c.null_as(value, target.ty)))
    }
}
